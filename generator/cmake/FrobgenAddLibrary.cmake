# frobgen_add_library(TARGET [STATIC | SHARED | OBJECT | HEADER_ONLY] [EXCLUDE_FROM_ALL] [VERIFY]
#                     SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder] [SIMD path...]
#                     [BINDINGS language...])
#
# Defines a library of the C that frobgen generates from the specs. Whatever links it can include
# STEM.h for each STEM.lua. See docs/cmake.md.
cmake_policy(VERSION 3.20...3.25)
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenArguments.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenBindings.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenVerify.cmake")

# The helpers below read the variables of their caller, frobgen_add_library.

# STATIC, SHARED, OBJECT, INTERFACE for a header alone, or nothing, which leaves it to BUILD_SHARED_LIBS.
function(_frobgen_library_type result)
  set(chosen "")
  foreach(type IN ITEMS STATIC SHARED OBJECT HEADER_ONLY)
    if(arg_${type} AND chosen)
      _frobgen_refuse("it cannot be both ${chosen} and ${type}. Give one of them.")
    elseif(arg_${type})
      set(chosen ${type})
    endif()
  endforeach()
  string(REPLACE HEADER_ONLY INTERFACE chosen "${chosen}")
  set(${result} "${chosen}" PARENT_SCOPE)
endfunction()

# The depfile names the templates that were read, but cannot name one that is added later. So the
# output also depends on this list, which is rewritten only when the folder's names change.
function(_frobgen_list_templates)
  set(names "")
  if(template_options)
    list(GET template_options 1 templates)
    file(GLOB names CONFIGURE_DEPENDS RELATIVE "${templates}" "${templates}/*.lua")
  endif()
  file(CONFIGURE OUTPUT "${folder}/templates.txt" CONTENT "@names@" @ONLY)
endfunction()

# A header whose spec has left the list would still be found by #include.
function(_frobgen_remove_stale_headers)
  file(GLOB stale "${folder}/*.h")
  list(REMOVE_ITEM stale ${headers})
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

# Emitted code is also C++, which spares a C++ project the need for a C compiler.
function(_frobgen_choose_language result)
  if("fortran" IN_LIST bindings AND NOT CMAKE_Fortran_COMPILER_LOADED)
    _frobgen_refuse("BINDINGS fortran needs a compiler. Add Fortran to the project's LANGUAGES.")
  elseif(CMAKE_C_COMPILER_LOADED)
    set(${result} C PARENT_SCOPE)
  elseif(CMAKE_CXX_COMPILER_LOADED OR (arg_HEADER_ONLY AND NOT arg_VERIFY))
    set(${result} CXX PARENT_SCOPE)
  else()
    _frobgen_refuse("there is no compiler. Add C or CXX to the project's LANGUAGES.")
  endif()
endfunction()

# A source's own options come last, so they override the project's. Linking a shared library with
# -ffast-math would make it flush subnormal numbers to zero in any program that loads it.
function(_frobgen_shield_from_fast_math)
  set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS -fno-fast-math)
  get_target_property(kind ${target} TYPE)
  if(kind STREQUAL "SHARED_LIBRARY")
    target_link_options(${target} PRIVATE -fno-fast-math)
  endif()
endfunction()

# MinGW's GCC does not align the stack for AVX, which is harmless if no instruction needs that.
function(_frobgen_allow_vectors_on_mingw)
  include(CheckCompilerFlag)
  set(flag -Wa,-muse-unaligned-vector-move)
  check_compiler_flag(${language} ${flag} FROBGEN_HAS_UNALIGNED_MOVES)
  if(FROBGEN_HAS_UNALIGNED_MOVES)
    target_compile_options(${target} PRIVATE
      "$<$<COMPILE_LANGUAGE:${language}>:${flag};-DFROBGEN_UNALIGNED_MOVES>")
    # With -flto the link would assemble the code, perhaps without that flag.
    set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS -fno-lto)
  endif()
endfunction()

function(_frobgen_set_up_compilation)
  target_compile_features(${target} PRIVATE ${standard})
  if(language STREQUAL "CXX")
    set_source_files_properties(${sources} PROPERTIES LANGUAGE CXX)
  endif()

  if(is_gnu_like)
    _frobgen_shield_from_fast_math()
  endif()
  if(MINGW AND CMAKE_${language}_COMPILER_ID STREQUAL "GNU")
    _frobgen_allow_vectors_on_mingw()
  endif()

  # With no build type CMake does not optimise, and unoptimised code is slower than libm. The flag
  # goes first, so that the user's own options override it.
  if(is_gnu_like AND NOT CMAKE_${language}_FLAGS MATCHES "(^| )-O")
    target_compile_options(${target} BEFORE PRIVATE "$<$<CONFIG:>:-O2>")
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

# Makes the files of each spec, and sets `sources` and `headers`.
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
    list(TRANSFORM extensions PREPEND "${folder}/${stem}." OUTPUT_VARIABLE outputs)
    list(TRANSFORM extensions PREPEND "${stem}." OUTPUT_VARIABLE names)
    list(JOIN names " and " names)
    add_custom_command(OUTPUT ${outputs}
      COMMAND "${program}" generate "${spec}" -o "${folder}" --depfile "${folder}/${stem}.d"
        ${define_options} ${template_options} ${simd_options} ${file_options}
      ${forget_dependencies}
      DEPENDS "${program}" "${spec}" "${folder}/templates.txt"
      DEPFILE "${folder}/${stem}.d"
      COMMENT "Generating ${names} for ${target}"
      VERBATIM)
    list(APPEND sources "${folder}/${stem}.c")
    list(APPEND headers "${folder}/${stem}.h")
  endforeach()
  set(sources "${sources}" PARENT_SCOPE)
  set(headers "${headers}" PARENT_SCOPE)
endfunction()

function(frobgen_add_library target)
  set(command frobgen_add_library)
  string(CONCAT usage "Write frobgen_add_library(TARGET [STATIC|SHARED|OBJECT|HEADER_ONLY] "
    "[EXCLUDE_FROM_ALL] [VERIFY] SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder] "
    "[SIMD path...] [BINDINGS language...]).")
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "STATIC;SHARED;OBJECT;HEADER_ONLY;EXCLUDE_FROM_ALL;VERIFY" "TEMPLATES"
    "SPECS;DEFINES;SIMD;BINDINGS")
  _frobgen_read_arguments()
  _frobgen_library_type(type)
  _frobgen_choose_language(language)
  set(standard c_std_99)
  if(language STREQUAL "CXX")
    set(standard cxx_std_17) # for hexadecimal floats
  endif()
  set(is_gnu_like FALSE)
  if(CMAKE_${language}_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    set(is_gnu_like TRUE)
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_frobgen")
  _frobgen_list_templates()
  _frobgen_add_commands()
  _frobgen_remove_stale_headers()

  if(arg_HEADER_ONLY)
    add_library(${target} INTERFACE ${headers})
    target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${folder}>")
    if(CMAKE_CXX_COMPILER_LOADED)
      target_compile_features(${target} INTERFACE cxx_std_17)
    endif()
  else()
    add_library(${target} ${type} ${sources} ${headers})
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
    _frobgen_set_up_compilation()
  endif()
  set_target_properties(${target} PROPERTIES FROBGEN_HEADERS "${headers}")
  if(arg_EXCLUDE_FROM_ALL)
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  _frobgen_add_bindings()
  if(arg_VERIFY)
    _frobgen_add_verify_tests()
  endif()
endfunction()
