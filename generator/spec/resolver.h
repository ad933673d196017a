/* What the steps that resolve a solution share. resolve.c lists them. */
#ifndef FROBGEN_SPEC_RESOLVER_H
#define FROBGEN_SPEC_RESOLVER_H

#include "boundary/boundary.h"
#include "ode/linear_system.h"
#include "spec/spec.h"

typedef struct {
    request *out;
    const spec_solution *given;
    pool *memory;
    diag *log;
    field *K;
    scope *names;
    equation *ode;
    const linear_system *system; /* NULL, or the system from which `ode` is derived */
    const elimination *emitted;  /* that derivation */
    conditions conditions;
    boundary_problem boundary;           /* only with the field `conditions` */
    const computed_constant *normaliser; /* only with an eigenvalue's `square_integral` */
    struct call_library *calls;          /* only for a family with `formula` or `value` */
    bool is_part;                        /* it is from resolver_resolve_part */
    bool is_raised;                      /* `ode` has been replaced by one of higher order */
} resolver;

static inline void resolver_go_to(const resolver *r, spec_key key) {
    r->log->where = r->given->places[key];
}

/* resolve.c. Reads the constants, the equation and `conditions`, and no more. */
void resolver_pose(resolver *r);
/* Reads the parameters, their ranges and the constants, and no more. The domain is only 0. */
resolver resolver_declare(request *out, field *K, const spec_solution *given);
/* Resolves the spec of a function that a family's formula calls, in the same field. */
status resolver_resolve_part(request *out, const resolver *whole, const spec_solution *given);

/* resolve_bounds.c */

const number *resolver_read_real(const resolver *r, const char *written);
/* False when the real `value` cannot be told from a tie. */
bool resolver_round(arf_t out, const resolver *r, const format *type, const number *value);

void resolve_ranges(resolver *r);
void resolve_domain(resolver *r);
void resolve_tolerance(resolver *r);
void resolve_floor(resolver *r);

/* resolve_conditions.c. Both do nothing without that field. */

/* Reads it into `boundary`. */
void resolve_conditions(resolver *r);
/* Turns `boundary` into `conditions`. */
void solve_conditions(resolver *r);

/* resolve_member.c. Where the parameters have values at which the text divides 0 by 0, these take
 * the limit that the family does. Any other failure stands. */

/* As parse_expansion. */
const expr *member_read(const expr **order, const resolver *r, const char *source,
                        const char *variable);
/* Replaces the scope, after its constants have failed. */
void member_take_constants(resolver *r);

/* resolve_system.c */

/* Reads an `equation` that is a system, and sets `system`, `emitted` and `ode`. */
void resolve_system(resolver *r);
/* Rewrites a problem whose conditions are on the system's unknowns, so that solving it pins the
 * solution of `wanted` down. */
void system_pose(boundary_problem *problem, const resolver *r, const elimination *wanted);
/* Poses `boundary` again for the search for the eigenvalue `name` from `start`, in the unknown that
 * suits that best, which is returned. */
const char *system_pose_search(resolver *r, const char *name, const number *start);
/* The order of the equation in which `boundary` is posed for that unknown; 0 after a failure. */
slong system_posed_order(const resolver *r, const char *unknown);
/* Refuses a system whose roots, logs or the like may meet a branch cut inside resolver_span. */
void system_check_branches(resolver *r);
/* An unknown other than that of `ode`, as a tree in the variable. */
const expr *system_unknown(const resolver *r, const char *name);

/* resolve_eigenvalue.c. Both do nothing without that field. */

/* Finds the eigenvalue, and declares it as a constant. */
void resolve_eigenvalue(resolver *r);
/* Marks `boundary` as one that can be met, and scales it as the field asks. */
void apply_eigenvalue(resolver *r);

/* resolve_forced.c */

/* The least range that holds the domain, and the conditions or `point`; NULL for an infinite end.
 */
void resolver_span(const number *range[2], const resolver *r);

/* These two do nothing unless the right-hand side holds a catalog function. */

/* Takes the place of boundary_solve where a condition is at infinity; returns whether it did. */
bool solve_forced_conditions(resolver *r);
/* For an infinite end, makes the solution one of an equation of higher order. */
void raise_for_infinity(resolver *r);

/* resolve_formula.c */

/* These two read the field, if it is there, into the request's `formula`. */
void resolve_formula(resolver *r);
void resolve_value(resolver *r);
/* After any equation's solution is pinned down: makes the request one for that tree. */
void serve_formula(resolver *r);
/* A derived equation, and the weights that pin its solution down. */
const char *resolver_derived_text(field *K, const local_solution *y);

/* resolve_family.c. The last step, which does for a family what serve_formula leaves. */
void serve_family_formula(resolver *r);

#endif
