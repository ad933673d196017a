frobgen_add_unit_tests(explain)
frobgen_add_script_test(explain/latex SLOW latex.sh)
