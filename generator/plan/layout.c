/* The index of a table, as plan.h defines it. */
#include "plan/layout.h"

enum { COUNT_BITS = 29 };

static bound distance(const format *type, const index_term *term, bound x) {
    arf_struct difference = bound_arf(x);
    arf_sub(&difference, &difference, term->origin, type->precision, ARF_RND_NEAR);
    /* A difference in the subnormal range is exact, so this only tells an overflow. */
    const bound d = bound_nearest(type, &difference);
    return term->direction > 0 ? d : bound_neg(d);
}

/* Past COUNT_BITS, the count stops rising. */
static slong count_of(const format *type, const index_term *term, bound x) {
    bound d = distance(type, term, x);
    d = term->least != NULL ? bound_max(d, bound_of(term->least, ARF_RND_NEAR)) : d;
    d = term->most != NULL ? bound_min(d, bound_of(term->most, ARF_RND_NEAR)) : d;
    if (term->kind == INDEX_GRADED && bound_is_finite(d)) {
        return bound_rank(type, d) >> (type->precision - 1 - term->shift);
    }
    d = bound_min(bound_scale(d, term->shift), bound_2exp(COUNT_BITS));
    return bound_integer(d, ARF_RND_DOWN);
}

slong layout_row(const layout *self, bound x) {
    slong row = self->offset;
    for (slong i = 0; i < self->term_count; i++) {
        row += self->terms[i].direction * count_of(self->type, &self->terms[i], x);
    }
    return row;
}

/* Adds a term, less the clamps that never act. One that is constant is left out. */
static bool add_term(layout *out, pool *memory, index_term term, interval clamp) {
    const bound ends[] = {distance(out->type, &term, out->inputs.low),
                          distance(out->type, &term, out->inputs.high)};
    const interval seen = interval_hull(interval_point(ends[0]), interval_point(ends[1]));
    if (!interval_is_finite(seen) || !bound_less(clamp.low, clamp.high) ||
        !bound_less(seen.low, clamp.high) || !bound_less(clamp.low, seen.high)) {
        return interval_is_finite(seen) && term.kind == INDEX_UNIFORM;
    }
    term.least = bound_less(seen.low, clamp.low) ? bound_keep(memory, clamp.low) : NULL;
    term.most = bound_less(clamp.high, seen.high) ? bound_keep(memory, clamp.high) : NULL;
    const slong first = count_of(out->type, &term, out->inputs.low);
    const slong last = count_of(out->type, &term, out->inputs.high);
    if (first != last) {
        out->terms[out->term_count++] = term;
    }
    return FLINT_MAX(first, last) < WORD(1) << COUNT_BITS &&
           (first != last || term.kind == INDEX_UNIFORM);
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

static bool add_uniform(layout *out, pool *memory, const grid *cut, bound cap) {
    const bound origin = uniform_origin(out->type, cut);
    const index_term term = {INDEX_UNIFORM, bound_keep(memory, origin), 1, NULL, NULL, -cut->width};
    interval clamp = {cut->foci[0] != NULL ? cap : bound_si(0), bound_infinity()};
    if (cut->foci[1] != NULL) {
        /* Just short of where the graded pieces start, or that input would get a row to itself. */
        clamp.high =
            bound_round(out->type, down_sub(down_sub(*cut->foci[1], origin), cap), ARF_RND_DOWN);
        if (bound_is_finite(clamp.high)) {
            clamp.high = bound_advance(out->type, clamp.high, -1);
        }
    }
    return add_term(out, memory, term, clamp);
}

bool layout_new(layout *out, pool *memory, const format *type, const grid *cut) {
    *out = (layout){.type = type, .inputs = cut->inputs};
    const slong cap_exponent = cut->width + cut->grade;
    if (cut->width < type->min_exponent || cap_exponent >= type->max_exponent - 1) {
        return false;
    }
    const bound cap = bound_2exp(cap_exponent);
    bool fits = add_uniform(out, memory, cut, cap);
    for (int side = 0; side < 2 && fits; side++) {
        if (cut->foci[side] != NULL) {
            const index_term term = {
                INDEX_GRADED, bound_keep(memory, *cut->foci[side]), side == 0 ? 1 : -1, NULL, NULL,
                cut->grade};
            fits = add_term(out, memory, term, (interval){bound_si(0), cap});
        }
    }
    out->offset = -layout_row(out, cut->inputs.low);
    out->row_count = layout_row(out, cut->inputs.high) + 1;
    return fits;
}

/* The last input, going from `inside` toward `end`, that is in the row. */
static bound border(const layout *self, slong row, bound inside, bound end) {
    if (layout_row(self, end) == row) {
        return end;
    }
    slong near = bound_rank(self->type, inside);
    slong far = bound_rank(self->type, end);
    for (;;) {
        const bool spans_zero = (near < 0 && far > 0) || (near > 0 && far < 0);
        const slong rank = spans_zero ? 0 : near + (far - near) / 2;
        if (rank == near) {
            return inside;
        }
        const bound x = bound_unrank(self->type, rank);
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
    return (interval){border(self, row, x, self->inputs.low),
                      border(self, row, x, self->inputs.high)};
}

/* Most rows have as many inputs as the one before. */
static bound last_of_row(const layout *self, bound low, slong likely_steps) {
    const slong row = layout_row(self, low);
    const slong rank = bound_rank(self->type, low);
    if (rank + likely_steps < bound_rank(self->type, self->inputs.high)) {
        const bound guess = bound_unrank(self->type, rank + likely_steps);
        if (layout_row(self, guess) == row &&
            layout_row(self, bound_advance(self->type, guess, 1)) != row) {
            return guess;
        }
    }
    return border(self, row, low, self->inputs.high);
}

const interval *layout_pieces(slong *count, pool *memory, const layout *self) {
    interval *pieces = POOL_NEW(memory, interval, self->row_count);
    slong steps = 0;
    *count = 0;
    for (bound low = self->inputs.low;;) {
        const bound high = last_of_row(self, low, steps);
        pieces[(*count)++] = (interval){low, high};
        if (bound_equal(high, self->inputs.high)) {
            return pieces;
        }
        /* Across 0 the ranks may be too far apart to subtract. */
        const bool is_one_binade =
            bound_sign(low) == bound_sign(high) && bound_exponent(low) == bound_exponent(high);
        steps = is_one_binade ? bound_rank(self->type, high) - bound_rank(self->type, low) : 0;
        low = bound_advance(self->type, high, 1);
    }
}
