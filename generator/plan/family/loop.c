/* The loop carries the latest terms c[k][n]*t^n of each row, and its sums. */
#include "plan/family/loop.h"

/* One strand in the loop. Only every stride-th term can be other than 0, and only those count. */
typedef struct {
    graph *code;
    const strand *series;
    slong index;
    slong first_row; /* among all strands' */
    slong stride;
    slong window; /* how many earlier terms the recurrence reads */
    ratio below;  /* the common denominator of its ratios */
    node_id t;
    node_id *terms; /* by row: the window from its oldest, then those of this turn */
} looped;

static node_id *term_at(const looped *own, slong k, slong position) {
    return &own->terms[k * (own->window + LOOP_TURN_TERMS) + own->window + position];
}

static const char *row_suffix(const looped *own, slong k) {
    const slong row = own->first_row + k;
    return row > 0 ? pool_format(own->code->memory, "_%ld", (long)row) : "";
}

static bool has_one_ratio(const looped *own) {
    return own->window == 1 && own->series->log_count == 1;
}

static slong stride_of(const braid *all) {
    ulong stride = 0;
    for (slong series_index = 0; series_index < all->count; series_index++) {
        const strand *series = &all->strands[series_index];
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
static node_id ratio_of(const looped *own, slong back, slong i) {
    graph *code = own->code;
    const slong j = back * own->stride;
    const ratio *r = &own->series->ratios[(j - 1) * own->series->log_count + i];
    const ratio product = ratio_product(code->wanted->K, r, &own->below);
    const node_id above = ratio_in_loop(code, &product, own->t, j);
    const node_id below = ratio_in_loop(code, &own->below, own->t, 0);
    if (has_one_ratio(own)) {
        return graph_div(code, above, below);
    }
    const node_id inverse = graph_div(code, code->one, below);
    return graph_mul(code, above, graph_name(code, inverse, "inverse_q%s", row_suffix(own, 0)));
}

static node_id ratio_for(const looped *own, slong back, slong i, slong position) {
    const node_id kept = graph_ratio(own->code, ratio_of(own, back, i), position);
    return graph_name(own->code, kept, "ratio_%ld%s", (long)back, row_suffix(own, i));
}

/* The latest term is added last, which leaves one multiply-add on the chain from term to term. */
static void add_terms(const looped *own, slong position) {
    for (slong k = 0; k < own->series->log_count; k++) {
        node_id sum = own->code->zero;
        for (slong back = own->window; back >= 1; back--) {
            for (slong i = 0; k + i < own->series->log_count; i++) {
                sum = graph_muladd(own->code, ratio_for(own, back, i, position),
                                   *term_at(own, k + i, position - back), sum);
            }
        }
        *term_at(own, k, position) =
            graph_name(own->code, sum, "term_%ld%s", (long)position, row_suffix(own, k));
    }
}

/* With one ratio, a turn's terms are taken over the last one, and so need not wait for it. */
static void add_products(const looped *own, slong position) {
    graph *code = own->code;
    const node_id before = position > 0 ? *term_at(own, 0, position - 1) : code->one;
    const node_id first = ratio_for(own, 1, 0, position);
    const node_id both = graph_mul(code, first, ratio_for(own, 1, 0, position + 1));
    *term_at(own, 0, position) = graph_mul(code, before, first);
    *term_at(own, 0, position + 1) =
        graph_name(code, graph_mul(code, before, both), "product_%ld%s", (long)position + 1,
                   row_suffix(own, 0));
}

/* Sets the turn's terms, and returns what they are still to be multiplied by. */
static node_id add_turn(const looped *own) {
    for (slong position = 0; position < LOOP_TURN_TERMS; position++) {
        if (!has_one_ratio(own)) {
            add_terms(own, position);
        } else if (position % 2 == 0) {
            add_products(own, position);
        }
    }
    return has_one_ratio(own) ? *term_at(own, 0, -1) : own->code->one;
}

/* What derivative d brings down from the term this far past the loop's index. */
static node_id weight_at(const looped *own, slong offset, slong d) {
    graph *code = own->code;
    const slong shift = FLINT_MAX(strand_whole_exponent(own->series), 0);
    node_id weight = code->one;
    for (slong i = 0; i < d; i++) {
        const node_id factor =
            graph_index(code, RUNS_EACH_TURN, number_si(code->wanted->K, offset + shift - i));
        weight = graph_mul(code, weight, factor);
    }
    return weight;
}

/* `opening` are the row's terms before the loop. */
static carried sum_of(const looped *own, const node_id *opening, node_id unit, slong k, slong d) {
    graph *code = own->code;
    const slong shift = FLINT_MAX(strand_whole_exponent(own->series), 0);
    node_id first = code->zero;
    for (slong n = 0; n < code->loop.first_index; n++) {
        const number *weight = strand_falling(code->wanted->K, n + shift, d);
        first = graph_muladd(code, graph_constant(code, weight), opening[n], first);
    }
    const char *name = pool_format(code->memory, "sum_%ld%s", (long)d, row_suffix(own, k));
    const node_id self = graph_carried(code, name);
    node_id turn = code->zero;
    for (slong position = 0; position < LOOP_TURN_TERMS; position++) {
        turn = graph_muladd(code, weight_at(own, position * own->stride, d),
                            *term_at(own, k, position), turn);
    }
    return (carried){self, first, graph_muladd(code, unit, turn, self), .is_sum = true};
}

/* The terms before the loop, at k*first_index + n. The last of them fill the window. */
static const node_id *open_terms(const looped *own) {
    graph *code = own->code;
    const slong count = code->loop.first_index;
    node_id *opening = strand_coefficients(code, own->series, number_si(code->wanted->K, 1), count);
    for (slong k = 0; k < own->series->log_count; k++) {
        for (slong n = 0; n < count; n++) {
            node_id *term = &opening[k * count + n];
            *term = graph_mul(code, *term, graph_power(code, own->t, n));
            graph_name(code, *term, "first_%ld%s", (long)n, row_suffix(own, k));
        }
        for (slong back = 1; back <= own->window; back++) {
            const char *name =
                pool_format(code->memory, "last_%ld%s", (long)back, row_suffix(own, k));
            *term_at(own, k, -back) = graph_carried(code, name);
        }
    }
    return opening;
}

/* The rule for y. A derivative's differs by its weight. */
static stop_rule rule_of(const looped *own, const node_id *opening, bound tail) {
    graph *code = own->code;
    node_id first = code->zero;
    node_id rest = code->zero;
    for (slong k = 0; k < own->series->log_count; k++) {
        for (slong n = 0; n < own->series->seed_count; n++) {
            first =
                graph_add(code, first, graph_abs(code, opening[k * code->loop.first_index + n]));
        }
        for (slong back = 1; back <= own->window; back++) {
            rest = graph_add(code, rest, graph_abs(code, *term_at(own, k, -back)));
        }
    }
    const number *share = number_pow_si(code->wanted->K, number_si(code->wanted->K, 2),
                                        bound_exponent(tail) - 1 - LOOP_GAP_BITS);
    const node_id small = graph_mul(code, graph_constant(code, share), first);
    return (stop_rule){own->index, graph_name(code, rest, "last_size%s", row_suffix(own, 0)),
                       graph_name(code, small, "small_size%s", row_suffix(own, 0))};
}

static const node_id *add_strand(const looped *own, loop_request asked, bool is_step) {
    graph *code = own->code;
    const slong rows = own->series->log_count;
    const slong count = code->loop.first_index;
    const node_id *opening = open_terms(own);
    const stop_rule plain = rule_of(own, opening, asked.tail);
    const node_id unit = add_turn(own);
    node_id *sums = POOL_NEW(code->memory, node_id, rows * (asked.derivative + 1));
    for (slong d = 0; d <= asked.derivative; d++) {
        const node_id rest = graph_mul(code, weight_at(own, 0, d), plain.rest);
        const node_id tail = graph_mul(code, graph_integer(code, WORD(1) << LOOP_GAP_BITS), rest);
        for (slong k = 0; k < rows; k++) {
            carried sum = sum_of(own, opening + k * count, unit, k, d);
            sum.rule = plain;
            /* One function gives a step's whole state, so y alone stops no sooner. */
            sum.rule.rest =
                graph_mul(code, weight_at(own, 0, is_step ? asked.derivative : d), plain.rest);
            graph_carry(code, sum);
            sums[k * (asked.derivative + 1) + d] = graph_widen(code, sum.self, tail);
        }
    }
    for (slong k = 0; k < rows; k++) {
        for (slong back = own->window; back >= 1; back--) {
            const slong n = count - back * own->stride;
            graph_carry(code, (carried){.self = *term_at(own, k, -back),
                                        .first = n >= 0 ? opening[k * count + n] : code->zero,
                                        .next = graph_mul(
                                            code, unit, *term_at(own, k, LOOP_TURN_TERMS - back))});
        }
    }
    return sums;
}

const node_id *const *loop_build(graph *code, const braid *all, loop_request asked) {
    const slong stride = stride_of(all);
    slong seed_count = 0;
    for (slong index = 0; index < all->count; index++) {
        seed_count = FLINT_MAX(seed_count, all->strands[index].seed_count);
    }
    code->loop = (graph_loop){.first_index = (seed_count + stride - 1) / stride * stride,
                              .stride = stride,
                              .least = asked.least};
    const node_id **sums = POOL_NEW(code->memory, const node_id *, all->count);
    for (slong index = 0, row = 0; index < all->count; index++) {
        const strand *series = &all->strands[index];
        const slong window = series->reach / stride;
        const looped own = {.code = code,
                            .series = series,
                            .index = index,
                            .first_row = row,
                            .stride = stride,
                            .window = window,
                            .below = ratio_common_denominator(code->wanted->K, series->ratios,
                                                              series->reach * series->log_count),
                            .t = asked.t,
                            .terms = POOL_NEW(code->memory, node_id,
                                              series->log_count * (window + LOOP_TURN_TERMS))};
        sums[index] = add_strand(&own, asked, all->is_step);
        row += series->log_count;
    }
    return sums;
}
