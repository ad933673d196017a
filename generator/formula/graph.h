/* A formula as a graph of a few operations, in which equal parts are one node. Its derivatives are
 * further nodes, so their number grows only as a power of the order. */
#ifndef FROBGEN_FORMULA_GRAPH_H
#define FROBGEN_FORMULA_GRAPH_H

#include "enclose/model.h"
#include "number/tree.h"

typedef enum {
    NODE_NUMBER, /* value */
    NODE_VARIABLE,
    NODE_ADD,
    NODE_MUL,
    NODE_NATURAL_POWER, /* left^order, for an order of at least 2 */
    NODE_INVERSE,
    NODE_POWER, /* left^value, for a value that is not whole and a left that is positive */
    NODE_LOG,
    NODE_EXP,
    NODE_SIN,
    NODE_COS,
    NODE_ATAN,
    NODE_NAMED /* the derivative of this `order` of `named`, at left */
} node_kind;

typedef struct graph_node graph_node;
struct graph_node {
    node_kind kind;
    const graph_node *left;
    const graph_node *right;
    const number *value;
    const named_function *named;
    slong order;
    const expr *origin; /* the part of the tree that it was made for; NULL in a derivative */
    const expr *tree;   /* one that it is equal to, or NULL */
    slong index;        /* above those of its operands */

    const graph_node *derivative; /* these three are caches */
    acb_ptr ball;
    slong ball_prec;
};

typedef struct named_cache named_cache; /* formula/far.h */

typedef struct {
    field *K;
    graph_node **nodes;
    slong count;
    bool has_named;
    named_cache *cache;
    slong work; /* about how many products of short balls its models have taken */
} graph;

/* How closely a graph is enclosed. */
typedef struct {
    slong terms;       /* of each Taylor model */
    slong prec;        /* of the balls */
    slong series_bits; /* of the asymptotic series of named functions */
} effort;

/* All of it lives in the field's pool, and fails through the field's log. */
graph *graph_new(field *K);

/* The node for a tree that has no unknown and no abs. */
const graph_node *graph_add(graph *g, const expr *tree);
const graph_node *graph_derivative(graph *g, const graph_node *n, slong order);

/* The model of the `value` of a node. */
model graph_value(model_space *space, const graph *g, const graph_node *n);

/* The model of a function of one operand, from NODE_INVERSE to NODE_ATAN. The exponent is that of a
 * NODE_POWER. A log or power of something that is not positive is trouble. */
model node_apply(model_space *space, node_kind kind, model operand, acb_srcptr exponent);

/* An upper bound on exp(x), for an x of any size. */
void exp_bound(mag_t out, const arb_t x);

#endif
