/* Writes the coefficients of a series as steps of a program, one after another. */
#include "plan/family/coefficients.h"

#include "plan/family/analytic/convolution.h"

slong series_whole_exponent(const symbolic_series *series) {
    slong exponent = -1;
    return series->log_count == 1 && number_get_si(&exponent, series->exponent) && exponent >= 0
               ? exponent
               : -1;
}

const number *falling_factorial(field *K, slong n, slong d) {
    const number *product = number_si(K, 1);
    for (slong i = 0; i < d; i++) {
        product = number_mul_si(K, product, n - i);
    }
    return product;
}

/* The sum of ratio * earlier coefficient for c[k][n]. Ratios mostly share their denominator, and
 * then there is one division, which is off the chain from each term to the next. */
static step_id next_coefficient(algebra *code, const symbolic_series *series,
                                const ratio_writer *writers, const step_id *row, slong k, slong n,
                                slong count) {
    slong ratio_count = 0;
    for (slong i = 0; i < series->reach * series->log_count; i++) {
        ratio_count += !number_is_plainly_zero(series->ratios[i].common);
    }
    const bool is_alone = ratio_count == 1;
    step_id sum = code->zero;
    for (slong j = FLINT_MIN(series->reach, n); j >= 1; j--) {
        for (slong i = 0; k + i < series->log_count; i++) {
            const step_id earlier = row[i * count + n - j];
            if (earlier == code->zero) {
                continue;
            }
            const ratio_steps r = ratio_at(&writers[(j - 1) * series->log_count + i], n);
            algebra_role(code, "ratio_%ld", (long)n);
            const step_id front = algebra_mul(code, algebra_constant(code, r.constant), r.common);
            const step_id above = algebra_mul(code, front, r.above);
            const step_id factor =
                is_alone || above == code->one
                    ? algebra_div(code, above, r.below)
                    : algebra_mul(code, above, algebra_div(code, code->one, r.below));
            sum = algebra_muladd(code, factor, earlier, sum);
        }
    }
    return sum;
}

step_id *series_coefficients(algebra *code, const symbolic_series *series, const number *scale,
                             slong count) {
    if (series->convolved != NULL) {
        return convolution_coefficients(code, series, scale, count);
    }
    field *K = code->wanted->K;
    const slong ratio_count = series->reach * series->log_count;
    ratio_writer *writers = POOL_NEW(code->memory, ratio_writer, ratio_count);
    algebra_role(code, "common_factor");
    for (slong i = 0; i < ratio_count; i++) {
        const slong j = i / series->log_count + 1;
        writers[i] = ratio_open(code, &series->ratios[i], number_pow_si(K, scale, j));
    }
    step_id *c = POOL_NEW(code->memory, step_id, series->log_count * count);
    for (slong n = 0; n < count; n++) {
        for (slong k = 0; k < series->log_count; k++) {
            algebra_role(code, "seed_%ld", (long)n);
            c[k * count + n] =
                n < series->seed_count
                    ? lower_number(code,
                                   number_mul(K, series->seeds[k][n], number_pow_si(K, scale, n)))
                    : next_coefficient(code, series, writers, c + k * count, k, n, count);
        }
    }
    return c;
}
