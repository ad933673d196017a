/* Operations on doubles. */
#define LANE "lanes/scalar_double.h"
#define OPERATE operate_double

#include "program/operate_lane.h"

void operate_on_many(datum *out, opcode op, const datum *const operands[MOST_OPERANDS],
                     long count) {
    const int d = 0;
    switch (op) {
#define STRUCTURE(...)
#define OPERATION(name, gives, first, second, third, text, ...)                                    \
    case OP_##name:                                                                                \
        for (long i = 0; i < count && (KIND_##gives == KIND_SINGLE || KIND_##gives == KIND_PAIR);  \
             i++) {                                                                                \
            TAKE_##first(a, operands[0][i]) TAKE_##second(b, operands[1][i])                       \
                TAKE_##third(c, operands[2][i]) out[i] = GIVE_##gives(text);                       \
        }                                                                                          \
        return;
#include "program/operations.def"
    default:
        return;
    }
}
