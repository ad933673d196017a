/* Writes the sum of the series, with their tails, and the product rule for powers and logs. */
#include "plan/family/sum.h"

#include "frobenius/solution.h"
#include "plan/family/analytic/convolution.h"
#include "plan/family/conditions/multiples.h"
#include "plan/family/loop.h"
#include "plan/family/nested.h"

enum { FACTOR_BITS = 4 }; /* of a tail's factor, rounded up */

typedef struct {
    algebra *code;
    field *K;
    const symbolic_solution *all;
    sum_shape shape;
    const number *scale;
    step_id t;
    step_id s;
    const step_id **coefficients; /* of each series */
    const step_id *const *sums;   /* in their place with a loop, as loop_build gives them */
    const step_id *multiples;     /* of each series, under open conditions; else NULL */
    slong sum_count;              /* of each row */
} sum_builder;

/* One term of a derivative that is not analytic. */
typedef struct {
    step_id value;
    bound exponent; /* in the middle of its range */
    slong log_power;
} series_term;

typedef struct {
    series_term *terms; /* from the least dominant as t tends to 0 */
    slong count;
} series_term_list;

static step_id power_of_s(const sum_builder *b, slong n) {
    const step_id power = algebra_power(b->code, b->s, n);
    return n > 1 ? algebra_name(b->code, power, "s%ld", (long)n) : power;
}

/* The sum of c[n]*s^(n + shift), over the n that are not skipped. Neighbours are added first, and
 * then Horner's rule runs in the square: that halves its chain, and cancels no more than it does.
 */
static step_id polynomial(const sum_builder *b, const step_id *c, slong count, slong shift) {
    algebra *code = b->code;
    slong first = 0;
    while (first < count && c[first] == code->zero) {
        first++;
    }
    if (first == count) {
        return code->zero;
    }
    slong stride = 0;
    for (slong n = first; n < count; n++) {
        stride = c[n] != code->zero ? (slong)n_gcd((ulong)(n - first), (ulong)stride) : stride;
    }
    stride = stride > 0 ? stride : count;
    step_id sum = code->zero;
    for (slong n = count - 1 - (count - 1 - first) % (2 * stride); n >= first; n -= 2 * stride) {
        algebra_role(code, "horner_%ld", (long)n);
        const step_id next = n + stride < count ? c[n + stride] : code->zero;
        const step_id both = algebra_muladd(code, next, power_of_s(b, stride), c[n]);
        sum = algebra_muladd(code, sum, power_of_s(b, 2 * stride), both);
    }
    return algebra_mul(code, sum, power_of_s(b, first + shift));
}

/* A ball around 0 that holds the sum in the tail's bound. */
static step_id last_terms(const sum_builder *b, slong index, slong d) {
    const symbolic_series *series = &b->all->series[index];
    const slong terms = b->shape.terms;
    algebra_role(b->code, "tail_bound");
    if (series->convolved != NULL) {
        /* The entries of the state share one bound. */
        const slong shared = b->shape.passes_on ? series->convolved->order - 1 : 0;
        const convolved_sum own = {terms, FLINT_MAX(d, FLINT_MIN(shared, terms)),
                                   lower_number(b->code, b->scale), b->s};
        return convolution_tail(b->code, series, b->coefficients[index], own);
    }
    step_id sum = b->code->zero;
    for (slong i = 1; b->shape.factors != NULL && i <= FLINT_MIN(series->reach, terms); i++) {
        bound factor = b->shape.factors[index][i - 1];
        factor = bound_shorten(factor, FACTOR_BITS, ARF_RND_CEIL);
        const step_id rounded = algebra_constant(b->code, number_arf(b->K, AS_ARF(factor)));
        for (slong k = 0; k < series->log_count; k++) {
            const step_id c = b->coefficients[index][k * terms + terms - i];
            sum = algebra_widen(b->code, sum, algebra_mul(b->code, rounded, c));
        }
    }
    return algebra_name(b->code, sum, "tail%s",
                        index > 0 ? pool_format(b->code->memory, "%ld", (long)index) : "");
}

/* Derivative d in s of s^shift times row k of a series. */
static step_id row_derivative(const sum_builder *b, slong index, slong k, slong d, slong shift) {
    algebra *code = b->code;
    if (b->shape.in_loop) {
        const step_id sum = b->sums[index][k * b->sum_count + d];
        if (b->shape.careful != KIND_NONE) {
            return sum;
        }
        return d > shift ? algebra_div(code, sum, power_of_s(b, d - shift))
                         : algebra_mul(code, sum, power_of_s(b, shift - d));
    }
    const slong terms = b->shape.terms;
    step_id *c = POOL_NEW(code->memory, step_id, terms);
    for (slong n = 0; n < terms; n++) {
        algebra_role(code, "d%ld_c%ld", (long)d, (long)n);
        const step_id times = algebra_constant(code, falling_factorial(b->K, n + shift, d));
        c[n] = algebra_mul(code, times, b->coefficients[index][k * terms + n]);
    }
    const step_id sum = polynomial(b, c, terms, shift - d);
    const step_id times = algebra_constant(code, falling_factorial(b->K, terms + shift, d));
    const step_id tail = algebra_mul(code, times, last_terms(b, index, d));
    const step_id left_out = algebra_mul(code, tail, power_of_s(b, terms + shift - d));
    algebra_role(code, "series_d%ld", (long)d);
    return algebra_widen(code, sum, left_out);
}

static void add_term(const sum_builder *b, series_term_list *list, series_term next) {
    (void)POOL_APPEND(b->code->memory, list->terms, list->count);
    series_term *at = &list->terms[list->count - 1];
    for (; at > list->terms; at--) {
        const int order = bound_compare(at[-1].exponent, next.exponent);
        if (order > 0 || (order == 0 && at[-1].log_power <= next.log_power)) {
            break;
        }
        *at = at[-1];
    }
    *at = next;
}

/* The term  multiple * weight * sum * t^exponent * log(t)^log_power. */
static series_term term_of(const sum_builder *b, const symbolic_series *series,
                           const number *multiple, step_id sum, const number *exponent,
                           slong log_power) {
    algebra *code = b->code;
    algebra_role(code, "weight_factor");
    const slong index = series - b->all->series;
    const step_id weight = algebra_mul(code, lower_number(code, series->weight),
                                       b->multiples != NULL ? b->multiples[index] : code->one);
    algebra_name(code, weight, "weight%ld", (long)index);
    algebra_role(code, "y_term");
    const step_id multiplied = algebra_mul(code, lower_number(code, multiple), sum);
    const step_id front = algebra_mul(code, weight, multiplied);
    algebra_role(code, "exponent_r");
    const step_id power = lower_exponent(code, exponent);
    algebra_role(code, "y_term");
    const interval range = box_range(code, power, box_declared(code));
    return (series_term){algebra_term(code, front, b->t, power, log_power), box_middle(range),
                         log_power};
}

/* By Leibniz's rule. Derivative j of t^r*log(t)^k/k! is t^(r - j) times the sum over i of
 * f_i*log(t)^(k - i)/(k - i)!, where the f_i are the coefficients of (r + z)*...*(r + z - j + 1).
 */
static void add_singular_terms(const sum_builder *b, series_term_list *list, slong index, slong d) {
    field *K = b->K;
    const symbolic_series *series = &b->all->series[index];
    poly f = poly_constant(K, number_pow_si(K, number_si(K, b->all->direction), d));
    for (slong j = 0; j <= d; j++) {
        const number *exponent = number_add_si(K, series->exponent, -j);
        fmpz *binomial = pool_fmpz(field_pool(K), 1);
        fmpz_bin_uiui(binomial, (ulong)d, (ulong)j);
        const number *front =
            number_mul(K, number_fmpz(K, binomial), number_pow_si(K, b->scale, j - d));
        for (slong l = 0; l < series->log_count; l++) {
            step_id sum = b->code->zero;
            for (slong i = 0; l + i < series->log_count; i++) {
                const step_id times = lower_number(b->code, poly_coefficient(K, f, i));
                sum =
                    algebra_muladd(b->code, times, row_derivative(b, index, l + i, d - j, 0), sum);
            }
            const number *multiple = number_div(K, front, falling_factorial(K, l, l));
            add_term(b, list, term_of(b, series, multiple, sum, exponent, l));
        }
        f = poly_mul(K, f, poly_linear(K, exponent, number_si(K, 1)));
    }
}

/* With a loop and no log, every derivative shares one power of t, which need not wait for it. */
static series_term shared_term(const sum_builder *b, slong index, slong d) {
    field *K = b->K;
    algebra *code = b->code;
    const symbolic_series *series = &b->all->series[index];
    const number *multiple = number_pow_si(K, number_si(K, b->all->direction), d);
    step_id sum = code->zero;
    for (slong j = 0; j <= d; j++) {
        sum = algebra_muladd(code, lower_number(code, multiple), b->sums[index][d - j], sum);
        multiple = number_mul(K, multiple, number_add_si(K, series->exponent, -j));
        multiple = number_div(K, number_mul_si(K, multiple, d - j), number_si(K, j + 1));
    }
    series_term out = term_of(b, series, number_si(K, 1), code->one, series->exponent, 0);
    algebra_name(code, out.value, "power_%ld", (long)index);
    out.value = algebra_mul(code, out.value, algebra_div(code, sum, power_of_s(b, d)));
    return out;
}

static step_id derivative(const sum_builder *b, slong d) {
    field *K = b->K;
    series_term_list list = {0};
    for (slong index = 0; index < b->all->count; index++) {
        const symbolic_series *series = &b->all->series[index];
        const slong shift = series_whole_exponent(series);
        if (shift < 0 && b->shape.in_loop && b->shape.careful == KIND_NONE &&
            series->log_count == 1) {
            add_term(b, &list, shared_term(b, index, d));
            continue;
        }
        if (shift < 0) {
            add_singular_terms(b, &list, index, d);
            continue;
        }
        const number *sign = number_pow_si(K, number_si(K, b->all->direction), d);
        const number *multiple = number_mul(K, sign, number_pow_si(K, b->scale, shift - d));
        const step_id sum = row_derivative(b, index, 0, d, shift);
        add_term(b, &list, term_of(b, series, multiple, sum, number_si(K, 0), 0));
    }
    step_id sum = b->code->zero;
    for (slong i = 0; i < list.count; i++) {
        sum = algebra_prevail(b->code, list.terms[i].value, sum);
    }
    return sum;
}

/* y by the nested fraction, which has the same terms and the same tail; or STEP_NONE. */
static step_id nested_value(const sum_builder *b) {
    const symbolic_series *series = b->all->series;
    const bool may_nest = b->shape.may_nest && b->coefficients != NULL && b->all->count == 1;
    const slong stride = may_nest ? nested_stride(series) : 0;
    if (stride == 0) {
        return STEP_NONE;
    }
    const step_id over_first =
        nested_sum(b->code, series, b->scale, power_of_s(b, stride), b->shape.terms);
    const step_id kept = algebra_mul(b->code, b->coefficients[0][0], over_first);
    const step_id tail = last_terms(b, 0, 0);
    const step_id left_out = algebra_mul(b->code, tail, power_of_s(b, b->shape.terms));
    const step_id sum = algebra_widen(b->code, kept, left_out);
    const slong shift = series_whole_exponent(series);
    if (shift < 0) {
        return term_of(b, series, number_si(b->K, 1), sum, series->exponent, 0).value;
    }
    const step_id shifted = algebra_mul(b->code, sum, power_of_s(b, shift));
    return term_of(b, series, number_pow_si(b->K, b->scale, shift), shifted, number_si(b->K, 0), 0)
        .value;
}

static void add_coefficients(sum_builder *b) {
    algebra *code = b->code;
    const slong terms = b->shape.terms;
    b->coefficients = POOL_NEW(code->memory, const step_id *, b->all->count);
    for (slong index = 0, row = 0; index < b->all->count; index++) {
        const symbolic_series *series = &b->all->series[index];
        b->coefficients[index] = series_coefficients(code, series, b->scale, terms);
        for (slong k = 0; k < series->log_count; k++, row++) {
            const char *suffix = row > 0 ? pool_format(code->memory, "_%ld", (long)row) : "";
            for (slong n = 0; n < terms; n++) {
                algebra_name(code, b->coefficients[index][k * terms + n], "c%ld%s", (long)n,
                             suffix);
            }
        }
    }
}

static void add_loop(sum_builder *b, slong sum_count) {
    algebra *code = b->code;
    const loop_shape shape = b->shape.loop;
    const step_id scale = b->all->is_step
                              ? INPUT_SCALE
                              : algebra_constant(code, number_arf(b->K, AS_ARF(shape.scale)));
    const step_id more =
        algebra_div(code, shape.power == 1 ? algebra_abs(code, b->t) : b->t, scale);
    const step_id base = algebra_integer(code, shape.least);
    const step_id least = algebra_add(code, algebra_power(code, more, shape.power), base);
    algebra_name(code, least, "least_terms");
    b->sum_count = sum_count;
    b->sums = loop_build(
        code, b->all,
        (loop_request){b->t, least, shape.tail, sum_count - 1, b->shape.careful != KIND_NONE});
}

static step_list derivatives_below(const sum_builder *b, slong count) {
    step_list list = {0};
    for (slong d = 0; d < count; d++) {
        step_list_add(b->code->memory, &list, derivative(b, d));
    }
    return list;
}

family_series sum_build(pool *memory, const symbolic_solution *all, sum_shape shape) {
    const request *wanted = all->wanted;
    field *K = wanted->K;
    algebra *code = algebra_new(memory, wanted, all->state_size);
    code->in_pairs = shape.in_pairs;
    sum_builder b = {.code = code, .K = K, .all = all, .shape = shape};
    b.multiples = all->multiples != NULL ? multiples_write(code, all->multiples, shape.tail) : NULL;
    b.scale = all->is_step ? lower_symbol(wanted, INPUT_SCALE)
                           : number_pow_si(K, number_si(K, 2), shape.scale);
    if (shape.in_loop) {
        b.scale = number_si(K, 1);
    } else {
        add_coefficients(&b);
    }
    algebra_role(code, "x_offset");
    const step_id centre = lower_number(code, all->centre);
    b.t = all->direction > 0 ? algebra_add(code, INPUT_X, algebra_neg(code, centre))
                             : algebra_add(code, centre, algebra_neg(code, INPUT_X));
    algebra_name(code, b.t, "t");
    b.s =
        algebra_name(code, algebra_mul(code, b.t, lower_number(code, number_inv(K, b.scale))), "s");

    const slong order = wanted->solution->basis.op.ode->order;
    if (shape.in_loop) {
        add_loop(&b, FLINT_MAX(shape.passes_on ? order : 1, wanted->derivatives + 1));
    }
    series_results results = {.passes_on = shape.passes_on, .careful = shape.careful};
    results.derivatives = derivatives_below(&b, wanted->derivatives + 1);
    results.state = derivatives_below(&b, shape.passes_on ? order : 1);
    if (shape.passes_on && all->state_size > order) {
        step_list_add(memory, &results.state,
                      all->is_step ? algebra_state_input(code, order) : code->one);
    }
    results.nested = nested_value(&b);
    return (family_series){code, shape, results.state.count, series_functions_of(code, results)};
}
