/* Differentiates, combines and evaluates factored series. */
#include "enclose/factored.h"

#include "base/flint_poly.h"

enum { SPOT_BITS = 10, GROWTH_BITS_LIMIT = 1 << 18 };

void ray_locate(arb_t t, const ray *along, spot x, slong prec) {
    if (along->centre == NULL) {
        spot_enclose(t, along->K, x, prec + 8);
        arb_inv(t, t, prec + 8);
    } else {
        spot_offset(t, along->K, x, spot_of(along->centre), prec);
    }
    if (along->direction < 0) {
        arb_neg(t, t);
    }
}

spot ray_spot(pool *memory, const ray *along, const mag_t radius) {
    arf_ptr x = pool_arf(memory, 1);
    arf_set_mag(x, radius);
    if (along->centre == NULL) {
        arf_si_div(x, along->direction, x, SPOT_BITS, ARF_RND_UP);
        return (spot){NULL, x};
    }
    /* Round to a multiple of 2^grain, two of which are held back. */
    const slong grain = arf_abs_bound_lt_2exp_si(x) - SPOT_BITS;
    arb_ptr centre = pool_arb(memory, 1);
    number_enclose_real(centre, along->K, along->centre, 64);
    for (slong prec = 128; mag_cmp_2exp_si(arb_radref(centre), grain - 32) > 0; prec *= 2) {
        number_enclose_real(centre, along->K, along->centre, prec);
    }
    arf_addmul_si(x, arb_midref(centre), along->direction, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(x, x, -grain);
    arf_floor(x, x);
    arf_sub_ui(x, x, 1, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_si(x, x, along->direction, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_mul_2exp_si(x, x, grain);
    return (spot){NULL, x};
}

factored_sum factored_of_germ(pool *memory, germ b) {
    factored_series *members = POOL_NEW(memory, factored_series, b.count);
    for (slong i = 0; i < b.count; i++) {
        members[i] = (factored_series){.exponent = b.members[i].exact.exponent,
                                       .balls = b.members[i].balls,
                                       .known = b.members[i].balls.length,
                                       .converges = true};
    }
    return (factored_sum){members, b.count};
}

factored_series factored_theta(pool *memory, field *K, factored_series f, slong prec) {
    const slong degree = FLINT_MAX(poly_degree(f.Q), 0);
    const series_ball from = f.balls;
    acb_ptr factor = pool_acb(memory, 1);
    ball_add_si(factor, from.lambda, -degree, prec);
    f.exponent = number_add_si(K, f.exponent, -degree);
    f.balls = series_ball_new(memory, factor, from.logs, from.length + degree, from.radius);
    for (slong n = 0; n < from.length; n++) {
        ball_add_si(factor, from.lambda, n, prec);
        for (slong k = 0; k < from.logs; k++) {
            acb_ptr c = f.balls.c[k] + degree + n;
            acb_mul(c, from.c[k] + n, factor, prec);
            if (k + 1 < from.logs) {
                acb_addmul_si(c, from.c[k + 1] + n, k + 1, prec);
            }
        }
    }
    for (slong d = 1; d <= degree; d++) {
        ball_of_number(factor, K, f.Q.c[d], prec);
        acb_mul_si(factor, factor, -d, prec);
        for (slong k = 0; k < from.logs && !acb_is_zero(factor); k++) {
            _acb_vec_scalar_addmul(f.balls.c[k] + degree - d, from.c[k], from.length, factor, prec);
        }
    }
    return f;
}

factored_sum factored_combine(pool *memory, const factored_sum *sums, acb_srcptr weights,
                              slong count, slong prec) {
    factored_sum sum = {NULL, 0};
    for (slong i = 0; i < count; i++) {
        for (slong j = 0; j < sums[i].count && !acb_is_zero(weights + i); j++) {
            factored_series member = sums[i].members[j];
            member.balls = series_ball_combine(memory, &member.balls, weights + i, 1, prec);
            *POOL_APPEND(memory, sum.members, sum.count) = member;
        }
    }
    return sum;
}

void factored_growth(mag_t out, field *K, poly Q, const mag_t inverse) {
    acb_t c;
    mag_t size;
    acb_init(c);
    mag_init(size);
    mag_zero(out);
    for (slong d = Q.length - 1; d > 0; d--) {
        number_enclose(c, K, Q.c[d], 64);
        acb_get_mag(size, c);
        mag_add(out, out, size);
        mag_mul(out, out, inverse);
    }
    mag_clear(size);
    acb_clear(c);
}

static void locate_root(arb_t s, const ray *along, spot x, slong prec) {
    ray_locate(s, along, x, prec);
    arb_root_ui(s, s, (ulong)along->root, prec);
}

/* exp(Q(1/s)) * s^exponent. The precision rises by as many bits as Q has before the point. */
static void factor_value(acb_t out, pool *scratch, const ray *along, const factored_series *f,
                         spot x, const acb_t logarithm, slong prec) {
    arb_ptr inverse = pool_arb(scratch, 1);
    acb_ptr c = pool_acb(scratch, 1);
    mag_ptr size = pool_mag(scratch, 2);
    acb_zero(out);
    if (f->Q.length > 0) {
        locate_root(inverse, along, x, 32);
        arb_get_mag_lower(size + 1, inverse);
        mag_inv(size + 1, size + 1);
        factored_growth(size, along->K, f->Q, size + 1);
        mag_one(size + 1);
        prec += FLINT_MIN(ball_bits_below(size + 1, size), GROWTH_BITS_LIMIT) + 8;
        locate_root(inverse, along, x, prec);
        arb_inv(inverse, inverse, prec);
    }
    for (slong d = f->Q.length - 1; d > 0; d--) {
        ball_of_number(c, along->K, f->Q.c[d], prec);
        acb_add(out, out, c, prec);
        acb_mul_arb(out, out, inverse, prec);
    }
    acb_addmul(out, f->balls.lambda, logarithm, prec);
    acb_exp(out, out, prec);
}

static void series_value(acb_t out, pool *scratch, const factored_series *f, const acb_t s,
                         const acb_t logarithm, slong prec) {
    acb_ptr row = pool_acb(scratch, 1);
    mag_ptr error = pool_mag(scratch, 1);
    if (!mag_is_zero(f->balls.tail)) {
        if (f->known >= 0) {
            acb_get_mag(error, s);
            mag_div(error, error, f->balls.radius);
        } else {
            acb_get_mag_lower(error, s);
            mag_div_lower(error, error, f->balls.radius);
        }
        ball_power(error, error, f->known);
        mag_mul(error, error, f->balls.tail);
    }
    acb_zero(out);
    for (slong k = f->balls.logs - 1; k >= 0; k--) {
        _acb_poly_evaluate_rectangular(row, f->balls.c[k], f->balls.length, s, prec);
        acb_add_error_mag(row, error);
        acb_mul(out, out, logarithm, prec);
        acb_add(out, out, row, prec);
    }
}

void factored_value(acb_t out, mag_ptr size, const ray *along, factored_sum f, spot x, slong prec) {
    pool scratch;
    pool_init(&scratch);
    acb_ptr s = pool_acb(&scratch, 4);
    acb_ptr logarithm = s + 1;
    acb_ptr factor = s + 2;
    acb_ptr value = s + 3;
    mag_ptr total = pool_mag(&scratch, 2);
    locate_root(acb_realref(s), along, x, prec);
    arb_log(acb_realref(logarithm), acb_realref(s), prec + 32);
    acb_zero(out);
    for (slong i = 0; i < f.count; i++) {
        factor_value(factor, &scratch, along, &f.members[i], x, logarithm, prec + 16);
        series_value(value, &scratch, &f.members[i], s, logarithm, prec);
        acb_mul(value, value, factor, prec);
        acb_add(out, out, value, prec);
        acb_get_mag_lower(total + 1, value);
        mag_add_lower(total, total, total + 1);
    }
    if (size != NULL) {
        mag_set(size, total);
    }
    pool_clear(&scratch);
}
