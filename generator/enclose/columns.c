/* Sums the columns of a frame, and raises precision and length until they are as accurate as asked.
 */
#include "enclose/apparent.h"
#include "enclose/system.h"
#include "number/binding.h"

enum { MOST_TERM_GAIN = 12 };
enum { DIVISION_TERM_LIMIT = 2048 }; /* for 1/p[order] */

/* One try at a frame's columns. */
typedef struct {
    pool *memory;
    problem *eq;
    const frame *at;
    local_system system;
    sum_goal goal;
    slong products;
    slong work_left;
} column_try;

static sum_outcome divide(column_try *run) {
    const model_space *space = &run->system.space;
    const model *lead = &run->system.left.p[run->eq->order];
    for (slong terms = 32; terms <= DIVISION_TERM_LIMIT; terms *= 2) {
        model_space rough = {space->memory, space->radius, terms, 64 + 4 * terms, MODEL_FINE, 0};
        recurrence_divide(&run->system.left, &rough);
        run->work_left -= rough.products * problem_product_cost(rough.prec, rough.prec);
        if (rough.trouble == MODEL_FINE) {
            return SUM_DONE;
        }
        if (terms >= lead->known && !mag_is_zero(lead->rest)) {
            return SUM_NEEDS_MODEL;
        }
    }
    /* Wide balls in p[order] spread into its inverse. */
    return space->prec < WORD(4) * DIVISION_TERM_LIMIT ? SUM_NEEDS_PRECISION : SUM_TOO_LONG;
}

static sum_outcome sum_ordinary(germ *out, column_try *run, slong column) {
    const slong order = run->eq->order;
    pool *scratch = run->system.space.memory;
    series_start from = {
        series_ball_new(scratch, pool_acb(scratch, 1), 1, order, run->system.space.radius),
        run->system.right, column == order, pool_fmpq(scratch, 1)};
    from.start.real = true;
    if (column < order) {
        acb_one(from.start.c[0] + column);
    } else if (!run->eq->forced) {
        *out = (germ){NULL, 0, run->at->variable};
        return SUM_DONE;
    }
    series_ball sum;
    const sum_outcome outcome =
        recurrence_sum(&sum, &run->products, run->memory, &run->system.left, &from, &run->goal);
    if (outcome == SUM_DONE) {
        *out = germ_of_taylor(run->memory, run->eq->K, sum);
    }
    return outcome;
}

static sum_outcome sum_from_start(germ_series *out, column_try *run, const exact_start *exact) {
    model_space *space = &run->system.space;
    *out = germ_series_of(run->memory, run->eq->K, exact->start, space->radius, space->prec);
    if (exact->ends) {
        return SUM_DONE;
    }
    series_start from;
    if (!system_start(&from, &run->system, exact, out->balls)) {
        return SUM_TOO_LONG;
    }
    return recurrence_sum(&out->balls, &run->products, run->memory, &run->system.left, &from,
                          &run->goal);
}

static sum_outcome sum_column(germ *out, column_try *run, slong index) {
    if (run->at->op == NULL) {
        return sum_ordinary(out, run, index);
    }
    const frame_column *column = &run->at->columns[index];
    *out =
        (germ){POOL_NEW(run->memory, germ_series, column->count), column->count, run->at->variable};
    sum_outcome outcome = SUM_DONE;
    for (slong i = 0; i < column->count && outcome == SUM_DONE; i++) {
        outcome = sum_from_start(&out->members[i], run, &column->starts[i]);
    }
    return outcome;
}

static bool needs_recurrence(const frame *at) {
    bool needs = at->count > 0;
    for (slong i = 0; !needs && i < at->columns->count; i++) {
        needs = !at->columns->starts[i].ends;
    }
    return needs;
}

/* Products are cheap when the equation's coefficients are short. */
static slong recurrence_cost(const theta_equation *left, slong prec) {
    slong bits = 0;
    for (slong i = 0; i <= left->order; i++) {
        bits = FLINT_MAX(bits, _acb_vec_bits(left->p[i].c, left->p[i].length));
    }
    return problem_product_cost(prec, bits);
}

static sum_outcome sum_columns(germ *out, column_try *run) {
    static const sum_outcome needs[] = {[MODEL_FINE] = SUM_DONE,
                                        [MODEL_UNBOUNDED] = SUM_NEEDS_MODEL,
                                        [MODEL_VAGUE] = SUM_NEEDS_PRECISION,
                                        [MODEL_NOT_REAL] = SUM_TOO_LONG};
    const model_space *space = &run->system.space;
    sum_outcome outcome = SUM_DONE;
    slong cost = 1;
    if (needs_recurrence(run->at)) {
        system_expand(&run->system, run->eq, run->at);
        system_prepare_sum(&run->system, run->eq, run->at);
        outcome = space->trouble == MODEL_FINE ? divide(run) : needs[space->trouble];
        cost = recurrence_cost(&run->system.left, space->prec);
    }
    const slong model_work =
        (space->products + 100) * problem_product_cost(space->prec, space->prec);
    for (slong j = 0; j <= run->at->count && outcome == SUM_DONE; j++) {
        run->goal.most_products = (run->work_left - model_work) / cost - run->products;
        outcome = sum_column(&out[j], run, j);
    }
    run->work_left -= model_work + run->products * cost;
    /* An integer recurrence counts as less work in the total. It does not in the limit on one
     * series, which also bounds memory. */
    if (run->system.left.rational != NULL) {
        cost = FLINT_MIN(cost, 3 + cost / 4);
    }
    problem_add_work(run->eq, model_work + run->products * cost);
    return outcome;
}

/* A model that is no polynomial needs as many terms as the series: about 5/2 times the growth. */
static slong terms_for_growth(problem *eq, const frame *at, const mag_t radius) {
    const bool is_polynomial = eq->ode->polynomials != NULL && eq->right[0].is_polynomial &&
                               eq->right[1].is_polynomial && eq->right[1].polynomial.length == 1;
    if (is_polynomial) {
        return 0;
    }
    const slong growth = at->growth > 0 ? at->growth : frame_growth(eq, at, radius, STEP_TERMS);
    return growth > STEP_GROWTH && growth < ENCLOSE_TERM_LIMIT / 4 ? growth * 5 / 2 : 0;
}

/* A first guess. In a disc that is 2^-n of the reach, each term gains about n bits. One of a
 * step gains a little over 5/4. */
static slong terms_for_bits(const frame *at, const mag_t radius, slong bits) {
    slong gain = 0;
    mag_t wider;
    mag_init(wider);
    mag_mul_2exp_si(wider, radius, 1);
    for (; at->reach != NULL && gain < MOST_TERM_GAIN && mag_cmp(wider, at->reach) <= 0; gain++) {
        mag_mul_2exp_si(wider, wider, 1);
    }
    mag_clear(wider);
    return frame_root(at) * (gain >= 2 ? 4 + bits / gain : 24 + bits * 4 / 5);
}

expand_outcome frame_columns(germ *out, pool *memory, problem *eq, const frame *at,
                             const mag_t radius, slong bits, slong depth) {
    if (eq->system != NULL && needs_recurrence(at) && !system_is_clear(eq, at, radius) &&
        apparent_serves(eq, at, radius)) {
        return apparent_columns(out, memory, eq, at, radius, bits, depth);
    }
    slong guard = 32 + bits / 8;
    const slong root = frame_root(at);
    mag_srcptr disc = frame_root_radius(memory, at, radius);
    slong terms =
        eq->order + depth + terms_for_bits(at, radius, bits) + terms_for_growth(eq, at, radius);
    /* The radii of wide balls may keep a series from settling, however long it is. */
    const bool is_wide = field_is_bound(eq->K);
    const slong most_terms =
        is_wide ? FLINT_MIN(256 + 8 * bits, ENCLOSE_TERM_LIMIT) : ENCLOSE_TERM_LIMIT;
    slong work_left = ENCLOSE_SERIES_WORK_LIMIT;
    sum_outcome outcome = SUM_NEEDS_MODEL;
    while (outcome != SUM_TOO_LONG && work_left > 0 && terms / 2 <= ENCLOSE_TERM_LIMIT &&
           bits + guard <= ENCLOSE_PRECISION_LIMIT && field_status(eq->K) == STATUS_OK) {
        const slong prec = bits + guard;
        pool scratch;
        pool_init(&scratch);
        column_try run = {
            .memory = memory,
            .eq = eq,
            .at = at,
            .system = {.space = {&scratch, disc, terms, prec, MODEL_FINE, 0}},
            .goal = {bits, prec, root * (eq->order + depth + 2), most_terms, 0, is_wide},
            .work_left = work_left};
        outcome = sum_columns(out, &run);
        work_left = run.work_left;
        pool_clear(&scratch);
        if (outcome == SUM_DONE) {
            for (slong j = 0; root > 1 && j <= at->count; j++) {
                out[j] = germ_from_root(memory, eq->K, out[j], root, radius, prec);
            }
            return problem_outcome(eq);
        }
        guard += outcome == SUM_NEEDS_PRECISION ? guard + bits / 4 : 0;
        terms += outcome == SUM_NEEDS_MODEL ? terms / 2 : 0;
    }
    return field_status(eq->K) == STATUS_OK ? problem_refuse_length(eq, at->centre) : EXPAND_FAILED;
}

expand_outcome frame_columns_with_margin(germ *out, pool *memory, problem *eq, const frame *at,
                                         const mag_t radius, slong bits, slong depth) {
    mag_ptr wider = pool_mag(memory, 1);
    series_ball_margin(wider, radius, depth);
    return frame_columns(out, memory, eq, at, wider, bits + SERIES_BALL_DERIVATIVE_BITS * depth,
                         depth);
}
