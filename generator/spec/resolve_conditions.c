/* The field `conditions`, which boundary/ turns into a point and the weights there. */
#include "boundary/open.h"
#include "spec/resolver.h"

void resolve_conditions(resolver *r) {
    const spec_solution *given = r->given;
    if (given->conditions == NULL) {
        return;
    }
    resolver_go_to(r, KEY_CONDITIONS);
    r->conditions.start_place = r->log->where;
    condition *list = POOL_NEW(r->memory, condition, given->condition_count);
    const char *const *unknowns =
        r->system != NULL ? r->system->written.unknowns : &r->ode->written.unknown;
    const slong unknown_count = r->system != NULL ? r->system->written.count : 1;
    for (size_t i = 0; i < given->condition_count && r->log->status == STATUS_OK; i++) {
        condition_read(&list[i], r->names, given->conditions[i], unknowns, unknown_count);
    }
    r->boundary = (boundary_problem){.ode = r->ode,
                                     .conditions = list,
                                     .count = (slong)given->condition_count,
                                     .ends = {r->out->ends[0], r->out->ends[1]},
                                     .is_complex = given->is_complex};
    if (r->system != NULL && r->log->status == STATUS_OK) {
        system_pose(&r->boundary, r, r->emitted);
    }
}

void solve_conditions(resolver *r) {
    if (r->given->conditions != NULL) {
        resolver_go_to(r, KEY_CONDITIONS);
        if (r->conditions.keeps_parameters) {
            boundary_solve_open(&r->conditions, &r->out->open_conditions, &r->boundary);
        } else if (r->boundary.other != NULL || !solve_forced_conditions(r)) {
            boundary_solve(&r->conditions, &r->boundary);
        }
    }
}
