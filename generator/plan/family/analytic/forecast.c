/* Runs the coefficients at a corner of each cell of the ranges, and then the bound on the tail. A
 * step's response to its right-hand side is judged apart, since that may be of any size. */
#include "plan/family/analytic/forecast.h"

#include "plan/family/analytic/convolution.h"

enum { SOURCE_FIRST_TERMS = 4, CELL_PROBES = 4 };

/* The bound of each series for one number of terms, with s as the input x. */
typedef struct {
    algebra *code;
    convolved_bound *bounds;
    step_list slice;
    interval *ranges;
} bound_program;

struct forecast_program {
    const symbolic_solution *all;
    algebra *code;
    const step_id **coefficients; /* of each series */
    step_list slice;
    interval *ranges;
    slong term_limit;
    slong derivative;
    slong run_count; /* at each corner: 2 for a step with a right-hand side, which is the second */
    interval **cells;
    interval **corners;
    slong cell_count;
    bound_program *by_terms; /* each is made when it is first needed */
};

struct forecast {
    forecast_program *g;
    bound centre;
    bound *sizes; /* of c[k][n], summed over k: by corner, run, series, and n */
};

slong forecast_scale(bound radius) {
    return bound_is_zero(radius) ? 0 : bound_exponent(radius) - (bound_bits(radius) == 1);
}

/* The cell's corner that is farthest from the middle of the ranges. */
static interval *corner_of(const algebra *code, const interval *cell) {
    interval *box = box_declared(code);
    for (step_id id = INPUT_PARAMETERS; id < algebra_state_input(code, 0); id++) {
        const bool is_low = bound_less(box_middle(cell[id]), box_middle(box[id]));
        box[id] = interval_point(is_low ? cell[id].low : cell[id].high);
    }
    return box;
}

forecast_program *forecast_program_new(pool *memory, const symbolic_solution *all, slong term_limit,
                                       slong derivative) {
    forecast_program *g = POOL_NEW(memory, forecast_program, 1);
    algebra *code = algebra_new(memory, all->wanted, all->state_size);
    *g =
        (forecast_program){.all = all,
                           .code = code,
                           .coefficients = POOL_NEW(memory, const step_id *, all->count),
                           .term_limit = term_limit,
                           .derivative = derivative,
                           .run_count = all->is_step ? 1 + all->series->convolved->source_count : 1,
                           .by_terms = POOL_NEW(memory, bound_program, term_limit + 1)};
    step_list results = {0};
    for (slong s = 0; s < all->count; s++) {
        const symbolic_series *series = &all->series[s];
        g->coefficients[s] =
            convolution_coefficients(code, series, number_si(all->wanted->K, 1), term_limit);
        for (slong i = 0; i < series->log_count * term_limit; i++) {
            step_list_add(memory, &results, g->coefficients[s][i]);
        }
    }
    g->slice = program_slice(&code->form, results, (step_list){0}, WITH_TAILS);
    g->ranges = POOL_NEW(memory, interval, code->form.count);
    g->cell_count = box_cells(&g->cells, code, box_declared(code));
    g->corners = POOL_NEW(memory, interval *, g->cell_count);
    for (slong cell = 0; cell < g->cell_count; cell++) {
        g->corners[cell] = corner_of(code, g->cells[cell]);
    }
    return g;
}

static bound *sizes_of(const forecast *m, slong cell, slong run, slong s) {
    const forecast_program *g = m->g;
    return m->sizes + ((cell * g->run_count + run) * g->all->count + s) * g->term_limit;
}

static void run_at_corner(const forecast *m, slong cell, slong run) {
    const forecast_program *g = m->g;
    const slong order = g->all->series->convolved->order;
    interval *box = g->corners[cell];
    box[INPUT_CENTRE] = interval_point(m->centre);
    for (slong k = 0; k < g->all->state_size; k++) {
        const bound size = bound_si((k == order) == (run == 1));
        box[algebra_state_input(g->code, k)] = (interval){k < order ? bound_neg(size) : size, size};
    }
    box_enclose(g->ranges, g->code, g->slice, box);
    for (slong s = 0; s < g->all->count; s++) {
        for (slong i = 0; i < g->all->series[s].log_count * g->term_limit; i++) {
            bound *size = &sizes_of(m, cell, run, s)[i % g->term_limit];
            *size = up_add(*size, interval_most(g->ranges[g->coefficients[s][i]]));
        }
    }
}

forecast *forecast_at(forecast_program *g, bound centre) {
    pool *memory = g->code->memory;
    forecast *m = POOL_NEW(memory, forecast, 1);
    const slong runs = g->cell_count * g->run_count;
    *m = (forecast){g, centre, POOL_NEW(memory, bound, runs * g->all->count * g->term_limit)};
    for (slong i = 0; i < runs; i++) {
        run_at_corner(m, i / g->run_count, i % g->run_count);
    }
    return m;
}

static const bound_program *bound_program_for(forecast_program *g, slong terms) {
    bound_program *own = &g->by_terms[terms];
    if (own->code != NULL) {
        return own;
    }
    pool *memory = g->code->memory;
    own->code = algebra_new(memory, g->all->wanted, g->all->state_size);
    own->bounds = POOL_NEW(memory, convolved_bound, g->all->count);
    step_list results = {0};
    for (slong s = 0; s < g->all->count; s++) {
        own->bounds[s] =
            convolution_bound(own->code, &g->all->series[s],
                              (convolved_sum){terms, g->derivative, INPUT_SCALE, INPUT_X});
        step_list_add(memory, &results, own->bounds[s].kernel);
        step_list_add(memory, &results, own->bounds[s].forcing);
    }
    own->slice = program_slice(&own->code->form, results, (step_list){0}, WITH_TAILS);
    own->ranges = POOL_NEW(memory, interval, own->code->form.count);
    return own;
}

/* One question to forecast_allows. */
typedef struct {
    const forecast *m;
    const bound_program *program;
    slong terms;
    slong scale;
    bound s;
    truncation_limits most;
} trial_sum;

/* Leaves the bounds over the box in the program's ranges; returns whether they are finite. */
static bool enclose_bounds(const trial_sum *sum, interval *box) {
    const bound_program *own = sum->program;
    box[INPUT_X] = interval_point(sum->s);
    box[INPUT_CENTRE] = interval_point(sum->m->centre);
    box[INPUT_SCALE] = interval_point(bound_2exp(sum->scale));
    box_enclose(own->ranges, own->code, own->slice, box);
    bool is_finite = true;
    for (slong s = 0; s < sum->m->g->all->count; s++) {
        is_finite = is_finite && interval_is_finite(own->ranges[own->bounds[s].kernel]) &&
                    interval_is_finite(own->ranges[own->bounds[s].forcing]);
    }
    return is_finite;
}

static bool run_allows(const trial_sum *sum, slong cell, slong run, slong s) {
    const forecast_program *g = sum->m->g;
    const symbolic_series *series = &g->all->series[s];
    const bound *sizes = sizes_of(sum->m, cell, run, s);
    const slong first_count = series->seed_count + run * SOURCE_FIRST_TERMS;
    bound first = bound_si(run == 1 && g->all->wanted->tolerance.abs != NULL);
    bound largest = bound_si(0);
    bound weighted = bound_si(0);
    bound power = bound_si(1);
    for (slong n = 0; n < sum->terms; n++) {
        const bound size = bound_scale(sizes[n], n * sum->scale);
        largest = bound_max(largest, up_mul(size, power));
        first = n < first_count ? bound_max(first, largest) : first;
        weighted = bound_scale(up_add(weighted, size), -convolution_circle_bits(series->convolved));
        power = up_mul(power, sum->s);
    }
    for (slong d = 0; d < g->derivative; d++) {
        power = up_mul(power, bound_si(sum->terms - d));
    }
    const convolved_bound parts = sum->program->bounds[s];
    bound tail = up_mul(weighted, interval_most(sum->program->ranges[parts.kernel]));
    if (run == g->run_count - 1) {
        tail = up_add(tail, interval_most(sum->program->ranges[parts.forcing]));
    }
    return bound_is_zero(first) ||
           (bound_is_finite(largest) && !bound_less(up_mul(sum->most.growth, first), largest) &&
            !bound_less(up_mul(sum->most.tail, first), up_mul(tail, power)));
}

/* Between the corners a singular point may come nearer. Where intervals cannot rule that out, a few
 * points on the cell's diagonal have to do. */
static bool stays_finite(const trial_sum *sum, slong cell) {
    const forecast_program *g = sum->m->g;
    if (enclose_bounds(sum, g->cells[cell])) {
        return true;
    }
    interval *box = box_declared(g->code);
    bool is_finite = true;
    for (slong probe = 0; is_finite && probe < CELL_PROBES; probe++) {
        for (step_id id = INPUT_PARAMETERS; id < algebra_state_input(g->code, 0); id++) {
            box[id] = interval_point(box_middle(box_part(g->cells[cell][id], probe, CELL_PROBES)));
        }
        is_finite = enclose_bounds(sum, box);
    }
    return is_finite;
}

bool forecast_allows(const forecast *m, slong terms, bound radius, truncation_limits most) {
    forecast_program *g = m->g;
    const slong scale = forecast_scale(radius);
    const trial_sum sum = {m,     bound_program_for(g, terms), terms,
                           scale, bound_scale(radius, -scale), most};
    bool allows = true;
    for (slong cell = g->cell_count - 1; allows && cell >= 0; cell--) {
        allows = enclose_bounds(&sum, g->corners[cell]);
        for (slong i = 0; allows && i < g->run_count * g->all->count; i++) {
            allows = run_allows(&sum, cell, i / g->all->count, i % g->all->count);
        }
    }
    for (slong cell = 0; allows && cell < g->cell_count; cell++) {
        allows = stays_finite(&sum, cell);
    }
    return allows;
}
