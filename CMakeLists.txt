cmake_minimum_required(VERSION 3.18)
project(frobgen VERSION 0.1.0 LANGUAGES C)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/generator/cmake")
find_package(FLINT REQUIRED)
find_package(Lua 5.4 EXACT REQUIRED)

file(GLOB frobgen_sources CONFIGURE_DEPENDS generator/*/*.c)
add_library(frobgen_core STATIC ${frobgen_sources})
target_compile_features(frobgen_core PUBLIC c_std_11)
target_compile_definitions(frobgen_core PUBLIC
  _XOPEN_SOURCE=700 FROBGEN_VERSION="${PROJECT_VERSION}")
target_include_directories(frobgen_core PUBLIC generator)
target_include_directories(frobgen_core SYSTEM PUBLIC ${LUA_INCLUDE_DIR})
target_link_libraries(frobgen_core PUBLIC FLINT::FLINT ${LUA_LIBRARIES})
target_compile_options(frobgen_core PRIVATE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
  -Wcast-qual -Wwrite-strings -Wvla)

enable_testing()
add_subdirectory(tests)
