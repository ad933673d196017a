# Checks that generated/ holds just the output for examples/*.lua, or makes it so.
#
#   cmake -DFROBGEN=PROGRAM -DROOT=FOLDER [-DREFRESH=ON] -P generated.cmake
cmake_minimum_required(VERSION 3.20)

set(remedy "To refresh generated/, build the target refresh_generated.")
set(option --check)
if(REFRESH)
  set(remedy "")
  set(option "")
endif()

file(GLOB specs RELATIVE "${ROOT}" "${ROOT}/examples/*.lua")
file(GLOB strays RELATIVE "${ROOT}" "${ROOT}/generated/*.[ch]")
if(NOT specs)
  message(FATAL_ERROR "examples/ has no specs.")
endif()

foreach(spec IN LISTS specs)
  execute_process(COMMAND "${FROBGEN}" generate "${spec}" -o generated ${option}
    WORKING_DIRECTORY "${ROOT}" RESULT_VARIABLE failed)
  if(failed)
    message(SEND_ERROR "frobgen failed on ${spec}. ${remedy}")
  endif()
  get_filename_component(stem "${spec}" NAME_WLE)
  list(REMOVE_ITEM strays "generated/${stem}.c" "generated/${stem}.h")
endforeach()

foreach(stray IN LISTS strays)
  if(REFRESH)
    file(REMOVE "${ROOT}/${stray}")
  else()
    message(SEND_ERROR "${stray} comes from no spec in examples/. ${remedy}")
  endif()
endforeach()
