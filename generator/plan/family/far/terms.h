/* The coefficients of a part's series as steps of a program. They may be complex. */
#ifndef FROBGEN_PLAN_FAMILY_FAR_TERMS_H
#define FROBGEN_PLAN_FAMILY_FAR_TERMS_H

#include "plan/family/far/expansion.h"

typedef struct {
    step_id re;
    step_id im;
} complex_step;

complex_step lower_complex(algebra *code, const number *value);
/* a*b + c */
complex_step complex_muladd(algebra *code, complex_step a, complex_step b, complex_step c);

/* c[n] times 2^(scale*n), for n below `count`. */
const complex_step *far_terms(algebra *code, const far_part *part, slong scale, slong count);

#endif
