# Families: how they are planned and refused, and their emitted code against Arb.
frobgen_add_unit_tests(family)

foreach(name IN ITEMS emitted programs)
  add_executable(test_family_${name} ${name}.c)
  target_include_directories(test_family_${name} PRIVATE ..)
  target_compile_definitions(test_family_${name} PRIVATE
    TEST_COMPILER="${CMAKE_C_COMPILER}" TEST_FROBGEN="$<TARGET_FILE:frobgen>")
  target_link_libraries(test_family_${name} PRIVATE frobgen_core ${CMAKE_DL_LIBS} m)
  add_dependencies(test_family_${name} frobgen)
  add_test(NAME family/${name} COMMAND test_family_${name})
endforeach()

# Optimised for this processor, which lets the compiler fuse multiply-adds.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  set(native -march=native)
endif()
add_test(NAME family/emitted-fused COMMAND test_family_emitted "-O2 -ffp-contract=fast ${native}")
set_tests_properties(family/emitted-fused PROPERTIES LABELS slow)

add_executable(test_family_hunt hunt.c)
target_include_directories(test_family_hunt PRIVATE ..)
target_compile_definitions(test_family_hunt PRIVATE
  TEST_COMPILER="${CMAKE_C_COMPILER}" TEST_FROBGEN="$<TARGET_FILE:frobgen>")
target_link_libraries(test_family_hunt PRIVATE frobgen_core ${CMAKE_DL_LIBS} m)
add_dependencies(test_family_hunt frobgen)
add_test(NAME family/hunt COMMAND test_family_hunt 3 1 "-std=c99 -O0 -DFROBGEN_SIMD=1")
add_test(NAME family/hunt-fused
  COMMAND test_family_hunt 9 2 "-O2 -ffp-contract=fast ${native}")
set_tests_properties(family/hunt-fused PROPERTIES LABELS slow)

foreach(type IN ITEMS double float)
  add_executable(test_family_balls_${type} balls.c)
  target_include_directories(test_family_balls_${type} PRIVATE .. "${PROJECT_SOURCE_DIR}")
  target_compile_definitions(test_family_balls_${type} PRIVATE LANE="lanes/scalar_${type}.h")
  target_compile_options(test_family_balls_${type} PRIVATE -O2 -ffp-contract=fast ${native})
  target_link_libraries(test_family_balls_${type} PRIVATE frobgen_core m)
  add_test(NAME family/balls-${type} COMMAND test_family_balls_${type})
endforeach()
