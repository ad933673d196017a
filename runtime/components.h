/* Complex results, as their two components. Nothing here rounds. */
#ifndef FROBGEN_RUNTIME_COMPONENTS_H
#define FROBGEN_RUNTIME_COMPONENTS_H

#include "lane.h"

typedef struct {
    REAL re, im;
} rt_complex;

TARGET static inline rt_complex rt_complex_of(REAL re, REAL im) {
    const rt_complex z = {re, im};
    return z;
}

/* -z where the sign bit of `sign` is set, and else z. */
TARGET static inline rt_complex rt_complex_flip(rt_complex z, REAL sign) {
    return rt_complex_of(rt_flip(z.re, sign), rt_flip(z.im, sign));
}

#endif
