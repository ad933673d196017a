/* Sets up the recurrence at a frame, and raises precision and length until its columns are as
 * accurate as asked. Resonances are left to exact arithmetic: a series starts with exact terms up
 * to its last one. */
#include "enclose/frame.h"

#include "enclose/function.h"
#include "enclose/recurrence.h"

enum {
    EXACT_TERMS = 32, /* at the solution's own point, with polynomial coefficients */
    EXACT_ANALYTIC_TERMS = 10,
    DIVISION_TERM_LIMIT = 2048, /* for 1/p[order] */
    VAGUE_BITS = 8192           /* that may cancel in a coefficient at the centre */
};

typedef struct {
    const recipe *how;
    exact_strand start;
    bool ends; /* `start` is all of it */
} exact_seed;

struct frame_column {
    exact_seed *seeds;
    slong count;
};

frame frame_ordinary(const problem *eq, spot centre) {
    return (frame){.centre = centre, .variable = {1, false}, .analytic = true, .count = eq->order};
}

static exact_seed seed_of(const recipe *how, slong least_terms, slong finite_length) {
    field *K = how->op->ode->K;
    const slong length =
        finite_length > 0 ? finite_length : FLINT_MAX(how->last_resonance + 1, least_terms);
    const log_series terms = series_terms(how, length);
    const number **c = number_vector(K, terms.log_count * terms.length);
    for (slong k = 0; k < terms.log_count; k++) {
        for (slong n = 0; n < terms.length; n++) {
            c[k * terms.length + n] = terms.c[k][n];
        }
    }
    return (exact_seed){how, {terms.exponent, c, terms.log_count, terms.length}, finite_length > 0};
}

static frame frame_at(const local_operator *op, bool is_analytic, slong count,
                      const frame_column *columns) {
    const chart variable = {op->direction, op->point == NULL};
    return (frame){
        {op->point, NULL}, variable, is_analytic && op->point != NULL, count, op, columns};
}

frame frame_pinned(const local_solution *y) {
    const local_operator *op = &y->basis.op;
    pool *memory = field_pool(op->ode->K);
    frame_column *column = POOL_NEW(memory, frame_column, 1);
    *column = (frame_column){POOL_NEW(memory, exact_seed, y->part_count), y->part_count};
    for (slong i = 0; i < y->part_count; i++) {
        const slong terms =
            series_has_polynomial_data(&y->parts[i]) ? EXACT_TERMS : EXACT_ANALYTIC_TERMS;
        column->seeds[i] = seed_of(&y->parts[i], terms, y->finite_lengths[i]);
    }
    return frame_at(op, y->analytic, 0, column);
}

frame frame_singular(const local_basis *basis, bool is_analytic) {
    const slong order = basis->op.ode->order;
    field *K = basis->op.ode->K;
    pool *memory = field_pool(K);
    frame_column *columns = POOL_NEW(memory, frame_column, order + 1);
    recipe *own = POOL_NEW(memory, recipe, order);
    for (slong j = 0; j <= order && field_status(K) == STATUS_OK; j++) {
        const recipe *recipes = own + j;
        slong count = 1;
        if (j < order) {
            own[j] = basis_recipe(basis, j);
        } else {
            count = basis_recipes(&recipes, basis, NULL, true);
        }
        columns[j] = (frame_column){POOL_NEW(memory, exact_seed, count), count};
        for (slong i = 0; i < count; i++) {
            columns[j].seeds[i] = seed_of(&recipes[i], 1, 0);
        }
    }
    return frame_at(&basis->op, is_analytic, order, columns);
}

void frame_locate(arb_t t, field *K, const frame *at, spot x, slong prec) {
    if (at->variable.at_infinity) {
        spot_enclose(t, K, x, prec + 8);
        arb_inv(t, t, prec + 8);
    } else {
        spot_offset(t, K, x, at->centre, prec);
    }
    arb_mul_si(t, t, at->variable.direction, prec + 8);
}

/* The equation near a frame's centre, in balls. */
typedef struct {
    model_space space;
    recurrence left;
    model *right; /* in an ordinary frame t^order * right(x); else the factor of each term */
} local_system;

/* t^order times the equation, in which t^i * (d/dt)^i is the falling factorial of theta. */
static void expand_ordinary(local_system *out, model *p, const problem *eq, const frame *at) {
    model_space *space = &out->space;
    arb_ptr centre = pool_arb(space->memory, 1);
    spot_enclose(centre, eq->K, at->centre, space->prec);
    for (slong i = 0; i <= eq->order; i++) {
        p[i] = model_shift(space, function_model(space, eq->K, &eq->a[i], centre), eq->order - i);
    }
    if (eq->forced) {
        const model numerator = function_model(space, eq->K, &eq->right[0], centre);
        const model denominator = function_model(space, eq->K, &eq->right[1], centre);
        const model right = model_mul(space, numerator, model_inverse(space, denominator));
        out->right = POOL_NEW(space->memory, model, 1);
        *out->right = model_shift(space, right, eq->order);
    }
}

static void expand_system(local_system *out, const problem *eq, const frame *at) {
    model_space *space = &out->space;
    model *p = POOL_NEW(space->memory, model, eq->order + 1);
    out->left = (recurrence){
        .order = eq->order, .falling = at->op == NULL, .p = p, .radius = space->radius};
    if (at->op == NULL) {
        expand_ordinary(out, p, eq, at);
    } else {
        arb_srcptr zero = pool_arb(space->memory, 1);
        for (slong i = 0; i <= eq->order; i++) {
            p[i] = function_model(space, eq->K, &at->op->p[i], zero);
        }
        out->right = POOL_NEW(space->memory, model, at->op->right_count);
        for (slong i = 0; i < at->op->right_count; i++) {
            out->right[i] = function_model(space, eq->K, &at->op->right[i].factor, zero);
        }
    }
    if (acb_rel_accuracy_bits(p[eq->order].c) < 48) {
        model_complain(space, MODEL_VAGUE);
    }
}

static status refuse_complex_argument(const problem *eq, const frame *at) {
    diag *log = field_log(eq->K);
    diag_fail(log, STATUS_CANNOT,
              "near %s the equation takes a root, log or inverse function of something that "
              "is not known to be real",
              problem_place_text(eq, at->centre));
    return diag_remedy(log, "write the equation in real form, or keep the domain to where it is");
}

/* The most by which a ratio p[i]/p[order] varies over the disc, to the power 1/(order - i). */
static void estimate_growth(mag_t out, const recurrence *left, pool *scratch) {
    mag_zero(out);
    for (slong i = 0; i < left->order; i++) {
        mag_ptr suffix = pool_mag(scratch, left->ratios[i].length + 1);
        model_suffix_norms(suffix, left->ratios[i], left->radius);
        mag_root(suffix, suffix + 1, (ulong)(left->order - i));
        mag_max(out, out, suffix);
    }
}

static model_trouble probe(mag_t growth, problem *eq, const frame *at, const mag_t radius,
                           slong terms) {
    model_trouble trouble = MODEL_VAGUE;
    for (slong prec = 64 + 2 * terms; trouble == MODEL_VAGUE && prec <= VAGUE_BITS; prec *= 2) {
        pool scratch;
        pool_init(&scratch);
        local_system system = {.space = {&scratch, radius, terms + eq->order, prec, MODEL_FINE, 0}};
        expand_system(&system, eq, at);
        recurrence_divide(&system.left, &system.space);
        trouble = system.space.trouble;
        if (trouble == MODEL_FINE) {
            estimate_growth(growth, &system.left, &scratch);
        }
        problem_charge(eq, system.space.products + 500, prec);
        pool_clear(&scratch);
    }
    if (trouble == MODEL_NOT_REAL) {
        refuse_complex_argument(eq, at);
    }
    return trouble;
}

bool frame_probe(mag_t growth, problem *eq, const frame *at, const mag_t radius, slong terms) {
    return probe(growth, eq, at, radius, terms) == MODEL_FINE;
}

bool frame_is_plain_at(problem *eq, spot x) {
    mag_t radius, growth;
    mag_init(radius);
    mag_init(growth);
    mag_set_ui_2exp_si(radius, 1, WORD(-4) * VAGUE_BITS);
    const frame at = frame_ordinary(eq, x);
    const bool plain = frame_probe(growth, eq, &at, radius, 4);
    mag_clear(growth);
    mag_clear(radius);
    return plain;
}

/* One try at a frame's columns. */
typedef struct {
    pool *memory;
    problem *eq;
    const frame *at;
    local_system system;
    sum_goal goal;
    slong products;
    slong work_left;
} attempt;

static sum_outcome divide(attempt *run) {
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

static sum_outcome sum_ordinary(bundle *out, attempt *run, slong column) {
    const slong order = run->eq->order;
    pool *scratch = run->system.space.memory;
    seed from = {strand_new(scratch, pool_acb(scratch, 1), 1, order, run->system.space.radius),
                 run->system.right, column == order};
    from.start.real = true;
    if (column < order) {
        acb_one(from.start.c[0] + column);
    } else if (!run->eq->forced) {
        *out = (bundle){NULL, 0, run->at->variable};
        return SUM_DONE;
    }
    strand sum;
    const sum_outcome outcome =
        recurrence_sum(&sum, &run->products, run->memory, &run->system.left, &from, &run->goal);
    if (outcome == SUM_DONE) {
        *out = bundle_of_taylor(run->memory, run->eq->K, sum);
    }
    return outcome;
}

static sum_outcome sum_seed(bundle_member *out, attempt *run, const exact_seed *exact) {
    model_space *space = &run->system.space;
    *out = bundle_member_of(run->memory, run->eq->K, exact->start, space->radius, space->prec);
    if (exact->ends) {
        return SUM_DONE;
    }
    seed from = {out->balls, NULL, 0};
    const recipe *how = exact->how;
    for (slong i = 0; i < how->source_count; i++) {
        if (how->sources[i].offset > ENCLOSE_TERM_LIMIT) {
            return SUM_TOO_LONG;
        }
        from.forcing_count = FLINT_MAX(from.forcing_count, how->sources[i].term->log_power + 1);
    }
    model *forcing = POOL_NEW(space->memory, model, from.forcing_count);
    for (slong k = 0; k < from.forcing_count; k++) {
        forcing[k] = model_si(space, 0);
    }
    for (slong i = 0; i < how->source_count; i++) {
        const model factor = run->system.right[how->sources[i].term - run->at->op->right];
        model *row = &forcing[how->sources[i].term->log_power];
        *row = model_add(space, *row, model_shift(space, factor, how->sources[i].offset));
    }
    from.forcing = forcing;
    return recurrence_sum(&out->balls, &run->products, run->memory, &run->system.left, &from,
                          &run->goal);
}

static sum_outcome sum_column(bundle *out, attempt *run, slong index) {
    if (run->at->op == NULL) {
        return sum_ordinary(out, run, index);
    }
    const frame_column *column = &run->at->columns[index];
    *out = (bundle){POOL_NEW(run->memory, bundle_member, column->count), column->count,
                    run->at->variable};
    sum_outcome outcome = SUM_DONE;
    for (slong i = 0; i < column->count && outcome == SUM_DONE; i++) {
        outcome = sum_seed(&out->members[i], run, &column->seeds[i]);
    }
    return outcome;
}

static bool needs_recurrence(const frame *at) {
    bool needs = at->count > 0;
    for (slong i = 0; !needs && i < at->columns->count; i++) {
        needs = !at->columns->seeds[i].ends;
    }
    return needs;
}

/* Products are cheap when the equation's coefficients are short. */
static slong recurrence_cost(const recurrence *left, slong prec) {
    slong bits = 0;
    for (slong i = 0; i <= left->order; i++) {
        bits = FLINT_MAX(bits, _acb_vec_bits(left->p[i].c, left->p[i].length));
    }
    return problem_product_cost(prec, bits);
}

static sum_outcome sum_columns(bundle *out, attempt *run) {
    static const sum_outcome needs[] = {[MODEL_FINE] = SUM_DONE,
                                        [MODEL_UNBOUNDED] = SUM_NEEDS_MODEL,
                                        [MODEL_VAGUE] = SUM_NEEDS_PRECISION,
                                        [MODEL_NOT_REAL] = SUM_TOO_LONG};
    const model_space *space = &run->system.space;
    sum_outcome outcome = SUM_DONE;
    slong cost = 1;
    if (needs_recurrence(run->at)) {
        expand_system(&run->system, run->eq, run->at);
        if (space->trouble == MODEL_NOT_REAL) {
            refuse_complex_argument(run->eq, run->at);
        }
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
    problem_add_work(run->eq, model_work + run->products * cost);
    return outcome;
}

expand_outcome frame_columns(bundle *out, pool *memory, problem *eq, const frame *at,
                             const mag_t radius, slong bits, slong depth) {
    slong guard = 32 + bits / 8;
    slong terms = 48 + eq->order + depth + bits * 2 / 3;
    slong work_left = ENCLOSE_SERIES_WORK_LIMIT;
    sum_outcome outcome = SUM_NEEDS_MODEL;
    while (outcome != SUM_TOO_LONG && work_left > 0 && terms / 2 <= ENCLOSE_TERM_LIMIT &&
           bits + guard <= ENCLOSE_PRECISION_LIMIT && field_status(eq->K) == STATUS_OK) {
        const slong prec = bits + guard;
        pool scratch;
        pool_init(&scratch);
        attempt run = {.memory = memory,
                       .eq = eq,
                       .at = at,
                       .system = {.space = {&scratch, radius, terms, prec, MODEL_FINE, 0}},
                       .goal = {bits, prec, eq->order + depth + 2, ENCLOSE_TERM_LIMIT, 0},
                       .work_left = work_left};
        outcome = sum_columns(out, &run);
        work_left = run.work_left;
        pool_clear(&scratch);
        if (outcome == SUM_DONE) {
            return problem_outcome(eq);
        }
        guard += outcome == SUM_NEEDS_PRECISION ? guard + bits / 4 : 0;
        terms += outcome == SUM_NEEDS_MODEL ? terms / 2 : 0;
    }
    return field_status(eq->K) == STATUS_OK ? problem_refuse_length(eq, at->centre) : EXPAND_FAILED;
}

expand_outcome frame_columns_with_margin(bundle *out, pool *memory, problem *eq, const frame *at,
                                         const mag_t radius, slong bits, slong depth) {
    mag_ptr wider = pool_mag(memory, 1);
    strand_margin(wider, radius, depth);
    return frame_columns(out, memory, eq, at, wider, bits + STRAND_DERIVATIVE_BITS * depth, depth);
}
