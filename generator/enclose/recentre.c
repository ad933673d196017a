/* Moves a Taylor series to a nearby centre: docs/proof/continuation.md, "Re-centring". With the
 * offset as the unit of t and the coefficients as integers, that takes only additions. */
#include "enclose/ball.h"
#include "enclose/series_ball.h"

typedef struct {
    pool scratch;
    series_ball from;
    arb_srcptr offset;
    mag_srcptr radius;
    slong prec;
    slong length;   /* of the polynomial that is moved */
    mag_ptr span;   /* |offset| + radius */
    mag_ptr norm;   /* of the series at `span` */
    mag_ptr error;  /* the norm at `span` of the series less that polynomial */
    mag_ptr ratio;  /* radius/|offset| */
    fmpz *grid;     /* the integers are in units of 2^grid */
    fmpz *whole[2]; /* the real parts, and the imaginary ones unless they are 0 */
    slong parts;
} taylor_shift;

/* Moves the last terms into the error, while that is below 2^-prec of the norm. */
static void choose_terms(taylor_shift *work) {
    const series_ball s = work->from;
    mag_ptr weights = pool_mag(&work->scratch, s.length + 2);
    mag_ptr power = weights + s.length;
    mag_ptr allowed = power + 1;
    arb_get_mag(work->span, work->offset);
    mag_add(work->span, work->span, work->radius);
    mag_one(power);
    for (slong n = 0; n < s.length; n++) {
        acb_get_mag(weights + n, s.c[0] + n);
        mag_mul(weights + n, weights + n, power);
        mag_add(work->norm, work->norm, weights + n);
        mag_mul(power, power, work->span);
    }
    mag_mul_2exp_si(allowed, work->norm, -work->prec);
    series_ball_tail_within(work->error, s, work->span);
    for (work->length = s.length; work->length > 1; work->length--) {
        mag_ptr more = weights + work->length - 1;
        mag_add(more, more, work->error);
        if (mag_cmp(more, allowed) > 0) {
            break;
        }
        mag_set(work->error, more);
    }
}

/* Whether the offset is too small for the precision to see. If not, the offset is not 0, and the
 * norm is finite. */
static bool can_stay(const taylor_shift *work) {
    mag_t distance;
    mag_init(distance);
    arb_get_mag_lower(distance, work->offset);
    mag_mul_2exp_si(distance, distance, work->prec);
    const bool stays = mag_cmp(distance, work->span) <= 0 || mag_is_special(work->norm);
    mag_clear(distance);
    return stays;
}

/* The norm of (offset + t)^n - t^n is at most n * |offset|/span * span^n. */
static void stay(series_ball *moved, taylor_shift *work) {
    mag_ptr change = pool_mag(&work->scratch, 1);
    arb_get_mag(change, work->offset);
    mag_div(change, change, work->span);
    mag_mul_ui(change, change, (ulong)work->length);
    mag_addmul(work->error, change, work->norm);
    _acb_vec_set(moved->c[0], work->from.c[0], work->length);
}

/* Rounds each c[n] * offset^n to the grid. An error in it counts (1 + ratio)^n times. */
static void round_terms(taylor_shift *work) {
    acb_ptr term = pool_acb(&work->scratch, 1);
    arb_ptr power = pool_arb(&work->scratch, 1);
    mag_ptr base = pool_mag(&work->scratch, 3);
    mag_ptr weight = base + 1;
    mag_ptr size = base + 2;
    arb_get_mag_lower(size, work->offset);
    mag_div(work->ratio, work->radius, size);
    mag_add_ui(base, work->ratio, 1);
    mag_pow_ui(size, base, (ulong)work->length);
    mag_div(size, work->norm, size);
    fmpz_sub_si(work->grid, MAG_EXPREF(size),
                work->prec + (slong)FLINT_BIT_COUNT((ulong)work->length));
    arb_one(power);
    fmpz_neg(work->grid, work->grid);
    arb_mul_2exp_fmpz(power, power, work->grid);
    fmpz_neg(work->grid, work->grid);
    mag_one(weight);
    mag_mul_2exp_fmpz(weight, weight, work->grid);
    for (slong n = 0; n < work->length; n++) {
        acb_mul_arb(term, work->from.c[0] + n, power, work->prec + 16);
        for (slong i = 0; i < work->parts; i++) {
            arb_srcptr part = i == 0 ? acb_realref(term) : acb_imagref(term);
            arf_get_fmpz(work->whole[i] + n, arb_midref(part), ARF_RND_DOWN);
        }
        ball_spread(size, term);
        mag_add_ui(size, size, 2);
        mag_addmul(work->error, size, weight);
        mag_mul(weight, weight, base);
        arb_mul(power, power, work->offset, work->prec + 32);
    }
}

/* The sum of |whole[n]| * (1 + ratio)^(n - first) over first <= n < end. */
static void whole_norm(mag_t out, const taylor_shift *work, slong first, slong end) {
    mag_t base, size;
    mag_init(base);
    mag_init(size);
    mag_add_ui(base, work->ratio, 1);
    mag_zero(out);
    for (slong n = end - 1; n >= first; n--) {
        mag_mul(out, out, base);
        for (slong i = 0; i < work->parts; i++) {
            mag_set_fmpz(size, work->whole[i] + n);
            mag_add(out, out, size);
        }
    }
    mag_clear(size);
    mag_clear(base);
}

/* Each division by t - 1 leaves one new coefficient, and after it the quotient, which bounds the
 * others. Returns how many it made. */
static slong divide_repeatedly(mag_t tail, taylor_shift *work, slong bits) {
    mag_ptr weight = pool_mag(&work->scratch, 3);
    mag_ptr size = weight + 1;
    mag_ptr allowed = weight + 2;
    mag_one(weight);
    mag_mul_2exp_fmpz(weight, weight, work->grid);
    mag_set(allowed, work->error);
    for (slong m = 0, next_check = 0;; m++) {
        for (slong i = 0; i < work->parts; i++) {
            for (fmpz *c = work->whole[i] + work->length - 1; c > work->whole[i] + m; c--) {
                fmpz_add(c - 1, c - 1, c);
            }
        }
        whole_norm(size, work, m, m + 1);
        mag_mul(size, size, weight);
        mag_mul(weight, weight, work->ratio);
        if (m + 1 == work->length || (m >= next_check && mag_cmp(size, allowed) <= 0)) {
            whole_norm(tail, work, m + 1, work->length);
            mag_mul(tail, tail, weight);
            if (mag_cmp(tail, allowed) <= 0) {
                return m + 1;
            }
            next_check = m + 1 + m / 16;
        }
        mag_mul_2exp_si(size, size, -bits);
        mag_add(allowed, allowed, size);
    }
}

static void move(series_ball *moved, taylor_shift *work, slong bits) {
    work->parts = _acb_vec_is_real(work->from.c[0], work->length) ? 1 : 2;
    for (slong i = 0; i < work->parts; i++) {
        work->whole[i] = pool_fmpz(&work->scratch, work->length);
    }
    round_terms(work);
    moved->length = divide_repeatedly(moved->tail, work, bits);
    arb_ptr power = pool_arb(&work->scratch, 2);
    arb_ptr inverse = power + 1;
    arb_inv(inverse, work->offset, work->prec + 32);
    arb_one(power);
    arb_mul_2exp_fmpz(power, power, work->grid);
    for (slong m = 0; m < moved->length; m++) {
        acb_ptr c = moved->c[0] + m;
        for (slong i = 0; i < work->parts; i++) {
            arb_mul_fmpz(i == 0 ? acb_realref(c) : acb_imagref(c), power, work->whole[i] + m,
                         work->prec + 16);
        }
        arb_mul(power, power, inverse, work->prec + 32);
    }
}

series_ball series_ball_recentre(pool *memory, series_ball s, const arb_t offset,
                                 const mag_t radius, slong bits, slong prec) {
    taylor_shift work = {.from = s, .offset = offset, .radius = radius, .prec = prec};
    pool_init(&work.scratch);
    work.span = pool_mag(&work.scratch, 4);
    work.norm = work.span + 1;
    work.error = work.span + 2;
    work.ratio = work.span + 3;
    work.grid = pool_fmpz(&work.scratch, 1);
    choose_terms(&work);
    series_ball moved = series_ball_new(memory, s.lambda, 1, work.length, radius);
    moved.real = s.real;
    if (can_stay(&work)) {
        stay(&moved, &work);
    } else {
        move(&moved, &work, bits);
    }
    mag_add(moved.tail, moved.tail, work.error);
    for (slong m = 0; m < moved.length; m++) {
        series_ball_widen(moved.c[0] + m, work.error, s.real);
        mag_div(work.error, work.error, radius);
    }
    pool_clear(&work.scratch);
    return moved;
}

slong series_ball_recentre_work(series_ball s, series_ball moved, slong prec) {
    const slong additions = moved.length * (s.length - moved.length / 2);
    return additions * (1024 + prec + s.length) / 4096 + 8 * s.length * (1 + prec / 128);
}
