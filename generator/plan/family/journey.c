/* Follows the path as templates/family_scalar.lua has emitted code do, with the drift of
 * runtime/scalar/. */
#include "plan/family/journey.h"

struct journey {
    const family *f;
    sample_list inputs;
    arf_ptr results;
    machine start;
    machine step;
    slong size;              /* of the state */
    slong low_leg, high_leg; /* the farthest that the inputs need on each side */

    /* On balls: the step from each unit state, and the vectors that make up the state's error. */
    machine *responses;
    slong response_count;
    bound *drift;
    slong drift_count;
    bound *carried; /* scratch for one vector */
    bound *spill;   /* the radii that carrying adds */
};

slong journey_width(const family *f) {
    return f->wanted->derivatives + (f->start.nested != NODE_NONE ? 2 : 1);
}

sample journey_sample(const family *f, bound x) {
    if (interval_holds(f->served, x)) {
        return (sample){x, -1};
    }
    slong index = 0;
    while (index + 1 < f->leg_count &&
           bound_less(bound_max(f->legs[index].centre, f->legs[index].end), x)) {
        index++;
    }
    return (sample){x, index};
}

slong journey_length(const journey *j) {
    return j->high_leg - j->low_leg + 2;
}

journey *journey_new(pool *memory, const family *f, sample_list inputs, arithmetic kind) {
    journey *j = POOL_NEW(memory, journey, 1);
    const slong size = f->start.state.count;
    *j = (journey){.f = f,
                   .inputs = inputs,
                   .results = pool_arf(memory, inputs.count * journey_width(f)),
                   .start = machine_new(memory, f, &f->start, kind),
                   .size = size,
                   .low_leg = f->left_count,
                   .high_leg = f->left_count - 1};
    for (slong i = 0; i < inputs.count; i++) {
        const slong index = inputs.samples[i].leg;
        j->low_leg = index >= 0 ? FLINT_MIN(j->low_leg, index) : j->low_leg;
        j->high_leg = FLINT_MAX(j->high_leg, index);
    }
    if (f->leg_count == 0) {
        return j;
    }
    j->step = machine_new(memory, f, &f->step, kind);
    j->response_count = kind == RUN_BALLS ? size : 0;
    j->responses = POOL_NEW(memory, machine, j->response_count);
    for (slong k = 0; k < j->response_count; k++) {
        j->responses[k] = machine_new(memory, f, &f->step, kind);
        arf_one(j->responses[k].values + graph_state_input(f->step.code, k));
    }
    j->drift = POOL_NEW(memory, bound, j->response_count * size * f->leg_count);
    j->carried = POOL_NEW(memory, bound, size);
    j->spill = POOL_NEW(memory, bound, size);
    return j;
}

/* Entry i of a vector of the drift after the step; its radius is added to spill[i]. */
static bound carry(journey *j, const bound *vector, slong i) {
    const node_id id = j->f->step.state.ids[i];
    bound sum = bound_si(0);
    for (slong k = 0; k < j->size; k++) {
        const machine *response = &j->responses[k];
        const bound product = up_mul(bound_of(response->values + id, ARF_RND_NEAR), vector[k]);
        const bound rounding =
            bound_scale(bound_magnitude(AS_ARF(product)), 2 - response->type->precision);
        sum = up_add(sum, product);
        j->spill[i] = up_add(up_add(j->spill[i], rounding),
                             up_mul(response->radii[id], bound_magnitude(AS_ARF(vector[k]))));
    }
    return sum;
}

/* Sums the step and its responses at x, and starts `spill` from the step's own radii. */
static void sum_state(journey *j, machine *m, const arf_t x) {
    machine_sum(m, x, WANT_STATE);
    for (slong k = 0; k < j->response_count; k++) {
        j->spill[k] = m->radii[m->sum->state.ids[k]];
        if (m == &j->step) {
            machine_sum(&j->responses[k], x, WANT_STATE);
        }
    }
}

static bound radius_at(journey *j, machine *m, const arf_t x) {
    sum_state(j, m, x);
    if (m == &j->start) {
        return m->radii[m->sum->state.ids[0]];
    }
    bound sum = bound_si(0);
    for (slong g = 0; g < j->drift_count; g++) {
        const bound entry = carry(j, j->drift + g * j->size, 0);
        sum = up_add(sum, bound_magnitude(AS_ARF(entry)));
    }
    return up_add(sum, j->spill[0]);
}

static void record(journey *j, machine *m, slong leg_index) {
    const slong width = journey_width(j->f);
    for (slong i = 0; i < j->inputs.count; i++) {
        const sample *at = &j->inputs.samples[i];
        arf_ptr out = j->results + i * width;
        if (at->leg == leg_index && m->kind == RUN_BALLS) {
            const bound radius = radius_at(j, m, AS_ARF(at->x));
            arf_set(out, AS_ARF(radius));
        } else if (at->leg == leg_index) {
            static const wish wishes[] = {WANT_DERIVATIVES, WANT_NESTED};
            for (const wish *what = wishes; what < wishes + 2; what++) {
                machine_sum(m, AS_ARF(at->x), *what);
                for (slong d = 0; d < m->results[*what].count; d++) {
                    arf_set(out++, m->values + m->results[*what].ids[d]);
                }
            }
        }
    }
}

/* Carries the drift over the leg that ends here, and adds a vector for each of the new radii. */
static void update_drift(journey *j) {
    for (bound *vector = j->drift; vector < j->drift + j->drift_count * j->size;
         vector += j->size) {
        for (slong i = 0; i < j->size; i++) {
            j->carried[i] = carry(j, vector, i);
        }
        for (slong i = 0; i < j->size; i++) {
            vector[i] = j->carried[i];
        }
    }
    for (slong k = 0; k < j->response_count; k++, j->drift_count++) {
        for (slong i = 0; i < j->size; i++) {
            j->drift[j->drift_count * j->size + i] = i == k ? j->spill[k] : bound_si(0);
        }
    }
}

static void expand_at(machine *m, const leg *own) {
    arf_set(m->values + INPUT_CENTRE, AS_ARF(own->centre));
    arf_set(m->values + INPUT_SCALE, AS_ARF(own->scale));
    machine_expand(m);
}

static void walk_side(journey *j, slong first, slong way) {
    const family *f = j->f;
    machine *from = &j->start;
    j->drift_count = 0;
    for (slong i = first; i >= j->low_leg && i <= j->high_leg; i += way) {
        sum_state(j, from, AS_ARF(f->legs[i].centre));
        update_drift(j);
        for (slong k = 0; k < j->size; k++) {
            arf_set(j->step.values + graph_state_input(f->step.code, k),
                    from->values + from->sum->state.ids[k]);
        }
        from = &j->step;
        expand_at(from, &f->legs[i]);
        for (slong k = 0; k < j->response_count; k++) {
            expand_at(&j->responses[k], &f->legs[i]);
        }
        record(j, from, i);
    }
}

static void set_parameters(machine *m, const bound *parameters) {
    for (slong i = 0; i < m->sum->code->wanted->parameter_count; i++) {
        arf_set(m->values + INPUT_PARAMETERS + i, AS_ARF(parameters[i]));
    }
}

arf_srcptr journey_run(journey *j, const bound *parameters) {
    set_parameters(&j->start, parameters);
    machine_expand(&j->start);
    record(j, &j->start, -1);
    if (j->f->leg_count > 0) {
        set_parameters(&j->step, parameters);
        for (slong k = 0; k < j->response_count; k++) {
            set_parameters(&j->responses[k], parameters);
        }
        walk_side(j, j->f->left_count - 1, -1);
        walk_side(j, j->f->left_count, 1);
    }
    return j->results;
}
