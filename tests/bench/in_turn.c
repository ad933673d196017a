/* The same calls are timed in two orders: all of one function's and then the next's, and in turn.
 */
#include "in_turn.h"

#include "samples.h"
#include "subject.h"
#include "table.h"
#include "timing.h"

static const char *const NAMES[] = {"j0", "y0", "i0", "k0", "ai", "erf", "erfc", "dawson"};

enum {
    FUNCTIONS = sizeof NAMES / sizeof *NAMES,
    INPUTS = 8192, /* of each, so that a pass has as many as in the other rows */
    BATCH_INPUTS = 64
};

enum { SCALAR_APART, SCALAR_IN_TURN, BATCH_APART, BATCH_IN_TURN, CONTESTANTS };

typedef struct {
    emitted code[FUNCTIONS];
    samples at[FUNCTIONS];
} contest;

/* Each function takes `run` inputs before the next has its turn. */
#define DEFINE_PASS(name, type)                                                                    \
    static void name(const void *context, size_t contestant) {                                     \
        typedef type value;                                                                        \
        const contest *self = context;                                                             \
        const size_t step = contestant < BATCH_APART ? 1 : BATCH_INPUTS;                           \
        const size_t run = contestant % 2 == 0 ? INPUTS : step;                                    \
        for (size_t first = 0; first < INPUTS; first += run) {                                     \
            for (size_t k = 0; k < FUNCTIONS; k++) {                                               \
                const emitted *code = &self->code[k];                                              \
                const value *x = self->at[k].x;                                                    \
                value *y = self->at[k].y;                                                          \
                for (size_t i = first; i < first + run; i += step) {                               \
                    if (step == 1) {                                                               \
                        y[i] = ((value(*)(value))code->f)(x[i]);                                   \
                    } else {                                                                       \
                        ((void (*)(size_t, const value *, value *))code->f_batch)(step, x + i,     \
                                                                                  y + i);          \
                    }                                                                              \
                }                                                                                  \
            }                                                                                      \
        }                                                                                          \
    }

DEFINE_PASS(pass_of_doubles, double)
DEFINE_PASS(pass_of_floats, float)

static void compare(const contest *all, value_type type) {
    double times[CONTESTANTS], bytes = 0;
    time_in_turns(times, CONTESTANTS, type == TYPE_FLOAT ? pass_of_floats : pass_of_doubles, all,
                  (size_t)FUNCTIONS * INPUTS);
    for (size_t k = 0; k < FUNCTIONS; k++) {
        bytes += all->code[k].table_bytes;
    }
    cell_text(format_of(type)->name);
    cell_number(bytes / 1024);
    for (size_t apart = 0; apart < CONTESTANTS; apart += 2) {
        cell_number(times[apart]);
        cell_number(times[apart + 1]);
        cell_number(times[apart + 1] / times[apart]);
    }
    row_end();
}

static bool measure(pool *memory, const tools *with, value_type type) {
    contest all;
    size_t opened = 0;
    for (; opened < FUNCTIONS; opened++) {
        const row *function = row_named(NAMES[opened]);
        const char *name =
            pool_format(memory, "%s%s", function->name, type == TYPE_FLOAT ? "_float" : "");
        if (!subject_open(&all.code[opened], with, name, function, type, 0)) {
            break;
        }
        all.at[opened] = samples_at_random(memory, function, type);
    }
    if (opened == FUNCTIONS) {
        compare(&all, type);
    }
    for (size_t k = 0; k < opened; k++) {
        emitted_close(&all.code[k]);
    }
    return opened == FUNCTIONS;
}

bool in_turn_run(pool *memory, const tools *with) {
    if (!tools_wants(with, IN_TURN_NAME)) {
        return true;
    }
    table_start("Eight functions in turn",
                "type | tables, KB | scalar, apart | in turn | ratio | batches of 64, apart | "
                "in turn | ratio");
    const bool passed = measure(memory, with, TYPE_DOUBLE);
    return measure(memory, with, TYPE_FLOAT) && passed;
}
