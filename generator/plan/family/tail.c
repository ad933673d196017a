/* The recurrence, run on intervals, bounds the terms that are kept. Its multipliers, bounded for
 * all later n at once, give a geometric bound on the rest. */
#include "plan/family/tail.h"

typedef struct {
    const node_id *coefficients;
    node_id *ratios; /* as functions of 1/n, which is the input x */
} gauged_strand;

struct gauge {
    const braid *all;
    graph *code;
    gauged_strand *strands;
    node_list coefficient_slice;
    node_list ratio_slice;
    slong term_limit;
    slong derivative;
    sizing kind;
    interval **cells;
    slong cell_count;
    interval *ranges; /* scratch */
};

/* One strand on one cell. */
typedef struct {
    bound *sizes;       /* of c[k][n], by n, for any k */
    bound *multipliers; /* M_j: the sum over i of the largest |R(j, i)(n)| for n >= terms */
} cell_bounds;

struct majorant {
    const gauge *g;
    bound centre;
    cell_bounds *cells; /* by cell, then strand */
    slong terms;        /* that the multipliers are for */
};

static void add_all(pool *memory, node_list *list, const node_id *ids, slong count) {
    for (slong i = 0; i < count; i++) {
        node_list_add(memory, list, ids[i]);
    }
}

slong gauge_least_terms(const gauge *g) {
    slong least = g->derivative + 1;
    for (slong s = 0; s < g->all->count; s++) {
        least = FLINT_MAX(least, g->all->strands[s].seed_count);
    }
    return least;
}

slong gauge_most_terms(const gauge *g) {
    return g->term_limit;
}

gauge *gauge_new(pool *memory, const braid *all, slong term_limit, slong derivative, sizing kind) {
    gauge *g = POOL_NEW(memory, gauge, 1);
    graph *code = graph_new(memory, all->wanted, all->state_size);
    *g = (gauge){.all = all,
                 .code = code,
                 .strands = POOL_NEW(memory, gauged_strand, all->count),
                 .derivative = derivative,
                 .kind = kind};
    g->term_limit = term_limit + gauge_least_terms(g);
    node_list coefficients = {0};
    node_list ratios = {0};
    for (slong s = 0; s < all->count; s++) {
        const strand *series = &all->strands[s];
        gauged_strand *own = &g->strands[s];
        own->coefficients =
            strand_coefficients(code, series, number_si(all->wanted->K, 1), g->term_limit);
        own->ratios = POOL_NEW(memory, node_id, series->reach * series->log_count);
        for (slong i = 0; i < series->reach * series->log_count; i++) {
            own->ratios[i] = ratio_far_out(code, &series->ratios[i], INPUT_X);
        }
        add_all(memory, &coefficients, own->coefficients, series->log_count * g->term_limit);
        add_all(memory, &ratios, own->ratios, series->reach * series->log_count);
    }
    g->coefficient_slice = slice_of(code, coefficients, (node_list){0}, WITH_TAILS);
    g->ratio_slice = slice_of(code, ratios, (node_list){0}, WITH_TAILS);
    g->cell_count = box_cells(&g->cells, code, box_declared(code));
    g->ranges = POOL_NEW(memory, interval, code->count);
    return g;
}

/* The cell's corner that is farthest from the middle of the ranges, with one of the unit states. */
static interval *corner_of(const gauge *g, slong cell) {
    interval *box = box_declared(g->code);
    const node_id first_state = graph_state_input(g->code, 0);
    for (node_id id = INPUT_PARAMETERS; id < first_state; id++) {
        const interval side = g->cells[cell][id];
        const bool is_low = bound_less(box_middle(side), box_middle(box[id]));
        box[id] = interval_point(is_low ? side.low : side.high);
    }
    for (slong k = 0; k < g->all->state_size; k++) {
        box[first_state + k] = interval_point(bound_si(k == cell % g->all->state_size));
    }
    return box;
}

static void enclose_on(const majorant *m, interval *box, node_list slice, slong terms) {
    box[INPUT_CENTRE] = interval_point(m->centre);
    box[INPUT_X] = (interval){bound_si(0), up_div(bound_si(1), bound_si(terms))};
    box_enclose(m->g->ranges, m->g->code, slice, box);
}

majorant *majorant_at(const gauge *g, bound centre) {
    pool *memory = g->code->memory;
    majorant *m = POOL_NEW(memory, majorant, 1);
    *m = (majorant){g, centre, POOL_NEW(memory, cell_bounds, g->cell_count * g->all->count), 0};
    for (slong cell = 0; cell < g->cell_count; cell++) {
        enclose_on(m, g->kind == SIZES_AT_CORNERS ? corner_of(g, cell) : g->cells[cell],
                   g->coefficient_slice, 1);
        for (slong s = 0; s < g->all->count; s++) {
            const strand *series = &g->all->strands[s];
            cell_bounds *own = &m->cells[cell * g->all->count + s];
            own->sizes = POOL_NEW(memory, bound, g->term_limit);
            own->multipliers = POOL_NEW(memory, bound, series->reach + 1);
            for (slong i = 0; i < series->log_count * g->term_limit; i++) {
                const bound size = interval_most(g->ranges[g->strands[s].coefficients[i]]);
                bound *kept = &own->sizes[i % g->term_limit];
                *kept = i < g->term_limit ? size : up_add(*kept, size);
            }
        }
    }
    return m;
}

static void bound_multipliers(majorant *m, slong terms) {
    const gauge *g = m->g;
    for (slong cell = 0; cell < g->cell_count && m->terms != terms; cell++) {
        enclose_on(m, g->cells[cell], g->ratio_slice, terms);
        for (slong s = 0; s < g->all->count; s++) {
            const strand *series = &g->all->strands[s];
            bound *M = m->cells[cell * g->all->count + s].multipliers;
            for (slong i = 0; i < series->reach * series->log_count; i++) {
                const bound size = interval_most(g->ranges[g->strands[s].ratios[i]]);
                const slong j = i / series->log_count + 1;
                M[j] = i % series->log_count == 0 ? size : up_add(M[j], size);
            }
        }
    }
    m->terms = terms;
}

/* The radius times the most by which a derivative's weights grow from term to term. */
static bound sigma_of(const majorant *m, bound radius) {
    const slong next = m->terms + 1;
    return up_div(up_mul(radius, bound_si(next)), bound_si(next - m->g->derivative));
}

/* The sum over j >= i of M_j*sigma^(j - i). M_0 is 0, so for i = 0 it is q. */
static bound multipliers_from(const bound *M, slong reach, slong i, bound sigma) {
    bound sum = bound_si(0);
    for (slong j = reach; j >= i; j--) {
        sum = up_add(up_mul(sum, sigma), j > 0 ? M[j] : bound_si(0));
    }
    return sum;
}

/* K_i */
static bound tail_factor(const majorant *m, const bound *M, slong reach, slong i, bound radius) {
    const bound sigma = sigma_of(m, radius);
    const bound room = down_sub(bound_si(1), multipliers_from(M, reach, 0, sigma));
    return bound_is_zero(room) ? bound_infinity()
                               : up_div(multipliers_from(M, reach, i, sigma), room);
}

bound majorant_q(majorant *m, slong terms, bound radius) {
    const braid *all = m->g->all;
    bound_multipliers(m, terms);
    bound q = bound_si(0);
    for (slong i = 0; i < m->g->cell_count * all->count; i++) {
        q = bound_max(q,
                      multipliers_from(m->cells[i].multipliers, all->strands[i % all->count].reach,
                                       0, sigma_of(m, radius)));
    }
    return q;
}

static bool cell_allows(const majorant *m, const strand *series, const cell_bounds *own,
                        bound radius, allowance most) {
    bound power = bound_si(1);
    bound first = bound_si(0);
    bound largest = bound_si(0);
    for (slong n = 0; n < m->terms; n++) {
        largest = bound_max(largest, up_mul(own->sizes[n], power));
        first = n < series->seed_count ? largest : first;
        power = up_mul(power, radius);
    }
    for (slong d = 0; d < m->g->derivative; d++) {
        power = up_mul(power, bound_si(m->terms - d));
    }
    bound tail = bound_si(0);
    for (slong i = 1; i <= series->reach; i++) {
        const bound factor = tail_factor(m, own->multipliers, series->reach, i, radius);
        if (!bound_is_finite(factor)) {
            return false;
        }
        tail = i <= m->terms ? up_add(tail, up_mul(factor, own->sizes[m->terms - i])) : tail;
    }
    return bound_is_finite(largest) && !bound_less(up_mul(most.growth, first), largest) &&
           !bound_less(up_mul(most.tail, first), up_mul(tail, power));
}

bool majorant_allows(majorant *m, slong terms, bound radius, allowance most) {
    const braid *all = m->g->all;
    bool allows = !bound_less(most.q, majorant_q(m, terms, radius));
    for (slong i = 0; allows && i < m->g->cell_count * all->count; i++) {
        allows = cell_allows(m, &all->strands[i % all->count], &m->cells[i], radius, most);
    }
    return allows;
}

void majorant_raise_factors(bound *factors, majorant *m, slong strand_index, slong terms,
                            bound radius, slong scale) {
    const braid *all = m->g->all;
    const slong reach = all->strands[strand_index].reach;
    bound_multipliers(m, terms);
    for (slong cell = 0; cell < m->g->cell_count; cell++) {
        const bound *M = m->cells[cell * all->count + strand_index].multipliers;
        for (slong i = 1; i <= reach; i++) {
            const bound factor = bound_scale(tail_factor(m, M, reach, i, radius), i * scale);
            factors[i - 1] = bound_max(factors[i - 1], factor);
        }
    }
}
