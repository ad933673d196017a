/* Quotes what the spec wrote, and adds what it left to be understood. */
#include "spec/conditions.h"

#include "base/text.h"
#include "frobenius/solution.h"

static void add_initial(text *words, const spec_solution *given, const char *unknown) {
    static const char PRIMES[] = "'''";
    for (size_t i = 0; i < given->initial_count; i++) {
        text_format(words, "%s%s%s(%s) = %s", i > 0 ? ", " : "", unknown,
                    i < sizeof PRIMES ? PRIMES + (sizeof PRIMES - 1 - i)
                                      : pool_format(words->memory, "^(%zu)", i),
                    given->point, given->initial[i]);
    }
}

static void add_leading(text *words, const spec_solution *given, const local_solution *y) {
    const local_operator *op = &y->basis.op;
    const parsed_equation *names = &op->ode->written;
    text_format(words, "%s ~ %s as %s -> ", names->unknown, given->leading, names->variable);
    if (op->point == NULL) {
        text_add(words, op->direction < 0 ? "-infinity" : "infinity");
    } else {
        text_format(words, "%s%s", given->point, op->direction < 0 ? " from below" : "");
    }
    const char *zeros = solution_zero_weights_text(y);
    if (zeros != NULL) {
        text_format(words, ", where %s", zeros);
    }
}

const char *conditions_text(pool *memory, const spec_solution *given, const local_solution *y) {
    text words = text_new(memory);
    if (given->conditions != NULL) {
        for (size_t i = 0; i < given->condition_count; i++) {
            text_format(&words, "%s%s", i > 0 ? ", " : "", given->conditions[i]);
        }
    } else if (given->leading != NULL) {
        add_leading(&words, given, y);
    } else {
        add_initial(&words, given, y->basis.op.ode->written.unknown);
    }
    return words.data;
}
