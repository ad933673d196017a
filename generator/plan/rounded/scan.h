/* Finds the inputs of a block that may be near a tie, in the host's doubles: "Scanning" in
 * docs/proof/correct-rounding.md. */
#ifndef FROBGEN_PLAN_ROUNDED_SCAN_H
#define FROBGEN_PLAN_ROUNDED_SCAN_H

#include <stdint.h>

#include "plan/rounded/proxy.h"

enum { SCAN_TERMS = 12, SCAN_INPUTS = 1 << 16, SCAN_WORD = 64 };

/* The values come from a kernel of the last stage if there is one, and else from a polynomial. */
typedef struct {
    input_block inputs;
    const program *kernel;
    const constant *row;
    double c[SCAN_TERMS];
    slong length;
    double slack;    /* its error, and the nearness */
    uint64_t *marks; /* a bit for each input, which scan_run sets if it may be near a tie */
} block_scan;

/* False if the block has too many inputs, or needs too many terms for their number. */
bool scan_by_polynomial(block_scan *out, pool *memory, const proxy *values);

/* For at most SCAN_INPUTS that the kernel was proved for, with this row. */
block_scan scan_by_kernel(pool *memory, input_block inputs, const program *kernel,
                          const constant *row);

/* It touches no pool and no field, so any thread may call it. */
void scan_run(const block_scan *self);

/* The first marked input from this one on, counted from the block's first; or a number past its
 * last. If `marks` is NULL, all count as marked. */
slong scan_next_mark(const block_scan *self, slong at);

#endif
