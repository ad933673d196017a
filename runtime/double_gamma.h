/* The Taylor series of 1/gamma at 3/2, for double. */
#ifndef FROBGEN_RUNTIME_DOUBLE_GAMMA_H
#define FROBGEN_RUNTIME_DOUBLE_GAMMA_H

#include "lane.h"

/* The terms that a single needs, and a pair. */
#define GAMMA_TERMS 20
#define GAMMA_PAIR_TERMS 33

/* The coefficient of f^k in 1/gamma(3/2 + f), as a pair. */
static inline const SCALAR *rt_gamma_row(int k) {
    static const SCALAR rows[GAMMA_PAIR_TERMS][2] FROBGEN_TABLE = {
        {0x1.20dd750429b6dp0, 0x1.1ae3a914fed8p-56},
        {-0x1.514d3d90584b3p-5, -0x1.f217f14a98ef3p-59},
        {-0x1.0da5a671c048ap-1, -0x1.c2fd1a63503aep-58},
        {0x1.669be41a93895p-3, -0x1.8930f86069ecfp-57},
        {0x1.a18540be32ca7p-5, 0x1.cd20ad6739d04p-59},
        {-0x1.5955cc39724a3p-5, 0x1.c9214fd029b3p-59},
        {0x1.b16203e5e344dp-8, 0x1.a5e111d653d7ap-62},
        {0x1.15f7f060ff8c2p-9, 0x1.4566d5b230f3bp-63},
        {-0x1.232bd878ffabep-10, -0x1.cc980684238d7p-64},
        {0x1.3f845ff3a6edbp-13, -0x1.9c0965ba22071p-67},
        {0x1.a963c6a36cac3p-16, 0x1.27d24e73572b6p-71},
        {-0x1.d24ca6f39ac53p-17, 0x1.0453168a0ade2p-72},
        {0x1.216694b7d8eacp-19, 0x1.a564e6e95c76ap-74},
        {0x1.f1b936cb1c16ap-25, -0x1.cd66c34dfcaf3p-81},
        {-0x1.7ed587ef32209p-24, -0x1.199d35f0e6a4dp-78},
        {0x1.25d5da9f3fa35p-26, 0x1.1726e6ce24cd4p-83},
        {-0x1.00033debf4313p-30, -0x1.5824f0546a36cp-85},
        {-0x1.26b8a37a11d9ep-32, -0x1.d3b206af15f35p-86},
        {0x1.480c1c6ed85cap-34, 0x1.8236936ee97dcp-89},
        {-0x1.19ecf32590d5ap-37, -0x1.dfd49bb8207a2p-91},
        {-0x1.7981d5de4114fp-44, 0x1.3b41677665a89p-98},
        {0x1.7d99011781f7ep-43, 0x1.6f92ff2c5b667p-99},
        {-0x1.f62a3cca228f5p-46, 0x1.a7707c4f056cdp-101},
        {0x1.0d119939da229p-49, -0x1.b9cd279cda11bp-105},
        {0x1.2ce6a55b0bacfp-53, -0x1.811215c0e2f06p-107},
        {-0x1.c026ec092c55cp-55, -0x1.bd2a514a5cea1p-110},
        {0x1.ae24f2b5b8155p-58, -0x1.90081d0251d1ep-114},
        {-0x1.321de0ead6e65p-62, 0x1.9adb3836675c5p-118},
        {-0x1.3a33f9f37024dp-65, 0x1.148097f7d8481p-119},
        {0x1.2c26f43d2f93bp-67, -0x1.f25614eb940e3p-122},
        {-0x1.d4cb3833bf353p-71, -0x1.46d3ed5ecc1fp-125},
        {0x1.ede4f022c20bep-76, 0x1.2cbf34dcb49eep-133},
        {0x1.4ab9982fd1a94p-78, 0x1.81733a4c454eep-132},
    };
    return rows[k];
}

#endif
