/* Checks that the conditions make a problem for an eigenvalue, and serves the one that is found. */
#include "boundary/eigen/search.h"

#include "number/binding.h"

enum {
    BITS_STEP = 64, /* precisions are rounded up to a multiple of this */
    SQUARE_TRIES = 6
};

static bool has_value(const shooting *s) {
    bool has = s->eq.forced;
    for (slong i = 0; i < s->rows.count && !has; i++) {
        has = !number_is_plainly_zero(s->rows.rows[i].c[0]);
    }
    return has;
}

static status require_square(const shooting *s, const char *name) {
    diag *log = field_log(s->eq.K);
    const slong surplus = s->equation_count - s->unknown_count - 1;
    if (surplus < 0) {
        diag_fail(
            log, STATUS_BAD_INPUT,
            "the conditions are too few to fix %s as well as the solution: %ld more %s needed",
            name, -surplus, surplus == -1 ? "is" : "are");
        return diag_remedy(log, "add to `conditions`, or give %s a value in `constants`", name);
    }
    if (surplus > 0) {
        diag_fail(log, STATUS_CANNOT,
                  "the conditions are %ld more than it takes to fix %s and the solution", surplus,
                  name);
        return diag_remedy(log, "leave out those that follow from the others");
    }
    return STATUS_OK;
}

static void refuse_bits(const eigenvalue *found, diag *log, slong prec) {
    diag_fail(log, STATUS_CANNOT, "finding %s to %ld bits takes more than the limits on work",
              found->name, prec);
}

/* To `prec` bits of relative accuracy, unless it is too near 0. */
static bool narrow(arb_t out, eigenvalue *found, slong prec) {
    mag_t width;
    mag_init(width);
    bool fine = true;
    bracket_ball(out, &found->zero);
    if (arb_contains_zero(out)) {
        mag_set_ui_2exp_si(width, 1, -prec);
        fine = bracket_narrow(&found->zero, width);
        bracket_ball(out, &found->zero);
    }
    while (fine && !arb_contains_zero(out) && arb_rel_accuracy_bits(out) < prec) {
        arb_get_mag(width, out);
        mag_mul_2exp_si(width, width, -(prec / BITS_STEP + 1) * BITS_STEP - 16);
        fine = bracket_narrow(&found->zero, width);
        bracket_ball(out, &found->zero);
    }
    mag_clear(width);
    return fine;
}

static void enclose_value(arb_t out, void *context, diag *log, slong prec) {
    eigenvalue *found = context;

    if (narrow(out, found, FLINT_MIN(prec, EIGENVALUE_BITS_LIMIT))) {
        arb_set_round(out, out, prec + 8);
    } else {
        arb_indeterminate(out);
        refuse_bits(found, log, prec);
    }
}

static bool try_square(arb_t out, eigenvalue *found, slong bits) {
    pool scratch;
    pool_init(&scratch);
    acb_ptr value = pool_acb(&scratch, 1);
    acb_ptr unknowns = pool_acb(&scratch, found->whole->unknown_count);
    const bool fine = narrow(acb_realref(value), found, bits) &&
                      search_solve(unknowns, found, bits) &&
                      shooting_square(out, found->whole, found->route, value, unknowns, bits);
    pool_clear(&scratch);
    return fine;
}

/* The eigenvalue's width is amplified far more than rounding errors are, so a try may fall short.
 */
static void enclose_normaliser(arb_t out, void *context, diag *log, slong prec) {
    eigenvalue *found = context;
    prec = FLINT_MIN(prec, EIGENVALUE_BITS_LIMIT);
    const slong bits = (prec + prec / 4) / BITS_STEP * BITS_STEP + BITS_STEP;
    for (int i = 0; i < SQUARE_TRIES && arb_rel_accuracy_bits(found->square) <= prec; i++) {
        const slong tried = bits + found->square_loss;
        if (!try_square(found->square, found, tried)) {
            arb_indeterminate(found->square);
        }
        const slong kept = arb_rel_accuracy_bits(found->square);
        found->square_loss = kept > 0 ? FLINT_MAX(tried - kept, 0) + BITS_STEP / 4 : tried;
    }
    if (arb_rel_accuracy_bits(found->square) > prec) {
        arb_rsqrt(out, found->square, prec + 8);
    } else {
        arb_indeterminate(out);
        refuse_bits(found, log, prec);
    }
}

/* The fold of the problem if it has one that serves, and else the whole. */
static shooting *problem_to_search(shooting *whole, const boundary_problem *posed,
                                   const acb_t start) {
    field *K = whole->eq.K;
    field_bind(K, start);
    const boundary_problem *half = fold_problem(whole, posed);
    field_bind(K, NULL);
    shooting *s = half != NULL ? shooting_open(half, start) : NULL;
    return s != NULL && s->equation_count == s->unknown_count + 1 ? s : whole;
}

eigenvalue *eigenvalue_find(const boundary_problem *posed, const eigenvalue_choice *choice) {
    field *K = posed->ode->K;
    pool *memory = field_pool(K);
    acb_ptr start = pool_acb(memory, 1);
    number_enclose_real(acb_realref(start), K, choice->start, 128);
    eigenvalue *found = POOL_NEW(memory, eigenvalue, 1);
    *found = (eigenvalue){.K = K,
                          .name = choice->name,
                          .whole = shooting_open(posed, start),
                          .value = {choice->name, enclose_value, found},
                          .normaliser = {"norm_factor", enclose_normaliser, found}};
    if (found->whole == NULL) {
        return NULL;
    }
    if (!has_value(found->whole)) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "the function 0 meets the conditions for every %s, so the scale is left free",
                  choice->name);
        diag_remedy(field_log(K), "add a condition that fixes it, such as \"%s(0) = 1\"",
                    posed->ode->written.unknown);
        return NULL;
    }
    shooting *s = problem_to_search(found->whole, posed, start);
    if (!field_ok(K) || require_square(s, choice->name) != STATUS_OK) {
        return NULL;
    }
    field_start_serving(K);
    return search_eigenvalue(found, s, choice) == STATUS_OK ? found : NULL;
}

eigenvalue *eigenvalue_below(const eigenvalue *found) {
    return found->below;
}

const computed_constant *eigenvalue_constant(eigenvalue *found) {
    return &found->value;
}

const computed_constant *eigenvalue_normaliser(eigenvalue *found) {
    const shooting *s = found->whole;
    if (s->eq.forced || s->station_count < 2 || s->stations->kind != STATION_ORDINARY ||
        s->stations[s->station_count - 1].kind != STATION_ORDINARY) {
        diag_fail(field_log(found->K), STATUS_CANNOT,
                  "`square_integral` needs conditions at two ordinary points or more, and an "
                  "equation with no right-hand side");
        diag_remedy(field_log(found->K), "leave it out, and fix the scale in `conditions`");
        return NULL;
    }
    found->square = pool_arb(field_pool(found->K), 1);
    found->square_loss = BITS_STEP;
    arb_indeterminate(found->square);
    return &found->normaliser;
}
