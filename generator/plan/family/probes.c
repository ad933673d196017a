/* Exponents are limited in size, so a peak like that of exp(-k*a^2) is wider than the lines are
 * apart. That of 1/(1 + k*a^2) can be as narrow as it likes, but there a divisor dips, which
 * intervals show. */
#include "plan/family/probes.h"

#include "plan/family/box.h"
#include "plan/family/witness.h"

enum {
    DIP_BITS = 2,     /* between two lines, a divisor may fall to 2^-this of the less at those */
    BOX_LIMIT = 1024, /* for all lines together */
    HALVING_LIMIT = 16
};

typedef struct {
    const algebra *code;
    step_list divisors; /* and bases of powers, that x is not in */
    step_list slice;
    bound *floors; /* for each divisor */
    interval *box;
    interval *ranges;
    slong boxes_left;
} dip_search;

static dip_search dip_search_new(pool *memory, const algebra *code) {
    dip_search s = {.code = code,
                    .box = box_declared(code),
                    .ranges = POOL_NEW(memory, interval, code->form.count),
                    .boxes_left = BOX_LIMIT};
    for (const step *at = code->form.steps; at < code->form.steps + code->form.count; at++) {
        if ((at->op == OP_DIV || at->op == OP_TERM) && !code->form.steps[at->operands[1]].varies) {
            step_list_add(memory, &s.divisors, at->operands[1]);
        }
    }
    s.slice = program_slice(&code->form, s.divisors, (step_list){0}, WITH_TAILS);
    s.floors = POOL_NEW(memory, bound, s.divisors.count);
    return s;
}

static void enclose_divisors(const dip_search *s, interval part) {
    s->box[INPUT_PARAMETERS] = part;
    box_enclose(s->ranges, s->code, s->slice, s->box);
}

static bound least_of(const dip_search *s, slong divisor) {
    return interval_least(s->ranges[s->divisors.ids[divisor]]);
}

static bool stays_above_floors(dip_search *s, interval part, slong halvings) {
    enclose_divisors(s, part);
    bool stays = true;
    for (slong i = 0; stays && i < s->divisors.count; i++) {
        stays = !bound_less(least_of(s, i), s->floors[i]);
    }
    if (stays || halvings == HALVING_LIMIT || --s->boxes_left <= 0) {
        return stays;
    }
    const bound middle = box_middle(part);
    return stays_above_floors(s, (interval){part.low, middle}, halvings + 1) &&
           stays_above_floors(s, (interval){middle, part.high}, halvings + 1);
}

static bool may_dip(dip_search *s, interval gap) {
    enclose_divisors(s, interval_point(gap.low));
    for (slong i = 0; i < s->divisors.count; i++) {
        s->floors[i] = least_of(s, i);
    }
    enclose_divisors(s, interval_point(gap.high));
    for (slong i = 0; i < s->divisors.count; i++) {
        s->floors[i] = bound_scale(bound_min(s->floors[i], least_of(s, i)), -DIP_BITS);
    }
    return !stays_above_floors(s, gap, 0);
}

const probes *probes_take(pool *memory, const family *reference) {
    const interval range = interval_between(reference->wanted->parameters->rounded_ends);
    dip_search search = dip_search_new(memory, reference->start.code);
    for (slong l = 0; l + 1 < PROBE_LINES; l++) {
        if (may_dip(&search, box_part(range, l, PROBE_LINES - 1))) {
            return NULL;
        }
    }
    probes *out = POOL_NEW(memory, probes, 1);
    const witness_grid grid = witness_grid_of(memory, reference->wanted);
    const slong count = grid.input_count + reference->segment_count;
    family_sample *samples = POOL_NEW(memory, family_sample, count);
    out->inputs = (sample_list){samples, 0};
    for (slong i = 0; i < count; i++) {
        const slong k = i - grid.input_count;
        const bound x = k < 0 ? grid.inputs[i] : reference->segments[k].end;
        if (interval_holds(interval_between(reference->wanted->rounded_ends), x)) {
            samples[out->inputs.count++] = family_sample_at(reference, x);
        }
    }
    family_runner *exact = family_runner_new(memory, reference, out->inputs, RUN_EXACT);
    for (slong l = 0; l < PROBE_LINES; l++) {
        const bound at = l == 0 ? range.low : box_part(range, l - 1, PROBE_LINES - 1).high;
        arf_srcptr results = family_run(exact, &at);
        bound *values = POOL_NEW(memory, bound, out->inputs.count);
        for (slong k = 0; k < out->inputs.count; k++) {
            values[k] = bound_of(results + k * family_result_count(reference), ARF_RND_NEAR);
        }
        out->lines[l] = (probe_line){at, values};
    }
    return out;
}
