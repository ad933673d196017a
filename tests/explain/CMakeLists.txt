frobgen_add_script_test(explain/latex SLOW latex.sh)
