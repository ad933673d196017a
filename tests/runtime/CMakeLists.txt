# The tests run the runtime as it is pasted, compiled with and without fused multiply-adds.
frobgen_add_unit_tests(runtime)

add_executable(runtime_run_lua run_lua.c)
target_link_libraries(runtime_run_lua PRIVATE frobgen_core)

file(GLOB_RECURSE pieces CONFIGURE_DEPENDS
  "${PROJECT_SOURCE_DIR}/runtime/*.h" "${PROJECT_SOURCE_DIR}/runtime/*.lua")
add_custom_command(OUTPUT lanes.c
  COMMAND runtime_run_lua "${CMAKE_CURRENT_SOURCE_DIR}/write_lanes.lua"
    "${PROJECT_SOURCE_DIR}/runtime" "${CMAKE_CURRENT_BINARY_DIR}"
  DEPENDS runtime_run_lua write_lanes.lua ${pieces}
  VERBATIM)
add_custom_target(runtime_pasted DEPENDS lanes.c)

# The first build also hides the processor, so that it takes the portable square root.
set(separate_flags -ffp-contract=off -U__SSE2_MATH__ -U__ARM_FP -U__riscv_fsqrt)
set(fused_flags -ffp-contract=fast)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  list(APPEND fused_flags -mfma)
endif()
foreach(contraction IN ITEMS separate fused)
  set(library runtime_${contraction})
  add_library(${library} STATIC lanes.c)
  add_dependencies(${library} runtime_pasted)
  target_include_directories(${library} PRIVATE .)
  target_compile_definitions(${library} PRIVATE LANES=${contraction}_lanes)
  target_compile_options(${library} PRIVATE -O2 ${${contraction}_flags})
  target_link_libraries(test_runtime_accuracy PRIVATE ${library} m)
  target_link_libraries(test_runtime_primitives PRIVATE ${library} m)
endforeach()
target_link_libraries(test_runtime_constants PRIVATE m)

set(compile sh "${CMAKE_CURRENT_SOURCE_DIR}/compile.sh")
add_test(NAME runtime/compiles
  COMMAND ${compile} quick "${CMAKE_CURRENT_BINARY_DIR}" "${CMAKE_C_COMPILER}")

add_test(NAME runtime/accuracy_at_length COMMAND test_runtime_accuracy 500)
set_tests_properties(runtime/accuracy_at_length PROPERTIES LABELS slow)

find_program(FROBGEN_GXX g++)
find_program(FROBGEN_CLANGXX clang++)
set(drivers gcc clang)
set(cxx_compilers FROBGEN_GXX FROBGEN_CLANGXX)
set(cxx_names g++ clang++)
foreach(driver cxx cxx_name IN ZIP_LISTS drivers cxx_compilers cxx_names)
  if(${cxx})
    add_test(NAME runtime/compiles_with_${driver}
      COMMAND ${compile} all "${CMAKE_CURRENT_BINARY_DIR}" ${driver})
    set_tests_properties(runtime/compiles_with_${driver} PROPERTIES LABELS slow)
  else()
    frobgen_add_skipped_test(runtime/compiles_with_${driver} ${cxx_name})
  endif()
endforeach()

include(neon.cmake)
