/* Turns a bundle into an expansion. With L = log(t), t^(a + ib) is t^a * (cos(bL) + i*sin(bL)), so
 * each row of a strand adds to one or two parts; in a real function the imaginary parts cancel. */
#include "enclose/ball.h"
#include "enclose/bundle.h"
#include "number/poly.h"

/* One row of a strand, times i^turns, as a share of one part. */
typedef struct {
    const bundle_member *member;
    slong turns;
    slong offset; /* its exponent less that of the part */
} share;

typedef struct {
    series_part part; /* the exponent, log_power, wave and frequency */
    share *shares;
    slong count;
} gathering;

typedef struct {
    pool *memory;
    pool scratch;
    field *K;
    slong prec;
    gathering *groups;
    slong group_count;
} conversion;

static bool joins(slong *offset, field *K, const series_part *a, const series_part *b) {
    return a->log_power == b->log_power && a->wave == b->wave &&
           (a->wave == WAVE_NONE || number_equal(K, a->frequency, b->frequency)) &&
           bundle_gap(offset, K, number_sub(K, b->exponent, a->exponent));
}

static void gather(conversion *work, series_part key, share added) {
    gathering *group = work->groups;
    gathering *end = group == NULL ? NULL : group + work->group_count;
    while (group != end && !joins(&added.offset, work->K, &group->part, &key)) {
        group++;
    }
    if (group == end) {
        group = POOL_APPEND(&work->scratch, work->groups, work->group_count);
        group->part = key;
    }
    if (added.offset < 0) {
        for (slong i = 0; i < group->count; i++) {
            group->shares[i].offset -= added.offset;
        }
        group->part.exponent = key.exponent;
        added.offset = 0;
    }
    *POOL_APPEND(&work->scratch, group->shares, group->count) = added;
}

static void gather_member(conversion *work, const bundle_member *member) {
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
        gather(work, key, (share){member, 0, 0});
        if (sign != 0) {
            key.wave = WAVE_SIN;
            gather(work, key, (share){member, sign, 0});
        }
    }
}

static strand sum_balls(conversion *work, const gathering *group) {
    strand *rows = POOL_NEW(&work->scratch, strand, group->count);
    acb_ptr weights = pool_acb(&work->scratch, group->count);
    for (slong i = 0; i < group->count; i++) {
        const share *from = &group->shares[i];
        rows[i] = from->member->balls;
        rows[i].c += group->part.log_power;
        rows[i].logs = 1;
        if (from->offset != 0) {
            rows[i] = strand_rebase(&work->scratch, rows[i], -from->offset, work->prec);
        }
        acb_set_si_si(weights + i, from->turns == 0, from->turns);
    }
    if (group->count == 1 && acb_is_one(weights)) {
        return rows[0];
    }
    return strand_combine(&work->scratch, rows, weights, group->count, work->prec);
}

/* The first terms of the part, as far as every share has exact ones; returns their count. */
static slong sum_exact(const number *const **out, conversion *work, const gathering *group,
                       slong count) {
    field *K = work->K;
    for (slong i = 0; i < group->count; i++) {
        const exact_strand *exact = &group->shares[i].member->exact;
        const bool known = group->part.log_power < exact->logs;
        count = FLINT_MIN(count, known ? group->shares[i].offset + exact->length : 0);
    }
    const number **sum = count == 0 ? NULL : number_vector(K, count);
    for (slong i = 0; i < group->count; i++) {
        const share *from = &group->shares[i];
        const exact_strand *exact = &from->member->exact;
        for (slong n = from->offset; n < count; n++) {
            const number *c = exact->c[group->part.log_power * exact->length + n - from->offset];
            if (from->turns != 0) {
                c = number_mul(K, c, number_mul_si(K, number_i(K), from->turns));
            }
            sum[n] = number_add(K, sum[n], c);
        }
    }
    *out = sum;
    return count;
}

void bundle_require_real(field *K, const acb_t z) {
    if (!arb_contains_zero(acb_imagref(z))) {
        diag_fail(field_log(K), STATUS_CANNOT, "the solution is not real on the whole domain");
        diag_remedy(field_log(K), "keep the domain to where the equation is real");
    }
}

static void set_coefficients(series_part *part, conversion *work, strand sum) {
    acb_ptr value = pool_acb(&work->scratch, 1);
    part->coefficients = pool_arb(work->memory, sum.length);
    part->length = sum.length;
    for (slong n = 0; n < sum.length; n++) {
        acb_srcptr c = sum.c[0] + n;
        if (n < part->exact_count) {
            ball_of_number(value, work->K, part->exact[n], work->prec);
            c = value;
        }
        bundle_require_real(work->K, c);
        arb_set(part->coefficients + n, acb_realref(c));
    }
}

/* False when the part is 0. */
static bool strip_zeros(series_part *part, conversion *work, strand *sum) {
    slong zeros = 0;
    while (zeros + 1 < part->length && arb_is_zero(part->coefficients + zeros)) {
        zeros++;
    }
    if (zeros > 0) {
        *sum = strand_rebase(&work->scratch, *sum, zeros, work->prec);
        part->exponent = number_add_si(work->K, part->exponent, zeros);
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

static void add_part(expansion *out, conversion *work, const gathering *group, slong bits) {
    series_part part = group->part;
    strand sum = sum_balls(work, group);
    part.exact_count = sum_exact(&part.exact, work, group, sum.length);
    set_coefficients(&part, work, sum);
    if (!strip_zeros(&part, work, &sum)) {
        return;
    }
    mag_ptr radius = pool_mag(&work->scratch, 1);
    arf_get_mag(radius, out->radius);
    part.tail = pool_mag(work->memory, 1);
    strand_tail_within(part.tail, sum, radius);
    trim(&part, work, radius, bits);
    slong at = out->part_count++;
    for (; at > 0 && comes_before(work->K, &part, &out->parts[at - 1]); at--) {
        out->parts[at] = out->parts[at - 1];
    }
    out->parts[at] = part;
}

status bundle_real_form(expansion *out, pool *memory, field *K, bundle b, slong bits, slong prec) {
    conversion work = {.memory = memory, .K = K, .prec = prec};
    pool_init(&work.scratch);
    for (slong i = 0; i < b.count; i++) {
        gather_member(&work, &b.members[i]);
    }
    out->parts = POOL_NEW(memory, series_part, work.group_count);
    out->part_count = 0;
    for (slong i = 0; i < work.group_count && field_status(K) == STATUS_OK; i++) {
        add_part(out, &work, &work.groups[i], bits);
    }
    pool_clear(&work.scratch);
    return field_status(K);
}
