# frobgen_keep_generated(NAME [ALL] DIRECTORY folder
#                        SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder] [SIMD path...]
#                        [HEADER_ONLY | BINDINGS language...])
#
# For generated files that a project keeps among its sources. The target NAME_update writes them,
# and NAME_check fails when they are stale. See docs/cmake.md.
cmake_policy(VERSION 3.20...3.25)
include("${CMAKE_CURRENT_LIST_DIR}/FrobgenArguments.cmake")

# The files are not declared as outputs, or cleaning the build would delete them.
function(_frobgen_add_keeper name all option comment)
  add_custom_target(${name} ${all})
  foreach(spec IN LISTS specs)
    get_filename_component(stem "${spec}" NAME_WLE)
    set(step "${CMAKE_CURRENT_BINARY_DIR}/${name}-${stem}")
    add_custom_command(OUTPUT "${step}"
      COMMAND "${program}" generate "${spec}" -o "${folder}" ${option}
        ${define_options} ${template_options} ${simd_options} ${file_options}
      DEPENDS "${program}" "${spec}"
      COMMENT "${comment} the output of ${stem}"
      VERBATIM)
    set_source_files_properties("${step}" PROPERTIES SYMBOLIC ON)
    target_sources(${name} PRIVATE "${step}")
  endforeach()
endfunction()

function(frobgen_keep_generated target)
  set(command frobgen_keep_generated)
  string(CONCAT usage "Write frobgen_keep_generated(NAME [ALL] DIRECTORY folder "
    "SPECS spec.lua... [DEFINES NAME=VALUE...] [TEMPLATES folder] [SIMD path...] "
    "[HEADER_ONLY|BINDINGS language...]).")
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "ALL;HEADER_ONLY" "DIRECTORY;TEMPLATES" "SPECS;DEFINES;SIMD;BINDINGS")
  _frobgen_read_arguments()
  if("${arg_DIRECTORY}" STREQUAL "")
    _frobgen_refuse("no DIRECTORY is given. ${usage}")
  endif()
  get_filename_component(folder "${arg_DIRECTORY}" ABSOLUTE)
  set(all "")
  if(arg_ALL)
    set(all ALL)
  endif()

  _frobgen_add_keeper(${target}_update "" "" "Updating")
  _frobgen_add_keeper(${target}_check "${all}" --check "Checking (${target}_update refreshes)")
endfunction()
