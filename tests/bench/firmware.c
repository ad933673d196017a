/* The benchmark on an emulated Cortex-M, in instructions, flash and error: J0 on [0, 20] beside
 * newlib's j0f, and a sine in Q15. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/flint_poly.h"
#include "process.h"
#include "program/format.h"
#include "table.h"

enum { INPUTS = 128, PRECISION = 128 };

/* The inputs are multiples of 2^-input_bits, so that each format holds them. */
typedef struct {
    void (*exact)(arb_t y, const arb_t x, slong prec);
    double low, high;
    int input_bits;
} firmware_function;

static void bessel_j0(arb_t y, const arb_t x, slong prec) {
    arb_t order;
    arb_init(order);
    arb_hypgeom_bessel_j(y, order, x, prec);
    arb_clear(order);
}

static const firmware_function J0 = {bessel_j0, 0, 20, 19};
static const firmware_function SINE = {arb_sin_pi, -1, 1, 15};

typedef struct {
    const char *stem, *title;
    const char *processor; /* as cortex/measure.sh names it */
    const firmware_function *function;
    slong bits, integer_bits; /* of a fixed-point format; 0 for float */
    double tolerance;         /* the spec's, in ulp */
    /* For instructions and flash: in J0's rows, newlib's over frobgen's; else the most. */
    double targets[2];
} firmware_row;

static const firmware_row rows[] = {
    {"j0_small", "Cortex-M4F, `float`", "m4f", &J0, 0, 0, 4, {10, 6}},
    {"j0_fixed", "Cortex-M0, q8.24", "m0", &J0, 32, 8, 1, {NAN, NAN}},
    {"sine_q15", "Cortex-M0, q15", "m0", &SINE, 16, 1, 1, {60, 400}},
};

typedef struct {
    double instructions; /* a call */
    double flash;        /* bytes */
    double error;        /* in ulp */
} footprint;

static double input_at(const firmware_function *f, int i) {
    const uint32_t scattered = (uint32_t)(i + 1) * 2654435761U; /* by the golden ratio */
    const double steps = floor(ldexp((f->high - f->low) * scattered, f->input_bits - 32));
    return f->low + ldexp(steps, -f->input_bits);
}

static uint32_t encode(const format *type, double x) {
    const float narrow = (float)x;
    uint32_t bits = 0;
    memcpy(&bits, &narrow, sizeof bits);
    return type->type == TYPE_FIXED ? (uint32_t)(int32_t)ldexp(x, -(int)format_step_exponent(type))
                                    : bits;
}

static double decode(const format *type, uint32_t bits) {
    float narrow = 0;
    memcpy(&narrow, &bits, sizeof bits);
    const int32_t steps = type->bytes == 2 ? (int16_t)bits : (int32_t)bits;
    return type->type == TYPE_FIXED ? ldexp(steps, (int)format_step_exponent(type)) : narrow;
}

static bool write_inputs(const firmware_function *f, const format *type) {
    FILE *file = fopen("inputs.txt", "w");
    for (int i = 0; file != NULL && i < INPUTS; i++) {
        fprintf(file, "0x%08" PRIx32 "\n", encode(type, input_at(f, i)));
    }
    return file != NULL && fclose(file) == 0;
}

/* Of the latest image's results, which are of `type`, in ulp of `unit`. Infinite if any is missing.
 */
static double worst_error(pool *memory, const firmware_function *f, const format *type,
                          const format *unit) {
    arb_ptr x = pool_arb(memory, 3), exact = x + 1, error = x + 2;
    FILE *file = fopen("results.txt", "r");
    double worst = 0;
    for (int i = 0; i < INPUTS; i++) {
        char line[16];
        const bool is_there = file != NULL && fgets(line, sizeof line, file) != NULL;
        arb_set_d(x, input_at(f, i));
        f->exact(exact, x, PRECISION);
        if (unit->type == TYPE_FIXED) {
            format_saturate(exact, unit);
        }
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
                                     type->type == TYPE_FIXED
                                         ? pool_format(memory, "__INT%ld_TYPE__", type->precision)
                                         : "float",
                                     function,
                                     source,
                                     NULL};
    if (!write_inputs(row->function, type) || !run_program(arguments).succeeded) {
        return (footprint){NAN, NAN, NAN};
    }
    return (footprint){reported_number("instructions") / INPUTS, reported_number("flash"), NAN};
}

/* What the function adds to an image whose own is one instruction of two bytes. */
static footprint measure(pool *memory, const tools *with, const firmware_row *row, bool is_own) {
    const format *own_type =
        row->bits > 0 ? format_fixed(row->bits, row->integer_bits) : format_of(TYPE_FLOAT);
    const format *type = is_own ? own_type : format_of(TYPE_FLOAT);
    const footprint rest = run_image(memory, with, row, type, "empty",
                                     pool_format(memory, "%s/cortex/empty.c", with->sources));
    const footprint whole = run_image(memory, with, row, type, is_own ? "f" : "j0f",
                                      is_own ? pool_format(memory, "%s.c", row->stem) : NULL);
    return (footprint){whole.instructions - rest.instructions + 1, whole.flash - rest.flash + 2,
                       worst_error(memory, row->function, type, own_type)};
}

/* This and the next are false when an image failed, or emitted code is outside its tolerance. */
static bool bench_alone(pool *memory, const tools *with, const firmware_row *row) {
    const footprint own = measure(memory, with, row, true);
    table_start("Firmware: sin(pi*x) on [-1, 1]",
                "target | instructions | flash, bytes | error, ulp");
    cell_text(row->title);
    cell_at_most(own.instructions, row->targets[0]);
    cell_at_most(own.flash, row->targets[1]);
    cell_at_most(own.error, row->tolerance);
    row_end();
    return !isnan(own.flash) && own.error <= row->tolerance;
}

static bool bench_beside_newlib(pool *memory, const tools *with, const firmware_row *row) {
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
        passed &= !tools_wants(&with, names[i]) ||
                  (run_generate(&with, with.specs, names[i]).succeeded &&
                   (rows[i].function == &J0 ? bench_beside_newlib : bench_alone)(&memory, &with,
                                                                                 &rows[i]));
    }
    pool_clear(&memory);
    flint_cleanup_master();
    return !passed;
}
