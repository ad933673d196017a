/* bench_functions FROBGEN COMPILER SPECS [STEM...]: emitted code beside its peers, in speed and in
 * error. With no STEM, every row of rows.c. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include <gsl/gsl_errno.h>

#include "process.h"
#include "samples.h"

enum { ROUNDS = 15 };

/* In each round an evaluator makes passes over the inputs for at least this long. */
static const double turn_seconds = 0.005;

/* The emitted scalar call and batch come first, then the peers. */
enum { SCALAR, BATCH, FIRST_PEER, MAX_ENTRIES = FIRST_PEER + MAX_PEERS };

typedef struct {
    evaluator evaluator;
    double nanoseconds; /* a value, in the fastest pass */
} entry;

/* Generates, compiles and loads the row's function. NULL, after a message, on a failure. */
static void *load_emitted(entry *entries, const tools *with, const row *function) {
    if (!run_generate(with, function->stem).succeeded ||
        !run_compile_shared(with, function->stem).succeeded) {
        return NULL;
    }
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "./%s.so", function->stem);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        return NULL;
    }
    void *f = dlsym(library, "f"), *f_batch = dlsym(library, "f_batch");
    if (f == NULL || f_batch == NULL) {
        fprintf(stderr, "%s.lua must name its solution f\n", function->stem);
        dlclose(library);
        return NULL;
    }
    evaluator *scalar = &entries[SCALAR].evaluator, *batch = &entries[BATCH].evaluator;
    const bool is_float = function->type == TYPE_FLOAT;
    scalar->name = "frobgen";
    batch->name = "frobgen batch";
    memcpy(is_float ? (void *)&scalar->on_float : (void *)&scalar->on_double, &f, sizeof f);
    memcpy(is_float ? (void *)&batch->on_floats : (void *)&batch->on_doubles, &f_batch, sizeof f);
    return library;
}

/* The entries take turns, so that a slow spell of the machine falls on all alike. */
static void time_entries(entry *entries, size_t count, const samples *at) {
    for (size_t i = 0; i < count; i++) {
        entries[i].nanoseconds = INFINITY;
    }
    for (int round = 0; round < ROUNDS; round++) {
        for (entry *each = entries; each < entries + count; each++) {
            double spent = 0;
            while (spent < turn_seconds) {
                const double start = seconds_now();
                samples_evaluate(at, &each->evaluator);
                const double seconds = seconds_now() - start;
                each->nanoseconds = fmin(each->nanoseconds, 1e9 * seconds / (double)at->count);
                spent += seconds;
            }
        }
    }
}

/* Prints the entry's time and errors, and gives the worse of those. */
static double print_measures(const entry *each, const samples *random, const samples *zeros) {
    const double at_random = samples_worst_error(random, &each->evaluator);
    const double at_zeros = samples_worst_error(zeros, &each->evaluator);
    printf("  %-14s %10.2f %12.3g", each->evaluator.name, each->nanoseconds, at_random);
    if (zeros->count > 0) {
        printf(" %11.3g", at_zeros);
    } else {
        printf(" %11s", "-");
    }
    return fmax(at_random, at_zeros);
}

/* False when the emitted code is outside its tolerance. */
static bool print_entries(const entry *entries, size_t count, const row *function,
                          const samples *random, const samples *zeros) {
    printf("  %-14s %10s %12s %11s %9s\n", "", "ns a value", "ulp, random", "ulp, zeros",
           "speed-up");
    double fastest_peer = INFINITY;
    for (size_t i = FIRST_PEER; i < count; i++) {
        fastest_peer = fmin(fastest_peer, entries[i].nanoseconds);
        print_measures(&entries[i], random, zeros);
        putchar('\n');
    }
    bool accurate = true;
    for (size_t i = SCALAR; i <= BATCH; i++) {
        const double error = print_measures(&entries[i], random, zeros);
        const double speed_up = fastest_peer / entries[i].nanoseconds;
        const double target = i == SCALAR ? function->scalar_target : function->batch_target;
        printf(" %8.1fx", speed_up);
        if (target > 0) {
            printf("   target %-4g %s", target, speed_up >= target ? "met" : "MISSED");
        }
        puts(error <= function->tolerance ? "" : "   OUTSIDE ITS TOLERANCE");
        accurate &= error <= function->tolerance;
    }
    return accurate;
}

static bool bench_row(const tools *with, const row *function) {
    printf("\n%s\n", function->title);
    entry entries[MAX_ENTRIES] = {0};
    void *library = load_emitted(entries, with, function);
    if (library == NULL) {
        puts("  failed");
        return false;
    }
    size_t count = FIRST_PEER;
    for (size_t i = 0; i < MAX_PEERS && function->peers[i].name != NULL; i++) {
        entries[count++].evaluator = function->peers[i];
    }
    pool memory;
    pool_init(&memory);
    const samples random = samples_at_random(&memory, function);
    const samples zeros = samples_at_zeros(&memory, function);
    time_entries(entries, count, &random);
    const bool accurate = print_entries(entries, count, function, &random, &zeros);
    pool_clear(&memory);
    dlclose(library);
    return accurate;
}

static const char *widest_vectors(void) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f")) {
        return "AVX-512";
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return "AVX2";
    }
#endif
    return "neither AVX-512 nor AVX2";
}

static bool bench_named(const tools *with, const char *stem) {
    for (const row *function = rows; function->title != NULL; function++) {
        if (strcmp(function->stem, stem) == 0) {
            return bench_row(with, function);
        }
    }
    fprintf(stderr, "no row has the spec %s.lua\n", stem);
    return false;
}

int main(int count, char **arguments) {
    enum { FIRST_STEM = 4 };
    if (count < FIRST_STEM) {
        fputs("usage: bench_functions FROBGEN COMPILER SPECS [STEM...]\n", stderr);
        return 2;
    }
    const tools with = {arguments[1], arguments[2], arguments[3]};
    gsl_set_error_handler_off();
    printf("Speed-ups are over the fastest peer. Batch targets are for AVX-512; this processor "
           "has %s.\n",
           widest_vectors());
    bool passed = true;
    for (int i = FIRST_STEM; i < count; i++) {
        passed &= bench_named(&with, arguments[i]);
    }
    for (const row *function = rows; count == FIRST_STEM && function->title != NULL; function++) {
        passed &= bench_row(&with, function);
    }
    flint_cleanup_master();
    return !passed;
}
