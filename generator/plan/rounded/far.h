/* Polynomials for blocks that continuation cannot reach, from an asymptotic expansion: "Far out" in
 * docs/proof/correct-rounding.md. */
#ifndef FROBGEN_PLAN_ROUNDED_FAR_H
#define FROBGEN_PLAN_ROUNDED_FAR_H

#include "plan/rounded/proxy.h"

/* The expansions of one derivative to one accuracy, each made when it is first needed. */
typedef struct far_source far_source;

far_source *far_source_new(enclosure *y, field *K, slong derivative, slong bits);

typedef enum {
    FAR_BLOCK_UNREACHED, /* no expansion holds on the block */
    FAR_BLOCK_TOO_WIDE,
    FAR_BLOCK_CALM, /* every growth and phase is small enough for continuation to get there too */
    FAR_BLOCK_REMOTE
} far_block;

/* For at least two inputs. The last two outcomes set `out`. Terms with a growth or a wave only
 * widen its first ball. Nothing is logged. */
far_block far_proxy(proxy *out, pool *memory, far_source *from, input_block inputs);

#endif
