/* Builds the choice of a region, and checks it: docs/proof/choice.md. */
#include "plan/choice.h"

#include "plan/ends.h"
#include "plan/fixed/function.h"
#include "plan/rounded/rounded.h"
#include "program/build.h"
#include "program/estimate.h"
#include "program/range.h"

/* The value outside the domain. */
#define NO_VALUE ((const bound[MOST_COMPONENTS]){bound_nan(), bound_nan()})

static interval inputs_of(arf_srcptr low, arf_srcptr high) {
    return interval_between((const arf_srcptr[]){low, high});
}

static step_id within(program *code, step_id a, interval range) {
    const step_id low = program_float(code, range.low);
    const step_id high = program_float(code, range.high);
    return program_ternary(code, OP_WITHIN, a, low, high);
}

bool special_case_at(special_case *out, const evaluator *source, interval domain, slong candidate) {
    const special_input *special = &source->specials[candidate / 2];
    *out = (special_case){.x = bound_of(special->x, ARF_RND_NEAR),
                          .value = {bound_of(special->value, ARF_RND_NEAR)}};
    if (special->imaginary != NULL) {
        out->value[1] = bound_of(special->imaginary, ARF_RND_NEAR);
    }
    if (candidate % 2 != 0) {
        if (source->symmetry == SYMMETRY_NONE || bound_is_zero(out->x)) {
            return false;
        }
        out->x = bound_neg(out->x);
        for (slong k = 0; k < MOST_COMPONENTS && source->symmetry == SYMMETRY_ODD; k++) {
            out->value[k] = bound_neg(out->value[k]);
        }
    }
    return interval_holds(domain, out->x);
}

bool region_overhangs(const evaluator *source, interval domain, const region *part) {
    const interval inputs = inputs_of(part->low, part->high);
    const bound low = source->symmetry != SYMMETRY_NONE ? bound_neg(inputs.high) : inputs.low;
    return !interval_holds(domain, low) || !interval_holds(domain, inputs.high);
}

static step_id region_test(program *code, const evaluator *source, interval domain,
                           const region *part, step_id argument) {
    const interval inputs = inputs_of(part->low, part->high);
    step_id mask = within(code, argument, inputs);
    if (region_overhangs(source, domain, part)) {
        mask = program_binary(code, OP_AND, mask, within(code, STEP_INPUT, domain));
    }
    for (slong i = 0; i < source->special_count; i++) {
        const bound x = bound_of(source->specials[i].x, ARF_RND_NEAR);
        if (interval_holds(inputs, x)) {
            const step_id is_special = within(code, argument, interval_point(x));
            mask = program_binary(code, OP_AND, mask, program_unary(code, OP_NOT, is_special));
        }
    }
    return mask;
}

static step_id region_value(program *code, symmetry kind, const region *part, step_id argument) {
    const step_id row = part->table != NULL
                            ? program_row(code, part->table, part->row_number, argument)
                            : STEP_NONE;
    step_id value =
        program_call(code, part->quick != NULL ? part->quick : part->kernel, argument, row);
    if (part->quick != NULL) {
        const step fallback = {.op = OP_OR_CALL,
                               .kind = KIND_SINGLE,
                               .operands = {argument, program_name(code, value, "y")},
                               .callee = part->kernel};
        value = program_append(code, fallback);
        value = kind == SYMMETRY_ODD ? program_name(code, value, "unsigned_y") : value;
    }
    const opcode flip = program_is_complex(part->kernel) ? OP_COMPLEX_FLIP : OP_FLIP;
    return kind == SYMMETRY_ODD ? program_binary(code, flip, value, STEP_INPUT) : value;
}

static bound width_of(const region *part) {
    const interval inputs = inputs_of(part->low, part->high);
    return up_sub(inputs.high, inputs.low);
}

slong region_rank(const evaluator *source, const region *part) {
    slong rank = 1;
    for (const region *other = source->regions; other < source->regions + source->region_count;
         other++) {
        const int wider = bound_compare(width_of(other), width_of(part));
        const bool is_core = part->kind == REGION_CORE;
        const int order = (other->kind == REGION_CORE) != is_core ? (is_core ? -1 : 1)
                          : is_core                               ? wider
                                                                  : -wider;
        rank += order > 0 || (order == 0 && other < part);
    }
    return rank;
}

const program *choice_new(pool *memory, const request *wanted, const evaluator *source) {
    if (wanted->type->type == TYPE_FIXED) {
        return fixed_function_new(memory, wanted, source);
    }
    const interval domain = interval_between(wanted->rounded_ends);
    program *code = program_new(memory, wanted->type);
    const step_id argument =
        source->symmetry == SYMMETRY_NONE
            ? STEP_INPUT
            : program_name(code, program_unary(code, OP_ABS, STEP_INPUT), "magnitude");
    const slong components = wanted->is_complex ? MOST_COMPONENTS : 1;
    step_id rest = program_floats(code, NO_VALUE, components);
    for (slong i = 2 * source->special_count - 1; i >= 0; i--) {
        special_case special;
        if (special_case_at(&special, source, ends_inputs(wanted), i) &&
            (bound_is_finite(special.x) || !bound_is_nan(special.value[0]) ||
             !bound_is_nan(special.value[components - 1]))) {
            const step_id mask = within(code, STEP_INPUT, interval_point(special.x));
            rest =
                program_select(code, mask, program_floats(code, special.value, components), rest);
        }
    }
    for (slong rank = source->region_count; rank > 0; rank--) {
        const region *part = source->regions;
        while (region_rank(source, part) != rank) {
            part++;
        }
        const step_id mask = region_test(code, source, domain, part, argument);
        rest =
            program_select(code, mask, region_value(code, source->symmetry, part, argument), rest);
    }
    program_finish(code, rest);
    return code;
}

static bool is_constant(const step *at, bound value) {
    return at->op == OP_CONSTANT && bound_equal(bound_of(at->constant.hi, ARF_RND_NEAR), value);
}

static bool gives_constant(const program *code, interval inputs, const bound *value) {
    input_route found;
    if (bound_less(inputs.high, inputs.low)) {
        return true;
    }
    if (!range_route(&found, code, inputs)) {
        return false;
    }
    if (found.source->op == OP_INTEGER) {
        const bool is_negated = found.takes_sign && bound_is_negative(inputs.low);
        return interval_is_point(inputs) &&
               found.source->integer ==
                   bound_rank(code->output, is_negated ? bound_neg(*value) : *value);
    }
    if (found.source->op == OP_COMPLEX) {
        return is_constant(&code->steps[found.source->operands[0]], value[0]) &&
               is_constant(&code->steps[found.source->operands[1]], value[1]);
    }
    return is_constant(found.source, *value);
}

/* Whether the kernel is given, at each of the inputs, the argument that it was proved for. */
static bool has_proved_argument(const evaluator *source, const input_route *found,
                                interval inputs) {
    const format *type = source->function->type;
    const bool is_mirrored = source->symmetry != SYMMETRY_NONE;
    if (type->type != TYPE_FIXED) {
        return found->takes_size == is_mirrored;
    }
    const table_row *row = found->row;
    bool holds = row != NULL;
    for (int side = 0; side < 2 && holds; side++) {
        const slong x = bound_rank(type, side == 0 ? inputs.low : inputs.high);
        const slong offset = (is_mirrored ? FLINT_ABS(x) : x) - format_rank(type, row->low);
        holds = found->t[side] == row->first_t + row->slope * offset;
    }
    return holds;
}

/* Whether the route leads to a kernel and row that were proved at `size`, which is x or |x|. If so,
 * `proved` receives all the inputs that they were proved for. */
static bool is_proved_route(interval *proved, const evaluator *source, const input_route *found,
                            bound size) {
    for (const region *part = source->regions; part < source->regions + source->region_count;
         part++) {
        const table_row *row = found->row;
        if (part->kernel != found->source->callee || part->quick != found->quick ||
            (part->table == NULL) != (row == NULL) || (row != NULL && row->low == NULL)) {
            continue;
        }
        *proved = row != NULL ? inputs_of(row->low, row->high) : inputs_of(part->low, part->high);
        if (interval_holds(*proved, size)) {
            return found->takes_sign == (source->symmetry == SYMMETRY_ODD);
        }
    }
    return false;
}

/* Checks the inputs from `low` on that share its route, and sets `last` to the last of them. */
static bool prove_from(bound *last, const evaluator *source, interval domain, bound low) {
    const program *code = source->function;
    *last = domain.high;
    for (slong i = 0; i < 2 * source->special_count; i++) {
        special_case special;
        if (special_case_at(&special, source, domain, i) && !bound_less(special.x, low)) {
            if (bound_equal(special.x, low)) {
                *last = low;
                return gives_constant(code, interval_point(low), special.value);
            }
            *last = bound_min(*last, bound_advance(code->type, special.x, -1));
        }
    }
    const bool is_mirrored = source->symmetry != SYMMETRY_NONE && bound_is_negative(low);
    input_route first;
    input_route all;
    interval proved;
    if (!range_route(&first, code, interval_point(low)) ||
        !is_proved_route(&proved, source, &first, is_mirrored ? bound_neg(low) : low)) {
        return false;
    }
    const bound below_zero = bound_advance(code->type, bound_si(0), -1);
    *last =
        bound_min(*last, is_mirrored ? bound_min(bound_neg(proved.low), below_zero) : proved.high);
    return range_route(&all, code, (interval){low, *last}) && all.source == first.source &&
           all.row == first.row && has_proved_argument(source, &all, (interval){low, *last});
}

/* Whether the inputs from an end of a fixed-point domain to that of the format share one result. */
static bool is_clamped(const program *code, interval inputs) {
    input_route all;
    return range_route(&all, code, inputs) && all.t[0] == all.t[1] &&
           (!all.takes_sign || bound_is_negative(inputs.low) == bound_is_negative(inputs.high));
}

/* An infinite input gets its special value at an infinite end, which must have one; else NaN. */
static bool prove_infinity(const request *wanted, const evaluator *source, bound x) {
    const interval inputs = ends_inputs(wanted);
    for (slong i = 0; i < 2 * source->special_count; i++) {
        special_case special;
        if (special_case_at(&special, source, inputs, i) && bound_equal(special.x, x)) {
            return gives_constant(source->function, interval_point(x), special.value);
        }
    }
    return !interval_holds(inputs, x) &&
           gives_constant(source->function, interval_point(x), NO_VALUE);
}

bool choice_prove(bound *worst, const request *wanted, const evaluator *source) {
    const format *type = wanted->type;
    const interval domain = interval_between(wanted->rounded_ends);
    for (*worst = domain.low; !bound_less(domain.high, *worst);) {
        bound last;
        if (!prove_from(&last, source, domain, *worst)) {
            return false;
        }
        *worst = bound_advance(type, last, 1);
    }
    if (type->type == TYPE_FIXED) {
        const interval all = interval_of_format(type);
        /* The limits of a format are not each other's negatives. */
        return !(wanted->saturates && source->symmetry == SYMMETRY_ODD) &&
               is_clamped(source->function, (interval){all.low, domain.low}) &&
               is_clamped(source->function, (interval){domain.high, all.high});
    }
    const bound largest = bound_largest(type);
    const interval below = {bound_neg(largest), bound_advance(type, domain.low, -1)};
    return gives_constant(source->function, below, NO_VALUE) &&
           gives_constant(source->function, (interval){*worst, largest}, NO_VALUE) &&
           prove_infinity(wanted, source, bound_neg(bound_infinity())) &&
           prove_infinity(wanted, source, bound_infinity());
}

status plan_link(plan *made) {
    const request *wanted = made->request;
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    if (made->rounded != NULL) {
        for (slong i = 0; i < made->rounded->stage_count; i++) {
            plan_link(&made->rounded->stages[i].kernels);
        }
        /* So that older templates run to their end, where they are refused. */
        for (slong k = 0; k <= wanted->derivatives; k++) {
            made->evaluators[k].function = choice_new(memory, wanted, &made->evaluators[k]);
        }
        return log->status;
    }
    for (slong k = 0; made->family == NULL && k <= wanted->derivatives; k++) {
        evaluator *source = &made->evaluators[k];
        source->function = choice_new(memory, wanted, source);
        bound worst = bound_si(0);
        if (!choice_prove(&worst, wanted, source)) {
            diag_fail(log, STATUS_CANNOT,
                      "the choice of a region and row could not be proved near x = %s",
                      format_decimal(memory, wanted->type, AS_ARF(worst)));
            return diag_remedy(log, "this is a fault in frobgen; please report the spec");
        }
    }
    return STATUS_OK;
}
