-- What the proof assumes of the compiler, as far as the preprocessor can check it.
local layout = require "layout"

local CHECKS = [[
/* The error bounds assume IEEE 754 arithmetic, done as it is written. To compile without that, and
 * without the bounds, define FROBGEN_ALLOW_UNSAFE_MATH. */
#ifndef FROBGEN_ALLOW_UNSAFE_MATH
#if defined(__FAST_MATH__) || defined(_M_FP_FAST)
#error "-ffast-math voids the error bounds: add -fno-fast-math, or -DFROBGEN_ALLOW_UNSAFE_MATH"
#elif defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "-ffinite-math-only voids the domain checks: drop it, or add -DFROBGEN_ALLOW_UNSAFE_MATH"
#elif defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "-fassociative-math and -freciprocal-math void the bounds: see FROBGEN_ALLOW_UNSAFE_MATH"
#elif defined(__NO_SIGNED_ZEROS__)
#error "-fno-signed-zeros voids the error bounds: drop it, or add -DFROBGEN_ALLOW_UNSAFE_MATH"
#elif defined(__clang__) && __clang_major__ >= 13 && defined(__x86_64__)
/* Clang has no macros for those two, but refuses this pragma under either. */
#pragma float_control(except, on, push) /* fails under -fassociative-math, -freciprocal-math */
#pragma float_control(pop)
#elif defined(__clang__) && __clang_major__ >= 13
#pragma clang fp reassociate(off)
#endif
/* 16 and 32 widen only the types that are narrower than float. */
#if $widens
#error "excess precision voids the bounds: add -msse2 -mfpmath=sse, or -DFROBGEN_ALLOW_UNSAFE_MATH"
#endif
$formats
#endif
]]

local FORMATS = {
  double = [[
#if DBL_MANT_DIG != 53
#error "double is not IEEE 754's binary64 on this target: ask the spec for float"
#endif
/* Fails under -fsingle-precision-constant. */
typedef char frobgen_constants_are_double[sizeof 0.1 == sizeof(double) ? 1 : -1];]],
  float = [[
#if FLT_MANT_DIG != 24
#error "float is not IEEE 754's binary32 on this target"
#endif]],
}

---@param types string[] those of "double" and "float" that the spec uses, in that order
---@return string
return function(types)
  local formats = {}
  for i, type in ipairs(types) do
    formats[i] = FORMATS[type]
  end
  -- Method 1 computes float in double, and leaves double alone.
  local narrow = types[#types] == "float" and "FLT_EVAL_METHOD != 0"
    or "FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 1"
  return layout.fill(CHECKS, {
    widens = narrow .. " && FLT_EVAL_METHOD != 16 && FLT_EVAL_METHOD != 32",
    formats = table.concat(formats, "\n"),
  })
end
