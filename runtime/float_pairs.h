/* The polynomials for float whose coefficients are pairs. */
#ifndef FROBGEN_RUNTIME_FLOAT_PAIRS_H
#define FROBGEN_RUNTIME_FLOAT_PAIRS_H

#include "product.h"

/* (exp(r) - 1 - r)/r^2. */
TARGET static inline rt_pair rt_pair_exp_tail(rt_pair r) {
    static const SCALAR c[][2] FROBGEN_TABLE = {
        {0x1p-1f, 0},                        /* 1/2! */
        {0x1.555556p-3f, -0x1.555556p-28f},  /* 1/3! */
        {0x1.555556p-5f, -0x1.555556p-30f},  /* 1/4! */
        {0x1.111112p-7f, -0x1.dddddep-32f},  /* 1/5! */
        {0x1.6c16c2p-10f, -0x1.27d27ep-35f}, /* 1/6! */
        {0x1.a01a02p-13f, -0x1.7f97fap-39f}, /* 1/7! */
        {0x1.a01a02p-16f, -0x1.7f97fap-42f}, /* 1/8! */
        {0x1.71de3ap-19f, 0x1.55b1ccp-45f},  /* 1/9! */
        {0x1.27e4fcp-22f, -0x1.10ec14p-47f}, /* 1/10! */
        {0x1.ae6456p-26f, 0x1.fd5138p-52f},  /* 1/11! */
        {0x1.1eed8ep-29f, 0x1.ff1b12p-54f},  /* 1/12! */
    };
    return rt_pair_polynomial(c, sizeof c / sizeof *c, r);
}

/* (sin(pi*r)/(4*r) - 3/4 + z)/(1/4 - z)^2, for z = r^2, fitted on |r| <= 17/32. */
TARGET static inline rt_pair rt_pair_sin_pi_tail(rt_pair z) {
    static const SCALAR c[][2] FROBGEN_TABLE = {
        {0x1.21fb54p-1f, 0x1.10b454p-27f},  {-0x1.1e7ca8p-3f, -0x1.5072e2p-28f},
        {0x1.41ba3cp-6f, 0x1.c04b8ep-34f},  {-0x1.d4039p-10f, -0x1.6fc6c4p-35f},
        {0x1.dd7c42p-14f, 0x1.7afb1ep-40f}, {-0x1.6044b8p-18f, -0x1.b941bcp-43f},
    };
    return rt_pair_polynomial(c, sizeof c / sizeof *c, z);
}

#endif
