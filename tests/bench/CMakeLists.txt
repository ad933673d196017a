# The target `bench_programs` builds the benchmarks, and run.sh runs them; `bench` does both.
# README.md gives their method.
enable_language(CXX)
find_package(GSL REQUIRED)
find_path(BOOST_MATH_INCLUDE_DIR boost/math/special_functions/bessel.hpp REQUIRED)

# The peers and the timing loops get the -O2 of the emitted code, whatever the build type.
add_compile_options(-O2)
add_compile_definitions(_DEFAULT_SOURCE _DARWIN_C_SOURCE)

add_library(bench_common STATIC emitted.c machine.c process.c table.c timing.c)
target_link_libraries(bench_common PUBLIC m ${CMAKE_DL_LIBS})
set_source_files_properties(machine.c PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)

add_library(bench_peers STATIC boost_peers.cpp)
target_compile_features(bench_peers PRIVATE cxx_std_14)
target_include_directories(bench_peers SYSTEM PRIVATE "${BOOST_MATH_INCLUDE_DIR}")
target_link_libraries(bench_peers PUBLIC GSL::gsl m)

add_executable(bench_functions
  functions.c in_turn.c rows.c samples.c subject.c tight.c vector_peers.c)
add_executable(bench_families families.c)
add_executable(bench_firmware firmware.c)
add_executable(bench_generator generator.c)
target_link_libraries(bench_functions PRIVATE bench_common bench_peers frobgen_core)
target_link_libraries(bench_families PRIVATE bench_common bench_peers frobgen_core)
target_link_libraries(bench_firmware PRIVATE bench_common frobgen_core)
target_link_libraries(bench_generator PRIVATE bench_common)

# Never built: it tells the linter how to read what cortex/measure.sh compiles.
add_library(bench_image_sources OBJECT EXCLUDE_FROM_ALL cortex/empty.c cortex/image.c)
target_include_directories(bench_image_sources PRIVATE "${PROJECT_SOURCE_DIR}/examples/firmware")
target_compile_definitions(bench_image_sources PRIVATE TYPE=float FUNCTION=f INPUTS=0)

add_custom_target(bench_programs)
add_dependencies(bench_programs
  frobgen bench_functions bench_families bench_firmware bench_generator)

add_custom_target(bench
  COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/run.sh" "${PROJECT_BINARY_DIR}"
    --compiler "${CMAKE_C_COMPILER}"
  USES_TERMINAL VERBATIM)
add_dependencies(bench bench_programs)
