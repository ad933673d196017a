/* Chooses the terms of a row number, and finds the borders of its rows. */
#include "plan/table/layout.h"

#include "program/build.h"
#include "program/run.h"

enum { FEW_INPUTS = 2, NEAR_FOCUS_INPUTS = 64 };

slong layout_row(const layout *self, bound x) {
    return run_program(self->number, datum_of(self->index.type, x)).integer;
}

static datum step_at(const program *code, step_id id, bound x) {
    return run_step(code, id, datum_of(code->type, x), NULL);
}

/* How many inputs at an end are too few for a row. Next to a focus, each may need its own. */
static slong few_inputs(const format *type, const grid *cut, int side) {
    const bound end = side == 0 ? cut->inputs.low : cut->inputs.high;
    const interval near = {bound_advance(type, end, -NEAR_FOCUS_INPUTS),
                           bound_advance(type, end, NEAR_FOCUS_INPUTS)};
    return cut->foci[side] != NULL && interval_holds(near, *cut->foci[side]) ? 0 : FEW_INPUTS;
}

/* Adds a term, less the clamps that never act, and counts its rows. One that is constant is left
 * out. */
static bool add_term(row_index *out, pool *scratch, const grid *cut, index_term term) {
    program *code = program_new(scratch, out->type);
    const step_id d = index_term_distance(code, &term);
    const interval seen =
        interval_hull(interval_point(bound_of_double(step_at(code, d, out->inputs.low).hi)),
                      interval_point(bound_of_double(step_at(code, d, out->inputs.high).hi)));
    const interval clamp = term.clamp;
    if (!interval_is_finite(seen) || !bound_less(clamp.low, clamp.high) ||
        !bound_less(seen.low, clamp.high) || !bound_less(clamp.low, seen.high)) {
        return interval_is_finite(seen) && term.kind == INDEX_UNIFORM;
    }
    if (term.kind == INDEX_UNIFORM &&
        bound_exponent(bound_min(seen.high, clamp.high)) + term.shift > COUNT_BITS) {
        return false;
    }
    term.clamp.low = bound_less(seen.low, clamp.low) ? clamp.low : bound_neg(bound_infinity());
    term.clamp.high = bound_less(clamp.high, seen.high) ? clamp.high : bound_infinity();
    step_id count = index_term_count(code, &term, out->inputs);
    const slong few = few_inputs(out->type, cut, 0);
    const bound after = bound_min(bound_advance(out->type, out->inputs.low, few), out->inputs.high);
    if (step_at(code, count, out->inputs.low).integer != step_at(code, count, after).integer &&
        bound_less(after, out->inputs.high)) {
        /* The first inputs would have a row to themselves. */
        *(term.direction > 0 ? &term.clamp.low : &term.clamp.high) =
            bound_of_double(step_at(code, d, after).hi);
        count = index_term_count(code, &term, out->inputs);
    }
    const slong first = step_at(code, count, out->inputs.low).integer;
    const slong last = step_at(code, count, out->inputs.high).integer;
    if (first != last) {
        out->terms[out->term_count++] = term;
        out->offset -= term.direction * first;
        out->row_count += term.direction * (last - first);
    }
    return first != last || term.kind == INDEX_UNIFORM;
}

/* The even pieces start from the low focus; else from 0, which saves a subtraction; else from a
 * multiple of their width. */
static bound uniform_origin(const format *type, const grid *cut) {
    if (cut->foci[0] != NULL) {
        return *cut->foci[0];
    }
    if (bound_sign(cut->inputs.low) >= 0 &&
        bound_exponent(cut->inputs.high) - cut->width < COUNT_BITS) {
        return bound_si(0);
    }
    const bound origin = bound_whole(bound_scale(cut->inputs.low, -cut->width), ARF_RND_FLOOR);
    return bound_round(type, bound_scale(origin, cut->width), ARF_RND_FLOOR);
}

static bool add_uniform(row_index *out, pool *scratch, const grid *cut, bound cap) {
    const bound origin = uniform_origin(out->type, cut);
    interval clamp = {cut->foci[0] != NULL ? cap : bound_si(0), bound_infinity()};
    if (cut->foci[1] != NULL) {
        /* Just short of where the graded pieces start, or that input would get a row to itself. */
        clamp.high =
            bound_round(out->type, down_sub(down_sub(*cut->foci[1], origin), cap), ARF_RND_DOWN);
        if (bound_is_finite(clamp.high)) {
            clamp.high = bound_advance(out->type, clamp.high, -1);
        }
    }
    return add_term(out, scratch, cut, (index_term){INDEX_UNIFORM, origin, 1, clamp, -cut->width});
}

static bool choose_terms(row_index *out, const grid *cut, bound cap) {
    pool scratch;
    pool_init(&scratch);
    bool fits = add_uniform(out, &scratch, cut, cap);
    for (int side = 0; side < 2 && fits; side++) {
        if (cut->foci[side] != NULL) {
            const index_term term = {
                INDEX_GRADED, *cut->foci[side], side == 0 ? 1 : -1, {bound_si(0), cap}, cut->grade};
            fits = add_term(out, &scratch, cut, term);
        }
    }
    pool_clear(&scratch);
    return fits;
}

bool layout_new(layout *out, pool *memory, const format *type, const grid *cut) {
    row_index *index = &out->index;
    *index = (row_index){.type = type, .inputs = cut->inputs, .row_count = 1};
    const slong cap_exponent = cut->width + cut->grade;
    if (cut->width < type->min_exponent || cap_exponent >= type->max_exponent - 1 ||
        !choose_terms(index, cut, bound_2exp(cap_exponent))) {
        return false;
    }
    out->number = row_number_new(memory, index);
    /* A domain often ends at a border. Its last inputs then join the row before, at no cost. */
    const bound before = bound_advance(type, cut->inputs.high, -few_inputs(type, cut, 1));
    if (index->row_count > 1 && bound_less(cut->inputs.low, before) &&
        layout_row(out, before) < index->row_count - 1) {
        index->row_count = layout_row(out, before) + 1;
        index->term_count = index->row_count > 1 ? index->term_count : 0;
        out->number = row_number_new(memory, index);
    }
    return true;
}

bool layout_on_grid(layout *out, pool *memory, const format *type, interval inputs, slong width) {
    const slong count_bits = bound_exponent(interval_most(inputs)) - width;
    if (width < type->min_exponent || width + type->precision >= type->max_exponent ||
        count_bits > FLINT_MIN(COUNT_BITS - 1, type->precision - 3)) {
        return false;
    }
    const index_term term = {.kind = INDEX_NEAREST, .direction = 1, .shift = -width};
    program *code = program_new(memory, type);
    const step_id count = index_term_count(code, &term, inputs);
    const slong first = step_at(code, count, inputs.low).integer;
    const slong last = step_at(code, count, inputs.high).integer;
    out->index = (row_index){type, inputs, {term}, 1, -first, last - first + 1};
    out->number = row_number_new(memory, &out->index);
    return first != last;
}

bool layout_by_binades(layout *out, pool *memory, const format *type, interval inputs,
                       slong grade) {
    const int direction = bound_sign(inputs.low);
    const index_term term = {
        INDEX_GRADED, bound_si(0), direction, {bound_si(0), bound_infinity()}, -grade};
    /* With a focus next to each end, no input is moved into another binade's row. */
    const grid cut = {.inputs = inputs, .foci = {&inputs.low, &inputs.high}};
    out->index = (row_index){.type = type, .inputs = inputs, .row_count = 1};
    if (!add_term(&out->index, memory, &cut, term)) {
        return false;
    }
    out->number = row_number_new(memory, &out->index);
    return true;
}

/* The last input, going from `inside` toward `end`, that is in the row. */
static bound border(const layout *self, slong row, bound inside, bound end) {
    if (layout_row(self, end) == row) {
        return end;
    }
    slong near = bound_rank(self->index.type, inside);
    slong far = bound_rank(self->index.type, end);
    for (;;) {
        const bool spans_zero = (near < 0 && far > 0) || (near > 0 && far < 0);
        const slong rank = spans_zero ? 0 : near + (far - near) / 2;
        if (rank == near) {
            return inside;
        }
        const bound x = bound_unrank(self->index.type, rank);
        if (layout_row(self, x) == row) {
            near = rank;
            inside = x;
        } else {
            far = rank;
        }
    }
}

interval layout_piece(const layout *self, bound x) {
    const slong row = layout_row(self, x);
    return (interval){border(self, row, x, self->index.inputs.low),
                      border(self, row, x, self->index.inputs.high)};
}

static bound last_of_row(const layout *self, bound low, slong likely_steps) {
    const slong row = layout_row(self, low);
    const slong rank = bound_rank(self->index.type, low);
    if (rank + likely_steps < bound_rank(self->index.type, self->index.inputs.high)) {
        const bound guess = bound_unrank(self->index.type, rank + likely_steps);
        if (layout_row(self, guess) == row &&
            layout_row(self, bound_advance(self->index.type, guess, 1)) != row) {
            return guess;
        }
    }
    return border(self, row, low, self->index.inputs.high);
}

bound layout_grid_point(const layout *self, bound x) {
    const slong count = layout_row(self, x) - self->index.offset;
    return bound_scale(bound_si(count), -self->index.terms[0].shift);
}

const interval *layout_pieces(slong *count, pool *memory, const layout *self) {
    interval *pieces = POOL_NEW(memory, interval, self->index.row_count);
    /* Most rows have as many inputs as the last but one, since ties go to every other row. */
    slong steps[2] = {0, 0};
    *count = 0;
    for (bound low = self->index.inputs.low;;) {
        const bound high = last_of_row(self, low, steps[0]);
        pieces[(*count)++] = (interval){low, high};
        if (bound_equal(high, self->index.inputs.high)) {
            return pieces;
        }
        /* Across 0 the ranks may be too far apart to subtract. */
        const bool is_one_binade =
            bound_sign(low) == bound_sign(high) && bound_exponent(low) == bound_exponent(high);
        steps[0] = steps[1];
        steps[1] = is_one_binade
                       ? bound_rank(self->index.type, high) - bound_rank(self->index.type, low)
                       : 0;
        low = bound_advance(self->index.type, high, 1);
    }
}
