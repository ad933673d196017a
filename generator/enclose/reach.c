/* With polynomial denominators the reach is a distance to a root. Otherwise it is the largest
 * radius on a fixed grid at which the Taylor models of the equation exist. */
#include "enclose/reach.h"

#include "enclose/function.h"
#include "number/poly_flint.h"
#include "ode/singular.h"

enum {
    ROOT_BITS = 128,
    ROOT_BITS_LIMIT = 4096,
    GRID = 16, /* radii in each doubling */
    GRID_LIMIT = GRID * 1200
};

static bool find_roots(singularities *around, slong prec) {
    acb_poly_t balls;
    acb_poly_init(balls);
    acb_ptr roots = around->roots;
    bool isolated = true;
    for (slong i = 0; i < around->factor_count && isolated; i++) {
        const slong degree = poly_degree(around->factors[i]);
        poly_enclose(balls, around->eq->K, around->factors[i], prec);
        isolated = acb_poly_find_roots(roots, balls, NULL, 4 * prec, prec) == degree;
        roots += degree;
        problem_charge(around->eq, 64 * degree * degree, prec);
    }
    acb_poly_clear(balls);
    return isolated;
}

/* False, and nothing is listed any more, when the precision would pass its limit. */
static bool refine_roots(singularities *around) {
    do {
        around->prec = FLINT_MAX(2 * around->prec, ROOT_BITS);
        around->listed =
            around->prec <= ROOT_BITS_LIMIT && field_status(around->eq->K) == STATUS_OK;
    } while (around->listed && !find_roots(around, around->prec));
    return around->listed;
}

void singularities_init(singularities *out, problem *eq) {
    field *K = eq->K;
    const analytic *divisors[] = {&eq->a[eq->order], &eq->right[1]};
    *out = (singularities){.eq = eq};
    out->listed = eq->system == NULL && divisors[0]->is_polynomial && divisors[1]->is_polynomial &&
                  function_is_entire(&eq->right[0]);
    for (slong i = 0; i < eq->order; i++) {
        out->listed = out->listed && function_is_entire(&eq->a[i]);
    }
    for (int d = 0; d < 2 && out->listed; d++) {
        poly_power *factors = NULL;
        const slong count = poly_factor(&factors, K, divisors[d]->polynomial);
        for (slong i = 0; i < count; i++) {
            *POOL_APPEND(field_pool(K), out->factors, out->factor_count) = factors[i].base;
            out->root_count += poly_degree(factors[i].base);
        }
    }
    out->roots = pool_acb(field_pool(K), out->root_count);
    if (out->listed) {
        refine_roots(out);
    }
}

/* |t| at the complex point z. */
static void local_distance(arb_t out, field *K, const frame *at, const acb_t z, slong prec) {
    acb_t offset;
    acb_init(offset);
    if (!at->variable.at_infinity) {
        spot_enclose(acb_realref(offset), K, at->centre, prec);
    }
    acb_sub(offset, z, offset, prec);
    acb_abs(out, offset, prec);
    if (at->variable.at_infinity) {
        arb_inv(out, out, prec);
    }
    acb_clear(offset);
}

/* Whether the frame's centre, or 0 when that is infinity, is a root that does not count. */
static bool vanishes_at_centre(field *K, poly factor, const frame *at) {
    const number *centre = at->variable.at_infinity ? number_si(K, 0) : at->centre.exact;
    return at->op != NULL && number_test_zero(K, poly_evaluate(K, factor, centre)) == TRUTH_YES;
}

/* False when the roots are too wide to tell. */
static bool nearest_root(mag_t out, const singularities *around, const frame *at) {
    field *K = around->eq->K;
    arb_t distance;
    mag_t least;
    arb_init(distance);
    mag_init(least);
    mag_inf(out);
    acb_srcptr root = around->roots;
    bool clear = true;
    for (slong i = 0; i < around->factor_count; i++) {
        slong vague = 0;
        for (slong j = 0; j < poly_degree(around->factors[i]); j++) {
            local_distance(distance, K, at, root++, around->prec);
            if (arb_is_positive(distance) && arb_rel_accuracy_bits(distance) >= 64) {
                arb_get_mag_lower(least, distance);
                mag_min(out, out, least);
            } else {
                vague++;
            }
        }
        clear =
            clear && (vague == 0 || (vague == 1 && vanishes_at_centre(K, around->factors[i], at)));
    }
    mag_clear(least);
    arb_clear(distance);
    return clear;
}

typedef struct {
    problem *eq;
    const frame *at;
    slong terms;
    bool for_step;
} radius_test;

static void grid_radius(mag_t out, slong index) {
    const slong shifted = index + GRID_LIMIT;
    mag_set_ui_2exp_si(out, (ulong)(GRID + shifted % GRID), shifted / GRID - GRID_LIMIT / GRID - 4);
}

/* The index of the largest radius on the grid that is at most this one. */
static slong grid_index(const mag_t radius) {
    slong low = -GRID_LIMIT;
    slong high = GRID_LIMIT + 1;
    mag_t value;
    mag_init(value);
    while (high - low > 1) {
        const slong middle = low + (high - low) / 2;
        grid_radius(value, middle);
        *(mag_cmp(value, radius) <= 0 ? &low : &high) = middle;
    }
    mag_clear(value);
    return low;
}

static bool passes(const radius_test *test, slong index) {
    mag_t radius, growth;
    mag_init(radius);
    mag_init(growth);
    grid_radius(radius, test->for_step ? index + GRID : index);
    bool fine = field_status(test->eq->K) == STATUS_OK &&
                frame_probe(growth, test->eq, test->at, radius, test->terms);
    mag_set_ui(radius, STEP_GROWTH);
    fine = fine && (!test->for_step || mag_cmp(growth, radius) <= 0);
    mag_clear(growth);
    mag_clear(radius);
    return fine;
}

/* The largest radius that passes, to within `stride` indices: it gallops, then bisects. */
static void search(mag_t out, const radius_test *test, slong start, slong most, slong stride) {
    slong good = -GRID_LIMIT - 1;
    slong bad = most + 1;
    slong next = FLINT_MIN(start, most);
    for (slong jump = stride; good < most && bad > -GRID_LIMIT; jump *= 2) {
        *(passes(test, next) ? &good : &bad) = next;
        if (good < -GRID_LIMIT) {
            next = FLINT_MAX(bad - jump, -GRID_LIMIT);
        } else if (bad > most) {
            next = FLINT_MIN(good + jump, most);
        } else if (bad - good > stride) {
            next = good + (bad - good) / 2;
        } else {
            break;
        }
    }
    if (good < -GRID_LIMIT) {
        mag_zero(out);
    } else {
        grid_radius(out, good);
    }
}

void reach_step(mag_t out, problem *eq, const frame *at, const mag_t guess, const mag_t most) {
    const radius_test test = {eq, at, STEP_TERMS, true};
    search(out, &test, grid_index(guess), grid_index(most), GRID / 4);
}

void reach_of_frame(mag_t out, singularities *around, const frame *at, mag_srcptr step) {
    while (around->listed && !nearest_root(out, around, at)) {
        if (around->prec >= ROOT_BITS_LIMIT) {
            mag_zero(out);
            return;
        }
        refine_roots(around);
    }
    if (!around->listed) {
        const radius_test test = {around->eq, at, REACH_TERMS, false};
        const bool has_step = step != NULL && !mag_is_zero(step);
        search(out, &test, has_step ? grid_index(step) + GRID : 0, GRID_LIMIT, 1);
    }
}

void reach_round(mag_t reach) {
    arf_t value, slack;
    arf_init(value);
    arf_init(slack);
    if (mag_is_finite(reach)) {
        arf_set_mag(value, reach);
        arf_mul_2exp_si(slack, value, -20);
        arf_sub(value, value, slack, 8, ARF_RND_DOWN);
        arf_get_mag_lower(reach, value);
    }
    arf_clear(slack);
    arf_clear(value);
}

/* The nearest singular point that exact arithmetic can name, and its distance in t; or NULL. */
static const number *name_nearest(arb_t distance, problem *eq, const frame *at) {
    field *K = eq->K;
    singular_list list = {0};
    const number *centre = at->variable.at_infinity ? NULL : spot_number(K, at->centre);
    if (singular_points_around(&list, eq->ode, centre) != STATUS_OK) {
        diag_forgive(field_log(K));
        return NULL;
    }
    pool scratch;
    pool_init(&scratch);
    acb_ptr z = pool_acb(&scratch, 1);
    arb_ptr other = pool_arb(&scratch, 1);
    const number *nearest = NULL;
    for (slong i = 0; i < list.count; i++) {
        ball_of_number(z, K, list.points[i].point, ROOT_BITS);
        local_distance(other, K, at, z, ROOT_BITS);
        if (arb_is_finite(other) && (nearest == NULL || !arb_gt(other, distance))) {
            nearest = list.points[i].point;
            arb_set(distance, other);
        }
    }
    pool_clear(&scratch);
    return nearest;
}

expand_outcome reach_refuse(problem *eq, const frame *at, const mag_t reach, const mag_t radius) {
    field *K = eq->K;
    if (field_status(K) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr distance = pool_arb(&scratch, 3);
    arb_ptr wanted = distance + 1;
    arb_ptr shown = distance + 2;
    const number *nearest = name_nearest(distance, eq, at);
    arf_set_mag(arb_midref(wanted), radius);
    arf_set_mag(arb_midref(shown), reach);
    const char *place_text = problem_place_text(eq, at->centre);
    const char *needed = ball_text(K, wanted);
    const bool inside = nearest != NULL && arb_gt(distance, wanted);
    arb_mul_2exp_si(wanted, wanted, 1);
    const bool to_blame = nearest != NULL && arb_lt(distance, wanted);
    if (to_blame && inside) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the series about %s converges too slowly at %s, so near the radius of "
                  "convergence of %s that the singular point %s sets",
                  place_text, needed, ball_text(K, distance), number_text(K, nearest));
    } else if (to_blame) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the series about %s has a radius of convergence of %s, set by the singular "
                  "point %s, and is needed out to %s",
                  place_text, ball_text(K, distance), number_text(K, nearest), needed);
    } else {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the series about %s is shown to have a radius of convergence of only %s, and is "
                  "needed out to %s",
                  place_text, ball_text(K, shown), needed);
    }
    diag_remedy(field_log(K), "use a smaller domain, or method = \"piecewise\"");
    pool_clear(&scratch);
    return to_blame && inside ? EXPAND_TOO_LONG : EXPAND_DIVERGES;
}
