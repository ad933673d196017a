-- The vector paths of f_batch, and the preprocessor's choice of those to compile.

---@class frobgen.Path
---@field name string of its instruction set, as runtime/ knows it
---@field title string
---@field compiled string the preprocessor's condition for it
---@field supported string the C condition that this processor has it; "1" when all have
---@field held_vectors integer how many vectors one permutation picks from; 0 for none

local paths = {}

---@type frobgen.Path[] slowest first
paths.list = {
  {
    name = "neon",
    title = "NEON",
    compiled = "FROBGEN_NEON",
    supported = "1",
    held_vectors = 0,
  },
  {
    name = "avx2",
    title = "AVX2",
    compiled = "FROBGEN_X86 >= 1",
    supported = '__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")',
    held_vectors = 0,
  },
  {
    name = "avx512",
    title = "AVX-512",
    compiled = "FROBGEN_X86 >= 2",
    supported = '__builtin_cpu_supports("avx512f")',
    held_vectors = 2,
  },
}

-- MinGW's GCC does not align the stack for AVX, and Clang for Windows lacks __cpu_model.
paths.choice = [[
/* FROBGEN_SIMD caps the batch functions: 0 for plain C, 1 for up to 256 bits, 2 for 512. */
#ifndef FROBGEN_SIMD
#define FROBGEN_SIMD 2
#endif
#if defined(__x86_64__) && defined(__GNUC__) && __STDC_HOSTED__ && !defined(_WIN32)
#define FROBGEN_X86 FROBGEN_SIMD
#else
#define FROBGEN_X86 0
#endif
#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && FROBGEN_SIMD >= 1
#define FROBGEN_NEON 1
#else
#define FROBGEN_NEON 0
#endif

#if FROBGEN_NEON
#include <arm_neon.h>
#endif
#if FROBGEN_X86 >= 1
#pragma GCC diagnostic push
#if defined(__cplusplus) && __GNUC__ == 12 /* which warns about its own intrinsics */
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif
]]

paths.alignment = [[
/* Tables start on a cache line where vectors load from them. */
#if FROBGEN_X86 >= 1 || FROBGEN_NEON
#define FROBGEN_ALIGNED __attribute__((aligned(64)))
#else
#define FROBGEN_ALIGNED
#endif
]]

-- The statement that makes `supported` answer truly, and the condition for compiling it.
paths.detection = "__builtin_cpu_init(); /* in case the caller is an early constructor */"
paths.any_compiled = "FROBGEN_X86 >= 1"

return paths
