/* bench_families FROBGEN COMPILER SPECS [STEM]: functions with run-time parameters beside their
 * peers, in speed and in error. */
#include <dlfcn.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_hyperg.h>

#include "base/pool.h"
#include "boost_peers.h"
#include "process.h"

/* Each set of parameters serves a run of inputs, which is one call of the batch function. */
enum { SETS = 64, RUN = 1024, MOST_PARAMETERS = 3, ROUNDS = 15, CHECKED_INTERVAL = 16 };
enum { SCALAR, BATCH, FIRST_PEER, ENTRIES = FIRST_PEER + 2 };

static const double tolerance = 1e-12;

/* It takes x and then the row's parameters, or is a batch function. */
typedef void (*any_function)(void);

typedef struct {
    const char *title;
    const char *stem;
    int count;                             /* of parameters */
    double ranges[MOST_PARAMETERS + 1][2]; /* theirs, and then the domain */
    double targets[2];                     /* for SCALAR and BATCH; 0 for none */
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

static const family_row rows[] = {
    {"1F1(a; b; x), a in [-5, 5], b in [0.5, 10], x in [-2, 2]",
     "kummer",
     2,
     {{-5, 5}, {0.5, 10}, {-2, 2}},
     {3, 40},
     exact_kummer,
     (any_function)gsl_sf_hyperg_1F1,
     (any_function)boost_kummer},
    {"2F1(a, b; c; x), a and b in [-2, 2], c in [0.5, 4], x in [-0.9, 0.9]",
     "gauss",
     3,
     {{-2, 2}, {-2, 2}, {0.5, 4}, {-0.9, 0.9}},
     {0, 0},
     exact_gauss,
     (any_function)gsl_sf_hyperg_2F1,
     (any_function)boost_gauss},
    {"J of order nu in [0, 5], x in [0, 20]",
     "j_any",
     1,
     {{0, 5}, {0, 20}},
     {0, 0},
     exact_bessel,
     (any_function)gsl_sf_bessel_Jnu,
     (any_function)boost_j_any},
};

typedef struct {
    double parameters[SETS][MOST_PARAMETERS];
    double x[SETS][RUN];
    double y[SETS][RUN];
} inputs;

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
        if (count == 1) {
            y[i] = x_first ? one(x[i], p[0]) : one(p[0], x[i]);
        } else if (count == 2) {
            y[i] = x_first ? two(x[i], p[0], p[1]) : two(p[0], p[1], x[i]);
        } else {
            y[i] = x_first ? three(x[i], p[0], p[1], p[2]) : three(p[0], p[1], p[2], x[i]);
        }
    }
}

/* Fills in y, and gives the nanoseconds that a value took. */
static double run_pass(inputs *at, const family_row *row, int entry, any_function f) {
    const double start = seconds_now();
    for (int set = 0; set < SETS; set++) {
        if (entry == BATCH) {
            run_batch(f, row->count, at->parameters[set], at->x[set], at->y[set]);
        } else {
            run_each(f, row->count, entry == SCALAR, at->parameters[set], at->x[set], at->y[set]);
        }
    }
    return 1e9 * (seconds_now() - start) / (SETS * RUN);
}

/* The worst error in y, over 1 + |y|. */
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
        const double error = fabs(at->y[i / RUN][i % RUN] - exact) / (1 + fabs(exact));
        worst = fmax(worst, isnan(error) ? INFINITY : error);
    }
    return worst;
}

static bool measure(pool *memory, const family_row *row, const any_function *functions) {
    static const char *const names[] = {"frobgen", "frobgen batch", "GSL", "Boost"};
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
    double times[ENTRIES] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int turn = 0; turn < ROUNDS * ENTRIES; turn++) {
        const int entry = turn % ENTRIES;
        times[entry] = fmin(times[entry], run_pass(at, row, entry, functions[entry]));
    }
    printf("  %-14s %10s %18s %9s\n", "", "ns a value", "error/(1 + |y|)", "speed-up");
    bool accurate = true;
    for (int turn = FIRST_PEER; turn < FIRST_PEER + ENTRIES; turn++) {
        const int entry = turn % ENTRIES;
        run_pass(at, row, entry, functions[entry]);
        const double error = worst_error(memory, at, row);
        const double speed_up = fmin(times[FIRST_PEER], times[FIRST_PEER + 1]) / times[entry];
        printf("  %-14s %10.2f %18.2g", names[entry], times[entry], error);
        if (entry < FIRST_PEER) {
            printf(" %8.1fx", speed_up);
            if (row->targets[entry] > 0) {
                printf("   target %-4g %s", row->targets[entry],
                       speed_up >= row->targets[entry] ? "met" : "MISSED");
            }
            printf("%s", error <= tolerance ? "" : "   OUTSIDE ITS TOLERANCE");
            accurate &= error <= tolerance;
        }
        putchar('\n');
    }
    return accurate;
}

static bool bench_row(const tools *with, const family_row *row) {
    printf("\n%s\n", row->title);
    pool memory;
    pool_init(&memory);
    void *library =
        run_generate(with, row->stem).succeeded && run_compile_shared(with, row->stem).succeeded
            ? dlopen(pool_format(&memory, "./%s.so", row->stem), RTLD_NOW | RTLD_LOCAL)
            : NULL;
    bool passed = false;
    if (library != NULL) {
        const void *const own[] = {dlsym(library, "f"), dlsym(library, "f_batch")};
        any_function functions[ENTRIES] = {[FIRST_PEER] = row->gsl, row->boost};
        memcpy(functions, own, sizeof own);
        passed = own[SCALAR] != NULL && own[BATCH] != NULL && measure(&memory, row, functions);
        dlclose(library);
    } else {
        puts("  failed");
    }
    pool_clear(&memory);
    return passed;
}

int main(int count, char **arguments) {
    if (count != 4 && count != 5) {
        fputs("usage: bench_families FROBGEN COMPILER SPECS [STEM]\n", stderr);
        return 2;
    }
    const tools with = {arguments[1], arguments[2], arguments[3]};
    gsl_set_error_handler_off();
    bool passed = true;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        if (count == 4 || strcmp(arguments[4], rows[i].stem) == 0) {
            passed &= bench_row(&with, &rows[i]);
        }
    }
    flint_cleanup_master();
    return !passed;
}
