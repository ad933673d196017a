/* The benchmark of functions with run-time parameters: beside their peers, in speed and in error.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_hyperg.h>

#include "base/flint_poly.h"
#include "base/pool.h"
#include "boost_peers.h"
#include "emitted.h"
#include "machine.h"
#include "table.h"
#include "timing.h"

/* Each set of parameters serves a run of inputs, which is one call of the batch function. */
enum { SETS = 64, RUN = 1024, MOST_PARAMETERS = 3, CHECKED_INTERVAL = 16 };
enum { SCALAR, BATCH, GSL, BOOST, EMPTY, ENTRIES };

static const double tolerance = 1e-12;

typedef struct {
    const char *title;
    const char *stem;
    int count;                             /* of parameters */
    bool is_relative;                      /* its tolerance has no absolute part */
    double ranges[MOST_PARAMETERS + 1][2]; /* theirs, and then the domain */
    double targets[2];                     /* for SCALAR and BATCH */
    void (*exact)(arb_t y, arb_srcptr arguments, slong prec);
    any_function gsl, boost; /* with x last, as both libraries have it */
} family_row;

static void exact_kummer(arb_t y, arb_srcptr v, slong prec) {
    arb_hypgeom_1f1(y, v, v + 1, v + 2, 0, prec);
}

static void exact_gauss(arb_t y, arb_srcptr v, slong prec) {
    arb_hypgeom_2f1(y, v, v + 1, v + 2, v + 3, 0, prec);
}

static void exact_bessel(arb_t y, arb_srcptr v, slong prec) {
    arb_hypgeom_bessel_j(y, v, v + 1, prec);
}

static void exact_bessel_k(arb_t y, arb_srcptr v, slong prec) {
    arb_hypgeom_bessel_k(y, v, v + 1, 2 * prec); /* its series cancel */
}

static const family_row rows[] = {
    {"1F1(a; b; x), a in [-5, 5], b in [0.5, 10], x in [-2, 2]",
     "kummer",
     2,
     false,
     {{-5, 5}, {0.5, 10}, {-2, 2}},
     {4, 80},
     exact_kummer,
     (any_function)gsl_sf_hyperg_1F1,
     (any_function)boost_kummer},
    {"2F1(a, b; c; x), a and b in [-2, 2], c in [0.5, 4], x in [-0.9, 0.9]",
     "gauss",
     3,
     false,
     {{-2, 2}, {-2, 2}, {0.5, 4}, {-0.9, 0.9}},
     {2.5, 7},
     exact_gauss,
     (any_function)gsl_sf_hyperg_2F1,
     (any_function)boost_gauss},
    {"J of order nu in [0, 5], x in [0, 20]",
     "j_any",
     1,
     false,
     {{0, 5}, {0, 20}},
     {2.5, 7},
     exact_bessel,
     (any_function)gsl_sf_bessel_Jnu,
     (any_function)boost_j_any},
    {"K of order nu in [0, 5], x in [0.01, 50], rel = 1e-12",
     "k_any",
     1,
     true,
     {{0, 5}, {0.01, 50}},
     {4, 20},
     exact_bessel_k,
     (any_function)gsl_sf_bessel_Knu,
     (any_function)boost_k_any},
};

typedef struct {
    double parameters[SETS][MOST_PARAMETERS];
    double x[SETS][RUN];
    double y[SETS][RUN];
} inputs;

typedef struct {
    const family_row *row;
    inputs *at;
    any_function functions[ENTRIES];
} contest;

static double draw(uint64_t *state, const double range[2]) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return range[0] + (range[1] - range[0]) * ldexp((double)(*state >> 11U | 1U), -53);
}

static void run_batch(any_function f, int count, const double *p, const double *x, double *y) {
    if (count == 1) {
        ((void (*)(size_t, const double *, double *, double))f)(RUN, x, y, p[0]);
    } else if (count == 2) {
        ((void (*)(size_t, const double *, double *, double, double))f)(RUN, x, y, p[0], p[1]);
    } else {
        ((void (*)(size_t, const double *, double *, double, double, double))f)(RUN, x, y, p[0],
                                                                                p[1], p[2]);
    }
}

static void run_each(any_function f, int count, bool x_first, const double *p, const double *x,
                     double *y) {
    double (*const one)(double, double) = (double (*)(double, double))f;
    double (*const two)(double, double, double) = (double (*)(double, double, double))f;
    double (*const three)(double, double, double, double) =
        (double (*)(double, double, double, double))f;
    for (int i = 0; i < RUN; i++) {
        if (count == 0) {
            y[i] = ((double (*)(double))f)(x[i]);
        } else if (count == 1) {
            y[i] = x_first ? one(x[i], p[0]) : one(p[0], x[i]);
        } else if (count == 2) {
            y[i] = x_first ? two(x[i], p[0], p[1]) : two(p[0], p[1], x[i]);
        } else {
            y[i] = x_first ? three(x[i], p[0], p[1], p[2]) : three(p[0], p[1], p[2], x[i]);
        }
    }
}

/* Fills in y. The empty call is given x alone. */
static void run_pass(const void *context, size_t entry) {
    const contest *self = context;
    const any_function f = self->functions[entry];
    const int count = entry == EMPTY ? 0 : self->row->count;
    inputs *at = self->at;
    for (int set = 0; set < SETS; set++) {
        if (entry == BATCH) {
            run_batch(f, count, at->parameters[set], at->x[set], at->y[set]);
        } else {
            run_each(f, count, entry == SCALAR, at->parameters[set], at->x[set], at->y[set]);
        }
    }
}

/* The worst error in y, over 1 + |y|, or over |y| where the tolerance is relative. */
static double worst_error(pool *memory, const inputs *at, const family_row *row) {
    arb_ptr arguments = pool_arb(memory, MOST_PARAMETERS + 1);
    arb_ptr y = pool_arb(memory, 1);
    double worst = 0;
    for (int i = 0; i < SETS * RUN; i += CHECKED_INTERVAL) {
        for (int k = 0; k <= row->count; k++) {
            arb_set_d(arguments + k,
                      k < row->count ? at->parameters[i / RUN][k] : at->x[i / RUN][i % RUN]);
        }
        row->exact(y, arguments, 192);
        const double exact = arf_get_d(arb_midref(y), ARF_RND_NEAR);
        const double error =
            fabs(at->y[i / RUN][i % RUN] - exact) / (!row->is_relative + fabs(exact));
        worst = fmax(worst, isnan(error) ? INFINITY : error);
    }
    return worst;
}

static inputs *draw_inputs(pool *memory, const family_row *row) {
    inputs *at = POOL_NEW(memory, inputs, 1);
    uint64_t state = 1;
    for (int set = 0; set < SETS; set++) {
        for (int k = 0; k < row->count; k++) {
            at->parameters[set][k] = draw(&state, row->ranges[k]);
        }
        for (int i = 0; i < RUN; i++) {
            at->x[set][i] = draw(&state, row->ranges[row->count]);
        }
    }
    return at;
}

typedef struct {
    const family_row *row;
    double times[ENTRIES], errors[ENTRIES];
} result;

/* False, after a message, when the code cannot be made or is outside its tolerance. */
static bool measure(result *out, const tools *with, const family_row *row) {
    emitted code;
    if (!emitted_open(&code, with, with->specs, row->stem)) {
        return false;
    }
    pool memory;
    pool_init(&memory);
    const contest all = {row,
                         draw_inputs(&memory, row),
                         {code.f, code.f_batch, row->gsl, row->boost, (any_function)empty_call}};
    out->row = row;
    time_in_turns(out->times, ENTRIES, run_pass, &all, (size_t)SETS * RUN);
    for (size_t entry = 0; entry < EMPTY; entry++) {
        run_pass(&all, EMPTY); /* so that a result that is never written cannot pass */
        run_pass(&all, entry);
        out->errors[entry] = worst_error(&memory, all.at, row);
    }
    pool_clear(&memory);
    emitted_close(&code);
    const double error = fmax(out->errors[SCALAR], out->errors[BATCH]);
    if (error > tolerance) {
        fprintf(stderr, "%s is outside its tolerance, with an error of %g\n", row->stem, error);
    }
    return error <= tolerance;
}

static void print_results(const result *results, size_t count) {
    const double multiply_add = multiply_add_nanoseconds();
    table_start("Families: throughput",
                "function | GSL | Boost | scalar | speed-up | in empty calls | batch | speed-up | "
                "in multiply-adds");
    for (const result *each = results; each < results + count; each++) {
        const double *times = each->times, fastest = fmin(times[GSL], times[BOOST]);
        cell_text(each->row->title);
        cell_number(times[GSL]);
        cell_number(times[BOOST]);
        for (size_t entry = SCALAR; entry <= BATCH; entry++) {
            cell_number(times[entry]);
            cell_at_least(fastest / times[entry], each->row->targets[entry]);
            cell_number(times[entry] / (entry == SCALAR ? times[EMPTY] : multiply_add));
        }
        row_end();
    }
    table_start("Families: worst error", "function | GSL | Boost | frobgen");
    for (const result *each = results; each < results + count; each++) {
        cell_text(each->row->title);
        cell_number(each->errors[GSL]);
        cell_number(each->errors[BOOST]);
        cell_number(fmax(each->errors[SCALAR], each->errors[BATCH]));
        row_end();
    }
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
    gsl_set_error_handler_off();
    result results[ROWS];
    size_t measured = 0;
    bool passed = true;
    for (size_t i = 0; i < ROWS; i++) {
        if (tools_wants(&with, names[i])) {
            const bool is_right = measure(&results[measured], &with, &rows[i]);
            measured += is_right;
            passed &= is_right;
        }
    }
    print_results(results, measured);
    flint_cleanup_master();
    return !passed;
}
