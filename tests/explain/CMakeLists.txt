frobgen_add_unit_tests(explain)

find_program(FROBGEN_PDFLATEX pdflatex)
if(FROBGEN_PDFLATEX)
  add_test(NAME explain/latex
    COMMAND sh "${CMAKE_CURRENT_SOURCE_DIR}/latex.sh" $<TARGET_FILE:frobgen> "${FROBGEN_PDFLATEX}")
endif()
