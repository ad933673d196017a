frobgen_add_library(${name} SPECS "../the specs/wave.lua")
target_compile_definitions(${name} PRIVATE FROBGEN_SIMD=0)
