/* Narrows a change of sign by turns of the secant, which is quick, and of halving, which is sure.
 */
#include "plan/family/zeros.h"

#include "plan/family/samples.h"

enum { NARROWINGS = 32 };

/* One result has opposite signs for two sets of parameters. */
typedef struct {
    slong result;
    const bound *ends[2];
    bound values[2];
} sign_change;

struct zero_search {
    pool *memory;
    const request *wanted;
    family_runner *reference;
    slong count;
    bound small;
    const bound *last_parameters;
    bound *last_results;
    sign_change steepest; /* its ends are NULL when there is none */
};

zero_search *zeros_new(pool *memory, const request *wanted, family_runner *reference, slong count,
                       bound small) {
    zero_search *search = POOL_NEW(memory, zero_search, 1);
    *search = (zero_search){.memory = memory,
                            .wanted = wanted,
                            .reference = reference,
                            .count = count,
                            .small = small,
                            .last_results = POOL_NEW(memory, bound, count)};
    return search;
}

static bound swing(const sign_change *b) {
    return up_add(bound_abs(b->values[0]), bound_abs(b->values[1]));
}

void zeros_note(zero_search *search, const bound *parameters, arf_srcptr results) {
    for (slong i = 0; i < search->count; i++) {
        const bound value =
            arf_is_finite(results + i) ? bound_of(results + i, ARF_RND_NEAR) : bound_si(0);
        if (search->last_parameters != NULL &&
            bound_sign(value) * bound_sign(search->last_results[i]) < 0) {
            const sign_change next = {
                i, {search->last_parameters, parameters}, {search->last_results[i], value}};
            const bool is_first = search->steepest.ends[0] == NULL;
            if (bound_less(is_first ? search->small : swing(&search->steepest), swing(&next))) {
                search->steepest = next;
            }
        }
        search->last_results[i] = value;
    }
    search->last_parameters = parameters;
}

static int nearer_end(const sign_change *b) {
    return bound_less(bound_abs(b->values[1]), bound_abs(b->values[0])) ? 1 : 0;
}

const bound *zeros_locate(zero_search *search) {
    sign_change b = search->steepest;
    search->steepest = (sign_change){0};
    if (b.ends[0] == NULL) {
        return NULL;
    }
    for (slong i = 0;
         i < NARROWINGS && bound_less(search->small, bound_abs(b.values[nearer_end(&b)])); i++) {
        const int near = nearer_end(&b);
        const bound share =
            i % 2 == 0 ? down_div(bound_abs(b.values[near]), swing(&b)) : bound_2exp(-1);
        const bound *between =
            samples_between(search->memory, search->wanted, b.ends[near], b.ends[1 - near], share);
        arf_srcptr result = family_run(search->reference, between) + b.result;
        if (!arf_is_finite(result)) {
            return between;
        }
        const int end = arf_sgn(result) == bound_sign(b.values[0]) ? 0 : 1;
        b.ends[end] = between;
        b.values[end] = bound_of(result, ARF_RND_NEAR);
    }
    return b.ends[nearer_end(&b)];
}
