# A script that writes the table which base/embedded.h declares.
#
#   cmake -DROOT=FOLDER -DLIST=FILE -DOUTPUT=FILE.c -P embed.cmake
#
# LIST holds the paths, relative to ROOT, as a sorted CMake list.
cmake_minimum_required(VERSION 3.20)

file(READ "${LIST}" paths)
string(STRIP "${paths}" paths)
string(REPEAT "." 32 line_of_digits)

set(arrays "")
set(rows "")
set(count 0)
foreach(path IN LISTS paths)
  # Characters, not a string: C compilers need not accept a string of over 4095 bytes.
  file(READ "${ROOT}/${path}" bytes HEX)
  string(REGEX REPLACE "${line_of_digits}" "\\0\n" bytes "${bytes}")
  string(REGEX REPLACE "[0-9a-f][0-9a-f]" "'\\\\x\\0'," bytes "${bytes}")
  string(APPEND arrays "static const char file_${count}[] = {\n${bytes}0};\n\n")
  string(APPEND rows "    {\"${path}\", file_${count}, sizeof file_${count} - 1},\n")
  math(EXPR count "${count} + 1")
endforeach()

file(WRITE "${OUTPUT}" "/* Written by embed.cmake. */
#include \"base/embedded.h\"

${arrays}const embedded_file embedded_files[] = {
${rows}    {NULL, NULL, 0}};
")
