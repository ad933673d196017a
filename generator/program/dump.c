/* A step is shown as `name: kind = OPERATION operands`. One with no name goes by its number,
 * and one in a loop is indented. */
#include "program/dump.h"

static const char *name_of_step(pool *memory, const program *code, step_id id) {
    const char *name = code->steps[id].name;
    return name != NULL ? name : pool_format(memory, "%%%ld", id);
}

static const char *name_of_callee(pool *memory, const char *caller, step_id id) {
    return pool_format(memory, "%s.%ld", caller, id);
}

static void dump_kind(text *out, const program *code, const step *at) {
    static const char *const names[] = {
        [KIND_BALL] = "ball",         [KIND_WIDE] = "wide ball", [KIND_PAIR] = "pair",
        [KIND_UINT32] = "uint32",     [KIND_UINT64] = "uint64",  [KIND_WORD] = "word",
        [KIND_MASK] = "mask",         [KIND_ROW] = "row",        [KIND_COMPLEX] = "complex",
        [KIND_SCALED] = "scaled ball"};
    if (at->kind == KIND_FIXED) {
        text_format(out, "int%ld * 2^%ld", at->held.bits, -at->held.fraction);
    } else {
        text_add(out, at->kind == KIND_SINGLE ? code->type->name : names[at->kind]);
    }
}

static void dump_step(text *out, const program *code, step_id id, const char *name) {
    pool *memory = out->memory;
    const step *at = &code->steps[id];
    text_format(out, "  %*s%s: ", 2 * (int)at->runs, "", name_of_step(memory, code, id));
    dump_kind(out, code, at);
    text_format(out, " = %s", operation_of(at->op)->name);
    if (at->op == OP_CONSTANT) {
        text_format(out, " %s", format_decimal(memory, code->type, at->constant.hi));
        if (at->kind == KIND_PAIR) {
            text_format(out, " %s", format_decimal(memory, code->type, at->constant.lo));
        }
    } else if (at->op == OP_INTEGER || at->op == OP_LOAD || at->op == OP_OF_TERM ||
               at->integer != 0) {
        text_format(out, " %ld", at->integer);
    } else if (at->callee != NULL) {
        text_format(out, " %s", name_of_callee(memory, name, id));
    } else if (at->table != NULL) {
        text_format(out, " [%ld][%ld]", at->table->row_count, at->table->column_count);
    }
    for (slong k = 0; k < step_arity(at); k++) {
        text_format(out, " %s", name_of_step(memory, code, at->operands[k]));
    }
    text_add(out, "\n");
}

void program_dump(text *out, const program *code, const char *name) {
    text_format(out, "%sprogram %s\n", out->length > 0 ? "\n" : "", name);
    for (step_id i = 0; i < code->count; i++) {
        dump_step(out, code, i, name);
    }
    for (slong k = 0; k < code->results.count; k++) {
        text_format(out, "  result %s\n", name_of_step(out->memory, code, code->results.ids[k]));
    }
    if (code->for_vectors != NULL) {
        program_dump(out, code->for_vectors, pool_format(out->memory, "%s, for vectors", name));
    }
    for (step_id i = 0; i < code->count; i++) {
        if (code->steps[i].callee != NULL) {
            program_dump(out, code->steps[i].callee, name_of_callee(out->memory, name, i));
        }
    }
}
