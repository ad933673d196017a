/* The recurrence, run on intervals, bounds the terms that are kept. Its multipliers, bounded for
 * all later n at once, give a geometric bound on the rest. */
#include "plan/family/tail.h"

#include "plan/family/analytic/convolution.h"
#include "plan/family/analytic/forecast.h"

typedef struct {
    const step_id *coefficients;
    step_id *ratios; /* as functions of 1/n, which is the input x */
} majorant_series;

struct majorant_program {
    const symbolic_solution *all;
    algebra *code;
    majorant_series *series;
    step_list coefficient_slice;
    step_list ratio_slice;
    slong term_limit;
    slong derivative;
    sizing kind;
    interval **cells;
    slong cell_count;
    interval *ranges;           /* scratch */
    forecast_program *forecast; /* takes the place of the programs for convolved series */
};

/* One series on one cell. */
typedef struct {
    bound *sizes;       /* of c[k][n], by n, for any k */
    bound *multipliers; /* M_j: the sum over i of the largest |R(j, i)(n)| for n >= terms */
} cell_bounds;

struct majorant {
    const majorant_program *g;
    bound centre;
    cell_bounds *cells; /* by cell, then series */
    slong terms;        /* that the multipliers are for */
    const forecast *forecast;
};

static void add_all(pool *memory, step_list *list, const step_id *ids, slong count) {
    for (slong i = 0; i < count; i++) {
        step_list_add(memory, list, ids[i]);
    }
}

slong majorant_least_terms(const majorant_program *g) {
    slong least = g->derivative + 1;
    for (slong s = 0; s < g->all->count; s++) {
        const symbolic_series *own = &g->all->series[s];
        least = FLINT_MAX(least,
                          own->convolved != NULL ? convolution_least_terms(own) : own->seed_count);
    }
    return least;
}

slong majorant_most_terms(const majorant_program *g) {
    return g->term_limit;
}

majorant_program *majorant_program_new(pool *memory, const symbolic_solution *all, slong term_limit,
                                       slong derivative, sizing kind) {
    majorant_program *g = POOL_NEW(memory, majorant_program, 1);
    algebra *code = algebra_new(memory, all->wanted, all->state_size);
    *g = (majorant_program){.all = all,
                            .code = code,
                            .series = POOL_NEW(memory, majorant_series, all->count),
                            .derivative = derivative,
                            .kind = kind};
    g->term_limit = term_limit + majorant_least_terms(g);
    if (symbolic_is_convolved(all)) {
        g->forecast = forecast_program_new(memory, all, g->term_limit, derivative);
        return g;
    }
    step_list coefficients = {0};
    step_list ratios = {0};
    for (slong s = 0; s < all->count; s++) {
        const symbolic_series *series = &all->series[s];
        majorant_series *own = &g->series[s];
        own->coefficients =
            series_coefficients(code, series, number_si(all->wanted->K, 1), g->term_limit);
        own->ratios = POOL_NEW(memory, step_id, series->reach * series->log_count);
        for (slong i = 0; i < series->reach * series->log_count; i++) {
            own->ratios[i] = ratio_far_out(code, &series->ratios[i], INPUT_X);
        }
        add_all(memory, &coefficients, own->coefficients, series->log_count * g->term_limit);
        add_all(memory, &ratios, own->ratios, series->reach * series->log_count);
    }
    g->coefficient_slice = program_slice(&code->form, coefficients, (step_list){0}, WITH_TAILS);
    g->ratio_slice = program_slice(&code->form, ratios, (step_list){0}, WITH_TAILS);
    g->cell_count = box_cells(&g->cells, code, box_declared(code));
    g->ranges = POOL_NEW(memory, interval, code->form.count);
    return g;
}

/* The cell's corner that is farthest from the middle of the ranges, with one of the unit states. */
static interval *corner_of(const majorant_program *g, slong cell) {
    interval *box = box_declared(g->code);
    const step_id first_state = algebra_state_input(g->code, 0);
    for (step_id id = INPUT_PARAMETERS; id < first_state; id++) {
        const interval side = g->cells[cell][id];
        const bool is_low = bound_less(box_middle(side), box_middle(box[id]));
        box[id] = interval_point(is_low ? side.low : side.high);
    }
    for (slong k = 0; k < g->all->state_size; k++) {
        box[first_state + k] = interval_point(bound_si(k == cell % g->all->state_size));
    }
    return box;
}

static void enclose_on(const majorant *m, interval *box, step_list slice, slong terms) {
    box[INPUT_CENTRE] = interval_point(m->centre);
    box[INPUT_X] = (interval){bound_si(0), up_div(bound_si(1), bound_si(terms))};
    box_enclose(m->g->ranges, m->g->code, slice, box);
}

majorant *majorant_at(const majorant_program *g, bound centre) {
    pool *memory = g->code->memory;
    majorant *m = POOL_NEW(memory, majorant, 1);
    *m = (majorant){g, centre, POOL_NEW(memory, cell_bounds, g->cell_count * g->all->count), 0,
                    g->forecast != NULL ? forecast_at(g->forecast, centre) : NULL};
    for (slong cell = 0; cell < g->cell_count; cell++) {
        enclose_on(m, g->kind == SIZES_AT_CORNERS ? corner_of(g, cell) : g->cells[cell],
                   g->coefficient_slice, 1);
        for (slong s = 0; s < g->all->count; s++) {
            const symbolic_series *series = &g->all->series[s];
            cell_bounds *own = &m->cells[cell * g->all->count + s];
            own->sizes = POOL_NEW(memory, bound, g->term_limit);
            own->multipliers = POOL_NEW(memory, bound, series->reach + 1);
            for (slong i = 0; i < series->log_count * g->term_limit; i++) {
                const bound size = interval_most(g->ranges[g->series[s].coefficients[i]]);
                bound *kept = &own->sizes[i % g->term_limit];
                *kept = i < g->term_limit ? size : up_add(*kept, size);
            }
        }
    }
    return m;
}

static void bound_multipliers(majorant *m, slong terms) {
    const majorant_program *g = m->g;
    for (slong cell = 0; cell < g->cell_count && m->terms != terms; cell++) {
        enclose_on(m, g->cells[cell], g->ratio_slice, terms);
        for (slong s = 0; s < g->all->count; s++) {
            const symbolic_series *series = &g->all->series[s];
            bound *M = m->cells[cell * g->all->count + s].multipliers;
            for (slong i = 0; i < series->reach * series->log_count; i++) {
                const bound size = interval_most(g->ranges[g->series[s].ratios[i]]);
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
    const symbolic_solution *all = m->g->all;
    bound_multipliers(m, terms);
    bound q = bound_si(0);
    for (slong i = 0; i < m->g->cell_count * all->count; i++) {
        q = bound_max(q,
                      multipliers_from(m->cells[i].multipliers, all->series[i % all->count].reach,
                                       0, sigma_of(m, radius)));
    }
    return q;
}

static bool cell_allows(const majorant *m, const symbolic_series *series, const cell_bounds *own,
                        bound radius, truncation_limits most) {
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

bool majorant_allows(majorant *m, slong terms, bound radius, truncation_limits most) {
    if (m->forecast != NULL) {
        return forecast_allows(m->forecast, terms, radius, most);
    }
    const symbolic_solution *all = m->g->all;
    bool allows = !bound_less(most.q, majorant_q(m, terms, radius));
    for (slong i = 0; allows && i < m->g->cell_count * all->count; i++) {
        allows = cell_allows(m, &all->series[i % all->count], &m->cells[i], radius, most);
    }
    return allows;
}

void majorant_raise_factors(bound *factors, majorant *m, slong series_index, slong terms,
                            bound radius, slong scale) {
    const symbolic_solution *all = m->g->all;
    const slong reach = all->series[series_index].reach;
    bound_multipliers(m, terms);
    for (slong cell = 0; cell < m->g->cell_count; cell++) {
        const bound *M = m->cells[cell * all->count + series_index].multipliers;
        for (slong i = 1; i <= reach; i++) {
            const bound factor = bound_scale(tail_factor(m, M, reach, i, radius), i * scale);
            factors[i - 1] = bound_max(factors[i - 1], factor);
        }
    }
}
