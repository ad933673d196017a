/* Each part either tends to 0 or starts with a constant. */
#include "plan/family/far/limit.h"

#include "boundary/open.h"
#include "plan/family/far/start.h"

static bool is_positive(const far_start *start, const number *value) {
    const rectangle *ranges = cells_enclose(&start->cells, value);
    bool is = true;
    for (slong cell = 0; cell < start->cells.count; cell++) {
        is = is && bound_sign(ranges[cell].re.low) > 0;
    }
    return is;
}

/* On the side that the expansion is not from, s is negative. */
static bool vanishes(const far_start *start, const far_part *part, bool is_opposite) {
    field *K = start->all.wanted->K;
    const laurent Q = laurent_re(K, part->Q);
    if (Q.p.length == 0) {
        return part->Q.p.length == 0 && is_positive(start, part->exponent);
    }
    return is_positive(start, number_mul_si(K, Q.p.c[0], is_opposite && Q.order % 2 != 0 ? 1 : -1));
}

arf_srcptr far_limit(const symbolic_solution *start, int side) {
    const request *wanted = start->wanted;
    field *K = wanted->K;
    if (start->far == NULL || wanted->ends[side] != NULL) {
        return NULL;
    }
    const far_expansion *all = &start->far->all;
    const number *limit = number_si(K, 0);
    for (const far_part *part = all->parts; part < all->parts + all->count; part++) {
        if (vanishes(start->far, part, all->direction != 2 * side - 1)) {
            continue;
        }
        const open_conditions *open = wanted->open_conditions;
        if (part->Q.p.length > 0 || !number_is_zero(K, part->exponent) ||
            (open != NULL && open->part_columns[part->how - wanted->solution->parts] > 0)) {
            return NULL;
        }
        limit = number_add(K, limit, number_mul(K, part->weight, part->seeds[0]));
    }
    if (number_has_parameters(K, limit)) {
        return NULL;
    }
    const bound near = bound_round(wanted->type, lower_range(wanted, limit).low, ARF_RND_NEAR);
    const bool is_exact =
        bound_is_finite(near) &&
        number_test_zero(K, number_sub(K, limit, number_arf(K, AS_ARF(near)))) == TRUTH_YES;
    return is_exact ? bound_keep(field_pool(K), near) : NULL;
}
