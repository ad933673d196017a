/* The polynomials for float. */
#ifndef FROBGEN_RUNTIME_FLOAT_SERIES_H
#define FROBGEN_RUNTIME_FLOAT_SERIES_H

#include "lane.h"

/* (2*atanh(s) - 2*s - 2*s^3/3)/s^5, for z = s^2. */
TARGET static inline REAL rt_log_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.99999ap-2f, /* 2/5 */
        0x1.24924ap-2f, /* 2/7 */
        0x1.c71c72p-3f, /* 2/9 */
        0x1.745d18p-3f, /* 2/11 */
    };
    return (c[0] + z * c[1]) + (z * z) * (c[2] + z * c[3]);
}

/* (exp(r) - 1 - r - r^2/2)/r^3. */
TARGET static inline REAL rt_exp_tail(REAL r) {
    static const SCALAR c[] = {
        0x1.555556p-3f,  /* 1/3! */
        0x1.555556p-5f,  /* 1/4! */
        0x1.111112p-7f,  /* 1/5! */
        0x1.6c16c2p-10f, /* 1/6! */
        0x1.a01a02p-13f, /* 1/7! */
        0x1.a01a02p-16f, /* 1/8! */
        0x1.71de3ap-19f, /* 1/9! */
    };
    const REAL r2 = r * r;
    const REAL c3_6 = (c[3] + r * c[4]) + r2 * (c[5] + r * c[6]);
    return c[0] + r * ((c[1] + r * c[2]) + r2 * c3_6);
}

/* (sin(r) - r)/r^3, for z = r^2. */
TARGET static inline REAL rt_sin_tail(REAL z) {
    static const SCALAR c[] = {
        -0x1.555556p-3f,  /* -1/3! */
        0x1.111112p-7f,   /* 1/5! */
        -0x1.a01a02p-13f, /* -1/7! */
        0x1.71de3ap-19f,  /* 1/9! */
    };
    return c[0] + z * (c[1] + z * (c[2] + z * c[3]));
}

/* (cos(r) - 1 + r^2/2)/r^4, for z = r^2. */
TARGET static inline REAL rt_cos_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.555556p-5f,   /* 1/4! */
        -0x1.6c16c2p-10f, /* -1/6! */
        0x1.a01a02p-16f,  /* 1/8! */
        -0x1.27e4fcp-22f, /* -1/10! */
    };
    return c[0] + z * (c[1] + z * (c[2] + z * c[3]));
}

/* (sin(pi*r)/(4*r) - 3/4 + z)/(1/4 - z)^2, for z = r^2, fitted on |r| <= 17/32. */
TARGET static inline REAL rt_sin_pi_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.21fb54p-1f,
        -0x1.1e7c5ep-3f,
        0x1.419162p-6f,
        -0x1.c47b1p-10f,
    };
    return (c[0] + z * c[1]) + (z * z) * (c[2] + z * c[3]);
}

#endif
