# BINDINGS in frobgen_add_library, whose variables these helpers read.
include_guard(GLOBAL)
cmake_policy(VERSION 3.20...3.25)

# The modules are compiled into the library, and their .mod files go beside the headers.
function(_frobgen_add_fortran)
  list(TRANSFORM sources REPLACE "\\.c$" ".f90" OUTPUT_VARIABLE modules)
  target_sources(${target} PRIVATE ${modules})
  set_target_properties(${target} PROPERTIES Fortran_MODULE_DIRECTORY "${folder}")
endfunction()

# Each STEM.py loads a shared library of its own from beside it, compiled as the target is.
function(_frobgen_add_python)
  foreach(source IN LISTS sources)
    get_filename_component(stem "${source}" NAME_WLE)
    set(shared "${target}_${stem}_python")
    add_library(${shared} MODULE "${source}")
    add_dependencies(${shared} ${target}) # so that only one of them generates the source
    get_target_property(excluded ${target} EXCLUDE_FROM_ALL)
    set_target_properties(${shared} PROPERTIES
      PREFIX lib OUTPUT_NAME "${stem}" DEBUG_POSTFIX "" LIBRARY_OUTPUT_DIRECTORY "$<1:${folder}>"
      ${language}_VISIBILITY_PRESET default WINDOWS_EXPORT_ALL_SYMBOLS ON UNITY_BUILD OFF
      EXCLUDE_FROM_ALL "$<BOOL:${excluded}>")
    foreach(property IN ITEMS COMPILE_DEFINITIONS COMPILE_OPTIONS)
      set_property(TARGET ${shared} PROPERTY ${property} "$<TARGET_PROPERTY:${target},${property}>")
    endforeach()
    target_compile_features(${shared} PRIVATE ${standard})
    if(is_gnu_like)
      target_link_options(${shared} PRIVATE -fno-fast-math)
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES FROBGEN_PYTHON_DIRECTORY "${folder}")
endfunction()

function(_frobgen_add_bindings)
  if("fortran" IN_LIST bindings)
    _frobgen_add_fortran()
  endif()
  if("python" IN_LIST bindings)
    _frobgen_add_python()
  endif()
endfunction()
