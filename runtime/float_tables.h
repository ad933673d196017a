/* The tables and polynomials of power_by_table.h for float. */
#ifndef FROBGEN_RUNTIME_FLOAT_TABLES_H
#define FROBGEN_RUNTIME_FLOAT_TABLES_H

#include "product.h"

/* Adding this rounds to a multiple of 2^-16, which LN2_GRID_HI is. */
#define LOG_GRID_ROUNDER 0x1.8p7f
#define LN2_GRID_HI 0x1.62e4p-1f
#define LN2_GRID_LO 0x1.7f7d1cp-20f

/* log(2)/32. Its first two parts have 10 bits, so that their multiples are exact. */
#define STEP_HI 0x1.63p-6f
#define STEP_MID -0x1.bdp-18f
#define STEP_LO -0x1.05c61p-34f

/* Within these, a factor times an exponential is normal. */
#define MODERATE_EXPONENT 72
#define MODERATE_FACTOR 0x1p16f

/* For 1 + j/32 <= m < 1 + (j + 1)/32: v, a multiple of 2^-8 near 1/m, and -log(v) in two parts,
 * the first a multiple of 2^-16. Only the low five bits of j count. */
static inline const SCALAR *rt_log_row(WORD j) {
    static const SCALAR rows[32][3] FROBGEN_TABLE = {
        {0x1.f8p-1f, 0x1.02p-6f, 0x1.59624ep-20f},    {0x1.eap-1f, 0x1.67cp-5f, 0x1.29e5aap-18f},
        {0x1.dap-1f, 0x1.3bep-4f, -0x1.4b05c2p-21f},  {0x1.cep-1f, 0x1.a4ep-4f, 0x1.d902c6p-18f},
        {0x1.cp-1f, 0x1.1178p-3f, 0x1.d044fcp-20f},   {0x1.b4p-1f, 0x1.491p-3f, 0x1.ec199ep-18f},
        {0x1.aap-1f, 0x1.7898p-3f, 0x1.b0a88ap-20f},  {0x1.9ep-1f, 0x1.b32p-3f, -0x1.3d4522p-18f},
        {0x1.94p-1f, 0x1.e53p-3f, 0x1.dffce2p-20f},   {0x1.8ap-1f, 0x1.0c44p-2f, -0x1.2989eap-18f},
        {0x1.82p-1f, 0x1.2144p-2f, 0x1.5b43aep-20f},  {0x1.78p-1f, 0x1.3c24p-2f, 0x1.277334p-18f},
        {0x1.7p-1f, 0x1.522cp-2f, -0x1.1f8c76p-18f},  {0x1.68p-1f, 0x1.68acp-2f, 0x1.07d38ep-19f},
        {0x1.6p-1f, 0x1.7fbp-2f, -0x1.7109fap-20f},   {0x1.58p-1f, 0x1.973cp-2f, -0x1.cbcecap-18f},
        {0x1.52p-1f, 0x1.a94p-2f, -0x1.2c3752p-18f},  {0x1.4ap-1f, 0x1.c1c8p-2f, -0x1.f96c06p-18f},
        {0x1.44p-1f, 0x1.d49p-2f, 0x1.236f7ep-21f},   {0x1.3ep-1f, 0x1.e7b4p-2f, 0x1.61eed6p-21f},
        {0x1.38p-1f, 0x1.fb34p-2f, 0x1.8af7a4p-18f},  {0x1.32p-1f, 0x1.078cp-1f, -0x1.f59876p-22f},
        {0x1.2cp-1f, 0x1.11bp-1f, -0x1.f70e2ap-19f},  {0x1.28p-1f, 0x1.188ep-1f, 0x1.c81e48p-18f},
        {0x1.22p-1f, 0x1.230cp-1f, -0x1.e4e828p-18f}, {0x1.1cp-1f, 0x1.2dcp-1f, -0x1.5509e4p-18f},
        {0x1.18p-1f, 0x1.3502p-1f, 0x1.15b3b2p-18f},  {0x1.14p-1f, 0x1.3c6p-1f, 0x1.0186d8p-18f},
        {0x1.0ep-1f, 0x1.47a2p-1f, -0x1.5b02ecp-18f}, {0x1.0ap-1f, 0x1.4f46p-1f, -0x1.5f296cp-19f},
        {0x1.06p-1f, 0x1.5708p-1f, -0x1.76511cp-19f}, {0x1.02p-1f, 0x1.5ee8p-1f, 0x1.55120cp-20f},
    };
    return rows[j % 32];
}

/* 2^(j/32) in two parts, the first of HALF_DIGITS bits, for j < 32. */
static inline const SCALAR *rt_exp_row(int j) {
    static const SCALAR rows[32][2] FROBGEN_TABLE = {
        {0x1p0f, 0},
        {0x1.05ap0f, -0x1.3cb3aap-14f},
        {0x1.0b6p0f, -0x1.4f260cp-13f},
        {0x1.114p0f, -0x1.fc5fdcp-13f},
        {0x1.172p0f, 0x1.7078fap-13f},
        {0x1.1d4p0f, 0x1.0e62d2p-13f},
        {0x1.238p0f, 0x1.e9b9d6p-14f},
        {0x1.29ep0f, 0x1.3bea4p-13f},
        {0x1.306p0f, 0x1.fc1464p-13f},
        {0x1.372p0f, -0x1.632316p-14f},
        {0x1.3dep0f, 0x1.4c9824p-13f},
        {0x1.44ep0f, 0x1.0c0c32p-17f},
        {0x1.4cp0f, -0x1.29564ep-15f},
        {0x1.534p0f, 0x1.5ab4eap-15f},
        {0x1.5acp0f, -0x1.f0457p-13f},
        {0x1.624p0f, 0x1.fac0eap-14f},
        {0x1.6ap0f, 0x1.3cccfep-13f},
        {0x1.72p0f, -0x1.142e28p-13f},
        {0x1.7a2p0f, -0x1.d7182ap-13f},
        {0x1.826p0f, -0x1.d99accp-14f},
        {0x1.8acp0f, 0x1.ca8456p-13f},
        {0x1.938p0f, -0x1.909e64p-13f},
        {0x1.9c4p0f, 0x1.230548p-13f},
        {0x1.a56p0f, -0x1.f89b84p-13f},
        {0x1.ae8p0f, 0x1.3f32b6p-13f},
        {0x1.b8p0f, -0x1.121a0ap-13f},
        {0x1.c1ap0f, -0x1.9089eap-14f},
        {0x1.cb8p0f, -0x1.be462p-13f},
        {0x1.d58p0f, 0x1.8dcfbap-16f},
        {0x1.dfcp0f, 0x1.2e66f8p-13f},
        {0x1.ea4p0f, 0x1.5f454ap-13f},
        {0x1.f5p0f, 0x1.d96dbap-14f},
    };
    return rows[j];
}

/* (log(1 + r) - r)/r^2, for |r| <= 0.0169. */
static inline REAL rt_short_log_tail(REAL r) {
    static const SCALAR c[] = {
        -0x1p-1f,       /* -1/2 */
        0x1.555556p-2f, /* 1/3 */
        -0x1p-2f,       /* -1/4 */
        0x1.99999ap-3f, /* 1/5 */
    };
    return c[0] + r * ((c[1] + r * c[2]) + (r * r) * c[3]);
}

/* (exp(r) - 1 - r)/r^2, for |r| <= 0.0109. */
static inline REAL rt_short_exp_tail(REAL r) {
    static const SCALAR c[] = {
        0x1p-1f,        /* 1/2! */
        0x1.555556p-3f, /* 1/3! */
        0x1.555556p-5f, /* 1/4! */
    };
    return (c[0] + r * c[1]) + (r * r) * c[2];
}

/* a*b exactly, short of underflow. A float has too few bits to gain from b being on a grid. */
static inline rt_pair rt_grid_product(REAL a, REAL b) {
    return rt_exact_product(a, b);
}

#endif
