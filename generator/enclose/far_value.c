/* Evaluates the solution from expansions that are kept, one for each accuracy. */
#include "enclose/continuation.h"

enum {
    VALUE_BITS_STEP = 64, /* expansions for values are kept at multiples of this */
    VALUE_SLACK_BITS = 24,
    VALUE_WEIGHT_LIMIT = 2048, /* bits past which the weights are not refined for a value */
    /* A path is hopeless where Q is this large: each step takes it up by under STEP_GROWTH. */
    HOPELESS_GROWTH = PATH_NODE_LIMIT * STEP_GROWTH
};

/* What serves values of one accuracy. */
typedef struct {
    pool *memory;
    const factored_sum *sums; /* NULL until they are made */
    mag_ptr radius;
    slong bits;
    slong depth;
    slong weight_bits;
} value_source;

struct value_sources {
    value_source *each;
    slong count;
    bool fail; /* an expansion did, so none is tried again */
};

static value_source *source_for(approach *a, slong bits) {
    value_sources *kept = a->values;
    bits = (bits + VALUE_BITS_STEP - 1) / VALUE_BITS_STEP * VALUE_BITS_STEP;
    for (slong i = 0; i < kept->count; i++) {
        if (kept->each[i].bits == bits) {
            return &kept->each[i];
        }
    }
    pool *memory = field_pool(a->eq->K);
    value_source *source = POOL_APPEND(memory, kept->each, kept->count);
    *source = (value_source){pool_child(memory), NULL, pool_mag(memory, 1), bits, 0, bits};
    if (approach_anchor(source->radius, a, bits + 8) != STATUS_OK) {
        mag_zero(source->radius);
    }
    return source;
}

/* An upper bound on each |Q| at t, as a whole number up to HOPELESS_GROWTH. */
static slong growth_at(const approach *a, const arb_t t) {
    const irregular_point *at = a->irregular;
    arb_t size;
    mag_t inverse, growth;
    arb_init(size);
    mag_init(inverse);
    mag_init(growth);
    arb_get_mag_lower(inverse, t);
    mag_inv(inverse, inverse);
    mag_root(inverse, inverse, (ulong)a->along.root);
    slong most = 0;
    for (slong b = 0; at != NULL && b < at->block_count; b++) {
        factored_growth(growth, a->eq->K, at->blocks[b].Q, inverse);
        arf_set_mag(arb_midref(size), growth);
        most = FLINT_MAX(most, ball_whole_part(size));
    }
    mag_clear(growth);
    mag_clear(inverse);
    arb_clear(size);
    return FLINT_MIN(most, HOPELESS_GROWTH);
}

static bool value_is_accurate(acb_t out, continuation *y, approach *a, value_source *source, spot x,
                              slong derivative) {
    if (source->sums == NULL || source->depth < derivative) {
        source->depth = FLINT_MAX(source->depth, derivative);
        pool_clear(source->memory);
        const basis_request wanted = {source->radius, source->bits, source->depth, source->depth};
        source->sums = connection_expand(source->memory, y, a, &wanted, source->weight_bits);
    }
    if (source->sums == NULL) {
        return false;
    }
    mag_t size, spread;
    mag_init(size);
    mag_init(spread);
    factored_value(out, size, &a->along, source->sums[derivative], x, source->bits + 32);
    ball_spread(spread, out);
    if (y->eq.least_norm != NULL) {
        mag_max(size, size, y->eq.least_norm);
    }
    const slong bits = acb_is_finite(out) ? ball_bits_below(spread, size) : 0;
    mag_clear(spread);
    mag_clear(size);
    return bits >= (a->alone ? 1 : source->bits - VALUE_SLACK_BITS - 8 * derivative);
}

/* Weights with more bits are found farther out, so they are refined only while x is well beyond. */
static far_outcome serve_value(acb_t out, continuation *y, approach *a, spot x, slong derivative,
                               slong bits, const arb_t t) {
    const bool is_exact = a->irregular != NULL && a->irregular->ends;
    const slong growth = growth_at(a, t);
    /* A series that diverges gives under 3 bits for each unit of Q, and a path is then short. */
    if (a->irregular != NULL && !is_exact && !a->pinned && 3 * growth < bits) {
        return FAR_UNSERVED;
    }
    value_source *source = source_for(a, bits);
    mag_t size;
    mag_init(size);
    arb_get_mag(size, t);
    const bool is_within = mag_cmp(size, is_exact ? a->clearance : source->radius) <= 0;
    mag_clear(size);
    while (is_within && field_ok(y->K)) {
        if (value_is_accurate(out, y, a, source, x, derivative)) {
            return FAR_SERVED;
        }
        const bool is_beyond = a->regular != NULL || is_exact || growth >= 2 * source->weight_bits;
        if (a->regular != NULL && source->weight_bits >= VALUE_WEIGHT_LIMIT) {
            return field_ok(y->K) ? FAR_SERVED : FAR_UNSERVED; /* a path would cancel as much */
        }
        if (a->alone || !is_beyond || source->weight_bits >= VALUE_WEIGHT_LIMIT) {
            return growth == HOPELESS_GROWTH && acb_is_finite(out) ? FAR_VAGUE : FAR_UNSERVED;
        }
        source->weight_bits = FLINT_MIN(2 * source->weight_bits, VALUE_WEIGHT_LIMIT);
        source->sums = NULL;
    }
    return FAR_UNSERVED;
}

far_outcome connection_value(acb_t out, continuation *y, approach *a, spot x, slong derivative,
                             slong bits) {
    if (a->values == NULL) {
        a->values = POOL_NEW(field_pool(y->K), value_sources, 1);
    }
    arb_t t;
    arb_init(t);
    ray_locate(t, &a->along, x, 32);
    far_outcome outcome = FAR_UNSERVED;
    if (field_ok(y->K) && !a->values->fail && arb_is_finite(t) && arb_is_positive(t)) {
        const slong work = y->eq.work;
        outcome = serve_value(out, y, a, x, derivative, bits, t);
        if (!field_recover(y->K, true)) {
            a->values->fail = !a->pinned;
            y->eq.work = work;
            outcome = FAR_UNSERVED;
        }
    }
    arb_clear(t);
    return outcome;
}
