# Defines the program, frobgen, and frobgen_core: all of it but main, for the tests to link.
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
  message(FATAL_ERROR "frobgen cannot find ${missing}. It needs Lua 5.4, and either FLINT 3 or "
    "FLINT 2.9 with Arb and Calcium. The packages are:\n"
    "  Debian 13, Ubuntu 24.04 and later: libflint-dev liblua5.4-dev\n"
    "  Debian 12: libflint-dev libflint-arb-dev libcalcium-dev liblua5.4-dev\n"
    "  Fedora: flint-devel lua-devel\n"
    "  Homebrew: flint lua@5.4\n"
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

file(GLOB core_sources CONFIGURE_DEPENDS generator/*/*.c)
add_library(frobgen_core STATIC ${core_sources} "${embedded_source}")
target_compile_features(frobgen_core PUBLIC c_std_11)
target_compile_definitions(frobgen_core PUBLIC
  _XOPEN_SOURCE=700 FROBGEN_VERSION="${PROJECT_VERSION}")
target_include_directories(frobgen_core PUBLIC generator)
target_include_directories(frobgen_core SYSTEM PUBLIC ${LUA_INCLUDE_DIR})
target_link_libraries(frobgen_core PUBLIC FLINT::FLINT ${LUA_LIBRARIES})

add_executable(frobgen generator/main.c)
add_executable(frobgen::frobgen ALIAS frobgen)
target_link_libraries(frobgen PRIVATE frobgen_core)
