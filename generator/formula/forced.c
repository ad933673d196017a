/* L takes the solutions of the raised equation to those of M, and so the weights at any place to
 * the weights there. Each weight of r that is known is thus a linear equation in those of y. */
#include "formula/forced.h"

#include "boundary/rows.h"
#include "formula/derived.h"
#include "formula/weights.h"
#include "ode/eliminate.h"

enum { LONGEST_START = 256 }; /* terms of a series that L is applied to */

/* The unknowns from `first` on are the derivatives of a solution of `ode`. Its right-hand side is
 * the unknown that follows them, or with `is_last` its own. */
static void add_companion(combination *slopes, slong size, slong first, const equation *ode,
                          bool is_last) {
    field *K = ode->K;
    const expr *lead = ode->coefficients[ode->order];
    for (slong k = 0; k < ode->order; k++) {
        const expr **u = POOL_NEW(field_pool(K), const expr *, size + 1);
        const bool is_top = k + 1 == ode->order;
        for (slong j = 0; is_top && j < ode->order; j++) {
            u[first + j] = expr_neg(K, expr_div(K, ode->coefficients[j], lead));
        }
        u[first + k + 1] =
            is_top ? expr_div(K, is_last ? ode->right : expr_si(K, 1), lead) : expr_si(K, 1);
        slopes[first + k] = (combination){u, u[size]};
    }
}

static const equation *raise_order(const equation *ode, const equation *of_right) {
    field *K = ode->K;
    const slong size = ode->order + of_right->order;
    combination *slopes = POOL_NEW(field_pool(K), combination, size);
    add_companion(slopes, size, 0, ode, false);
    add_companion(slopes, size, ode->order, of_right, true);
    const expr **u = POOL_NEW(field_pool(K), const expr *, size);
    u[0] = expr_si(K, 1);
    elimination *found = POOL_NEW(field_pool(K), elimination, 1);
    eliminate(found, K, &(first_order_system){slopes, size, ode->written.variable},
              (combination){u, NULL}, ode->written.unknown);
    return &found->ode;
}

const raised_equation *forced_raise(const equation *ode, const number *const ends[2]) {
    field *K = ode->K;
    if (!ode->right->has_named || ode->polynomials == NULL || !field_ok(K)) {
        return NULL;
    }
    raised_equation *both = POOL_NEW(field_pool(K), raised_equation, 1);
    both->original = ode;
    both->right = derived_solution(K, &(formula_request){.tree = ode->right,
                                                         .variable = ode->written.variable,
                                                         .unknown = ode->written.unknown,
                                                         .ends = ends});
    field_attempt trial;
    attempt_begin(&trial, K);
    both->raised = both->right != NULL ? raise_order(ode, both->right->basis.op.ode) : NULL;
    return attempt_end(&trial, K) && both->raised != NULL && both->raised->polynomials != NULL
               ? both
               : NULL;
}

/* How many terms of a series decide all the weights of L of it. In its variable s, a derivative
 * lowers the exponent by at most deg(Q) + root, and a factor x by at most the root. */
static slong terms_needed(const equation *ode, const recipe *part, const formal_basis *of_right) {
    field *K = ode->K;
    const local_operator *op = part->op;
    const formal_block *block = formal_block_of(of_right, operator_exponential(op));
    slong length = 1, degree = 0;
    for (slong i = 0; block != NULL && i < block->basis.count; i++) {
        const number *last =
            number_div_si(K, number_mul_si(K, block->basis.monomials[i].exponent, op->root),
                          block->basis.op.root);
        while (field_ok(K) &&
               number_compare(K, number_add_si(K, part->exponent, length), last) <= 0) {
            if (++length > LONGEST_START) {
                field_over_limit(K, "the gap between two exponents", LONGEST_START);
            }
        }
    }
    for (slong k = 0; k <= ode->order && op->point == NULL; k++) {
        degree = FLINT_MAX(degree, poly_degree(ode->polynomials[k]));
    }
    return length + ode->order * (FLINT_MAX(poly_degree(op->exponential), 0) + op->root) +
           degree * op->root;
}

/* The weights of L(y), where y has the weight 1 with this index and no other; or, for the order as
 * the index, is the particular solution that has none. */
static const number *const *image_of(const raised_equation *both, const formal_basis *formal,
                                     const formal_basis *of_right, slong index) {
    const equation *ode = both->original;
    field *K = ode->K;
    const number **weights = number_vector(K, both->raised->order + 1);
    weights[index] = number_si(K, 1);
    const recipe *parts = NULL;
    const slong count = formal_recipes(&parts, formal, weights, index == both->raised->order);
    const expr *y = expr_si(K, 0), *image = y;
    for (slong i = 0; i < count && field_ok(K); i++) {
        y = expr_add(K, y, formula_series_start(&parts[i], terms_needed(ode, &parts[i], of_right)));
    }
    for (slong k = 0; k <= ode->order && field_ok(K); k++) {
        image = expr_add(K, image, expr_mul(K, ode->coefficients[k], y));
        y = k < ode->order ? expr_derivative(K, y) : y;
    }
    return formula_weights(of_right, image, NULL);
}

const weight_map *forced_map(const raised_equation *both, const number *point, int direction) {
    field *K = both->raised->K;
    const slong width = both->raised->order, height = width - both->original->order;
    weight_map *map = POOL_NEW(field_pool(K), weight_map, 1);
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    if (formal_at(formal, both->raised, point, direction) != STATUS_OK ||
        formal_at(&map->of_right, both->right->basis.op.ode, point, direction) != STATUS_OK) {
        return NULL;
    }
    map->rows = POOL_NEW(field_pool(K), const number **, height);
    for (slong j = 0; j < height; j++) {
        map->rows[j] = number_vector(K, width + 1);
    }
    for (slong i = 0; i <= width && field_ok(K); i++) {
        const number *const *image = image_of(both, formal, &map->of_right, i);
        for (slong j = 0; j < height; j++) {
            map->rows[j][i] = image[j];
        }
    }
    return field_ok(K) ? map : NULL;
}

/* The weights of y at a place that those of r fix, with NULL for the others; `earlier` may hold
 * some more. NULL after a failure. */
static const number *const *weights_from(const raised_equation *both, known_weights of_right,
                                         const known_weights *earlier) {
    field *K = both->raised->K;
    const slong width = both->raised->order;
    const weight_map *map = forced_map(both, of_right.point, of_right.direction);
    row_set set = rows_new(K, width, 0);
    for (slong j = 0; map != NULL && j < width - both->original->order; j++) {
        if (of_right.weights[j] != NULL) {
            const exact_row row = {map->rows[j], NULL};
            row.c[width] = number_sub(K, row.c[width], of_right.weights[j]);
            rows_add(&set, row);
        }
    }
    for (slong i = 0; earlier != NULL && i < width; i++) {
        if (earlier->weights[i] != NULL && rows_value(&set, i) == NULL) {
            const exact_row row = rows_blank(&set, -1);
            row.c[i] = number_si(K, -1);
            row.c[width] = earlier->weights[i];
            rows_add(&set, row);
        }
    }
    const number **weights = number_vector(K, width);
    for (slong i = 0; i < width; i++) {
        weights[i] = rows_value(&set, i);
    }
    return field_ok(K) ? weights : NULL;
}

/* The weights of r at a place, from the side that faces the pin. False if they are of no use. */
static bool face_pin(known_weights *at, const raised_equation *both, const conditions *pin) {
    field *K = both->raised->K;
    if (at->point == NULL) {
        return pin->point != NULL || pin->direction != at->direction;
    }
    const int facing =
        pin->point != NULL ? number_compare(K, pin->point, at->point) : pin->direction;
    local_operator op;
    if (facing == 0 || operator_at(&op, both->raised, at->point, 1) != STATUS_OK ||
        operator_is_smooth(&op)) {
        return false;
    }
    if (facing == at->direction) {
        return true;
    }
    local_basis *basis = POOL_NEW(field_pool(K), local_basis, 1);
    if (basis_at(basis, both->right->basis.op.ode, at->point, at->direction) != STATUS_OK ||
        !known_is_analytic(basis, at->weights)) {
        return false;
    }
    *at = (known_weights){at->point, facing, known_turned(basis, at->weights)};
    return true;
}

void forced_add_known(conditions *pin, const raised_equation *both) {
    field *K = both->raised->K;
    const local_solution *r = both->right;
    const known_list earlier = pin->known;
    known_weights *places =
        POOL_NEW(field_pool(K), known_weights, r->known.count + 1 + earlier.count);
    known_list all = {places, 0};
    for (slong i = 0; i <= r->known.count && field_ok(K); i++) {
        const local_operator *op = &r->basis.op;
        known_weights at = i < r->known.count
                               ? r->known.places[i]
                               : (known_weights){op->point, op->direction, r->weights};
        field_attempt trial;
        attempt_begin(&trial, K);
        const bool is_useful = face_pin(&at, both, pin);
        const known_weights *own = known_find(K, earlier, at.point, at.direction);
        at.weights = is_useful && (own == NULL || own->direction == at.direction)
                         ? weights_from(both, at, own)
                         : NULL;
        if (attempt_end(&trial, K) && at.weights != NULL) {
            places[all.count++] = at;
        }
    }
    for (slong i = 0; i < earlier.count; i++) {
        const known_weights own = earlier.places[i];
        if (known_find(K, all, own.point, own.direction) == NULL) {
            places[all.count++] = own;
        }
    }
    pin->known = all;
}

static const number *coefficient_of(const local_solution *y, const monomial *m) {
    field *K = y->basis.op.ode->K;
    for (slong i = 0; i < y->part_count; i++) {
        slong gap = 0;
        if (basis_gap(&gap, K, m->exponent, y->parts[i].exponent) && gap >= 0) {
            const log_series series = series_terms(&y->parts[i], gap + 1);
            if (field_ok(K) && m->log_power < series.log_count) {
                return series.c[m->log_power][gap];
            }
        }
    }
    return number_si(K, 0);
}

/* A distinguished monomial of L is one of the raised equation too, and its weight is the same
 * coefficient of y. NULL, with nothing logged, unless both have a basis there. */
static const number *const *raised_weights(const raised_equation *both, known_weights at) {
    field *K = both->raised->K;
    local_basis low, high;
    const bool expands = basis_at(&low, both->original, at.point, at.direction) == STATUS_OK &&
                         basis_at(&high, both->raised, at.point, at.direction) == STATUS_OK &&
                         low.op.right_expands;
    const number **weights = POOL_NEW(field_pool(K), const number *, both->raised->order);
    for (slong i = 0; expands && i < high.count * low.count; i++) {
        const monomial *own = &high.monomials[i / low.count],
                       *other = &low.monomials[i % low.count];
        if (own->log_power == other->log_power && number_equal(K, own->exponent, other->exponent)) {
            weights[i / low.count] = at.weights[i % low.count];
        }
    }
    return field_recover(K, true) && expands ? weights : NULL;
}

static known_list raised_known(const raised_equation *both, known_list known) {
    known_weights *places = POOL_NEW(field_pool(both->raised->K), known_weights, known.count);
    slong count = 0;
    for (slong i = 0; i < known.count && field_ok(both->raised->K); i++) {
        places[count] = known.places[i];
        places[count].weights = raised_weights(both, known.places[i]);
        count += places[count].weights != NULL;
    }
    return (known_list){places, count};
}

const local_solution *forced_solution(const raised_equation *both, const local_solution *y,
                                      const number *const ends[2]) {
    field *K = both->raised->K;
    const local_operator *op = &y->basis.op;
    local_basis basis;
    if (basis_at(&basis, both->raised, op->point, op->direction) != STATUS_OK) {
        return NULL;
    }
    const number **weights = number_vector(K, basis.count);
    for (slong i = 0; i < basis.count; i++) {
        weights[i] = coefficient_of(y, &basis.monomials[i]);
    }
    const place here = field_log(K)->where;
    conditions pin = {.point = op->point,
                      .ends = {ends[0], ends[1]},
                      .weights = weights,
                      .known = raised_known(both, y->known),
                      .direction = op->direction,
                      .is_complex = y->is_complex,
                      .equation_place = here,
                      .point_place = here,
                      .start_place = here,
                      .domain_place = here};
    forced_add_known(&pin, both);
    return field_ok(K) ? solution_pin(both->raised, &pin) : NULL;
}
