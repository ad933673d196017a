/* The table of operations, as data. */
#include "program/opcode.h"

#define BRACED(...)                                                                                \
    { __VA_ARGS__ }
#define IS_GIVEN(kind) (KIND_##kind != KIND_NONE)

const operation *operation_of(opcode op) {
    static const operation table[OPCODE_COUNT] = {
#define STRUCTURE(op, count, weights) {.name = #op, .arity = count, .cost = BRACED weights},
#define OPERATION(op, gives, a, b, c, scalar, vector, error, bounds, weights)                      \
    {.name = #op,                                                                                  \
     .arity = IS_GIVEN(a) + IS_GIVEN(b) + IS_GIVEN(c),                                             \
     .result = KIND_##gives,                                                                       \
     .operands = {KIND_##a, KIND_##b, KIND_##c},                                                   \
     .text = #scalar,                                                                              \
     .vector_text = #vector,                                                                       \
     .range = RANGE_##bounds,                                                                      \
     .cost = BRACED weights},
#include "program/operations.def"
    };
    return &table[op];
}
