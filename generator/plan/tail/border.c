/* A table is several times as fast as a tail's kernel, so for speed it goes on while it stays
 * small. For size it stops as soon as the expansion holds. */
#include "plan/tail/border.h"

enum {
    /* For speed, tables reach at least until the growth or the phase is this large, */
    TABLE_GROWTH = 32,
    TABLE_PHASE = 64,
    EXACT_GROWTH = 4, /* or only this, if the expansion is no more than that exponential; */
    /* and 8/5 times as far as a divergent series needs for these bits, or 8 times as far as a
     * convergent one. */
    TABLE_REACH_BITS = 60,
    CONVERGENT_MARGIN_BITS = 3,
    /* A series in a low power gains those bits only among the subnormal numbers, which no table
     * serves. So tables stop at 2^-this, if it has the bits that are needed there. */
    FURTHEST_BITS = 64
};

bound expansion_reach(const job *work, int end, slong bits) {
    arf_t reach;
    arf_init(reach);
    enclosure_asymptotic_reach(reach, work->y, end, bits);
    const bound result = bound_of(reach, ARF_RND_DOWN);
    arf_clear(reach);
    return result;
}

bool expansion_diverges(const job *work, const tail_form *form) {
    const bound rough = expansion_reach(work, form->where.end, ROUGH_BITS);
    return bound_less(expansion_reach(work, form->where.end, form->bits), rough);
}

/* Where the growth or the phase of the lead's terms, or else of any term, reaches its size. */
static bound exponential_radius(field *K, const tail_form *form, slong growth, slong phase,
                                bool of_lead) {
    bound radius = bound_infinity();
    for (const tail_term *term = form->terms; term < form->terms + form->term_count; term++) {
        if (!of_lead || term->growth == form->lead->growth) {
            const asymptotic_term *source = term->source;
            radius =
                bound_min(radius, polynomial_radius(K, form, source->growth, bound_si(growth)));
            radius = bound_min(radius, polynomial_radius(K, form, source->phase, bound_si(phase)));
        }
    }
    return radius;
}

bound preferred_radius(const job *work, const tail_form *form, optimize goal, bool is_required) {
    field *K = work->wanted->K;
    const bool is_small = goal == OPTIMIZE_SIZE;
    const bound needed = expansion_reach(work, form->where.end, form->bits);
    const bound reach =
        is_small ? needed : expansion_reach(work, form->where.end, TABLE_REACH_BITS);
    bound radius =
        is_small ? needed : bound_min(needed, down_div(down_mul(reach, bound_si(5)), bound_si(8)));
    const bool is_bare = is_small || (is_required && !bound_is_finite(reach));
    radius = bound_min(radius, exponential_radius(K, form, is_bare ? EXACT_GROWTH : TABLE_GROWTH,
                                                  is_small ? EXACT_GROWTH : TABLE_PHASE, true));
    if (!bound_is_finite(radius)) {
        radius = exponential_radius(K, form, EXACT_GROWTH, EXACT_GROWTH, false);
    }
    if ((form->degree == 0 && !expansion_diverges(work, form)) || !bound_is_finite(radius)) {
        radius = bound_scale(bound_is_finite(reach) ? reach : bound_si(1),
                             is_small ? -1 : -CONVERGENT_MARGIN_BITS);
    }
    const bool is_slow = form->degree == 0 && expansion_diverges(work, form);
    return is_slow ? bound_max(radius, bound_min(needed, bound_2exp(-FURTHEST_BITS))) : radius;
}
