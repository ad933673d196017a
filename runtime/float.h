/* The placeholders that describe float. docs/proof/runtime.md says what each must satisfy. */
#include <stddef.h>
#include <stdint.h>

#define SCALAR float
#define WORD uint32_t
#define SIGNED_WORD int32_t
#define TYPE_SERIES "float_series.h"
#define TYPE_PAIRS "float_pairs.h"
#define TYPE_TABLES "float_tables.h"
#define TYPE_GAMMA "float_gamma.h"

#define BYTES 4
#define DIGITS 24
#define FRACTION_BITS 23
#define SIGN_BIT 31
#define BIAS 127
#define SIGN_MASK 0x80000000U
#define EXPONENT_MASK 0x7f800000U
#define NAN_BITS 0x7fc00000U
#define ONE_BITS 0x3f800000U
#define SQRT_HALF_BITS 0x3f3504f3U

#define HALF_DIGITS 12
#define LOW_HALF_MASK 0x00000fffU
#define SCALE_UP 0x1p24f
#define SCALE_DOWN 0x1p-24f

/* The most that a rounding loses, relatively; and 32 steps of the subnormal range. */
#define UNIT_ROUNDOFF 0x1p-24f
#define UNDERFLOWS 0x1p-144f

#define BUILTIN_ABS __builtin_fabsf
#define BUILTIN_COPYSIGN __builtin_copysignf

/* The square root's instruction on each processor. */
#define SQRT_SSE "sqrtss %0, %0" : "+x"
#define SQRT_AVX "vsqrtss %0, %0, %0" : "+x"
#define SQRT_AARCH64 "fsqrt %s0, %s0" : "+w"
#define SQRT_VFP "vsqrt.f32 %0, %0" : "+t"
#define SQRT_PTX "sqrt.rn.f32 %0, %0;" : "+f"
#define SQRT_RISCV "fsqrt.s %0, %0" : "+f"

/* Adding one of these rounds to an integer, or to a multiple of 2^-GRID_BITS. */
#define ROUNDER 0x1.8p23f
#define GRID_ROUNDER 0x1.8p12f
#define GRID_BITS 11

/* Adding this rounds to a multiple of 2^-6. */
#define SINE_GRID_ROUNDER 0x1.8p17f

/* Past this exponent, a power overflows or vanishes whatever its factor. */
#define EXPONENT_LIMIT 240

/* Sine and cosine take arguments up to 2 to this power. */
#define TRIG_LIMIT 12

#define QUARTER 0x1p-2f
#define TWO_THIRDS 0x1.555556p-1f
#define LOG2_E 0x1.715476p0f
#define TWO_OVER_PI 0x1.45f306p-1f
#define EIGHTH_TURN 0x1.921fb6p-1f
#define EIGHTH_TURN_REST -0x1.777a5cp-26f

/* The high parts have 15 and 12 bits, so that their multiples are exact. */
#define LN2_HI 0x1.62e4p-1f
#define LN2_LO 0x1.7f7d1cp-20f
#define LN2_REST 0x1.ef357ap-45f
#define HALF_PI_HI 0x1.922p0f
#define HALF_PI_LO -0x1.2aeef4p-18f
