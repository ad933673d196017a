# Runs `frobgen verify` on a library's generated files, as FrobgenVerify.cmake recorded its build.
#
#   cmake -DFROBGEN=PROGRAM -DSPEC=FILE -DSETTINGS=FILE -P verify.cmake
cmake_minimum_required(VERSION 3.20)
include("${SETTINGS}")

# Replaces a list with its items as a shell would want them, which is how frobgen splits them again.
# SHELL: and LINKER: mean what they do in target_link_options.
function(quote_words variable)
  set(words "")
  foreach(item IN LISTS ${variable})
    if(item MATCHES "^SHELL:(.*)")
      string(APPEND words " ${CMAKE_MATCH_1}")
    elseif(NOT item STREQUAL "")
      if(item MATCHES "^LINKER:SHELL:(.*)")
        string(REGEX REPLACE " +" "," item "LINKER:${CMAKE_MATCH_1}")
      endif()
      string(REGEX REPLACE "^LINKER:" "-Wl," item "${item}")
      string(REPLACE "'" "'\\''" item "${item}")
      string(APPEND words " '${item}'")
    endif()
  endforeach()
  set(${variable} "${words}" PARENT_SCOPE)
endfunction()

list(FILTER definitions EXCLUDE REGEX "^$")
list(TRANSFORM definitions PREPEND -D)
foreach(variable IN ITEMS compiler emulator compile_options definitions link_options)
  quote_words(${variable})
endforeach()
if(NOT emulator STREQUAL "")
  set(emulator "--emulator=${emulator}")
endif()

execute_process(
  COMMAND "${FROBGEN}" verify "${SPEC}" ${source_options} ${define_options} "--cc=${compiler}"
    "--cflags=${definitions} ${compile_flags} ${compile_options}"
    "--ldflags=${link_flags} ${link_options}" ${emulator} ${verify_options}
  COMMAND_ECHO STDOUT COMMAND_ERROR_IS_FATAL ANY)
