# Defines the program, frobgen, and frobgen_core: all of it but main, for the tests to link.
find_package(FLINT REQUIRED)
find_package(Lua 5.4 EXACT REQUIRED)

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

set(FROBGEN_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
  -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla)
target_compile_options(frobgen_core PRIVATE ${FROBGEN_WARNINGS})

if(EXISTS "${PROJECT_SOURCE_DIR}/generator/main.c")
  add_executable(frobgen generator/main.c)
  target_link_libraries(frobgen PRIVATE frobgen_core)
  target_compile_options(frobgen PRIVATE ${FROBGEN_WARNINGS})
endif()
