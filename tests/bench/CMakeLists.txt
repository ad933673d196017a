# The target `bench` builds and runs the benchmarks. docs/benchmarks.md gives their method.
enable_language(CXX)
find_package(GSL REQUIRED)
find_path(BOOST_MATH_INCLUDE_DIR boost/math/special_functions/bessel.hpp REQUIRED)

# The peers and the timing loops get the -O2 of the emitted code, whatever the build type.
add_compile_options(-O2)
add_compile_definitions(_DEFAULT_SOURCE _DARWIN_C_SOURCE)

add_executable(bench_generator generator.c process.c)
target_link_libraries(bench_generator PRIVATE m)

add_library(bench_peers STATIC boost_peers.cpp)
target_compile_features(bench_peers PRIVATE cxx_std_14)
target_include_directories(bench_peers SYSTEM PRIVATE "${BOOST_MATH_INCLUDE_DIR}")
target_link_libraries(bench_peers PUBLIC GSL::gsl m)

add_executable(bench_functions functions.c process.c rows.c samples.c)
add_executable(bench_families families.c process.c)
foreach(target IN ITEMS bench_functions bench_families)
  target_link_libraries(${target} PRIVATE frobgen_core bench_peers ${CMAKE_DL_LIBS})
endforeach()

set(tools $<TARGET_FILE:frobgen> "${CMAKE_C_COMPILER}" "${CMAKE_CURRENT_SOURCE_DIR}/specs")
add_custom_target(bench
  COMMAND bench_functions ${tools}
  COMMAND bench_families ${tools}
  COMMAND bench_generator ${tools}
  DEPENDS frobgen
  USES_TERMINAL VERBATIM)
