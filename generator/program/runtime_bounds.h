/* What the proof may assume of the calls into runtime/, as docs/proof/runtime.md derives it.
 *
 * Below, u is 2^-precision and "step" the least positive value. Operands are finite and pairs are
 * normalised: hi is a float nearest to hi + lo, so |lo| <= u*|hi|. So is every pair returned. No
 * operand may be a bare product. Any result may be passed on or added, fused or not. */
#ifndef FROBGEN_PROGRAM_RUNTIME_BOUNDS_H
#define FROBGEN_PROGRAM_RUNTIME_BOUNDS_H

#include "program/program.h"

/* The largest |c| of OP_POWER. */
enum { RUNTIME_MAX_POWER = 1024 };

/* The result of `op` is within relative*size + absolute of the exact one.
 *
 *   op                size       relative   absolute   requires, with L = 2^runtime_limit(type, op)
 *   OP_EXACT_SUM      -          0          0          |a|, |b| <= L
 *   OP_EXACT_PRODUCT  -          0          2 steps    |a|, |b|, |a*b| <= L
 *   OP_PAIR_ADD       |a| + |b|  4*u^2      0          |a|, |b| <= L
 *   OP_PAIR_MUL       |a*b|      9*u^2      4 steps    |a|, |b|, |a*b| <= L
 *   OP_RECIPROCAL     |1/a|      2*u^2      1 step     1/L <= |a| <= L
 *   OP_LOG            |log(a)|   u/64       16 steps   a > 0
 *   OP_COS, OP_SIN    -          0          1.25*u     |a| <= L
 *   OP_SQRT           sqrt(a)    u          0          a > 0; it is correctly rounded
 *   OP_PAIR_SQRT      sqrt(a)    4.25*u^2   0          a > 0
 *   OP_SQRT_REST      sqrt(a)    5.25*u^3   1 step     a > 0, and b is OP_SQRT of a
 *   OP_EXP            |result|   u/8        0          |b| <= L; then rounded as OP_POWER is
 *   OP_FULL_EXP       |result|   32*u^2     0          the same
 *   OP_WRAP           -          0          0
 *   OP_SIN_PI         |result|   u/2        1 step     |a| <= L
 *   OP_PAIR_SIN_PI    |result|   8*u^2      8 steps    |a| <= L
 *   OP_PAIR_EXP       exp(a)     8*u^2      1 step     1/L <= exp(a) <= L
 *   OP_PAIR_LOG       |log(a)|   2*u^2      12*u^2     a > 0
 *
 * For any other `op` both are infinite. */
void runtime_error(arf_t relative, arf_t absolute, const format *type, opcode op);

/* The exponent of L above: max_exponent - 2 for sums, products and reciprocals, and
 * max_exponent - 4 for OP_PAIR_EXP; precision - 8 for a*exp(b), and precision - 4 for the sines of
 * pi*a; 20 in double and 12 in float for OP_COS and OP_SIN. The other calls take every finite
 * value, and give max_exponent. */
slong runtime_limit(const format *type, opcode op);

/* OP_POWER, for any a and any b > 0, forms v = a*b^c*(1 + d) and rounds it to nearest with no limit
 * on the exponent. It rounds that once more into the format, which changes only a subnormal (by at
 * most half a step) or an overflow (to infinity). a = 0 gives 0.
 *
 * Sets `bound` to u/8 + |c|*u/256, which |d| does not exceed; to infinity past RUNTIME_MAX_POWER.
 * `c` is the pair's value, or anything larger in magnitude. */
void runtime_power_error(arf_t bound, const format *type, const arf_t c);

#endif
