/* Chooses the segments of a search, and the discs about them. No choice affects what is proved. */
#include "boundary/eigen/roots.h"

enum {
    SEGMENT_WORK = 1 << 16, /* what a segment counts for, beyond its products */
    MODEL_BITS = 24,        /* of an interpolant, beside the values at its segment's ends */
    NODE_LIMIT = 128,       /* of an interpolant */
    DISC_BITS = 3,          /* a new disc is this much larger than its first segment */
    LEAST_RATIO = 4,        /* and it serves while it is this many times as large as one */
    RANGE_BITS = 128,       /* the most that is added to those for each of two reasons */
    MULTIPLE_BITS = 200,
    BARRIER_BITS = 7, /* a front stops this near to an obstacle, beside the way that it has come */
    FIRST_BARRIER_BITS = 40,
    FARTHEST_BITS = 256
};

front front_new(shooting *s, const arf_t origin, int direction, const mag_t scale) {
    pool *memory = field_pool(s->eq.K);
    arf_ptr points = pool_arf(memory, 3);
    mag_ptr sizes = pool_mag(memory, 4);
    arf_set(points, origin);
    arf_set(points + 1, origin);
    mag_set(sizes, scale);
    mag_set(sizes + 1, scale);
    return (front){.s = s,
                   .direction = direction,
                   .work_left = FRONT_WORK_LIMIT,
                   .position = points,
                   .origin = points + 1,
                   .centre = points + 2,
                   .length = sizes,
                   .scale = sizes + 1,
                   .radius = sizes + 2,
                   .bound = sizes + 3};
}

typedef struct {
    front *f;
    pool scratch;
    arf_ptr half;
    arf_ptr middle;
    mag_ptr ratio; /* of the room in the disc about `middle`, to the half-length */
} segment;

static void lay_segment(segment *next) {
    front *f = next->f;
    arf_ptr offset = pool_arf(&next->scratch, 1);
    arf_set_mag(next->half, f->length);
    arf_mul_si(next->half, next->half, f->direction, 8, ARF_RND_DOWN);
    arf_add(next->middle, f->position, next->half, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_sub(offset, next->middle, f->centre, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_get_mag(next->ratio, offset);
    mag_sub_lower(next->ratio, f->radius, next->ratio);
    mag_div_lower(next->ratio, next->ratio, f->length);
}

static bool lay_disc(segment *next) {
    front *f = next->f;
    acb_ptr range = pool_acb(&next->scratch, 1);
    arf_set(f->centre, next->middle);
    mag_mul_2exp_si(f->radius, f->length, DISC_BITS);
    arb_set_arf(acb_realref(range), f->centre);
    series_ball_widen(range, f->radius, false);
    determinant *D = POOL_NEW(field_pool(f->s->eq.K), determinant, 1);
    const slong mesh_work = FLINT_MAX(f->work_left / 16, MESH_WORK_LIMIT);
    *D = (determinant){f->s, shooting_mesh(f->s, range, mesh_work), 0};
    if (D->route == NULL || !determinant_bound(f->bound, D, range)) {
        mag_zero(f->radius);
        return false;
    }
    f->D = D;
    return true;
}

/* Shortens the segments after a disc failed, or gives up. */
static void back_off(segment *next) {
    front *f = next->f;
    arf_ptr way = pool_arf(&next->scratch, 1);
    mag_ptr least = pool_mag(&next->scratch, 2);
    arf_sub(way, f->position, f->origin, 32, ARF_RND_DOWN);
    arf_get_mag(least, way);
    mag_mul_2exp_si(least, least, -BARRIER_BITS - DISC_BITS);
    mag_mul_2exp_si(least + 1, f->scale, -FIRST_BARRIER_BITS);
    mag_max(least, least, least + 1);
    mag_mul_2exp_si(f->length, f->length, -2);
    if (mag_cmp(f->length, least) < 0) {
        f->obstacle = f->s->obstacle;
    }
}

/* The error that an interpolant may have. Returns how many bits that is below about the largest
 * value on the segment, or 0 if no value can be told from 0. Where the disc is far larger than the
 * segment, each node gains many bits, and two close zeros may need them. */
static slong find_goal(mag_t out, segment *next) {
    arb_ptr x = pool_arb(&next->scratch, 1);
    mag_ptr sizes = pool_mag(&next->scratch, 5);
    for (slong i = 0; i < 2; i++) {
        arb_set_arf(x, next->half);
        arb_mul_si(x, x, i == 0 ? -15313 : 14561,
                   ARF_PREC_EXACT); /* near the ends, and not round */
        arb_mul_2exp_si(x, x, -14);
        arb_add_arf(x, x, next->middle, ARF_PREC_EXACT);
        determinant_size(sizes + i, next->f->D, x);
    }
    mag_ptr least = sizes + 2;
    mag_ptr most = sizes + 3;
    mag_ptr one = sizes + 4;
    mag_min(least, sizes, sizes + 1);
    mag_max(most, sizes, sizes + 1);
    mag_one(one);
    const slong bits = MODEL_BITS + FLINT_MIN(ball_bits_below(least, most), RANGE_BITS) +
                       FLINT_MIN(2 * ball_bits_below(one, next->ratio), RANGE_BITS);
    mag_mul_2exp_si(out, most, -bits);
    return mag_is_zero(out) ? 0 : bits;
}

/* The least N for which 2^(1 - N) * bound * ratio/(ratio - 1)^(N + 1), which is stored, is within
 * the goal; or 0. */
static slong count_nodes(mag_t error, segment *next, const mag_t goal) {
    mag_ptr gap = pool_mag(&next->scratch, 1);
    mag_one(gap);
    mag_sub_lower(gap, next->ratio, gap);
    mag_mul(error, next->f->bound, next->ratio);
    mag_div(error, error, gap);
    mag_mul_2exp_si(error, error, 1);
    mag_mul_2exp_si(gap, gap, 1);
    for (slong N = 1; N <= NODE_LIMIT; N++) {
        mag_div(error, error, gap);
        if (N >= 3 && mag_cmp(error, goal) <= 0) {
            return N;
        }
    }
    return 0;
}

static void cover(segment *next, bracket_list *found) {
    front *f = next->f;
    mag_ptr goal = pool_mag(&next->scratch, 1);
    interpolant P = {.D = f->D,
                     .centre = next->middle,
                     .half = next->half,
                     .error = pool_mag(&next->scratch, 1)};
    P.bits = find_goal(goal, next);
    const bool has_goal = P.bits > 0;
    P.length = has_goal ? count_nodes(P.error, next, goal) : 0;
    if (has_goal && P.length == 0) {
        mag_mul_2exp_si(f->length, f->length, -2);
        mag_zero(f->radius);
    } else if (!has_goal || !interpolant_fit(&P, &next->scratch)) {
        f->obstacle = "the conditions' determinant cannot be told from 0, or is not real";
    } else if (interpolant_sweep(f->position, found, &P)) {
        mag_mul_2exp_si(f->length, f->length, P.length < 12 ? 3 : P.length < NODE_LIMIT / 2);
    } else {
        mag_mul_2exp_si(f->length, f->length, 4 - P.bits / 2);
    }
}

static void check_limits(segment *next) {
    front *f = next->f;
    mag_ptr ratio = pool_mag(&next->scratch, 1);
    mag_div(ratio, f->length, f->scale);
    if (mag_cmp_2exp_si(ratio, -MULTIPLE_BITS) < 0) {
        f->obstacle = "an eigenvalue is double, or two are too close to tell apart";
        f->is_at_multiple = true;
    } else if (f->work_left < 0 || mag_cmp_2exp_si(ratio, FARTHEST_BITS) > 0) {
        f->obstacle = "the search meets its limit";
    }
}

void front_advance(front *f, bracket_list *found, mag_srcptr most) {
    segment next = {.f = f};
    pool_init(&next.scratch);
    next.half = pool_arf(&next.scratch, 1);
    next.middle = pool_arf(&next.scratch, 1);
    next.ratio = pool_mag(&next.scratch, 1);
    if (most != NULL) {
        mag_min(f->length, f->length, most);
    }
    f->s->eq.work = 0;
    lay_segment(&next);
    mag_ptr least = pool_mag(&next.scratch, 1);
    mag_set_ui(least, LEAST_RATIO);
    if (mag_cmp(next.ratio, least) >= 0 || lay_disc(&next)) {
        lay_segment(&next);
        cover(&next, found);
    } else {
        back_off(&next);
    }
    /* Where segments are tiny, a zero is near, and there is a limit on how tiny they get. */
    mag_mul_2exp_si(least, f->scale, -MODEL_BITS / 4);
    f->work_left -= SEGMENT_WORK + f->s->eq.work / (mag_cmp(f->length, least) < 0 ? 4 : 1);
    if (f->obstacle == NULL) {
        check_limits(&next);
    }
    pool_clear(&next.scratch);
}
