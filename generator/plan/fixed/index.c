/* Rows are found by emulating the emitted index, so the two cannot disagree at a border. */
#include "plan/fixed/index.h"

static const slong WORD_SPAN = WORD(1) << FIXED_BITS;

typedef struct {
    slong row;
    slong t;     /* times 2^31 */
    slong slope; /* of that, as d rises */
} row_position;

static row_position locate(const fixed_index *index, slong x) {
    const ulong d = (ulong)(index->direction * (x - index->origin));
    slong slope = index->multiplier;
    slong offset = 0;
    if (slope == 0) {
        const slong n = FLINT_MAX((slong)FLINT_BIT_COUNT(d) - 1 - index->grade, 0);
        slope = WORD_SPAN >> n;
        offset = (n << index->grade) - index->first;
    }
    const ulong product = d * (ulong)slope;
    return (row_position){(slong)(product >> FIXED_BITS) + offset,
                          (slong)(product % (ulong)WORD_SPAN) - WORD_SPAN / 2, slope};
}

slong fixed_layout_number(const fixed_layout *self, slong x) {
    return locate(&self->index, x).row;
}

static fixed_layout even(ranks inputs, slong multiplier) {
    fixed_layout out = {
        inputs, {.origin = inputs.low, .direction = 1, .multiplier = multiplier}, 0};
    out.row_count = fixed_layout_number(&out, inputs.high) + 1;
    return out;
}

fixed_layout fixed_layout_even(ranks inputs, slong rows) {
    const slong farthest = FLINT_MAX(inputs.high - inputs.low, 1);
    return even(inputs, FLINT_MIN((rows * WORD_SPAN - 1) / farthest, WORD_SPAN));
}

fixed_layout fixed_layout_shifted(ranks inputs, slong width) {
    return even(inputs, WORD_SPAN >> width);
}

fixed_layout fixed_layout_graded(ranks inputs, slong origin, int direction, slong grade) {
    fixed_layout out = {inputs, {.origin = origin, .direction = direction, .grade = grade}, 0};
    out.index.first = fixed_layout_number(&out, direction > 0 ? inputs.low : inputs.high);
    out.row_count = fixed_layout_number(&out, direction > 0 ? inputs.high : inputs.low) + 1;
    return out;
}

/* The least input whose row, times the direction, is at least `wanted`; or one past the last. */
static slong first_reaching(const fixed_layout *self, slong wanted) {
    slong below = self->inputs.low - 1;
    slong reaching = self->inputs.high + 1;
    while (below + 1 < reaching) {
        const slong x = below + (reaching - below) / 2;
        *(self->index.direction * fixed_layout_number(self, x) >= wanted ? &reaching : &below) = x;
    }
    return reaching;
}

fixed_row fixed_layout_row(const fixed_layout *self, slong row) {
    const int direction = self->index.direction;
    const ranks inputs = {first_reaching(self, direction * row),
                          first_reaching(self, direction * row + 1) - 1};
    const row_position start = locate(&self->index, inputs.low);
    return (fixed_row){inputs, start.t, direction * start.slope};
}
