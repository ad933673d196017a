/* Takes the nodes from the operands up, so that each is judged once its operand is known to be
 * real and analytic but for poles. */
#include "enclose/ball.h"
#include "enclose/named.h"
#include "formula/guard.h"
#include "number/named.h"
#include "ode/singular.h"

enum { SPECIAL_POINT_LIMIT = 64, ROUGH_BITS = 64, NEAR_BITS = 6 };

special_point *special_point_new(graph *g, const number *x) {
    special_point *point = POOL_NEW(field_pool(g->K), special_point, 1);
    *point = (special_point){x, {view_new(g, x, -1), view_new(g, x, 1)}, true, NULL};
    return point;
}

void survey_open(survey *out, field *K, const expr *tree, const char *variable,
                 const number *const ends[2]) {
    graph *g = graph_new(K);
    *out = (survey){.g = g,
                    .root = graph_add(g, tree),
                    .variable = variable,
                    .given = {ends[0], ends[1]},
                    .far = {view_new(g, NULL, -1), view_new(g, NULL, 1)}};
}

/* The first term of a node on one side of a special point. */
typedef struct {
    bool is_known;
    int sign;
    int trend;
    const number *exponent;
} behaviour;

static behaviour behaviour_of(view *side, const graph_node *n, bool needs_sign) {
    pool scratch;
    pool_init(&scratch);
    viewed found;
    behaviour out = {.is_known = view_expand_near(&found, &scratch, side, n, -NEAR_BITS, ROUGH_BITS,
                                                  needs_sign)};
    out.trend = -1;
    if (out.is_known && found.sum.count > 0) {
        out.sign = needs_sign ? trans_sign(&found.space, found.sum) : 0;
        out.trend = scale_trend(side->g->K, found.sum.terms->scale);
        out.exponent = found.sum.terms->scale.exponent;
        out.is_known = out.trend <= 0 || !acb_contains_zero(found.sum.terms->amplitude.c);
    }
    pool_clear(&scratch);
    return out;
}

/* What the node has at a point where its operand behaves so; NULL if it is at worst a pole. */
static const char *flaw_of(const inspection *job, behaviour u) {
    field *K = job->s->g->K;
    const named_function *f = job->n->named;
    slong order = 0;
    if (!u.is_known) {
        return "cannot be shown to be analytic";
    }
    if (u.trend == 0 || job->must_keep_sign) {
        return NULL;
    }
    switch (job->n->kind) {
    case NODE_INVERSE:
        return NULL;
    case NODE_LOG:
        return "has a branch point";
    case NODE_POWER:
        if (!number_get_si(&order, number_mul(K, u.exponent, job->n->value))) {
            return "has a branch point";
        }
        return order % 2 == 0 ? NULL : order > 0 ? "has a kink" : "has a pole";
    default:
        if (u.trend > 0) {
            return job->n->kind == NODE_ATAN ? "has a jump or a kink" : "is singular";
        }
        return job->singular == NULL || f->methods->is_analytic(K, f, job->singular)
                   ? NULL
                   : "is singular";
    }
}

static void judge_point(const inspection *job, special_point *point) {
    survey *s = job->s;
    const guard *own = &job->own;
    const int inner = point == s->ends[1] ? 0 : 1;
    const behaviour u = behaviour_of(&point->sides[inner], own->operand, own->needs_sign);
    const char *flaw = flaw_of(job, u);
    if (point == s->ends[0] || point == s->ends[1]) {
        point->is_two_sided = point->is_two_sided && flaw == NULL;
        return;
    }
    const behaviour below = behaviour_of(&point->sides[0], own->operand, own->needs_sign);
    flaw = flaw != NULL ? flaw : flaw_of(job, below);
    const location x = {point->x, NULL};
    if (flaw == NULL && below.sign != u.sign && job->must_keep_sign) {
        refuse_place(job, "has a kink", x);
    } else if (below.sign * u.sign < 0 && job->must_be_positive) {
        refuse_unreal(job, x, u.sign > 0);
    } else if (flaw != NULL) {
        refuse_flaw(job, flaw, x);
    }
}

static special_point *add_point(survey *s, const number *x) {
    field *K = s->g->K;
    pool *memory = field_pool(K);
    special_point *added = special_point_new(s->g, x);
    special_point **slot = POOL_APPEND(memory, s->points, s->point_count);
    for (; slot > s->points && number_compare(K, slot[-1]->x, x) > 0; slot--) {
        *slot = slot[-1];
    }
    *slot = added;
    if (s->point_count > SPECIAL_POINT_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the formula has more removable singularities than the limit of %d",
                  SPECIAL_POINT_LIMIT);
        diag_remedy(field_log(K), "shorten the domain");
    }
    return added;
}

/* Until the other nodes are judged, only a pole is certain. */
static void judge_whole(survey *s, special_point *point, bool is_last) {
    field *K = s->g->K;
    const inspection whole = {.s = s, .n = s->root};
    const behaviour u = behaviour_of(&point->sides[1], s->root, false);
    if (u.is_known && u.trend > 0 && number_is_plainly_integer(u.exponent) &&
        number_sign(K, u.exponent) < 0) {
        refuse_place(&whole, "has a pole", (location){point->x, NULL});
    } else if (is_last && (!u.is_known || u.trend > 0)) {
        refuse_place(&whole, "cannot be shown to be analytic", (location){point->x, NULL});
    }
}

static bool is_listed(const survey *s, const number *x) {
    bool holds = false;
    for (slong i = 0; i < s->point_count; i++) {
        holds = holds || spot_compare(s->g->K, spot_of(x), spot_of(s->points[i]->x)) == 0;
    }
    return holds;
}

static bool is_inside(const survey *s, const number *x) {
    field *K = s->g->K;
    return (s->given[0] == NULL || number_compare(K, x, s->given[0]) > 0) &&
           (s->given[1] == NULL || number_compare(K, x, s->given[1]) < 0);
}

/* An end at which the guard fails becomes a special point. */
static void place_ends(const inspection *job) {
    survey *s = job->s;
    for (int end = 0; end < 2; end++) {
        const number *x = s->ends[end] == NULL && s->given[end] != NULL
                              ? march_zero_at_end(s, &job->own, end)
                              : NULL;
        s->ends[end] = x != NULL && !is_listed(s, x) ? add_point(s, x) : s->ends[end];
    }
}

/* Follows the guard from end to end, and returns the sign that it has last. */
static int follow(const inspection *job) {
    survey *s = job->s;
    field *K = s->g->K;
    place_ends(job);
    int sign = 0;
    for (slong i = s->ends[0] != NULL; i <= s->point_count - (s->ends[1] != NULL) && field_ok(K);) {
        special_point *to = i < s->point_count ? s->points[i] : NULL;
        const march_result found = march_between(s, &job->own, i > 0 ? s->points[i - 1] : NULL, to);
        sign = found.sign;
        if (found.outcome == MARCH_CLEAR) {
            i++;
            if (to != NULL && to != s->ends[1]) {
                judge_point(job, to);
            }
        } else if (found.outcome == MARCH_FOUND && !is_listed(s, found.found) &&
                   is_inside(s, found.found)) {
            special_point *added = add_point(s, found.found);
            judge_point(job, added);
            judge_whole(s, added, false);
        } else {
            refuse_stall(job, &found);
        }
    }
    for (int end = 0; end < 2 && field_ok(K); end++) {
        if (s->ends[end] != NULL) {
            judge_point(job, s->ends[end]);
        }
    }
    return sign;
}

/* A function that is analytic on the whole line needs only an operand with no pole. */
static void judge_entire(inspection job) {
    job.own.needs_sign = false;
    for (slong i = 0; i < job.s->point_count && field_ok(job.s->g->K); i++) {
        judge_point(&job, job.s->points[i]);
    }
}

/* A dyadic number well inside the first stretch between special points. */
static arf_srcptr sample_of(const survey *s) {
    field *K = s->g->K;
    const slong next = s->ends[0] != NULL;
    const number *low = s->given[0];
    const number *high = next < s->point_count ? s->points[next]->x : s->given[1];
    const number *x = low != NULL && high != NULL ? number_div_si(K, number_add(K, low, high), 2)
                      : low != NULL               ? number_add_si(K, low, 1)
                      : high != NULL              ? number_add_si(K, high, -1)
                                                  : number_si(K, 1);
    arb_ptr ball = pool_arb(field_pool(K), 1);
    number_enclose_real(ball, K, x, 2 * (slong)ROUGH_BITS);
    return arb_midref(ball);
}

/* Where its singular points can be listed, its argument has to avoid them. */
static void judge_named(inspection job) {
    survey *s = job.s;
    field *K = s->g->K;
    const graph_node *n = job.n;
    singular_list list = {0};
    field_attempt trial;
    attempt_begin(&trial, K);
    const equation *ode = named_equation(K, n->named);
    if (ode->polynomials != NULL) {
        singular_points_between(&list, ode, NULL, NULL);
    }
    if (!attempt_end(&trial, K) || !list.complete) {
        follow(&(inspection){s, n, job.origin, .own = {n, false, NULL}});
        return;
    }
    for (slong i = 0; i < list.count && field_ok(K); i++) {
        job.singular = list.points[i].point;
        job.own.tree = expr_sub(K, job.origin->left, expr_number(K, job.singular));
        job.own.operand = graph_add(s->g, job.own.tree);
        follow(&job);
    }
    if (field_ok(K) && march_sign_at(s, &(guard){n, false, NULL}, sample_of(s)) == 0) {
        refuse_nowhere_real(&job);
    }
}

static void judge_node(survey *s, const graph_node *n) {
    field *K = s->g->K;
    inspection job = {s, n, n->origin,
                      .own = {n->left, true, n->left != NULL ? n->left->tree : NULL}};
    switch (n->kind) {
    case NODE_NUMBER:
    case NODE_VARIABLE:
    case NODE_ADD:
    case NODE_MUL:
    case NODE_NATURAL_POWER:
        break;
    case NODE_INVERSE:
    case NODE_POWER:
    case NODE_LOG:
        job.must_be_positive = n->kind != NODE_INVERSE;
        if (follow(&job) < 0 && job.must_be_positive && field_ok(K)) {
            refuse_nowhere_real(&job);
        }
        break;
    default:
        judge_entire(job);
        if (n->kind == NODE_NAMED && !n->named->is_entire && field_ok(K)) {
            judge_named(job);
        }
    }
}

status survey_run(survey *s, const rounded_end *rounded) {
    field *K = s->g->K;
    s->rounded = rounded;
    for (slong i = 0; i <= s->root->index && field_ok(K); i++) {
        const graph_node *n = s->g->nodes[i];
        if (n->value != NULL && !number_is_real(K, n->value)) {
            refuse_nowhere_real(&(inspection){s, n, .origin = n->origin});
        }
    }
    for (slong i = 0; i <= s->root->index && field_ok(K); i++) {
        judge_node(s, s->g->nodes[i]);
    }
    for (slong i = 0; i < s->point_count && field_ok(K); i++) {
        if (s->points[i] != s->ends[0] && s->points[i] != s->ends[1]) {
            judge_whole(s, s->points[i], true);
        }
    }
    return field_status(K);
}

int survey_sign(survey *s, const expr *call) {
    return follow(
        &(inspection){s, s->root, call, {s->root, true, call->left}, .must_keep_sign = true});
}
