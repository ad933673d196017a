/* The system's own columns span the equation's solutions. A frame's columns are the combinations of
 * them that have the right coefficients on the distinguished monomials. */
#include "enclose/apparent.h"

#include "enclose/ball_matrix.h"
#include "enclose/function.h"
#include "enclose/vector_series.h"
#include "number/binding.h"

enum {
    ROUGH_TERM_LIMIT = 512, /* for the inverses of the denominators */
    NEAR_BITS = 128         /* at which a_order cannot be told from 0 beside its zero */
};

/* The rows of a derivation, each over its common denominator. */
struct system_rows {
    slong size;
    const analytic *denominators;
    const analytic *numerators; /* by rows of size + 1; a 0 has no tree */
};

static void clear_row(analytic *numerators, analytic *denominator, field *K, combination row,
                      slong size) {
    poly *above = POOL_NEW(field_pool(K), poly, size + 1);
    poly *below = POOL_NEW(field_pool(K), poly, size + 1);
    poly common = poly_constant(K, number_si(K, 1));
    for (slong j = 0; j <= size; j++) {
        const expr *e = combination_entry(row, size, j);
        if (e != NULL && expr_get_rational(&above[j], &below[j], K, e)) {
            common = poly_lcm(K, common, below[j]);
        }
    }
    *denominator = analytic_of_poly(K, common);
    for (slong j = 0; j <= size; j++) {
        const expr *e = combination_entry(row, size, j);
        if (e != NULL && e->is_rational) {
            numerators[j] =
                analytic_of_poly(K, poly_mul(K, above[j], poly_quotient(K, common, below[j])));
        } else if (e != NULL) {
            numerators[j].tree = expr_mul(K, denominator->tree, expr_lower(K, e));
        }
    }
}

const system_rows *apparent_open(const equation *ode) {
    field *K = ode->K;
    const derivation *origin = ode->derivation;
    if (origin == NULL || origin->size < ode->order) {
        return NULL;
    }
    const slong width = origin->size + 1;
    analytic *denominators = POOL_NEW(field_pool(K), analytic, width);
    analytic *numerators = POOL_NEW(field_pool(K), analytic, width * width);
    poly lead = {0}, one;
    const bool is_rational = expr_get_rational(&lead, &one, K, ode->coefficients[ode->order]);
    for (slong i = 0; i < width; i++) {
        clear_row(numerators + i * width, denominators + i, K, origin->rows[i], origin->size);
        lead = is_rational ? poly_coprime_part(K, lead, denominators[i].polynomial) : lead;
    }
    system_rows *rows = POOL_NEW(field_pool(K), system_rows, 1);
    *rows = (system_rows){origin->size, denominators, numerators};
    return is_rational && lead.length == 1 ? NULL : rows;
}

/* In t = x - centre, whatever the frame's direction. */
static vector_equation expand_system(model_space *space, const problem *eq, const frame *at) {
    const system_rows *rows = eq->system;
    const slong width = rows->size + 1;
    model *d = POOL_NEW(space->memory, model, width);
    model *B = POOL_NEW(space->memory, model, width * width);
    arb_ptr centre = pool_arb(space->memory, 1);
    spot_enclose(centre, eq->K, at->centre, space->prec);
    for (slong i = 0; i < width; i++) {
        d[i] = function_model(space, eq->K, &rows->denominators[i], centre);
    }
    for (slong i = 0; i < width * width && space->trouble == MODEL_FINE; i++) {
        if (rows->numerators[i].tree != NULL) {
            const model f = function_model(space, eq->K, &rows->numerators[i], centre);
            B[i] = model_fit(space, model_shift(space, f, i / width < rows->size));
            if (B[i].known < space->terms) {
                model_complain(space, MODEL_VAGUE);
            }
        }
    }
    return (vector_equation){.size = rows->size, .d = d, .B = B};
}

/* The power of t that coordinate i is the coefficient of; -1 unless it is a natural number. */
static slong exponent_of(const frame *at, slong i) {
    slong power = i;
    const bool is_whole = at->op == NULL || (at->monomials[i].log_power == 0 &&
                                             number_get_si(&power, at->monomials[i].exponent));
    return is_whole && power >= 0 && power < ENCLOSE_TERM_LIMIT ? power : -1;
}

static bool suits(const problem *eq, const frame *at) {
    bool fits = eq->system != NULL && !at->variable.at_infinity && frame_root(at) == 1 &&
                (at->op == NULL || at->op->kind == POINT_ORDINARY || at->op->kind == POINT_REGULAR);
    for (slong i = 0; fits && i < eq->order; i++) {
        fits = exponent_of(at, i) >= 0;
    }
    return fits;
}

static model_trouble divide_roughly(vector_equation *out, pool *scratch, problem *eq,
                                    const frame *at, const mag_t radius, slong terms) {
    model_space rough = {scratch, radius, terms, NEAR_BITS + 4 * terms, MODEL_FINE, 0};
    *out = expand_system(&rough, eq, at);
    vector_divide(out, &rough);
    problem_charge(eq, rough.products + 500, rough.prec);
    return rough.trouble;
}

static bool divide(vector_equation *out, pool *scratch, problem *eq, const frame *at,
                   const mag_t radius) {
    model_trouble trouble = MODEL_UNBOUNDED;
    for (slong terms = STEP_TERMS; trouble == MODEL_UNBOUNDED && terms <= ROUGH_TERM_LIMIT;
         terms *= 4) {
        trouble = divide_roughly(out, scratch, eq, at, radius, terms);
    }
    return trouble == MODEL_FINE;
}

bool apparent_probe(mag_t growth, problem *eq, const frame *at, const mag_t radius, slong terms) {
    pool scratch;
    pool_init(&scratch);
    vector_equation system;
    const bool passes =
        suits(eq, at) && divide_roughly(&system, &scratch, eq, at, radius, terms) == MODEL_FINE;
    if (passes) {
        vector_growth(growth, &system, &scratch);
    }
    pool_clear(&scratch);
    return passes;
}

bool apparent_serves(problem *eq, const frame *at, const mag_t radius) {
    pool scratch;
    pool_init(&scratch);
    vector_equation system;
    const bool serves = suits(eq, at) && divide(&system, &scratch, eq, at, radius);
    pool_clear(&scratch);
    return serves;
}

bool apparent_is_near(const problem *eq, spot x) {
    if (eq->system == NULL) {
        return false;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr centre = pool_arb(&scratch, 1);
    mag_ptr radius = pool_mag(&scratch, 1);
    mag_set_ui_2exp_si(radius, 1, -MODEL_FORMAL_BITS);
    model_space space = {&scratch, radius, 2, NEAR_BITS, MODEL_FINE, 0};
    spot_enclose(centre, eq->K, x, NEAR_BITS);
    const model lead = function_model(&space, eq->K, &eq->a[eq->order], centre);
    const bool is_near = space.trouble == MODEL_FINE && acb_contains_zero(lead.c);
    pool_clear(&scratch);
    return is_near;
}

/* One try at a frame's columns. */
typedef struct {
    model_space space;
    pool *memory; /* for the result */
    const problem *eq;
    const frame *at;
    slong bits;
    series_ball *basis;            /* the system's columns */
    acb_mat_struct *right_inverse; /* of their weights, without the last column's */
    bool needs_terms;
    bool needs_bits;
} basis_try;

static void sum_basis(basis_try *run, const vector_equation *system) {
    model_space *space = &run->space;
    for (slong j = 0; j < system->size + run->eq->forced && space->trouble == MODEL_FINE; j++) {
        const model y = vector_column(space, system, j);
        series_ball *own = &run->basis[j];
        *own =
            series_ball_new(space->memory, pool_acb(space->memory, 1), 1, y.known, space->radius);
        for (slong n = 0; n < y.length; n++) {
            acb_mul_si(own->c[0] + n, y.c + n, n % 2 == 0 ? 1 : run->at->variable.direction,
                       space->prec);
        }
        mag_set(own->tail, y.rest);
        own->real = y.real;
    }
}

/* The weights W have full rank, so W*(W^H*(W*W^H)^-1) is the identity. */
static bool invert_weights(basis_try *run) {
    pool *scratch = run->space.memory;
    const slong order = run->eq->order, size = run->eq->system->size, prec = run->space.prec;
    acb_mat_struct *weights = ball_matrix(scratch, order, size);
    acb_mat_struct *adjoint = ball_matrix(scratch, size, order);
    acb_mat_struct *square = ball_matrix(scratch, order, order);
    acb_mat_struct *inverse = ball_matrix(scratch, order, order);
    for (slong i = 0; i < order * size; i++) {
        acb_set(acb_mat_entry(weights, i / size, i % size),
                run->basis[i % size].c[0] + exponent_of(run->at, i / size));
    }
    run->right_inverse = ball_matrix(scratch, size, order);
    if (size == order) {
        return acb_mat_inv(run->right_inverse, weights, prec);
    }
    acb_mat_conjugate_transpose(adjoint, weights);
    acb_mat_mul(square, weights, adjoint, prec);
    const bool is_inverted = acb_mat_inv(inverse, square, prec);
    if (is_inverted) {
        acb_mat_mul(run->right_inverse, adjoint, inverse, prec);
    }
    return is_inverted;
}

/* More bits do not narrow the balls of an eigenvalue's range, so there only the tail counts. */
static void check_accuracy(basis_try *run, series_ball s) {
    mag_ptr norm = pool_mag(run->space.memory, 3), error = norm + 1, tail = norm + 2;
    mag_swap(tail, s.tail);
    series_ball_measure(norm, error, s);
    mag_swap(tail, s.tail);
    if (field_is_bound(run->eq->K)) {
        series_ball_norm(norm, s);
        mag_zero(error);
    }
    run->needs_bits = run->needs_bits || ball_bits_below(error, norm) <= run->bits;
    run->needs_terms = run->needs_terms ||
                       (ball_bits_below(s.tail, norm) <= run->bits && mag_cmp(s.tail, error) > 0);
}

/* The solution that is t^shift times a series, which starts as `start` does and has no other
 * weight.
 */
static series_ball solution_with(basis_try *run, series_ball start, slong shift, bool is_forced) {
    pool *scratch = run->space.memory;
    const slong order = run->eq->order, size = run->eq->system->size, prec = run->space.prec;
    acb_ptr weights = pool_acb(scratch, order), shares = pool_acb(scratch, size + 1);
    for (slong i = 0; i < order; i++) {
        const slong n = exponent_of(run->at, i);
        if (n >= shift && n - shift < start.length) {
            acb_set(weights + i, start.c[0] + n - shift);
        }
        if (is_forced) {
            acb_sub(weights + i, weights + i, run->basis[size].c[0] + n, prec);
        }
    }
    for (slong j = 0; j < size; j++) {
        acb_dot(shares + j, NULL, 0, acb_mat_entry(run->right_inverse, j, 0), 1, weights, 1, order,
                prec);
    }
    acb_one(shares + size);
    const series_ball sum =
        series_ball_combine(scratch, run->basis, shares, size + is_forced, prec);
    const series_ball s = series_ball_rebase(run->memory, sum, shift, prec);
    _acb_vec_set(s.c[0], start.c[0], FLINT_MIN(start.length, s.length));
    run->space.products += size * s.length;
    check_accuracy(run, s);
    return s;
}

static germ column_of(basis_try *run, slong j) {
    field *K = run->eq->K;
    const frame *at = run->at;
    model_space *space = &run->space;
    if (at->op == NULL) {
        const slong order = run->eq->order;
        const series_ball start =
            series_ball_new(space->memory, pool_acb(space->memory, 1), 1, order + 1, space->radius);
        acb_one(start.c[0] + j);
        series_ball head = start;
        head.length = order;
        return j == order && !run->eq->forced
                   ? (germ){NULL, 0, at->variable}
                   : germ_of_taylor(run->memory, K, solution_with(run, head, 0, j == order));
    }
    const frame_column *column = &at->columns[j];
    germ sum = {POOL_NEW(run->memory, germ_series, column->count), column->count, at->variable};
    for (slong i = 0; i < column->count; i++) {
        const exact_start *exact = &column->starts[i];
        germ_series *member = &sum.members[i];
        slong shift = 0;
        *member = germ_series_of(run->memory, K, exact->start, space->radius, space->prec);
        germ_gap(&shift, K, exact->start.exponent);
        if (!exact->ends) {
            member->balls = solution_with(run, member->balls, shift, exact->how->source_count > 0);
        }
    }
    return sum;
}

/* A first guess, past every exponent. */
static slong first_terms(const problem *eq, const frame *at, const mag_t growth, slong bits) {
    slong highest = 0;
    for (slong i = 0; i < eq->order; i++) {
        highest = FLINT_MAX(highest, exponent_of(at, i));
    }
    const double most = FLINT_MIN(mag_get_d(growth), (double)ENCLOSE_TERM_LIMIT);
    return highest + 24 + bits / 4 + 3 * (slong)most;
}

static void try_columns(germ *out, basis_try *run, const vector_equation *rough) {
    vector_equation system = expand_system(&run->space, run->eq, run->at);
    system.inverse_norms = rough->inverse_norms;
    system.ratio_norms = rough->ratio_norms;
    run->basis = POOL_NEW(run->space.memory, series_ball, rough->size + 1);
    sum_basis(run, &system);
    run->needs_terms = run->space.trouble != MODEL_FINE;
    run->needs_bits = run->needs_terms ? run->space.trouble == MODEL_VAGUE : !invert_weights(run);
    const bool has_basis = !run->needs_terms && !run->needs_bits;
    for (slong j = 0; has_basis && j <= run->at->count; j++) {
        out[j] = column_of(run, j);
    }
}

expand_outcome apparent_columns(germ *out, pool *memory, problem *eq, const frame *at,
                                const mag_t radius, slong bits, slong depth) {
    pool outer;
    pool_init(&outer);
    vector_equation rough;
    mag_ptr growth = pool_mag(&outer, 1);
    divide(&rough, &outer, eq, at, radius);
    vector_growth(growth, &rough, &outer);
    slong terms = first_terms(eq, at, growth, bits) + depth, guard = 64 + bits / 8;
    const bool is_wide = field_is_bound(eq->K);
    const slong most_terms = FLINT_MIN(is_wide ? 256 + 8 * bits : WORD_MAX, ENCLOSE_TERM_LIMIT);
    const slong most_guard = is_wide ? 2 * bits + 256 : ENCLOSE_PRECISION_LIMIT - bits;
    const slong most_work = eq->work + ENCLOSE_SERIES_WORK_LIMIT;
    bool is_done = false;
    while (!is_done && terms <= most_terms && guard <= most_guard && eq->work <= most_work &&
           field_ok(eq->K)) {
        pool scratch;
        pool_init(&scratch);
        basis_try run = {.space = {&scratch, radius, terms, bits + guard, MODEL_FINE, 0},
                         .memory = memory,
                         .eq = eq,
                         .at = at,
                         .bits = bits};
        try_columns(out, &run, &rough);
        problem_charge(eq, run.space.products, run.space.prec);
        pool_clear(&scratch);
        is_done = !run.needs_terms && !run.needs_bits;
        terms += run.needs_terms ? terms * 2 / 3 : 0;
        guard += run.needs_bits ? guard + bits / 4 : 0;
    }
    pool_clear(&outer);
    return is_done || !field_ok(eq->K) ? problem_outcome(eq)
                                       : problem_refuse_length(eq, at->centre);
}
