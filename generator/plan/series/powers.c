/* "Complex series" in docs/proof/approximation.md. */
#include "plan/series/powers.h"

#include "plan/settle.h"

/* A component is only known beside the modulus at the radius. Over a high power of the radius, that
 * may leave no digit of a first coefficient, or an error that the type cannot compute with. */
static bool is_vague(const sum_part *part, const format *type) {
    return arb_contains_zero(part->coefficients) ||
           bound_less(bound_2exp(type->max_exponent / 2), part->rests[0]);
}

/* Next to a pole, the power between the components would underflow before the pole's is applied.
 * So each has its own, unless the proof needs one factor for both. */
static const number *power_of(const series_sum *sum, const job *work, slong component) {
    const number *least = sum->parts[0].source->exponent;
    if (!work->is_complex || !bound_is_zero(sum->clearance) ||
        number_sign(work->wanted->K, least) >= 0) {
        return least;
    }
    for (const sum_part *part = sum->parts; part < sum->parts + sum->part_count; part++) {
        if (part->component == component) {
            return is_vague(part, work->type) ? least : part->source->exponent;
        }
    }
    return least;
}

/* A bound on the part without its logs and wave, over t^power. That is at most its own power. */
static bound size_over(const series_sum *sum, pool *memory, field *K, const sum_part *part,
                       const number *power) {
    arb_srcptr gap = settle_number(memory, K, number_sub(K, part->source->exponent, power));
    const interval log_radius = interval_log(interval_point(sum->radius));
    const interval reach = interval_exp(interval_mul(interval_of_ball(gap), log_radius));
    return up_mul(up_add(ball_most(part->coefficients), part->rests[0]), reach.high);
}

void sum_choose_powers(series_sum *sum, pool *memory, const job *work) {
    if (sum->part_count == 0) {
        return;
    }
    field *K = work->wanted->K;
    for (slong k = 0; k < job_components(work); k++) {
        sum->powers[k] = power_of(sum, work, k);
    }
    const sum_part *first = sum->parts;
    const bound lead = interval_least(interval_of_ball(first->coefficients));
    const bound negligible = bound_scale(lead, -2 * work->type->precision);
    for (slong i = 1; i < sum->part_count && work->is_complex; i++) {
        sum_part *part = &sum->parts[i];
        if (is_vague(part, work->type) &&
            bound_less(size_over(sum, memory, K, part, first->source->exponent), negligible)) {
            arb_ptr ball = pool_arb(memory, 1);
            ball_widen(ball, size_over(sum, memory, K, part, sum->powers[part->component]));
            part->faint = ball;
        }
    }
}
