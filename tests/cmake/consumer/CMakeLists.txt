# An old minimum, so that frobgen must bring its own policies.
cmake_minimum_required(VERSION 3.10)
project(consumer C)
enable_testing()

# These reach frobgen's own sources too, which break the first rule.
add_compile_options(-Wdeclaration-after-statement -Werror)
if(FROBGEN_SOURCE)
  add_subdirectory("${FROBGEN_SOURCE}" frobgen)
elseif(FROBGEN_URL)
  include(FetchContent)
  FetchContent_Declare(frobgen GIT_REPOSITORY "${FROBGEN_URL}" GIT_TAG release)
  FetchContent_MakeAvailable(frobgen)
else()
  find_package(frobgen 0.1 REQUIRED)
endif()
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")

frobgen_add_library(special
  SPECS "the specs/growth.lua" "the specs/wave.lua" ${MORE_SPECS}
  DEFINES "note=a; b \"c\" $d 'e' (f) #g" ${DEFINES}
  ${MORE_ARGUMENTS})
target_compile_definitions(special PRIVATE FROBGEN_SIMD=0) # the many rebuilds are then quick

add_executable(app main.c)
target_link_libraries(app PRIVATE special)

# Libraries in several folders, which a parallel build starts at the same time.
foreach(name IN LISTS MORE_LIBRARIES)
  add_subdirectory(library ${name})
endforeach()
