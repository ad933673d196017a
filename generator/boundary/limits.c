/* Expands a term of a condition at its station, with coefficients that are linear in the weights.
 * Those of the monomials that would spoil its limit have to be 0, and that of the monomial 1 is the
 * limit. "Limits" in docs/proof/conditions.md explains why. */
#include "boundary/limits.h"

#include "boundary/system.h"
#include "enclose/ball.h"
#include "number/binding.h"
#include "number/local.h"
#include "ode/wording.h"

enum { GROWING_TERMS = 8 }; /* that are looked at past the last monomial of a block that grows */

/* The coefficient of s^exponent*log(s)^log_power. */
typedef struct {
    const number *exponent;
    slong log_power;
    exact_row row;
} coefficient;

/* The term's share with one exponential part, up to the power s^cutoff. */
typedef struct {
    boundary_system *system;
    field *K;
    const station *at;
    slong source;
    const observable *term;
    exponential_part part;
    slong cutoff;
    coefficient *list;
    slong count;
} share;

/* Adds `value` times an unknown; the index of the rows' last entry stands for 1. */
static void add_to(share *own, const number *exponent, slong log_power, slong unknown,
                   const number *value) {
    field *K = own->K;
    if (number_is_plainly_zero(value) ||
        number_sign(K, number_add_si(K, exponent, -own->cutoff)) > 0) {
        return;
    }
    slong i = 0;
    while (i < own->count && (own->list[i].log_power != log_power ||
                              !number_equal(K, own->list[i].exponent, exponent))) {
        i++;
    }
    if (i == own->count) {
        *POOL_APPEND(field_pool(K), own->list, own->count) =
            (coefficient){exponent, log_power, rows_blank(&own->system->rows, own->source)};
    }
    own->list[i].row.c[unknown] = number_add(K, own->list[i].row.c[unknown], value);
}

/* A whole number that is at least the real part of x. */
static slong ceiling(field *K, const number *x) {
    arb_ptr ball = pool_arb(field_pool(K), 1);
    number_enclose_real(ball, K, x, 64);
    return ball_whole_part(ball) + 2;
}

/* By how much a derivative changes the exponent at which a series starts. */
static slong derivative_shift(const share *own) {
    const slong root = own->part.ramification;
    return (own->at->at.point == NULL ? root : -root) - FLINT_MAX(poly_degree(own->part.Q), 0);
}

/* d/dx is theta + theta(Q), times a power of s. As many terms stay known. */
static log_series differentiate(const share *own, log_series f) {
    field *K = own->K;
    const poly Q = own->part.Q;
    const slong degree = FLINT_MAX(poly_degree(Q), 0);
    const int direction = own->at->formal.op.direction;
    const number *scale =
        number_ratio(K, own->at->at.point == NULL ? -direction : direction, own->part.ramification);
    const number *const **rows = POOL_NEW(field_pool(K), const number *const *, f.log_count);
    for (slong k = 0; k < f.log_count; k++) {
        const number **c = number_vector(K, f.length);
        rows[k] = c;
        for (slong n = 0; n < f.length; n++) {
            for (slong j = FLINT_MAX(degree - n, 0); j <= degree; j++) {
                const slong m = n - degree + j;
                const number *rate =
                    j > 0 ? number_mul_si(K, Q.c[j], -j) : number_add_si(K, f.exponent, m);
                c[n] = number_add(K, c[n], number_mul(K, rate, f.c[k][m]));
            }
            if (n >= degree && k + 1 < f.log_count) {
                c[n] = number_add(K, c[n], number_mul_si(K, f.c[k + 1][n - degree], k + 1));
            }
            c[n] = number_mul(K, c[n], scale);
        }
    }
    f.exponent = number_add_si(K, f.exponent, derivative_shift(own));
    f.c = rows;
    return f;
}

static void refuse_term(const share *own) {
    diag_fail(field_log(own->K), STATUS_CANNOT,
              "it cannot be decided which solutions of the system meet \"%s\" at %s",
              own->system->problem->conditions[own->source].text,
              wording_place(&own->at->formal.op, NOTATION_PLAIN));
}

/* Whether the term is one derivative times one power, so that nothing cancels its first term. */
static bool is_lone(const share *own) {
    slong count = 0;
    for (slong k = 0; k < own->term->count; k++) {
        count += expr_is_plainly_zero(own->term->factors[k]) ? 0
                 : own->term->factors[k]->is_rational        ? 1
                                                             : 2;
    }
    return count == 1;
}

/* How many terms of a series that starts at s^exponent reach the cutoff, times this factor. With
 * parameters in the exponent the first decides: unless it tends to 0, the series must be absent. */
static slong terms_needed(const share *own, const number *exponent, const local_term *factor) {
    field *K = own->K;
    exponent = number_add(K, exponent, number_mul_si(K, factor->exponent, own->part.ramification));
    if (!number_has_parameters(K, exponent) || field_is_bound(K)) {
        return own->cutoff + ceiling(K, number_neg(K, exponent));
    }
    if (number_sign(K, number_add_si(K, exponent, -own->cutoff)) > 0) {
        return 0;
    }
    if (!is_lone(own)) {
        refuse_term(own);
    }
    return 1;
}

/* Adds f times a function of t = s^root. */
static void add_product(share *own, log_series f, const local_term *factor, slong unknown) {
    field *K = own->K;
    const slong root = own->part.ramification;
    const slong length = terms_needed(own, f.exponent, factor);
    if (length <= 0) {
        return;
    }
    const poly g = poly_scale(K, local_taylor(K, factor->factor, length / root + 1),
                              number_pow_si(K, number_si(K, root), factor->log_power));
    const number *start = number_add(K, f.exponent, number_mul_si(K, factor->exponent, root));
    for (slong k = 0; k < f.log_count; k++) {
        for (slong n = 0; n < FLINT_MIN(f.length, length) && field_ok(K); n++) {
            for (slong j = 0; j < g.length && n + j * root < length; j++) {
                add_to(own, number_add_si(K, start, n + j * root), k + factor->log_power, unknown,
                       number_mul(K, f.c[k][n], g.c[j]));
            }
        }
    }
}

static local_form form_of(const share *own, const expr *in_t) {
    local_form form = {0};
    if (local_form_of(&form, own->K, in_t) != LOCAL_FOUND) {
        refuse_term(own);
        form.count = 0;
    }
    return form;
}

/* Adds what the term's derivatives make of one series of the solution. */
static void add_series(share *own, const recipe *how, slong unknown) {
    field *K = own->K;
    const local_operator *op = &own->at->formal.op;
    for (slong k = 0; k < own->term->count && field_ok(K); k++) {
        const local_form form =
            form_of(own, expr_localize(K, own->term->factors[k], op->point, op->direction));
        const number *start = number_add_si(K, how->exponent, k * derivative_shift(own));
        slong length = 0;
        for (slong i = 0; i < form.count; i++) {
            length = FLINT_MAX(length, terms_needed(own, start, &form.terms[i]));
        }
        if (length == 0) {
            continue;
        }
        log_series f = series_terms(how, length);
        for (slong d = 0; d < k && field_ok(K); d++) {
            f = differentiate(own, f);
        }
        for (slong i = 0; i < form.count && field_ok(K); i++) {
            add_product(own, f, &form.terms[i], unknown);
        }
    }
}

/* Adds the part of the term that holds no derivative. */
static void add_rest(share *own, const expr *in_t) {
    const local_form form = form_of(own, in_t);
    const number *one = number_si(own->K, 1);
    const number *const *row = &one;
    const log_series unit = {number_si(own->K, 0), &row, 1, 1};
    for (slong i = 0; i < form.count; i++) {
        add_product(own, unit, &form.terms[i], own->system->rows.width);
    }
}

/* Makes a row of each coefficient that has to be 0. `sum` has no entries if the term only has to be
 * bounded; otherwise it gains `factor` times the limit. */
static void use_coefficients(const share *own, exact_row sum, const number *factor, bool grows) {
    field *K = own->K;
    for (slong i = 0; i < own->count && field_ok(K); i++) {
        const coefficient *c = &own->list[i];
        const bool is_unbounded = grows || c->log_power > 0 || number_sign(K, c->exponent) < 0;
        if (!is_unbounded && sum.c == NULL) {
            continue;
        }
        if (is_unbounded || own->part.Q.length > 0 || !number_is_zero(K, c->exponent)) {
            system_add_row(own->system, c->row);
            continue;
        }
        for (slong u = 0; u <= own->system->rows.width; u++) {
            sum.c[u] = number_add(K, sum.c[u], number_mul(K, factor, c->row.c[u]));
        }
    }
}

/* No derivative of a solution that grows exponentially is bounded. */
static void exclude_block(const share *own, const formal_block *block, bool is_forced) {
    for (slong i = 0; i < block->basis.count + is_forced; i++) {
        const exact_row row = rows_blank(&own->system->rows, own->source);
        const bool is_weight = i < block->basis.count;
        row.c[is_weight ? own->at->first + block->first + i : own->system->rows.width] =
            number_si(own->K, 1);
        system_add_row(own->system, row);
    }
}

/* A sum of derivatives may cancel a solution that grows. Finitely many of its terms cannot show
 * that, so their rows have to exclude the whole block. */
static void require_excluded(const share *own, const formal_block *block, bool is_forced) {
    bool is_excluded = !is_forced;
    for (slong i = 0; i < block->basis.count; i++) {
        const number *weight = rows_value(&own->system->rows, own->at->first + block->first + i);
        is_excluded = is_excluded && weight != NULL && number_is_plainly_zero(weight);
    }
    if (!is_excluded) {
        refuse_term(own);
    }
}

static int growth_of(field *K, exponential_part part) {
    return exponential_compare(K, part, exponential_zero());
}

/* Adds what the term makes of a block's solutions, and its own rest with that exponential part. */
static void expand_block(share *own, const formal_block *block, exponential_form rest) {
    const local_basis *basis = &block->basis;
    for (slong i = 0; i < basis->count; i++) {
        const recipe how = basis_recipe(basis, i);
        add_series(own, &how, own->at->first + block->first + i);
    }
    const recipe *parts = NULL;
    const slong count = basis_recipes(&parts, basis, NULL, true);
    for (slong i = 0; i < count; i++) {
        add_series(own, &parts[i], own->system->rows.width);
    }
    const exponential_part part = operator_exponential(&basis->op);
    add_rest(own, exponential_factor(own->K, rest, part.Q.length > 0 ? part : exponential_zero()));
}

exact_row limits_coefficient(boundary_system *system, const station *at, const observable *term,
                             const formal_block *block, const monomial *m) {
    field *K = system->K;
    share own = {.system = system,
                 .K = K,
                 .at = at,
                 .term = term,
                 .part = {block->basis.op.exponential, block->basis.op.root},
                 .cutoff = ceiling(K, m->exponent)};
    if (!at->formal.right_expands) {
        basis_refuse_right_side(&at->formal.op);
    }
    expand_block(&own, block, formal_split(&at->formal, term->rest));
    for (slong i = 0; i < own.count; i++) {
        if (own.list[i].log_power == m->log_power &&
            number_equal(K, own.list[i].exponent, m->exponent)) {
            return own.list[i].row;
        }
    }
    return rows_blank(&system->rows, -1);
}

static const observable *observable_of(field *K, const condition_term *term) {
    if (term->written_as != NULL) {
        return term->written_as;
    }
    const slong order = term->order;
    const expr **factors = POOL_NEW(field_pool(K), const expr *, order + 1);
    for (slong k = 0; k <= order; k++) {
        factors[k] = expr_si(K, k == order);
    }
    observable *own = POOL_NEW(field_pool(K), observable, 1);
    *own = (observable){factors, order + 1, expr_si(K, 0)};
    return own;
}

local_series limits_expand(const recipe *how, const condition_term *term, const condition *whole) {
    field *K = how->op->ode->K;
    const boundary_problem problem = {.conditions = whole, .count = 1};
    boundary_system system = {.problem = &problem, .K = K, .rows = rows_new(K, 0, 1)};
    const station at = {.at = {how->op->point, how->op->direction}, .formal = {.op = *how->op}};
    share own = {.system = &system,
                 .K = K,
                 .at = &at,
                 .term = observable_of(K, term),
                 .part = exponential_zero()};
    add_series(&own, how, 0);
    local_series found = {0};
    for (const coefficient *c = own.list; own.count > 0 && c < own.list + own.count; c++) {
        if (!number_is_zero(K, c->row.c[0])) {
            *POOL_APPEND(field_pool(K), found.terms, found.count) =
                (local_monomial){c->exponent, c->log_power, c->row.c[0]};
        }
    }
    return found;
}

static void add_block(share own, const formal_block *block, exponential_form rest, exact_row sum,
                      const condition_term *term) {
    field *K = own.K;
    const local_basis *basis = &block->basis;
    own.part = (exponential_part){basis->op.exponential, basis->op.root};
    const int growth = growth_of(K, operator_exponential(&basis->op));
    const recipe *parts = NULL;
    const slong count = growth >= 0 ? basis_recipes(&parts, basis, NULL, true) : 0;
    if (growth > 0 && term->written_as == NULL) {
        exclude_block(&own, block, count > 0);
    }
    if (growth < 0 || (growth > 0 && term->written_as == NULL)) {
        return;
    }
    for (slong i = 0; i < basis->count && growth > 0; i++) {
        own.cutoff = FLINT_MAX(own.cutoff, ceiling(K, basis->monomials[i].exponent) +
                                               GROWING_TERMS * basis->op.root);
    }
    expand_block(&own, block, rest);
    use_coefficients(&own, sum, term->factor, growth > 0);
    if (growth > 0) {
        const exponential_part part = operator_exponential(&basis->op);
        require_excluded(&own, block,
                         count > 0 || !expr_is_plainly_zero(exponential_factor(K, rest, part)));
    }
}

void limits_add_term(boundary_system *system, exact_row sum, slong index,
                     const condition_term *term) {
    field *K = system->K;
    const station *at = stations_find(system, term->at);
    if (term->is_weight) {
        const slong index_there = at->first + term->order;
        sum.c[index_there] = number_add(K, sum.c[index_there], term->factor);
        return;
    }
    const share blank = {
        .system = system, .K = K, .at = at, .source = index, .term = observable_of(K, term)};
    const formal_basis *formal = &blank.at->formal;
    if (!formal->right_expands) {
        basis_refuse_right_side(&formal->op);
    }
    sum.c = system->problem->conditions[index].value != NULL ? sum.c : NULL;
    const exponential_form rest = formal_split(formal, blank.term->rest);
    for (slong b = 0; b < formal->block_count && field_ok(K); b++) {
        add_block(blank, &formal->blocks[b], rest, sum, term);
    }
    for (slong i = 0; i < rest.count && formal_is_asymptotic(formal) && field_ok(K); i++) {
        share own = blank;
        own.part = rest.terms[i].part;
        const int growth = growth_of(K, own.part);
        if (growth < 0 || formal_block_of(formal, own.part) != NULL) {
            continue;
        }
        if (growth > 0) {
            refuse_term(&own);
        }
        add_rest(&own, rest.terms[i].factor);
        use_coefficients(&own, sum, term->factor, false);
    }
}
