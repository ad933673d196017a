# Checks that each folder of ROOT includes only itself and those after it in this list, and that
# none after lua/ sees Lua's API.
cmake_minimum_required(VERSION 3.20)
set(layers
  cli verify spec emit lua plot explain family plan kernel enclose kovacic frobenius ode expr base)
list(FIND layers lua lua_rank)

file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/*.[ch]")
list(FILTER files INCLUDE REGEX "/")
if(NOT files)
  message(FATAL_ERROR "no sources in ${ROOT}")
endif()

foreach(file IN LISTS files)
  string(REGEX MATCH "^[^/]+" folder "${file}")
  list(FIND layers "${folder}" rank)
  if(rank EQUAL -1)
    message(SEND_ERROR "${folder}/ is not in the list of layers")
    continue()
  endif()
  list(SUBLIST layers 0 ${rank} above)
  file(STRINGS "${ROOT}/${file}" lines REGEX "^[ \t]*#[ \t]*include")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]+).*" "\\1" header "${line}")
    string(REGEX MATCH "^[^/]+" used "${header}")
    if(used IN_LIST above OR used STREQUAL ".."
        OR (rank GREATER lua_rank AND header MATCHES "^(lua|lualib|lauxlib)\\.h$"))
      message(SEND_ERROR "${file} includes ${header}, which is not below it")
    endif()
  endforeach()
endforeach()
