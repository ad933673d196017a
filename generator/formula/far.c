/* Opens a named function toward an infinity, and keeps the expansions that it gives. */
#include "formula/far.h"

#include "enclose/named.h"

enum {
    FAR_END_BITS = 20, /* the function is opened from 2^FAR_END_BITS outward */
    LEAST_BITS = 8,
    BITS_GRAIN = 16,
    WEIGHT_GRAIN = 128,
    RADIUS_BITS = 4
};

typedef struct {
    slong bits;
    mag_ptr radius;
} known_reach;

typedef struct {
    asymptotic_request asked;
    const asymptotic_expansion *found; /* or NULL */
} known_expansion;

typedef struct {
    const named_function *f;
    int direction;
    enclosure *y; /* NULL if the function does not go that far */
    known_reach *reaches;
    slong reach_count;
    known_expansion *expansions;
    slong expansion_count;
} far_side;

typedef struct {
    const graph_node *call;
    const number *x;
    int direction;
    const graph_node *found;
} known_beside;

struct named_cache {
    far_side **sides;
    slong side_count;
    known_beside *besides;
    slong beside_count;
};

static named_cache *cache_of(graph *g) {
    g->cache = g->cache != NULL ? g->cache : POOL_NEW(field_pool(g->K), named_cache, 1);
    return g->cache;
}

static enclosure *open_toward(field *K, const named_function *f, int direction) {
    const number **ends = POOL_NEW(field_pool(K), const number *, 2);
    ends[direction < 0] = number_si(K, direction * (WORD(1) << FAR_END_BITS));
    field_attempt trial;
    attempt_begin(&trial, K);
    const local_solution *solution = named_solution(K, f, ends);
    enclosure *y = solution != NULL ? enclosure_open(K, solution, ends) : NULL;
    domain_end checked[2];
    if (y != NULL) {
        enclosure_check_domain(checked, y, NULL);
    }
    return attempt_end(&trial, K) ? y : NULL;
}

static far_side *side_of(graph *g, const named_function *f, int direction) {
    named_cache *cache = cache_of(g);
    for (slong i = 0; i < cache->side_count; i++) {
        if (cache->sides[i]->f == f && cache->sides[i]->direction == direction) {
            return cache->sides[i];
        }
    }
    pool *memory = field_pool(g->K);
    far_side *added = POOL_NEW(memory, far_side, 1);
    *added = (far_side){.f = f, .direction = direction, .y = open_toward(g->K, f, direction)};
    *POOL_APPEND(memory, cache->sides, cache->side_count) = added;
    return added;
}

static slong rounded_up(slong bits, slong grain) {
    return bits <= LEAST_BITS ? LEAST_BITS : (bits + grain - 1) / grain * grain;
}

static mag_srcptr reach_of(field *K, far_side *side, slong bits) {
    for (slong i = 0; i < side->reach_count; i++) {
        if (side->reaches[i].bits == bits) {
            return side->reaches[i].radius;
        }
    }
    pool *memory = field_pool(K);
    arf_ptr found = pool_arf(memory, 1);
    mag_ptr radius = pool_mag(memory, 1);
    field_attempt trial;
    attempt_begin(&trial, K);
    if (side->y != NULL) {
        enclosure_renew_budget(side->y);
        enclosure_asymptotic_reach(found, side->y, side->direction > 0, bits);
    }
    if (attempt_end(&trial, K)) {
        arf_get_mag_lower(radius, found);
    }
    *POOL_APPEND(memory, side->reaches, side->reach_count) = (known_reach){bits, radius};
    return radius;
}

void far_reach(mag_t out, graph *g, const graph_node *call, int direction, slong bits) {
    mag_set(out, reach_of(g->K, side_of(g, call->named, direction), rounded_up(bits, BITS_GRAIN)));
}

static const asymptotic_expansion *expansion_for(field *K, far_side *side,
                                                 asymptotic_request asked) {
    for (slong i = side->expansion_count - 1; i >= 0; i--) {
        const asymptotic_request *old = &side->expansions[i].asked;
        if (old->derivative == asked.derivative && old->bits == asked.bits &&
            old->weight_bits == asked.weight_bits && arf_equal(old->radius, asked.radius)) {
            return side->expansions[i].found;
        }
    }
    pool *memory = field_pool(K);
    arf_ptr radius = pool_arf(memory, 1);
    arf_set(radius, asked.radius);
    asked.radius = radius;
    asymptotic_expansion *made = POOL_NEW(memory, asymptotic_expansion, 1);
    field_attempt trial;
    attempt_begin(&trial, K);
    enclosure_renew_budget(side->y);
    const bool is_done = enclosure_asymptotic(made, memory, side->y, &asked) == EXPAND_DONE;
    const known_expansion added = {asked, attempt_end(&trial, K) && is_done ? made : NULL};
    *POOL_APPEND(memory, side->expansions, side->expansion_count) = added;
    return added.found;
}

/* Radii are rounded up, so that few expansions are made: to two bits where that costs no
 * accuracy, and to a few more where it would. */
const asymptotic_expansion *far_expansion(graph *g, const graph_node *call, int direction,
                                          const mag_t radius, effort how) {
    far_side *side = side_of(g, call->named, direction);
    const slong bits = rounded_up(how.series_bits, BITS_GRAIN);
    mag_srcptr limit = reach_of(g->K, side, bits);
    const bool is_accurate = mag_cmp(radius, limit) <= 0;
    limit = is_accurate ? limit : reach_of(g->K, side, LEAST_BITS);
    if (mag_cmp(radius, limit) > 0 || mag_is_special(radius)) {
        return NULL;
    }
    arf_t wider, most;
    arf_init(wider);
    arf_init(most);
    arf_set_mag(wider, radius);
    arf_set_mag(most, limit);
    arf_set_round(wider, wider, is_accurate ? 2 : RADIUS_BITS, ARF_RND_UP);
    arf_min(wider, wider, most);
    const asymptotic_expansion *found = expansion_for(
        g->K, side,
        (asymptotic_request){.end = direction > 0,
                             .radius = wider,
                             .derivative = call->order,
                             .bits = bits,
                             .weight_bits = rounded_up(FLINT_MAX(how.prec, bits), WEIGHT_GRAIN)});
    arf_clear(wider);
    arf_clear(most);
    return found;
}

const graph_node *far_beside(graph *g, const graph_node *call, const number *x, int direction) {
    field *K = g->K;
    named_cache *cache = cache_of(g);
    for (const known_beside *old = cache->besides;
         old != NULL && old < cache->besides + cache->beside_count; old++) {
        if (old->call == call && old->direction == direction && number_same(K, old->x, x)) {
            return old->found;
        }
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    const expr *tree = call->named->methods->beside(K, call->named, x, direction);
    if (tree != NULL && direction < 0 && call->order % 2 != 0) {
        tree = expr_neg(K, tree);
    }
    const graph_node *found =
        tree != NULL ? graph_derivative(g, graph_add(g, tree), call->order) : NULL;
    const known_beside added = {call, x, direction, attempt_end(&trial, K) ? found : NULL};
    *POOL_APPEND(field_pool(K), cache->besides, cache->beside_count) = added;
    return added.found;
}
