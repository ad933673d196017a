-- The vector paths of f_batch, and the preprocessor's choice of those to compile.

---@class frobgen.Path
---@field name string of its instruction set, as runtime/ knows it
---@field title string
---@field compiled string the preprocessor's condition for it
---@field supported string the C condition that this processor has it; "1" when all have
---@field held_vectors integer how many vectors one permutation picks from; 0 for none

---@class frobgen.Paths those that a file has
---@field list frobgen.Path[] slowest first
---@field choice string the preprocessor's lines that decide which are compiled
---@field alignment string those that define FROBGEN_ALIGNED, for tables
---@field detection string? the statement that makes `supported` answer truly
---@field any_compiled string? the condition for compiling that

---@type frobgen.Path[] slowest first
local ALL = {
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

local CAP = [[
/* FROBGEN_SIMD caps the batch functions: 0 for plain C, 1 for up to 256 bits, 2 for 512. */
#ifndef FROBGEN_SIMD
#define FROBGEN_SIMD 2
#endif
]]

-- Clang lacks __cpu_model in Microsoft's environment.
local X86 = [[
/* MinGW's GCC does not align the stack for AVX. To have these paths there, compile with
 * -Wa,-muse-unaligned-vector-move -DFROBGEN_UNALIGNED_MOVES. */
#if defined(_WIN32) && !defined(__MINGW32__)
#define FROBGEN_X86 0
#elif defined(_WIN32) && !defined(__clang__) && !defined(FROBGEN_UNALIGNED_MOVES)
#define FROBGEN_X86 0
#elif defined(__x86_64__) && defined(__GNUC__) && __STDC_HOSTED__
#define FROBGEN_X86 FROBGEN_SIMD
#else
#define FROBGEN_X86 0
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

local NEON = [[
#if defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && FROBGEN_SIMD >= 1
#define FROBGEN_NEON 1
#include <arm_neon.h>
#else
#define FROBGEN_NEON 0
#endif
]]

-- Another file of the translation unit may have other paths, and so another definition.
local ALIGNED = [[
/* Tables start on a cache line where vectors load from them. */
#undef FROBGEN_ALIGNED
#if %s
#define FROBGEN_ALIGNED __attribute__((aligned(64)))
#else
#define FROBGEN_ALIGNED
#endif
]]

local UNALIGNED = [[
#undef FROBGEN_ALIGNED
#define FROBGEN_ALIGNED /* only vectors gain from aligned tables */
]]

---@param is_wanted table<string, boolean> by a path's name
---@return frobgen.Paths
local function only(is_wanted)
  local list, conditions = {}, {}
  for _, path in ipairs(ALL) do
    list[#list + 1] = is_wanted[path.name] and path or nil
  end
  if #list == 0 then
    return { list = list, choice = "", alignment = UNALIGNED }
  end
  local paths = { list = list, choice = CAP }
  if is_wanted.avx2 or is_wanted.avx512 then
    paths.choice = paths.choice .. X86
    paths.detection = "__builtin_cpu_init(); /* in case the caller is an early constructor */"
    paths.any_compiled = "FROBGEN_X86 >= 1"
    conditions[1] = paths.any_compiled
  end
  if is_wanted.neon then
    paths.choice = paths.choice .. NEON
    conditions[#conditions + 1] = "FROBGEN_NEON"
  end
  paths.alignment = ALIGNED:format(table.concat(conditions, " || "))
  return paths
end

local paths = only { neon = true, avx2 = true, avx512 = true }
paths.only = only

return paths
