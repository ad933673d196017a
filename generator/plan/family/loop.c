/* The loop carries the latest terms c[k][n]*t^n of each row, and its sums. */
#include "plan/family/loop.h"

/* A plain step needs far fewer. But over a cell in which its state may be 0, the box proof cannot
 * show that it stops, and has to follow it to its limit. */
enum { STEP_TERMS_A_BIT = 4 };

/* One series in the loop. Only every stride-th term can be other than 0, and only those count. */
typedef struct {
    algebra *code;
    const symbolic_series *series;
    slong first_row; /* among all series' */
    slong stride;
    slong window;     /* how many earlier terms the recurrence reads */
    term_ratio below; /* the common denominator of its ratios */
    step_id t;
    bool is_lowered;
    slong lowering; /* the power of t that the carried terms lack */
    step_id *terms; /* by row: the window from its oldest, then those of this turn */
} loop_series;

static step_id *term_at(const loop_series *own, slong k, slong position) {
    return &own->terms[k * (own->window + LOOP_TURN_TERMS) + own->window + position];
}

static const char *row_suffix(const loop_series *own, slong k) {
    const slong row = own->first_row + k;
    return row > 0 ? pool_format(own->code->memory, "_%ld", (long)row) : "";
}

static slong stride_of(const symbolic_solution *all) {
    ulong stride = 0;
    for (slong series_index = 0; series_index < all->count; series_index++) {
        const symbolic_series *series = &all->series[series_index];
        for (slong i = 0; i < series->reach * series->log_count; i++) {
            const bool counts = !number_is_plainly_zero(series->ratios[i].common);
            stride = counts ? n_gcd(stride, (ulong)(i / series->log_count + 1)) : stride;
        }
        for (slong i = 0; i < series->seed_count * series->log_count; i++) {
            const slong n = i % series->seed_count;
            const bool counts = !number_is_plainly_zero(series->seeds[i / series->seed_count][n]);
            stride = counts ? n_gcd(stride, (ulong)n) : stride;
        }
    }
    return stride > 0 ? (slong)stride : 1;
}

/* R(j, i)*t^j, for j of this many strides. Several ratios share one division. */
static step_id ratio_of(const loop_series *own, slong back, slong i) {
    algebra *code = own->code;
    const slong j = back * own->stride;
    const term_ratio *r = &own->series->ratios[(j - 1) * own->series->log_count + i];
    const term_ratio product = ratio_product(code->wanted->K, r, &own->below);
    const step_id above = ratio_in_loop(code, &product, own->t, j);
    const step_id below = ratio_in_loop(code, &own->below, own->t, 0);
    if (own->window == 1 && own->series->log_count == 1) {
        return algebra_div(code, above, below);
    }
    const step_id inverse = algebra_div(code, code->one, below);
    return algebra_mul(code, above, algebra_name(code, inverse, "inverse_q%s", row_suffix(own, 0)));
}

static step_id ratio_for(const loop_series *own, slong back, slong i, slong position) {
    algebra_role(own->code, "ratio_factor");
    const step_id kept = algebra_of_term(own->code, ratio_of(own, back, i), position);
    algebra_role(own->code, "term_part");
    return algebra_name(own->code, kept, "ratio_%ld%s", (long)back, row_suffix(own, i));
}

/* The latest term is added last, which leaves one multiply-add on the chain from term to term. */
static void add_terms(const loop_series *own, slong position) {
    for (slong k = 0; k < own->series->log_count; k++) {
        step_id sum = own->code->zero;
        for (slong back = own->window; back >= 1; back--) {
            for (slong i = 0; k + i < own->series->log_count; i++) {
                sum = algebra_muladd(own->code, ratio_for(own, back, i, position),
                                     *term_at(own, k + i, position - back), sum);
            }
        }
        *term_at(own, k, position) =
            algebra_name(own->code, sum, "term_%ld%s", (long)position, row_suffix(own, k));
    }
}

/* What derivative d brings down from the term this far past the loop's index. */
static step_id weight_at(const loop_series *own, slong offset, slong d) {
    algebra *code = own->code;
    const slong shift = FLINT_MAX(series_whole_exponent(own->series), 0);
    step_id weight = code->one;
    for (slong i = 0; i < d; i++) {
        const step_id factor =
            algebra_index(code, RUNS_EACH_TURN, number_si(code->wanted->K, offset + shift - i));
        weight = algebra_mul(code, weight, factor);
    }
    return weight;
}

/* A sum that the loop carries. `opening` are the row's terms before the loop. */
static step_id sum_of(const loop_series *own, const step_id *opening, slong k, slong d,
                      step_id goes_on) {
    algebra *code = own->code;
    algebra_role(code, "first_sum");
    const slong shift = FLINT_MAX(series_whole_exponent(own->series), 0);
    step_id first = code->zero;
    for (slong n = 0; !own->is_lowered && n < code->form.loop.first_index; n++) {
        const number *weight = falling_factorial(code->wanted->K, n + shift, d);
        first = algebra_muladd(code, algebra_constant(code, weight), opening[n], first);
    }
    const char *name = pool_format(code->memory, "sum_%ld%s", (long)d, row_suffix(own, k));
    const step_id self = algebra_carried(code, first, name);
    algebra_role(code, "turn_sum");
    step_id turn = code->zero;
    for (slong position = 0; position < LOOP_TURN_TERMS; position++) {
        turn = algebra_muladd(code, weight_at(own, position * own->stride, d),
                              *term_at(own, k, position), turn);
    }
    algebra_assign(code, self, algebra_add(code, turn, self), goes_on);
    return self;
}

/* Derivative d, from the coefficients before the loop and its lowered sum of the later terms. */
static step_id raised(const loop_series *own, const step_id *opening, slong d, step_id sum) {
    algebra *code = own->code;
    algebra_role(code, "series_d%ld", (long)d);
    const slong shift = FLINT_MAX(series_whole_exponent(own->series), 0);
    sum = algebra_mul(code, sum, algebra_power(code, own->t, own->lowering + shift - d));
    for (slong n = code->form.loop.first_index - 1; n >= 0 && n + shift >= d; n--) {
        const number *weight = falling_factorial(code->wanted->K, n + shift, d);
        const step_id front = algebra_mul(code, algebra_constant(code, weight), opening[n]);
        sum = algebra_muladd(code, front, algebra_power(code, own->t, n + shift - d), sum);
    }
    return sum;
}

/* The terms before the loop, at k*first_index + n; if it is lowered, just their coefficients. The
 * last of them fill the window. */
static const step_id *open_terms(const loop_series *own) {
    algebra *code = own->code;
    const slong count = code->form.loop.first_index;
    step_id *opening = series_coefficients(code, own->series, number_si(code->wanted->K, 1), count);
    for (slong k = 0; k < own->series->log_count; k++) {
        for (slong n = 0; n < count; n++) {
            step_id *term = &opening[k * count + n];
            *term = algebra_mul(code, *term, algebra_power(code, own->t, own->is_lowered ? 0 : n));
            algebra_name(code, *term, "first_%ld%s", (long)n, row_suffix(own, k));
        }
        for (slong back = 1; back <= own->window; back++) {
            const char *name =
                pool_format(code->memory, "last_%ld%s", (long)back, row_suffix(own, k));
            const slong n = count - back * own->stride;
            step_id term = n >= 0 ? opening[k * count + n] : code->zero;
            if (own->is_lowered && n >= 0) {
                term = algebra_mul(code, term, algebra_power(code, own->t, n - own->lowering));
            }
            *term_at(own, k, -back) = algebra_carried(code, term, name);
        }
    }
    return opening;
}

/* A series has gone far enough once `rest` is no larger than `small`. */
typedef struct {
    step_id rest;
    step_id small;
} stop_rule;

/* The rule for y. A derivative's differs by its weight. */
static stop_rule rule_of(const loop_series *own, const step_id *opening, bound tail) {
    algebra *code = own->code;
    algebra_role(code, "term_sizes");
    step_id first = code->zero;
    step_id rest = code->zero;
    for (slong k = 0; k < own->series->log_count; k++) {
        for (slong n = 0; !own->is_lowered && n < own->series->seed_count; n++) {
            first = algebra_add(code, first,
                                algebra_abs(code, opening[k * code->form.loop.first_index + n]));
        }
        for (slong back = 1; back <= own->window; back++) {
            const step_id carried = *term_at(own, k, -back);
            rest = algebra_add(code, rest, algebra_abs(code, carried));
            if (own->is_lowered) {
                const step_id at_first = code->form.steps[carried].operands[0];
                first = algebra_add(code, first, algebra_abs(code, at_first));
            }
        }
    }
    const number *share = number_pow_si(code->wanted->K, number_si(code->wanted->K, 2),
                                        bound_exponent(tail) - 1 - LOOP_GAP_BITS);
    const step_id small = algebra_mul(code, algebra_constant(code, share), first);
    algebra_name(code, small, "small_size%s", row_suffix(own, 0));
    return (stop_rule){algebra_name(code, rest, "last_size%s", row_suffix(own, 0)), small};
}

static const step_id *add_series(const loop_series *own, loop_request asked, bool is_step) {
    algebra *code = own->code;
    const slong rows = own->series->log_count;
    const slong count = code->form.loop.first_index;
    const step_id *opening = open_terms(own);
    const stop_rule plain = rule_of(own, opening, asked.tail);
    for (slong position = 0; position < LOOP_TURN_TERMS; position++) {
        add_terms(own, position);
    }
    step_id *sums = POOL_NEW(code->memory, step_id, rows * (asked.derivative + 1));
    for (slong d = 0; d <= asked.derivative; d++) {
        algebra_role(code, "tail_bound");
        const step_id rest = algebra_mul(code, weight_at(own, 0, d), plain.rest);
        const step_id tail =
            algebra_mul(code, algebra_integer(code, WORD(1) << LOOP_GAP_BITS), rest);
        /* One function gives a step's whole state, so y alone stops no sooner. */
        const step_id tested =
            algebra_mul(code, weight_at(own, 0, is_step ? asked.derivative : d), plain.rest);
        const step_id is_large = algebra_less(code, plain.small, tested);
        algebra_name(code, is_large, "is_large_%ld%s", (long)d, row_suffix(own, 0));
        for (slong k = 0; k < rows; k++) {
            const step_id *row = opening + k * count;
            const bool is_empty = own->is_lowered && own->window == 0;
            const step_id sum = is_empty ? code->zero : sum_of(own, row, k, d, is_large);
            const step_id whole = algebra_widen(code, sum, tail);
            sums[k * (asked.derivative + 1) + d] =
                own->is_lowered ? raised(own, row, d, whole) : whole;
        }
    }
    /* The last terms bound the tail only from the least index on, so they keep the loop going. */
    const step_id index = algebra_index(code, RUNS_EACH_TURN, number_si(code->wanted->K, 0));
    const step_id is_early = algebra_less(code, index, algebra_call(code, OP_UPPER, asked.least));
    algebra_name(code, is_early, "is_early");
    for (slong k = 0; k < rows; k++) {
        for (slong back = own->window; back >= 1; back--) {
            const step_id next = *term_at(own, k, LOOP_TURN_TERMS - back);
            algebra_assign(code, *term_at(own, k, -back), next, is_early);
        }
    }
    return sums;
}

const step_id *const *loop_build(algebra *code, const symbolic_solution *all, loop_request asked) {
    const slong stride = stride_of(all);
    const slong lowering = asked.is_lowered ? asked.derivative : 0;
    slong seed_count = 0;
    for (slong index = 0; index < all->count; index++) {
        seed_count = FLINT_MAX(seed_count, all->series[index].seed_count);
        if (lowering > 0) {
            seed_count = FLINT_MAX(seed_count, lowering + all->series[index].reach);
        }
    }
    const slong limit =
        all->is_step ? STEP_TERMS_A_BIT * code->wanted->type->precision : LOOP_INDEX_LIMIT;
    code->form.loop = (loop_range){(seed_count + stride - 1) / stride * stride, stride, limit};
    const step_id **sums = POOL_NEW(code->memory, const step_id *, all->count);
    for (slong index = 0, row = 0; index < all->count; index++) {
        const symbolic_series *series = &all->series[index];
        const slong window = series->reach / stride;
        const loop_series own = {
            .code = code,
            .series = series,
            .first_row = row,
            .stride = stride,
            .window = window,
            .below = ratio_common_denominator(code->wanted->K, series->ratios,
                                              series->reach * series->log_count),
            .t = asked.t,
            .is_lowered = asked.is_lowered,
            .lowering = lowering,
            .terms =
                POOL_NEW(code->memory, step_id, series->log_count * (window + LOOP_TURN_TERMS))};
        sums[index] = add_series(&own, asked, all->is_step);
        row += series->log_count;
    }
    return sums;
}
