/* Walks the family's path on models in the parameter, and halves the band wherever they lose too
 * much. Each segment's series then gives models in x too. Nothing here needs to be chosen well to
 * be sound: a tile is kept with whatever remainder it has. */
#include "plan/family/patch/survey.h"

#include "plan/family/allowed.h"
#include "plan/family/box.h"
#include "plan/family/patch/bimodel_functions.h"
#include "plan/family/patch/reading.h"

enum {
    /* Remainders are to be this many bits below the tolerance: */
    ROOT_BITS = 3,   /* in a tile of a root */
    TILE_BITS = 5,   /* in a tile of y */
    POINT_BITS = 7,  /* at one x, or else halving x will not help */
    STATE_BITS = 12, /* after a step, unless they are mostly from earlier ones */

    LEVEL_BITS = 6,        /* by which the tolerance may vary over a band, after a step */
    WORK_LIMIT = 30000000, /* coefficients of all the models that are read */
    ROOT_TILE_LIMIT = 1000,
    ROOT_HALVINGS = 5
};

/* The start is read once, and the step once from each unit state, since it is linear in that. */
typedef struct {
    const family_series *series;
    bimodel_reader *readers;
    slong count;
    const segment *on; /* what the readers' fixed steps were last read for */
    band part;
} series_readers;

/* One series on one band. */
typedef struct {
    const segment *on; /* NULL for the start */
    band part;
    const bimodel *state; /* at the segment's centre */
} stage;

typedef struct {
    pool *memory;
    pool *scratch;
    const patch_area *all;
    const family *exact;
    series_readers start, step;
    bimodel *spare; /* two for sums, and one for a tile */
    slong work;
    survey out;
} surveyor;

/* About the least and the greatest value on a model's area, from its corners. */
static interval corner_range(const bimodel *a) {
    const bound ends[] = {bound_si(-1), bound_si(1)};
    const patch_axis itself = {bound_si(0), bound_si(1)};
    bound corners[4];
    bimodel_sample(corners, 2, a, (frame){{itself, itself}},
                   (const point_list[]){{ends, 2}, {ends, 2}});
    interval range = interval_point(corners[0]);
    for (slong k = 1; k < 4; k++) {
        range = interval_hull(range, interval_point(corners[k]));
    }
    return range;
}

static bool is_within(const surveyor *s, const bimodel *y, slong bits) {
    return bimodel_is_known(y) &&
           bound_less(bound_scale(bound_of_mag(y->remainder), bits),
                      tolerance_allowed(s->all->wanted, interval_least(corner_range(y))));
}

/* The side whose variable the terms of the highest degree have more of. */
static int rougher_side(const bimodel *a) {
    bound weights[SIDES] = {bimodel_noise(a), bound_si(0)};
    for (slong i = a->order - a->degrees[SIDE_PARAMETER]; i <= a->degrees[SIDE_X]; i++) {
        const slong j = a->order - i;
        const bound size = bound_abs(bound_of(arb_midref(bimodel_at(a, i, j)), ARF_RND_NEAR));
        weights[SIDE_X] = up_add(weights[SIDE_X], up_mul(size, bound_si(i)));
        weights[SIDE_PARAMETER] = up_add(weights[SIDE_PARAMETER], up_mul(size, bound_si(j)));
    }
    return bound_less(weights[SIDE_X], weights[SIDE_PARAMETER]) ? SIDE_PARAMETER : SIDE_X;
}

/* A remainder is the same all over a band, so it grows with the band's largest value. */
static bool is_level(const surveyor *s, const bimodel *y) {
    const interval range = corner_range(y);
    const bound least = bound_min(bound_abs(range.low), bound_abs(range.high));
    return bound_less(tolerance_allowed(s->all->wanted, interval_most(range)),
                      bound_scale(tolerance_allowed(s->all->wanted, least), LEVEL_BITS));
}

static void add_hole(pool *memory, survey *out, interval inputs) {
    *POOL_APPEND(memory, out->holes, out->hole_count) = inputs;
}

static bool is_left_out(const surveyor *s, interval inputs) {
    bool is_in_hole = !bound_less(inputs.low, inputs.high);
    for (slong i = 0; i < s->out.hole_count; i++) {
        is_in_hole = is_in_hole || (interval_holds(s->out.holes[i], inputs.low) &&
                                    interval_holds(s->out.holes[i], inputs.high));
    }
    return is_in_hole;
}

static series_readers readers_new(const surveyor *s, const family_series *series, bool is_step) {
    const slong count = is_step ? series->state_size : 1;
    series_readers out = {
        .series = series, .readers = POOL_NEW(s->scratch, bimodel_reader, count), .count = count};
    for (slong k = 0; k < count; k++) {
        const program *code = &series->code->form;
        bimodel_reader *reader = &out.readers[k];
        *reader =
            bimodel_reader_new(s->scratch, code, series->functions.results.state, s->all->order);
        if (k > 0) {
            bimodel_reader_share(reader, s->scratch, out.readers,
                                 algebra_state_input(series->code, 0));
        }
        for (step_id id = 0; id < code->input_count; id++) {
            bimodel_set_unknown(&reader->models[id]);
        }
        for (slong entry = 0; is_step && entry < count; entry++) {
            bimodel_set_si(&reader->models[algebra_state_input(series->code, entry)], entry == k);
        }
    }
    return out;
}

static void set_point(bimodel *out, bound value) {
    bimodel_set_argument(out, (rectangle){{interval_point(value), interval_point(value)}}, SIDE_X);
}

/* Reads the stage's series over these inputs, for y alone or for the whole state. */
static void read_series(surveyor *s, stage at, interval inputs, bool is_whole) {
    series_readers *own = at.on != NULL ? &s->step : &s->start;
    const rectangle area = area_rectangle(s->all, inputs, at.part);
    const bool is_new =
        own->on != at.on || own->part.first != at.part.first || own->part.count != at.part.count;
    own->on = at.on;
    own->part = at.part;
    for (const bimodel_reader *reader = own->readers; reader < own->readers + own->count;
         reader++) {
        if (at.on != NULL) {
            set_point(&reader->models[INPUT_CENTRE], at.on->centre);
            set_point(&reader->models[INPUT_SCALE], at.on->scale);
        }
        bimodel_set_argument(&reader->models[INPUT_PARAMETERS], area, SIDE_PARAMETER);
        bimodel_set_argument(&reader->models[INPUT_X], area, SIDE_X);
        s->work += bimodel_read(reader, is_new ? reader->fixed : (step_list){0});
        s->work += bimodel_read(reader, is_whole ? reader->together : reader->first);
    }
}

/* An entry of the state that was just read. `inherited` is about how much of its remainder comes
 * from the state at the centre. */
static void combine(bimodel *out, mag_t inherited, const surveyor *s, stage at, slong entry) {
    const series_readers *own = at.on != NULL ? &s->step : &s->start;
    const step_id id = own->series->functions.results.state.ids[entry];
    mag_zero(inherited);
    if (at.on == NULL) {
        bimodel_set(out, &own->readers->models[id]);
        return;
    }
    mag_t norm;
    mag_init(norm);
    bimodel_set_si(out, 0);
    for (slong k = 0; k < own->count; k++) {
        const bimodel *response = &own->readers[k].models[id];
        bimodel_mul(s->spare, response, &at.state[k]);
        bimodel_set(s->spare + 1, out);
        bimodel_add(out, s->spare, s->spare + 1);
        bimodel_norm(norm, response, 0);
        mag_addmul(inherited, norm, at.state[k].remainder);
    }
    mag_clear(norm);
}

static stage stage_half(const surveyor *s, stage at, slong which) {
    const interval any = s->all->inputs;
    const band half = band_half(at.part, which);
    const slong size = at.on != NULL ? s->step.count : 0;
    bimodel *state = bimodels_new(s->scratch, size, s->all->order);
    for (slong k = 0; k < size; k++) {
        bimodel_reframe(&state[k], &at.state[k], frame_over(area_rectangle(s->all, any, at.part)),
                        frame_over(area_rectangle(s->all, any, half)));
    }
    return (stage){at.on, half, state};
}

/* Sets y's model over the inputs, and says whether it is within 2^-bits of the tolerance. */
static bool try_model(bimodel *y, surveyor *s, stage at, interval inputs, slong bits) {
    read_series(s, at, inputs, false);
    combine(y, pool_mag(s->scratch, 1), s, at, 0);
    return is_within(s, y, bits);
}

/* `y` is a model to work in. */
static void cover(surveyor *s, stage at, interval inputs, bimodel *y) {
    if (is_left_out(s, inputs)) {
        return;
    }
    const bool has_time = s->work < WORK_LIMIT;
    if (has_time && try_model(y, s, at, inputs, TILE_BITS)) {
        bimodel *kept = bimodels_new(s->memory, 1, y->order);
        bimodel_set(kept, y);
        *POOL_APPEND(s->memory, s->out.tiles, s->out.tile_count) =
            (tile){area_rectangle(s->all, inputs, at.part), kept};
        return;
    }
    bound middle;
    const bool is_wide = area_halve(&middle, s->all, inputs);
    const bool is_rough = bimodel_is_known(y) && rougher_side(y) == SIDE_PARAMETER;
    const bool may_halve_band = has_time && at.part.count > 1;
    const bool halves_x = has_time && is_wide && !(is_rough && may_halve_band) &&
                          try_model(y, s, at, interval_point(middle), POINT_BITS);
    if (halves_x) {
        cover(s, at, (interval){inputs.low, middle}, y);
        cover(s, at, (interval){middle, inputs.high}, y);
    } else if (may_halve_band) {
        cover(s, stage_half(s, at, 0), inputs, y);
        cover(s, stage_half(s, at, 1), inputs, y);
    } else {
        add_hole(s->memory, &s->out, inputs);
    }
}

/* Covers what the area has of these inputs, on each side of its gap. */
static void cover_stage(surveyor *s, stage at, interval inputs) {
    const interval own = interval_clamp(inputs, s->all->inputs);
    const interval gap = interval_clamp(s->all->gap, own);
    bimodel *y = s->spare + 2;
    if (bound_less(gap.low, gap.high)) {
        cover(s, at, (interval){own.low, gap.low}, y);
        cover(s, at, (interval){gap.high, own.high}, y);
    } else {
        cover(s, at, own, y);
    }
}

/* The inputs from x on, in a direction. */
static interval beyond(const surveyor *s, bound x, slong direction) {
    const interval all = s->all->inputs;
    return direction > 0 ? (interval){bound_max(x, all.low), all.high}
                         : (interval){all.low, bound_min(x, all.high)};
}

/* The state at the centre of `next`, to which the stage leads. Sets whether a narrower band would
 * gain little. */
static const bimodel *carry(bool *is_good, surveyor *s, stage at, const segment *next) {
    bimodel *state = bimodels_new(s->scratch, s->step.count, s->all->order);
    mag_ptr inherited = pool_mag(s->scratch, 1);
    read_series(s, at, interval_point(next->centre), true);
    for (slong entry = s->step.count - 1; entry >= 0; entry--) {
        combine(&state[entry], inherited, s, at, entry);
    }
    mag_mul_2exp_si(inherited, inherited, 1);
    const bool is_old = bimodel_is_known(state) && mag_cmp(state->remainder, inherited) <= 0;
    *is_good = (is_old || is_within(s, state, STATE_BITS)) && is_level(s, state);
    return state;
}

/* Walks one side of the path, and covers its segments but for the first `done`. The halves of a
 * band set out from the start again, since its remainders may be large for one of them. */
static void follow(surveyor *s, band part, slong direction, slong done) {
    const slong left = s->exact->left_count;
    const slong count = direction > 0 ? s->exact->segment_count - left : left;
    stage at = {NULL, part, NULL};
    for (slong k = 0; k < count; k++) {
        const segment *next = &s->exact->segments[direction > 0 ? left + k : left - 1 - k];
        const interval rest = beyond(s, next->centre, direction);
        if (is_left_out(s, rest)) {
            return;
        }
        bool is_good = false;
        at = (stage){next, part, carry(&is_good, s, at, next)};
        const bool has_time = s->work < WORK_LIMIT;
        if (has_time && !is_good && part.count > 1) {
            follow(s, band_half(part, 0), direction, FLINT_MAX(done, k));
            follow(s, band_half(part, 1), direction, FLINT_MAX(done, k));
            return;
        }
        if (k >= done && has_time && is_within(s, at.state, TILE_BITS)) {
            cover_stage(s, at,
                        interval_hull(interval_point(next->centre), interval_point(next->end)));
        } else if (k >= done) {
            add_hole(s->memory, &s->out, rest);
            return;
        }
    }
}

survey survey_family(pool *memory, const patch_area *all) {
    const family *exact = &all->exact;
    pool scratch;
    pool_init(&scratch);
    surveyor s = {.memory = memory,
                  .scratch = &scratch,
                  .all = all,
                  .exact = exact,
                  .out = {.form = {.sign = 1}},
                  .spare = bimodels_new(&scratch, 3, all->order)};
    s.start = readers_new(&s, &exact->start, false);
    if (exact->segment_count > 0) {
        s.step = readers_new(&s, &exact->step, true);
    }
    if (bound_less(all->gap.low, all->gap.high)) {
        add_hole(memory, &s.out, all->gap);
    }
    const band whole = {0, CELLS};
    cover_stage(&s, (stage){NULL, whole, NULL}, exact->served);
    follow(&s, whole, -1, 0);
    follow(&s, whole, 1, 0);
    pool_clear(&scratch);
    return s.out;
}

/* Adds tiles of the root over a part of a tile whose model is positive. */
static void add_roots(survey *out, pool *memory, const patch_area *all, tile whole, rectangle area,
                      slong halvings) {
    pool scratch;
    pool_init(&scratch);
    bimodel *y = bimodels_new(&scratch, 4, all->order), *logarithm = y + 1, *power = y + 2;
    bimodel *exponent = y + 3;
    bimodel_reframe(y, whole.value, frame_over(whole.area), frame_over(area));
    bimodel_log(logarithm, y);
    const bound size = interval_most(corner_range(y));
    const bound error = up_mul(bound_of_mag(logarithm->remainder), size);
    if (bound_less(bound_scale(error, ROOT_BITS), tolerance_allowed(all->wanted, size))) {
        bimodel *kept = bimodels_new(memory, 1, all->order);
        bimodel_set_si(power, 1);
        arb_mul_2exp_si(power->coefficients, power->coefficients, -out->form.squarings);
        bimodel_close(power);
        bimodel_mul(exponent, power, logarithm);
        bimodel_exp(kept, exponent);
        *POOL_APPEND(memory, out->tiles, out->tile_count) = (tile){area, kept};
    } else if (halvings < ROOT_HALVINGS && out->tile_count < ROOT_TILE_LIMIT) {
        const int side = rougher_side(logarithm);
        rectangle low = area, high = area;
        low.sides[side].high = high.sides[side].low = box_middle(area.sides[side]);
        add_roots(out, memory, all, whole, low, halvings + 1);
        add_roots(out, memory, all, whole, high, halvings + 1);
    } else {
        add_hole(memory, out, whole.area.sides[SIDE_X]);
    }
    pool_clear(&scratch);
}

survey survey_root(pool *memory, const patch_area *all, const survey *values, slong squarings) {
    interval range = corner_range(values->tiles->value);
    for (slong i = 1; i < values->tile_count; i++) {
        range = interval_hull(range, corner_range(values->tiles[i].value));
    }
    survey out = {.form = {squarings, bound_sign(range.low)}};
    if (interval_holds(range, bound_si(0))) {
        return out;
    }
    for (slong i = 0; i < values->hole_count; i++) {
        add_hole(memory, &out, values->holes[i]);
    }
    bimodel *positive = bimodels_new(memory, 1, all->order);
    for (const tile *own = values->tiles; own < values->tiles + values->tile_count; own++) {
        (out.form.sign > 0 ? bimodel_set : bimodel_neg)(positive, own->value);
        add_roots(&out, memory, all, (tile){own->area, positive}, own->area, 0);
    }
    return out;
}
