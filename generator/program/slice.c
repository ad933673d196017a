/* Marks what is needed from the last step down, as every operand comes before its reader. */
#include "program/slice.h"

void step_list_add(pool *memory, step_list *list, step_id id) {
    *POOL_APPEND(memory, list->ids, list->count) = id;
}

slong step_list_find(step_list list, step_id id) {
    for (slong i = 0; i < list.count; i++) {
        if (list.ids[i] == id) {
            return i;
        }
    }
    return -1;
}

slong slice_arity(const step *at, tails kind) {
    return at->op == OP_WIDEN && kind == WITHOUT_TAILS ? 1 : step_arity(at);
}

bool *slice_marks(const program *code, step_list results, step_list given, tails kind) {
    bool *is_needed = POOL_NEW(code->memory, bool, code->count);
    for (slong i = 0; i < results.count; i++) {
        is_needed[results.ids[i]] = true;
    }
    for (step_id id = code->count - 1; id >= 0; id--) {
        const step *at = &code->steps[id];
        if (is_needed[id] && step_list_find(given, id) < 0) {
            for (slong k = 0; k < slice_arity(at, kind); k++) {
                is_needed[at->operands[k]] = true;
            }
        }
    }
    return is_needed;
}

step_list program_slice(const program *code, step_list results, step_list given, tails kind) {
    const bool *is_needed = slice_marks(code, results, given, kind);
    step_list slice = {0};
    for (step_id id = 0; id < code->count; id++) {
        if (is_needed[id]) {
            step_list_add(code->memory, &slice, id);
        }
    }
    return slice;
}
