/* Reads trees as forms, and writes forms as trees in conventional order. */
#include <string.h>

#include "closed/form/form.h"
#include "number/named.h"

enum { FACTORED_DEGREE_LIMIT = 60 }; /* a longer polynomial is written out as it is */

static form read_power(field *K, form base, form exponent) {
    const number *c = form_constant(K, exponent);
    return c != NULL ? form_pow(K, base, c)
                     : form_call(K, FUNCTION_EXP,
                                 form_mul(K, exponent, form_call(K, FUNCTION_LOG, base)));
}

/* 1/e, one factor at a time, so that 1/(u*v^2) keeps u and v for its atoms. */
static form read_inverse(field *K, const expr *e) {
    if (e->kind == EXPR_MUL) {
        return form_mul(K, read_inverse(K, e->left), read_inverse(K, e->right));
    }
    if (e->kind == EXPR_POW && e->right->kind == EXPR_NUMBER) {
        return form_pow(K, form_read(K, e->left), number_neg(K, e->right->value));
    }
    return form_pow(K, form_read(K, e), number_si(K, -1));
}

/* Closed forms have the error function as one of their own. */
static form read_named(field *K, const expr *e, form argument) {
    const bool is_complement = strcmp(e->named->name, "erfc") == 0;
    if (e->order > 0 || (!is_complement && strcmp(e->named->name, "erf") != 0)) {
        diag_fail(field_log(K), STATUS_CANNOT, "closed forms cannot hold the function %s",
                  e->named->name);
        return argument;
    }
    const form value = form_call(K, FUNCTION_ERF, argument);
    return is_complement ? form_sub(K, form_number(K, number_si(K, 1)), value) : value;
}

form form_read(field *K, const expr *e) {
    if (e->kind == EXPR_NUMBER || e->kind == EXPR_VARIABLE) {
        return e->kind == EXPR_NUMBER ? form_number(K, e->value) : form_variable(K);
    }
    const form left = form_read(K, e->left);
    if (e->kind == EXPR_DIV) {
        return form_mul(K, left, read_inverse(K, e->right));
    }
    const form right = e->right != NULL ? form_read(K, e->right) : (form){0};
    switch (e->kind) {
    case EXPR_NEG:
        return form_sub(K, right, left);
    case EXPR_ADD:
        return form_add(K, left, right);
    case EXPR_SUB:
        return form_sub(K, left, right);
    case EXPR_MUL:
        return form_mul(K, left, right);
    case EXPR_POW:
        return read_power(K, left, right);
    case EXPR_CALL:
        return form_call(K, e->function, left);
    case EXPR_NAMED:
        return read_named(K, e, left);
    case EXPR_INTEGRAL:
        return form_integral(K, left);
    default:
        return form_times(K, left, ratfun_pow(K, ratfun_variable(K), -e->order));
    }
}

/* unit*above/below */
typedef struct {
    const number *unit;
    const expr *above;
    const expr *below;
} written_term;

static written_term written_new(field *K, const number *unit) {
    return (written_term){unit, expr_si(K, 1), expr_si(K, 1)};
}

static void written_multiply(written_term *out, field *K, const expr *base, const number *power) {
    const bool divides = number_get_fmpq(NULL, power) && scalar_looks_negative(K, power);
    const expr **side = divides ? &out->below : &out->above;
    power = divides ? number_neg(K, power) : power;
    *side = expr_mul(K, *side, expr_pow(K, base, expr_number(K, power)));
}

static const expr *written_tree(field *K, written_term whole) {
    return expr_div(K, expr_mul(K, expr_number(K, whole.unit), whole.above), whole.below);
}

typedef struct {
    written_term *items;
    slong count;
} written_sum;

static bool is_subtracted(field *K, const written_term *term) {
    return number_text(K, term->unit)[0] == '-';
}

/* In halves, so that the tree is shallow. */
static const expr *write_halves(field *K, const written_term *terms, slong count) {
    if (count <= 1) {
        return count == 1 ? written_tree(K, terms[0]) : expr_si(K, 0);
    }
    const slong first = count <= 16 ? count - 1 : count / 2;
    const expr *left = write_halves(K, terms, first);
    written_term last = terms[first];
    if (count - first == 1 && is_subtracted(K, &last)) {
        last.unit = number_neg(K, last.unit);
        return expr_sub(K, left, written_tree(K, last));
    }
    return expr_add(K, left, write_halves(K, terms + first, count - first));
}

/* 1 - x, not -x + 1. */
static const expr *write_sum(field *K, written_sum sum) {
    if (sum.count == 2 && is_subtracted(K, &sum.items[0]) && !is_subtracted(K, &sum.items[1])) {
        return write_halves(K, (const written_term[]){sum.items[1], sum.items[0]}, 2);
    }
    return write_halves(K, sum.items, sum.count);
}

/* The terms of p/x^shift, by falling powers. */
static void add_monomials(written_sum *sum, field *K, poly p, slong shift) {
    for (slong k = poly_degree(p); k >= 0; k--) {
        if (!number_is_zero(K, p.c[k])) {
            written_term *term = POOL_APPEND(field_pool(K), sum->items, sum->count);
            *term = written_new(K, p.c[k]);
            written_multiply(term, K, expr_variable(K), number_si(K, k - shift));
        }
    }
}

static void add_polynomial(written_term *out, field *K, poly monic, slong power) {
    const poly whole = scalar_primitive(K, monic);
    written_sum sum = {0};
    add_monomials(&sum, K, whole, 0);
    out->unit = number_mul(K, out->unit, number_pow_si(K, poly_lead(K, whole), -power));
    written_multiply(out, K, write_sum(K, sum), number_si(K, power));
}

/* Multiplies by p^sign. Simple factors of a numerator stay together, and so do those of x^2 - 1. */
static void add_factored(written_term *out, field *K, poly p, slong sign) {
    const slong zeros = FLINT_MAX(poly_valuation(K, p), 0);
    out->unit = number_mul(K, out->unit, number_pow_si(K, poly_lead(K, p), sign));
    written_multiply(out, K, expr_variable(K), number_si(K, sign * zeros));
    p = poly_monic(K, poly_mul_power(K, p, -zeros));
    poly_power *factors = NULL;
    const bool worthwhile = p.length > 2 && p.length <= FACTORED_DEGREE_LIMIT &&
                            (sign < 0 || poly_gcd(K, p, poly_derivative(K, p)).length > 1);
    const slong count = worthwhile ? poly_factor(&factors, K, p) : 0;
    for (slong i = 0; i < count; i++) {
        const slong power = factors[i].power;
        poly base = factors[i].base;
        for (slong j = i + 1; j < count; j++) {
            const poly both = poly_mul(K, base, factors[j].base);
            if (factors[j].power == power && scalar_is_binomial(K, both)) {
                base = both;
                factors[j].power = 0;
            }
        }
        if (power > (sign < 0 ? 0 : 1)) {
            add_polynomial(out, K, base, sign * power);
            p = poly_quotient(K, p, poly_pow(K, base, power));
        }
    }
    if (p.length > 1) {
        add_polynomial(out, K, p, sign);
    }
}

/* Divides p by `base` as often as it goes, and returns how often. */
static slong remove_factor(poly *p, field *K, poly base) {
    for (slong count = 0;; count++) {
        poly rest = {0};
        const poly quotient = poly_divrem(&rest, K, *p, base);
        if (rest.length > 0 || quotient.length == 0 || !field_ok(K)) {
            return count;
        }
        *p = quotient;
    }
}

static const expr *write_atom(field *K, const form_atom *atom) {
    const expr *inner = form_write(K, atom->inner);
    if (atom->kind == ATOM_BASE) {
        return inner;
    }
    return atom->kind == ATOM_CALL ? expr_call(K, atom->function, inner) : expr_integral(K, inner);
}

/* The order of a product's factors, with the exponential after the bases. */
typedef enum { ORDER_VARIABLE, ORDER_BASE, ORDER_CALL, ORDER_INTEGRAL } atom_order;

static atom_order order_of(field *K, const form_atom *atom) {
    if (atom->kind == ATOM_BASE) {
        return form_same(K, atom->inner, form_variable(K)) ? ORDER_VARIABLE : ORDER_BASE;
    }
    return atom->kind == ATOM_CALL ? ORDER_CALL : ORDER_INTEGRAL;
}

static void add_atoms(written_term *out, field *K, const form_term *term,
                      const number *const *powers, atom_order wanted) {
    for (slong j = 0; j < term->atom_count; j++) {
        if (order_of(K, &term->atoms[j]) == wanted) {
            written_multiply(out, K, write_atom(K, &term->atoms[j]), powers[j]);
        }
    }
}

static written_term write_term(field *K, const form_term *term) {
    poly top = term->factor.top, bottom = term->factor.bottom;
    const number **powers = number_vector(K, term->atom_count);
    for (slong j = 0; j < term->atom_count; j++) {
        const form_atom *atom = &term->atoms[j];
        ratfun base;
        powers[j] = atom->power;
        if (atom->kind == ATOM_BASE && form_get_ratfun(&base, K, atom->inner) &&
            base.bottom.length == 1) {
            const slong above = remove_factor(&top, K, base.top);
            powers[j] = number_add_si(K, powers[j], above - remove_factor(&bottom, K, base.top));
        }
    }
    written_term whole = written_new(K, number_si(K, 1));
    add_atoms(&whole, K, term, powers, ORDER_VARIABLE);
    add_factored(&whole, K, top, 1);
    add_factored(&whole, K, bottom, -1);
    add_atoms(&whole, K, term, powers, ORDER_BASE);
    if (term->exponent.count > 0) {
        const expr *exponential = expr_call(K, FUNCTION_EXP, form_write(K, term->exponent));
        whole.above = expr_mul(K, whole.above, exponential);
    }
    add_atoms(&whole, K, term, powers, ORDER_CALL);
    add_atoms(&whole, K, term, powers, ORDER_INTEGRAL);
    return whole;
}

/* Whether it is a sum of powers of x that has no repeated or irrational factor to show. */
static bool reads_as_sum(field *K, ratfun a) {
    const poly top = poly_mul_power(K, a.top, -poly_valuation(K, a.top));
    return poly_valuation(K, a.bottom) == poly_degree(a.bottom) &&
           poly_is_rational(top) == poly_is_rational(poly_monic(K, top)) &&
           (top.length > FACTORED_DEGREE_LIMIT ||
            poly_gcd(K, top, poly_derivative(K, top)).length == 1);
}

const expr *form_write(field *K, form f) {
    written_sum sum = {0};
    for (slong i = 0; i < f.count; i++) {
        ratfun a;
        if (form_get_ratfun(&a, K, (form){&f.terms[i], 1}) && reads_as_sum(K, a)) {
            add_monomials(&sum, K, a.top, poly_degree(a.bottom));
        } else {
            const written_term term = write_term(K, &f.terms[i]);
            *POOL_APPEND(field_pool(K), sum.items, sum.count) = term;
        }
    }
    return write_sum(K, sum);
}

const number *form_unit(field *K, form f) {
    return f.count == 0 ? number_si(K, 1) : write_term(K, f.terms).unit;
}

const expr *form_write_ratfun(field *K, ratfun a) {
    return form_write(K, form_ratfun(K, a));
}
