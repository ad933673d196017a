/* Enclosures of numbers. Each generator caches its most precise one. */
#include "number/field.h"

#include "number/poly_flint.h"

enum { GUARD_BITS = 32 };

static acb_srcptr generator_ball(field *K, slong g, slong sample, slong prec);

static void enclose_mpoly(acb_t out, field *K, const fmpz_mpoly_t p, generator_encloser enclose,
                          slong sample, slong prec) {
    ulong exponents[GENERATOR_LIMIT];
    acb_t term, power;
    acb_init(term);
    acb_init(power);
    acb_zero(out);
    for (slong i = 0; i < p->length; i++) {
        fmpz_mpoly_get_term_exp_ui(exponents, p, i, K->ring);
        acb_set_round_fmpz(term, p->coeffs + i, prec);
        for (slong g = 0; g < K->generator_count; g++) {
            if (exponents[g] != 0) {
                enclose(power, K, g, sample, prec);
                acb_pow_ui(power, power, exponents[g], prec);
                acb_mul(term, term, power, prec);
            }
        }
        acb_add(out, out, term, prec);
    }
    acb_clear(term);
    acb_clear(power);
}

void number_enclose_by(acb_t out, field *K, const number *a, generator_encloser enclose,
                       slong sample, slong prec) {
    if (a->is_rational) {
        acb_set_fmpq(out, &a->rational, prec);
        return;
    }
    acb_t denominator;
    acb_init(denominator);
    enclose_mpoly(out, K, &a->fraction.num, enclose, sample, prec);
    enclose_mpoly(denominator, K, &a->fraction.den, enclose, sample, prec);
    acb_div(out, out, denominator, prec);
    acb_clear(denominator);
}

static void sample_generator(acb_t out, field *K, slong g, slong sample, slong prec) {
    acb_set(out, generator_ball(K, g, sample, prec));
}

void number_sample(acb_t out, field *K, const number *a, slong sample, slong prec) {
    number_enclose_by(out, K, a, sample_generator, sample, prec);
}

/* A coefficient may be 0 without being written so. Seeking its relative accuracy would multiply the
 * bits at each level of a tower of roots, which is too costly for a computed constant. */
static void enclose_minimal(acb_poly_t out, field *K, poly minimal, slong prec) {
    acb_t c;
    acb_init(c);
    for (slong k = minimal.length - 1; k >= 0; k--) {
        if (number_has_computed(K, minimal.c[k])) {
            number_sample(c, K, minimal.c[k], 0, prec + GUARD_BITS);
        } else {
            number_enclose(c, K, minimal.c[k], prec);
        }
        acb_poly_set_coeff_acb(out, k, c);
    }
    acb_clear(c);
}

/* Interval Newton. With the root r and the midpoint m in the box B, p(m) = (m - r)*d, where d is a
 * mean of p' over a segment in B, and so lies in the box p'(B). */
static void refine_root(acb_t ball, field *K, poly minimal, slong prec) {
    acb_poly_t p, slope;
    acb_t middle, next, divisor;
    acb_poly_init(p);
    acb_poly_init(slope);
    acb_init(middle);
    acb_init(next);
    acb_init(divisor);
    enclose_minimal(p, K, minimal, prec + GUARD_BITS);
    acb_poly_derivative(slope, p, prec + GUARD_BITS);
    while (acb_rel_accuracy_bits(ball) < prec) {
        acb_get_mid(middle, ball);
        acb_poly_evaluate(next, p, middle, prec + GUARD_BITS);
        acb_poly_evaluate(divisor, slope, ball, prec + GUARD_BITS);
        acb_div(next, next, divisor, prec + GUARD_BITS);
        acb_sub(next, middle, next, prec + GUARD_BITS);
        if (acb_rel_accuracy_bits(next) <= acb_rel_accuracy_bits(ball)) {
            break;
        }
        acb_swap(ball, next);
    }
    acb_poly_clear(p);
    acb_poly_clear(slope);
    acb_clear(middle);
    acb_clear(next);
    acb_clear(divisor);
}

static void apply_call(acb_t ball, function f, slong prec) {
    switch (f) {
    case FUNCTION_LOG:
        acb_log(ball, ball, prec);
        break;
    case FUNCTION_COS:
        acb_cos(ball, ball, prec);
        break;
    case FUNCTION_SIN:
        acb_sin(ball, ball, prec);
        break;
    case FUNCTION_ATAN:
        acb_atan(ball, ball, prec);
        break;
    case FUNCTION_DIGAMMA:
        acb_digamma(ball, ball, prec);
        break;
    case FUNCTION_LGAMMA:
        acb_lgamma(ball, ball, prec);
        break;
    case FUNCTION_ZETA:
        acb_zeta(ball, ball, prec);
        break;
    case FUNCTION_ABS:
    case FUNCTION_ARG: {
        arb_t real;
        arb_init(real);
        (f == FUNCTION_ABS ? acb_abs : acb_arg)(real, ball, prec);
        acb_set_arb(ball, real);
        arb_clear(real);
        break;
    }
    default:
        acb_gamma(ball, ball, prec);
        break;
    }
}

/* Sample values for parameters, unlikely to satisfy any relation. They depend only on the name, and
 * fall along the alphabet, so that falling roots list a before b. */
static void sample_parameter(acb_t ball, const char *name, slong sample, slong prec) {
    uint32_t hash = 0;
    for (const char *c = name; *c != '\0'; c++) {
        hash = (hash + (unsigned char)*c) * UINT32_C(2654435761);
    }
    acb_set_ui(ball, hash);
    acb_mul_2exp_si(ball, ball, -32);
    acb_add_si(ball, ball, 300 - (unsigned char)name[0], prec);
    acb_log(ball, ball, prec);
    acb_root_ui(ball, ball, 3, prec);
    acb_mul_si(ball, ball, sample == 0 ? 7 : -7, prec);
}

static acb_srcptr generator_ball(field *K, slong g, slong sample, slong prec) {
    generator *own = &K->generators[g];
    const slong kept = own->kind == GENERATOR_ROOT ? 0 : sample;
    acb_ptr ball = &own->balls[kept];
    if (own->ball_precs[kept] >= prec) {
        return ball;
    }
    if (own->argument != NULL) {
        number_sample(ball, K, own->argument, sample, prec);
    }
    switch (own->kind) {
    case GENERATOR_PARAMETER:
        sample_parameter(ball, own->name, sample, prec);
        break;
    case GENERATOR_PI:
        acb_const_pi(ball, prec);
        break;
    case GENERATOR_EULER:
        arb_const_euler(acb_realref(ball), prec);
        break;
    case GENERATOR_I:
        acb_onei(ball);
        break;
    case GENERATOR_EXP:
        acb_div_si(ball, ball, own->index, prec);
        acb_exp(ball, ball, prec);
        break;
    case GENERATOR_POWER:
        acb_root_ui(ball, ball, (ulong)own->index, prec);
        break;
    case GENERATOR_CALL:
        apply_call(ball, own->function, prec);
        break;
    case GENERATOR_COMPUTED:
        own->computed->enclose(acb_realref(ball), own->computed->context, K->log, prec);
        break;
    case GENERATOR_ALIAS:
        break;
    case GENERATOR_ROOT:
        refine_root(ball, K, own->minimal, prec);
        break;
    }
    if (own->is_real) {
        arb_zero(acb_imagref(ball));
    }
    own->ball_precs[kept] = own->kind != GENERATOR_COMPUTED || acb_is_finite(ball) ? prec : 0;
    return ball;
}

slong number_precision_limit(const number *a) {
    if (a->is_rational) {
        return PRECISION_LIMIT;
    }
    const slong top = FLINT_ABS(fmpz_mpoly_max_bits(&a->fraction.num));
    const slong bottom = FLINT_ABS(fmpz_mpoly_max_bits(&a->fraction.den));
    return PRECISION_LIMIT + 4 * FLINT_MIN(FLINT_MAX(top, bottom), 4 * (slong)PRECISION_LIMIT);
}

void number_enclose(acb_t out, field *K, const number *a, slong prec) {
    if (K->range != NULL && number_has_parameters(K, a)) {
        number_enclose_bound(out, K, a, prec + GUARD_BITS);
        return;
    }
    if (number_has_parameters(K, a)) {
        diag_fail(K->log, STATUS_CANNOT, "%s has no numerical value", number_text(K, a));
        diag_remedy(K->log, "give its parameters values");
        acb_indeterminate(out);
        return;
    }
    /* The normal form can have far more cancellation than the user's formula, so add guard bits
     * until the result is accurate. A zero that is not written as 0 never is, so there is a cap.
     * It is low for a computed constant, whose bits cost far more. */
    const slong cap =
        8 * (slong)GUARD_BITS +
        (number_has_computed(K, a) ? 0 : prec + number_precision_limit(a) - PRECISION_LIMIT);
    for (slong guard = GUARD_BITS;; guard *= 4) {
        number_sample(out, K, a, 0, prec + guard);
        if (acb_rel_accuracy_bits(out) >= prec || guard > cap) {
            break;
        }
    }
    acb_set_round(out, out, prec);
}

void number_enclose_real(arb_t out, field *K, const number *a, slong prec) {
    acb_t ball;
    acb_init(ball);
    number_enclose(ball, K, a, prec);
    arb_swap(out, acb_realref(ball));
    acb_clear(ball);
}

void poly_enclose(acb_poly_t out, field *K, poly p, slong prec) {
    acb_poly_fit_length(out, p.length);
    for (slong k = 0; k < p.length; k++) {
        number_enclose(out->coeffs + k, K, p.c[k], prec);
    }
    _acb_poly_set_length(out, p.length);
    _acb_poly_normalise(out);
}

int ball_order(const acb_t a, const acb_t b) {
    if (!arb_overlaps(acb_realref(a), acb_realref(b))) {
        return arb_lt(acb_realref(a), acb_realref(b)) ? -1 : 1;
    }
    if (!arb_overlaps(acb_imagref(a), acb_imagref(b))) {
        return arb_lt(acb_imagref(a), acb_imagref(b)) ? -1 : 1;
    }
    return 0;
}

int number_order(field *K, const number *a, const number *b) {
    if (a->is_rational && b->is_rational) {
        const int order = fmpq_cmp(&a->rational, &b->rational);
        return (order > 0) - (order < 0);
    }
    enum { ORDER_BITS = 200 };
    const slong prec = FLINT_MAX(number_precision_limit(a), number_precision_limit(b)) -
                       PRECISION_LIMIT + 2 * (slong)ORDER_BITS;
    acb_t x, y;
    mag_t slack;
    acb_init(x);
    acb_init(y);
    mag_init(slack);
    number_sample(x, K, a, 0, prec);
    number_sample(y, K, b, 0, prec);
    acb_get_mag(slack, x);
    mag_mul_2exp_si(slack, slack, -ORDER_BITS);
    acb_add_error_mag(x, slack);
    const int order = ball_order(x, y);
    acb_clear(x);
    acb_clear(y);
    mag_clear(slack);
    return order;
}
