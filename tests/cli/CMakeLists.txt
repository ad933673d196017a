frobgen_add_unit_tests(cli)
foreach(name usage generate)
  add_test(NAME cli/${name}
    COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh" $<TARGET_FILE:frobgen>)
endforeach()
