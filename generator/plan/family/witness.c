/* Places the witnesses by a fixed rule, and holds routes against the tolerance there. */
#include "plan/family/witness.h"

#include "plan/family/allowed.h"
#include "plan/family/evaluate.h"

enum {
    SPREAD_INPUTS = 12,
    UNBOUNDED_WIDTH = 32,
    CORNER_BITS = 3, /* with more parameters, only so many corners are taken */
    INNER_SETS = 4,
    END_BITS = 7,             /* an ordinary witness beside an end is up to 2^-this of the way in */
    PAIR_STATED_LIMIT = 1000, /* tolerances */
    PLAIN_STATED_LIMIT = 16
};

/* Multiples of the golden ratio, less their whole parts: they spread evenly, and none is round. */
static bound fraction_of(slong n) {
    enum { BITS = 62 };
    const ulong turned = (ulong)(n + 1) * UWORD(0x9e3779b97f4a7c15);
    return bound_scale(bound_si((slong)(turned >> (FLINT_BITS - BITS))), -BITS);
}

static bound clamped(const format *type, bound value, interval range) {
    return bound_min(bound_max(bound_round(type, value, ARF_RND_NEAR), range.low), range.high);
}

static bound part_way(const format *type, interval range, bound fraction) {
    return clamped(type, up_add(range.low, up_mul(fraction, box_width(range))), range);
}

static bound beside_end(const format *type, interval range, bool is_high, slong n) {
    const bound gap = bound_scale(up_add(bound_si(1), fraction_of(n)), -END_BITS - 1);
    return part_way(type, range, is_high ? up_sub(bound_si(1), gap) : gap);
}

/* An infinite end is brought in to where a solution that decays is still far from underflow. */
static interval finite_part(const request *wanted) {
    const interval domain = interval_between(wanted->rounded_ends);
    const bound low = wanted->ends[0] != NULL ? domain.low : bound_si(0);
    const bound high = wanted->ends[1] != NULL ? domain.high : bound_si(0);
    const bound size =
        up_add(bound_scale(up_add(bound_abs(low), bound_abs(high)), 1), bound_si(UNBOUNDED_WIDTH));
    return interval_clamp(domain, (interval){bound_neg(size), size});
}

static const bound *inputs_of(pool *memory, const request *wanted) {
    const interval domain = finite_part(wanted);
    bound *inputs = POOL_NEW(memory, bound, SPREAD_INPUTS + 4);
    inputs[0] = domain.low;
    inputs[1] = beside_end(wanted->type, domain, false, 0);
    for (slong i = 0; i < SPREAD_INPUTS; i++) {
        const bound offset = up_add(bound_si(2 * i + 1), fraction_of(i));
        inputs[i + 2] =
            part_way(wanted->type, domain, up_div(offset, bound_si(2 * (slong)SPREAD_INPUTS + 1)));
    }
    inputs[SPREAD_INPUTS + 2] = beside_end(wanted->type, domain, true, 1);
    inputs[SPREAD_INPUTS + 3] = domain.high;
    return inputs;
}

/* Parameter k of set i, in either half of the sets: corners come first, and then inner points. */
static bound value_of(const request *wanted, slong i, slong k, bool is_special) {
    const slong dimension = wanted->parameter_count;
    const interval range = interval_between(wanted->parameters[k].rounded_ends);
    const slong n = i * (2 * dimension + 1) + k;
    if (i < WORD(1) << FLINT_MIN(dimension, CORNER_BITS)) {
        const bool is_high =
            k < CORNER_BITS ? (i >> k) % 2 == 1 : bound_less(bound_2exp(-1), fraction_of(n));
        const bound end = is_high ? range.high : range.low;
        return is_special ? end : beside_end(wanted->type, range, is_high, n);
    }
    const bound inner = part_way(wanted->type, range, fraction_of(n * (k + 1)));
    const bound whole = bound_whole(up_add(inner, bound_2exp(-1)), ARF_RND_FLOOR);
    return is_special ? clamped(wanted->type, whole, range) : inner;
}

witness_grid witness_grid_of(pool *memory, const request *wanted) {
    const slong dimension = wanted->parameter_count;
    const slong half = (WORD(1) << FLINT_MIN(dimension, CORNER_BITS)) + INNER_SETS;
    bound *sets = POOL_NEW(memory, bound, 2 * half * dimension);
    for (slong i = 0; i < 2 * half * dimension; i++) {
        sets[i] = value_of(wanted, i / dimension % half, i % dimension, i / dimension >= half);
    }
    return (witness_grid){wanted, inputs_of(memory, wanted), SPREAD_INPUTS + 4, sets, 2 * half,
                          half};
}

static const bound *set_of(const witness_grid *grid, slong set) {
    return grid->sets + set * grid->wanted->parameter_count;
}

static void note(extreme *worst, extreme next) {
    if (worst->parameters == NULL || bound_less(worst->share, next.share)) {
        *worst = next;
    }
}

static bound least_of(followed_ball y) {
    return down_sub(bound_abs(y.mid), y.radius);
}

static bool overflows(const format *type, followed_ball y) {
    return !bound_is_finite(bound_round(type, least_of(y), ARF_RND_NEAR));
}

/* A scaled ball has still to be rounded. */
static bound careful_share(const family *route, followed_ball y) {
    const format *type = route->wanted->type;
    bound error = y.radius;
    if (route->in_pairs) {
        const bound rounding = bound_2exp(bound_ulp_exponent(type, least_of(y)) - 1);
        error = overflows(type, y) ? bound_si(0) : up_add(error, rounding);
    }
    return bound_is_zero(error) ? error
                                : up_div(error, tolerance_allowed(route->wanted, least_of(y)));
}

witness_balls witness_careful(pool *memory, const witness_grid *grid, const family *route) {
    follower *walker = follower_new(memory, route, grid->inputs, grid->input_count);
    const slong width = follower_width(walker);
    const slong each = grid->input_count * width;
    followed_ball *balls = POOL_NEW(memory, followed_ball, grid->set_count * each);
    witness_balls out = {.balls = balls, .count = grid->set_count * each};
    for (slong set = 0; set < grid->set_count; set++) {
        follower_run(balls + set * each, walker, set_of(grid, set));
        for (slong i = 0; i < each; i++) {
            const slong input = i / width;
            const bound share = careful_share(route, balls[set * each + i]);
            const bool misses = !bound_less(share, bound_si(1));
            out.misses += misses;
            if (set < grid->ordinary_sets && input > 0 && input < grid->input_count - 1) {
                out.ordinary_count++;
                out.ordinary_misses += misses;
                note(&out.worst,
                     (extreme){share, grid->inputs[input], set_of(grid, set), i % width});
            }
        }
    }
    return out;
}

typedef struct {
    const witness_grid *grid;
    const bound *parameters;
    const followed_ball *exact; /* for those */
    slong columns;              /* of that */
} comparison;

/* Where the solution changes sign, an error stands for one at the zero between the witnesses. */
static bool changes_sign(const comparison *c, slong input, slong d) {
    const followed_ball *own = c->exact + input * c->columns + d;
    const int before = input > 0 ? bound_sign(own[-c->columns].mid) : 0;
    const int after = input + 1 < c->grid->input_count ? bound_sign(own[c->columns].mid) : 0;
    return bound_sign(own->mid) * before < 0 || bound_sign(own->mid) * after < 0;
}

/* What underflows or overflows is left to the careful evaluation. */
static void note_plain(extreme *worst, const comparison *c, slong input, slong d, bound amount) {
    const request *wanted = c->grid->wanted;
    const followed_ball y = c->exact[input * c->columns + d];
    const bound size = changes_sign(c, input, d) ? bound_si(0) : least_of(y);
    const bool counts = bound_is_finite(y.radius) && !overflows(wanted->type, y);
    const bound least = bound_2exp(wanted->type->min_exponent);
    const bound share =
        counts ? up_div(amount, bound_max(tolerance_allowed(wanted, size), least)) : bound_si(0);
    note(worst, (extreme){share, c->grid->inputs[input], c->parameters, d});
}

/* What a pair loses in its last rounding shrinks toward a zero, so it is left out there. */
static void compare(extreme *worst, const comparison *c, const family *route, arf_srcptr results) {
    const slong width = family_result_count(route);
    for (slong i = 0; i < c->grid->input_count * width; i++) {
        const slong d = i % width % (route->wanted->derivatives + 1);
        const followed_ball y = c->exact[i / width * c->columns + d];
        bound error = bound_infinity();
        if (arf_is_finite(results + i) && bound_is_finite(y.mid)) {
            const bound got = changes_sign(c, i / width, d)
                                  ? bound_of(results + i, ARF_RND_NEAR)
                                  : bound_nearest(route->wanted->type, results + i);
            error = down_sub(bound_abs(up_sub(got, y.mid)), y.radius);
        }
        note_plain(worst, c, i / width, d, error);
    }
}

/* A witness shows one draw of the rounding errors, where the running bound shows their scale: over
 * many operations the largest are about a thirtieth of it. On pairs the last rounding is nearly all
 * of the error, and that has a sharp limit. */
static void judge(witness_result *out, const family *route) {
    const slong quarters = route->in_pairs ? 3 : route->start.shape.in_loop ? 1 : 2;
    const bound error_limit = bound_scale(bound_si(quarters), -2);
    out->errs = !bound_less(out->error.share, error_limit);
    out->limit = out->errs ? error_limit
                           : bound_si(route->in_pairs ? PAIR_STATED_LIMIT : PLAIN_STATED_LIMIT);
    out->passed = !out->errs && bound_less(out->stated.share, out->limit);
}

witness_result witness_plain(pool *memory, const witness_grid *grid, const witness_balls *exact,
                             const family *route) {
    const slong count = grid->input_count;
    family_sample *samples = POOL_NEW(memory, family_sample, count);
    for (slong i = 0; i < count; i++) {
        samples[i] = family_sample_at(route, grid->inputs[i]);
    }
    family_runner *plain =
        family_runner_new(memory, route, (sample_list){samples, count}, RUN_UNFUSED);
    follower *walker = follower_new(memory, route, grid->inputs, count);
    followed_ball *balls = POOL_NEW(memory, followed_ball, count);
    const slong columns = grid->wanted->derivatives + 1;
    witness_result out = {.passed = true};
    for (slong set = 0; set < grid->set_count && out.passed; set++) {
        const comparison c = {grid, set_of(grid, set), exact->balls + set * count * columns,
                              columns};
        compare(&out.error, &c, route, family_run(plain, c.parameters));
        follower_run(balls, walker, c.parameters);
        for (slong i = 0; i < count; i++) {
            /* A quotient by what overflows is 0 on singles, and no method bounds it on balls. */
            const bool is_bounded = bound_is_finite(balls[i].radius);
            note_plain(&out.stated, &c, i, 0, is_bounded ? balls[i].radius : bound_si(0));
        }
        judge(&out, route);
    }
    return out;
}
