/* The Taylor series of 1/gamma at 3/2, for float. */
#ifndef FROBGEN_RUNTIME_FLOAT_GAMMA_H
#define FROBGEN_RUNTIME_FLOAT_GAMMA_H

#include "lane.h"

/* The terms that a single needs, and a pair. */
#define GAMMA_TERMS 11
#define GAMMA_PAIR_TERMS 18

/* The coefficient of f^k in 1/gamma(3/2 + f), as a pair. */
static inline const SCALAR *rt_gamma_row(int k) {
    static const SCALAR rows[GAMMA_PAIR_TERMS][2] FROBGEN_TABLE = {
        {0x1.20dd76p0f, -0x1.f7ac92p-25f},   {-0x1.514d3ep-5f, 0x1.be9ed4p-31f},
        {-0x1.0da5a6p-1f, -0x1.c70122p-27f}, {0x1.669be4p-3f, 0x1.a93894p-31f},
        {0x1.a1854p-5f, 0x1.7c6594p-30f},    {-0x1.5955ccp-5f, -0x1.cb9252p-32f},
        {0x1.b16204p-8f, -0x1.a1cbb2p-36f},  {0x1.15f7fp-9f, 0x1.83fe3p-35f},
        {-0x1.232bd8p-10f, -0x1.e3febp-36f}, {0x1.3f846p-13f, -0x1.8b224ap-42f},
        {0x1.a963c6p-16f, 0x1.46d958p-41f},  {-0x1.d24ca6p-17f, -0x1.e7358ap-42f},
        {0x1.216694p-19f, 0x1.6fb1d6p-44f},  {0x1.f1b936p-25f, 0x1.96382ep-50f},
        {-0x1.7ed588p-24f, 0x1.0cddf6p-52f}, {0x1.25d5dap-26f, 0x1.3e7f46p-51f},
        {-0x1.00033ep-30f, 0x1.40bcecp-58f}, {-0x1.26b8a4p-32f, 0x1.0bdc4cp-57f},
    };
    return rows[k];
}

#endif
