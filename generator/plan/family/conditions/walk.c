/* Plans a path whose domain is the one point, and copies its programs with constants for their
 * inputs, so that the walk needs nothing of the code that runs a family's own path. */
#include "plan/family/conditions/walk.h"

#include "boundary/open.h"

enum { START_TERMS = 112, STEP_TERMS = 56, GROWTH_SHARE = 6, DIRECT_STEPS = 2 };

static const request *request_for(const request *wanted, walk_request asked) {
    pool *memory = field_pool(wanted->K);
    request *own = POOL_NEW(memory, request, 1);
    *own = *wanted;
    own->solution = asked.y;
    own->open_conditions = NULL;
    own->method = METHOD_AUTO;
    own->derivatives = asked.y->basis.op.ode->order - 1;
    own->domain_place = wanted->open_conditions->where;
    const interval goal = lower_range(wanted, asked.goal);
    own->ends[0] = own->ends[1] = asked.goal;
    own->rounded_ends[0] = bound_keep(memory, bound_round(wanted->type, goal.low, ARF_RND_FLOOR));
    own->rounded_ends[1] = bound_keep(memory, bound_round(wanted->type, goal.high, ARF_RND_CEIL));
    return own;
}

static path_request way_for(const request *wanted, bool is_wide) {
    const slong bits = (is_wide ? 2 : 1) * wanted->type->precision;
    const slong share = wanted->type->type == TYPE_FLOAT ? 2 : 1;
    const bound tail = bound_2exp(is_wide ? 4 - bits : -bits);
    return (path_request){.start_term_limit = START_TERMS / share,
                          .term_limit = STEP_TERMS / share,
                          .most = {tail, bound_2exp(bits / GROWTH_SHARE), bound_si(1)}};
}

static symbolic_solution *start_for(const request *wanted, walk_request asked) {
    symbolic_solution *start = POOL_NEW(field_pool(wanted->K), symbolic_solution, 1);
    symbolic_at_point(start, request_for(wanted, asked));
    return start;
}

const family *walk_plan(const request *wanted, walk_request asked) {
    pool *memory = field_pool(wanted->K);
    family *route = POOL_NEW(memory, family, 1);
    path_request way = way_for(wanted, asked.is_wide);
    way.start = start_for(wanted, asked);
    bound reached;
    if (!field_ok(wanted->K) || path_build(route, &reached, memory, &way)) {
        return field_ok(wanted->K) ? route : NULL;
    }
    symbolic_solution *steps = POOL_NEW(memory, symbolic_solution, 1);
    way.step = steps;
    way.start_term_limit =
        FLINT_MAX(way.term_limit, way.start->far != NULL ? way.start_term_limit : 0);
    return symbolic_at_centre(steps, way.start->wanted) == STATUS_OK &&
                   path_build(route, &reached, memory, &way) && field_ok(wanted->K)
               ? route
               : NULL;
}

const number *walk_reach(const request *wanted, walk_request asked) {
    field *K = wanted->K;
    path_request way = way_for(wanted, asked.is_wide);
    way.start = start_for(wanted, asked);
    pool scratch;
    pool_init(&scratch);
    family route;
    bound reached = bound_si(0);
    const bool falls_short = field_ok(K) && !path_build(&route, &reached, &scratch, &way);
    pool_clear(&scratch);
    const number *end = number_arf(K, AS_ARF(reached));
    const bool moves = way.start->centre == NULL || !number_equal(K, end, way.start->centre);
    return falls_short && moves ? end : asked.goal;
}

/* Where a series is summed, and from what state. */
typedef struct {
    step_id x;
    const segment *own; /* NULL for the start */
    const step_id *state;
} series_inputs;

static step_id *copy_of(algebra *code, const family_series *series, step_list results,
                        series_inputs given) {
    field *K = code->wanted->K;
    const program *source = &series->code->form;
    step_id *copies = POOL_NEW(code->memory, step_id, source->count);
    const step_id first_state = algebra_state_input(code, 0);
    for (step_id id = 0; id < source->input_count; id++) {
        copies[id] = id >= first_state && given.own != NULL ? given.state[id - first_state] : id;
    }
    copies[INPUT_X] = given.x;
    if (given.own != NULL) {
        copies[INPUT_CENTRE] = algebra_constant(code, number_arf(K, AS_ARF(given.own->centre)));
        copies[INPUT_SCALE] = algebra_constant(code, number_arf(K, AS_ARF(given.own->scale)));
    }
    const step_list slice = program_slice(source, results, (step_list){0}, WITH_TAILS);
    for (slong i = 0; i < slice.count; i++) {
        step next = source->steps[slice.ids[i]];
        for (slong k = 0; k < step_arity(&next); k++) {
            next.operands[k] = copies[next.operands[k]];
        }
        copies[slice.ids[i]] =
            next.op == OP_INPUT ? copies[slice.ids[i]] : algebra_copy(code, next);
    }
    step_id *out = POOL_NEW(code->memory, step_id, results.count + 1);
    for (slong i = 0; i < results.count; i++) {
        out[i] = copies[results.ids[i]];
    }
    return out;
}

/* A sum on balls would multiply the state's radii by its largest term at every step. So on a long
 * way each step starts from the unit states, and the state takes multiples of those responses. */
static step_id *step_from(algebra *code, const family *route, series_inputs given) {
    const step_list results = route->step.functions.results.state;
    if (route->segment_count <= DIRECT_STEPS) {
        return copy_of(code, &route->step, results, given);
    }
    step_id *out = POOL_NEW(code->memory, step_id, results.count);
    step_id *unit = POOL_NEW(code->memory, step_id, results.count);
    for (slong entry = 0; entry < results.count; entry++) {
        for (slong i = 0; i < results.count; i++) {
            unit[i] = i == entry ? code->one : code->zero;
        }
        const step_id *response =
            copy_of(code, &route->step, results, (series_inputs){given.x, given.own, unit});
        for (slong i = 0; i < results.count; i++) {
            out[i] = algebra_muladd(code, response[i], given.state[entry],
                                    entry > 0 ? out[i] : code->zero);
        }
    }
    return out;
}

const step_id *walk_write(algebra *code, const family *route, walk_request asked) {
    field *K = code->wanted->K;
    const slong count = route->segment_count, order = route->wanted->derivatives + 1;
    step_id *state = NULL;
    for (slong i = -1; i < count; i++) {
        /* The segments rise, and all lie to one side of the start. */
        const slong way = route->left_count > 0 ? -1 : 1, at = way > 0 ? i : count - 1 - i;
        algebra_role(code, "walk_%ld", (long)i + 1);
        const number *to =
            i + 1 == count ? asked.goal : number_arf(K, AS_ARF(route->segments[at + way].centre));
        const step_id x = algebra_constant(code, to);
        if (i < 0) {
            state = copy_of(code, &route->start, route->start.functions.results.derivatives,
                            (series_inputs){.x = x});
            state[order] = asked.is_forced ? code->one : code->zero;
        } else {
            state = step_from(code, route, (series_inputs){x, &route->segments[at], state});
        }
    }
    return state;
}
