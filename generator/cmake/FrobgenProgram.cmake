# Defines the program, frobgen, and frobgen_core: all of it but main, for the tests to link.
include(FrobgenMissing)

# CMake's own messages about a missing compiler name no package.
if(NOT CMAKE_C_COMPILER AND NOT CMAKE_TOOLCHAIN_FILE AND "$ENV{CC}" STREQUAL ""
    AND CMAKE_GENERATOR MATCHES "Makefiles|Ninja")
  find_program(any_compiler NAMES cc gcc clang icx)
  if(NOT any_compiler)
    _frobgen_stop_for_missing("a C compiler" "If it has another name, set CMAKE_C_COMPILER.")
  endif()
  unset(any_compiler CACHE)
endif()
enable_language(C)

find_package(FLINT QUIET)
find_package(Lua 5.4 EXACT QUIET)

set(missing "")
if(NOT FLINT_FOUND)
  list(APPEND missing "FLINT")
endif()
if(NOT LUA_FOUND)
  list(APPEND missing "Lua 5.4")
endif()
if(missing)
  list(JOIN missing " or " missing)
  _frobgen_stop_for_missing("${missing}"
    "If they are in a folder of their own, add it to CMAKE_PREFIX_PATH.")
endif()

file(GLOB_RECURSE embedded_paths CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
  catalog/* runtime/* templates/*)
list(FILTER embedded_paths EXCLUDE REGEX "/[.#]|~$") # what editors leave behind
list(SORT embedded_paths)
list(TRANSFORM embedded_paths PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE embedded_files)

# The list is a file, rewritten only when it changes, so that a removal is noticed too.
set(embedded_list "${PROJECT_BINARY_DIR}/embedded_paths.txt")
set(embedded_source "${PROJECT_BINARY_DIR}/embedded_files.c")
file(CONFIGURE OUTPUT "${embedded_list}" CONTENT "@embedded_paths@" @ONLY)
add_custom_command(OUTPUT "${embedded_source}"
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DLIST=${embedded_list}"
    "-DOUTPUT=${embedded_source}" -P "${CMAKE_CURRENT_LIST_DIR}/embed.cmake"
  DEPENDS "${CMAKE_CURRENT_LIST_DIR}/embed.cmake" "${embedded_list}" ${embedded_files}
  COMMENT "Embedding catalog/, runtime/ and templates/"
  VERBATIM)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS generator/*.c)
list(REMOVE_ITEM core_sources "${PROJECT_SOURCE_DIR}/generator/main.c")
add_library(frobgen_core STATIC ${core_sources} "${embedded_source}")
target_compile_features(frobgen_core PUBLIC c_std_11)
target_compile_definitions(frobgen_core PUBLIC
  _XOPEN_SOURCE=700 FROBGEN_VERSION="${PROJECT_VERSION}")
target_include_directories(frobgen_core PUBLIC generator)
target_include_directories(frobgen_core SYSTEM PUBLIC ${LUA_INCLUDE_DIR})
target_link_libraries(frobgen_core PUBLIC FLINT::FLINT ${LUA_LIBRARIES} -pthread m)

# Programs are run on the host's floats, with runtime/ itself, and the results decide the output.
target_include_directories(frobgen_core PRIVATE "${PROJECT_SOURCE_DIR}")
target_compile_options(frobgen_core PRIVATE -fno-fast-math -ffp-contract=off)

# Reading FLINT's headers takes half of the time of a build. But a precompiled header would defeat a
# compiler cache, and the tools that read compile_commands.json. A source that asks the C library
# for more than the others do must ask before any header is read, and the names of a lane of
# runtime/ clash with FLINT's.
if(NOT CMAKE_C_COMPILER_LAUNCHER AND NOT CMAKE_EXPORT_COMPILE_COMMANDS)
  target_precompile_headers(frobgen_core PRIVATE generator/base/flint_mpoly.h)
  foreach(source IN LISTS core_sources)
    file(STRINGS "${source}" requests REGEX "^#define (_[A-Z_]+_SOURCE|LANE )")
    if(requests)
      set_source_files_properties("${source}" PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endif()

add_executable(frobgen generator/main.c)
add_executable(frobgen::frobgen ALIAS frobgen)
target_link_libraries(frobgen PRIVATE frobgen_core)
