# Emitted code on processors with no operating system. These need cross tools, so they are `slow`.
frobgen_add_script_test(firmware/image-cortex-m4 SLOW image.sh cortex-m4 ninja checkout)
frobgen_add_script_test(firmware/image-cortex-m0 SLOW image.sh cortex-m0 make installed)
foreach(processor IN ITEMS cortex-m0 cortex-m4 rv32 rv64)
  frobgen_add_script_test(firmware/freestanding-${processor} SLOW freestanding.sh ${processor})
endforeach()
frobgen_add_script_test(firmware/root SLOW root.sh)
frobgen_add_script_test(firmware/footprint SLOW footprint.sh)
frobgen_add_script_test(firmware/section SLOW section.sh)
frobgen_add_script_test(firmware/avr SLOW avr.sh)
# Never built: it tells the linter how to read that script's source.
add_library(firmware_digest OBJECT EXCLUDE_FROM_ALL digest.c)
