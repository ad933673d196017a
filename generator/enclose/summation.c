/* The recurrence equates the coefficients of each power of t. It keeps the coefficients of every
 * B_i(theta) y, so that a term costs one dot product for each i. With an integer recurrence, only
 * the bound needs those. */
#include "enclose/summation.h"

#include "enclose/ball.h"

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
        acb_ptr next = summation_image(run, i + 1, k, n);
        acb_mul(next, summation_image(run, i, k, n), run->factors + i, run->prec);
        if (k + 1 < run->logs) {
            acb_addmul_si(next, summation_image(run, i, k + 1, n), k + 1, run->prec);
        }
    }
}

/* With the unknown coefficient set to 0, the residual is its true value times the indicial
 * polynomial. */
static void solve_term(summation *run, slong k, slong n) {
    const series_start *from = run->from;
    acb_ptr unknown = summation_image(run, 0, k, n);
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
        acb_srcptr last = summation_image(run, i, k, n);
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
        acb_srcptr c = summation_image(run, 0, k, n);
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
            acb_zero(summation_image(run, i, k, n - p->length));
        }
    }
}

static void add_integer_term(summation *run, slong n) {
    const series_start *from = run->from;
    if (n < from->start.length) {
        acb_set(summation_image(run, 0, 0, n), from->start.c[0] + n);
        return;
    }
    const bool is_forced = from->forcing_count > 0 && n < from->forcing->length;
    integer_recurrence_solve(summation_image(run, 0, 0, 0), n, run->integers,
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
            acb_set(summation_image(run, 0, k, n), start->c[k] + n);
        }
        fill_images(run, k, n);
    }
    forget_images(run, n);
}

void summation_add_term(summation *run) {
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

void summation_fill_last_images(summation *run, pool *scratch) {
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

slong summation_terms_known(slong least, const model *models, slong count) {
    for (slong i = 0; i < count; i++) {
        if (!mag_is_zero(models[i].rest)) {
            least = FLINT_MIN(least, models[i].known);
        }
    }
    return least;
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
           summation_terms_known(WORD_MAX, equation->p, equation->order + 1) == WORD_MAX;
}

void summation_start(summation *run, const theta_equation *equation, const series_start *from,
                     slong prec) {
    summation_init(run, equation, from, prec);
    run->real = all_real(run);
    if (has_integer_recurrence(run)) {
        run->integers = integer_recurrence_new(&run->scratch, equation->rational, equation->order,
                                               equation->falling, from->lambda);
    }
}

series_ball summation_take_terms(pool *memory, summation *run) {
    series_ball out = series_ball_new(memory, run->from->start.lambda, run->logs, run->length,
                                      run->equation->radius);
    out.real = run->real;
    for (slong k = 0; k < run->logs; k++) {
        for (slong n = 0; n < run->length; n++) {
            acb_swap(out.c[k] + n, summation_image(run, 0, k, n));
        }
    }
    return out;
}
