/* Covers a stretch of the domain with discs on which an operand keeps its sign. Beside a special
 * point or an infinity, a transseries covers the rest. Discs that dwindle show a zero, which is
 * then sought among exact numbers. */
#include "enclose/ball.h"
#include "formula/disc.h"
#include "formula/guard.h"
#include "ode/zeros.h"

enum {
    MARCH_TERMS = 14,
    LEAST_BITS = 64,
    MOST_BITS = 4096,
    PLACE_BITS = 192,  /* of the dyadic numbers that stand for exact ones */
    SEARCH_BITS = 24,  /* a zero is sought each time the discs have shrunk by these, */
    STALL_BITS = 120,  /* and the march ends at these */
    NEAREST_BITS = 80, /* how near it comes to a point, other than 0, that has no transseries */
    GLANCE_BITS = 6,   /* how far it goes toward an infinity that has none */
    NEIGHBOUR_BITS = 8 /* the zero is within 2^this radii of the last disc */
};

static int sign_on_disc(survey *s, const guard *own, const arb_t centre, const mag_t radius,
                        slong prec) {
    pool scratch;
    pool_init(&scratch);
    disc d;
    disc_open(&d, &scratch, s->g, centre, radius, (effort){MARCH_TERMS, prec, prec / 2});
    const int sign = disc_sign(&d, own->operand);
    const bool is_fine = disc_close(&d);
    pool_clear(&scratch);
    return !is_fine ? 0 : own->needs_sign ? sign : 1;
}

static int sign_at_ball(survey *s, const guard *own, pool *scratch, const arb_t x, slong prec) {
    return sign_on_disc(s, own, x, pool_mag(scratch, 1), prec);
}

int march_sign_at(survey *s, const guard *own, const arf_t x) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr at = pool_arb(&scratch, 1);
    arb_set_arf(at, x);
    const slong prec =
        disc_precision(s->g, own->operand, x, own->needs_sign, LEAST_BITS, MOST_BITS);
    const int sign = prec > 0 ? sign_at_ball(s, own, &scratch, at, prec) : 0;
    pool_clear(&scratch);
    return sign;
}

/* Balls rule out most candidates, before exact arithmetic is tried. A point with no transseries is
 * taken on the word of the balls: that can only make the survey stricter. */
static bool fails_at(survey *s, const guard *own, const number *x, int direction) {
    field *K = s->g->K;
    pool scratch;
    pool_init(&scratch);
    arb_ptr ball = pool_arb(&scratch, 1);
    bool fails = true;
    for (slong prec = 2 * (slong)LEAST_BITS; fails && prec <= MOST_BITS / 8; prec *= 4) {
        number_enclose_real(ball, K, x, prec);
        fails = sign_at_ball(s, own, &scratch, ball, prec) == 0;
    }
    view beside = view_new(s->g, x, direction);
    viewed found;
    if (fails && own->needs_sign &&
        view_expand_near(&found, &scratch, &beside, own->operand, -NEIGHBOUR_BITS, LEAST_BITS,
                         false)) {
        fails = found.sum.count == 0 || scale_trend(K, found.sum.terms->scale) != 0;
    }
    pool_clear(&scratch);
    return fails && field_ok(K);
}

/* The simplest rational multiple of `unit` in the ball, if it is simple for the ball's width. */
static const number *simple_multiple(field *K, pool *scratch, const arb_t around,
                                     const number *unit) {
    arb_ptr ratio = pool_arb(scratch, 1);
    arf_ptr edge = pool_arf(scratch, 1);
    fmpq *ends = pool_fmpq(scratch, 3);
    number_enclose_real(ratio, K, unit, PLACE_BITS);
    arb_div(ratio, around, ratio, PLACE_BITS);
    if (arb_contains_zero(ratio)) {
        return number_si(K, 0);
    }
    arb_get_lbound_arf(edge, ratio, PLACE_BITS);
    arf_get_fmpq(ends, edge);
    arb_get_ubound_arf(edge, ratio, PLACE_BITS);
    arf_get_fmpq(ends + 1, edge);
    fmpq_simplest_between(ends + 2, ends, ends + 1);
    const slong bits = (slong)(fmpz_bits(fmpq_numref(ends + 2)) + fmpz_bits(fmpq_denref(ends + 2)));
    return bits + NEIGHBOUR_BITS <= arb_rel_accuracy_bits(ratio)
               ? number_mul(K, number_fmpq(K, ends + 2), unit)
               : NULL;
}

/* The member of a family that lies in the ball, or NULL. */
static const number *member_within(field *K, pool *scratch, point_family family,
                                   const arb_t around) {
    acb_ptr z = pool_acb(scratch, 2);
    const number *x = family.first;
    if (family.period != NULL) {
        fmpz *turns = pool_fmpz(scratch, 1);
        number_enclose(z, K, family.first, PLACE_BITS);
        number_enclose(z + 1, K, family.period, PLACE_BITS);
        acb_sub_arb(z, z, around, PLACE_BITS);
        acb_div(z, z, z + 1, PLACE_BITS);
        if (!acb_is_finite(z) || arf_cmpabs_2exp_si(arb_midref(acb_realref(z)), LEAST_BITS) > 0) {
            return NULL;
        }
        arf_get_fmpz(turns, arb_midref(acb_realref(z)), ARF_RND_NEAR);
        x = number_sub(K, x, number_mul(K, number_fmpz(K, turns), family.period));
    }
    number_enclose(z, K, x, PLACE_BITS);
    const bool is_near = arb_overlaps(acb_realref(z), around) && arb_contains_zero(acb_imagref(z));
    return is_near && number_test_real(K, x) == TRUTH_YES ? x : NULL;
}

/* `tree` vanishes where the guard does, or is NULL. */
static const number *exact_zero(survey *s, const guard *own, const expr *tree, const arb_t around,
                                int direction) {
    field *K = s->g->K;
    pool scratch;
    pool_init(&scratch);
    field_attempt trial;
    attempt_begin(&trial, K);
    const number *found = NULL;
    for (int i = 0; i < 2 && found == NULL; i++) {
        const number *x =
            simple_multiple(K, &scratch, around, i == 0 ? number_si(K, 1) : number_pi(K));
        found = x != NULL && fails_at(s, own, x, direction) ? x : NULL;
    }
    family_list list = {.K = K};
    if (found == NULL && tree != NULL) {
        zeros_add(&list, tree);
    }
    for (slong i = 0; i < list.count && found == NULL; i++) {
        const number *x = member_within(K, &scratch, list.families[i], around);
        found = x != NULL && fails_at(s, own, x, direction) ? x : NULL;
    }
    pool_clear(&scratch);
    return attempt_end(&trial, K) ? found : NULL;
}

const number *march_zero_at_end(survey *s, const guard *own, int end) {
    field *K = s->g->K;
    const int inward = 1 - 2 * end;
    if (fails_at(s, own, s->given[end], inward)) {
        return s->given[end];
    }
    if (s->rounded == NULL) {
        return NULL;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr zone = pool_arb(&scratch, 3);
    number_enclose_real(zone, K, s->rounded[end].borders[0], PLACE_BITS);
    number_enclose_real(zone + 1, K, s->rounded[end].borders[1], PLACE_BITS);
    arb_union(zone, zone, zone + 1, PLACE_BITS);
    arb_get_mid_arb(zone + 2, zone);
    const number *x = sign_on_disc(s, own, zone + 2, arb_radref(zone), PLACE_BITS) == 0
                          ? exact_zero(s, own, own->tree, zone, inward)
                          : NULL;
    pool_clear(&scratch);
    return x != NULL && end_relation_to(K, x, s->given, s->rounded, end) != END_APART ? x : NULL;
}

/* A dyadic number at or just past x, in the direction given. */
static void just_past(arf_t out, field *K, pool *scratch, const number *x, int direction,
                      slong prec) {
    arb_ptr ball = pool_arb(scratch, 1);
    number_enclose_real(ball, K, x, prec);
    (direction > 0 ? arb_get_ubound_arf : arb_get_lbound_arf)(out, ball, prec);
}

/* Where the discs have to start or stop, at end 0 or 1 of a stretch. Returns the sign that a
 * transseries shows beyond that, or 0. With none, they go on past the last input next to a
 * point; toward an infinity they only look for a zero to name. */
static int edge_of(arf_t out, survey *s, pool *scratch, const guard *own, special_point *point,
                   int end) {
    field *K = s->g->K;
    const int outward = 2 * end - 1;
    if (point == NULL && s->given[end] != NULL) {
        const number *x = s->given[end];
        if (s->rounded != NULL && number_compare(K, s->rounded[end].input, x) == outward) {
            x = s->rounded[end].input;
        }
        just_past(out, K, scratch, x, outward, PLACE_BITS);
        return 0;
    }
    viewed found;
    const bool is_seen =
        view_expand_near(&found, scratch, point != NULL ? &point->sides[1 - end] : &s->far[end],
                         own->operand, -2, LEAST_BITS, own->needs_sign);
    const int sign = !is_seen ? 0 : own->needs_sign ? trans_sign(&found.space, found.sum) : 1;
    arf_ptr gap = pool_arf(scratch, 1);
    arf_set_si_2exp_si(gap, 1, VIEW_LEAST_EXPONENT);
    if (is_seen) {
        arf_set_mag(gap, found.space.radius);
    }
    if (point == NULL) {
        arf_set_si_2exp_si(out, outward, is_seen ? 1 - arf_abs_bound_lt_2exp_si(gap) : GLANCE_BITS);
        return sign;
    }
    just_past(out, K, scratch, point->x, outward, PLACE_BITS);
    if (!is_seen && !arf_is_zero(out)) {
        arf_set_si_2exp_si(gap, 1, arf_abs_bound_lt_2exp_si(out) - NEAREST_BITS);
    }
    const slong depth =
        arf_is_zero(out) ? 0 : arf_abs_bound_lt_2exp_si(out) - arf_abs_bound_lt_2exp_si(gap);
    just_past(out, K, scratch, point->x, outward, PLACE_BITS + FLINT_MAX(depth, 0));
    arf_mul_si(gap, gap, outward, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_sub(out, out, gap, ARF_PREC_EXACT, ARF_RND_NEAR);
    return sign;
}

typedef struct {
    survey *s;
    const guard *own;
    arf_ptr x; /* all is covered up to here */
    arf_ptr target;
    slong exponent; /* of the next disc's radius */
    slong prec;
    slong searched; /* the shrinking, in bits, at which a zero was last sought */
    march_result result;
} marcher;

/* Tries the next disc, which starts at x and does not pass the target. */
static bool advance(marcher *m) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr centre = pool_arb(&scratch, 1);
    arf_ptr half = pool_arf(&scratch, 2);
    arf_ptr room = half + 1;
    mag_ptr radius = pool_mag(&scratch, 1);
    arf_set_si_2exp_si(half, 1, m->exponent);
    arf_sub(room, m->target, m->x, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_2exp_si(room, room, -1);
    arf_min(half, half, room);
    m->exponent = arf_abs_bound_lt_2exp_si(half) - 1;
    arf_add(arb_midref(centre), m->x, half, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_get_mag(radius, half);
    int sign = sign_on_disc(m->s, m->own, centre, radius, m->prec);
    if (sign == 0) {
        const slong needed = disc_precision(m->s->g, m->own->operand, m->x, m->own->needs_sign,
                                            LEAST_BITS, MOST_BITS);
        m->prec = needed + LEAST_BITS;
        m->exponent = needed > 0 ? m->exponent : WORD_MIN / 2;
    } else {
        arf_add(m->x, arb_midref(centre), half, ARF_PREC_EXACT, ARF_RND_NEAR);
        m->result.sign = sign;
    }
    pool_clear(&scratch);
    return sign != 0;
}

/* After a disc has failed. Returns whether the march goes on. */
static bool look_for_zero(marcher *m) {
    const slong size = arf_is_zero(m->x) ? VIEW_LEAST_EXPONENT : arf_abs_bound_lt_2exp_si(m->x);
    const slong shrinking = FLINT_MIN(size - m->exponent, STALL_BITS);
    if (shrinking < m->searched + SEARCH_BITS) {
        m->searched = shrinking < SEARCH_BITS ? 0 : m->searched;
        return true;
    }
    /* Solving is slow, and a narrower ball holds no new solution. */
    const expr *tree = m->searched == 0 ? m->own->tree : NULL;
    m->searched = shrinking / SEARCH_BITS * SEARCH_BITS;
    arb_set_arf(m->result.where, m->x);
    arb_add_error_2exp_si(m->result.where, size - shrinking + NEIGHBOUR_BITS);
    m->result.found = exact_zero(m->s, m->own, tree, m->result.where, 1);
    m->result.outcome = m->result.found != NULL   ? MARCH_FOUND
                        : shrinking >= STALL_BITS ? MARCH_STALLED
                                                  : MARCH_CLEAR;
    return m->result.outcome == MARCH_CLEAR;
}

/* Discs would dwindle a thousand times on the way to a zero at 0. */
static bool fails_at_origin(const marcher *m, const special_point *from, const special_point *to) {
    field *K = m->s->g->K;
    const number *low = from != NULL ? from->x : m->s->given[0];
    const number *high = to != NULL ? to->x : m->s->given[1];
    return (low == NULL || number_sign(K, low) < 0) && (high == NULL || number_sign(K, high) > 0) &&
           fails_at(m->s, m->own, number_si(K, 0), 1);
}

march_result march_between(survey *s, const guard *own, special_point *from, special_point *to) {
    field *K = s->g->K;
    pool scratch;
    pool_init(&scratch);
    marcher m = {s, own, pool_arf(&scratch, 1), pool_arf(&scratch, 1),
                 .prec = 2 * (slong)LEAST_BITS};
    m.result.where = pool_arb(field_pool(K), 1);
    m.result.sign = edge_of(m.x, s, &scratch, own, from, 0);
    const int last_sign = edge_of(m.target, s, &scratch, own, to, 1);
    const bool is_endless = (from == NULL && s->given[0] == NULL && m.result.sign == 0) ||
                            (to == NULL && s->given[1] == NULL && last_sign == 0);
    const bool is_cut = fails_at_origin(&m, from, to);
    if (is_cut) {
        m.result.outcome = MARCH_FOUND;
        m.result.found = number_si(K, 0);
    }
    bool has_advanced = false;
    for (slong step = 0; !is_cut && arf_cmp(m.x, m.target) < 0 && field_ok(K); step++) {
        if (step == MARCH_STEP_LIMIT) {
            m.result.outcome = MARCH_SPENT;
            arb_set_arf(m.result.where, m.x);
            break;
        }
        const bool advances = advance(&m);
        m.exponent += !advances ? -1 : has_advanced;
        has_advanced = advances;
        if (!advances && !look_for_zero(&m)) {
            break;
        }
    }
    m.result.sign =
        m.result.sign != 0 || m.result.outcome != MARCH_CLEAR ? m.result.sign : last_sign;
    if (is_endless && m.result.outcome == MARCH_CLEAR) {
        m.result.outcome = MARCH_ENDLESS;
        arb_set_si(m.result.where, to == NULL && s->given[1] == NULL && last_sign == 0 ? 1 : -1);
    }
    pool_clear(&scratch);
    return m.result;
}
