/* Settles an expansion, and bounds what each truncation leaves out: "Truncation" in
 * docs/proof/approximation.md. */
#include "plan/series/sum.h"

#include "plan/series/clearance.h"
#include "plan/series/powers.h"
#include "plan/settle.h"

enum { FIRST_BITS = 192, MOST_BITS = 3072, SPARE_BITS = 16, WAVE_BITS = 128, MODULUS_BITS = 8 };

static slong common_stride(const series_sum *sum) {
    ulong stride = 0;
    for (slong i = 0; i < sum->part_count; i++) {
        const series_part *part = sum->parts[i].source;
        for (slong n = 1; n < part->length && stride != 1; n++) {
            stride = arb_is_zero(part->coefficients + n) ? stride : n_gcd(stride, (ulong)n);
        }
    }
    return stride == 0 ? 1 : (slong)stride;
}

/* A dyadic coefficient that exact arithmetic gave is taken from there, since its ball may not be
 * exact. */
static void settle_coefficient(arb_t out, const series_part *part, slong n, slong grid) {
    fmpq_t exact;
    fmpq_init(exact);
    arb_set(out, part->coefficients + n);
    if (n < part->exact_count && number_get_fmpq(exact, part->exact[n]) &&
        fmpz_val2(fmpq_denref(exact)) + 1 == fmpz_bits(fmpq_denref(exact))) {
        arb_set_fmpq(out, exact, (slong)fmpq_height_bits(exact) + 2);
    }
    settle(out, out, grid);
    fmpq_clear(exact);
}

/* A component is only accurate beside the complex series. */
static slong size_of_part(const series_part *source, bound radius) {
    const slong own = settle_size(source, radius);
    if (source->modulus == NULL) {
        return own;
    }
    const bound modulus = bound_shorten(bound_of_mag(source->modulus), MODULUS_BITS, ARF_RND_NEAR);
    return FLINT_MAX(own, bound_exponent(modulus));
}

static sum_part settle_part(pool *memory, const job *work, const series_sum *sum, sum_part part,
                            slong bits) {
    const series_part *source = part.source;
    const slong size = size_of_part(source, sum->radius);
    const slong count = (source->length + sum->stride - 1) / sum->stride;
    part.coefficients = pool_arb(memory, count);
    part.rests = POOL_NEW(memory, bound, count);
    part.count = count;
    interval reach = interval_point(bound_si(1));
    for (slong k = 0; k < sum->stride; k++) {
        reach = interval_mul(reach, interval_point(sum->radius));
    }
    interval *powers = POOL_NEW(memory, interval, count);
    for (slong n = 0; n < count; n++) {
        powers[n] = n == 0 ? interval_point(bound_si(1)) : interval_mul(powers[n - 1], reach);
        settle_coefficient(part.coefficients + n, source, n * sum->stride,
                           size - bits - bound_exponent(powers[n].high));
    }
    /* Terms on the last few grid steps stand for however many the enclosure happened to compute. */
    const bound negligible = bound_2exp(size - 2 * work->type->precision - SPARE_BITS);
    bound rest = settle_tail(source, size - bits + SETTLE_GUARD);
    for (slong n = count - 1; n >= 0; n--) {
        part.rests[n] = up_div(rest, powers[n].low);
        if (!bound_less(negligible, rest) && !mag_is_zero(source->tail)) {
            part.rests[n] = up_div(negligible, powers[n].low);
            part.count = n + 1;
        }
        rest = up_add(rest, up_mul(ball_most(part.coefficients + n), powers[n].high));
    }
    return part;
}

/* +1 if the first part grows without bound as t falls to 0, -1 if it tends to 0, and else 0. */
static int growth_of(const job *work, const series_sum *sum) {
    const series_part *first = sum->parts[0].source;
    const int growth = -number_sign(work->wanted->K, first->exponent);
    return growth == 0 && first->log_power > 0 ? 1 : growth;
}

/* The bits by which the first coefficient, whose ball holds 0, is too wide to be of no account. */
static slong excess_bits(const job *work, const series_sum *sum) {
    const format *output = work->wanted->output;
    const bound allowed = allowance_near(&work->allowed, output, bound_si(0));
    const slong floor = FLINT_MAX(bound_exponent(allowed), format_step_exponent(output));
    return bound_exponent(ball_most(sum->parts[0].coefficients)) - floor + SPARE_BITS;
}

/* Next to the centre, the first coefficient is all that counts, however small it is. In a complex
 * sum that is only so of the first part. Returns the bits for the next try, or 0 when these will
 * do. */
static slong bits_for_starts(const job *work, const series_sum *sum, slong bits) {
    for (slong i = 0; i < sum->part_count && (i == 0 || !work->is_complex); i++) {
        if (!arb_contains_zero(sum->parts[i].source->coefficients) &&
            arb_rel_accuracy_bits(sum->parts[i].coefficients) <
                2 * work->type->precision + SPARE_BITS) {
            return 4 * bits;
        }
    }
    if (sum->part_count == 0 || !arb_contains_zero(sum->parts[0].coefficients)) {
        return 0;
    }
    if (growth_of(work, sum) > 0) {
        return 4 * bits;
    }
    const slong excess = excess_bits(work, sum);
    return excess > 0 ? bits + excess + SPARE_BITS : 0;
}

/* A first coefficient that is known can still be lost beside far larger terms. */
static expand_outcome require_first_term(const job *work, const series_sum *sum) {
    const sum_part *first = sum->parts;
    if (sum->part_count == 0 || !arb_contains_zero(first->coefficients) ||
        arb_contains_zero(first->source->coefficients)) {
        return EXPAND_DONE;
    }
    diag_fail(work->log, STATUS_CANNOT,
              "the series has terms so much larger than its first that it cannot be summed");
    return EXPAND_TOO_LONG;
}

static int compare_parts(field *K, const series_part *a, const series_part *b) {
    const int order = number_compare(K, a->exponent, b->exponent);
    return order != 0 ? order : (a->log_power < b->log_power) - (a->log_power > b->log_power);
}

bool parts_are_level(field *K, const sum_part *a, const sum_part *b) {
    return a->source->log_power == b->source->log_power &&
           number_equal(K, a->source->exponent, b->source->exponent);
}

/* Lists the parts of every component, which are yet to be settled. */
static expand_outcome gather_parts(series_sum *out, pool *memory, const job *work,
                                   const expansion_request *asked) {
    for (slong k = 0; k < job_components(work); k++) {
        enclosure *y = job_component(work, k).y;
        expansion own;
        const expand_outcome outcome = work->wanted->method == METHOD_SERIES
                                           ? enclosure_expand(&own, memory, y, asked)
                                           : enclosure_expand_short(&own, memory, y, asked, NULL);
        if (outcome != EXPAND_DONE) {
            return outcome;
        }
        out->whole = k == 0 ? own : out->whole;
        for (const series_part *part = own.parts; part < own.parts + own.part_count; part++) {
            sum_part *slot = POOL_APPEND(memory, out->parts, out->part_count);
            for (; k > 0 && slot > out->parts &&
                   compare_parts(work->wanted->K, part, slot[-1].source) < 0;
                 slot--) {
                *slot = slot[-1];
            }
            *slot = (sum_part){.source = part, .component = k};
        }
    }
    return EXPAND_DONE;
}

static void put_largest_first(series_sum *sum, field *K) {
    sum_part *first = sum->parts;
    for (slong i = 1; i < sum->part_count && parts_are_level(K, first, first + i); i++) {
        const sum_part other = first[i];
        if (arf_cmpabs(arb_midref(other.coefficients), arb_midref(first->coefficients)) > 0) {
            first[i] = *first;
            *first = other;
        }
    }
}

expand_outcome sum_expand(series_sum *out, pool *memory, const job *work, site where,
                          bound radius) {
    arf_ptr kept_radius = pool_arf(memory, 1);
    arf_set(kept_radius, AS_ARF(radius));
    for (slong bits = FIRST_BITS;;) {
        const expansion_request asked = {where, kept_radius, work->derivative, bits + SETTLE_GUARD};
        *out = (series_sum){.radius = radius};
        const expand_outcome outcome = gather_parts(out, memory, work, &asked);
        if (outcome != EXPAND_DONE) {
            return outcome;
        }
        const number *centre = out->whole.centre;
        out->centre = centre != NULL ? settle_number(memory, work->wanted->K, centre) : NULL;
        out->stride = common_stride(out);
        for (slong i = 0; i < out->part_count; i++) {
            out->parts[i] = settle_part(memory, work, out, out->parts[i], bits);
        }
        if (work->is_complex && out->part_count > 0) {
            put_largest_first(out, work->wanted->K);
            out->clearance = sum_clearance(work->wanted->K, out);
        }
        const slong next = bits < MOST_BITS ? bits_for_starts(work, out, bits) : 0;
        if (next == 0) {
            sum_choose_powers(out, memory, work);
            return require_first_term(work, out);
        }
        bits = FLINT_MIN(next, MOST_BITS);
    }
}

/* The first coefficients of the parts that grow as fast as the first part. */
typedef struct {
    arb_ptr steady;  /* of the part with no wave */
    arb_ptr total;   /* of the waves' amplitudes */
    arb_ptr largest; /* likewise */
    slong frequencies;
} dominant_terms;

static dominant_terms find_dominant(const job *work, const series_sum *sum) {
    field *K = work->wanted->K;
    arb_ptr values = pool_arb(work->memory, 3 + sum->part_count);
    arb_ptr amplitudes = values + 3;
    dominant_terms found = {values, values + 1, values + 2, 0};
    const number **frequencies = POOL_NEW(work->memory, const number *, sum->part_count);
    for (slong i = 0; i < sum->part_count; i++) {
        const series_part *part = sum->parts[i].source;
        if (!parts_are_level(K, &sum->parts[i], sum->parts)) {
            break;
        }
        if (part->wave == WAVE_NONE) {
            arb_set(found.steady, sum->parts[i].coefficients);
            continue;
        }
        /* The cosine and sine of one frequency make one wave. */
        slong k = 0;
        while (k < found.frequencies && !number_equal(K, frequencies[k], part->frequency)) {
            k++;
        }
        frequencies[k] = part->frequency;
        found.frequencies = FLINT_MAX(found.frequencies, k + 1);
        arb_hypot(amplitudes + k, amplitudes + k, sum->parts[i].coefficients, WAVE_BITS);
    }
    for (slong k = 0; k < found.frequencies; k++) {
        arb_add(found.total, found.total, amplitudes + k, WAVE_BITS);
        arb_max(found.largest, found.largest, amplitudes + k, WAVE_BITS);
    }
    return found;
}

/* Where the size grows without bound: infinite if the waves never reach the steady term, and none
 * if they keep passing it. A sum of waves passes half its largest amplitude, on either side. */
static bool unbounded_limit(arb_t out, const dominant_terms *found, bool is_reversed) {
    arb_abs(out, found->steady);
    if (arb_gt(out, found->total)) {
        (arb_is_positive(found->steady) != is_reversed ? arb_pos_inf : arb_neg_inf)(out);
        return true;
    }
    arb_mul_2exp_si(out, out, found->frequencies > 1 ? 1 : 0);
    const bool changes_sign = arb_lt(out, found->largest);
    arb_indeterminate(out);
    return changes_sign;
}

static bool find_limit(arb_t out, const job *work, const series_sum *sum) {
    const dominant_terms found = find_dominant(work, sum);
    const int growth = growth_of(work, sum);
    if (growth > 0) {
        return unbounded_limit(out, &found, sum->parts[0].source->log_power % 2 != 0);
    }
    if (growth < 0) {
        return true;
    }
    if (found.frequencies > 0) {
        arb_indeterminate(out);
        return arb_is_positive(found.largest);
    }
    arb_set(out, found.steady);
    return true;
}

/* It is NaN, and this is false, if it is not decided. */
static bool component_limit(arb_t out, const job *work, const series_sum *sum, slong component) {
    series_sum own = {.parts = POOL_NEW(work->memory, sum_part, sum->part_count)};
    for (slong i = 0; i < sum->part_count; i++) {
        if (sum->parts[i].component == component) {
            own.parts[own.part_count++] = sum->parts[i];
        }
    }
    arb_zero(out);
    const bool is_decided = own.part_count == 0 || find_limit(out, work, &own);
    if (!is_decided) {
        arb_indeterminate(out);
    }
    return is_decided;
}

status sum_limit(arb_ptr out, const job *work, const series_sum *sum) {
    field *K = work->wanted->K;
    bool are_decided = true;
    bool has_no_finite_limit = false;
    for (slong k = 0; k < job_components(work); k++) {
        const bool is_decided = component_limit(out + k, work, sum, k);
        are_decided = are_decided && is_decided;
        has_no_finite_limit |= is_decided && !arf_is_finite(arb_midref(out + k));
    }
    if (are_decided || has_no_finite_limit) {
        return field_status(K);
    }
    const char *end = number_text(K, sum->whole.centre);
    diag_fail(work->log, STATUS_CANNOT,
              "at the singular point %s, the coefficient that dominates cannot be told from 0",
              end);
    return diag_remedy(work->log,
                       "pin the solution down there, with point = \"%s\" and `leading`, or end the "
                       "domain short of it",
                       end);
}
