/* The placeholders that describe double. docs/proof/runtime.md says what each must satisfy. */
#include <stddef.h>
#include <stdint.h>

#define SCALAR double
#define WORD uint64_t
#define SIGNED_WORD int64_t
#define TYPE_SERIES "double_series.h"
#define TYPE_PAIRS "double_pairs.h"
#define TYPE_TABLES "double_tables.h"
#define TYPE_GAMMA "double_gamma.h"

#define BYTES 8
#define DIGITS 53
#define FRACTION_BITS 52
#define SIGN_BIT 63
#define BIAS 1023
#define SIGN_MASK 0x8000000000000000U
#define EXPONENT_MASK 0x7ff0000000000000U
#define NAN_BITS 0x7ff8000000000000U
#define ONE_BITS 0x3ff0000000000000U
#define SQRT_HALF_BITS 0x3fe6a09e667f3bcdU

#define HALF_DIGITS 26
#define LOW_HALF_MASK 0x0000000007ffffffU
#define SCALE_UP 0x1p53
#define SCALE_DOWN 0x1p-53

/* The most that a rounding loses, relatively; and 32 steps of the subnormal range. */
#define UNIT_ROUNDOFF 0x1p-53
#define UNDERFLOWS 0x1p-1069

#define BUILTIN_ABS __builtin_fabs
#define BUILTIN_COPYSIGN __builtin_copysign

/* The square root's instruction on each processor. */
#define SQRT_SSE "sqrtsd %0, %0" : "+x"
#define SQRT_AVX "vsqrtsd %0, %0, %0" : "+x"
#define SQRT_AARCH64 "fsqrt %d0, %d0" : "+w"
#define SQRT_VFP "vsqrt.f64 %P0, %P0" : "+w"
#define SQRT_PTX "sqrt.rn.f64 %0, %0;" : "+d"
#define SQRT_RISCV "fsqrt.d %0, %0" : "+f"

/* Adding one of these rounds to an integer, or to a multiple of 2^-GRID_BITS. */
#define ROUNDER 0x1.8p52
#define GRID_ROUNDER 0x1.8p27
#define GRID_BITS 25

/* Adding this rounds to a multiple of 2^-13. */
#define SINE_GRID_ROUNDER 0x1.8p39

/* Past this exponent, a power overflows or vanishes whatever its factor. */
#define EXPONENT_LIMIT 2000

/* Sine and cosine take arguments up to 2 to this power. */
#define TRIG_LIMIT 20

#define QUARTER 0x1p-2
#define TWO_THIRDS 0x1.5555555555555p-1
#define LOG2_E 0x1.71547652b82fep0
#define TWO_OVER_PI 0x1.45f306dc9c883p-1
#define EIGHTH_TURN 0x1.921fb54442d18p-1
#define EIGHTH_TURN_REST 0x1.1a62633145c07p-55

/* The high parts have 41 and 33 bits, so that their multiples are exact. */
#define LN2_HI 0x1.62e42fefa4p-1
#define LN2_LO -0x1.8432a1b0e2634p-43
#define LN2_REST 0x1.f97b57a079a19p-103
#define HALF_PI_HI 0x1.921fb544p0
#define HALF_PI_LO 0x1.0b4611a626331p-34
