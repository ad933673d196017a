/* The polynomials for double whose coefficients are pairs. */
#ifndef FROBGEN_RUNTIME_DOUBLE_PAIRS_H
#define FROBGEN_RUNTIME_DOUBLE_PAIRS_H

#include "product.h"

/* (exp(r) - 1 - r)/r^2. */
TARGET static inline rt_pair rt_pair_exp_tail(rt_pair r) {
    static const SCALAR c[][2] FROBGEN_TABLE = {
        {0x1p-1, 0},                                      /* 1/2! */
        {0x1.5555555555555p-3, 0x1.5555555555555p-57},    /* 1/3! */
        {0x1.5555555555555p-5, 0x1.5555555555555p-59},    /* 1/4! */
        {0x1.1111111111111p-7, 0x1.1111111111111p-63},    /* 1/5! */
        {0x1.6c16c16c16c17p-10, -0x1.f49f49f49f49fp-65},  /* 1/6! */
        {0x1.a01a01a01a01ap-13, 0x1.a01a01a01a01ap-73},   /* 1/7! */
        {0x1.a01a01a01a01ap-16, 0x1.a01a01a01a01ap-76},   /* 1/8! */
        {0x1.71de3a556c734p-19, -0x1.c154f8ddc6cp-73},    /* 1/9! */
        {0x1.27e4fb7789f5cp-22, 0x1.cbbc05b4fa99ap-76},   /* 1/10! */
        {0x1.ae64567f544e4p-26, -0x1.c062e06d1f209p-80},  /* 1/11! */
        {0x1.1eed8eff8d898p-29, -0x1.2aec959e14c06p-83},  /* 1/12! */
        {0x1.6124613a86d09p-33, 0x1.f28e0cc748ebep-87},   /* 1/13! */
        {0x1.93974a8c07c9dp-37, 0x1.05d6f8a2efd1fp-92},   /* 1/14! */
        {0x1.ae7f3e733b81fp-41, 0x1.1d8656b0ee8cbp-97},   /* 1/15! */
        {0x1.ae7f3e733b81fp-45, 0x1.1d8656b0ee8cbp-101},  /* 1/16! */
        {0x1.952c77030ad4ap-49, 0x1.ac981465ddc6cp-103},  /* 1/17! */
        {0x1.6827863b97d97p-53, 0x1.eec01221a8b0bp-107},  /* 1/18! */
        {0x1.2f49b46814157p-57, 0x1.2650f61dbdcb4p-112},  /* 1/19! */
        {0x1.e542ba4020225p-62, 0x1.ea72b4afe3c2fp-120},  /* 1/20! */
        {0x1.71b8ef6dcf572p-66, -0x1.d043ae40c4647p-120}, /* 1/21! */
        {0x1.0ce396db7f853p-70, -0x1.aebcdbd20331cp-124}, /* 1/22! */
    };
    return rt_pair_polynomial(c, sizeof c / sizeof *c, r);
}

/* (sin(pi*r)/(4*r) - 3/4 + z)/(1/4 - z)^2, for z = r^2, fitted on |r| <= 17/32. */
TARGET static inline rt_pair rt_pair_sin_pi_tail(rt_pair z) {
    static const SCALAR c[][2] FROBGEN_TABLE = {
        {0x1.21fb54442d184p-1, 0x1.a62633145c06ap-55},
        {-0x1.1e7ca8a84f8d2p-3, -0x1.2556d2a188db3p-58},
        {0x1.41ba3c4748648p-6, 0x1.47f3a53fc2c43p-60},
        {-0x1.d403cb3e278a5p-10, 0x1.2eb5ef2dd5c87p-65},
        {0x1.dd9e6b4d74404p-14, -0x1.a4129ce65f72ep-68},
        {-0x1.69145f545a6b5p-18, 0x1.52b899bb4a09dp-72},
        {0x1.a4d1003853c8ep-23, 0x1.b7ef4fcaedbc2p-78},
        {-0x1.85a7066e3ce35p-28, -0x1.98fa559b50313p-82},
        {0x1.25976165660a3p-33, -0x1.1e325e2a0db7ap-87},
        {-0x1.6f0ebe92de668p-39, 0x1.34a0ff925b197p-93},
        {0x1.82d1d24591c93p-45, -0x1.2dfe60c543953p-99},
        {-0x1.5619f2ed11023p-51, -0x1.79ce7c0805b54p-107},
    };
    return rt_pair_polynomial(c, sizeof c / sizeof *c, z);
}

#endif
