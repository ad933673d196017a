/* Sums and products of forms. */
#include "closed/form/form.h"

/* A whole power of a rational function joins the term's factor, unless its degree is past this. */
enum { EXPANDED_DEGREE_LIMIT = 1000 };

static form one_term(field *K, form_term term) {
    form_term *copy = POOL_NEW(field_pool(K), form_term, 1);
    *copy = term;
    return (form){copy, ratfun_is_zero(term.factor) ? 0 : 1};
}

form form_ratfun(field *K, ratfun a) {
    return one_term(K, (form_term){.factor = a});
}

form form_number(field *K, const number *c) {
    return form_ratfun(K, ratfun_number(K, c));
}

form form_variable(field *K) {
    return form_ratfun(K, ratfun_variable(K));
}

bool form_get_ratfun(ratfun *out, field *K, form f) {
    const bool rational = f.count == 0 || (f.count == 1 && f.terms[0].atom_count == 0 &&
                                           f.terms[0].exponent.count == 0);
    if (rational && out != NULL) {
        *out = f.count == 0 ? ratfun_si(K, 0) : f.terms[0].factor;
    }
    return rational;
}

const number *form_constant(field *K, form f) {
    ratfun value;
    return form_get_ratfun(&value, K, f) ? ratfun_constant(K, value) : NULL;
}

/* Whether the atom, with this power in place of its own, is a rational function to be expanded. */
static bool expands(ratfun *out, field *K, const form_atom *atom, const number *power) {
    ratfun base;
    slong n = 0;
    if (atom->kind != ATOM_BASE || !number_get_si(&n, power) ||
        !form_get_ratfun(&base, K, atom->inner) ||
        FLINT_ABS(n) > EXPANDED_DEGREE_LIMIT /
                           FLINT_MAX(1, FLINT_MAX(base.top.length, base.bottom.length) - 1)) {
        return false;
    }
    *out = ratfun_pow(K, base, n);
    return true;
}

form form_of_term(field *K, form_term term) {
    form_atom *kept = POOL_NEW(field_pool(K), form_atom, term.atom_count);
    slong count = 0;
    for (slong i = 0; i < term.atom_count; i++) {
        const form_atom *atom = &term.atoms[i];
        ratfun value;
        if (expands(&value, K, atom, atom->power)) {
            term.factor = ratfun_mul(K, term.factor, value);
        } else if (!number_is_zero(K, atom->power)) {
            kept[count++] = *atom;
        }
    }
    term.atoms = kept;
    term.atom_count = count;
    const number *constant = term.exponent.count > 0 ? form_constant(K, term.exponent) : NULL;
    if (constant != NULL) {
        term.factor = ratfun_scale(K, term.factor, number_apply(K, FUNCTION_EXP, constant));
        term.exponent = (form){0};
    }
    return one_term(K, term);
}

form form_of_atom(field *K, form_atom atom) {
    return form_of_term(K, (form_term){.factor = ratfun_si(K, 1), .atoms = &atom, .atom_count = 1});
}

form_term form_term_without(field *K, form_term term, slong index) {
    form_atom *others = POOL_NEW(field_pool(K), form_atom, term.atom_count);
    term.atom_count--;
    for (slong i = 0; i < term.atom_count; i++) {
        others[i] = term.atoms[i < index ? i : i + 1];
    }
    term.atoms = others;
    return term;
}

bool form_same_atom(field *K, const form_atom *a, const form_atom *b) {
    return a->kind == b->kind && (a->kind != ATOM_CALL || a->function == b->function) &&
           form_same(K, a->inner, b->inner);
}

static slong find_atom(field *K, const form_term *term, const form_atom *atom) {
    slong i = term->atom_count - 1;
    while (i >= 0 && !form_same_atom(K, &term->atoms[i], atom)) {
        i--;
    }
    return i;
}

static bool is_quadratic(field *K, form f) {
    return f.count == 1 && f.terms[0].factor.top.length == 3 &&
           f.terms[0].factor.bottom.length == 1 && form_get_ratfun(NULL, K, f);
}

/* Whether b can be written with a's exponent and atoms; if so, with this factor. Quadratic
 * exponents may differ by a constant, which completing a square brings in. */
static bool align(ratfun *factor, field *K, const form_term *a, const form_term *b) {
    if (a->atom_count != b->atom_count) {
        return false;
    }
    *factor = b->factor;
    if (!form_same(K, a->exponent, b->exponent)) {
        const number *shift = is_quadratic(K, a->exponent) && is_quadratic(K, b->exponent)
                                  ? form_constant(K, form_sub(K, b->exponent, a->exponent))
                                  : NULL;
        if (shift == NULL) {
            return false;
        }
        *factor = ratfun_scale(K, *factor, number_apply(K, FUNCTION_EXP, shift));
    }
    for (slong i = 0; i < a->atom_count; i++) {
        const form_atom *atom = &a->atoms[i];
        const slong j = find_atom(K, b, atom);
        if (j < 0) {
            return false;
        }
        const number *gap = number_sub(K, b->atoms[j].power, atom->power);
        ratfun extra;
        if (!number_is_plainly_zero(gap) && expands(&extra, K, atom, gap)) {
            *factor = ratfun_mul(K, *factor, extra);
        } else if (!number_is_zero(K, gap)) {
            return false;
        }
    }
    return true;
}

bool form_same(field *K, form a, form b) {
    bool same = a.count == b.count;
    for (slong i = 0; same && a.terms != b.terms && i < a.count; i++) {
        ratfun factor;
        slong j = 0;
        while (j < b.count && !align(&factor, K, &a.terms[i], &b.terms[j])) {
            j++;
        }
        same = j < b.count && ratfun_equal(K, factor, a.terms[i].factor);
    }
    return same;
}

bool form_has_integral(form f) {
    bool found = false;
    for (slong i = 0; i < f.count; i++) {
        const form_term *term = &f.terms[i];
        found = found || form_has_integral(term->exponent);
        for (slong j = 0; j < term->atom_count; j++) {
            found = found || term->atoms[j].kind == ATOM_INTEGRAL ||
                    form_has_integral(term->atoms[j].inner);
        }
    }
    return found;
}

const number *form_content(field *K, form f) {
    if (f.count == 0) {
        return number_si(K, 1);
    }
    const ratfun first = f.terms[0].factor;
    const number *lead = number_div(K, poly_lead(K, scalar_primitive(K, first.top)),
                                    poly_lead(K, scalar_primitive(K, first.bottom)));
    return number_div(K, poly_lead(K, first.top), lead);
}

/* `terms` has room for one more. */
static void add_term(form_term *terms, slong *count, field *K, const form_term *term) {
    for (slong i = 0; i < *count; i++) {
        ratfun factor;
        if (!align(&factor, K, &terms[i], term)) {
            continue;
        }
        terms[i].factor = ratfun_add(K, terms[i].factor, factor);
        if (ratfun_is_zero(terms[i].factor)) {
            for (--*count; i < *count; i++) {
                terms[i] = terms[i + 1];
            }
        }
        return;
    }
    if (*count < FORM_TERM_LIMIT) {
        terms[(*count)++] = *term;
        return;
    }
    diag_fail(field_log(K), STATUS_CANNOT, "a closed form has more terms than the limit of %d",
              FORM_TERM_LIMIT);
    diag_remedy(field_log(K), "split the right-hand side, and solve for each part");
}

form form_add(field *K, form a, form b) {
    if (a.count == 0 || b.count == 0) {
        return a.count == 0 ? b : a;
    }
    form_term *terms = POOL_NEW(field_pool(K), form_term, a.count + b.count);
    slong count = a.count;
    for (slong i = 0; i < a.count; i++) {
        terms[i] = a.terms[i];
    }
    for (slong i = 0; i < b.count && field_ok(K); i++) {
        add_term(terms, &count, K, &b.terms[i]);
    }
    return (form){terms, count};
}

form form_sub(field *K, form a, form b) {
    return form_add(K, a, form_scale(K, b, number_si(K, -1)));
}

static form multiply_terms(field *K, const form_term *a, const form_term *b) {
    form_atom *atoms = POOL_NEW(field_pool(K), form_atom, a->atom_count + b->atom_count);
    slong count = a->atom_count;
    for (slong i = 0; i < a->atom_count; i++) {
        atoms[i] = a->atoms[i];
    }
    for (slong j = 0; j < b->atom_count; j++) {
        const slong i = find_atom(K, a, &b->atoms[j]);
        if (i < 0) {
            atoms[count++] = b->atoms[j];
        } else {
            atoms[i].power = number_add(K, atoms[i].power, b->atoms[j].power);
        }
    }
    return form_of_term(K, (form_term){ratfun_mul(K, a->factor, b->factor),
                                       form_add(K, a->exponent, b->exponent), atoms, count});
}

form form_mul(field *K, form a, form b) {
    form_term *terms =
        POOL_NEW(field_pool(K), form_term, FLINT_MIN(a.count * b.count, FORM_TERM_LIMIT));
    slong count = 0;
    for (slong i = 0; i < a.count; i++) {
        for (slong j = 0; j < b.count && field_ok(K); j++) {
            const form product = multiply_terms(K, &a.terms[i], &b.terms[j]);
            if (product.count > 0) {
                add_term(terms, &count, K, product.terms);
            }
        }
    }
    return (form){terms, count};
}

form form_times(field *K, form f, ratfun a) {
    form_term *terms = POOL_NEW(field_pool(K), form_term, f.count);
    for (slong i = 0; i < f.count; i++) {
        terms[i] = f.terms[i];
        terms[i].factor = ratfun_mul(K, terms[i].factor, a);
    }
    return (form){terms, ratfun_is_zero(a) ? 0 : f.count};
}

form form_scale(field *K, form f, const number *c) {
    return form_times(K, f, ratfun_number(K, c));
}
