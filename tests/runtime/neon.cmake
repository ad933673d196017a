# The NEON lanes and f_batch's NEON path, built by a cross compiler and run under an emulator.
find_program(FROBGEN_AARCH64_GCC aarch64-linux-gnu-gcc)
find_program(FROBGEN_AARCH64_EMULATOR qemu-aarch64)
find_program(FROBGEN_TEST_CLANG clang)
mark_as_advanced(FROBGEN_AARCH64_GCC FROBGEN_AARCH64_EMULATOR FROBGEN_TEST_CLANG)

# Never built: it tells the linter how to read the guests' sources.
add_library(runtime_guest_sources OBJECT EXCLUDE_FROM_ALL guest_batch.c guest_lanes.c)
target_compile_definitions(runtime_guest_sources PRIVATE _DEFAULT_SOURCE)

set(here "${CMAKE_CURRENT_SOURCE_DIR}")
set(cross "${FROBGEN_AARCH64_GCC}" -O2 -Wall -Wextra -Wconversion -Werror "-I${here}")
add_custom_command(OUTPUT guest_lanes
  COMMAND ${cross} -DLANES=separate_lanes -ffp-contract=off -c lanes.c -o guest_separate.o
  COMMAND ${cross} -DLANES=fused_lanes -ffp-contract=fast -c lanes.c -o guest_fused.o
  COMMAND ${cross} -static "${here}/guest_lanes.c" guest_separate.o guest_fused.o -o guest_lanes
  DEPENDS runtime_pasted lanes.c guest_lanes.c lanes.h
  VERBATIM)
add_custom_target(runtime_guest DEPENDS guest_lanes)
set_target_properties(runtime_guest PROPERTIES EXCLUDE_FROM_ALL ON)

add_library(runtime_emulated STATIC EXCLUDE_FROM_ALL emulated_lanes.c)
add_dependencies(runtime_emulated runtime_guest)
target_compile_definitions(runtime_emulated PRIVATE TEST_EMULATOR="${FROBGEN_AARCH64_EMULATOR}"
  TEST_GUEST="${CMAKE_CURRENT_BINARY_DIR}/guest_lanes")

add_executable(test_runtime_neon_accuracy accuracy_test.c)
add_executable(test_runtime_neon_primitives primitives_test.c)
add_executable(test_runtime_neon_batch neon.c)
add_dependencies(test_runtime_neon_batch frobgen)
target_compile_definitions(test_runtime_neon_batch PRIVATE
  TEST_EMULATOR="${FROBGEN_AARCH64_EMULATOR}" TEST_CROSS_COMPILER="${FROBGEN_AARCH64_GCC}"
  TEST_CLANG="$<$<BOOL:${FROBGEN_TEST_CLANG}>:${FROBGEN_TEST_CLANG}>"
  TEST_FROBGEN="$<TARGET_FILE:frobgen>" TEST_SOURCES="${here}")
foreach(name IN ITEMS accuracy primitives batch)
  target_include_directories(test_runtime_neon_${name} PRIVATE ..)
  target_link_libraries(test_runtime_neon_${name} PRIVATE frobgen_core runtime_emulated m)
  if(FROBGEN_AARCH64_GCC AND FROBGEN_AARCH64_EMULATOR)
    add_test(NAME runtime/neon_${name} COMMAND test_runtime_neon_${name})
    set_tests_properties(runtime/neon_${name} PROPERTIES LABELS slow)
  else()
    set_target_properties(test_runtime_neon_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    frobgen_add_skipped_test(runtime/neon_${name} aarch64-linux-gnu-gcc qemu-aarch64)
  endif()
endforeach()
if(NOT FROBGEN_TEST_CLANG)
  frobgen_add_skipped_test(runtime/neon_batch-clang clang)
endif()
