/* The series and their bounds are those of any other path; only the balls are wider. */
#include "boundary/eigen/step.h"

#include "enclose/function.h"
#include "enclose/reach.h"
#include "enclose/transport.h"
#include "ode/terms.h"

enum {
    POSITION_BITS = 12,   /* of a node, below the length of its step */
    STEP_PRODUCTS = 1000, /* about what a column costs, beyond its terms */
    SHORTENING_LIMIT = 16
};

/* The same function, with each term over its own denominator. So 1/tan(x) has no pole at pi/2. */
static const expr *in_fractions(field *K, const expr *e) {
    poly above, below;
    if (expr_get_rational(&above, &below, K, e)) {
        return expr_div(K, expr_from_poly(K, above), expr_from_poly(K, below));
    }
    if (e->kind == EXPR_NEG) {
        return expr_neg(K, in_fractions(K, e->left));
    }
    if (e->kind == EXPR_ADD || e->kind == EXPR_SUB || e->kind == EXPR_MUL) {
        return expr_rebuild(K, e, in_fractions(K, e->left), in_fractions(K, e->right));
    }
    const expr *numerator, *denominator;
    expr_get_fraction(&numerator, &denominator, K, e);
    return expr_div(K, numerator, denominator);
}

static const expr *written_coefficient(const equation *ode, slong i) {
    field *K = ode->K;
    return in_fractions(K, expr_sub(K, terms_part(K, ode->written.left, NULL, i),
                                    terms_part(K, ode->written.right, NULL, i)));
}

/* Clearing denominators leaves a leading coefficient such as cosh(x)^2, which changes so fast that
 * wide balls could take only short steps. So one that is no polynomial is divided out. The written
 * coefficients are better where they serve, since the eigenvalue's width is not multiplied by it.
 */
void step_open_equation(problem *eq, const equation *ode) {
    problem_init(eq, ode);
    if (eq->a[eq->order].is_polynomial || ode->derivation != NULL) {
        return;
    }
    field *K = ode->K;
    const expr *lead = ode->coefficients[ode->order];
    const expr *written_lead = written_coefficient(ode, ode->order);
    const expr **ratios = POOL_NEW(field_pool(K), const expr *, ode->order + 1);
    bool divides = eq->forced; /* or else the zeros of `lead` would go unseen */
    for (slong i = 0; i < ode->order; i++) {
        ratios[i] = written_lead->has_variable
                        ? expr_div(K, ode->coefficients[i], lead)
                        : expr_div(K, written_coefficient(ode, i), written_lead);
        divides = divides || !expr_is_plainly_zero(ratios[i]);
    }
    ratios[ode->order] = expr_si(K, 1);
    equation monic = *ode;
    monic.coefficients = ratios;
    monic.right = expr_div(K, ode->right, lead);
    if (divides) {
        problem_init(eq, &monic);
        eq->ode = ode;
    }
}

spot step_beside(pool *memory, field *K, spot x, int direction, const mag_t length) {
    arb_ptr start = pool_arb(memory, 1);
    arf_ptr offset = pool_arf(memory, 1);
    arf_set_mag(offset, length);
    spot_enclose(start, K, x, 64);
    const slong above =
        arf_is_zero(arb_midref(start))
            ? 0
            : arf_abs_bound_lt_2exp_si(arb_midref(start)) - arf_abs_bound_lt_2exp_si(offset);
    const slong prec = POSITION_BITS + FLINT_MAX(above, 0);
    spot_enclose(start, K, x, prec + 64);
    arf_mul_si(offset, offset, direction, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(offset, offset, arb_midref(start), prec, ARF_RND_NEAR);
    return (spot){NULL, offset};
}

/* The radii of a series' terms follow the recurrence with every sign alike. They die out only where
 * the leading coefficient's first term outweighs its others. */
static bool radii_converge(problem *eq, const frame *at, const mag_t radius) {
    pool scratch;
    pool_init(&scratch);
    model_space space = {&scratch, radius, STEP_TERMS, 128, MODEL_FINE, 0};
    arb_ptr centre = pool_arb(&scratch, 1);
    if (at->op == NULL) {
        spot_enclose(centre, eq->K, at->centre, space.prec);
    }
    const analytic *lead = at->op != NULL ? &at->op->p[eq->order] : &eq->a[eq->order];
    const model f = function_model(&space, eq->K, lead, centre);
    mag_ptr norms = pool_mag(&scratch, f.length + 1);
    model_suffix_norms(norms, f, radius);
    acb_get_mag_lower(norms, f.c);
    mag_mul_ui_lower(norms, norms, 5);
    mag_mul_2exp_si(norms, norms, -3);
    const bool converge = space.trouble == MODEL_FINE && mag_cmp(norms + 1, norms) <= 0;
    pool_clear(&scratch);
    return converge;
}

void step_length(mag_t length, problem *eq, const frame *at, const mag_t most, slong growth) {
    mag_t wider;
    mag_init(wider);
    reach_step(length, eq, at, length, most);
    mag_mul_2exp_si(wider, length, 2);
    while (growth > 0 && !mag_is_zero(length) &&
           frame_growth(eq, at, wider, STEP_TERMS) <= STEP_GROWTH + 2 * growth) {
        mag_mul_2exp_si(length, length, 1);
        mag_mul_2exp_si(wider, wider, 1);
    }
    /* A derived equation steps over the zeros of that coefficient by another recurrence. */
    const bool is_tested = eq->ode->derivation == NULL;
    for (slong i = 0; is_tested && i < SHORTENING_LIMIT && !radii_converge(eq, at, length); i++) {
        mag_mul_ui(length, length, 3);
        mag_mul_2exp_si(length, length, -2);
    }
    mag_clear(wider);
}

const germ *step_columns(arb_t t, pool *memory, problem *eq, const frame *at, spot x, slong depth,
                         slong bits) {
    mag_ptr radius = pool_mag(memory, 1);
    if (at->variable.at_infinity || spot_compare(eq->K, x, at->centre) != 0) {
        frame_locate(t, eq->K, at, x, bits + TRANSPORT_SPARE_BITS);
        arb_get_mag(radius, t);
    } else {
        arb_zero(t);
        mag_set_ui_2exp_si(radius, 1, -MODEL_FORMAL_BITS - 1);
    }
    problem_charge(eq, STEP_PRODUCTS * (at->count + 1), bits);
    germ *columns = POOL_NEW(memory, germ, at->count + 1);
    const expand_outcome outcome =
        frame_columns_with_margin(columns, memory, eq, at, radius, bits, depth);
    return outcome == EXPAND_DONE ? columns : NULL;
}

void step_evaluate(acb_mat_t out, pool *memory, field *K, const frame *at, const germ *columns,
                   const arb_t t, slong prec) {
    acb_mat_zero(out);
    for (slong j = 0; j <= at->count; j++) {
        germ series = columns[j];
        for (slong i = 0; series.count > 0 && i < acb_mat_nrows(out); i++) {
            series = transport_differentiate(memory, K, series, at->analytic, i > 0, prec);
            germ_value(acb_mat_entry(out, i, j), series, t, prec);
            ball_divide_by_factorial(acb_mat_entry(out, i, j), i, prec);
        }
    }
}

bool step_matrix(acb_mat_t out, problem *eq, const frame *at, spot x, slong bits) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr t = pool_arb(&scratch, 1);
    const germ *columns = step_columns(t, &scratch, eq, at, x, acb_mat_nrows(out) - 1, bits);
    if (columns != NULL) {
        step_evaluate(out, &scratch, eq->K, at, columns, t, bits + TRANSPORT_SPARE_BITS);
    }
    pool_clear(&scratch);
    return columns != NULL && field_ok(eq->K);
}
