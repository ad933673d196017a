# frobgen_add_library(TARGET [STATIC | SHARED | OBJECT] [EXCLUDE_FROM_ALL]
#                     SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder])
#
# Defines a library of the C that frobgen generates from the specs. Whatever links it can include
# STEM.h for each STEM.lua. See docs/cmake.md.
cmake_policy(VERSION 3.20...3.25)

# Declaring the entry makes a relative path on the command line absolute.
if(NOT DEFINED FROBGEN_EXECUTABLE OR DEFINED CACHE{FROBGEN_EXECUTABLE})
  set(FROBGEN_EXECUTABLE "" CACHE FILEPATH "A frobgen to run in place of the package's own")
endif()

# The helpers below read the variables of their caller, frobgen_add_library.

function(_frobgen_refuse)
  message(FATAL_ERROR "frobgen_add_library(${target}): " ${ARGN})
endfunction()

function(_frobgen_find_program result)
  if(FROBGEN_EXECUTABLE)
    if(NOT EXISTS "${FROBGEN_EXECUTABLE}" OR IS_DIRECTORY "${FROBGEN_EXECUTABLE}")
      _frobgen_refuse("FROBGEN_EXECUTABLE is \"${FROBGEN_EXECUTABLE}\", which is not a file. "
        "Give the full path of a frobgen that runs on this machine.")
    endif()
    set(${result} "${FROBGEN_EXECUTABLE}" PARENT_SCOPE)
  elseif(TARGET frobgen::frobgen)
    set(${result} frobgen::frobgen PARENT_SCOPE)
  else()
    _frobgen_refuse("frobgen is not known here. "
      "Call find_package(frobgen) in this directory or one above it.")
  endif()
endfunction()

# STATIC, SHARED, OBJECT, or nothing, which leaves it to BUILD_SHARED_LIBS.
function(_frobgen_library_type result)
  set(chosen "")
  foreach(type IN ITEMS STATIC SHARED OBJECT)
    if(arg_${type} AND chosen)
      _frobgen_refuse("it cannot be both ${chosen} and ${type}. Give one of them.")
    elseif(arg_${type})
      set(chosen ${type})
    endif()
  endforeach()
  set(${result} "${chosen}" PARENT_SCOPE)
endfunction()

# The specs' absolute paths.
function(_frobgen_find_specs result)
  if("${arg_SPECS}" STREQUAL "")
    _frobgen_refuse("no spec is given. ${usage}")
  endif()
  set(specs "")
  set(stems "")
  foreach(given IN LISTS arg_SPECS)
    get_filename_component(spec "${given}" ABSOLUTE)
    get_source_file_property(generated "${spec}" GENERATED)
    if(IS_DIRECTORY "${spec}" OR NOT (EXISTS "${spec}" OR generated))
      _frobgen_refuse("\"${given}\" is neither a keyword nor a spec file. ${usage}")
    endif()
    # Case is ignored, as it is by some file systems and by include guards.
    get_filename_component(stem "${spec}" NAME_WLE)
    string(TOLOWER "${stem}" folded)
    list(FIND stems "${folded}" earlier)
    if(earlier GREATER_EQUAL 0)
      list(GET arg_SPECS ${earlier} other)
      _frobgen_refuse("\"${other}\" and \"${given}\" would both become ${stem}.c and ${stem}.h. "
        "Rename one of them.")
    endif()
    list(APPEND stems "${folded}")
    list(APPEND specs "${spec}")
  endforeach()
  set(${result} "${specs}" PARENT_SCOPE)
endfunction()

function(_frobgen_define_options result)
  set(options "")
  foreach(define IN LISTS arg_DEFINES)
    if(NOT define MATCHES "^[^-=][^=]*=")
      _frobgen_refuse("\"${define}\" is neither a keyword nor NAME=VALUE. ${usage}")
    endif()
    string(REPLACE ";" "$<SEMICOLON>" define "${define}")
    list(APPEND options -D "${define}")
  endforeach()
  set(${result} "${options}" PARENT_SCOPE)
endfunction()

# The depfile names the templates that were read, but cannot name one that is added later. So the
# output also depends on `listing`, a file that is rewritten only when the folder's names change.
function(_frobgen_template_options result listing)
  set(options "")
  set(names "")
  if("TEMPLATES" IN_LIST arg_KEYWORDS_MISSING_VALUES)
    _frobgen_refuse("TEMPLATES needs a folder. ${usage}")
  elseif(DEFINED arg_TEMPLATES)
    get_filename_component(templates "${arg_TEMPLATES}" ABSOLUTE)
    if(NOT IS_DIRECTORY "${templates}")
      _frobgen_refuse("TEMPLATES is \"${templates}\", which is not a folder.")
    endif()
    set(options --templates "${templates}")
    file(GLOB names CONFIGURE_DEPENDS RELATIVE "${templates}" "${templates}/*.lua")
  endif()
  file(CONFIGURE OUTPUT "${listing}" CONTENT "@names@" @ONLY)
  set(${result} "${options}" PARENT_SCOPE)
endfunction()

# A header whose spec has left the list would still be found by #include.
function(_frobgen_remove_stale_headers)
  file(GLOB stale "${folder}/*.h")
  list(REMOVE_ITEM stale ${headers})
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

function(_frobgen_set_up_compilation)
  # Emitted code is also C++, which spares a C++ project the need for a C compiler.
  if(CMAKE_C_COMPILER_LOADED)
    set(language C)
    target_compile_features(${target} PRIVATE c_std_99)
  elseif(CMAKE_CXX_COMPILER_LOADED)
    set(language CXX)
    set_source_files_properties(${sources} PROPERTIES LANGUAGE CXX)
    target_compile_features(${target} PRIVATE cxx_std_17) # for hexadecimal floats
  else()
    _frobgen_refuse("there is no compiler. Add C or CXX to the project's LANGUAGES.")
  endif()

  # With no build type CMake does not optimise, and unoptimised code is slower than libm. The flag
  # goes first, so that the user's own options override it.
  if(CMAKE_${language}_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC
      AND NOT CMAKE_${language}_FLAGS MATCHES "(^| )-O")
    target_compile_options(${target} BEFORE PRIVATE "$<$<CONFIG:>:-O2>")
  endif()

  # A function of a run-time parameter, such as gamma(nu + 1), may come from libm. Whether one does is
  # known only once the specs have run.
  if(UNIX)
    target_link_libraries(${target} PRIVATE m)
  endif()

  get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
  if(has_shared_libraries AND NOT DEFINED CMAKE_POSITION_INDEPENDENT_CODE)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endif()

  # Each source has its own copy of the static functions that it uses.
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)

  # The headers mark nothing for export, so a shared library must not hide its functions.
  get_target_property(kind ${target} TYPE)
  if(kind STREQUAL "SHARED_LIBRARY")
    set_target_properties(${target} PROPERTIES ${language}_VISIBILITY_PRESET default)
  endif()
endfunction()

# Makes STEM.c and STEM.h from each spec, and sets `sources` and `headers`.
function(_frobgen_add_commands)
  # For Make, CMake adds each depfile to a cache and never takes from it, so that a deleted module
  # would make every later build regenerate. Without the cache, it reads the depfiles afresh.
  set(forget_dependencies "")
  if(CMAKE_GENERATOR MATCHES "Makefiles")
    set(forget_dependencies COMMAND "${CMAKE_COMMAND}" -E rm -f
      "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/compiler_depend.internal")
  endif()

  set(sources "")
  set(headers "")
  foreach(spec IN LISTS specs)
    get_filename_component(stem "${spec}" NAME_WLE)
    add_custom_command(OUTPUT "${folder}/${stem}.c" "${folder}/${stem}.h"
      COMMAND "${program}" generate "${spec}" -o "${folder}" --depfile "${folder}/${stem}.d"
        ${define_options} ${template_options}
      ${forget_dependencies}
      DEPENDS "${program}" "${spec}" "${folder}/templates.txt"
      DEPFILE "${folder}/${stem}.d"
      COMMENT "Generating ${stem}.c and ${stem}.h for ${target}"
      VERBATIM)
    list(APPEND sources "${folder}/${stem}.c")
    list(APPEND headers "${folder}/${stem}.h")
  endforeach()
  set(sources "${sources}" PARENT_SCOPE)
  set(headers "${headers}" PARENT_SCOPE)
endfunction()

function(frobgen_add_library target)
  string(CONCAT usage "Write frobgen_add_library(TARGET [STATIC|SHARED|OBJECT] [EXCLUDE_FROM_ALL] "
    "SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder]).")
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "STATIC;SHARED;OBJECT;EXCLUDE_FROM_ALL" "TEMPLATES" "SPECS;DEFINES")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    list(GET arg_UNPARSED_ARGUMENTS 0 unknown)
    _frobgen_refuse("unknown argument \"${unknown}\". ${usage}")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_frobgen")
  _frobgen_find_program(program)
  _frobgen_library_type(type)
  _frobgen_find_specs(specs)
  _frobgen_define_options(define_options)
  _frobgen_template_options(template_options "${folder}/templates.txt")
  _frobgen_add_commands()
  _frobgen_remove_stale_headers()

  add_library(${target} ${type} ${sources} ${headers})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  set_target_properties(${target} PROPERTIES FROBGEN_HEADERS "${headers}")
  if(arg_EXCLUDE_FROM_ALL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  _frobgen_set_up_compilation()
endfunction()
