/* Finds the exponential parts from the Newton polygon; docs/proof/formal.md explains it.
 *
 * If theta*y is about z*s^-k*y, then p_i*theta^i y is about s^(v_i - i*k)*y, where v_i is the
 * valuation of p_i. The largest of these must cancel, so k is the slope of an edge of the lower
 * convex hull of the points (i, v_i), and z is a root of that edge's polynomial. */
#include "frobenius/formal.h"

#include "number/local.h"

typedef struct {
    field *K;
    const local_operator *op;
    exponential_part *parts;
    slong count;
} part_list;

static void add_part(part_list *list, exponential_part part) {
    slong at = list->count;
    (void)POOL_APPEND(field_pool(list->K), list->parts, list->count);
    for (; at > 0 && exponential_order(list->K, list->parts[at - 1], part) > 0; at--) {
        list->parts[at] = list->parts[at - 1];
    }
    list->parts[at] = part;
}

/* The right end of the edge that starts at `from`. A zero p_i has the valuation -1. */
static slong edge_end(const slong *v, slong from, slong last) {
    slong to = last;
    for (slong i = last - 1; i > from; i--) {
        if (v[i] >= 0 && (v[i] - v[from]) * (to - from) < (v[to] - v[from]) * (i - from)) {
            to = i;
        }
    }
    return to;
}

static poly edge_polynomial(const local_operator *op, const slong *v, slong from, slong to) {
    field *K = op->ode->K;
    const number **c = number_vector(K, to - from + 1);
    for (slong i = from; i <= to; i++) {
        if (v[i] >= 0 && (v[i] - v[from]) * (to - from) == (v[to] - v[from]) * (i - from)) {
            c[i - from] = op->p[i].polynomial.c[v[i]];
        }
    }
    return poly_new(K, c, to - from + 1);
}

/* The edges between the points 0 and `count` of an operator from operator_without. */
static newton_polygon polygon_of(const local_operator *op, slong count) {
    field *K = op->ode->K;
    newton_polygon out = {.edges = POOL_NEW(field_pool(K), newton_edge, count)};
    slong v[EQUATION_ORDER_LIMIT + 1] = {0};
    for (slong i = 0; i <= count; i++) {
        v[i] = poly_valuation(K, op->p[i].polynomial);
        out.level_length = v[i] == 0 ? i : out.level_length;
    }
    for (slong from = out.level_length; from < count && field_ok(K);) {
        const slong to = edge_end(v, from, count);
        out.edges[out.edge_count++] =
            (newton_edge){v[to] - v[from], to - from, edge_polynomial(op, v, from, to)};
        from = to;
    }
    return out;
}

newton_polygon formal_polygon(const formal_basis *formal) {
    field *K = formal->op.ode->K;
    local_operator op;
    return operator_without(&op, &formal->op, exponential_zero(), expr_si(K, 0)) == STATUS_OK
               ? polygon_of(&op, op.ode->order)
               : (newton_polygon){0};
}

/* Adds the parts that are `start` plus lower powers. Their solutions are `count` in all, and belong
 * to the polygon's points 0 to `count` once `start` is taken out. */
static void find_parts(part_list *list, exponential_part start, slong count) {
    field *K = list->K;
    local_operator op;
    if (operator_without(&op, list->op, start, expr_si(K, 0)) != STATUS_OK) {
        return;
    }
    const newton_polygon polygon = polygon_of(&op, count);
    if (polygon.level_length > 0) {
        add_part(list, start);
    }
    for (slong j = 0; j < polygon.edge_count && field_ok(K); j++) {
        const slong rise = polygon.edges[j].rise, run = polygon.edges[j].run;
        poly_root *roots = NULL;
        const slong root_count = poly_roots(&roots, K, polygon.edges[j].polynomial);
        for (slong i = 0; i < root_count && field_ok(K); i++) {
            /* theta of -z/k*s^-k is z*s^-k. */
            const number *c = number_mul(K, roots[i].value, number_ratio(K, -run, rise));
            const exponential_part term = exponential_monomial(K, c, rise, run * op.root);
            find_parts(list, exponential_add(K, start, term), roots[i].multiplicity);
        }
    }
}

/* The right-hand side's terms that are not zero. Returns false, with no terms, if it does not
 * expand. */
static bool split_right_side(exponential_form *out, const local_operator *op) {
    field *K = op->ode->K;
    const exponential_form all =
        exponential_form_of(K, expr_localize(K, op->ode->right, op->point, op->direction));
    *out = (exponential_form){.terms = all.terms};
    for (slong i = 0; i < all.count; i++) {
        local_form form;
        if (local_form_of(&form, K, all.terms[i].factor) != LOCAL_FOUND) {
            out->count = 0;
            return false;
        }
        if (form.count > 0) {
            out->terms[out->count++] = all.terms[i];
        }
    }
    return true;
}

static void add_parts_of(part_list *list, exponential_form right) {
    for (slong i = 0; i < right.count; i++) {
        bool is_new = true;
        for (slong j = 0; is_new && j < list->count; j++) {
            is_new = !exponential_equal(list->K, list->parts[j], right.terms[i].part);
        }
        if (is_new) {
            add_part(list, right.terms[i].part);
        }
    }
}

static void open_blocks(formal_basis *out, const part_list *list, exponential_form right) {
    field *K = list->K;
    formal_block *blocks = POOL_NEW(field_pool(K), formal_block, list->count);
    out->blocks = blocks;
    for (slong i = 0, first = 0; i < list->count; i++) {
        const exponential_part part = list->parts[i];
        local_operator op;
        if (operator_without(&op, &out->op, part, exponential_factor(K, right, part)) !=
                STATUS_OK ||
            basis_of(&blocks[i].basis, &op) != STATUS_OK) {
            return;
        }
        blocks[out->block_count++].first = first;
        first += blocks[i].basis.count;
        out->right_expands = out->right_expands && op.right_expands;
        out->ramification *= op.root / (slong)n_gcd((ulong)out->ramification, (ulong)op.root);
    }
}

/* The one block that basis_of gives, or its refusal. */
static status open_plain_block(formal_basis *out) {
    formal_block *block = POOL_NEW(field_pool(out->op.ode->K), formal_block, 1);
    const status result = basis_of(&block->basis, &out->op);
    out->blocks = block;
    out->block_count = result == STATUS_OK ? 1 : 0;
    out->right_expands = out->op.right_expands;
    return result;
}

status formal_at(formal_basis *out, const equation *ode, const number *point, int direction) {
    field *K = ode->K;
    *out = (formal_basis){.ramification = 1};
    if (operator_at(&out->op, ode, point, direction) != STATUS_OK) {
        return field_status(K);
    }
    if (ode->polynomials == NULL || (out->op.kind != POINT_IRREGULAR && out->op.right_expands)) {
        return open_plain_block(out);
    }
    exponential_form right;
    out->right_expands = split_right_side(&right, &out->op);
    part_list list = {.K = K, .op = &out->op};
    find_parts(&list, exponential_zero(), ode->order);
    add_parts_of(&list, right);
    open_blocks(out, &list, right);
    return field_status(K);
}

bool formal_is_asymptotic(const formal_basis *formal) {
    return formal->op.kind == POINT_IRREGULAR || formal->block_count > 1;
}

exponential_form formal_split(const formal_basis *formal, const expr *e) {
    field *K = formal->op.ode->K;
    e = expr_localize(K, e, formal->op.point, formal->op.direction);
    if (formal_is_asymptotic(formal)) {
        return exponential_form_of(K, e);
    }
    exponential_term *whole = POOL_NEW(field_pool(K), exponential_term, 1);
    *whole = (exponential_term){exponential_zero(), e};
    return (exponential_form){whole, 1};
}

const formal_block *formal_block_of(const formal_basis *formal, exponential_part part) {
    for (slong i = 0; i < formal->block_count; i++) {
        const local_operator *op = &formal->blocks[i].basis.op;
        if (exponential_equal(op->ode->K, operator_exponential(op), part)) {
            return &formal->blocks[i];
        }
    }
    return NULL;
}

const formal_block *formal_block_holding(const formal_basis *formal, slong index) {
    const formal_block *block = formal->blocks;
    while (index >= block->first + block->basis.count) {
        block++;
    }
    return block;
}

const monomial *formal_monomial(const formal_basis *formal, slong index) {
    const formal_block *block = formal_block_holding(formal, index);
    return &block->basis.monomials[index - block->first];
}

slong formal_conjugate(const formal_basis *formal, slong index) {
    field *K = formal->op.ode->K;
    const formal_block *own = formal_block_holding(formal, index);
    const monomial *m = formal_monomial(formal, index);
    const formal_block *other =
        formal_block_of(formal, exponential_conj(K, operator_exponential(&own->basis.op)));
    const number *exponent = number_conj(K, m->exponent);
    for (slong i = 0; other != NULL && i < other->basis.count; i++) {
        const monomial *candidate = &other->basis.monomials[i];
        if (candidate->log_power == m->log_power &&
            number_equal(K, candidate->exponent, exponent)) {
            return other->first + i;
        }
    }
    return -1;
}

slong formal_recipes(const recipe **out, const formal_basis *formal, const number *const *weights,
                     bool forced) {
    field *K = formal->op.ode->K;
    recipe *all = NULL;
    slong count = 0;
    if (forced && !formal->right_expands) {
        basis_refuse_right_side(&formal->op);
    }
    for (slong i = 0; i < formal->block_count && field_ok(K); i++) {
        const formal_block *block = &formal->blocks[i];
        const recipe *parts = NULL;
        const slong own = basis_recipes(&parts, &block->basis,
                                        weights != NULL ? weights + block->first : NULL, forced);
        for (slong j = 0; j < own; j++) {
            *POOL_APPEND(field_pool(K), all, count) = parts[j];
        }
    }
    *out = all;
    return count;
}
