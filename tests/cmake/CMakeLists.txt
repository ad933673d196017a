# Each script builds projects that use frobgen, as a user would, in a path with spaces.
function(add_script_test name script)
  add_test(NAME cmake/${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
  set(environment
    "CMAKE=${CMAKE_COMMAND}" "CTEST=${CMAKE_CTEST_COMMAND}" "CC=${CMAKE_C_COMPILER}"
    "FROBGEN=$<TARGET_FILE:frobgen>" "FROBGEN_BUILD=${PROJECT_BINARY_DIR}"
    "FROBGEN_CONFIG=$<CONFIG>" "SCRATCH=${CMAKE_CURRENT_BINARY_DIR}/work/${name}")
  set_tests_properties(cmake/${name} PROPERTIES
    ENVIRONMENT "${environment}" LABELS cmake SKIP_RETURN_CODE 77)
endfunction()

foreach(tool IN ITEMS make ninja)
  add_script_test(package-${tool} package.sh ${tool})
  add_script_test(regeneration-${tool} regeneration.sh ${tool})
  add_script_test(subproject-${tool} subproject.sh ${tool})
  set_property(TEST cmake/regeneration-${tool} cmake/subproject-${tool} APPEND PROPERTY LABELS slow)
  set_tests_properties(cmake/subproject-${tool} PROPERTIES PROCESSORS 2)
endforeach()
add_script_test(kinds kinds.sh)
add_script_test(given-program given_program.sh)
add_script_test(refusals refusals.sh)

frobgen_add_unit_tests(cmake)
target_compile_definitions(test_cmake_embedded PRIVATE SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
