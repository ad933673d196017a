/* The body of operate.h, for the scalar lane of runtime/ that LANE names. It defines OPERATE. */
#include <float.h>

#include "program/operate.h"

#include <runtime/batch/scalar.h>
#include <runtime/components.h>
#include <runtime/fixed.h>
#include <runtime/log.h>
#include <runtime/pair_exp.h>
#include <runtime/power.h>
#include <runtime/product.h>
#include <runtime/sin_pi.h>
#include <runtime/sqrt.h>
#include <runtime/trig.h>

/* Balls have an rt_distance of their own, which is no operation. */
#define rt_distance rt_ball_distance
/* Radii are run only to compare them with a tolerance. Their allowance for underflow is left out,
 * since no method could keep that in proportion to a tiny result. */
#undef UNDERFLOWS
#define UNDERFLOWS 0
#include <runtime/scalar/functions.h>
#include <runtime/scalar/scaled.h>
#undef rt_distance

#if FLT_EVAL_METHOD != 0 || defined(__FAST_MATH__)
#error "frobgen needs IEEE 754 arithmetic with no excess precision"
#endif

#define TAKE_NONE(name, from)
#define TAKE_SINGLE(name, from) const REAL name = (REAL)(from).hi;
#define TAKE_PAIR(name, from) const rt_pair name = as_pair(from);
#define TAKE_COMPLEX(name, from) const rt_complex name = {(REAL)(from).hi, (REAL)(from).lo};
#define TAKE_BALL(name, from) const rt_ball name = as_ball(from);
#define TAKE_WIDE(name, from) const rt_wide name = {as_pair(from), (REAL)(from).radius};
#define TAKE_SCALED(name, from) const rt_scaled name = as_scaled(from);
#define TAKE_FIXED(name, from) const int64_t name = (from).integer;
#define TAKE_INT32(name, from) const int32_t name = (int32_t)(from).integer;
#define TAKE_UINT32(name, from) const uint32_t name = (uint32_t)(from).integer;
#define TAKE_UINT64(name, from) const uint64_t name = (uint64_t)(from).integer;
#define TAKE_WORD(name, from) const BITS name = (BITS)(from).integer;
#define TAKE_SIGNED(name, from) const SIGNED_WORD name = (SIGNED_WORD)(from).integer;
#define TAKE_MASK(name, from) const MASK name = (from).integer != 0;

#define GIVE_SINGLE(value) ((datum){.hi = (value)})
#define GIVE_PAIR(value) of_pair(value)
#define GIVE_COMPLEX(value) of_complex(value)
#define GIVE_BALL(value) of_ball(value)
#define GIVE_WIDE(value) of_wide(value)
#define GIVE_SCALED(value) of_scaled(value)
#define GIVE_FIXED(value) ((datum){.integer = (value)})
#define GIVE_UINT32(value) ((datum){.integer = (value)})
#define GIVE_UINT64(value) ((datum){.integer = (int64_t)(value)})
#define GIVE_WORD(value) ((datum){.integer = (SIGNED_WORD)(value)})
#define GIVE_MASK(value) ((datum){.integer = (value) != 0})

static datum of_pair(rt_pair value) {
    return (datum){.hi = value.hi, .lo = value.lo};
}

static datum of_complex(rt_complex value) {
    return (datum){.hi = value.re, .lo = value.im};
}

static datum of_ball(rt_ball value) {
    return (datum){.hi = value.mid, .radius = value.radius};
}

static datum of_wide(rt_wide value) {
    return (datum){.hi = value.mid.hi, .lo = value.mid.lo, .radius = value.radius};
}

static datum of_scaled(rt_scaled value) {
    datum out = of_wide(value.ball);
    out.integer = value.exponent;
    return out;
}

static rt_pair as_pair(datum value) {
    return rt_pair_of((REAL)value.hi, (REAL)value.lo);
}

/* A single or a pair is brought into range, as rt_scaled_exact does. */
static rt_scaled as_scaled(datum value) {
    const rt_scaled given = {{as_pair(value), (REAL)value.radius}, (int32_t)value.integer};
    return value.radius == 0 ? rt_scaled_of(given.ball, given.exponent) : given;
}

static rt_ball as_ball(datum value) {
    return (rt_ball){(REAL)value.hi, (REAL)value.radius};
}

datum OPERATE(opcode op, const datum operands[MOST_OPERANDS], int d) {
    switch (op) {
#define STRUCTURE(...)
#define OPERATION(name, gives, first, second, third, text, ...)                                    \
    case OP_##name: {                                                                              \
        TAKE_##first(a, operands[0]) TAKE_##second(b, operands[1])                                 \
            TAKE_##third(c, operands[2]) return GIVE_##gives(text);                                \
    }
#include "program/operations.def"
    default:
        return (datum){0};
    }
}
