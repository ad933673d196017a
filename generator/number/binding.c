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

static void enclose_generator(acb_t out, field *K, slong g, slong sample, slong prec) {
    const generator *own = &K->generators[g];
    if (own->kind == GENERATOR_PARAMETER) {
        acb_set_round(out, K->range, prec);
    } else if (own->is_real && !number_has_parameters(K, own->value)) {
        number_sample(out, K, own->value, sample, prec);
    } else if (own->argument != NULL && number_has_parameters(K, own->argument)) {
        number_enclose_bound(out, K, own->argument, prec);
        apply_holomorphic(out, own, prec);
    } else {
        acb_indeterminate(out);
    }
}

void number_enclose_bound(acb_t out, field *K, const number *a, slong prec) {
    number_enclose_by(out, K, a, enclose_generator, 0, prec);
}
