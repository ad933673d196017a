/* Operations on doubles. */
#define LANE "lanes/scalar_double.h"
#define OPERATE operate_double

#include "program/operate_lane.h"

typedef void many_function(datum *out, const datum *const operands[MOST_OPERANDS], long count);

#define STRUCTURE(...)
#define OPERATION(name, gives, first, second, third, text, ...)                                    \
    static void many_##name(datum *out, const datum *const operands[MOST_OPERANDS], long count) {  \
        enum { d = 0 };                                                                            \
        for (long i = 0; i < count && (KIND_##gives == KIND_SINGLE || KIND_##gives == KIND_PAIR);  \
             i++) {                                                                                \
            TAKE_##first(a, operands[0][i]) TAKE_##second(b, operands[1][i])                       \
                TAKE_##third(c, operands[2][i]) out[i] = GIVE_##gives(text);                       \
        }                                                                                          \
    }
#include "program/operations.def"

void operate_on_many(datum *out, opcode op, const datum *const operands[MOST_OPERANDS],
                     long count) {
    static many_function *const functions[OPCODE_COUNT] = {
#define STRUCTURE(...)
#define OPERATION(name, ...) [OP_##name] = many_##name,
#include "program/operations.def"
    };
    if (functions[op] != NULL) {
        functions[op](out, operands, count);
    }
}
