/* Writes the sum of a braid, with its tails, and the product rule for its powers and logs. */
#include "plan/family/sum.h"

#include "frobenius/solution.h"
#include "plan/family/loop.h"
#include "plan/family/nested.h"

enum { FACTOR_BITS = 4 }; /* of a tail's factor, rounded up */

typedef struct {
    graph *code;
    field *K;
    const braid *all;
    sum_shape shape;
    const number *scale;
    node_id t;
    node_id s;
    const node_id **coefficients; /* of each strand */
    const node_id *const *sums;   /* in their place with a loop, as loop_build gives them */
    slong sum_count;              /* of each row */
} builder;

/* One term of a derivative that is not analytic. */
typedef struct {
    node_id value;
    bound exponent; /* in the middle of its range */
    slong log_power;
} piece;

typedef struct {
    piece *pieces; /* from the least dominant as t tends to 0 */
    slong count;
} piece_list;

static node_id power_of_s(const builder *b, slong n) {
    const node_id power = graph_power(b->code, b->s, n);
    return n > 1 ? graph_name(b->code, power, "s%ld", (long)n) : power;
}

/* The sum of c[n]*s^(n + shift), over the n that are not skipped. Neighbours are added first, and
 * then Horner's rule runs in the square: that halves its chain, and cancels no more than it does.
 */
static node_id polynomial(const builder *b, const node_id *c, slong count, slong shift) {
    graph *code = b->code;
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
    node_id sum = code->zero;
    for (slong n = count - 1 - (count - 1 - first) % (2 * stride); n >= first; n -= 2 * stride) {
        const node_id next = n + stride < count ? c[n + stride] : code->zero;
        const node_id both = graph_muladd(code, next, power_of_s(b, stride), c[n]);
        sum = graph_muladd(code, sum, power_of_s(b, 2 * stride), both);
    }
    return graph_mul(code, sum, power_of_s(b, first + shift));
}

/* A ball around 0 that holds the sum in the tail's bound. */
static node_id last_terms(const builder *b, slong index) {
    const strand *series = &b->all->strands[index];
    const slong terms = b->shape.terms;
    node_id sum = b->code->zero;
    for (slong i = 1; b->shape.factors != NULL && i <= FLINT_MIN(series->reach, terms); i++) {
        bound factor = b->shape.factors[index][i - 1];
        factor = bound_shorten(factor, FACTOR_BITS, ARF_RND_CEIL);
        const node_id rounded = graph_constant(b->code, number_arf(b->K, AS_ARF(factor)));
        for (slong k = 0; k < series->log_count; k++) {
            const node_id c = b->coefficients[index][k * terms + terms - i];
            sum = graph_widen(b->code, sum, graph_mul(b->code, rounded, c));
        }
    }
    return graph_name(b->code, sum, "tail%s",
                      index > 0 ? pool_format(b->code->memory, "%ld", (long)index) : "");
}

/* Derivative d in s of s^shift times row k of a strand. */
static node_id row_derivative(const builder *b, slong index, slong k, slong d, slong shift) {
    graph *code = b->code;
    if (b->shape.in_loop) {
        const node_id sum = b->sums[index][k * b->sum_count + d];
        return d > shift ? graph_div(code, sum, power_of_s(b, d - shift))
                         : graph_mul(code, sum, power_of_s(b, shift - d));
    }
    const slong terms = b->shape.terms;
    node_id *c = POOL_NEW(code->memory, node_id, terms);
    for (slong n = 0; n < terms; n++) {
        const node_id times = graph_constant(code, strand_falling(b->K, n + shift, d));
        c[n] = graph_mul(code, times, b->coefficients[index][k * terms + n]);
    }
    const node_id sum = polynomial(b, c, terms, shift - d);
    const node_id times = graph_constant(code, strand_falling(b->K, terms + shift, d));
    const node_id tail = graph_mul(code, times, last_terms(b, index));
    return graph_widen(code, sum, graph_mul(code, tail, power_of_s(b, terms + shift - d)));
}

static void add_piece(const builder *b, piece_list *list, piece next) {
    (void)POOL_APPEND(b->code->memory, list->pieces, list->count);
    piece *at = &list->pieces[list->count - 1];
    for (; at > list->pieces; at--) {
        const int order = bound_compare(at[-1].exponent, next.exponent);
        if (order > 0 || (order == 0 && at[-1].log_power <= next.log_power)) {
            break;
        }
        *at = at[-1];
    }
    *at = next;
}

/* The piece  multiple * weight * sum * t^exponent * log(t)^log_power. */
static piece piece_of(const builder *b, const strand *series, const number *multiple, node_id sum,
                      const number *exponent, slong log_power) {
    graph *code = b->code;
    const node_id weight = graph_name(code, lower_number(code, series->weight), "weight%ld",
                                      (long)(series - b->all->strands));
    const node_id front =
        graph_mul(code, weight, graph_mul(code, lower_number(code, multiple), sum));
    const node_id power = lower_exponent(code, exponent);
    const interval range = box_range(code, power, box_declared(code));
    return (piece){graph_term(code, front, b->t, power, log_power), box_middle(range), log_power};
}

/* By Leibniz's rule. Derivative j of t^r*log(t)^k/k! is t^(r - j) times the sum over i of
 * f_i*log(t)^(k - i)/(k - i)!, where the f_i are the coefficients of (r + z)*...*(r + z - j + 1).
 */
static void add_singular_pieces(const builder *b, piece_list *list, slong index, slong d) {
    field *K = b->K;
    const strand *series = &b->all->strands[index];
    poly f = poly_constant(K, number_pow_si(K, number_si(K, b->all->direction), d));
    for (slong j = 0; j <= d; j++) {
        const number *exponent = number_add_si(K, series->exponent, -j);
        fmpz *binomial = pool_fmpz(field_pool(K), 1);
        fmpz_bin_uiui(binomial, (ulong)d, (ulong)j);
        const number *front =
            number_mul(K, number_fmpz(K, binomial), number_pow_si(K, b->scale, j - d));
        for (slong l = 0; l < series->log_count; l++) {
            node_id sum = b->code->zero;
            for (slong i = 0; l + i < series->log_count; i++) {
                const node_id times = lower_number(b->code, poly_coefficient(K, f, i));
                sum = graph_muladd(b->code, times, row_derivative(b, index, l + i, d - j, 0), sum);
            }
            const number *multiple = number_div(K, front, strand_falling(K, l, l));
            add_piece(b, list, piece_of(b, series, multiple, sum, exponent, l));
        }
        f = poly_mul(K, f, poly_linear(K, exponent, number_si(K, 1)));
    }
}

/* With a loop and no log, every derivative shares one power of t, which need not wait for it. */
static piece shared_piece(const builder *b, slong index, slong d) {
    field *K = b->K;
    graph *code = b->code;
    const strand *series = &b->all->strands[index];
    const number *multiple = number_pow_si(K, number_si(K, b->all->direction), d);
    node_id sum = code->zero;
    for (slong j = 0; j <= d; j++) {
        sum = graph_muladd(code, lower_number(code, multiple), b->sums[index][d - j], sum);
        multiple = number_mul(K, multiple, number_add_si(K, series->exponent, -j));
        multiple = number_div(K, number_mul_si(K, multiple, d - j), number_si(K, j + 1));
    }
    piece out = piece_of(b, series, number_si(K, 1), code->one, series->exponent, 0);
    graph_name(code, out.value, "power_%ld", (long)index);
    out.value = graph_mul(code, out.value, graph_div(code, sum, power_of_s(b, d)));
    return out;
}

static node_id derivative(const builder *b, slong d) {
    field *K = b->K;
    piece_list list = {0};
    for (slong index = 0; index < b->all->count; index++) {
        const strand *series = &b->all->strands[index];
        const slong shift = strand_whole_exponent(series);
        if (shift < 0 && b->shape.in_loop && series->log_count == 1) {
            add_piece(b, &list, shared_piece(b, index, d));
            continue;
        }
        if (shift < 0) {
            add_singular_pieces(b, &list, index, d);
            continue;
        }
        const number *sign = number_pow_si(K, number_si(K, b->all->direction), d);
        const number *multiple = number_mul(K, sign, number_pow_si(K, b->scale, shift - d));
        const node_id sum = row_derivative(b, index, 0, d, shift);
        add_piece(b, &list, piece_of(b, series, multiple, sum, number_si(K, 0), 0));
    }
    node_id sum = b->code->zero;
    for (slong i = 0; i < list.count; i++) {
        sum = graph_prevail(b->code, list.pieces[i].value, sum);
    }
    return sum;
}

/* y by the nested fraction, or NODE_NONE. */
static node_id nested_value(const builder *b) {
    const strand *series = b->all->strands;
    const bool may_nest = b->shape.may_nest && b->coefficients != NULL && b->all->count == 1;
    const slong stride = may_nest ? nested_stride(series) : 0;
    if (stride == 0) {
        return NODE_NONE;
    }
    const node_id over_first =
        nested_sum(b->code, series, b->scale, power_of_s(b, stride), b->shape.terms);
    const node_id sum = graph_mul(b->code, b->coefficients[0][0], over_first);
    const slong shift = strand_whole_exponent(series);
    if (shift < 0) {
        return piece_of(b, series, number_si(b->K, 1), sum, series->exponent, 0).value;
    }
    const node_id shifted = graph_mul(b->code, sum, power_of_s(b, shift));
    return piece_of(b, series, number_pow_si(b->K, b->scale, shift), shifted, number_si(b->K, 0), 0)
        .value;
}

static void add_coefficients(builder *b) {
    graph *code = b->code;
    const slong terms = b->shape.terms;
    b->coefficients = POOL_NEW(code->memory, const node_id *, b->all->count);
    for (slong index = 0, row = 0; index < b->all->count; index++) {
        const strand *series = &b->all->strands[index];
        b->coefficients[index] = strand_coefficients(code, series, b->scale, terms);
        for (slong k = 0; k < series->log_count; k++, row++) {
            const char *suffix = row > 0 ? pool_format(code->memory, "_%ld", (long)row) : "";
            for (slong n = 0; n < terms; n++) {
                graph_name(code, b->coefficients[index][k * terms + n], "c%ld%s", (long)n, suffix);
            }
        }
    }
}

static void add_loop(builder *b, slong sum_count) {
    graph *code = b->code;
    const loop_shape shape = b->shape.loop;
    const node_id scale =
        b->all->is_step ? INPUT_SCALE : graph_constant(code, number_arf(b->K, AS_ARF(shape.scale)));
    const node_id more = graph_div(code, shape.power == 1 ? graph_abs(code, b->t) : b->t, scale);
    const node_id base = graph_integer(code, shape.least);
    const node_id least = graph_add(code, graph_power(code, more, shape.power), base);
    graph_name(code, least, "least_terms");
    b->sum_count = sum_count;
    b->sums = loop_build(code, b->all, (loop_request){b->t, least, shape.tail, sum_count - 1});
}

static node_list derivatives_below(const builder *b, slong count) {
    node_list list = {0};
    for (slong d = 0; d < count; d++) {
        node_list_add(b->code->memory, &list, derivative(b, d));
    }
    return list;
}

series_sum sum_build(pool *memory, const braid *all, sum_shape shape) {
    const request *wanted = all->wanted;
    field *K = wanted->K;
    graph *code = graph_new(memory, wanted, all->state_size);
    code->in_pairs = shape.in_pairs;
    builder b = {.code = code, .K = K, .all = all, .shape = shape};
    b.scale = all->is_step ? lower_symbol(wanted, INPUT_SCALE)
                           : number_pow_si(K, number_si(K, 2), shape.scale);
    if (shape.in_loop) {
        b.scale = number_si(K, 1);
    } else {
        add_coefficients(&b);
    }
    const node_id centre = lower_number(code, all->centre);
    b.t = all->direction > 0 ? graph_add(code, INPUT_X, graph_neg(code, centre))
                             : graph_add(code, centre, graph_neg(code, INPUT_X));
    graph_name(code, b.t, "t");
    b.s = graph_name(code, graph_mul(code, b.t, lower_number(code, number_inv(K, b.scale))), "s");

    const slong order = wanted->solution->basis.op.ode->order;
    if (shape.in_loop) {
        add_loop(&b, shape.passes_on ? order : 1);
    }
    series_sum out = {.code = code, .shape = shape};
    out.derivatives = derivatives_below(&b, wanted->derivatives + 1);
    out.state = derivatives_below(&b, shape.passes_on ? order : 1);
    if (shape.passes_on && all->state_size > order) {
        node_list_add(memory, &out.state,
                      all->is_step ? graph_state_input(code, order) : code->one);
    }
    out.nested = nested_value(&b);
    return out;
}
