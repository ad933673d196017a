/* Walks a graph in the arithmetic of transseries. */
#include "formula/view.h"

#include "enclose/named.h"
#include "formula/far.h"
#include "formula/functions.h"

/* Each level of effort doubles these. */
enum { EXACT_TERMS = 4, DEPTH = 3, EXTRA_BITS = 128, SERIES_BITS = 8, LAST_LEVEL = 4 };

enum { NEAR_TERMS = 8 };

struct node_level {
    const graph_node *n;
    slong level; /* at which it was expanded; -1 if none would do */
};

typedef struct {
    trans_space *X;
    transseries variable;
    transseries *found; /* by node */
    bool *is_found;
} walk;

static transseries walk_to(walk *w, const graph_node *n);

static transseries node_at(trans_space *X, const graph_node *n, transseries variable) {
    walk w = {X, variable, POOL_NEW(X->space.memory, transseries, X->g->count),
              POOL_NEW(X->space.memory, bool, X->g->count)};
    return walk_to(&w, n);
}

/* A term's series in s. Its balls that are exact give exact coefficients. */
static outer_function far_series(trans_space *X, const asymptotic_term *term, mag_srcptr radius) {
    field *K = X->K;
    mag_ptr rest = pool_mag(X->space.memory, 1);
    mag_pow_ui(rest, radius, (ulong)term->length);
    mag_mul(rest, rest, term->remainder);
    const number **c = number_vector(K, X->exact_terms);
    slong count = 0;
    for (acb_srcptr own = term->coefficients;
         count < FLINT_MIN(term->length, X->exact_terms) && acb_is_exact(own) && acb_is_real(own);
         own++) {
        c[count++] = number_arf(K, arb_midref(acb_realref(own)));
    }
    X->is_inexact = X->is_inexact || count < term->length;
    const model series = {term->coefficients, term->length, term->length, rest,
                          !term_oscillates(term)};
    return (outer_function){series, radius, poly_new(K, c, count), count};
}

static const number *complex_of(field *K, const number *re, const number *im) {
    return im != NULL ? number_add(K, re, number_mul(K, number_i(K), im)) : re;
}

/* A named function's own local variables, as transseries. */
typedef struct {
    transseries t;
    transseries s;
    transseries inverse_s;
    mag_srcptr radius; /* in s */
} far_variables;

static transseries far_term(trans_space *X, const asymptotic_term *term, slong degree,
                            const far_variables *in) {
    field *K = X->K;
    X->has_waves = X->has_waves || term_oscillates(term);
    transseries growth = {0};
    for (slong k = degree - 1; k >= 0; k--) {
        const number *c =
            complex_of(K, term->growth[k], term->phase != NULL ? term->phase[k] : NULL);
        growth = trans_mul(X, trans_add(X, growth, trans_number(X, c)), in->inverse_s);
    }
    transseries out = trans_compose(X, far_series(X, term, in->radius), in->s);
    out = trans_mul(X, out, trans_exp(X, growth));
    out = trans_mul(X, out, trans_power(X, in->t, complex_of(K, term->exponent, term->frequency)));
    if (term->log_power > 0) {
        out = trans_mul(X, out, trans_whole_power(X, trans_log(X, in->t), term->log_power));
    }
    if (!term_oscillates(term)) {
        return out;
    }
    const transseries half = trans_times(X, out, number_ratio(K, 1, 2));
    return trans_add(X, half, trans_conj(X, half));
}

static transseries named_far(trans_space *X, const graph_node *call, transseries u) {
    field *K = X->K;
    const int direction = trans_sign(X, u);
    const transseries size = trans_times(X, u, number_si(K, direction));
    far_variables in = {.t = trans_whole_power(X, size, -1)};
    if (!trans_going(X)) {
        return u;
    }
    mag_ptr reach = pool_mag(X->space.memory, 1);
    mag_srcptr radius = trans_size(X, in.t, scale_power(number_si(K, 0)));
    const effort how = {X->space.terms, X->space.prec, X->series_bits};
    const asymptotic_expansion *e = far_expansion(X->g, call, direction, radius, how);
    if (e == NULL) {
        far_reach(reach, X->g, call, direction, 0);
        return trans_give_up(X, mag_is_zero(reach) || mag_cmp(radius, reach) <= 0 ? TRANS_NONE
                                                                                  : TRANS_TOO_WIDE);
    }
    in.s = trans_power(X, in.t, number_ratio(K, 1, e->ramification));
    in.inverse_s = trans_power(X, size, number_ratio(K, 1, e->ramification));
    in.radius = trans_outer_space(X, in.s).radius;
    transseries sum = {0};
    for (slong i = 0; i < e->term_count && trans_going(X); i++) {
        X->is_asymptotic = X->is_asymptotic || !mag_is_zero(e->terms[i].remainder);
        sum = trans_add(X, sum, far_term(X, &e->terms[i], e->degree, &in));
    }
    return sum;
}

static transseries named_beside(trans_space *X, const graph_node *call, const number *limit,
                                transseries change) {
    const int direction = trans_sign(X, change);
    const graph_node *form = direction != 0 ? far_beside(X->g, call, limit, direction) : NULL;
    return form != NULL ? node_at(X, form, trans_times(X, change, number_si(X->K, direction)))
                        : trans_give_up(X, TRANS_NONE);
}

static transseries named_of(trans_space *X, const graph_node *call, transseries u) {
    field *K = X->K;
    const named_function *f = call->named;
    if (trans_is_unbounded(X, u)) {
        return named_far(X, call, u);
    }
    acb_ptr line = pool_acb(X->space.memory, 2);
    const number *limit = NULL;
    const transseries change = trans_less_limit(line, &limit, X, u);
    if (trans_going(X) && limit != NULL && !f->methods->is_analytic(K, f, limit)) {
        return named_beside(X, call, limit, change);
    }
    model_space outer = trans_outer_space(X, change);
    if (!trans_going(X)) {
        return u;
    }
    acb_one(line + 1);
    outer_function series = {named_model(&outer, f, call->order, model_polynomial(&outer, line, 2)),
                             outer.radius,
                             {0},
                             0};
    model_complain(&X->space, outer.trouble);
    if (limit != NULL && trans_going(X)) {
        series.exact_count = FLINT_MIN(outer.terms, X->exact_terms);
        series.exact = f->methods->taylor(K, f, limit, series.exact_count + call->order);
        for (slong k = 0; k < call->order; k++) {
            series.exact = poly_derivative(K, series.exact);
        }
    }
    return trans_compose(X, series, change);
}

static transseries operation_on(walk *w, const graph_node *n, transseries u) {
    trans_space *X = w->X;
    switch (n->kind) {
    case NODE_ADD:
        return trans_add(X, u, walk_to(w, n->right));
    case NODE_MUL:
        return trans_mul(X, u, walk_to(w, n->right));
    case NODE_NATURAL_POWER:
    case NODE_INVERSE:
        return trans_whole_power(X, u, n->kind == NODE_INVERSE ? -1 : n->order);
    case NODE_POWER:
        X->has_waves = X->has_waves || !number_is_real(X->K, n->value);
        return trans_power(X, u, n->value);
    case NODE_LOG:
        return trans_log(X, u);
    case NODE_EXP:
        return trans_exp(X, u);
    case NODE_ATAN:
        return trans_atan(X, u);
    case NODE_NAMED:
        return named_of(X, n, u);
    default:
        return trans_wave(X, u, n->kind == NODE_SIN);
    }
}

static transseries walk_to(walk *w, const graph_node *n) {
    trans_space *X = w->X;
    if (n->kind == NODE_VARIABLE || !trans_going(X)) {
        return w->variable;
    }
    if (!w->is_found[n->index] && n->kind == NODE_NUMBER) {
        w->found[n->index] = trans_constant(X, graph_value(&X->space, X->g, n).c, n->value);
    } else if (!w->is_found[n->index]) {
        const transseries u = walk_to(w, n->left);
        w->found[n->index] = trans_going(X) ? operation_on(w, n, u) : u;
    }
    w->is_found[n->index] = true;
    return w->found[n->index];
}

view view_new(graph *g, const number *centre, int direction) {
    return (view){.g = g, .centre = centre, .direction = direction, .ramification = 1};
}

static transseries variable_of(trans_space *X, const view *at) {
    field *K = X->K;
    const transseries change =
        trans_of_poly(X, scale_power(number_si(K, at->centre != NULL ? 1 : -1)),
                      poly_constant(K, number_si(K, at->direction)));
    return at->centre != NULL ? trans_add(X, trans_number(X, at->centre), change) : change;
}

typedef struct {
    const graph_node *n;
    mag_srcptr radius;
    effort how;
    slong depth;
} view_request;

static trans_outcome expand_at_level(viewed *out, pool *memory, view *at, view_request wanted,
                                     slong level) {
    const slong q = at->ramification;
    const slong more = (WORD(1) << level) - 1;
    const slong exact_terms = EXACT_TERMS * (more + 1) + q - 1;
    mag_ptr radii = pool_mag(memory, 2);
    mag_set(radii, wanted.radius);
    mag_root(radii + 1, radii, (ulong)q);
    trans_space *X = &out->space;
    *X = (trans_space){.g = at->g,
                       .K = at->g->K,
                       .space = {memory, radii + 1, wanted.how.terms * q + exact_terms,
                                 wanted.how.prec + EXTRA_BITS * more, MODEL_FINE, 0},
                       .radius = radii,
                       .ramification = q,
                       .depth = DEPTH * (more + 1) + wanted.depth,
                       .exact_terms = exact_terms,
                       .series_bits = wanted.how.series_bits + SERIES_BITS * more};
    field_attempt trial;
    attempt_begin(&trial, X->K);
    out->sum = node_at(X, wanted.n, variable_of(X, at));
    trans_going(X);
    attempt_end(&trial, X->K);
    at->g->work += X->space.products + 64 * X->steps;
    at->ramification = X->ramification;
    return X->trouble == TRANS_COARSE ? expand_at_level(out, memory, at, wanted, level)
                                      : X->trouble;
}

/* Whether more effort might show a first term that is now hidden. */
static bool hides_lead(const viewed *found) {
    if (found->sum.count == 0) {
        return false;
    }
    const trans_term *lead = found->sum.terms;
    return (lead->amplitude.known == 1 && !mag_is_zero(lead->amplitude.rest)) ||
           (acb_contains_zero(lead->amplitude.c) &&
            (lead->exact_count > 0 || !found->space.is_inexact));
}

static const node_level *level_of(const view *at, const graph_node *n) {
    for (slong i = 0; i < at->level_count; i++) {
        if (at->levels[i].n == n) {
            return &at->levels[i];
        }
    }
    return NULL;
}

trans_outcome view_expand(viewed *out, pool *memory, view *at, const graph_node *n,
                          const mag_t radius, effort how, slong depth) {
    const view_request wanted = {n, radius, how, depth};
    const node_level *known = level_of(at, n);
    slong chosen = -1;
    for (slong level = known != NULL ? known->level : 0; level >= 0 && level <= LAST_LEVEL;
         level++) {
        viewed next;
        const trans_outcome outcome = expand_at_level(&next, memory, at, wanted, level);
        if ((outcome == TRANS_TOO_WIDE || outcome == TRANS_NONE) && chosen < 0) {
            return outcome;
        }
        const bool is_final = outcome == TRANS_DONE && (known != NULL || !hides_lead(&next));
        if (is_final || (outcome == TRANS_DONE && chosen < 0)) {
            *out = next;
            chosen = level;
        }
        if (outcome == TRANS_TOO_WIDE) {
            return TRANS_DONE;
        }
        if (is_final || outcome == TRANS_NONE) {
            break;
        }
    }
    if (known == NULL) {
        *POOL_APPEND(field_pool(at->g->K), at->levels, at->level_count) = (node_level){n, chosen};
    }
    return chosen >= 0 ? TRANS_DONE : TRANS_NONE;
}

bool view_expand_near(viewed *out, pool *memory, view *at, const graph_node *n, slong most,
                      slong prec, bool needs_sign) {
    mag_ptr radius = pool_mag(memory, 1);
    trans_outcome outcome = TRANS_TOO_WIDE;
    for (slong drop = 0; outcome == TRANS_TOO_WIDE && most - drop >= VIEW_LEAST_EXPONENT;
         drop += 1 + drop / 2) {
        mag_set_ui_2exp_si(radius, 1, most - drop);
        outcome = view_expand(out, memory, at, n, radius, (effort){NEAR_TERMS, prec, prec}, 0);
        if (outcome == TRANS_DONE && needs_sign) {
            trans_sign(&out->space, out->sum);
            outcome = out->space.trouble;
        }
    }
    return outcome == TRANS_DONE;
}
