# `.ci/run flint3` also installs the Debian package, on a system with nothing else.
frobgen_add_script_test(packaging/help help.sh)
frobgen_add_script_test(packaging/deb SLOW deb.sh)
frobgen_add_script_test(packaging/manual SLOW manual.sh)
