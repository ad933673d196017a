/* Follows the path as templates/family/ has emitted code do, with the drift of runtime/scalar/. */
#include "family/walker.h"

struct walker {
    const family *f;
    sample_list inputs;
    arf_ptr results;
    machine start;
    machine step;
    slong size; /* of the state */

    /* On balls: the step from each unit state, and the vectors that make up the state's error. */
    machine *responses;
    slong response_count;
    bound *drift;
    slong drift_count;
    bound *carried; /* scratch for one vector */
    bound *spill;   /* the radii that carrying adds */
};

slong walker_width(const family *f) {
    return f->wanted->derivatives + (f->start.nested != NODE_NONE ? 2 : 1);
}

walker *walker_new(pool *memory, const family *f, sample_list inputs, arithmetic kind) {
    walker *w = POOL_NEW(memory, walker, 1);
    const slong size = f->start.state.count;
    *w = (walker){.f = f,
                  .inputs = inputs,
                  .results = pool_arf(memory, inputs.count * walker_width(f)),
                  .start = machine_new(memory, f, &f->start, kind),
                  .size = size};
    if (f->leg_count == 0) {
        return w;
    }
    w->step = machine_new(memory, f, &f->step, kind);
    w->response_count = kind == RUN_BALLS ? size : 0;
    w->responses = POOL_NEW(memory, machine, w->response_count);
    for (slong k = 0; k < w->response_count; k++) {
        w->responses[k] = machine_new(memory, f, &f->step, kind);
        arf_one(w->responses[k].values + program_state_input(f->step.code, k));
    }
    w->drift = POOL_NEW(memory, bound, w->response_count * size * f->leg_count);
    w->carried = POOL_NEW(memory, bound, size);
    w->spill = POOL_NEW(memory, bound, size);
    return w;
}

static bound magnitude(bound a) {
    arf_abs(&a, &a);
    return arf_is_nan(&a) ? bound_infinity() : a;
}

/* Entry i of a vector of the drift after the step; its radius is added to spill[i]. */
static bound carry(walker *w, const bound *vector, slong i) {
    const node_id id = w->f->step.state.ids[i];
    bound sum = bound_si(0);
    for (slong k = 0; k < w->size; k++) {
        const machine *response = &w->responses[k];
        const bound product = up_mul(bound_of(response->values + id, ARF_RND_NEAR), vector[k]);
        const bound rounding = bound_scale(magnitude(product), 2 - response->type->precision);
        sum = up_add(sum, product);
        w->spill[i] = up_add(up_add(w->spill[i], rounding),
                             up_mul(response->radii[id], magnitude(vector[k])));
    }
    return sum;
}

/* Sums the step and its responses at x, and starts `spill` from the step's own radii. */
static void sum_state(walker *w, machine *m, const arf_t x) {
    machine_sum(m, x, WANT_STATE);
    for (slong k = 0; k < w->response_count; k++) {
        w->spill[k] = m->radii[m->sum->state.ids[k]];
        if (m == &w->step) {
            machine_sum(&w->responses[k], x, WANT_STATE);
        }
    }
}

static bound radius_at(walker *w, machine *m, const arf_t x) {
    sum_state(w, m, x);
    if (m == &w->start) {
        return m->radii[m->sum->state.ids[0]];
    }
    bound sum = bound_si(0);
    for (slong g = 0; g < w->drift_count; g++) {
        sum = up_add(sum, magnitude(carry(w, w->drift + g * w->size, 0)));
    }
    return up_add(sum, w->spill[0]);
}

static void record(walker *w, machine *m, slong leg_index) {
    const slong width = walker_width(w->f);
    for (slong i = 0; i < w->inputs.count; i++) {
        const sample *at = &w->inputs.samples[i];
        arf_ptr out = w->results + i * width;
        if (at->leg == leg_index && m->kind == RUN_BALLS) {
            const bound radius = radius_at(w, m, &at->x);
            arf_set(out, &radius);
        } else if (at->leg == leg_index) {
            static const wish wishes[] = {WANT_DERIVATIVES, WANT_NESTED};
            for (const wish *what = wishes; what < wishes + 2; what++) {
                machine_sum(m, &at->x, *what);
                for (slong d = 0; d < m->results[*what].count; d++) {
                    arf_set(out++, m->values + m->results[*what].ids[d]);
                }
            }
        }
    }
}

/* Carries the drift over the leg that ends here, and adds a vector for each of the new radii. */
static void update_drift(walker *w) {
    for (bound *vector = w->drift; vector < w->drift + w->drift_count * w->size;
         vector += w->size) {
        for (slong i = 0; i < w->size; i++) {
            w->carried[i] = carry(w, vector, i);
        }
        for (slong i = 0; i < w->size; i++) {
            vector[i] = w->carried[i];
        }
    }
    for (slong k = 0; k < w->response_count; k++, w->drift_count++) {
        for (slong i = 0; i < w->size; i++) {
            w->drift[w->drift_count * w->size + i] = i == k ? w->spill[k] : bound_si(0);
        }
    }
}

static void expand_at(machine *m, const leg *own) {
    arf_set(m->values + INPUT_CENTRE, &own->centre);
    arf_set_si_2exp_si(m->values + INPUT_SCALE, 1, own->scale);
    machine_expand(m);
}

static void walk_side(walker *w, slong first, slong way) {
    const family *f = w->f;
    machine *from = &w->start;
    w->drift_count = 0;
    for (slong i = first; i >= 0 && i < f->leg_count; i += way) {
        sum_state(w, from, &f->legs[i].centre);
        update_drift(w);
        for (slong k = 0; k < w->size; k++) {
            arf_set(w->step.values + program_state_input(f->step.code, k),
                    from->values + from->sum->state.ids[k]);
        }
        from = &w->step;
        expand_at(from, &f->legs[i]);
        for (slong k = 0; k < w->response_count; k++) {
            expand_at(&w->responses[k], &f->legs[i]);
        }
        record(w, from, i);
    }
}

static void set_parameters(machine *m, const bound *parameters) {
    for (slong i = 0; i < m->sum->code->wanted->parameter_count; i++) {
        arf_set(m->values + INPUT_PARAMETERS + i, &parameters[i]);
    }
}

arf_srcptr walker_run(walker *w, const bound *parameters) {
    set_parameters(&w->start, parameters);
    machine_expand(&w->start);
    record(w, &w->start, -1);
    if (w->f->leg_count > 0) {
        set_parameters(&w->step, parameters);
        for (slong k = 0; k < w->response_count; k++) {
            set_parameters(&w->responses[k], parameters);
        }
        walk_side(w, w->f->left_count - 1, -1);
        walk_side(w, w->f->left_count, 1);
    }
    return w->results;
}
