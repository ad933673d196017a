frobgen_add_unit_tests(emit)
foreach(target IN ITEMS test_emit_printed test_emit_text)
  target_compile_definitions(${target} PRIVATE TEST_COMPILER="${CMAKE_C_COMPILER}")
  target_link_libraries(${target} PRIVATE ${CMAKE_DL_LIBS})
endforeach()

frobgen_add_script_test(emit/version1 version1.sh whole)
frobgen_add_script_test(emit/version1-mixed SLOW version1.sh mixed)
# Never built: it tells the linter how to read that script's source.
add_library(emit_version1 OBJECT EXCLUDE_FROM_ALL version1.c)
