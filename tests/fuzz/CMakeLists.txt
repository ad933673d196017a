# Each NAME_fuzz.c is the program fuzz_NAME and the test fuzz/NAME, with the inputs in NAME_seeds/
# and the dictionary NAME.dict. In a build by Clang with -fsanitize=fuzzer-no-link among its flags,
# the program is a libFuzzer and the test a short seeded run. In any other, both replay the seeds.
set(FROBGEN_FUZZ_RUNS 2000 CACHE STRING "How many inputs the test of each fuzzer tries")

file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_fuzz.c)
foreach(source IN LISTS sources)
  string(REGEX REPLACE "_fuzz\\.c$" "" name "${source}")
  set(stem "${CMAKE_CURRENT_SOURCE_DIR}/${name}")
  file(GLOB seeds CONFIGURE_DEPENDS "${stem}_seeds/*")
  add_executable(fuzz_${name} ${source})
  target_include_directories(fuzz_${name} PRIVATE ..)
  target_link_libraries(fuzz_${name} PRIVATE frobgen_core)
  if(CMAKE_C_FLAGS MATCHES "fuzzer-no-link")
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    # Given a folder, libFuzzer would write what it finds among the seeds.
    list(JOIN seeds "," seeds)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} -seed=1 -runs=${FROBGEN_FUZZ_RUNS}
      -max_len=1024 "-dict=${stem}.dict" "-seed_inputs=${seeds}")
  else()
    target_sources(fuzz_${name} PRIVATE replay.c)
    add_test(NAME fuzz/${name} COMMAND fuzz_${name} ${seeds})
  endif()
endforeach()
