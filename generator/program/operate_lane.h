/* The body of operate.h, for the scalar lane of runtime/ that LANE names. It defines OPERATE. */
#include <float.h>

#include "program/operate.h"

#include <runtime/batch/scalar.h>
#include <runtime/fixed.h>
#include <runtime/log.h>
#include <runtime/power.h>
#include <runtime/product.h>
#include <runtime/trig.h>

#if FLT_EVAL_METHOD != 0 || defined(__FAST_MATH__)
#error "frobgen needs IEEE 754 arithmetic with no excess precision"
#endif

#define TAKE_NONE(name, from)
#define TAKE_SINGLE(name, from) const REAL name = (REAL)(from).hi;
#define TAKE_PAIR(name, from) const rt_pair name = rt_pair_of((REAL)(from).hi, (REAL)(from).lo);
#define TAKE_FIXED(name, from) const int64_t name = (from).integer;
#define TAKE_INT32(name, from) const int32_t name = (int32_t)(from).integer;
#define TAKE_UINT32(name, from) const uint32_t name = (uint32_t)(from).integer;
#define TAKE_UINT64(name, from) const uint64_t name = (uint64_t)(from).integer;
#define TAKE_WORD(name, from) const BITS name = (BITS)(from).integer;
#define TAKE_SIGNED(name, from) const SIGNED_WORD name = (SIGNED_WORD)(from).integer;
#define TAKE_MASK(name, from) const MASK name = (from).integer != 0;

#define GIVE_SINGLE(value) ((datum){.hi = (value)})
#define GIVE_PAIR(value) of_pair(value)
#define GIVE_FIXED(value) ((datum){.integer = (value)})
#define GIVE_UINT32(value) ((datum){.integer = (value)})
#define GIVE_UINT64(value) ((datum){.integer = (int64_t)(value)})
#define GIVE_WORD(value) ((datum){.integer = (SIGNED_WORD)(value)})
#define GIVE_MASK(value) ((datum){.integer = (value) != 0})

static datum of_pair(rt_pair value) {
    return (datum){.hi = value.hi, .lo = value.lo};
}

datum OPERATE(opcode op, const datum operands[MOST_OPERANDS]) {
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
