# Fills frobgen.1.in from the program's help, so that the two cannot differ.
#
#   cmake -DFROBGEN=PROGRAM -DVERSION=NUMBER -DOUTPUT=FILE -P manual.cmake
cmake_minimum_required(VERSION 3.20)

function(read_help result)
  execute_process(COMMAND "${FROBGEN}" ${ARGN} --help
    OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  set(${result} "${help}" PARENT_SCOPE)
endfunction()

# The indented lines under a heading, each after a line break.
function(find_block result help heading)
  if(NOT help MATCHES "\n${heading}:((\n  [^\n]*)+)")
    message(FATAL_ERROR "This help has no \"${heading}\":\n${help}")
  endif()
  set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()

# Left as they are, roff would set these as typographic signs that no shell accepts.
function(escape variable)
  string(REPLACE "\\" "\\e" text "${${variable}}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "'" "\\(aq" text "${text}")
  string(REPLACE "`" "\\(ga" text "${text}")
  string(REPLACE "^" "\\(ha" text "${text}")
  set(${variable} "${text}" PARENT_SCOPE)
endfunction()

# Each line of the block is a term, two or more spaces, and its meaning.
function(write_terms result help heading)
  find_block(block "${help}" "${heading}")
  escape(block)
  string(REGEX REPLACE "\n +([^ \n]+( [^ \n]+)*)  +" "\n.TP\n\\\\fB\\1\\\\fR\n\\\\&"
    block "${block}")
  string(STRIP "${block}" block)
  set(${result} "${block}" PARENT_SCOPE)
endfunction()

function(write_command result name)
  read_help(help ${name})
  write_terms(options "${help}" Options)
  find_block(example "${help}" Example)
  string(REGEX MATCH "^[^\n]*" summary "${help}")
  string(REGEX REPLACE ".*\nUsage: ([^\n]*).*" "\\1" usage "${help}")
  foreach(part IN ITEMS example summary usage)
    escape(${part})
  endforeach()
  set(${result} ".SS ${usage}\n${summary}\n${options}\n.PP\nFor example:\n.EX${example}\n.EE\n"
    PARENT_SCOPE)
endfunction()

read_help(overview)
write_terms(OPTIONS "${overview}" Options)
write_terms(STATUSES "${overview}" "Exit status")

find_block(listing "${overview}" Commands)
string(REGEX MATCHALL "\n  [a-z]+" names "${listing}")
list(TRANSFORM names STRIP)
set(COMMANDS "")
foreach(name IN LISTS names)
  write_command(section ${name})
  string(APPEND COMMANDS "${section}")
endforeach()
string(STRIP "${COMMANDS}" COMMANDS)

file(READ "${CMAKE_CURRENT_LIST_DIR}/frobgen.1.in" page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE "${OUTPUT}" "${page}")
