# CPack runs this on the files that it is about to pack, to lay them out as Debian's policy asks.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

# Without it CPack would make a package with no dependencies.
find_program(shlibdeps dpkg-shlibdeps)
if(NOT shlibdeps)
  message(FATAL_ERROR "The package's dependencies come from dpkg-shlibdeps. Install dpkg-dev.")
endif()

file(GLOB_RECURSE pages "${CPACK_TEMPORARY_DIRECTORY}/*/frobgen.1")
foreach(page IN LISTS pages)
  execute_process(COMMAND gzip -9n "${page}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()

file(GLOB_RECURSE licence "${CPACK_TEMPORARY_DIRECTORY}/*/LICENSE")
get_filename_component(folder "${licence}" DIRECTORY)
file(RENAME "${licence}" "${folder}/copyright")
