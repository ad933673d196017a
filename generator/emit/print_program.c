/* Each node becomes one operation on the holder that was asked for: an operator on floats, and a
 * call into runtime/ on the others. */
#include "emit/print_program.h"

#include <string.h>

/* How tightly C binds an expression, loosest first. */
typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_WHOLE } binding;

enum {
    LONGEST_EXPRESSION = 40, /* characters; a longer one gets a name */
    SHORT_BITS = 12 /* a constant of so few bits, and of like size, is written in decimal */
};

typedef struct {
    const char *text;
    holder held;
    binding binds;
} expression;

typedef struct {
    pool *memory;
    const printing *job;
    expression *printed; /* how each node is referred to */
    slong *uses;
    slong names_made[2]; /* of other nodes, and of constants */
    json *constants;
    json *loads;
    json *steps;
} printer;

static const char *const TYPE_NAMES[] = {[HELD_FLOAT] = "REAL",
                                         [HELD_PAIR] = "rt_pair",
                                         [HELD_BALL] = "rt_ball",
                                         [HELD_WIDE] = "rt_wide"};

static bool has_radius(holder held) {
    return held == HELD_BALL || held == HELD_WIDE;
}

static bool has_pairs(holder held) {
    return held == HELD_PAIR || held == HELD_WIDE;
}

static expression whole(const char *written, holder held) {
    return (expression){written, held, BINDS_WHOLE};
}

static expression call_one(const printer *out, const char *name, expression a, holder held) {
    return whole(pool_format(out->memory, "%s(%s)", name, a.text), held);
}

/* A call of a function of the arithmetic's own, such as rt_pair_add. */
static expression call_own(const printer *out, const char *name, const expression *operand,
                           slong count) {
    const holder held = out->job->arithmetic;
    text written = text_new(out->memory);
    text_format(&written, "%s_%s(", TYPE_NAMES[held], name);
    for (slong k = 0; k < count; k++) {
        text_format(&written, "%s%s", operand[k].text, k + 1 < count ? ", " : ")");
    }
    return whole(written.data, held);
}

static expression converted(const printer *out, expression a, holder to) {
    if (a.held == to) {
        return a;
    }
    if (to == HELD_FLOAT) {
        return whole(pool_format(out->memory, "%s.hi", a.text), to);
    }
    if (has_radius(a.held)) {
        return call_one(out, to == HELD_WIDE ? "rt_to_wide" : "rt_to_ball", a, to);
    }
    if (to == HELD_BALL && a.held == HELD_PAIR) {
        return converted(out, converted(out, a, HELD_WIDE), to);
    }
    a = to == HELD_WIDE ? converted(out, a, HELD_PAIR) : a;
    return call_one(out, pool_format(out->memory, "%s_exact", TYPE_NAMES[to]), a, to);
}

static expression declare(printer *out, json *list, const node *at, expression value,
                          const char *note) {
    const bool is_constant = at->op == DO_CONSTANT;
    const char *name = at->name != NULL ? at->name
                                        : pool_format(out->memory, "%c%ld", is_constant ? 'k' : 'v',
                                                      (long)++out->names_made[is_constant]);
    json *local = json_object(out->memory);
    json_set_string(local, "type", TYPE_NAMES[value.held]);
    json_set_string(local, "name", name);
    json_set_string(local, "value", value.text);
    if (note != NULL) {
        json_set_string(local, "note", note);
    }
    json_push(list, local);
    return whole(name, value.held);
}

static bool is_short(const constant *value) {
    return arb_is_exact(value->ideal) && arb_bits(value->ideal) <= SHORT_BITS &&
           (arb_is_zero(value->ideal) || (arf_cmpabs_2exp_si(value->hi, SHORT_BITS) < 0 &&
                                          arf_cmpabs_2exp_si(value->hi, -SHORT_BITS / 2) >= 0));
}

static expression print_constant(printer *out, const node *at) {
    const printing *job = out->job;
    const format *type = job->code->wanted->type;
    const constant *value = &at->constant;
    if (is_short(value)) {
        const char *digits = format_decimal(out->memory, type, value->hi);
        digits = pool_format(out->memory, "%s%s%s", digits, strchr(digits, '.') == NULL ? ".0" : "",
                             type->type == TYPE_FLOAT ? "f" : "");
        const bool is_signed = job->kind == DIALECT_SCALAR && *digits == '-';
        return (expression){literal_spread(out->memory, job->kind, digits), HELD_FLOAT,
                            is_signed ? BINDS_SIGN : BINDS_WHOLE};
    }
    const char *hi =
        literal_spread(out->memory, job->kind, literal_text(out->memory, type, value->hi));
    expression written = whole(hi, HELD_FLOAT);
    const bool is_exact =
        arb_is_exact(value->ideal) && arf_equal(arb_midref(value->ideal), value->hi);
    if (!is_exact && has_pairs(job->arithmetic)) {
        const char *lo =
            literal_spread(out->memory, job->kind, literal_text(out->memory, type, value->lo));
        written = whole(pool_format(out->memory, "rt_pair_of(%s, %s)", hi, lo), HELD_PAIR);
    }
    if (!is_exact && has_radius(job->arithmetic)) {
        const char *name = job->arithmetic == HELD_WIDE ? "rt_wide_near" : "rt_ball_near";
        written = call_one(out, name, written, job->arithmetic);
    }
    return declare(out, out->constants, at, written,
                   value->note != NULL ? value->note
                                       : format_decimal(out->memory, type, value->hi));
}

static expression print_input(const printer *out, node_id id) {
    static const char *const names[] = {
        [INPUT_X] = "x", [INPUT_CENTRE] = "centre", [INPUT_SCALE] = "scale"};
    const node_id first_state = program_state_input(out->job->code, 0);
    if (id >= first_state) {
        return whole(pool_format(out->memory, "state[%ld]", (long)(id - first_state)),
                     has_pairs(out->job->arithmetic) ? HELD_PAIR : HELD_FLOAT);
    }
    return whole(id < INPUT_PARAMETERS ? names[id] : out->job->parameters[id - INPUT_PARAMETERS],
                 HELD_FLOAT);
}

static const char *element(const printer *out, slong index) {
    const char *written = pool_format(out->memory, "coefficient[%ld]", (long)index);
    return out->job->loads_vectors ? written : literal_spread(out->memory, out->job->kind, written);
}

/* What is loaded has the name that it had when it was computed. */
static expression print_load(printer *out, node_id id, slong column) {
    node named = out->job->code->nodes[id];
    if (id < program_state_input(out->job->code, 0)) {
        named.name = print_input(out, id).text;
    }
    const holder held = out->job->arithmetic;
    const char *value = held == HELD_FLOAT
                            ? element(out, column)
                            : pool_format(out->memory, "rt_pair_of(%s, %s)",
                                          element(out, 2 * column), element(out, 2 * column + 1));
    return declare(out, out->loads, &named, whole(value, held), NULL);
}

static const char *bracketed(const printer *out, expression a, binding least) {
    return a.binds >= least ? a.text : pool_format(out->memory, "(%s)", a.text);
}

static expression infix(const printer *out, expression a, char symbol, expression b) {
    if (symbol == '+' && b.binds == BINDS_SIGN) {
        return infix(out, a, '-', whole(b.text + 1, HELD_FLOAT));
    }
    const binding binds = symbol == '+' || symbol == '-' ? BINDS_SUM : BINDS_PRODUCT;
    const binding tighter = binds == BINDS_SUM ? BINDS_PRODUCT : BINDS_SIGN;
    return (expression){pool_format(out->memory, "%s %c %s", bracketed(out, a, binds), symbol,
                                    bracketed(out, b, tighter)),
                        HELD_FLOAT, binds};
}

static expression print_on_floats(const printer *out, action op, const expression *operand) {
    static const char symbols[] = {[DO_ADD] = '+', [DO_SUB] = '-', [DO_MUL] = '*', [DO_DIV] = '/'};
    if (op == DO_NEG) {
        return (expression){
            pool_format(out->memory, "-%s", bracketed(out, operand[0], BINDS_WHOLE)), HELD_FLOAT,
            BINDS_SIGN};
    }
    if (op != DO_MULADD) {
        return infix(out, operand[0], symbols[op], operand[1]);
    }
    if (out->job->kind == DIALECT_SCALAR) {
        return infix(out, infix(out, operand[0], '*', operand[1]), '+', operand[2]);
    }
    return whole(pool_format(out->memory, "rt_muladd(%s, %s, %s)", operand[0].text, operand[1].text,
                             operand[2].text),
                 HELD_FLOAT);
}

/* `given` are the operands as they were printed; sums and multiples of floats have shorter calls.
 */
static expression print_by_calls(const printer *out, const node *at, const expression *given,
                                 const expression *operand) {
    static const char *const names[] = {
        [DO_NEG] = "neg", [DO_ADD] = "add",       [DO_SUB] = "sub",    [DO_MUL] = "mul",
        [DO_DIV] = "div", [DO_MULADD] = "muladd", [DO_WIDEN] = "widen"};
    if (at->op == DO_ADD && given[0].held == HELD_FLOAT && given[1].held == HELD_FLOAT) {
        return call_own(out, "sum", given, 2);
    }
    for (slong k = 0; at->op == DO_MUL && k < 2; k++) {
        if (given[k].held == HELD_FLOAT) {
            return call_own(out, "times", (const expression[]){given[k], operand[1 - k]}, 2);
        }
    }
    if (at->op != DO_DIV || !has_pairs(out->job->arithmetic)) {
        return call_own(out, names[at->op], operand, action_arity(at->op));
    }
    const expression inverse = call_own(out, "inverse", operand + 1, 1);
    return at->operands[0] == out->job->code->one
               ? inverse
               : call_own(out, "mul", (const expression[]){operand[0], inverse}, 2);
}

/* These take pairs and give a float, or take and give plain balls. */
static expression print_function(const printer *out, const node *at, const expression *operand) {
    static const char *const names[] = {
        [DO_TERM] = "term", [DO_PREVAIL] = "prevail", [DO_SIN] = "sin",
        [DO_COS] = "cos",   [DO_ATAN] = "atan",       [DO_GAMMA] = "gamma"};
    const bool on_balls = has_radius(out->job->arithmetic);
    text written = text_new(out->memory);
    text_format(&written, "rt_%s%s(", on_balls ? "ball_" : "", names[at->op]);
    for (slong k = 0; k < action_arity(at->op); k++) {
        text_format(&written, "%s%s", k > 0 ? ", " : "", operand[k].text);
    }
    if (at->op == DO_TERM) {
        text_format(&written, ", %ld", (long)at->log_power);
    }
    text_add(&written, ")");
    return whole(written.data, on_balls ? HELD_BALL : HELD_FLOAT);
}

static expression print_operation(printer *out, node_id id) {
    const node *at = &out->job->code->nodes[id];
    holder taken = out->job->arithmetic;
    if (at->op == DO_WIDEN && !has_radius(taken)) {
        return out->printed[at->operands[0]];
    }
    if (at->op >= DO_TERM) {
        taken = has_radius(taken) ? HELD_BALL : HELD_PAIR;
    }
    expression given[3] = {{0}};
    expression operand[3] = {{0}};
    for (slong k = 0; k < action_arity(at->op); k++) {
        given[k] = out->printed[at->operands[k]];
        operand[k] = converted(out, given[k], taken);
    }
    if (at->op >= DO_TERM) {
        return print_function(out, at, operand);
    }
    return taken == HELD_FLOAT ? print_on_floats(out, at->op, operand)
                               : print_by_calls(out, at, given, operand);
}

static expression print_node(printer *out, node_id id) {
    const node *at = &out->job->code->nodes[id];
    const slong column = node_list_find(out->job->loaded, id);
    if (column >= 0) {
        return print_load(out, id, column);
    }
    if (at->op == DO_INPUT || at->op == DO_CONSTANT) {
        return at->op == DO_INPUT ? print_input(out, id) : print_constant(out, at);
    }
    const expression value = print_operation(out, id);
    const bool is_name = strpbrk(value.text, " (-") == NULL;
    const bool is_long =
        strlen(value.text) > LONGEST_EXPRESSION && node_list_find(out->job->results, id) < 0;
    /* A pair that is stored is read twice, for its halves. */
    const bool is_kept = at->name != NULL || out->uses[id] > 1 || is_long ||
                         (value.held == HELD_PAIR && node_list_find(out->job->results, id) >= 0);
    return is_kept && !is_name ? declare(out, out->steps, at, value, NULL) : value;
}

static void count_uses(printer *out, node_list slice) {
    const printing *job = out->job;
    for (slong i = 0; i < slice.count; i++) {
        const node *at = &job->code->nodes[slice.ids[i]];
        const bool is_plain_widen = at->op == DO_WIDEN && !has_radius(job->arithmetic);
        const slong used = is_plain_widen ? 1 : action_arity(at->op);
        for (slong k = 0; k < used && node_list_find(job->loaded, slice.ids[i]) < 0; k++) {
            out->uses[at->operands[k]]++;
        }
    }
    for (slong i = 0; i < job->results.count; i++) {
        out->uses[job->results.ids[i]]++;
    }
}

/* The names of the arguments that the body reads. */
static json *describe_reads(const printer *out, node_list slice) {
    json *reads = json_object(out->memory);
    for (slong i = 0; i < slice.count; i++) {
        const node_id id = slice.ids[i];
        if (node_list_find(out->job->loaded, id) >= 0 || id < out->job->code->input_count) {
            const char *written =
                out->job->loaded.count > 0 && id != INPUT_X ? "coefficient" : out->printed[id].text;
            const char *name = pool_string(out->memory, written, strcspn(written, "["));
            if (json_get(reads, name) == NULL) {
                json_set_boolean(reads, name, true);
            }
        }
    }
    return reads;
}

json *print_program(pool *memory, const printing *job) {
    const program *code = job->code;
    printer out = {.memory = memory,
                   .job = job,
                   .printed = POOL_NEW(memory, expression, code->count),
                   .uses = POOL_NEW(memory, slong, code->count),
                   .constants = json_array(memory),
                   .loads = json_array(memory),
                   .steps = json_array(memory)};
    const node_list slice = program_slice(code, job->results, job->loaded,
                                          has_radius(job->arithmetic) ? WITH_TAILS : WITHOUT_TAILS);
    count_uses(&out, slice);
    for (slong i = 0; i < slice.count; i++) {
        out.printed[slice.ids[i]] = print_node(&out, slice.ids[i]);
    }
    json *results = json_array(memory);
    for (slong i = 0; i < job->results.count; i++) {
        const expression result =
            converted(&out, out.printed[job->results.ids[i]], job->result_holder);
        json_push(results, json_string(memory, result.text));
    }
    json *body = json_object(memory);
    json_set(body, "constants", out.constants);
    json_set(body, "loads", out.loads);
    json_set(body, "steps", out.steps);
    json_set(body, "results", results);
    json_set(body, "reads", describe_reads(&out, slice));
    return body;
}
