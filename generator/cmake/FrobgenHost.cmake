# Defines frobgen::frobgen for a parent whose toolchain is for another machine. One CMake build has
# one toolchain, so the program gets a build of its own, in host/. That is configured now, so that
# what is missing is reported now, and built when a library first needs it.
include(FrobgenMissing)
include(ProcessorCount)

set(FROBGEN_HOST_CMAKE_ARGS "" CACHE STRING "More arguments for configuring frobgen's own build")
find_program(FROBGEN_HOST_C_COMPILER NAMES cc gcc clang PATHS ENV PATH
  NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH DOC "The compiler for programs that run on this machine")

set(host "${PROJECT_BINARY_DIR}/host")
set(host_program "${host}/bin/frobgen")
set(host_stamp "${host}/built")
if(CMAKE_HOST_WIN32)
  string(APPEND host_program .exe)
endif()

# What an SDK's environment or the parent's build tool sets is meant for the target.
set(foreign_variables
  CC CFLAGS CPPFLAGS LDFLAGS CPATH C_INCLUDE_PATH LIBRARY_PATH LD_RUN_PATH COMPILER_PATH
  GCC_EXEC_PREFIX SDKROOT MACOSX_DEPLOYMENT_TARGET IPHONEOS_DEPLOYMENT_TARGET INCLUDE LIB
  CMAKE_TOOLCHAIN_FILE CMAKE_PREFIX_PATH CMAKE_INCLUDE_PATH CMAKE_LIBRARY_PATH
  CMAKE_OSX_ARCHITECTURES CMAKE_BUILD_TYPE CMAKE_CONFIGURATION_TYPES CMAKE_GENERATOR
  FLINT_ROOT Lua_ROOT LUA_DIR MAKEFLAGS MAKELEVEL MFLAGS)
list(TRANSFORM foreign_variables PREPEND --unset=)
set(host_cmake "${CMAKE_COMMAND}" -E env ${foreign_variables} "${CMAKE_COMMAND}")

function(_frobgen_stop_host_build what remedy)
  _frobgen_stop_for_missing("${what}" "${remedy} To use a frobgen that is built already, \
configure with -DFROBGEN_EXECUTABLE=/path/to/frobgen.")
endfunction()

function(_frobgen_explain_host_failure log)
  if(EXISTS "${host}/CMakeCache.txt")
    load_cache("${host}" READ_WITH_PREFIX host_ FROBGEN_MISSING)
  endif()
  if(host_FROBGEN_MISSING)
    _frobgen_stop_host_build("${host_FROBGEN_MISSING}" "If they are in a folder of their own, \
set FROBGEN_HOST_CMAKE_ARGS to -DCMAKE_PREFIX_PATH=/that/folder.")
  endif()
  _frobgen_stop_host_build("a C compiler that works" "FROBGEN_HOST_C_COMPILER is \
\"${FROBGEN_HOST_C_COMPILER}\", and \"${log}\" says what went wrong.")
endfunction()

function(_frobgen_configure_host)
  if(NOT FROBGEN_HOST_C_COMPILER)
    _frobgen_stop_host_build("a C compiler" "If it has another name, set FROBGEN_HOST_C_COMPILER.")
  endif()
  set(arguments "-DCMAKE_C_COMPILER=${FROBGEN_HOST_C_COMPILER}")
  if(CMAKE_GENERATOR MATCHES "Makefiles|Ninja")
    string(REPLACE " Multi-Config" "" generator "${CMAKE_GENERATOR}")
    list(APPEND arguments -G "${generator}" "-DCMAKE_MAKE_PROGRAM=${CMAKE_MAKE_PROGRAM}")
  endif()
  list(APPEND arguments ${FROBGEN_HOST_CMAKE_ARGS})

  # A cache would keep the settings that are no longer given, and those of a failure.
  if(NOT "${arguments}" STREQUAL "${FROBGEN_HOST_CONFIGURED}")
    file(REMOVE_RECURSE "${host}")
  endif()
  unset(FROBGEN_HOST_CONFIGURED CACHE)

  set(log "${PROJECT_BINARY_DIR}/host.log")
  execute_process(
    COMMAND ${host_cmake} -S "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/host" -B "${host}" ${arguments}
    OUTPUT_FILE "${log}" ERROR_FILE "${log}" RESULT_VARIABLE failed)
  if(failed)
    _frobgen_explain_host_failure("${log}")
  endif()
  set(FROBGEN_HOST_CONFIGURED "${arguments}" CACHE INTERNAL "")
  file(REMOVE "${host_stamp}") # a source may have been removed, which no time stamp shows
endfunction()

_frobgen_configure_host()

set(jobs "$ENV{CMAKE_BUILD_PARALLEL_LEVEL}")
if(NOT jobs)
  ProcessorCount(jobs)
endif()
if(jobs EQUAL 0)
  set(jobs 1)
endif()

# The output is a stamp, since the program keeps its time when a change does not reach it. Only one
# target has this command, so it runs once however many libraries are built in parallel.
file(GLOB_RECURSE host_inputs CONFIGURE_DEPENDS catalog/* generator/* runtime/* templates/*)
list(FILTER host_inputs EXCLUDE REGEX "/[.#][^/]*$|~$") # what editors leave behind
add_custom_command(OUTPUT "${host_stamp}" BYPRODUCTS "${host_program}"
  COMMAND ${host_cmake} --build "${host}" --target frobgen --parallel ${jobs}
  COMMAND "${CMAKE_COMMAND}" -E touch "${host_stamp}"
  DEPENDS ${host_inputs}
  COMMENT "Building frobgen for this machine"
  VERBATIM)
add_custom_target(frobgen_host DEPENDS "${host_stamp}")

add_executable(frobgen::frobgen IMPORTED GLOBAL)
set_target_properties(frobgen::frobgen PROPERTIES IMPORTED_LOCATION "${host_program}")
add_dependencies(frobgen::frobgen frobgen_host)
