/* A program is code from x and the parameters to any number of values: a straight line, with at
 * most one loop. It is built once. The printers print it on floats, on pairs, in vectors and on
 * balls, and the generator bounds it over boxes and emulates it, so all of them compute the same
 * formula. */
#ifndef FROBGEN_PLAN_FAMILY_GRAPH_H
#define FROBGEN_PLAN_FAMILY_GRAPH_H

#include "plan/request.h"
#include "program/program.h"

typedef enum {
    DO_INPUT,
    DO_CONSTANT,
    DO_CARRIED, /* from one turn of the loop to the next */
    DO_INDEX,   /* a term's index plus a, a constant so short that the sum is exact */
    DO_RATIO,   /* a, for the term at `position` in this turn */
    DO_NEG,
    DO_ABS,
    DO_ADD,
    DO_SUB,
    DO_MUL,
    DO_DIV,
    DO_MULADD, /* a*b + c, fused or not */
    DO_WIDEN,  /* a, which is off by at most |b|: only balls take notice */

    /* Calls into runtime/. Each gives one float, also in a program on pairs. */
    DO_TERM,    /* a * b^c * log(b)^log_power, or its limit at b = 0; 0 when a is */
    DO_PREVAIL, /* a + b, but a if that is infinite */
    DO_SIN,
    DO_COS,
    DO_ATAN, /* this one and the next need libm */
    DO_GAMMA /* for a >= 1/2 */
} action;

/* An index into a program's nodes. */
typedef slong node_id;

/* The inputs are the first nodes: these, then the parameters, then the state at the centre. */
enum { INPUT_X, INPUT_CENTRE, INPUT_SCALE, INPUT_PARAMETERS, NODE_NONE = -1 };

/* A turn of the loop first works out the ratios for each of its terms, which do not wait for one
 * another, so compilers put them in vectors. An index in the turn is that of its first term. */
typedef enum { RUNS_ONCE, RUNS_EACH_TURN, RUNS_EACH_TERM } repetition;

typedef struct {
    action op;
    node_id operands[3]; /* a, b and c, all earlier nodes */
    slong log_power;
    slong position;
    const number *exact; /* a constant's value */
    constant constant;   /* always rounded to a pair */
    bool varies;         /* with x */
    repetition runs;
    const char *name; /* a C identifier with a mathematical meaning, or NULL */
} node;

/* A strand has gone far enough once `rest` is no larger than `small`. */
typedef struct {
    slong strand;
    node_id rest;
    node_id small;
} stop_rule;

typedef struct {
    node_id self;
    node_id first;
    node_id next; /* it reads no value that is listed before this one */
    bool is_sum;
    stop_rule rule; /* of a sum; a later sum of the same strand has no laxer one */
} carried;

/* Before each turn, it stops if the index has reached `least` and every rule is met, and in any
 * case at LOOP_INDEX_LIMIT. */
typedef struct {
    slong first_index;
    slong stride; /* from one term's index to the next; 0 when there is no loop */
    node_id least;
    carried *values;
    slong count;
} graph_loop;

enum { LOOP_TURN_TERMS = 4, LOOP_INDEX_LIMIT = 4096 };

typedef struct {
    const request *wanted;
    pool *memory;
    node *nodes;
    slong count;
    slong input_count;
    node_id zero;
    node_id one;
    graph_loop loop;
    bool in_pairs; /* it is meant for them; false unless its builder says so */
} graph;

typedef struct {
    node_id *ids;
    slong count;
} node_list;

slong action_arity(action op);

graph *graph_new(pool *memory, const request *wanted, slong state_size);
node_id graph_state_input(const graph *code, slong k);

/* The builders leave out terms of 0 and factors of 1, and never repeat a node. */

/* `value` is real, and has no parameters. */
node_id graph_constant(graph *code, const number *value);
node_id graph_integer(graph *code, slong value);
node_id graph_neg(graph *code, node_id a);
node_id graph_abs(graph *code, node_id a);
node_id graph_add(graph *code, node_id a, node_id b);
node_id graph_mul(graph *code, node_id a, node_id b);
node_id graph_div(graph *code, node_id a, node_id b);
node_id graph_muladd(graph *code, node_id a, node_id b, node_id c);
node_id graph_power(graph *code, node_id a, slong n);
node_id graph_widen(graph *code, node_id a, node_id by);
node_id graph_term(graph *code, node_id a, node_id base, node_id exponent, slong log_power);
node_id graph_prevail(graph *code, node_id a, node_id b);
node_id graph_call(graph *code, action op, node_id a);

/* The index of the turn or the term, plus a number with no parameters. */
node_id graph_index(graph *code, repetition runs, const number *offset);
node_id graph_ratio(graph *code, node_id a, slong position);
/* A new value for the loop to carry, and later, what it starts from and becomes. */
node_id graph_carried(graph *code, const char *name);
void graph_carry(graph *code, carried value);

/* Names an operation that has no name yet, and returns it. */
node_id graph_name(graph *code, node_id id, const char *pattern, ...) PRINTF_LIKE(3, 4);

void node_list_add(pool *memory, node_list *list, node_id id);
/* The position of `id` in the list, or -1. */
slong node_list_find(node_list list, node_id id);

#endif
