/* The polynomials for double. */
#ifndef FROBGEN_RUNTIME_DOUBLE_SERIES_H
#define FROBGEN_RUNTIME_DOUBLE_SERIES_H

#include "lane.h"

/* (2*atanh(s) - 2*s - 2*s^3/3)/s^5, for z = s^2. */
TARGET static inline REAL rt_log_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.999999999999ap-2, /* 2/5 */
        0x1.2492492492492p-2, /* 2/7 */
        0x1.c71c71c71c71cp-3, /* 2/9 */
        0x1.745d1745d1746p-3, /* 2/11 */
        0x1.3b13b13b13b14p-3, /* 2/13 */
        0x1.1111111111111p-3, /* 2/15 */
        0x1.e1e1e1e1e1e1ep-4, /* 2/17 */
        0x1.af286bca1af28p-4, /* 2/19 */
        0x1.8618618618618p-4, /* 2/21 */
        0x1.642c8590b2164p-4, /* 2/23 */
    };
    const REAL z2 = z * z;
    const REAL z4 = z2 * z2;
    const REAL c2_5 = (c[2] + z * c[3]) + z2 * (c[4] + z * c[5]);
    const REAL c6_9 = (c[6] + z * c[7]) + z2 * (c[8] + z * c[9]);
    return (c[0] + z * c[1]) + z2 * (c2_5 + z4 * c6_9);
}

/* (exp(r) - 1 - r - r^2/2)/r^3. */
TARGET static inline REAL rt_exp_tail(REAL r) {
    static const SCALAR c[] = {
        0x1.5555555555555p-3,  /* 1/3! */
        0x1.5555555555555p-5,  /* 1/4! */
        0x1.1111111111111p-7,  /* 1/5! */
        0x1.6c16c16c16c17p-10, /* 1/6! */
        0x1.a01a01a01a01ap-13, /* 1/7! */
        0x1.a01a01a01a01ap-16, /* 1/8! */
        0x1.71de3a556c734p-19, /* 1/9! */
        0x1.27e4fb7789f5cp-22, /* 1/10! */
        0x1.ae64567f544e4p-26, /* 1/11! */
        0x1.1eed8eff8d898p-29, /* 1/12! */
        0x1.6124613a86d09p-33, /* 1/13! */
        0x1.93974a8c07c9dp-37, /* 1/14! */
    };
    const REAL r2 = r * r;
    const REAL r4 = r2 * r2;
    const REAL c1_4 = (c[1] + r * c[2]) + r2 * (c[3] + r * c[4]);
    const REAL c5_8 = (c[5] + r * c[6]) + r2 * (c[7] + r * c[8]);
    const REAL c9_11 = (c[9] + r * c[10]) + r2 * c[11];
    return c[0] + r * (c1_4 + r4 * (c5_8 + r4 * c9_11));
}

/* (sin(r) - r)/r^3, for z = r^2. */
TARGET static inline REAL rt_sin_tail(REAL z) {
    static const SCALAR c[] = {
        -0x1.5555555555555p-3,  /* -1/3! */
        0x1.1111111111111p-7,   /* 1/5! */
        -0x1.a01a01a01a01ap-13, /* -1/7! */
        0x1.71de3a556c734p-19,  /* 1/9! */
        -0x1.ae64567f544e4p-26, /* -1/11! */
        0x1.6124613a86d09p-33,  /* 1/13! */
        -0x1.ae7f3e733b81fp-41, /* -1/15! */
        0x1.952c77030ad4ap-49,  /* 1/17! */
    };
    const REAL z2 = z * z;
    const REAL c4_7 = (c[4] + z * c[5]) + z2 * (c[6] + z * c[7]);
    return c[0] + z * (c[1] + z * ((c[2] + z * c[3]) + z2 * c4_7));
}

/* (cos(r) - 1 + r^2/2)/r^4, for z = r^2. */
TARGET static inline REAL rt_cos_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.5555555555555p-5,   /* 1/4! */
        -0x1.6c16c16c16c17p-10, /* -1/6! */
        0x1.a01a01a01a01ap-16,  /* 1/8! */
        -0x1.27e4fb7789f5cp-22, /* -1/10! */
        0x1.1eed8eff8d898p-29,  /* 1/12! */
        -0x1.93974a8c07c9dp-37, /* -1/14! */
        0x1.ae7f3e733b81fp-45,  /* 1/16! */
    };
    const REAL z2 = z * z;
    const REAL c4_6 = (c[4] + z * c[5]) + z2 * c[6];
    return c[0] + z * (c[1] + z * ((c[2] + z * c[3]) + z2 * c4_6));
}

/* (sin(pi*r)/(4*r) - 3/4 + z)/(1/4 - z)^2, for z = r^2, fitted on |r| <= 17/32. */
TARGET static inline REAL rt_sin_pi_tail(REAL z) {
    static const SCALAR c[] = {
        0x1.21fb54442d184p-1,   -0x1.1e7ca8a84f73bp-3, 0x1.41ba3c4715fbdp-6,
        -0x1.d403caecb90e4p-10, 0x1.dd9e2b955cd14p-14, -0x1.68fae1f370aacp-18,
        0x1.9ad31c2d1d702p-23,
    };
    const REAL z2 = z * z;
    const REAL c4_6 = (c[4] + z * c[5]) + z2 * c[6];
    return (c[0] + z * c[1]) + z2 * ((c[2] + z * c[3]) + z2 * c4_6);
}

#endif
