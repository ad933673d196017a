# The manual's examples run, and print what it says; and its links lead somewhere.
file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages ITEMS "${PROJECT_SOURCE_DIR}/README.md")
  file(STRINGS "${page}" examples REGEX "^```(lua|console)")
  if(examples)
    get_filename_component(name "${page}" NAME_WE)
    add_test(NAME docs/${name} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/examples.sh"
      $<TARGET_FILE:frobgen> "${PROJECT_SOURCE_DIR}" "${page}")
    set_tests_properties(docs/${name} PROPERTIES
      LABELS unsanitized ENVIRONMENT "CC=${CMAKE_C_COMPILER}")
  endif()
endforeach()
add_test(NAME docs/links COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/links.sh" "${PROJECT_SOURCE_DIR}")
set_tests_properties(docs/links PROPERTIES LABELS unsanitized)
