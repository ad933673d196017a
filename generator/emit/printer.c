/* Brackets keep every operation's operands as the program has them. */
#include "emit/printer.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NESTED_OPERATIONS = 3, /* an unnamed step with this many gets a name after all */
    SMALL_INTEGER_BITS = 10     /* an integer below 2^this is written in decimal */
};

printer printer_new(pool *memory, const program *code, dialect kind) {
    const printer out = {.memory = memory,
                         .code = code,
                         .kind = kind,
                         .input = code->steps->name,
                         .row = "row",
                         .row_holds = kind,
                         .roles = json_object(memory),
                         .printed = POOL_NEW(memory, formula, code->count),
                         .operations = POOL_NEW(memory, slong, code->count),
                         .uses = POOL_NEW(memory, slong, code->count),
                         .constants = json_array(memory),
                         .loads = json_array(memory),
                         .steps = json_array(memory)};
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        for (slong k = 0; k < step_arity(at); k++) {
            out.uses[at->operands[k]]++;
        }
    }
    out.uses[code->count - 1] += code->result_kind == KIND_NONE;
    return out;
}

/* The first step with this name, or NULL. */
static const step *step_named(const program *code, const char *name) {
    for (const step *at = code->steps; at < code->steps + code->count; at++) {
        if (at->name != NULL && strcmp(at->name, name) == 0) {
            return at;
        }
    }
    return NULL;
}

static bool is_taken(const program *code, const char *name) {
    return step_named(code, name) != NULL;
}

/* ratio_3, then ratio_3_2, ratio_3_3 and so on. */
static const char *name_by_role(printer *out, const char *role) {
    slong count = 0;
    for (size_t i = 0; i < out->roles->count; i++) {
        count += strcmp(out->roles->members[i].value->string, role) == 0;
    }
    const char *name = NULL;
    do {
        name = ++count == 1 ? role : pool_format(out->memory, "%s_%ld", role, (long)count);
    } while (json_get(out->roles, name) != NULL || is_taken(out->code, name));
    json_set_string(out->roles, name, role);
    return name;
}

/* The step's own name, unless it has none or that is the row's. A kernel is one block of C, so a
 * name that repeats in it is numbered. */
static const char *name_for(printer *out, const step *at) {
    if (at->name != NULL && strcmp(at->name, "row") != 0) {
        const bool is_kernel = out->code->result_kind == KIND_NONE;
        const bool repeats = is_kernel && step_named(out->code, at->name) != at;
        return repeats ? name_by_role(out, at->name) : at->name;
    }
    if (at->role != NULL && at->op != OP_CONSTANT) {
        return name_by_role(out, at->role);
    }
    const char *name = NULL;
    do {
        name =
            pool_format(out->memory, "%c%ld", at->op == OP_CONSTANT ? 'k' : 's', ++out->names_made);
    } while (is_taken(out->code, name));
    return name;
}

const char *printer_type(value_kind kind) {
    static const char *const types[] = {
        [KIND_SINGLE] = "REAL",        [KIND_PAIR] = "rt_pair",    [KIND_BALL] = "rt_ball",
        [KIND_WIDE] = "rt_wide",       [KIND_WORD] = "BITS",       [KIND_MASK] = "MASK",
        [KIND_FIXED] = "int32_t",      [KIND_UINT32] = "uint32_t", [KIND_UINT64] = "uint64_t",
        [KIND_COMPLEX] = "rt_complex", [KIND_SCALED] = "rt_scaled"};
    return types[kind];
}

static formula declare(printer *out, json *list, const step *at, formula value, const char *note) {
    note = at->kind == KIND_FIXED ? pool_format(out->memory, "2^%ld", -at->held.fraction) : note;
    return formula_declare(out->memory, list, printer_type(at->kind), name_for(out, at), value,
                           note);
}

static const char *spread(const printer *out, const arf_t value) {
    return literal_spread(out->memory, out->kind,
                          literal_text(out->memory, out->code->type, value));
}

/* A quotient of short integers, which C rounds to nearest as the constant was; or NULL. */
static const char *short_fraction(const printer *out, const char *exact) {
    enum { DECIMAL = 10, LIMIT = 1 << 14 };
    char *end = NULL;
    const long above = strtol(exact, &end, DECIMAL);
    const long below = *end == '/' ? strtol(end + 1, &end, DECIMAL) : 1;
    if (*end != '\0' || above <= -LIMIT || above >= LIMIT || below <= 0 || below >= LIMIT) {
        return NULL;
    }
    const char *digits =
        pool_format(out->memory, "%ld.0%s", above, out->code->type->type == TYPE_FLOAT ? "f" : "");
    return below == 1 ? digits : pool_format(out->memory, "%s / %ld", digits, below);
}

/* One that has no name and was not rounded is written where it is used. */
static formula print_constant(printer *out, const step *at) {
    const constant *value = &at->constant;
    const format *type = out->code->type;
    const bool is_plain = at->name == NULL && at->kind == KIND_SINGLE;
    if (is_plain && arf_is_int(value->hi) &&
        arf_cmpabs_2exp_si(value->hi, SMALL_INTEGER_BITS) < 0) {
        const char *digits =
            pool_format(out->memory, "%ld.0%s", arf_get_si(value->hi, ARF_RND_NEAR),
                        type->type == TYPE_FLOAT ? "f" : "");
        return formula_literal(out->memory, out->kind, digits);
    }
    if (is_plain && !arf_is_finite(value->hi)) { /* the runtime gives it in every element */
        return formula_literal(out->memory, DIALECT_SCALAR,
                               literal_text(out->memory, type, value->hi));
    }
    if (is_plain && value->note == NULL && arb_is_exact(value->ideal) &&
        arf_equal(arb_midref(value->ideal), value->hi)) {
        return formula_literal(out->memory, out->kind, literal_text(out->memory, type, value->hi));
    }
    const char *quotient = is_plain && at->role != NULL && value->note != NULL
                               ? short_fraction(out, value->note)
                               : NULL;
    if (quotient != NULL) {
        return (formula){literal_spread(out->memory, out->kind, quotient), BINDS_PRODUCT};
    }
    const char *literal = spread(out, value->hi);
    if (at->kind == KIND_PAIR) {
        literal = pool_format(out->memory, "{%s, %s}", literal, spread(out, value->lo));
    }
    const char *note =
        value->note != NULL ? value->note : format_decimal(out->memory, type, value->hi);
    return declare(out, out->constants, at, formula_whole(literal), note);
}

static formula print_load(const printer *out, const step *at) {
    if (at->kind == KIND_FIXED) {
        return formula_whole(pool_format(out->memory, "row->%s", at->name));
    }
    formula halves[2];
    for (slong k = 0; k < 2; k++) {
        const char *element = pool_format(out->memory, "%s[%ld%s]", out->row, at->integer + k,
                                          at->runs == RUNS_EACH_TERM ? " + i" : "");
        halves[k] = formula_literal(
            out->memory, out->row_holds == out->kind ? DIALECT_SCALAR : out->kind, element);
    }
    return at->kind == KIND_PAIR ? formula_call(out->memory, "rt_pair_of", halves, 2) : halves[0];
}

static formula print_index(const printer *out, const step *at) {
    const formula operands[] = {formula_whole(at->runs == RUNS_EACH_TERM ? "n_i" : "n"),
                                out->printed[at->operands[0]]};
    return arf_is_zero(out->code->steps[at->operands[0]].constant.hi)
               ? operands[0]
               : formula_apply(out->memory, operation_of(OP_ADD)->text, operands);
}

formula print_widened(const printer *out, step_id id, value_kind kind) {
    const value_kind own = out->code->steps[id].kind;
    if (kind == KIND_PAIR && own != KIND_PAIR) {
        const formula halves[] = {out->printed[id], formula_literal(out->memory, out->kind, "0")};
        return formula_call(out->memory, "rt_pair_of", halves, 2);
    }
    if (kind == KIND_SCALED && own != kind) {
        return formula_call(out->memory, own == KIND_PAIR ? "rt_scaled_exact" : "rt_scaled_single",
                            &out->printed[id], 1);
    }
    if ((kind == KIND_BALL || kind == KIND_WIDE) && own != kind) {
        const formula midpoint =
            print_widened(out, id, kind == KIND_WIDE ? KIND_PAIR : KIND_SINGLE);
        return formula_call(out->memory, kind == KIND_WIDE ? "rt_wide_exact" : "rt_ball_exact",
                            &midpoint, 1);
    }
    return out->printed[id];
}

/* Vector code loads the rows itself. */
static formula print_row(const printer *out, formula index) {
    if (out->kind == DIALECT_VECTOR) {
        return formula_whole("row");
    }
    const bool is_struct = program_is_fixed(out->code);
    const formula row =
        formula_whole(pool_format(out->memory, "%s$table[%s]", is_struct ? "&" : "", index.text));
    return formula_declare(out->memory, out->steps, is_struct ? "$row *" : "SCALAR *", "row", row,
                           NULL);
}

formula print_operation(printer *out, const step *at) {
    const operation *op = operation_of(at->op);
    formula operands[MOST_OPERANDS + 1] = {
        [MOST_OPERANDS] = formula_whole(pool_format(out->memory, "%ld", at->integer))};
    for (slong k = 0; k < op->arity; k++) {
        operands[k] = print_widened(out, at->operands[k], op->operands[k]);
    }
    switch (at->op) {
    case OP_INPUT:
        return formula_whole(at == out->code->steps ? out->input : at->name);
    case OP_INDEX:
        return print_index(out, at);
    case OP_CONSTANT:
        return print_constant(out, at);
    case OP_INTEGER:
        return formula_literal(out->memory, DIALECT_SCALAR, operands[MOST_OPERANDS].text);
    case OP_LOAD:
        return print_load(out, at);
    case OP_ROW:
        return print_row(out, operands[0]);
    case OP_ROW_NUMBER:
        return formula_call(out->memory, "$row_number", operands, op->arity);
    case OP_CALL:
    case OP_CALL_ROW:
        return formula_call(out->memory, out->quick == at->callee ? "$quick" : "$kernel", operands,
                            op->arity);
    case OP_OR_CALL: /* vector code sets such inputs aside */
        return out->kind == DIALECT_VECTOR
                   ? operands[1]
                   : formula_whole(pool_format(out->memory, "rt_equal(%s, %s) ? %s : $kernel(%s)",
                                               operands[1].text, operands[1].text, operands[1].text,
                                               operands[0].text));
    default: {
        const bool differs = out->kind == DIALECT_VECTOR && strcmp(op->vector_text, "SAME") != 0;
        return formula_apply(out->memory, differs ? op->vector_text : op->text, operands);
    }
    }
}

formula print_step(printer *out, step_id id) {
    const step *at = &out->code->steps[id];
    const formula value = print_operation(out, at);
    const bool is_result = out->code->result_kind == KIND_NONE && id == out->code->count - 1;
    const bool may_be_named = step_arity(at) > 0 || (at->op == OP_LOAD && at->kind != KIND_FIXED);
    if (!may_be_named || is_result || out->steps == NULL) {
        return value;
    }
    const bool is_free = at->op == OP_HIGH || at->op == OP_LEAD || at->op == OP_REST ||
                         at->op == OP_BALL_MID || at->op == OP_INDEX ||
                         (at->op == OP_LOAD && at->kind == KIND_SINGLE);
    slong operations = is_free ? 0 : 1;
    for (slong k = 0; k < step_arity(at); k++) {
        const value_kind taken = operation_of(at->op)->operands[k];
        const bool is_widened =
            taken != KIND_NONE && taken != out->code->steps[at->operands[k]].kind;
        operations += out->operations[at->operands[k]] + (is_widened && at->role != NULL);
    }
    const bool is_number = at->kind == KIND_SINGLE || at->kind == KIND_PAIR ||
                           at->kind == KIND_BALL || at->kind == KIND_WIDE ||
                           at->kind == KIND_SCALED;
    const bool is_long = is_number && operations >= MOST_NESTED_OPERATIONS;
    if (at->name != NULL || (out->uses[id] > 1 && operations > 0) || is_long) {
        return declare(out, at->op == OP_LOAD ? out->loads : out->steps, at, value, NULL);
    }
    out->operations[id] = is_number ? operations : 0;
    return value;
}
