/* Checks for unit tests. A failed one is reported and counted; main returns check_summary(). */
#ifndef FROBGEN_TESTS_CHECK_H
#define FROBGEN_TESTS_CHECK_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/flint.h"

static int check_count, check_failures;

static inline bool check_that(bool holds, const char *what, const char *file, int line) {
    check_count++;
    if (!holds) {
        check_failures++;
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    }
    return holds;
}

static inline bool check_text(const char *got, const char *wanted, bool whole, const char *file,
                              int line) {
    const bool holds =
        got != NULL && (whole ? strcmp(got, wanted) == 0 : strstr(got, wanted) != NULL);
    if (!check_that(holds, wanted, file, line)) {
        fprintf(stderr, "    got: %s\n", got != NULL ? got : "NULL");
    }
    return holds;
}

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define CHECK_TEXT(got, wanted) check_text((got), (wanted), true, __FILE__, __LINE__)
#define CHECK_HOLDS(got, part) check_text((got), (part), false, __FILE__, __LINE__)

/* A seeded generator that gives the same numbers everywhere: below `bound`. */
static inline slong check_random(uint64_t *seed, slong bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    const uint64_t mixed = (*seed ^ (*seed >> 32U)) * 0x9E3779B97F4A7C15U;
    return (slong)((mixed ^ (mixed >> 29U)) % (uint64_t)bound);
}

static inline int check_summary(void) {
    flint_cleanup_master();
    printf("%d checks, %d failed\n", check_count, check_failures);
    return check_failures != 0 || check_count == 0;
}

#endif
