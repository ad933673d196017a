# Nothing here is part of a plain build; the target `tests` builds it all. A folder with a
# CMakeLists.txt defines its own tests. In any other, each NAME_test.c is the test FOLDER/NAME.
option(FROBGEN_BENCH "Define the benchmarks, which need GSL and Boost.Math" OFF)

# Makes FOLDER/NAME_test.c the program test_FOLDER_NAME, linked with the generator, and the test
# FOLDER/NAME. NAME may start with a nested folder.
function(frobgen_add_unit_tests folder)
  set(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${root}" "${root}/${folder}/*_test.c")
  foreach(source IN LISTS sources)
    string(REGEX REPLACE "_test\\.c$" "" name "${source}")
    string(REPLACE "/" "_" target "test_${name}")
    add_executable(${target} "${root}/${source}")
    target_include_directories(${target} PRIVATE "${root}")
    target_link_libraries(${target} PRIVATE frobgen_core)
    add_test(NAME ${name} COMMAND ${target})
  endforeach()
endfunction()

# frobgen_add_script_test(NAME [SLOW] SCRIPT ARGUMENT...) is for a script that starts from
# cmake/common.sh. Such tests are of builds, and would run only a few lines of a sanitized frobgen.
function(frobgen_add_script_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg SLOW "" "")
  list(POP_FRONT arg_UNPARSED_ARGUMENTS script)
  add_test(NAME ${name}
    COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${arg_UNPARSED_ARGUMENTS})
  set(environment
    "CMAKE=${CMAKE_COMMAND}" "CTEST=${CMAKE_CTEST_COMMAND}" "CC=${CMAKE_C_COMPILER}"
    "FROBGEN=$<TARGET_FILE:frobgen>" "FROBGEN_BUILD=${PROJECT_BINARY_DIR}"
    "FROBGEN_CONFIG=$<CONFIG>" "SCRATCH=${PROJECT_BINARY_DIR}/tests/work/${name}")
  set(labels cmake unsanitized)
  if(arg_SLOW)
    list(APPEND labels slow)
  endif()
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${environment}" LABELS "${labels}" SKIP_RETURN_CODE 77)
endfunction()

# frobgen_add_skipped_test(NAME TOOL...) stands for a slow test, or a part of one, that cannot be
# defined without these tools. So their absence shows as a skip, and in CI as a failure.
function(frobgen_add_skipped_test name)
  file(RELATIVE_PATH script "${CMAKE_CURRENT_SOURCE_DIR}"
    "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/support/skipped.sh")
  frobgen_add_script_test(${name} SLOW "${script}" ${ARGN})
endfunction()

# Makes `tests` depend on what a plain build of `directory` would make.
function(build_with_tests directory)
  get_directory_property(targets DIRECTORY "${directory}" BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(excluded ${target} EXCLUDE_FROM_ALL)
    if(NOT excluded)
      add_dependencies(tests ${target})
    endif()
  endforeach()
  get_directory_property(children DIRECTORY "${directory}" SUBDIRECTORIES)
  list(REMOVE_ITEM children "${CMAKE_CURRENT_SOURCE_DIR}/bench")
  foreach(child IN LISTS children)
    build_with_tests("${child}")
  endforeach()
endfunction()

file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}"
  */CMakeLists.txt */*_test.c */*/*_test.c)
list(TRANSFORM files REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
if(NOT FROBGEN_BENCH)
  list(REMOVE_ITEM folders bench)
endif()
foreach(folder IN LISTS folders)
  if("${folder}/CMakeLists.txt" IN_LIST files)
    add_subdirectory(${folder})
  else()
    frobgen_add_unit_tests(${folder})
  endif()
endforeach()

add_custom_target(tests)
add_dependencies(tests frobgen)
build_with_tests("${PROJECT_SOURCE_DIR}/packaging")
build_with_tests("${CMAKE_CURRENT_SOURCE_DIR}")

# So that `ctest` after a plain build finds the tests, and never runs stale ones. Someone with a
# debug build is more likely to build and run one test at a time.
string(COMPARE NOTEQUAL "${CMAKE_BUILD_TYPE}" Debug by_default)
option(FROBGEN_CTEST_BUILDS "Have CTest bring every test up to date before it runs any" ${by_default})
set(pre_test "")
if(FROBGEN_CTEST_BUILDS)
  include(ProcessorCount)
  ProcessorCount(cores)
  if(cores EQUAL 0)
    set(cores 1)
  endif()
  set(pre_test "\"${CMAKE_COMMAND}\" --build . --target tests --parallel ${cores}")
endif()
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/CTestCustom.cmake"
  CONTENT "set(CTEST_CUSTOM_PRE_TEST [[@pre_test@]])\n" @ONLY)
