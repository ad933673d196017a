/* If g*exp(E) is a constant times exp(c*v^2)*v', then E' = 2*c*v*v', so v is a multiple of E'/g. */
#include "closed/integrate/gaussian.h"

#include "closed/integrate/integrate.h"

static bool is_real(field *K, form f) {
    form re, im;
    return form_parts(&re, &im, K, f) && im.count == 0;
}

/* The integral of exp(c*v^2) in v. */
static form from_zero(field *K, const number *c, form v) {
    const number *width = scalar_looks_negative(K, c) ? scalar_sqrt(K, number_neg(K, c)) : NULL;
    if (width == NULL || !is_real(K, form_number(K, width))) {
        const form square = form_scale(K, form_mul(K, v, v), c);
        return form_mul(K, v, form_call(K, FUNCTION_KUMMER_HALF, square));
    }
    const number *root = number_apply(K, FUNCTION_SQRT, number_pi(K));
    return form_scale(K, form_call(K, FUNCTION_ERF, form_scale(K, v, width)),
                      number_div(K, root, number_mul_si(K, width, 2)));
}

bool integrate_gaussian(form *out, field *K, const form_term *term) {
    const form E = term->exponent;
    if (E.count == 0 || !form_get_ratfun(NULL, K, E) || !is_real(K, E)) {
        return false;
    }
    form_term plain = *term;
    plain.exponent = (form){0};
    const form g = {&plain, 1}, rise = form_derivative(K, E);
    form v = form_div(K, rise, g);
    v = form_scale(K, v, number_inv(K, form_unit(K, v)));
    const form slope = form_derivative(K, v);
    const number *weight = slope.count == 1 ? form_constant(K, form_div(K, g, slope)) : NULL;
    if (weight == NULL) {
        return false;
    }
    const form square = form_mul(K, v, v);
    const number *c = form_constant(K, form_div(K, rise, form_derivative(K, square)));
    const number *top =
        c != NULL ? form_constant(K, form_sub(K, E, form_scale(K, square, c))) : NULL;
    if (top == NULL) {
        return false;
    }
    weight = number_mul(K, weight, number_apply(K, FUNCTION_EXP, top));
    *out = form_scale(K, from_zero(K, c, v), weight);
    return true;
}

form gaussian_cofactor(field *K, const form_atom *atom) {
    if (atom->kind != ATOM_CALL || atom->function != FUNCTION_KUMMER_HALF) {
        return form_number(K, number_si(K, 1));
    }
    const form twice = form_add(K, atom->inner, atom->inner);
    return integrate_exp(K, form_div(K, form_derivative(K, atom->inner), twice));
}
