# The output as other languages and toolchains use it.
frobgen_add_script_test(calling/project SLOW project.sh)
frobgen_add_script_test(calling/toolchains SLOW toolchains.sh)
