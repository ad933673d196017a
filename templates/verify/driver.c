/* The program through which `frobgen verify` calls compiled code. It needs little of C99's library,
 * and takes no arguments, so that it also runs on an emulated board.
 *
 * The file "order" says what to do, "inputs" holds the parameters and then the values of x, and the
 * answer goes to "results". generator/verify/session.c is the other side. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifndef FROBGEN_SIMD
#define FROBGEN_SIMD 2
#endif

enum { LONGEST_BLOCK = 65536, LONGEST_SHORT_CALL = 67 };
enum {
    TIMED_ROUNDS = 3,
    ROUNDS_A_SECOND = 500,
    LEAST_TICKS = 20, /* in a round, for a coarse clock */
    FIRST_TIMED_CALL = 64,
    MOST_TIMED_CALLS = 4096
};

/* Written for each spec. It calls one routine on n inputs, and gives `width` results for each. */
void frobgen_call(unsigned long routine, size_t n, const void *x, void *y, const void *parameters);

typedef struct {
    char verb; /* 'd' to describe the machine, 'c' to call, 'b' to call a batch, 't' to time */
    unsigned long routine;
    size_t bytes; /* of one argument */
    size_t result_bytes;
    size_t width;
    size_t parameter_count;

    char *parameters;
    char *x;
    char *y;
    size_t capacity; /* in inputs */
} order;

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "the driver cannot %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static FILE *open_file(const char *name, const char *mode) {
    FILE *file = fopen(name, mode);
    require(file != NULL, "open its files");
    return file;
}

/* The byte order, then each FROBGEN_SIMD that gives a path of its own here, with that path's name.
 * The conditions are those of templates/paths.lua. */
static void describe(FILE *results) {
    const unsigned one = 1;
    fprintf(results, "%d\n0 plain\n", *(const unsigned char *)&one);
#if defined(__x86_64__) && defined(__GNUC__) && __STDC_HOSTED__ && !defined(_WIN32)
    if (FROBGEN_SIMD >= 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        fputs("1 AVX2\n", results);
    }
    if (FROBGEN_SIMD >= 2 && __builtin_cpu_supports("avx512f")) {
        fputs("2 AVX-512\n", results);
    }
#elif defined(__AARCH64EL__) && defined(__ARM_NEON) && defined(__GNUC__) && FROBGEN_SIMD >= 1
    fputs("1 NEON\n", results);
#endif
}

static void read_order(order *job) {
    char line[128];
    FILE *file = open_file("order", "r");
    require(fgets(line, (int)sizeof line, file) != NULL, "read its order");
    fclose(file);
    char *at = line + 1;
    job->verb = line[0];
    job->routine = strtoul(at, &at, 10);
    job->bytes = strtoul(at, &at, 10);
    job->result_bytes = strtoul(at, &at, 10);
    job->width = strtoul(at, &at, 10);
    job->parameter_count = strtoul(at, &at, 10);
}

/* A small board gets a shorter block. */
static void allocate(order *job) {
    job->capacity = 2 * (size_t)LONGEST_BLOCK;
    do {
        job->capacity /= 2;
        require(job->capacity > 1, "find enough memory");
        job->parameters = (char *)malloc((job->parameter_count + job->capacity) * job->bytes +
                                         job->capacity * job->width * job->result_bytes);
    } while (job->parameters == NULL);
    job->x = job->parameters + job->parameter_count * job->bytes;
    job->y = job->x + job->capacity * job->bytes;
}

/* First many short calls and then two long ones, so that a batch meets every tail and alignment,
 * and every other one works in place if it can. They go from the back, so that a write past the end
 * of one spoils results that are checked. */
static void call_in_slices(const order *job, size_t count) {
    size_t left = count;
    for (size_t turn = 0; left > 0; turn++) {
        const int is_short = turn <= LONGEST_SHORT_CALL && turn < left && left > count / 2;
        const size_t long_length = left > count / 3 ? (left + 1) / 2 : left;
        const size_t n = is_short ? turn : long_length;
        left -= n;
        const char *x = job->x + left * job->bytes;
        char *y = job->y + left * job->width * job->result_bytes;
        if (job->verb == 'b' && turn % 2 == 1 && job->bytes == job->width * job->result_bytes) {
            x = (const char *)memcpy(y, x, n * job->bytes);
        }
        frobgen_call(job->routine, n, x, y, job->parameters);
    }
}

static void call_all(const order *job, FILE *inputs, FILE *results) {
    for (size_t n; (n = fread(job->x, job->bytes, job->capacity, inputs)) > 0;) {
        memset(job->y, 0x55,
               n * job->width * job->result_bytes); /* so that a result left out shows */
        call_in_slices(job, n);
        require(fwrite(job->y, job->width * job->result_bytes, n, results) == n,
                "write its results");
    }
}

static unsigned long ticks_of_calls(const order *job, size_t n, unsigned long calls) {
    void (*volatile call)(unsigned long, size_t, const void *, void *, const void *) = frobgen_call;
    const clock_t start = clock();
    for (unsigned long i = 0; i < calls; i++) {
        call(job->routine, n, job->x, job->y, job->parameters);
    }
    return (unsigned long)(clock() - start);
}

/* Ticks a second; then for each round, its ticks and its inputs. Nothing, without a clock. A round
 * grows until it is long enough to time, first to all of the inputs and then to several calls. */
static void time_block(const order *job, FILE *inputs, FILE *results) {
    const size_t count = fread(job->x, job->bytes, job->capacity, inputs);
    const unsigned long second = (unsigned long)CLOCKS_PER_SEC;
    const unsigned long enough = second / ROUNDS_A_SECOND + LEAST_TICKS;
    size_t n = count < FIRST_TIMED_CALL ? count : FIRST_TIMED_CALL;
    unsigned long calls = 1;
    if (clock() == (clock_t)-1) {
        return;
    }
    while (calls < MOST_TIMED_CALLS && ticks_of_calls(job, n, calls) < enough) {
        calls *= n == count ? 2 : 1;
        n = 2 * n < count ? 2 * n : count;
    }
    fprintf(results, "%lu\n", second);
    for (int round = 0; round < TIMED_ROUNDS; round++) {
        fprintf(results, "%lu %lu\n", ticks_of_calls(job, n, calls), calls * (unsigned long)n);
    }
}

int main(void) {
    order job;
    read_order(&job);
    FILE *results = open_file("results", "wb");
    if (job.verb == 'd') {
        describe(results);
    } else {
        FILE *inputs = open_file("inputs", "rb");
        allocate(&job);
        require(fread(job.parameters, job.bytes, job.parameter_count, inputs) ==
                    job.parameter_count,
                "read its inputs");
        (job.verb == 't' ? time_block : call_all)(&job, inputs, results);
        fclose(inputs);
        free(job.parameters);
    }
    require(fclose(results) == 0, "write its results");
    return EXIT_SUCCESS;
}
