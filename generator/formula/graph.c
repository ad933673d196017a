/* Turns a tree into a graph, and differentiates that. */
#include "formula/graph.h"

#include "enclose/ball.h"
#include "enclose/function.h"
#include "number/lower.h"

enum { GRAPH_NODE_LIMIT = 20000, HUGE_BITS = 60 };

/* Makes nodes on behalf of one part of the tree. */
typedef struct {
    graph *g;
    const expr *origin;
} builder;

graph *graph_new(field *K) {
    graph *g = POOL_NEW(field_pool(K), graph, 1);
    g->K = K;
    return g;
}

static bool is_alike(const field *K, const graph_node *a, const graph_node *b) {
    return a->kind == b->kind && a->left == b->left && a->right == b->right &&
           a->named == b->named && a->order == b->order &&
           (a->value == NULL || number_same(K, a->value, b->value));
}

static const graph_node *intern(builder by, graph_node wanted) {
    graph *g = by.g;
    for (slong i = wanted.left != NULL ? wanted.left->index : 0; i < g->count; i++) {
        if (is_alike(g->K, g->nodes[i], &wanted)) {
            return g->nodes[i];
        }
    }
    if (g->count >= GRAPH_NODE_LIMIT) {
        field_over_limit(g->K, "the number of operations in a formula and its derivatives",
                         GRAPH_NODE_LIMIT);
        return g->nodes[0];
    }
    pool *memory = field_pool(g->K);
    graph_node *added = POOL_NEW(memory, graph_node, 1);
    *added = wanted;
    added->origin = by.origin;
    added->index = g->count;
    added->ball = wanted.value != NULL ? pool_acb(memory, 1) : NULL;
    *POOL_APPEND(memory, g->nodes, g->count) = added;
    g->has_named = g->has_named || wanted.named != NULL;
    return added;
}

static const graph_node *constant(builder by, const number *value) {
    return intern(by, (graph_node){.kind = NODE_NUMBER, .value = value});
}

static const graph_node *whole(builder by, slong n) {
    return constant(by, number_si(by.g->K, n));
}

static bool is_whole(const graph_node *a, slong n) {
    slong own = 0;
    return a->kind == NODE_NUMBER && number_get_si(&own, a->value) && own == n;
}

static const graph_node *applied(builder by, node_kind kind, const graph_node *a) {
    return intern(by, (graph_node){.kind = kind, .left = a});
}

/* Both operations commute, so the later operand is put first. */
static const graph_node *combined(builder by, node_kind kind, const graph_node *a,
                                  const graph_node *b) {
    const bool is_later = a->index > b->index;
    return intern(by,
                  (graph_node){.kind = kind, .left = is_later ? a : b, .right = is_later ? b : a});
}

static const graph_node *sum(builder by, const graph_node *a, const graph_node *b) {
    if (is_whole(a, 0) || is_whole(b, 0)) {
        return is_whole(a, 0) ? b : a;
    }
    return combined(by, NODE_ADD, a, b);
}

static const graph_node *product(builder by, const graph_node *a, const graph_node *b) {
    if (is_whole(a, 0) || is_whole(b, 1)) {
        return a;
    }
    return is_whole(b, 0) || is_whole(a, 1) ? b : combined(by, NODE_MUL, a, b);
}

static const graph_node *times(builder by, const number *factor, const graph_node *a) {
    return a->kind == NODE_NUMBER ? constant(by, number_mul(by.g->K, factor, a->value))
                                  : product(by, constant(by, factor), a);
}

static const graph_node *negated(builder by, const graph_node *a) {
    return times(by, number_si(by.g->K, -1), a);
}

static const graph_node *whole_power(builder by, const graph_node *a, slong n) {
    if (n < 0) {
        return whole_power(by, applied(by, NODE_INVERSE, a), -n);
    }
    if (n <= 1) {
        return n == 0 ? whole(by, 1) : a;
    }
    return intern(by, (graph_node){.kind = NODE_NATURAL_POWER, .left = a, .order = n});
}

static const graph_node *node_of(builder by, const expr *e, const expr *operand);

static const graph_node *power_node(builder by, const expr *e, const graph_node *base,
                                    const expr *operand) {
    field *K = by.g->K;
    if (e->right->has_variable) {
        const graph_node *logarithm = base->kind == NODE_NUMBER
                                          ? constant(by, number_apply(K, FUNCTION_LOG, base->value))
                                          : applied(by, NODE_LOG, base);
        return applied(by, NODE_EXP, product(by, logarithm, node_of(by, e->right, operand)));
    }
    slong n = 0;
    if (number_get_si(&n, e->right->value)) {
        return whole_power(by, base, n);
    }
    return intern(by, (graph_node){.kind = NODE_POWER, .left = base, .value = e->right->value});
}

/* As exponentials, whose growth the enclosures keep apart. */
static const graph_node *hyperbolic_node(builder by, const graph_node *a, bool is_odd) {
    const graph_node *up = applied(by, NODE_EXP, a);
    const graph_node *down = applied(by, NODE_EXP, negated(by, a));
    const graph_node *twice = sum(by, up, is_odd ? negated(by, down) : down);
    return times(by, number_ratio(by.g->K, 1, 2), twice);
}

static const graph_node *call_node(builder by, const expr *e, const graph_node *a) {
    switch (e->function) {
    case FUNCTION_EXP:
        return applied(by, NODE_EXP, a);
    case FUNCTION_LOG:
        return applied(by, NODE_LOG, a);
    case FUNCTION_SIN:
        return applied(by, NODE_SIN, a);
    case FUNCTION_COS:
        return applied(by, NODE_COS, a);
    case FUNCTION_ATAN:
        return applied(by, NODE_ATAN, a);
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        return hyperbolic_node(by, a, e->function == FUNCTION_SINH);
    default:
        break;
    }
    if (e->function >= FUNCTION_GAMMA) {
        diag_fail(field_log(by.g->K), STATUS_CANNOT, "%s takes only a constant here",
                  function_name(e->function));
        return a;
    }
    return node_of(by, lower_call(by.g->K, e->function, e->left), e->left);
}

static const graph_node *new_node(builder by, const expr *e, const expr *operand) {
    field *K = by.g->K;
    if (e->kind == EXPR_NUMBER || !field_ok(K)) {
        return constant(by, e->kind == EXPR_NUMBER ? e->value : number_si(K, 1));
    }
    if (e->kind == EXPR_VARIABLE) {
        return intern(by, (graph_node){.kind = NODE_VARIABLE});
    }
    const graph_node *left = node_of(by, e->left, operand);
    switch (e->kind) {
    case EXPR_NEG:
        return negated(by, left);
    case EXPR_ADD:
        return sum(by, left, node_of(by, e->right, operand));
    case EXPR_SUB:
        return sum(by, left, negated(by, node_of(by, e->right, operand)));
    case EXPR_MUL:
        return product(by, left, node_of(by, e->right, operand));
    case EXPR_DIV:
        return e->right->has_variable
                   ? product(by, left, applied(by, NODE_INVERSE, node_of(by, e->right, operand)))
                   : times(by, number_inv(K, e->right->value), left);
    case EXPR_POW:
        return power_node(by, e, left, operand);
    case EXPR_CALL:
        return call_node(by, e, left);
    case EXPR_NAMED:
        return intern(
            by,
            (graph_node){.kind = NODE_NAMED, .left = left, .named = e->named, .order = e->order});
    case EXPR_SHIFT:
        return product(by, left,
                       whole_power(by, node_of(by, expr_variable(K), operand), -e->order));
    default:
        diag_fail(field_log(K), STATUS_CANNOT, "a part of the formula cannot be enclosed");
        return left;
    }
}

/* Within the definition of a function, `operand` is its operand, and all else keeps that function
 * as its origin. Otherwise it is NULL. */
static const graph_node *node_of(builder by, const expr *e, const expr *operand) {
    const bool is_operand = operand != NULL && e == operand;
    for (slong i = 0; is_operand && i < by.g->count; i++) {
        if (by.g->nodes[i]->tree == e) {
            return by.g->nodes[i];
        }
    }
    if (operand == NULL || is_operand) {
        operand = NULL;
        by.origin = e;
    }
    const graph_node *n = new_node(by, e, operand);
    by.g->nodes[n->index]->tree = e;
    return n;
}

const graph_node *graph_add(graph *g, const expr *tree) {
    return node_of((builder){g, tree}, tree, NULL);
}

/* The derivative of a function of one operand, with respect to that operand. */
static const graph_node *outer_slope(builder by, const graph_node *n) {
    const graph_node *u = n->left;
    switch (n->kind) {
    case NODE_NATURAL_POWER:
        return times(by, number_si(by.g->K, n->order), whole_power(by, u, n->order - 1));
    case NODE_INVERSE:
        return negated(by, whole_power(by, n, 2));
    case NODE_POWER:
        return times(by, n->value, product(by, n, applied(by, NODE_INVERSE, u)));
    case NODE_LOG:
        return applied(by, NODE_INVERSE, u);
    case NODE_SIN:
        return applied(by, NODE_COS, u);
    case NODE_COS:
        return negated(by, applied(by, NODE_SIN, u));
    case NODE_ATAN: {
        const graph_node *square = whole_power(by, u, 2);
        return applied(by, NODE_INVERSE, sum(by, square, whole(by, 1)));
    }
    case NODE_NAMED:
        return intern(
            by,
            (graph_node){.kind = NODE_NAMED, .left = u, .named = n->named, .order = n->order + 1});
    default:
        return n;
    }
}

static const graph_node *slope_of(builder by, const graph_node *n) {
    if (n->derivative != NULL) {
        return n->derivative;
    }
    if (n->left == NULL || !field_ok(by.g->K)) {
        return whole(by, n->kind == NODE_VARIABLE);
    }
    const graph_node *slope = slope_of(by, n->left);
    if (n->kind == NODE_ADD) {
        slope = sum(by, slope, slope_of(by, n->right));
    } else if (n->kind == NODE_MUL) {
        slope = product(by, slope, n->right);
        slope = sum(by, slope, product(by, n->left, slope_of(by, n->right)));
    } else {
        slope = product(by, slope, outer_slope(by, n));
    }
    by.g->nodes[n->index]->derivative = field_ok(by.g->K) ? slope : NULL;
    return slope;
}

const graph_node *graph_derivative(graph *g, const graph_node *n, slong order) {
    for (slong k = 0; k < order; k++) {
        n = slope_of((builder){g, NULL}, n);
    }
    return n;
}

model graph_value(model_space *space, const graph *g, const graph_node *n) {
    graph_node *own = g->nodes[n->index];
    if (own->ball_prec < space->prec) {
        ball_of_number(own->ball, g->K, own->value, 2 * space->prec);
        own->ball_prec = field_ok(g->K) ? 2 * space->prec : 0;
    }
    acb_ptr value = pool_acb(space->memory, 1);
    acb_set_round(value, own->ball, space->prec);
    return model_constant(space, value);
}

model node_apply(model_space *space, node_kind kind, model operand, acb_srcptr exponent) {
    if ((kind == NODE_LOG || kind == NODE_POWER) && !arb_is_positive(acb_realref(operand.c))) {
        model_complain(space,
                       arb_is_negative(acb_realref(operand.c)) ? MODEL_NOT_REAL : MODEL_VAGUE);
    }
    if (space->trouble != MODEL_FINE) {
        return operand;
    }
    switch (kind) {
    case NODE_INVERSE:
        return model_inverse(space, operand);
    case NODE_POWER:
        return model_power(space, operand, exponent);
    case NODE_LOG:
        return model_log(space, operand);
    case NODE_EXP:
        return model_exp(space, operand);
    case NODE_ATAN:
        return function_apply(space, FUNCTION_ATAN, operand);
    default:
        return function_apply(space, kind == NODE_SIN ? FUNCTION_SIN : FUNCTION_COS, operand);
    }
}

void exp_bound(mag_t out, const arb_t x) {
    arb_t most;
    arb_init(most);
    arb_get_ubound_arf(arb_midref(most), x, 2 * (slong)HUGE_BITS);
    const bool is_huge = !arb_is_finite(x) || arf_cmpabs_2exp_si(arb_midref(most), HUGE_BITS) > 0;
    if (is_huge && !arb_is_negative(most)) {
        mag_inf(out);
    } else {
        if (is_huge) {
            arf_set_si_2exp_si(arb_midref(most), -1, HUGE_BITS);
        }
        arb_exp(most, most, 2 * (slong)HUGE_BITS);
        arb_get_mag(out, most);
    }
    arb_clear(most);
}
