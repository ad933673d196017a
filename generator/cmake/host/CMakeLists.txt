# The project that FrobgenHost.cmake builds: the program alone, with no tests and no install rules.
cmake_minimum_required(VERSION 3.20...3.25)
project(frobgen_host NONE)
add_subdirectory(../../.. frobgen)
set_target_properties(frobgen PROPERTIES RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}/bin>")
