# Each script builds projects that use frobgen, as a user would, in a path with spaces.
foreach(tool IN ITEMS make ninja)
  frobgen_add_script_test(cmake/package-${tool} package.sh ${tool})
  frobgen_add_script_test(cmake/regeneration-${tool} SLOW regeneration.sh ${tool})
  frobgen_add_script_test(cmake/kept-${tool} SLOW kept.sh ${tool})
endforeach()
frobgen_add_script_test(cmake/kinds kinds.sh)
frobgen_add_script_test(cmake/given-program given_program.sh)
frobgen_add_script_test(cmake/refusals refusals.sh)
frobgen_add_script_test(cmake/host-refusals SLOW host_refusals.sh)
frobgen_add_script_test(cmake/verify SLOW verify.sh)
frobgen_add_script_test(cmake/makefiles SLOW makefiles.sh)

# Each of these builds the generator, so they take turns: any two choices meet in one of the four.
frobgen_add_script_test(cmake/subdirectory-make SLOW subproject.sh subdirectory make native)
frobgen_add_script_test(cmake/fetch-ninja SLOW subproject.sh fetch ninja native)
frobgen_add_script_test(cmake/cross-subdirectory-ninja SLOW subproject.sh subdirectory ninja cross)
frobgen_add_script_test(cmake/cross-fetch-make SLOW subproject.sh fetch make cross whole)
set_tests_properties(cmake/cross-fetch-make PROPERTIES COST 40)

frobgen_add_unit_tests(cmake)
target_compile_definitions(test_cmake_embedded PRIVATE SOURCE_ROOT="${PROJECT_SOURCE_DIR}")
