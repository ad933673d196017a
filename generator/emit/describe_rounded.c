/* Each stage is described as a solution in double. */
#include "emit/describe_rounded.h"

#include <string.h>

#include "emit/describe.h"
#include "emit/literal.h"
#include "plan/rounded/ties.h"

static json *describe_stage(pool *memory, const rounding_plan *made, slong index) {
    const rounding_stage *stage = &made->stages[index];
    json *out = describe_solution(memory, &stage->kernels);
    json_set_string(out, "stage", rounded_stage_name(made, index));
    json_set_integer(out, "test_bits", stage->test_bits);
    return out;
}

static json *describe_ties(pool *memory, const tie_list *ties) {
    static const char *const ways[] = {
        [WAY_INWARD] = "inward", [WAY_OUTWARD] = "outward", [WAY_EVEN] = "even"};
    json *runs = json_array(memory);
    for (const tie_run *run = ties->runs; run != NULL && run < ties->runs + ties->count; run++) {
        json *entry = json_object(memory);
        json_set_string(entry, "from",
                        literal_text(memory, format_of(TYPE_FLOAT), AS_ARF(float_at(run->from))));
        json_set_string(entry, "way", ways[run->way]);
        json_push(runs, entry);
    }
    json *out = json_object(memory);
    json_set(out, "runs", runs);
    json_set_boolean(out, "is_mirrored", ties->is_mirrored);
    return out;
}

json *describe_rounded(pool *memory, const plan *solution) {
    const rounding_plan *made = solution->rounded;
    json *stages = json_array(memory);
    json *ties = json_array(memory);
    for (slong i = 0; i < made->stage_count; i++) {
        json_push(stages, describe_stage(memory, made, i));
    }
    for (slong k = 0; k <= solution->request->derivatives; k++) {
        json_push(ties, describe_ties(memory, &made->ties[k]));
    }
    json *out = json_object(memory);
    json_set(out, "stages", stages);
    json_set(out, "ties", ties);
    return out;
}

bool rounded_is_served(pool *memory, const plan *solution, const char *source) {
    const char *name = solution->request->name;
    return strstr(source, pool_format(memory, "frobgen_%s_value_fine(", name)) != NULL &&
           strstr(source, pool_format(memory, "\ndouble %s(", name)) == NULL;
}
