/* Each node becomes one operation on the holder that was asked for: an operator on floats, and a
 * call into runtime/ on the others. */
#include "emit/print_node.h"

#include <string.h>

enum {
    LONGEST_ON_FLOATS = 48, /* characters of an expression; a longer one gets a name */
    LONGEST_BY_CALLS = 28,  /* less, as the lane lengthens each name in it */
    SHORT_BITS = 14         /* a fraction of integers with so few bits is written as it is */
};

const char *holder_type(holder held) {
    static const char *const names[] = {[HELD_FLOAT] = "REAL",
                                        [HELD_PAIR] = "rt_pair",
                                        [HELD_BALL] = "rt_ball",
                                        [HELD_WIDE] = "rt_wide"};
    return names[held];
}

bool holder_has_radius(holder held) {
    return held == HELD_BALL || held == HELD_WIDE;
}

static bool has_pairs(holder held) {
    return held == HELD_PAIR || held == HELD_WIDE;
}

static held_formula named(const char *name, holder held) {
    return (held_formula){formula_whole(name), held};
}

/* A call of one of a holder's own functions, such as rt_pair_add. */
static held_formula call_own(const node_printer *out, holder held, const char *name,
                             const formula *operands, slong count) {
    const char *whole_name = pool_format(out->memory, "%s_%s", holder_type(held), name);
    return (held_formula){formula_call(out->memory, whole_name, operands, count), held};
}

static formula converted(const node_printer *out, held_formula a, holder to) {
    if (a.held == to) {
        return a.written;
    }
    if (to == HELD_FLOAT) {
        return formula_whole(pool_format(out->memory, "%s.hi", a.written.text));
    }
    if (holder_has_radius(a.held)) {
        return formula_call(out->memory, to == HELD_WIDE ? "rt_to_wide" : "rt_to_ball", &a.written,
                            1);
    }
    if (to == HELD_BALL && a.held == HELD_PAIR) {
        return converted(out, (held_formula){converted(out, a, HELD_WIDE), HELD_WIDE}, to);
    }
    const formula midpoint = to == HELD_WIDE ? converted(out, a, HELD_PAIR) : a.written;
    return call_own(out, to, "exact", &midpoint, 1).written;
}

formula print_held(const node_printer *out, node_id id, holder to) {
    return converted(out, out->printed[id], to);
}

static held_formula declare(node_printer *out, json *list, const node *at, held_formula value,
                            const char *note) {
    const bool is_constant = at->op == DO_CONSTANT;
    const char *name = at->name != NULL ? at->name
                                        : pool_format(out->memory, "%c%ld", is_constant ? 'k' : 'v',
                                                      (long)++out->names_made[is_constant]);
    formula_declare(out->memory, list, holder_type(value.held), name, value.written, note);
    return named(name, value.held);
}

static formula literal_of(const node_printer *out, const arf_t value) {
    return formula_literal(out->memory, out->job->kind,
                           literal_text(out->memory, out->job->code->wanted->type, value));
}

/* A short decimal, or a quotient of integers that C rounds to nearest as we do. Else NULL text. */
static formula short_fraction(const node_printer *out, const node *at, bool is_exact) {
    const format *type = out->job->code->wanted->type;
    const char *suffix = type->type == TYPE_FLOAT ? "f" : "";
    fmpq *value = pool_fmpq(out->memory, 1);
    if (!number_get_fmpq(value, at->exact) || fmpq_height_bits(value) > SHORT_BITS) {
        return formula_whole(NULL);
    }
    const long above = fmpz_get_si(fmpq_numref(value)), below = fmpz_get_si(fmpq_denref(value));
    if (is_exact && below <= 1 << SHORT_BITS / 2) {
        const char *digits = format_decimal(out->memory, type, at->constant.hi);
        digits = pool_format(out->memory, "%s%s%s", digits, below == 1 ? ".0" : "", suffix);
        return formula_literal(out->memory, out->job->kind, digits);
    }
    const char *quotient = pool_format(out->memory, "%ld.0%s / %ld", above, suffix, below);
    return out->job->kind == DIALECT_SCALAR
               ? (formula){quotient, BINDS_PRODUCT}
               : formula_literal(out->memory, DIALECT_VECTOR, quotient);
}

static held_formula print_constant(node_printer *out, const node *at) {
    const holder arithmetic = out->job->arithmetic;
    const constant *value = &at->constant;
    const bool is_exact =
        arb_is_exact(value->ideal) && arf_equal(arb_midref(value->ideal), value->hi);
    held_formula written = {short_fraction(out, at, is_exact), HELD_FLOAT};
    bool is_plain = written.written.text != NULL;
    if (!is_exact && has_pairs(arithmetic)) {
        const formula halves[] = {literal_of(out, value->hi), literal_of(out, value->lo)};
        written = call_own(out, HELD_PAIR, "of", halves, 2);
        is_plain = false;
    } else if (!is_plain) {
        written.written = literal_of(out, value->hi);
        is_plain = is_exact && arf_bits(value->hi) == 1;
    }
    if (!is_exact && holder_has_radius(arithmetic)) {
        written = call_own(out, arithmetic, "near", &written.written, 1);
    }
    const format *type = out->job->code->wanted->type;
    const char *note =
        value->note != NULL ? value->note : format_decimal(out->memory, type, value->hi);
    return is_plain ? written : declare(out, out->constants, at, written, note);
}

static held_formula print_input(const node_printer *out, node_id id) {
    static const char *const names[] = {
        [INPUT_X] = "x", [INPUT_CENTRE] = "centre", [INPUT_SCALE] = "scale"};
    const node_id first_state = graph_state_input(out->job->code, 0);
    if (id >= first_state) {
        return named(pool_format(out->memory, "state[%ld]", (long)(id - first_state)),
                     has_pairs(out->job->arithmetic) ? HELD_PAIR : HELD_FLOAT);
    }
    return named(id < INPUT_PARAMETERS ? names[id] : out->job->parameters[id - INPUT_PARAMETERS],
                 HELD_FLOAT);
}

static formula element(const node_printer *out, slong index) {
    const char *written = pool_format(out->memory, "coefficient[%ld]", (long)index);
    return formula_literal(out->memory, out->job->loads_vectors ? DIALECT_SCALAR : out->job->kind,
                           written);
}

/* What is loaded has the name that it had when it was computed. */
static held_formula print_load(node_printer *out, node_id id, slong column) {
    node renamed = out->job->code->nodes[id];
    if (id < graph_state_input(out->job->code, 0)) {
        renamed.name = print_input(out, id).written.text;
    }
    held_formula value = {element(out, column), HELD_FLOAT};
    if (out->job->arithmetic == HELD_PAIR) {
        const formula halves[] = {element(out, 2 * column), element(out, 2 * column + 1)};
        value = call_own(out, HELD_PAIR, "of", halves, 2);
    }
    return declare(out, out->loads, &renamed, value, NULL);
}

static formula print_on_floats(const node_printer *out, action op, const formula *operand) {
    static const char symbols[] = {[DO_ADD] = '+', [DO_SUB] = '-', [DO_MUL] = '*', [DO_DIV] = '/'};
    switch (op) {
    case DO_NEG:
        return formula_neg(out->memory, operand[0]);
    case DO_ABS:
        return formula_call(out->memory, "rt_abs", operand, 1);
    case DO_MULADD:
        return formula_muladd(out->memory, out->job->kind, operand[0], operand[1], operand[2]);
    default:
        return formula_infix(out->memory, operand[0], symbols[op], operand[1]);
    }
}

/* Sums and multiples of floats have shorter calls. */
static held_formula print_by_calls(const node_printer *out, const node *at,
                                   const formula *operand) {
    static const char *const names[] = {
        [DO_NEG] = "neg", [DO_ABS] = "abs", [DO_ADD] = "add",       [DO_SUB] = "sub",
        [DO_MUL] = "mul", [DO_DIV] = "div", [DO_MULADD] = "muladd", [DO_WIDEN] = "widen"};
    const holder held = out->job->arithmetic;
    const held_formula given[] = {out->printed[at->operands[0]], out->printed[at->operands[1]]};
    if (at->op == DO_ADD && given[0].held == HELD_FLOAT && given[1].held == HELD_FLOAT) {
        return call_own(out, held, "sum", (const formula[]){given[0].written, given[1].written}, 2);
    }
    for (slong k = 0; at->op == DO_MUL && k < 2; k++) {
        if (given[k].held == HELD_FLOAT) {
            return call_own(out, held, "times", (const formula[]){given[k].written, operand[1 - k]},
                            2);
        }
    }
    if (at->op != DO_DIV || !has_pairs(held)) {
        return call_own(out, held, names[at->op], operand, action_arity(at->op));
    }
    const held_formula inverse = call_own(out, held, "inverse", operand + 1, 1);
    return at->operands[0] == out->job->code->one
               ? inverse
               : call_own(out, held, "mul", (const formula[]){operand[0], inverse.written}, 2);
}

/* What a function of runtime/ takes. It gives a plain ball for those, and else a float. */
static holder taken_by(action op, holder arithmetic) {
    if (holder_has_radius(arithmetic)) {
        return HELD_BALL;
    }
    if (op == DO_SIN || op == DO_COS) {
        return HELD_PAIR;
    }
    return op == DO_TERM ? arithmetic : HELD_FLOAT;
}

static held_formula print_function(const node_printer *out, const node *at) {
    static const char *const names[] = {
        [DO_TERM] = "term", [DO_PREVAIL] = "prevail", [DO_SIN] = "sin",
        [DO_COS] = "cos",   [DO_ATAN] = "atan",       [DO_GAMMA] = "gamma"};
    const holder taken = taken_by(at->op, out->job->arithmetic);
    formula operand[4];
    slong count = 0;
    for (; count < action_arity(at->op); count++) {
        operand[count] = print_held(out, at->operands[count], taken);
    }
    if (at->op == DO_TERM) {
        operand[count++] = formula_whole(pool_format(out->memory, "%ld", (long)at->log_power));
    }
    if (taken == HELD_BALL) {
        return call_own(out, HELD_BALL, names[at->op], operand, count);
    }
    const bool is_plain_term = at->op == DO_TERM && taken == HELD_FLOAT;
    const char *name =
        pool_format(out->memory, "rt_%s%s", is_plain_term ? "plain_" : "", names[at->op]);
    return (held_formula){formula_call(out->memory, name, operand, count), HELD_FLOAT};
}

/* It is exact, so a float holds it in any arithmetic. */
static held_formula print_index(const node_printer *out, const node *at) {
    held_formula index = named(at->runs == RUNS_EACH_TERM ? "n_i" : "n", HELD_FLOAT);
    if (at->operands[0] != out->job->code->zero) {
        index.written =
            formula_infix(out->memory, index.written, '+', out->printed[at->operands[0]].written);
    }
    return index;
}

static held_formula print_operation(const node_printer *out, const node *at) {
    const holder held = out->job->arithmetic;
    if (at->op == DO_WIDEN && !holder_has_radius(held)) {
        return out->printed[at->operands[0]];
    }
    if (at->op == DO_INDEX || at->op >= DO_TERM) {
        return at->op == DO_INDEX ? print_index(out, at) : print_function(out, at);
    }
    formula operand[3] = {{0}};
    for (slong k = 0; k < action_arity(at->op); k++) {
        operand[k] = print_held(out, at->operands[k], held);
    }
    return held == HELD_FLOAT ? (held_formula){print_on_floats(out, at->op, operand), held}
                              : print_by_calls(out, at, operand);
}

/* A pair that is stored is read twice, for its halves. */
static bool needs_name(const node_printer *out, node_id id, held_formula value) {
    const bool is_result = node_list_find(out->job->results, id) >= 0;
    const size_t longest = value.held == HELD_FLOAT ? LONGEST_ON_FLOATS : LONGEST_BY_CALLS;
    const bool is_name = strpbrk(value.written.text, " (-") == NULL;
    const bool is_worth_one =
        is_result ? value.held == HELD_PAIR : strlen(value.written.text) > longest;
    return !is_name &&
           (out->job->code->nodes[id].name != NULL || out->uses[id] > 1 || is_worth_one);
}

void print_node(node_printer *out, node_id id) {
    const node *at = &out->job->code->nodes[id];
    const slong column = node_list_find(out->job->loaded, id);
    if (column >= 0) {
        out->printed[id] = print_load(out, id, column);
    } else if (at->op == DO_INPUT || at->op == DO_CONSTANT) {
        out->printed[id] = at->op == DO_INPUT ? print_input(out, id) : print_constant(out, at);
    } else {
        const held_formula value = print_operation(out, at);
        out->printed[id] =
            needs_name(out, id, value) ? declare(out, out->steps, at, value, NULL) : value;
    }
}
