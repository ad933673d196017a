/* The tables and polynomials of power_by_table.h for double. */
#ifndef FROBGEN_RUNTIME_DOUBLE_TABLES_H
#define FROBGEN_RUNTIME_DOUBLE_TABLES_H

#include "bits.h"
#include "sum.h"

/* Adding this rounds to a multiple of 2^-16, which LN2_GRID_HI is. */
#define LOG_GRID_ROUNDER 0x1.8p36
#define LN2_GRID_HI 0x1.62e4p-1
#define LN2_GRID_LO 0x1.7f7d1cf79abcap-20

/* log(2)/32. Its first two parts have 36 bits, so that their multiples are exact. */
#define STEP_HI 0x1.62e42fefap-6
#define STEP_MID 0x1.cf79abc9ep-45
#define STEP_LO 0x1.d9cc01f97b57ap-84

/* Within these, a factor times an exponential is normal. */
#define MODERATE_EXPONENT 600
#define MODERATE_FACTOR 0x1p128

/* For 1 + j/32 <= m < 1 + (j + 1)/32: v, a multiple of 2^-8 near 1/m, and -log(v) in two parts,
 * the first a multiple of 2^-16. Only the low five bits of j count. */
static inline const SCALAR *rt_log_row(WORD j) {
    static const SCALAR rows[32][3] FROBGEN_TABLE = {
        {0x1.f8p-1, 0x1.02p-6, 0x1.59624d611d27dp-20},
        {0x1.eap-1, 0x1.67cp-5, 0x1.29e5a976b0821p-18},
        {0x1.dap-1, 0x1.3bep-4, -0x1.4b05c2337a15ap-21},
        {0x1.cep-1, 0x1.a4ep-4, 0x1.d902c6f0dea4ap-18},
        {0x1.cp-1, 0x1.1178p-3, 0x1.d044fc8f7bc67p-20},
        {0x1.b4p-1, 0x1.491p-3, 0x1.ec199dab06f2bp-18},
        {0x1.aap-1, 0x1.7898p-3, 0x1.b0a8898e67be4p-20},
        {0x1.9ep-1, 0x1.b32p-3, -0x1.3d45218e1ac6ap-18},
        {0x1.94p-1, 0x1.e53p-3, 0x1.dffce2024244fp-20},
        {0x1.8ap-1, 0x1.0c44p-2, -0x1.2989e9d1cee9dp-18},
        {0x1.82p-1, 0x1.2144p-2, 0x1.5b43ae350fbd7p-20},
        {0x1.78p-1, 0x1.3c24p-2, 0x1.277333183b54bp-18},
        {0x1.7p-1, 0x1.522cp-2, -0x1.1f8c75c2831fp-18},
        {0x1.68p-1, 0x1.68acp-2, 0x1.07d38d42834cap-19},
        {0x1.6p-1, 0x1.7fbp-2, -0x1.7109fab904864p-20},
        {0x1.58p-1, 0x1.973cp-2, -0x1.cbceca952313ap-18},
        {0x1.52p-1, 0x1.a94p-2, -0x1.2c375261c90d4p-18},
        {0x1.4ap-1, 0x1.c1c8p-2, -0x1.f96c05c626ffp-18},
        {0x1.44p-1, 0x1.d49p-2, 0x1.236f7d35bafeap-21},
        {0x1.3ep-1, 0x1.e7b4p-2, 0x1.61eed6b9aafadp-21},
        {0x1.38p-1, 0x1.fb34p-2, 0x1.8af7a48842fd2p-18},
        {0x1.32p-1, 0x1.078cp-1, -0x1.f598752fdbb7cp-22},
        {0x1.2cp-1, 0x1.11bp-1, -0x1.f70e2956191efp-19},
        {0x1.28p-1, 0x1.188ep-1, 0x1.c81e4794cc4fp-18},
        {0x1.22p-1, 0x1.230cp-1, -0x1.e4e8286d03f99p-18},
        {0x1.1cp-1, 0x1.2dcp-1, -0x1.5509e417a6e5p-18},
        {0x1.18p-1, 0x1.3502p-1, 0x1.15b3b190b83f9p-18},
        {0x1.14p-1, 0x1.3c6p-1, 0x1.0186d7f6a464cp-18},
        {0x1.0ep-1, 0x1.47a2p-1, -0x1.5b02eba596d5fp-18},
        {0x1.0ap-1, 0x1.4f46p-1, -0x1.5f296c79b145bp-19},
        {0x1.06p-1, 0x1.5708p-1, -0x1.76511ce667f4p-19},
        {0x1.02p-1, 0x1.5ee8p-1, 0x1.55120c9011c06p-20},
    };
    return rows[j % 32];
}

/* 2^(j/32) in two parts, the first of HALF_DIGITS bits, for j < 32. */
static inline const SCALAR *rt_exp_row(int j) {
    static const SCALAR rows[32][2] FROBGEN_TABLE = {
        {0x1p0, 0},
        {0x1.059b0dp0, 0x1.8ac2ba1d73e2ap-27},
        {0x1.0b5587p0, -0x1.833b784eb3a37p-27},
        {0x1.11301dp0, 0x1.25b50a4ebbf1bp-32},
        {0x1.172b84p0, -0x1.c15742919041cp-27},
        {0x1.1d4873p0, 0x1.68b9aa7805b8p-28},
        {0x1.2387a7p0, -0x1.8a9dc7993e052p-28},
        {0x1.29e9df8p0, -0x1.70108f69ed175p-27},
        {0x1.306fe08p0, 0x1.18db8a96f46adp-27},
        {0x1.371a738p0, -0x1.8aac6ab1d756p-29},
        {0x1.3dea65p0, -0x1.f6e5eee525f6fp-27},
        {0x1.44e086p0, 0x1.8624b40c4dbdp-30},
        {0x1.4bfdad8p0, -0x1.64eaec715e343p-27},
        {0x1.5342b58p0, -0x1.62b07e20f57c4p-28},
        {0x1.5ab07ep0, -0x1.5bd5eb539b67fp-27},
        {0x1.6247ebp0, 0x1.d2ac258f87d03p-31},
        {0x1.6a09e68p0, -0x1.80c4336f74d05p-28},
        {0x1.71f75e8p0, 0x1.d8bee7ba46e1ep-29},
        {0x1.7a1147p0, 0x1.f580c36bea881p-27},
        {0x1.8258998p0, 0x1.4cce128acf88bp-28},
        {0x1.8ace54p0, 0x1.15506dadd3e2bp-27},
        {0x1.93737bp0, 0x1.9b8bc9e8a0388p-29},
        {0x1.9c4918p0, 0x1.51f8480e3e236p-27},
        {0x1.a5503bp0, 0x1.1f12ae45a1225p-27},
        {0x1.ae89f98p0, 0x1.5ad3ad5e8734dp-28},
        {0x1.b7f76fp0, 0x1.7daf237553d84p-27},
        {0x1.c199bep0, -0x1.3d56b1eeef9a7p-27},
        {0x1.cb720ep0, -0x1.8837cb757e1a1p-27},
        {0x1.d5818ep0, -0x1.822dbc6d12fd3p-27},
        {0x1.dfc973p0, 0x1.bdcdaf5cb4656p-27},
        {0x1.ea4afap0, 0x1.52486cc2c7b9dp-27},
        {0x1.f507658p0, 0x1.b722a033a7c26p-27},
    };
    return rows[j];
}

/* (log(1 + r) - r)/r^2, for |r| <= 0.0169. */
static inline REAL rt_short_log_tail(REAL r) {
    static const SCALAR c[] = {
        -0x1p-1,               /* -1/2 */
        0x1.5555555555555p-2,  /* 1/3 */
        -0x1p-2,               /* -1/4 */
        0x1.999999999999ap-3,  /* 1/5 */
        -0x1.5555555555555p-3, /* -1/6 */
        0x1.2492492492492p-3,  /* 1/7 */
        -0x1p-3,               /* -1/8 */
        0x1.c71c71c71c71cp-4,  /* 1/9 */
        -0x1.999999999999ap-4, /* -1/10 */
    };
    const REAL r2 = r * r;
    const REAL c1_4 = (c[1] + r * c[2]) + r2 * (c[3] + r * c[4]);
    const REAL c5_8 = (c[5] + r * c[6]) + r2 * (c[7] + r * c[8]);
    return c[0] + r * (c1_4 + (r2 * r2) * c5_8);
}

/* (exp(r) - 1 - r)/r^2, for |r| <= 0.0109. */
static inline REAL rt_short_exp_tail(REAL r) {
    static const SCALAR c[] = {
        0x1p-1,                /* 1/2! */
        0x1.5555555555555p-3,  /* 1/3! */
        0x1.5555555555555p-5,  /* 1/4! */
        0x1.1111111111111p-7,  /* 1/5! */
        0x1.6c16c16c16c17p-10, /* 1/6! */
        0x1.a01a01a01a01ap-13, /* 1/7! */
    };
    const REAL r2 = r * r;
    return (c[0] + r * c[1]) + r2 * ((c[2] + r * c[3]) + r2 * (c[4] + r * c[5]));
}

/* a*b exactly, short of underflow, for b a multiple of 2^-16 below 2^10. It is not normalised. */
static inline rt_pair rt_grid_product(REAL a, REAL b) {
    const REAL a1 = rt_high_half(a);
    return rt_pair_of(a1 * b, (a - a1) * b);
}

#endif
