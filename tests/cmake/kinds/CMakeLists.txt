# Each kind of library, under settings that would spoil it if frobgen took no care.
cmake_minimum_required(VERSION 3.20)
project(kinds ${LANGUAGE})
find_package(frobgen REQUIRED)

set(BUILD_SHARED_LIBS ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_C_STANDARD 90)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_${LANGUAGE}_VISIBILITY_PRESET hidden)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)
add_compile_definitions(FROBGEN_SIMD=0)

function(expect target property wanted)
  get_target_property(value ${target} ${property})
  if(NOT value STREQUAL wanted)
    message(FATAL_ERROR "${target} has ${property} \"${value}\", expected \"${wanted}\"")
  endif()
endfunction()

set_source_files_properties(main.c PROPERTIES LANGUAGE ${LANGUAGE})
foreach(type IN LISTS TYPES)
  frobgen_add_library(${type}_library ${type} SPECS "the specs/growth.lua" "the specs/wave.lua")
  expect(${type}_library TYPE ${type}_LIBRARY)
  expect(${type}_library POSITION_INDEPENDENT_CODE ON)
  add_executable(${type}_app main.c)
  target_link_libraries(${type}_app PRIVATE ${type}_library)
endforeach()

# The vector paths are slow to compile, so only one source has them.
set_source_files_properties("${PROJECT_BINARY_DIR}/STATIC_library_frobgen/wave.c"
  PROPERTIES COMPILE_OPTIONS -UFROBGEN_SIMD)

# A static library inside a shared one.
add_library(plugin SHARED main.c)
target_link_libraries(plugin PRIVATE STATIC_library)

frobgen_add_library(unused EXCLUDE_FROM_ALL SPECS "the specs/rate.lua")
expect(unused TYPE SHARED_LIBRARY)

get_target_property(headers STATIC_library FROBGEN_HEADERS)
install(FILES ${headers} DESTINATION include)
install(TARGETS STATIC_library EXPORT kinds DESTINATION lib)
install(EXPORT kinds DESTINATION lib/cmake)
