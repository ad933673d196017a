frobgen_add_unit_tests(verify)
foreach(name faults tools report unbounded)
  add_test(NAME verify/${name}
    COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh" $<TARGET_FILE:frobgen> "${CMAKE_C_COMPILER}")
endforeach()
frobgen_add_script_test(verify/board SLOW board.sh)

# Users' compilers see the driver with no warnings on, so it gets them here.
add_library(verify_driver OBJECT "${PROJECT_SOURCE_DIR}/templates/verify/driver.c")
set_target_properties(verify_driver PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(verify_driver PRIVATE ${FROBGEN_WARNINGS})
