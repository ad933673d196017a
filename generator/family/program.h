/* A program is straight-line code from x and the parameters to any number of values. It is built
 * once. The printers print it on floats, on pairs, in vectors and on balls, and the generator
 * bounds it over boxes and emulates it, so all of them compute the same formula. */
#ifndef FROBGEN_FAMILY_PROGRAM_H
#define FROBGEN_FAMILY_PROGRAM_H

#include "kernel/kernel.h"
#include "plan/request.h"

typedef enum {
    DO_INPUT,
    DO_CONSTANT,
    DO_NEG,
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

typedef struct {
    action op;
    node_id operands[3]; /* a, b and c, all earlier nodes */
    slong log_power;
    constant constant; /* always rounded to a pair */
    bool varies;       /* with x */
    const char *name;  /* a C identifier with a mathematical meaning, or NULL */
} node;

typedef struct {
    const request *wanted;
    pool *memory;
    node *nodes;
    slong count;
    slong input_count;
    node_id zero;
    node_id one;
    bool in_pairs; /* it is meant for them; false unless its builder says so */
} program;

typedef struct {
    node_id *ids;
    slong count;
} node_list;

slong action_arity(action op);

program *program_new(pool *memory, const request *wanted, slong state_size);
node_id program_state_input(const program *code, slong k);

/* The builders leave out terms of 0 and factors of 1, and never repeat a node. */

/* `value` is real, and has no parameters. */
node_id program_constant(program *code, const number *value);
node_id program_integer(program *code, slong value);
node_id program_neg(program *code, node_id a);
node_id program_add(program *code, node_id a, node_id b);
node_id program_mul(program *code, node_id a, node_id b);
node_id program_div(program *code, node_id a, node_id b);
node_id program_muladd(program *code, node_id a, node_id b, node_id c);
node_id program_power(program *code, node_id a, slong n);
node_id program_widen(program *code, node_id a, node_id by);
node_id program_term(program *code, node_id a, node_id base, node_id exponent, slong log_power);
node_id program_prevail(program *code, node_id a, node_id b);
node_id program_call(program *code, action op, node_id a);

/* Names an operation that has no name yet, and returns it. */
node_id program_name(program *code, node_id id, const char *pattern, ...) PRINTF_LIKE(3, 4);

typedef enum { WITHOUT_TAILS, WITH_TAILS } tails;

/* The nodes that `results` need, rising. It holds those of `given`, but not what they need. */
node_list program_slice(const program *code, node_list results, node_list given, tails kind);

/* The position of `id` in the list, or -1. */
slong node_list_find(node_list list, node_id id);

#endif
