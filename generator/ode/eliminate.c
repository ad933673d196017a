/* The k-th derivative of y = u*Y + v is u_k*Y + v_k, where
 *
 *     u_(k+1) = u_k' + u_k*A,    v_(k+1) = v_k' + u_k*b.
 *
 * The first u_k that depends on those before it gives the sum of c_k*u_k = 0, and so the equation:
 * the sum of c_k*y^(k) is that of c_k*v_k. The c_k are found by Bareiss's fraction-free
 * elimination, in which every entry is a minor, and are then checked by substitution. */
#include "ode/eliminate.h"

#include "ode/rows.h"

enum { ROW_LIMIT = EQUATION_ORDER_LIMIT + 1 };

struct eliminator {
    field *K;
    differential_field *D;
    field *F;
    slong size;
    element_row slopes[SYSTEM_SIZE_LIMIT];
    element_row derivatives[ROW_LIMIT];
    const number *scales[ROW_LIMIT]; /* scales[k]*u_k has no denominators */
    /* Each has `size` entries, and then the weights with which the scaled u_k give them. */
    element_row echelon[ROW_LIMIT];
    slong pivots[ROW_LIMIT];
    slong order; /* from eliminate_open */
};

/* Adds u_k to the echelon form, and returns whether it is independent of the earlier ones. */
static bool add_row(eliminator *E, slong k) {
    field *F = E->F;
    const slong width = E->size + k + 1;
    element_row row = E->echelon[k] = number_vector(F, E->size + ROW_LIMIT);
    for (slong i = 0; i < E->size; i++) {
        row[i] = E->derivatives[k][i];
    }
    E->scales[k] = differential_clear(E->D, row, E->size);
    const number *previous = row[width - 1] = number_si(F, 1);
    const size_t mark = field_mark(F);
    for (slong j = 0; j < k && field_ok(F); j++) {
        const number *pivot = E->echelon[j][E->pivots[j]], *own = row[E->pivots[j]];
        for (slong i = 0; i < width; i++) {
            const number *minor =
                number_sub(F, number_mul(F, pivot, row[i]), number_mul(F, own, E->echelon[j][i]));
            row[i] = differential_quotient(E->D, minor, previous);
        }
        field_release(F, mark, row, width);
        previous = pivot;
    }
    const slong best = row_choose_pivot(E->D, row, 0, E->size);
    E->pivots[k] = best;
    return best >= 0 && !differential_is_zero(E->D, number_denominator(F, E->scales[k]));
}

/* The sum of c[k] times entry i of derivative k. */
static const number *combined(const eliminator *E, element_row c, slong order, slong i) {
    const number *sum = number_si(E->F, 0);
    for (slong k = 0; k <= order; k++) {
        sum = number_add(E->F, sum, number_mul(E->F, c[k], E->derivatives[k][i]));
    }
    return differential_reduce(E->D, sum);
}

static void refuse_relation(const eliminator *E) {
    diag_fail(field_log(E->F), STATUS_CANNOT,
              "the functions in the coefficients are related in a way that is not known");
}

/* The c_k, coprime, and with a positive number in front of the last. */
static element_row relation_of(const eliminator *E, slong order) {
    field *F = E->F;
    element_row c = number_vector(F, order + 1);
    for (slong k = 0; k <= order; k++) {
        c[k] = number_mul(F, E->echelon[order][E->size + k], E->scales[k]);
    }
    /* The relations between atoms can reveal a common factor, or hide one. */
    for (slong round = 0; round < 2; round++) {
        differential_clear(E->D, c, order + 1);
        for (slong k = 0; k <= order; k++) {
            c[k] = differential_reduce(E->D, c[k]);
        }
    }
    differential_clear(E->D, c, order + 1);
    const number *unit = differential_unit(E->D, c[order]);
    for (slong k = 0; k <= order; k++) {
        c[k] = number_div(F, c[k], unit);
    }
    for (slong i = 0; i < E->size; i++) {
        if (!differential_is_zero(E->D, combined(E, c, order, i))) {
            refuse_relation(E);
        }
    }
    return c;
}

/* Differentiates until the u_k are dependent, and returns the last k. */
static slong find_order(eliminator *E) {
    slong order = 0;
    while (add_row(E, order) && field_ok(E->F)) {
        if (order == EQUATION_ORDER_LIMIT) {
            field_over_limit(E->F, "the order of the derived equation", EQUATION_ORDER_LIMIT);
            break;
        }
        E->derivatives[order + 1] = row_derivative(E->D, E->derivatives[order], E->slopes, E->size);
        order++;
    }
    return order;
}

static void derive(elimination *out, eliminator *E, parsed_equation written) {
    field *K = E->K;
    slong order = find_order(E);
    if (!field_ok(E->F)) {
        return;
    }
    element_row c = number_vector(E->F, 2);
    if (order > 0) {
        c = relation_of(E, order);
    } else {
        E->derivatives[++order] = row_derivative(E->D, E->derivatives[0], E->slopes, E->size);
        c[1] = number_si(E->F, 1);
    }
    combination *derivatives = POOL_NEW(field_pool(K), combination, order + 1);
    written.left = expr_si(K, 0);
    for (slong k = order; k >= 0; k--) {
        const expr *term = expr_mul(K, differential_write(E->D, c[k]), expr_unknown(K, k));
        written.left = expr_add(K, written.left, term);
        derivatives[k] = row_write(E->D, K, E->derivatives[k], E->size);
    }
    written.right = differential_write(E->D, combined(E, c, order, E->size));
    out->derivatives = derivatives;
    if (field_ok(E->F)) {
        equation_from(&out->ode, K, written);
    }
}

static eliminator *eliminator_new(pool *scratch, field *K, const first_order_system *system) {
    eliminator *E = POOL_NEW(scratch, eliminator, 1);
    *E = (eliminator){
        .K = K, .D = differential_new(scratch, K, system->variable), .size = system->size};
    E->F = differential_numbers(E->D);
    for (slong i = 0; i < E->size; i++) {
        E->slopes[i] = row_read(E->D, system->slopes[i], E->size, E->size + 1);
    }
    return E;
}

status eliminate(elimination *out, field *K, const first_order_system *system, combination wanted,
                 const char *unknown) {
    *out = (elimination){.ode = {.K = K}};
    if (system->size > SYSTEM_SIZE_LIMIT) {
        field_over_limit(K, "the size of the first-order system", SYSTEM_SIZE_LIMIT);
        return field_status(K);
    }
    pool scratch;
    pool_init(&scratch);
    eliminator *E = eliminator_new(&scratch, K, system);
    E->derivatives[0] = row_read(E->D, wanted, E->size, E->size + 1);
    derive(out, E, (parsed_equation){.unknown = unknown, .variable = system->variable});
    pool_clear(&scratch);
    out->ode.derivation = derivation_new(K, system, wanted);
    return field_status(K);
}

eliminator *eliminate_open(pool *scratch, field *K, const first_order_system *system,
                           const elimination *from) {
    eliminator *E = eliminator_new(scratch, K, system);
    E->derivatives[0] = row_read(E->D, from->derivatives[0], E->size, E->size + 1);
    E->order = find_order(E);
    if (E->order != from->ode.order) {
        refuse_relation(E);
    }
    return E;
}

/* The target takes the place of the last derivative in the relation. */
bool eliminate_express(combination *out, eliminator *E, combination target, slong order) {
    field *F = E->F;
    element_row row = row_read(E->D, target, E->size, E->size + 1);
    for (slong k = 0; k < order && field_ok(F); k++) {
        row = row_derivative(E->D, row, E->slopes, E->size);
    }
    E->derivatives[E->order] = row;
    if (!field_ok(F) || add_row(E, E->order) || !field_ok(F)) {
        return false;
    }
    if (out != NULL) {
        element_row c = relation_of(E, E->order);
        const number *rest = combined(E, c, E->order, E->size), *divisor = c[E->order];
        for (slong k = 0; k <= E->order; k++) {
            c[k] = number_div(F, k < E->order ? number_neg(F, c[k]) : rest, divisor);
        }
        *out = row_write(E->D, E->K, c, E->order);
    }
    return field_ok(F);
}
