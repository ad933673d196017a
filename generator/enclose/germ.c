/* Each operation on a germ is applied to each of its series. */
#include "enclose/germ.h"

#include "enclose/problem.h"

germ_series germ_series_of(pool *memory, field *K, series_head terms, const mag_t radius,
                           slong prec) {
    acb_ptr lambda = pool_acb(memory, 1);
    ball_of_number(lambda, K, terms.exponent, prec);
    series_ball balls = series_ball_new(memory, lambda, terms.logs, terms.length, radius);
    balls.real = true;
    for (slong k = 0; k < terms.logs; k++) {
        for (slong n = 0; n < terms.length; n++) {
            ball_of_number(balls.c[k] + n, K, terms.c[k * terms.length + n], prec);
        }
        balls.real = balls.real && _acb_vec_is_real(balls.c[k], terms.length);
    }
    balls.real = balls.real && acb_is_real(lambda);
    return (germ_series){balls, terms};
}

germ germ_of_taylor(pool *memory, field *K, series_ball series) {
    germ_series *member = POOL_NEW(memory, germ_series, 1);
    *member = (germ_series){series, {.exponent = number_si(K, 0)}};
    return (germ){member, 1, {1, false}};
}

/* The terms of the series at first, first + root, ...: "Coefficients that branch" in
 * docs/proof/series-tail.md. */
static germ_series section_of(pool *memory, field *K, const germ_series *whole, slong first,
                              slong root, const mag_t radius, slong prec) {
    const series_ball *from = &whole->balls;
    const number *exponent = number_div_si(K, number_add_si(K, whole->exact.exponent, first), root);
    acb_ptr lambda = pool_acb(memory, 2);
    acb_ptr scale = lambda + 1;
    ball_of_number(lambda, K, exponent, prec);
    const slong length = (from->length - first + root - 1) / root;
    series_ball balls = series_ball_new(memory, lambda, from->logs, length, radius);
    balls.real = from->real;
    acb_one(scale);
    for (slong k = 0; k < from->logs; k++) {
        for (slong n = 0; n < length; n++) {
            acb_div(balls.c[k] + n, from->c[k] + first + n * root, scale, prec);
        }
        acb_mul_si(scale, scale, root, prec);
    }
    mag_pow_ui_lower(balls.tail, from->radius, (ulong)first);
    mag_div(balls.tail, from->tail, balls.tail);
    return (germ_series){balls, {.exponent = exponent}};
}

germ germ_from_root(pool *memory, field *K, germ b, slong root, const mag_t radius, slong prec) {
    germ_series *members = POOL_NEW(memory, germ_series, b.count * root);
    for (slong i = 0; i < b.count * root; i++) {
        members[i] = section_of(memory, K, &b.members[i / root], i % root, root, radius, prec);
    }
    return (germ){members, b.count * root, b.variable};
}

germ germ_derivative(pool *memory, field *K, germ b, slong prec) {
    germ_series *members = POOL_NEW(memory, germ_series, b.count);
    for (slong i = 0; i < b.count; i++) {
        members[i].balls = series_ball_derivative(memory, b.members[i].balls, b.variable, prec);
        members[i].exact = series_head_derivative(K, b.members[i].exact, b.variable);
    }
    b.members = members;
    return b;
}

void germ_value(acb_t out, germ b, const arb_t t, slong prec) {
    acb_zero(out);
    for (slong i = 0; i < b.count; i++) {
        series_ball_add_value(out, b.members[i].balls, t, prec);
    }
}

void germ_norm(mag_t out, germ b) {
    mag_t size;
    mag_init(size);
    mag_zero(out);
    for (slong i = 0; i < b.count; i++) {
        series_ball_norm(size, b.members[i].balls);
        mag_add(out, out, size);
    }
    mag_clear(size);
}

germ germ_combine(pool *memory, const germ *germs, acb_srcptr weights, slong count, slong prec) {
    germ sum = {NULL, 0, germs[0].variable};
    for (slong i = 0; i < count; i++) {
        for (slong j = 0; j < germs[i].count; j++) {
            const germ_series *member = &germs[i].members[j];
            *POOL_APPEND(memory, sum.members, sum.count) =
                (germ_series){series_ball_combine(memory, &member->balls, weights + i, 1, prec),
                              {.exponent = member->exact.exponent}};
        }
    }
    return sum;
}

bool germ_gap(slong *out, field *K, const number *gap) {
    fmpz_t whole;
    fmpz_init(whole);
    const bool is_integer = number_is_integer(whole, K, gap);
    *out = 0;
    if (fmpz_cmp_si(whole, ENCLOSE_TERM_LIMIT) > 0 || fmpz_cmp_si(whole, -ENCLOSE_TERM_LIMIT) < 0) {
        diag_fail(field_log(K), STATUS_CANNOT, "a series would need more than %d terms",
                  ENCLOSE_TERM_LIMIT);
        diag_remedy(field_log(K), "divide the large power out of the unknown");
    } else if (is_integer) {
        *out = fmpz_get_si(whole);
    }
    fmpz_clear(whole);
    return is_integer;
}

germ germ_as_taylor(pool *memory, field *K, germ b, slong prec) {
    pool scratch;
    pool_init(&scratch);
    series_ball *series = POOL_NEW(&scratch, series_ball, b.count);
    acb_ptr ones = pool_acb(&scratch, b.count);
    for (slong i = 0; i < b.count; i++) {
        slong exponent = 0;
        germ_gap(&exponent, K, b.members[i].exact.exponent);
        series[i] = series_ball_rebase(&scratch, b.members[i].balls, -exponent, prec);
        acb_zero(series[i].lambda);
        acb_one(ones + i);
    }
    const series_ball sum = series_ball_combine(memory, series, ones, b.count, prec);
    pool_clear(&scratch);
    return germ_of_taylor(memory, K, sum);
}
