/* Whether a number is real, and its sign. Each answer is proved, or unknown. */
#include "number/field.h"

truth number_test_real(field *K, const number *a) {
    if (number_is_plainly_real(K, a)) {
        return TRUTH_YES;
    }
    if (!number_has_parameters(K, a)) {
        acb_t ball;
        acb_init(ball);
        number_sample(ball, K, a, 0, QUICK_PRECISION);
        const bool off_axis = !arb_contains_zero(acb_imagref(ball));
        acb_clear(ball);
        if (off_axis) {
            return TRUTH_NO;
        }
    }
    const size_t mark = field_mark(K);
    field_attempt trial;
    attempt_begin(&trial, K);
    const truth answer = number_test_zero(K, number_sub(K, a, number_conj(K, a)));
    const bool ok = attempt_end(&trial, K);
    field_release(K, mark, NULL, 0);
    return ok ? answer : TRUTH_UNKNOWN;
}

bool number_is_real(field *K, const number *a) {
    const truth answer = number_test_real(K, a);
    if (answer == TRUTH_UNKNOWN) {
        number_fail_undecided(K, a, "real");
    }
    return answer == TRUTH_YES;
}

/* 0 when no enclosure up to `limit` bits shows the sign of the real part. */
static int enclosed_sign(field *K, const number *a, slong limit) {
    acb_t ball;
    acb_init(ball);
    int sign = 0;
    for (slong prec = FIRST_PRECISION; sign == 0 && prec <= limit; prec *= 2) {
        number_sample(ball, K, a, 0, prec);
        sign = arb_sgn_nonzero(acb_realref(ball));
    }
    acb_clear(ball);
    return sign;
}

void field_use_ranges(field *K, range_sign *sign, const void *context) {
    K->sign = sign;
    K->sign_context = context;
}

int number_sign(field *K, const number *a) {
    if (a->is_rational) {
        return fmpq_sgn(&a->rational);
    }
    int sign = number_has_parameters(K, a) ? 0 : enclosed_sign(K, a, QUICK_PRECISION);
    if (sign != 0) {
        return sign;
    }
    const size_t mark = field_mark(K);
    const number *real = number_re(K, a);
    if (number_has_parameters(K, real) && K->sign != NULL) {
        return K->sign(K->sign_context, real);
    }
    if (number_has_parameters(K, real)) {
        number_fail_undecided(K, a, "positive");
    } else if (!number_is_zero(K, real)) {
        sign = enclosed_sign(K, real, number_precision_limit(real));
        if (sign == 0) {
            number_fail_undecided(K, a, "positive");
        }
    }
    field_release(K, mark, NULL, 0);
    return sign;
}

int number_compare(field *K, const number *a, const number *b) {
    if (a->is_rational && b->is_rational) {
        return number_order(K, a, b);
    }
    const size_t mark = field_mark(K);
    const int sign = number_sign(K, number_sub(K, a, b));
    field_release(K, mark, NULL, 0);
    return sign;
}
