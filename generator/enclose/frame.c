/* Makes frames. Resonances are left to exact arithmetic: a series starts with exact terms up to its
 * last one. */
#include "enclose/frame.h"

enum {
    EXACT_TERMS = 32, /* at the solution's own point, with polynomial coefficients */
    EXACT_ANALYTIC_TERMS = 10
};

frame frame_ordinary(const problem *eq, spot centre) {
    return (frame){.centre = centre, .variable = {1, false}, .analytic = true, .count = eq->order};
}

exact_start frame_start_of(const recipe *how, slong least_terms, slong finite_length) {
    field *K = how->op->ode->K;
    const slong length =
        finite_length > 0 ? finite_length : FLINT_MAX(how->last_resonance + 1, least_terms);
    const log_series terms = series_terms(how, length);
    const number **c = number_vector(K, terms.log_count * terms.length);
    for (slong k = 0; k < terms.log_count; k++) {
        for (slong n = 0; n < terms.length; n++) {
            c[k * terms.length + n] = terms.c[k][n];
        }
    }
    return (exact_start){
        how, {terms.exponent, c, terms.log_count, terms.length}, finite_length > 0};
}

static frame frame_at(const local_basis *basis, bool is_analytic, slong count,
                      const frame_column *columns) {
    const local_operator *op = &basis->op;
    const local_variable variable = {op->direction, op->point == NULL};
    return (frame){.centre = {op->point, NULL},
                   .variable = variable,
                   .analytic = is_analytic && op->point != NULL,
                   .count = count,
                   .op = op,
                   .columns = columns,
                   .monomials = basis->monomials};
}

frame frame_pinned(const local_solution *y) {
    const local_operator *op = &y->basis.op;
    pool *memory = field_pool(op->ode->K);
    frame_column *column = POOL_NEW(memory, frame_column, 1);
    *column = (frame_column){POOL_NEW(memory, exact_start, y->part_count), y->part_count};
    for (slong i = 0; i < y->part_count; i++) {
        const slong terms =
            series_has_polynomial_data(&y->parts[i]) ? EXACT_TERMS : EXACT_ANALYTIC_TERMS;
        column->starts[i] = frame_start_of(&y->parts[i], terms, y->finite_lengths[i]);
    }
    return frame_at(&y->basis, y->analytic, 0, column);
}

frame frame_knowing(const local_basis *basis, const number *const *known, bool is_analytic) {
    const slong order = basis->op.ode->order;
    field *K = basis->op.ode->K;
    pool *memory = field_pool(K);
    frame_column *columns = POOL_NEW(memory, frame_column, order + 1);
    recipe *own = POOL_NEW(memory, recipe, order);
    const number **fixed = number_vector(K, order);
    for (slong j = 0; j <= order && field_status(K) == STATUS_OK; j++) {
        const recipe *recipes = own + j;
        slong count = 0;
        if (j == order) {
            count = basis_recipes(&recipes, basis, fixed, true);
        } else if (known != NULL && known[j] != NULL) {
            fixed[j] = known[j];
        } else {
            own[j] = basis_recipe(basis, j);
            count = 1;
        }
        columns[j] = (frame_column){POOL_NEW(memory, exact_start, count), count};
        for (slong i = 0; i < count; i++) {
            columns[j].starts[i] = frame_start_of(&recipes[i], 1, 0);
        }
    }
    frame at = frame_at(basis, is_analytic, order, columns);
    at.known = known;
    return at;
}

frame frame_singular(const local_basis *basis, bool is_analytic) {
    return frame_knowing(basis, NULL, is_analytic);
}

void frame_locate(arb_t t, field *K, const frame *at, spot x, slong prec) {
    if (at->variable.at_infinity) {
        spot_enclose(t, K, x, prec + 8);
        arb_inv(t, t, prec + 8);
    } else {
        spot_offset(t, K, x, at->centre, prec);
    }
    arb_mul_si(t, t, at->variable.direction, prec + 8);
}

slong frame_root(const frame *at) {
    return at->op != NULL ? at->op->root : 1;
}

mag_srcptr frame_root_radius(pool *memory, const frame *at, const mag_t radius) {
    if (frame_root(at) == 1) {
        return radius;
    }
    mag_ptr in_root = pool_mag(memory, 1);
    mag_root(in_root, radius, (ulong)frame_root(at));
    return in_root;
}
