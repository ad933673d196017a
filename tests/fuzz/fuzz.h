/* What a fuzz target defines, and how it reports a broken promise. */
#ifndef FROBGEN_TESTS_FUZZ_H
#define FROBGEN_TESTS_FUZZ_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* Tries one input, and returns 0. libFuzzer chose the name. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size); // NOLINT(*-identifier-naming)

static inline void fuzz_require(bool holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
        abort();
    }
}

#define REQUIRE(condition) fuzz_require((condition), #condition, __FILE__, __LINE__)

#endif
