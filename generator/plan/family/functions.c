/* Divides a series' program into what is known before x is, and the sums that read that. */
#include "plan/family/functions.h"

#include "program/specialise.h"

const char *series_function_name(series_function which) {
    static const char *const names[] = {
        [SERIES_EXPAND] = "expand", [SERIES_VALUE] = "value",
        [SERIES_STATE] = "state",   [SERIES_DERIVATIVES] = "derivatives",
        [SERIES_NESTED] = "nested", [SERIES_ENCLOSE] = "enclose"};
    return names[which];
}

/* Adds what `results` read that is known before x is: the last such step on each path to them. */
static void add_frontier(step_list *kept, const program *code, step_list results) {
    const step_list slice = program_slice(code, results, (step_list){0}, WITHOUT_TAILS);
    bool *is_read = POOL_NEW(code->memory, bool, code->count);
    for (slong i = 0; i < results.count; i++) {
        is_read[results.ids[i]] = true;
    }
    for (slong i = 0; i < slice.count; i++) {
        const step *reader = &code->steps[slice.ids[i]];
        for (slong k = 0; reader->varies && k < slice_arity(reader, WITHOUT_TAILS); k++) {
            is_read[reader->operands[k]] = true;
        }
    }
    for (step_id id = 0; id < code->count; id++) {
        if (is_read[id] && !code->steps[id].varies && code->steps[id].op != OP_CONSTANT) {
            step_list_add(code->memory, kept, id);
        }
    }
}

/* Derivatives multiply y's coefficients by integers, which is cheaper than keeping the products. So
 * they add only the inputs that they need besides, and the results of calls. */
static void add_rest(step_list *kept, const program *code, step_list results) {
    const step_list slice = program_slice(code, results, *kept, WITHOUT_TAILS);
    for (slong i = slice.count - 1; i >= 0; i--) {
        const step *own = &code->steps[slice.ids[i]];
        if (!own->varies && (own->op == OP_INPUT || opcode_is_function(own->op)) &&
            step_list_find(*kept, slice.ids[i]) < 0) {
            step_list_add(code->memory, kept, slice.ids[i]);
            add_rest(kept, code, results);
            return;
        }
    }
}

static series_functions careful_functions(const program *form, series_results results) {
    specialisation how = {.arithmetic = results.careful, .result_kind = results.careful};
    for (slong i = 0; results.passes_on && i < results.state.count; i++) {
        step_list_add(form->memory, &how.results, results.state.ids[i]);
    }
    for (slong i = 0; i < results.derivatives.count; i++) {
        step_list_add(form->memory, &how.results, results.derivatives.ids[i]);
    }
    return (series_functions){.programs[SERIES_ENCLOSE] = program_specialise(form, how)};
}

series_functions series_functions_of(const algebra *code, series_results results) {
    const program *form = &code->form;
    if (results.careful != KIND_NONE) {
        return careful_functions(form, results);
    }
    const bool in_pairs = code->in_pairs;
    const value_kind plain = in_pairs ? KIND_PAIR : KIND_SINGLE;
    const value_kind balls = in_pairs ? KIND_WIDE : KIND_BALL;
    const step_list value = {results.derivatives.ids, 1};
    const step_list nested = {&results.nested, 1};
    const step_list none = {0};
    const bool is_unrolled = form->loop.stride == 0;
    series_functions out = {.results = results};
    step_list kept = {0};
    if (is_unrolled) {
        add_frontier(&kept, form, value);
        out.loaded = kept.count * (in_pairs ? 2 : 1);
        add_rest(&kept, form, results.state);
        add_rest(&kept, form, results.derivatives);
        out.columns = kept.count * (in_pairs ? 2 : 1);
    }
    const struct {
        bool is_wanted;
        specialisation how;
    } functions[] = {
        [SERIES_EXPAND] = {is_unrolled, {plain, kept, plain, none}},
        [SERIES_VALUE] = {true, {plain, value, KIND_SINGLE, kept}},
        [SERIES_STATE] = {results.passes_on, {plain, results.state, plain, kept}},
        [SERIES_DERIVATIVES] = {results.derivatives.count > 1,
                                {plain, results.derivatives, KIND_SINGLE, kept}},
        [SERIES_NESTED] = {results.nested != STEP_NONE, {plain, nested, KIND_SINGLE, none}},
        [SERIES_ENCLOSE] = {true, {balls, results.state, balls, none}},
    };
    for (series_function which = 0; which < SERIES_FUNCTION_COUNT; which++) {
        if (functions[which].is_wanted) {
            out.programs[which] = program_specialise(form, functions[which].how);
        }
    }
    return out;
}
