/* A named function at exact arguments: its values, and its series about them. */
#include <string.h>

#include "enclose/named_state.h"

enum {
    FIRST_BITS = 64,
    SIDE_BITS = 64 /* a side of x is opened as far as x + direction*2^-SIDE_BITS */
};

/* A derivative at a site, as a computed constant. */
typedef struct {
    computed_constant constant;
    const stretch *at;
    const number *exact; /* in the stretch's field, or NULL */
    arb_ptr ball;
    slong bits; /* that `ball` was found to */
    slong order;
} site_value;

struct named_site {
    const char *text; /* of the argument */
    const stretch *at;
    site_value **values;
    slong value_count;
    const stretch *sides[2]; /* to the left and right, once they have been asked for */
    const expr *sums[2];     /* of the parts there, in the side's field; NULL if there is none */
};

static named_site *site_at(field *K, named_state *f, const number *x) {
    const char *written = number_text(K, x);
    for (slong i = 0; i < f->site_count; i++) {
        const stretch *at = f->sites[i]->at;
        if (strcmp(f->sites[i]->text, written) == 0 &&
            number_same(K, x, number_import(K, at->K, at->ends[0]))) {
            return f->sites[i];
        }
    }
    pool *memory = field_pool(f->home);
    named_site *added = POOL_NEW(memory, named_site, 1);
    added->text = pool_string(memory, written, strlen(written));
    added->at = stretch_open(f, K, (const number *[]){x, x});
    *POOL_APPEND(memory, f->sites, f->site_count) = added;
    return added;
}

static const char *call_text(const named_state *f, slong order, const char *x) {
    pool *memory = field_pool(f->home);
    char *primes = pool_alloc(memory, (size_t)order + 1, 1);
    memset(primes, '\'', (size_t)order);
    const char *arguments = f->base.arguments;
    return pool_format(memory, "%s%s(%s%s%s)", f->base.name, primes,
                       arguments != NULL ? arguments : "", arguments != NULL ? ", " : "", x);
}

static bool refine(site_value *own, diag *log, slong bits) {
    enclosure_renew_budget(own->at->balls);
    enclosure_value(own->ball, &own->exact, own->at->balls, own->at->ends[0], own->order, bits);
    const bool is_found = stretch_report(own->at, log);
    own->bits = is_found ? bits : 0;
    return is_found;
}

static void enclose_value(arb_t out, void *context, diag *log, slong prec) {
    site_value *own = context;
    slong bits = FIRST_BITS;
    while (bits < prec) {
        bits += bits / 2;
    }
    if (bits <= own->bits || refine(own, log, bits)) {
        arb_set_round(out, own->ball, prec + FIRST_BITS);
    } else {
        arb_indeterminate(out);
    }
}

/* NULL after a failure. */
static site_value *value_at(field *K, named_state *f, named_site *where, slong order) {
    for (slong i = 0; i < where->value_count; i++) {
        if (where->values[i]->order == order) {
            return where->values[i];
        }
    }
    pool *memory = field_pool(f->home);
    site_value *own = POOL_NEW(memory, site_value, 1);
    *own = (site_value){.constant = {call_text(f, order, where->text), enclose_value, own},
                        .at = where->at,
                        .ball = pool_arb(memory, 1),
                        .order = order};
    if (where->at->y == NULL) {
        diag_fail(field_log(K), STATUS_BAD_INPUT, "%s has no real value", own->constant.text);
        named_suggest_domain(field_log(K), f);
    } else if (refine(own, field_log(K), FIRST_BITS) && !arf_is_finite(arb_midref(own->ball))) {
        diag_fail(field_log(K), STATUS_BAD_INPUT, "%s has no finite value", own->constant.text);
    }
    if (!field_ok(K)) {
        return NULL;
    }
    *POOL_APPEND(memory, where->values, where->value_count) = own;
    return own;
}

/* By symmetry, a negative argument shares its constant with the positive one. */
static const number *derivative_at(field *K, named_state *f, slong order, const number *x) {
    const int side = f->base.symmetry != PARITY_NONE && !f->has_domain ? number_sign(K, x) : 1;
    const bool is_odd = (f->base.symmetry == PARITY_ODD) == (order % 2 == 0);
    const site_value *own = value_at(K, f, site_at(K, f, side < 0 ? number_neg(K, x) : x), order);
    if (own == NULL) {
        return number_si(K, 1);
    }
    const number *value = own->exact != NULL ? number_import(K, own->at->K, own->exact)
                                             : number_computed(K, &own->constant);
    return side < 0 && is_odd ? number_neg(K, value) : value;
}

static const number *factorial(field *K, slong n) {
    return number_apply(K, FUNCTION_GAMMA, number_si(K, n + 1));
}

static bool is_real_number(field *K, const number *x) {
    return field_ok(K) && !number_has_parameters(K, x) && number_is_real(K, x);
}

/* A high derivative follows from the equation, so that the relations among them are exact. */
const number *named_value(field *K, const named_function *f, slong order, const number *x) {
    named_state *own = named_state_of(f);
    if (!is_real_number(K, x)) {
        diag_fail(field_log(K), STATUS_CANNOT, "%s takes only a real number here, and not %s",
                  f->name, number_text(K, x));
        return number_si(K, 1);
    }
    if (order >= own->first->basis.op.ode->order && named_is_analytic(K, f, x)) {
        const poly series = named_taylor(K, f, x, order + 1);
        return number_mul(K, poly_coefficient(K, series, order), factorial(K, order));
    }
    return derivative_at(K, own, order, x);
}

bool named_is_analytic(field *K, const named_function *f, const number *x) {
    if (!is_real_number(K, x)) {
        return false;
    }
    if (f->is_entire) {
        return true;
    }
    const stretch *at = site_at(K, named_state_of(f), x)->at;
    return at->y != NULL && at->checked[0].analytic && at->checked[1].analytic;
}

/* An analytic function has weights only on whole powers, and they are its Taylor coefficients.
 * Those past the first n terms may be left as 0. */
static const number *const *analytic_weights(named_state *f, const local_basis *basis, slong n) {
    field *K = basis->op.ode->K;
    const local_solution *y = f->first;
    const bool is_pin =
        y->analytic && y->basis.op.point != NULL &&
        number_same(K, basis->op.point, number_import(K, f->home, y->basis.op.point));
    const number **weights = number_vector(K, basis->count);
    for (slong i = 0; i < basis->count; i++) {
        const monomial *m = &basis->monomials[i];
        slong power = 0;
        if (is_pin) {
            weights[i] = number_import(K, f->home, y->weights[i]);
        } else if (m->log_power == 0 && number_get_si(&power, m->exponent) && power >= 0 &&
                   power < n) {
            const number *derivative = derivative_at(K, f, power, basis->op.point);
            weights[i] = number_div(K, derivative, factorial(K, power));
        }
    }
    return weights;
}

poly named_taylor(field *K, const named_function *f, const number *x, slong n) {
    named_state *own = named_state_of(f);
    if (n == 1) {
        return poly_constant(K, derivative_at(K, own, 0, x));
    }
    local_basis *basis = POOL_NEW(field_pool(K), local_basis, 1);
    if (basis_at(basis, named_equation(K, f), x, 1) != STATUS_OK) {
        return (poly){0};
    }
    const recipe *parts = NULL;
    const slong count = basis_recipes(&parts, basis, analytic_weights(own, basis, n), true);
    poly sum = {0};
    slong power = 0;
    for (slong i = 0; i < count && field_ok(K); i++) {
        if (number_get_si(&power, parts[i].exponent)) {
            sum = poly_add(K, sum, named_row(K, &parts[i], 0, power, n));
        }
    }
    return sum;
}

static bool is_pinned_at(const stretch *own, const number *x, int direction) {
    const local_operator *op = own->y != NULL ? &own->y->basis.op : NULL;
    return op != NULL && op->point != NULL && op->direction == direction &&
           number_equal(own->K, op->point, x);
}

const expr *named_beside(field *K, const named_function *f, const number *x, int direction) {
    if (!is_real_number(K, x)) {
        return NULL;
    }
    named_state *own = named_state_of(f);
    named_site *where = site_at(K, own, x);
    const int side = direction > 0;
    if (where->sides[side] == NULL) {
        const number *step = number_pow_si(K, number_si(K, 2), -SIDE_BITS);
        const number *ends[2];
        ends[1 - side] = x;
        ends[side] = number_add(K, x, number_mul_si(K, step, direction));
        stretch *beside = stretch_open(own, K, ends);
        if (!is_pinned_at(beside, beside->ends[1 - side], direction)) {
            beside = named_pin_at_end(beside, 1 - side, call_text(own, 0, where->text));
        }
        where->sides[side] = beside;
        where->sums[side] = beside->y != NULL ? named_parts_sum(beside, f->name) : NULL;
        diag_forgive(field_log(beside->K));
    }
    return expr_import(K, where->sides[side]->K, where->sums[side]);
}
