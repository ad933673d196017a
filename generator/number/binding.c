/* Encloses a number while its parameter ranges over a ball. */
#include "number/binding.h"

#include "number/field.h"

void field_bind(field *K, acb_srcptr range) {
    K->range = range;
}

bool field_is_bound(const field *K) {
    return K->range != NULL;
}

static bool meets_cut(const acb_t z) {
    return arb_contains_zero(acb_imagref(z)) && !arb_is_positive(acb_realref(z));
}

static void apply_holomorphic(acb_t z, const generator *own, slong prec) {
    const bool is_call = own->kind == GENERATOR_CALL;
    if (own->kind == GENERATOR_EXP) {
        acb_div_si(z, z, own->index, prec);
        acb_exp(z, z, prec);
    } else if (own->kind == GENERATOR_POWER && !meets_cut(z)) {
        acb_root_ui(z, z, (ulong)own->index, prec);
    } else if (is_call && own->function == FUNCTION_LOG && !meets_cut(z)) {
        acb_log(z, z, prec);
    } else if (is_call && own->function == FUNCTION_COS) {
        acb_cos(z, z, prec);
    } else if (is_call && own->function == FUNCTION_SIN) {
        acb_sin(z, z, prec);
    } else if (is_call && own->function == FUNCTION_GAMMA) {
        acb_gamma(z, z, prec);
    } else if (own->kind != GENERATOR_ALIAS) {
        acb_indeterminate(z);
    }
}

static void enclose_generator(acb_t out, field *K, const generator *own, slong prec) {
    if (own->kind == GENERATOR_PARAMETER) {
        acb_set_round(out, K->range, prec);
    } else if (own->is_real && !number_has_parameters(K, own->value)) {
        number_sample(out, K, own->value, 0, prec);
    } else if (own->argument != NULL && number_has_parameters(K, own->argument)) {
        number_enclose_bound(out, K, own->argument, prec);
        apply_holomorphic(out, own, prec);
    } else {
        acb_indeterminate(out);
    }
}

static void enclose_polynomial(acb_t out, field *K, const fmpz_mpoly_t p, slong prec) {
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
                enclose_generator(power, K, &K->generators[g], prec);
                acb_pow_ui(power, power, exponents[g], prec);
                acb_mul(term, term, power, prec);
            }
        }
        acb_add(out, out, term, prec);
    }
    acb_clear(term);
    acb_clear(power);
}

void number_enclose_bound(acb_t out, field *K, const number *a, slong prec) {
    acb_t denominator;
    acb_init(denominator);
    enclose_polynomial(out, K, &a->fraction.num, prec);
    enclose_polynomial(denominator, K, &a->fraction.den, prec);
    acb_div(out, out, denominator, prec);
    acb_clear(denominator);
}
