/* Linear equations in several unknowns, as a user writes them. docs/proof/systems.md says how they
 * become one equation. */
#ifndef FROBGEN_ODE_LINEAR_SYSTEM_H
#define FROBGEN_ODE_LINEAR_SYSTEM_H

#include "ode/eliminate.h"

typedef struct linear_system {
    field *K;
    parsed_system written;
    /* Its Y are some of the unknowns and their derivatives, whose values at a point are free. */
    first_order_system reduced;
    const combination *unknowns; /* each of them, in those */
    branch_list branches;
} linear_system;

/* `unknown` and `variable` may be NULL. It refuses equations that are not linear, and those that
 * contradict or repeat each other. */
status linear_system_read(linear_system *out, field *K, scope *names, const char *source,
                          const char *unknown, const char *variable);

/* Whether the equations alone fix this unknown, whatever the conditions. */
bool linear_system_fixes(const linear_system *system, slong unknown);
/* Fails if they do, since it then has no differential equation of its own. */
status linear_system_require_free(const linear_system *system, slong unknown);

/* The equation of least order for the unknown with this index. NULL after a failure. */
const elimination *linear_system_eliminate(const linear_system *system, slong unknown);

/* An equation whose solution determines each unknown that `is_needed`, and no more than those do.
 * It is `start`, which is for one of them, if that will do. NULL after a failure. */
const elimination *linear_system_cover(const linear_system *system, const elimination *start,
                                       const bool *is_needed);

#endif
