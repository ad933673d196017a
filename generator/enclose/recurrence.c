/* The recurrence equates the coefficients of each power of t. It keeps the coefficients of every
 * B_i(theta) y, so that a term costs one dot product for each i. With an integer recurrence, only
 * the bound needs those. */
#include "enclose/recurrence.h"

#include "enclose/ball.h"
#include "enclose/integer_recurrence.h"

void recurrence_divide(theta_equation *equation, model_space *space) {
    const slong order = equation->order;
    const model inverse = model_inverse(space, model_fit(space, equation->p[order]));
    mag_ptr norm = pool_mag(space->memory, 2);
    model *ratios = POOL_NEW(space->memory, model, order);
    model_norm(norm, inverse, space->radius);
    /* A loose inverse would still be right, but would ask for too many terms. */
    mag_mul_2exp_si(norm + 1, inverse.rest, 6);
    if (mag_cmp(norm + 1, norm) > 0) {
        model_complain(space, MODEL_UNBOUNDED);
    }
    for (slong i = 0; i < order && space->trouble == MODEL_FINE; i++) {
        ratios[i] = model_mul(space, model_fit(space, equation->p[i]), inverse);
    }
    equation->inverse_norm = norm;
    equation->ratios = ratios;
}

typedef struct {
    pool scratch;
    const theta_equation *equation;
    const series_start *from;
    slong prec;
    slong logs;
    slong length;
    slong capacity;
    slong products;
    bool real;                    /* every term is */
    integer_recurrence *integers; /* NULL if there is none */
    acb_ptr *images;  /* [i*logs + k][n]: the coefficient of t^n * log(t)^k in B_i(theta) y */
    slong skipped;    /* the n at which the images start, for i > 0 */
    acb_ptr factors;  /* lambda + n less the root of B_(i + 1)/B_i */
    acb_ptr indicial; /* the indicial polynomial at lambda + n */
    acb_ptr sum;
    mag_ptr *suffixes;  /* of each p[i] */
    mag_ptr variations; /* the norm of each ratio less its constant term */
    mag_ptr power;      /* radius^length */
    mag_ptr norm;       /* of the terms so far */
    mag_ptr change;     /* the same without the first */
    mag_ptr spread;     /* the norm of their radii */
    mag_ptr latest;     /* the size of the last term that was not 0 */
    slong latest_index;
} summation;

static acb_ptr image(const summation *run, slong i, slong k, slong n) {
    return run->images[i * run->logs + k] + (i > 0 ? n - run->skipped : n);
}

static void summation_init(summation *run, const theta_equation *equation, const series_start *from,
                           slong prec) {
    *run = (summation){.equation = equation, .from = from, .prec = prec};
    pool *memory = &run->scratch;
    pool_init(memory);
    const slong order = equation->order;
    run->logs = FLINT_MAX(from->start.logs, from->forcing_count);
    run->images = POOL_NEW(memory, acb_ptr, (order + 1) * run->logs);
    run->factors = pool_acb(memory, order + 2);
    run->indicial = run->factors + order;
    run->sum = run->indicial + 1;
    run->suffixes = POOL_NEW(memory, mag_ptr, order + 1);
    run->variations = pool_mag(memory, order + 5);
    run->power = run->variations + order;
    run->norm = run->power + 1;
    run->spread = run->power + 2;
    run->latest = run->power + 3;
    run->change = run->power + 4;
    mag_one(run->power);
    for (slong i = 0; i <= order; i++) {
        run->suffixes[i] = pool_mag(memory, equation->p[i].length + 1);
        model_suffix_norms(run->suffixes[i], equation->p[i], equation->radius);
        if (i < order && equation->ratios != NULL) {
            mag_ptr suffix = pool_mag(memory, equation->ratios[i].length + 1);
            model_suffix_norms(suffix, equation->ratios[i], equation->radius);
            mag_set(run->variations + i, suffix + 1);
        }
    }
}

static void make_room(summation *run) {
    if (run->length < run->capacity) {
        return;
    }
    run->capacity = FLINT_MAX(2 * run->capacity, 128);
    const slong rows = run->integers != NULL ? 1 : (run->equation->order + 1) * run->logs;
    for (slong j = 0; j < rows; j++) {
        acb_ptr larger = pool_acb(&run->scratch, run->capacity);
        for (slong n = 0; n < run->length; n++) {
            acb_swap(larger + n, run->images[j] + n);
        }
        run->images[j] = larger;
    }
}

static void set_factors(summation *run, slong n) {
    const theta_equation *equation = run->equation;
    acb_set(run->indicial, equation->p[equation->order].c);
    for (slong i = equation->order - 1; i >= 0; i--) {
        ball_add_si(run->factors + i, run->from->start.lambda, equation->falling ? n - i : n,
                    run->prec);
        acb_mul(run->indicial, run->indicial, run->factors + i, run->prec);
        acb_add(run->indicial, run->indicial, equation->p[i].c, run->prec);
    }
}

/* theta takes t^a * log(t)^(k + 1) to a times itself, plus (k + 1) * t^a * log(t)^k. */
static void fill_images(summation *run, slong k, slong n) {
    for (slong i = 0; i < run->equation->order; i++) {
        acb_ptr next = image(run, i + 1, k, n);
        acb_mul(next, image(run, i, k, n), run->factors + i, run->prec);
        if (k + 1 < run->logs) {
            acb_addmul_si(next, image(run, i, k + 1, n), k + 1, run->prec);
        }
    }
}

/* With the unknown coefficient set to 0, the residual is its true value times the indicial
 * polynomial. */
static void solve_term(summation *run, slong k, slong n) {
    const series_start *from = run->from;
    acb_ptr unknown = image(run, 0, k, n);
    if (k + 1 < run->logs) {
        fill_images(run, k, n);
    }
    if (k < from->forcing_count && n < from->forcing[k].length) {
        acb_set(run->sum, from->forcing[k].c + n);
    } else {
        acb_zero(run->sum);
    }
    for (slong i = 0; i <= run->equation->order; i++) {
        const model *p = &run->equation->p[i];
        const slong count = FLINT_MIN(p->length, n + 1);
        acb_srcptr last = image(run, i, k, n);
        if (run->real) {
            /* A stride of two arb_t steps from one real part to the next. */
            arb_dot(acb_realref(run->sum), acb_realref(run->sum), 1, acb_realref(p->c), 2,
                    acb_realref(last), -2, count, run->prec);
        } else {
            acb_dot(run->sum, run->sum, 1, p->c, 1, last, -1, count, run->prec);
        }
        run->products += count / 2 + 4;
    }
    if (!acb_is_zero(run->sum) || acb_contains_zero(run->indicial)) {
        acb_div(unknown, run->sum, run->indicial, run->prec);
    }
}

static void weigh_term(summation *run, slong n) {
    mag_t size, part;
    mag_init(size);
    mag_init(part);
    for (slong k = 0; k < run->logs; k++) {
        acb_srcptr c = image(run, 0, k, n);
        acb_get_mag(part, c);
        mag_addmul(size, part, run->power);
        ball_spread(part, c);
        mag_addmul(run->spread, part, run->power);
    }
    if (!mag_is_zero(size)) {
        mag_add(run->norm, run->norm, size);
        if (n > 0) {
            mag_add(run->change, run->change, size);
        }
        mag_swap(run->latest, size);
        run->latest_index = n;
    }
    mag_mul(run->power, run->power, run->equation->radius);
    mag_clear(part);
    mag_clear(size);
}

/* A polynomial p[i] reads only its last few images. */
static void forget_images(summation *run, slong n) {
    for (slong i = 1; i <= run->equation->order; i++) {
        const model *p = &run->equation->p[i];
        for (slong k = 0; k < run->logs && n >= p->length && mag_is_zero(p->rest); k++) {
            acb_zero(image(run, i, k, n - p->length));
        }
    }
}

static void add_integer_term(summation *run, slong n) {
    const series_start *from = run->from;
    if (n < from->start.length) {
        acb_set(image(run, 0, 0, n), from->start.c[0] + n);
        return;
    }
    const bool is_forced = from->forcing_count > 0 && n < from->forcing->length;
    integer_recurrence_solve(image(run, 0, 0, 0), n, run->integers,
                             is_forced ? acb_realref(from->forcing->c + n) : NULL, run->prec);
    run->products += run->integers->width + 8;
}

static void add_general_term(summation *run, slong n) {
    const series_ball *start = &run->from->start;
    set_factors(run, n);
    for (slong k = run->logs - 1; k >= 0; k--) {
        if (n >= start->length) {
            solve_term(run, k, n);
        } else if (k < start->logs) {
            acb_set(image(run, 0, k, n), start->c[k] + n);
        }
        fill_images(run, k, n);
    }
    forget_images(run, n);
}

static void add_term(summation *run) {
    const slong n = run->length;
    make_room(run);
    if (run->integers != NULL) {
        add_integer_term(run, n);
    } else {
        add_general_term(run, n);
    }
    weigh_term(run, n);
    run->length++;
}

/* Makes the images that the residual reads, which an integer recurrence left out. */
static void fill_last_images(summation *run, pool *scratch) {
    slong count = 0;
    for (slong i = 0; i <= run->equation->order; i++) {
        count = FLINT_MAX(count, run->equation->p[i].length);
    }
    run->skipped = FLINT_MAX(run->length - count, 0);
    for (slong i = 1; i <= run->equation->order; i++) {
        run->images[i] = pool_acb(scratch, count);
    }
    for (slong n = run->skipped; n < run->length; n++) {
        set_factors(run, n);
        fill_images(run, 0, n);
    }
}

/* The norm of what the terms so far leave of the equation, all of it from t^length on. */
static void bound_residual(mag_t out, summation *run, pool *scratch) {
    const theta_equation *equation = run->equation;
    const slong length = run->length;
    mag_ptr power = pool_mag(scratch, 2);
    mag_ptr size = power + 1;
    mag_zero(out);
    if (run->integers != NULL) {
        fill_last_images(run, scratch);
    }
    for (slong k = 0; k < run->from->forcing_count; k++) {
        const model *g = &run->from->forcing[k];
        mag_ptr suffix = pool_mag(scratch, g->length + 1);
        model_suffix_norms(suffix, *g, equation->radius);
        mag_add(out, out, suffix + FLINT_MIN(length, g->length));
    }
    for (slong i = 0; i <= equation->order; i++) {
        const model *p = &equation->p[i];
        const slong first = mag_is_zero(p->rest) ? FLINT_MAX(length - p->length, 0) : 0;
        mag_pow_ui(power, equation->radius, (ulong)first);
        for (slong n = first; n < length; n++) {
            for (slong k = 0; k < run->logs; k++) {
                acb_get_mag(size, image(run, i, k, n));
                mag_mul(size, size, power);
                mag_addmul(out, size, run->suffixes[i] + FLINT_MIN(length - n, p->length));
            }
            mag_mul(power, power, equation->radius);
        }
    }
}

/* A lower bound nu on |lambda + n - root| - (logs - 1), for n >= length. */
static void least_factor(mag_t out, const summation *run, const acb_t root) {
    arb_t least;
    arb_init(least);
    arb_sub(least, acb_realref(run->from->start.lambda), acb_realref(root), run->prec);
    arb_add_si(least, least, run->length - run->logs + 1, 64);
    if (arb_is_positive(least)) {
        arb_get_mag_lower(out, least);
    } else {
        mag_zero(out);
    }
    arb_clear(least);
}

/* The product of the nu[j], less the sum over i of variations[i] times the product over j < i of
 * nu[j] + |roots[j] - root j of B_order|; or 0 if that is not positive. */
static void bound_divisor(mag_t out, const summation *run, pool *scratch) {
    const theta_equation *equation = run->equation;
    mag_ptr nu = pool_mag(scratch, 4);
    mag_ptr factor = nu + 1;
    mag_ptr product = nu + 2;
    mag_ptr sum = nu + 3;
    mag_one(out);
    mag_one(product);
    for (slong j = 0; j < equation->order; j++) {
        mag_addmul(sum, product, run->variations + j);
        least_factor(nu, run, equation->roots + j);
        mag_mul_lower(out, out, nu);
        if (!equation->falling) {
            acb_get_mag(factor, equation->roots + j);
        }
        mag_add(nu, nu, factor);
        mag_mul(product, product, nu);
    }
    mag_sub_lower(out, out, sum);
}

/* The tail is at most |1/p[order]| * |residual| over that divisor. */
static void bound_tail(mag_t tail, summation *run) {
    pool scratch;
    pool_init(&scratch);
    mag_ptr divisor = pool_mag(&scratch, 1);
    bound_divisor(divisor, run, &scratch);
    mag_inf(tail);
    if (!mag_is_zero(divisor)) {
        bound_residual(tail, run, &scratch);
        mag_mul(tail, tail, run->equation->inverse_norm);
        mag_div(tail, tail, divisor);
    }
    pool_clear(&scratch);
}

static bool is_negligible(const mag_t size, const mag_t norm, slong bits) {
    mag_t scaled;
    mag_init(scaled);
    mag_mul_2exp_si(scaled, size, bits);
    const bool negligible = mag_is_finite(size) && mag_cmp(scaled, norm) <= 0;
    mag_clear(scaled);
    return negligible;
}

static slong terms_known(slong least, const model *models, slong count) {
    for (slong i = 0; i < count; i++) {
        if (!mag_is_zero(models[i].rest)) {
            least = FLINT_MIN(least, models[i].known);
        }
    }
    return least;
}

static sum_outcome sum_terms(mag_t tail, summation *run, const sum_goal *goal) {
    const theta_equation *equation = run->equation;
    slong known = terms_known(WORD_MAX, equation->p, equation->order + 1);
    known = terms_known(known, run->from->forcing, run->from->forcing_count);
    const slong last = FLINT_MIN(known, goal->most_terms);
    slong next_check = FLINT_MAX(goal->least_terms, run->from->start.length);
    while (run->length < last && next_check <= last) {
        if (run->products > goal->most_products) {
            return SUM_TOO_LONG;
        }
        add_term(run);
        if (run->length < next_check) {
            continue;
        }
        if (!is_negligible(run->spread, run->norm, goal->bits)) {
            return SUM_NEEDS_PRECISION;
        }
        /* Measure against the terms after the first: the derivative of 1 - t^1000 is tiny, but a
         * path may amplify its error. */
        mag_srcptr norm = mag_is_zero(run->change) ? run->norm : run->change;
        if (is_negligible(run->latest, norm, goal->bits) || run->length == last ||
            run->length > 2 * run->latest_index + 4) {
            bound_tail(tail, run);
            if (is_negligible(tail, run->length == last ? run->norm : norm, goal->bits)) {
                return SUM_DONE;
            }
            next_check = FLINT_MIN(run->length + 2 + run->length / 16, last);
        }
    }
    return known < goal->most_terms ? SUM_NEEDS_MODEL : SUM_TOO_LONG;
}

static bool all_real(const summation *run) {
    const series_start *from = run->from;
    bool real = from->start.real && acb_is_real(from->start.lambda);
    for (slong i = 0; i <= run->equation->order; i++) {
        real = real && run->equation->p[i].real;
    }
    for (slong k = 0; k < from->forcing_count; k++) {
        real = real && from->forcing[k].real;
    }
    return real;
}

/* The models must be polynomials with no rest, or the residual would read every image. */
static bool has_integer_recurrence(const summation *run) {
    const theta_equation *equation = run->equation;
    return equation->rational != NULL && run->from->lambda != NULL && run->logs == 1 &&
           run->from->start.logs == 1 && run->real &&
           terms_known(WORD_MAX, equation->p, equation->order + 1) == WORD_MAX;
}

static void summation_start(summation *run, const theta_equation *equation,
                            const series_start *from, slong prec) {
    summation_init(run, equation, from, prec);
    run->real = all_real(run);
    if (has_integer_recurrence(run)) {
        run->integers = integer_recurrence_new(&run->scratch, equation->rational, equation->order,
                                               equation->falling, from->lambda);
    }
}

static series_ball take_terms(pool *memory, summation *run) {
    series_ball out = series_ball_new(memory, run->from->start.lambda, run->logs, run->length,
                                      run->equation->radius);
    out.real = run->real;
    for (slong k = 0; k < run->logs; k++) {
        for (slong n = 0; n < run->length; n++) {
            acb_swap(out.c[k] + n, image(run, 0, k, n));
        }
    }
    return out;
}

sum_outcome recurrence_sum(series_ball *out, slong *products, pool *memory,
                           const theta_equation *equation, const series_start *from,
                           const sum_goal *goal) {
    summation run;
    summation_start(&run, equation, from, goal->prec);
    mag_ptr tail = pool_mag(&run.scratch, 1);
    const sum_outcome outcome = sum_terms(tail, &run, goal);
    if (outcome == SUM_DONE) {
        *out = take_terms(memory, &run);
        mag_set(out->tail, tail);
    }
    *products += run.products;
    pool_clear(&run.scratch);
    return outcome;
}

series_ball recurrence_terms(mag_t residual, slong *products, pool *memory,
                             const theta_equation *equation, const series_start *from, slong length,
                             slong prec) {
    summation run;
    summation_start(&run, equation, from, prec);
    while (run.length < length) {
        add_term(&run);
    }
    bound_residual(residual, &run, &run.scratch);
    const series_ball out = take_terms(memory, &run);
    *products += run.products;
    pool_clear(&run.scratch);
    return out;
}
