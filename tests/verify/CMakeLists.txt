frobgen_add_unit_tests(verify)
foreach(name faults tools report)
  add_test(NAME verify/${name}
    COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh" $<TARGET_FILE:frobgen> "${CMAKE_C_COMPILER}")
endforeach()

find_program(FROBGEN_AARCH64_GCC aarch64-linux-gnu-gcc)
find_program(FROBGEN_AARCH64_QEMU qemu-aarch64)
if(FROBGEN_AARCH64_GCC AND FROBGEN_AARCH64_QEMU)
  add_test(NAME verify/emulated
    COMMAND frobgen verify "${PROJECT_SOURCE_DIR}/examples/airy.lua" --samples 256
      "--cc='${FROBGEN_AARCH64_GCC}'" --cflags=-O1 --ldflags=-static
      "--emulator='${FROBGEN_AARCH64_QEMU}'")
  set_tests_properties(verify/emulated PROPERTIES LABELS "slow;unsanitized"
    PASS_REGULAR_EXPRESSION "batch NEON.*within their bounds")
endif()
