/* Between sines and cosines and complex exponentials; and the zero test, which works in the latter.
 */
#include "closed/form/form.h"

bool form_is_sinusoid(const form_atom *atom) {
    return atom->kind == ATOM_CALL &&
           (atom->function == FUNCTION_SIN || atom->function == FUNCTION_COS);
}

/* A sine, a cosine or a base, as a sum that does not hold the atom. */
static form expanded(field *K, const form_atom *atom) {
    if (atom->kind == ATOM_BASE) {
        return atom->inner;
    }
    const form angle = form_scale(K, atom->inner, number_i(K));
    return atom->function == FUNCTION_COS
               ? form_call(K, FUNCTION_COSH, angle)
               : form_scale(K, form_call(K, FUNCTION_SINH, angle), number_neg(K, number_i(K)));
}

static form times_power(field *K, form f, form base, slong n) {
    for (slong k = 0; k < n && f.count > 0 && field_ok(K); k++) {
        f = form_mul(K, f, base);
    }
    return f;
}

form form_exponential(field *K, form f) {
    form sum = {0};
    for (slong i = 0; i < f.count; i++) {
        form_term rest = f.terms[i];
        form sinusoids = form_number(K, number_si(K, 1));
        for (slong j = rest.atom_count - 1; j >= 0; j--) {
            slong n = 0;
            if (form_is_sinusoid(&rest.atoms[j]) && number_get_si(&n, rest.atoms[j].power) &&
                n > 0) {
                sinusoids = times_power(K, sinusoids, expanded(K, &rest.atoms[j]), n);
                rest = form_term_without(K, rest, j);
            }
        }
        sum = form_add(K, sum, form_mul(K, form_of_term(K, rest), sinusoids));
    }
    return sum;
}

static slong depth_of(form f) {
    slong depth = 0;
    for (slong i = 0; i < f.count; i++) {
        const form_term *term = &f.terms[i];
        for (slong j = -1; j < term->atom_count; j++) {
            const slong below = depth_of(j < 0 ? term->exponent : term->atoms[j].inner);
            depth = FLINT_MAX(depth, below + 1);
        }
    }
    return depth;
}

/* The deepest atom that can be expanded, or NULL. Its expansion has only shallower ones. */
static const form_atom *deepest_expandable(field *K, form f) {
    const form_atom *deepest = NULL;
    for (slong i = 0; i < f.count; i++) {
        for (slong j = 0; j < f.terms[i].atom_count; j++) {
            const form_atom *atom = &f.terms[i].atoms[j];
            const bool expands = form_is_sinusoid(atom) || (atom->kind == ATOM_BASE &&
                                                            !form_get_ratfun(NULL, K, atom->inner));
            if (expands && (deepest == NULL || depth_of(atom->inner) > depth_of(deepest->inner))) {
                deepest = atom;
            }
        }
    }
    return deepest;
}

/* rest * atom^power */
typedef struct {
    form rest;
    const number *power;
    bool counted;
} split_term;

static split_term split_off(field *K, const form_term *term, const form_atom *atom) {
    for (slong j = 0; j < term->atom_count; j++) {
        if (form_same_atom(K, &term->atoms[j], atom)) {
            return (split_term){form_of_term(K, form_term_without(K, *term, j)),
                                term->atoms[j].power, false};
        }
    }
    return (split_term){{term, 1}, number_si(K, 0), false};
}

/* The terms whose powers are an integer away from the first's, over the lowest such power. */
static form class_of_first(field *K, split_term *terms, slong count, form base) {
    slong lowest = 0, gap = 0;
    for (slong i = 0; i < count; i++) {
        if (number_get_si(&gap, number_sub(K, terms[i].power, terms[0].power))) {
            lowest = FLINT_MIN(lowest, gap);
        }
    }
    form sum = {0};
    for (slong i = 0; i < count; i++) {
        if (number_get_si(&gap, number_sub(K, terms[i].power, terms[0].power))) {
            terms[i].counted = true;
            sum = form_add(K, sum, times_power(K, terms[i].rest, base, gap - lowest));
        }
    }
    return sum;
}

bool form_is_zero(field *K, form f) {
    const form_atom *atom = f.count > 1 ? deepest_expandable(K, f) : NULL;
    if (atom == NULL || !field_ok(K)) {
        return f.count == 0 && field_ok(K);
    }
    split_term *terms = POOL_NEW(field_pool(K), split_term, f.count);
    for (slong i = 0; i < f.count; i++) {
        terms[i] = split_off(K, &f.terms[i], atom);
    }
    const form base = expanded(K, atom);
    for (slong i = 0; i < f.count; i++) {
        if (!terms[i].counted &&
            !form_is_zero(K, class_of_first(K, terms + i, f.count - i, base))) {
            return false;
        }
    }
    return true;
}

/* The term without its factor is modulus*exp(I*angle). */
static bool polar(form *modulus, form *angle, field *K, form_term term) {
    if (!form_parts(&term.exponent, angle, K, term.exponent)) {
        return false;
    }
    form_atom *atoms = POOL_NEW(field_pool(K), form_atom, term.atom_count);
    for (slong j = 0; j < term.atom_count; j++) {
        const number *imaginary = NULL;
        form re, im;
        atoms[j] = term.atoms[j];
        if (!scalar_parts(&atoms[j].power, &imaginary, K, atoms[j].power) ||
            !form_parts(&re, &im, K, atoms[j].inner) || im.count > 0) {
            return false;
        }
        if (!number_is_zero(K, imaginary)) {
            form_atom plain = atoms[j];
            plain.power = number_si(K, 1);
            const form base = plain.kind == ATOM_BASE ? plain.inner : form_of_atom(K, plain);
            *angle =
                form_add(K, *angle, form_scale(K, form_call(K, FUNCTION_LOG, base), imaginary));
        }
    }
    *modulus = form_of_term(K, (form_term){ratfun_si(K, 1), term.exponent, atoms, term.atom_count});
    return true;
}

bool form_parts(form *re, form *im, field *K, form f) {
    *re = *im = (form){0};
    for (slong i = 0; i < f.count; i++) {
        ratfun x, y;
        form modulus, angle;
        if (!scalar_parts_of_ratfun(&x, &y, K, f.terms[i].factor) ||
            !polar(&modulus, &angle, K, f.terms[i])) {
            return false;
        }
        const form cosine = form_mul(K, modulus, form_call(K, FUNCTION_COS, angle));
        const form sine = form_mul(K, modulus, form_call(K, FUNCTION_SIN, angle));
        *re = form_add(K, *re, form_sub(K, form_times(K, cosine, x), form_times(K, sine, y)));
        *im = form_add(K, *im, form_add(K, form_times(K, sine, x), form_times(K, cosine, y)));
    }
    return true;
}

form form_real(field *K, form f) {
    form re, im;
    return form_parts(&re, &im, K, f) && form_is_zero(K, im) ? re : f;
}
