/* The last program's state is w and its derivatives at x, and then those at the probe. */
#include "plan/family/conditions/probe.h"

#include "boundary/open.h"
#include "plan/family/analytic/last.h"
#include "plan/family/conditions/multiples.h"

static const open_probe *probe_of(const family_source *source) {
    const bool is_open = source->wanted->solution != NULL && source->start.multiples != NULL;
    return is_open ? multiples_probe(source->start.multiples) : NULL;
}

static const request *request_for(const request *wanted, const open_probe *probe) {
    request *own = POOL_NEW(field_pool(wanted->K), request, 1);
    *own = *wanted;
    own->solution = space_solution(&wanted->open_conditions->pin, 1);
    own->open_conditions = NULL;
    own->derivatives = FLINT_MAX(wanted->derivatives, probe->derivative);
    for (int side = 0; side < 2; side++) {
        if (arf_cmp(AS_ARF(probe->at), own->rounded_ends[side]) * (2 * side - 1) > 0) {
            own->rounded_ends[side] = bound_keep(field_pool(wanted->K), probe->at);
            own->ends[side] = number_arf(wanted->K, own->rounded_ends[side]);
        }
    }
    return own;
}

family_source *probe_source(family_source *source) {
    const open_probe *probe = probe_of(source);
    if (probe != NULL && source->probed == NULL) {
        source->probed = POOL_NEW(field_pool(source->wanted->K), family_source, 1);
        source->probed->wanted = request_for(source->wanted, probe);
        symbolic_at_point(&source->probed->start, source->probed->wanted);
    }
    return probe != NULL ? source->probed : source;
}

void probe_finish(family *route, pool *memory, const family_source *outer, bound tail) {
    const open_probe *probe = probe_of(outer);
    if (probe == NULL) {
        return;
    }
    const slong count = route->wanted->derivatives + 1;
    const step_id *state = NULL;
    algebra *code = last_program_open(&state, memory, outer->wanted, route, 2);
    const step_id multiple =
        multiples_from_probe(code, outer->start.multiples, state + count, tail);
    algebra_name(code, multiple, "multiple");
    algebra_role(code, "y_term");
    step_list results = {0};
    for (slong d = 0; d <= outer->wanted->derivatives; d++) {
        step_list_add(memory, &results, algebra_mul(code, multiple, state[d]));
    }
    step_id centres[] = {INPUT_X,
                         algebra_constant(code, number_arf(outer->wanted->K, AS_ARF(probe->at)))};
    last_program_close(route, code, (step_list){centres, 2}, results);
}
