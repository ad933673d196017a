/* Each multiplier of the recurrence is exact for its index, and is split before it is lowered. */
#include "plan/family/far/terms.h"

complex_step lower_complex(algebra *code, const number *value) {
    const step_id re = lower_number(code, number_re(code->wanted->K, value));
    return (complex_step){re, lower_number(code, number_im(code->wanted->K, value))};
}

complex_step complex_muladd(algebra *code, complex_step a, complex_step b, complex_step c) {
    c.re = algebra_add(code, c.re, algebra_neg(code, algebra_mul(code, a.im, b.im)));
    c.re = algebra_muladd(code, a.re, b.re, c.re);
    c.im = algebra_muladd(code, a.im, b.re, c.im);
    c.im = algebra_muladd(code, a.re, b.im, c.im);
    return c;
}

static complex_step next_term(algebra *code, const far_part *part, const complex_step *c,
                              const number *scale, slong n) {
    field *K = code->wanted->K;
    const number *below = poly_evaluate(K, part->recurrence[0], number_si(K, n));
    complex_step sum = {code->zero, code->zero};
    for (slong j = FLINT_MIN(part->reach, n); j >= 1; j--) {
        const number *above = poly_evaluate(K, part->recurrence[j], number_si(K, n - j));
        const number *ratio =
            number_div(K, number_mul(K, above, number_pow_si(K, scale, j)), number_neg(K, below));
        sum = complex_muladd(code, lower_complex(code, ratio), c[n - j], sum);
    }
    return sum;
}

const complex_step *far_terms(algebra *code, const far_part *part, slong scale, slong count) {
    field *K = code->wanted->K;
    const number *factor = number_pow_si(K, number_si(K, 2), scale);
    complex_step *c = POOL_NEW(code->memory, complex_step, count);
    for (slong n = 0; n < count; n++) {
        algebra_role(code, "term_%ld", (long)n);
        c[n] = n < part->seed_count
                   ? lower_complex(code, number_mul(K, part->seeds[n], number_pow_si(K, factor, n)))
                   : next_term(code, part, c, factor, n);
    }
    return c;
}
