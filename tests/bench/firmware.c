/* The benchmark on an emulated Cortex-M: J0 on [0, 20] beside newlib's j0f, in instructions, flash
 * and error. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "process.h"
#include "program/format.h"
#include "table.h"

/* Inputs are multiples of 2^-INPUT_BITS, so that both formats hold them. */
enum { INPUTS = 128, INPUT_BITS = 19, HIGH = 20, FIXED_INTEGER_BITS = 8, PRECISION = 128 };

typedef struct {
    const char *stem, *title;
    const char *processor; /* as cortex/measure.sh names it */
    bool is_fixed;
    double tolerance;  /* the spec's, in ulp */
    double targets[2]; /* newlib's instructions and flash, over frobgen's */
} firmware_row;

static const firmware_row rows[] = {
    {"j0_small", "Cortex-M4F, `float`", "m4f", false, 4, {10, 6}},
    {"j0_fixed", "Cortex-M0, q8.24", "m0", true, 1, {NAN, NAN}},
};

typedef struct {
    double instructions; /* a call */
    double flash;        /* bytes */
    double error;        /* in ulp */
} footprint;

static double input_at(int i) {
    const uint32_t scattered = (uint32_t)(i + 1) * 2654435761U; /* by the golden ratio */
    return ldexp(floor(ldexp(HIGH * (double)scattered, INPUT_BITS - 32)), -INPUT_BITS);
}

static uint32_t encode(const format *type, double x) {
    const float narrow = (float)x;
    uint32_t bits = 0;
    memcpy(&bits, &narrow, sizeof bits);
    return type->type == TYPE_FIXED ? (uint32_t)ldexp(x, -(int)format_step_exponent(type)) : bits;
}

static double decode(const format *type, uint32_t bits) {
    float narrow = 0;
    memcpy(&narrow, &bits, sizeof bits);
    return type->type == TYPE_FIXED ? ldexp((int32_t)bits, (int)format_step_exponent(type))
                                    : narrow;
}

static bool write_inputs(const format *type) {
    FILE *file = fopen("inputs.txt", "w");
    for (int i = 0; file != NULL && i < INPUTS; i++) {
        fprintf(file, "0x%08" PRIx32 "\n", encode(type, input_at(i)));
    }
    return file != NULL && fclose(file) == 0;
}

/* Of the latest image's results, which are of `type`, in ulp of `unit`. Infinite if any is missing.
 */
static double worst_error(pool *memory, const format *type, const format *unit) {
    arb_ptr order = pool_arb(memory, 3), exact = order + 1, error = order + 2;
    FILE *file = fopen("results.txt", "r");
    double worst = 0;
    for (int i = 0; i < INPUTS; i++) {
        char line[16];
        const bool is_there = file != NULL && fgets(line, sizeof line, file) != NULL;
        arb_set_d(exact, input_at(i));
        arb_hypgeom_bessel_j(exact, order, exact, PRECISION);
        arb_set_d(error, is_there ? decode(type, (uint32_t)strtoul(line, NULL, 16)) : NAN);
        arb_sub(error, error, exact, PRECISION);
        arb_mul_2exp_si(error, error, -format_ulp_exponent(unit, arb_midref(exact)));
        worst = fmax(worst, arb_is_finite(error) ? fabs(arf_get_d(arb_midref(error), ARF_RND_UP))
                                                 : INFINITY);
    }
    if (file != NULL) {
        fclose(file);
    }
    return worst;
}

/* Of the whole image; NaN on a failure. With a NULL source, the function is newlib's. */
static footprint run_image(pool *memory, const tools *with, const firmware_row *row,
                           const format *type, const char *function, const char *source) {
    const char *const arguments[] = {pool_format(memory, "%s/cortex/measure.sh", with->sources),
                                     row->processor,
                                     type->type == TYPE_FIXED ? "__INT32_TYPE__" : "float",
                                     function,
                                     source,
                                     NULL};
    if (!write_inputs(type) || !run_program(arguments).succeeded) {
        return (footprint){NAN, NAN, NAN};
    }
    return (footprint){reported_number("instructions") / INPUTS, reported_number("flash"), NAN};
}

/* What the function adds to an image whose own is one instruction of two bytes. */
static footprint measure(pool *memory, const tools *with, const firmware_row *row, bool is_own) {
    const format *own_type =
        row->is_fixed ? format_fixed(FIXED_INTEGER_BITS) : format_of(TYPE_FLOAT);
    const format *type = is_own ? own_type : format_of(TYPE_FLOAT);
    const footprint rest = run_image(memory, with, row, type, "empty",
                                     pool_format(memory, "%s/cortex/empty.c", with->sources));
    const footprint whole = run_image(memory, with, row, type, is_own ? "f" : "j0f",
                                      is_own ? pool_format(memory, "%s.c", row->stem) : NULL);
    return (footprint){whole.instructions - rest.instructions + 1, whole.flash - rest.flash + 2,
                       worst_error(memory, type, own_type)};
}

/* False when an image failed, or the emitted code is outside its tolerance. */
static bool bench_row(pool *memory, const tools *with, const firmware_row *row) {
    if (!run_generate(with, with->specs, row->stem).succeeded) {
        return false;
    }
    const footprint newlib = measure(memory, with, row, false);
    const footprint own = measure(memory, with, row, true);
    cell_text(row->title);
    cell_number(newlib.instructions);
    cell_number(own.instructions);
    cell_at_least(newlib.instructions / own.instructions, row->targets[0]);
    cell_number(newlib.flash);
    cell_number(own.flash);
    cell_at_least(newlib.flash / own.flash, row->targets[1]);
    cell_number(newlib.error);
    cell_at_most(own.error, row->tolerance);
    row_end();
    return !isnan(newlib.flash + own.flash) && own.error <= row->tolerance;
}

int main(int count, char **arguments) {
    enum { ROWS = sizeof rows / sizeof *rows };
    const char *names[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        names[i] = rows[i].stem;
    }
    tools with;
    if (!tools_read(&with, count, arguments, names, ROWS)) {
        return 2;
    }
    pool memory;
    pool_init(&memory);
    table_start("Firmware: J0 on [0, 20]",
                "target | newlib's instructions | frobgen's | ratio | newlib's flash, bytes | "
                "frobgen's | ratio | newlib's error, ulp | frobgen's");
    bool passed = true;
    for (size_t i = 0; i < ROWS; i++) {
        passed &= !tools_wants(&with, names[i]) || bench_row(&memory, &with, &rows[i]);
    }
    pool_clear(&memory);
    flint_cleanup_master();
    return !passed;
}
