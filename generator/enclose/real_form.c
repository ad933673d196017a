/* Turns a germ into an expansion. With L = log(t), t^(a + ib) is t^a * (cos(bL) + i*sin(bL)), so
 * each row of a series adds to one or two parts; in a real function the imaginary parts cancel.
 * These functions of t are real, so a component of a complex function is that of each coefficient.
 */
#include "enclose/ball.h"
#include "enclose/germ.h"
#include "number/poly.h"

/* One row of a series, times i^turns, as a summand of one part. */
typedef struct {
    const germ_series *member;
    slong turns;
    slong offset; /* its exponent less that of the part */
} summand;

typedef struct {
    series_part part; /* the exponent, log_power, wave and frequency */
    summand *summands;
    slong count;
} part_group;

typedef struct {
    pool *memory;
    pool scratch;
    field *K;
    component taken;
    slong prec;
    part_group *groups;
    slong group_count;
} conversion;

static bool joins(slong *offset, field *K, const series_part *a, const series_part *b) {
    return a->log_power == b->log_power && a->wave == b->wave &&
           (a->wave == WAVE_NONE || number_equal(K, a->frequency, b->frequency)) &&
           germ_gap(offset, K, number_sub(K, b->exponent, a->exponent));
}

static void add_summand(conversion *work, series_part key, summand added) {
    part_group *group = work->groups;
    part_group *end = group == NULL ? NULL : group + work->group_count;
    while (group != end && !joins(&added.offset, work->K, &group->part, &key)) {
        group++;
    }
    if (group == end) {
        group = POOL_APPEND(&work->scratch, work->groups, work->group_count);
        group->part = key;
    }
    if (added.offset < 0) {
        for (slong i = 0; i < group->count; i++) {
            group->summands[i].offset -= added.offset;
        }
        group->part.exponent = key.exponent;
        added.offset = 0;
    }
    *POOL_APPEND(&work->scratch, group->summands, group->count) = added;
}

static void add_summands(conversion *work, const germ_series *member) {
    field *K = work->K;
    series_part key = {.exponent = member->exact.exponent};
    int sign = 0;
    if (!acb_is_real(member->balls.lambda)) {
        const number *imaginary = number_im(K, key.exponent);
        sign = number_sign(K, imaginary);
        key.exponent = number_re(K, key.exponent);
        key.frequency = sign == 0 ? NULL : number_mul_si(K, imaginary, sign);
    }
    for (key.log_power = 0; key.log_power < member->balls.logs; key.log_power++) {
        key.wave = sign == 0 ? WAVE_NONE : WAVE_COS;
        add_summand(work, key, (summand){member, 0, 0});
        if (sign != 0) {
            key.wave = WAVE_SIN;
            add_summand(work, key, (summand){member, sign, 0});
        }
    }
}

static series_ball sum_balls(conversion *work, const part_group *group) {
    series_ball *rows = POOL_NEW(&work->scratch, series_ball, group->count);
    acb_ptr weights = pool_acb(&work->scratch, group->count);
    for (slong i = 0; i < group->count; i++) {
        const summand *from = &group->summands[i];
        rows[i] = from->member->balls;
        rows[i].c += group->part.log_power;
        rows[i].logs = 1;
        if (from->offset != 0) {
            rows[i] = series_ball_rebase(&work->scratch, rows[i], -from->offset, work->prec);
        }
        acb_set_si_si(weights + i, from->turns == 0, from->turns);
    }
    if (group->count == 1 && acb_is_one(weights)) {
        return rows[0];
    }
    return series_ball_combine(&work->scratch, rows, weights, group->count, work->prec);
}

const number *component_of_number(field *K, const number *z, component taken) {
    if (taken == COMPONENT_ONLY) {
        return z;
    }
    const bool was_ok = field_ok(K);
    const number *part = (taken == COMPONENT_REAL ? number_re : number_im)(K, z);
    return field_recover(K, was_ok) ? part : NULL;
}

/* Sets the part's modulus, and returns the component of the series. */
static series_ball take_component(series_part *part, conversion *work, series_ball sum,
                                  const mag_t radius) {
    mag_ptr modulus = pool_mag(work->memory, 2);
    series_ball within = sum;
    within.radius = pool_mag(&work->scratch, 1);
    mag_set(within.radius, radius);
    series_ball_measure(modulus, modulus + 1, within);
    part->modulus = modulus;
    series_ball taken = series_ball_new(&work->scratch, sum.lambda, 1, sum.length, sum.radius);
    taken.real = true;
    if (work->taken == COMPONENT_REAL || !sum.real) {
        mag_set(taken.tail, sum.tail);
        for (slong n = 0; n < sum.length; n++) {
            acb_set_arb(taken.c[0] + n, component_of_ball(sum.c[0] + n, work->taken));
        }
    }
    return taken;
}

/* The first terms of the part, as far as every summand has exact ones; returns their count. */
static slong sum_exact(const number *const **out, conversion *work, const part_group *group,
                       slong count) {
    field *K = work->K;
    for (slong i = 0; i < group->count; i++) {
        const series_head *exact = &group->summands[i].member->exact;
        const bool known = group->part.log_power < exact->logs;
        count = FLINT_MIN(count, known ? group->summands[i].offset + exact->length : 0);
    }
    const number **sum = count == 0 ? NULL : number_vector(K, count);
    for (slong i = 0; i < group->count; i++) {
        const summand *from = &group->summands[i];
        const series_head *exact = &from->member->exact;
        for (slong n = from->offset; n < count; n++) {
            const number *c = exact->c[group->part.log_power * exact->length + n - from->offset];
            if (from->turns != 0) {
                c = number_mul(K, c, number_mul_si(K, number_i(K), from->turns));
            }
            sum[n] = number_add(K, sum[n], c);
        }
    }
    for (slong n = 0; n < count; n++) {
        sum[n] = component_of_number(K, sum[n], work->taken);
        count = sum[n] != NULL ? count : n;
    }
    *out = sum;
    return count;
}

void germ_require_real(field *K, const acb_t z) {
    if (!arb_contains_zero(acb_imagref(z))) {
        diag_fail(field_log(K), STATUS_CANNOT, "the solution is not real on the whole domain");
        diag_remedy(field_log(K), "keep the domain to where the equation is real");
    }
}

static void set_coefficients(series_part *part, conversion *work, series_ball sum) {
    acb_ptr value = pool_acb(&work->scratch, 1);
    part->coefficients = pool_arb(work->memory, sum.length);
    part->length = sum.length;
    for (slong n = 0; n < sum.length; n++) {
        acb_srcptr c = sum.c[0] + n;
        if (n < part->exact_count) {
            ball_of_number(value, work->K, part->exact[n], work->prec);
            c = value;
        }
        germ_require_real(work->K, c);
        arb_set(part->coefficients + n, acb_realref(c));
    }
}

/* False when the part is 0. */
static bool strip_zeros(series_part *part, conversion *work, series_ball *sum, const mag_t radius) {
    slong zeros = 0;
    while (zeros + 1 < part->length && arb_is_zero(part->coefficients + zeros)) {
        zeros++;
    }
    if (zeros > 0) {
        *sum = series_ball_rebase(&work->scratch, *sum, zeros, work->prec);
        part->exponent = number_add_si(work->K, part->exponent, zeros);
        if (part->modulus != NULL) {
            mag_ptr modulus = pool_mag(work->memory, 1);
            mag_pow_ui(modulus, radius, (ulong)zeros);
            mag_div_lower(modulus, part->modulus, modulus);
            part->modulus = modulus;
        }
        part->coefficients += zeros;
        part->length -= zeros;
        part->exact_count = FLINT_MAX(part->exact_count - zeros, 0);
        part->exact = part->exact_count > 0 ? part->exact + zeros : NULL;
    }
    return !arb_is_zero(part->coefficients) || !mag_is_zero(sum->tail);
}

/* Moves negligible terms into the tail; but a series that ends keeps its tail of 0. */
static void trim(series_part *part, conversion *work, const mag_t radius, slong bits) {
    mag_ptr sizes = pool_mag(&work->scratch, part->length + 2);
    mag_ptr power = sizes + part->length;
    mag_ptr allowed = power + 1;
    mag_one(power);
    for (slong n = 0; n < part->length && !mag_is_zero(part->tail); n++) {
        arb_get_mag(sizes + n, part->coefficients + n);
        mag_mul(sizes + n, sizes + n, power);
        mag_add(allowed, allowed, sizes + n);
        mag_mul(power, power, radius);
    }
    if (part->modulus != NULL) {
        mag_max(allowed, allowed, part->modulus);
    }
    mag_mul_2exp_si(allowed, allowed, -bits - 4);
    while (part->length > 1) {
        mag_ptr last = sizes + part->length - 1;
        mag_add(last, last, part->tail);
        if (mag_is_zero(part->tail) ? !arb_is_zero(part->coefficients + part->length - 1)
                                    : mag_cmp(last, allowed) > 0) {
            break;
        }
        mag_set(part->tail, last);
        part->length--;
    }
    part->exact_count = FLINT_MIN(part->exact_count, part->length);
}

static bool comes_before(field *K, const series_part *a, const series_part *b) {
    const int order = number_order(K, a->exponent, b->exponent);
    if (order != 0 || a->log_power != b->log_power) {
        return order != 0 ? order < 0 : a->log_power > b->log_power;
    }
    if (a->wave == WAVE_NONE || b->wave == WAVE_NONE) {
        return a->wave == WAVE_NONE;
    }
    const int pace = number_order(K, a->frequency, b->frequency);
    return pace != 0 ? pace < 0 : a->wave == WAVE_COS;
}

static void add_part(expansion *out, conversion *work, const part_group *group, slong bits) {
    series_part part = group->part;
    mag_ptr radius = pool_mag(&work->scratch, 1);
    arf_get_mag(radius, out->radius);
    series_ball sum = sum_balls(work, group);
    if (work->taken != COMPONENT_ONLY) {
        sum = take_component(&part, work, sum, radius);
    }
    part.exact_count = sum_exact(&part.exact, work, group, sum.length);
    set_coefficients(&part, work, sum);
    if (!strip_zeros(&part, work, &sum, radius)) {
        return;
    }
    part.tail = pool_mag(work->memory, 1);
    series_ball_tail_within(part.tail, sum, radius);
    trim(&part, work, radius, bits);
    slong at = out->part_count++;
    for (; at > 0 && comes_before(work->K, &part, &out->parts[at - 1]); at--) {
        out->parts[at] = out->parts[at - 1];
    }
    out->parts[at] = part;
}

status germ_real_form(expansion *out, pool *memory, field *K, germ b, component taken, slong bits,
                      slong prec) {
    conversion work = {.memory = memory, .K = K, .taken = taken, .prec = prec};
    pool_init(&work.scratch);
    for (slong i = 0; i < b.count; i++) {
        add_summands(&work, &b.members[i]);
    }
    out->parts = POOL_NEW(memory, series_part, work.group_count);
    out->part_count = 0;
    for (slong i = 0; i < work.group_count && field_status(K) == STATUS_OK; i++) {
        add_part(out, &work, &work.groups[i], bits);
    }
    pool_clear(&work.scratch);
    return field_status(K);
}
