# Gappa checks the runtime's error bounds; docs/proof/gappa.md says how.
add_executable(gappa_check main.c series.c)
target_link_libraries(gappa_check PRIVATE frobgen_core)

frobgen_add_script_test(gappa/claims SLOW check.sh $<TARGET_FILE:gappa_check> claims)
frobgen_add_script_test(gappa/controls SLOW check.sh $<TARGET_FILE:gappa_check> controls)
