add_test(NAME layers/generator
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}/generator"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/check.cmake")
add_test(NAME layers/symbols
  COMMAND "${CMAKE_COMMAND}" "-DNM=${CMAKE_NM}" "-DOBJECTS=$<TARGET_OBJECTS:frobgen_core>"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/symbols.cmake")

# The check of includes must itself see each kind of fault.
function(expect_fault name file line message)
  set(root "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  file(CONFIGURE OUTPUT "${root}/${file}" CONTENT "@line@" @ONLY)
  add_test(NAME layers/sees-${name}
    COMMAND "${CMAKE_COMMAND}" "-DROOT=${root}" -DLAYERS=lua,plan,plan/table,ode
      -P "${CMAKE_CURRENT_SOURCE_DIR}/check.cmake")
  set_tests_properties(layers/sees-${name} PROPERTIES PASS_REGULAR_EXPRESSION "${message}")
endfunction()

expect_fault(upward ode/a.c "#include \"plan/plan.h\"" "ode/a.c includes plan/plan.h")
expect_fault(relative ode/a.c "#include \"../plan/plan.h\"" "ode/a.c includes ../plan/plan.h")
expect_fault(lua plan/a.h "#include <lua.h>" "plan/a.h includes lua.h")
expect_fault(unlisted other/a.c "" "other/ is not in the list")
expect_fault(parent plan/table/a.c "#include \"plan/plan.h\"" "plan/table/a.c includes plan/plan.h")
expect_fault(nested ode/b/a.c "#include \"plan/c/d.h\"" "ode/b/a.c includes plan/c/d.h")
