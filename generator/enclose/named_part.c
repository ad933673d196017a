/* A named function beside a regular singular point: a sum of powers and logs, times the rows of its
 * Frobenius series. */
#include "enclose/named_state.h"

enum { WEIGHT_RADIUS_BITS = 8, WEIGHT_GUARD_BITS = 32 };

poly named_row(field *K, const recipe *how, slong log_power, slong exponent, slong n) {
    field *from = how->op->ode->K;
    if (n <= exponent) {
        return (poly){0};
    }
    const log_series series = series_terms(how, n - exponent);
    if (log_power >= series.log_count) {
        return (poly){0};
    }
    const poly row = poly_new(from, series.c[log_power], series.length);
    return poly_mul_power(K, from == K ? row : poly_import(K, from, row), exponent);
}

static bool part_is_analytic(field *K, const named_function *f, const number *x) {
    (void)f;
    return number_is_zero(K, x);
}

static poly part_taylor(field *K, const named_function *f, const number *x, slong n) {
    const named_part *own = f->state;
    if (!part_is_analytic(K, f, x)) {
        diag_fail(field_log(K), STATUS_CANNOT, "a series of %s has no value at %s", f->name,
                  number_text(K, x));
        return (poly){0};
    }
    const size_t mark = field_mark(own->whole->K);
    const poly row = named_row(K, own->how, own->log_power, 0, n);
    field_release(own->whole->K, mark, NULL, 0);
    stretch_report(own->whole, field_log(K));
    return row;
}

static const number *part_value(field *K, const named_function *f, slong order, const number *x) {
    const number *coefficient = poly_coefficient(K, part_taylor(K, f, x, order + 1), order);
    return number_mul(K, coefficient, number_apply(K, FUNCTION_GAMMA, number_si(K, order + 1)));
}

static const named_methods PART_METHODS = {
    .value = part_value, .is_analytic = part_is_analytic, .taylor = part_taylor};

const named_part *named_part_of(const named_function *f) {
    return f->methods == &PART_METHODS ? f->state : NULL;
}

/* With a symmetric equation the recurrence steps by 2, so only a weight can start odd terms. */
static parity symmetry_of_rows(const recipe *how) {
    const equation *ode = how->op->ode;
    bool is_even = number_is_plainly_zero(how->op->point) && equation_is_homogeneous(ode) &&
                   equation_parity(ode) != PARITY_NONE;
    for (slong i = 0; i < how->resonance_count; i++) {
        const resonance *root = &how->resonances[i];
        for (slong k = 0; k < root->multiplicity && root->offset % 2 == 1; k++) {
            is_even = is_even && number_is_plainly_zero(root->weights[k]);
        }
    }
    return is_even ? PARITY_EVEN : PARITY_NONE;
}

static const expr *row_tree(const stretch *own, const char *name, slong index, slong log_power) {
    field *K = own->K;
    const recipe *how = &own->y->parts[index];
    const slong length = own->y->finite_lengths[index];
    if (length > 0) {
        return expr_from_poly(K, named_row(K, how, log_power, 0, length));
    }
    named_part *part = POOL_NEW(field_pool(K), named_part, 1);
    *part = (named_part){.base = {.methods = &PART_METHODS,
                                  .state = part,
                                  .name = pool_format(field_pool(K), "%s_series", name),
                                  .symmetry = symmetry_of_rows(how)},
                         .whole = own,
                         .how = how,
                         .log_power = log_power};
    return expr_named(K, &part->base, 0, expr_variable(K));
}

const expr *named_parts_sum(const stretch *own, const char *name) {
    field *K = own->K;
    const local_solution *y = own->y;
    if (y->formal != NULL || y->basis.op.root != 1) {
        return NULL;
    }
    const expr *t = expr_variable(K), *sum = expr_si(K, 0);
    for (slong i = 0; i < y->part_count; i++) {
        if (!number_is_real(K, y->parts[i].exponent)) {
            return NULL;
        }
        const expr *factor = expr_pow(K, t, expr_number(K, y->parts[i].exponent));
        const slong rows = series_log_count(&y->parts[i]);
        for (slong k = 0; k < rows; k++) {
            sum = expr_add(K, sum, expr_mul(K, factor, row_tree(own, name, i, k)));
            factor = expr_mul(K, factor, expr_call(K, FUNCTION_LOG, t));
        }
    }
    return field_ok(K) ? sum : NULL;
}

const series_part *named_find_row(slong *offset, field *K, const expansion *e,
                                  const number *exponent, slong log_power) {
    for (slong i = 0; i < e->part_count; i++) {
        const series_part *own = &e->parts[i];
        if (own->log_power == log_power && basis_gap(offset, K, own->exponent, exponent)) {
            return own;
        }
    }
    return NULL;
}

/* The coefficient of one monomial in the expansion at an end, as a computed constant. */
typedef struct {
    computed_constant constant;
    const stretch *whole;
    const monomial *term;
    site where;
} end_weight;

static void read_coefficient(arb_t out, field *K, const expansion *e, const monomial *term) {
    slong offset = 0;
    const series_part *row = named_find_row(&offset, K, e, term->exponent, term->log_power);
    arb_zero(out);
    if (row != NULL && offset <= 0 && -offset < row->length) {
        arb_set(out, row->coefficients - offset);
    } else if (row != NULL && offset <= 0) {
        mag_ptr power = arb_radref(out);
        arf_get_mag_lower(power, e->radius);
        mag_pow_ui_lower(power, power, (ulong)-offset);
        mag_div(power, row->tail, power);
    }
}

static void enclose_weight(arb_t out, void *context, diag *log, slong prec) {
    const end_weight *own = context;
    enclosure *y = own->whole->balls;
    pool scratch;
    pool_init(&scratch);
    arf_ptr radius = pool_arf(&scratch, 1);
    enclosure_renew_budget(y);
    enclosure_reach(radius, y, own->where);
    if (arf_cmp_si(radius, 1) > 0) {
        arf_one(radius);
    }
    arf_mul_2exp_si(radius, radius, -WEIGHT_RADIUS_BITS);
    const slong bits = prec + WEIGHT_GUARD_BITS + WEIGHT_RADIUS_BITS * own->term->offset;
    expansion e = {0};
    if (field_ok(own->whole->K) &&
        enclosure_expand(&e, &scratch, y, &(expansion_request){own->where, radius, 0, bits}) ==
            EXPAND_DONE) {
        read_coefficient(out, own->whole->K, &e, own->term);
    }
    if (!stretch_report(own->whole, log)) {
        arb_indeterminate(out);
    }
    pool_clear(&scratch);
}

static const number *computed_weight(field *K, const stretch *whole, int end, const monomial *term,
                                     const char *text) {
    end_weight *own = POOL_NEW(field_pool(K), end_weight, 1);
    *own = (end_weight){.constant = {text, enclose_weight, own},
                        .whole = whole,
                        .term = term,
                        .where = {end == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL}};
    return number_computed(K, &own->constant);
}

/* In K, on the basis of `whole` at that end; NULL if an exponent is not real. */
static const number *const *weights_at_end(field *K, const stretch *whole, const local_basis *basis,
                                           int end, const char *call) {
    const known_weights *known =
        known_find(whole->K, whole->y->known, basis->op.point, basis->op.direction);
    const number **weights = number_vector(K, basis->count);
    for (slong i = 0; i < basis->count; i++) {
        if (!number_is_real(whole->K, basis->monomials[i].exponent)) {
            return NULL;
        }
        const char *text = pool_format(field_pool(K), "weight(%ld, %s)", (long)i + 1, call);
        const bool is_known =
            known != NULL && known->direction == basis->op.direction && known->weights[i] != NULL;
        weights[i] = is_known ? number_import(K, whole->K, known->weights[i])
                              : computed_weight(K, whole, end, &basis->monomials[i], text);
    }
    return weights;
}

stretch *named_pin_at_end(const stretch *whole, int end, const char *call) {
    pool *memory = field_pool(whole->K);
    stretch *own = POOL_NEW(memory, stretch, 1);
    field *K = own->K = named_private_field(memory);
    local_basis *basis = POOL_NEW(memory, local_basis, 1);
    conditions given = {.direction = 1 - 2 * end};
    if (whole->y != NULL && whole->checked[end].singular && !whole->checked[end].analytic &&
        basis_at(basis, whole->y->basis.op.ode, whole->ends[end], given.direction) == STATUS_OK) {
        given.weights = weights_at_end(K, whole, basis, end, call);
    }
    diag_forgive(field_log(whole->K));
    if (given.weights != NULL) {
        own->ends[0] = own->ends[1] = number_import(K, whole->K, whole->ends[end]);
        given.point = given.ends[0] = given.ends[1] = own->ends[0];
        own->y = solution_pin(equation_import(K, basis->op.ode), &given);
    }
    own->y = own->y != NULL && own->y->basis.op.direction == given.direction ? own->y : NULL;
    own->balls = own->y != NULL ? enclosure_open(K, own->y, own->ends) : NULL;
    return own;
}
