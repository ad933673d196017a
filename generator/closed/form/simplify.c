/* Tries three rewritings, and keeps the shortest: products of sines and cosines as sums, multiple
 * angles in terms of one angle, and cancellation in u = exp(rate*x). */
#include "closed/form/simplify.h"

enum { ANGLE_MULTIPLE_LIMIT = 8, SIMPLIFIED_TERM_LIMIT = 32 };

/* The sine or cosine of k*angle, by the addition formulas. */
static form sinusoid_of_multiple(field *K, function f, form angle, slong k) {
    const form c = form_call(K, FUNCTION_COS, angle), s = form_call(K, FUNCTION_SIN, angle);
    form cosine = c, sine = s;
    for (slong i = 1; i < k; i++) {
        const form next = form_sub(K, form_mul(K, cosine, c), form_mul(K, sine, s));
        sine = form_add(K, form_mul(K, sine, c), form_mul(K, cosine, s));
        cosine = next;
    }
    return f == FUNCTION_COS ? cosine : sine;
}

form simplify_multiple_angles(field *K, form f, form angle) {
    form sum = {0};
    for (slong i = 0; i < f.count; i++) {
        form_term rest = f.terms[i];
        form sinusoids = form_number(K, number_si(K, 1));
        for (slong j = rest.atom_count - 1; j >= 0; j--) {
            const form_atom atom = rest.atoms[j];
            const number *multiple = form_is_sinusoid(&atom) && number_get_si(NULL, atom.power)
                                         ? form_constant(K, form_div(K, atom.inner, angle))
                                         : NULL;
            slong k = 0;
            if (multiple != NULL && number_get_si(&k, multiple) && k > 1 &&
                k <= ANGLE_MULTIPLE_LIMIT) {
                const form sinusoid = sinusoid_of_multiple(K, atom.function, angle, k);
                sinusoids = form_mul(K, sinusoids, form_pow(K, sinusoid, atom.power));
                rest = form_term_without(K, rest, j);
            }
        }
        sum = form_add(K, sum, form_mul(K, form_of_term(K, rest), sinusoids));
    }
    return sum;
}

/* Replaces sin^2 by 1 - cos^2, or cos^2 by 1 - sin^2; `removed` says which. */
static form without_squares(field *K, form f, function removed) {
    const function other = removed == FUNCTION_SIN ? FUNCTION_COS : FUNCTION_SIN;
    form sum = {0};
    for (slong i = 0; i < f.count; i++) {
        form term = {&f.terms[i], 1};
        for (slong j = 0; j < f.terms[i].atom_count; j++) {
            form_atom atom = f.terms[i].atoms[j];
            slong n = 0;
            if (form_is_sinusoid(&atom) && atom.function == removed &&
                number_get_si(&n, atom.power) && n > 1 && n <= ANGLE_MULTIPLE_LIMIT) {
                const form square = form_pow(K, form_call(K, other, atom.inner), number_si(K, 2));
                const form rest = form_sub(K, form_number(K, number_si(K, 1)), square);
                atom.power = number_si(K, -2 * (n / 2));
                term = form_mul(K, form_mul(K, term, form_of_atom(K, atom)),
                                form_pow(K, rest, number_si(K, n / 2)));
            }
        }
        sum = form_add(K, sum, term);
    }
    return sum;
}

static const number *rate_within(field *K, form f, bool inside) {
    const number *rate = NULL;
    for (slong i = 0; rate == NULL && i < f.count; i++) {
        const form_term *term = &f.terms[i];
        ratfun exponent;
        if (inside && form_get_ratfun(&exponent, K, term->exponent) && exponent.top.length == 2 &&
            exponent.bottom.length == 1 && number_test_real(K, exponent.top.c[1]) == TRUTH_YES) {
            rate = exponent.top.c[1];
            return scalar_looks_negative(K, rate) ? number_neg(K, rate) : rate;
        }
        rate = rate_within(K, term->exponent, true);
        for (slong j = 0; rate == NULL && j < term->atom_count; j++) {
            rate = rate_within(K, term->atoms[j].inner, true);
        }
    }
    return rate;
}

const number *simplify_inner_rate(field *K, form f) {
    return form_has_integral(f) ? NULL : rate_within(K, f, false);
}

const expr *simplify_in_exponential(field *K, const expr *e, const number *rate) {
    const expr *log = expr_call(K, FUNCTION_LOG, expr_variable(K));
    return expr_substitute(K, e, expr_div(K, log, expr_number(K, rate)));
}

const expr *simplify_exponential(field *K, const number *rate) {
    return expr_call(K, FUNCTION_EXP, expr_mul(K, expr_number(K, rate), expr_variable(K)));
}

static void keep_shorter(form *best, field *K, form other) {
    if (form_write(K, other)->size < form_write(K, *best)->size) {
        *best = other;
    }
}

static form shortest(field *K, form f) {
    form best = f, plain = f;
    bool has_sinusoids = false;
    for (slong i = 0; i < f.count; i++) {
        for (slong j = 0; j < f.terms[i].atom_count; j++) {
            if (form_is_sinusoid(&f.terms[i].atoms[j])) {
                plain = simplify_multiple_angles(K, plain, f.terms[i].atoms[j].inner);
                has_sinusoids = true;
            }
        }
    }
    if (has_sinusoids) {
        keep_shorter(&best, K, without_squares(K, plain, FUNCTION_SIN));
        keep_shorter(&best, K, without_squares(K, plain, FUNCTION_COS));
        keep_shorter(&best, K, form_real(K, form_exponential(K, f)));
    }
    const number *rate = simplify_inner_rate(K, f);
    if (rate != NULL) {
        const form in_u = form_read(K, simplify_in_exponential(K, form_write(K, f), rate));
        const expr *back = expr_substitute(K, form_write(K, in_u), simplify_exponential(K, rate));
        keep_shorter(&best, K, form_read(K, back));
    }
    return best;
}

form simplify(field *K, form f) {
    if (f.count < 2 || f.count > SIMPLIFIED_TERM_LIMIT) {
        return f;
    }
    const bool was_ok = field_ok(K);
    const form best = shortest(K, f);
    return field_recover(K, was_ok) ? best : f;
}
