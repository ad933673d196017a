/* Chooses where to pin the solution down. */
#include "boundary/boundary.h"

status boundary_solve(conditions *pin, const boundary_problem *problem) {
    (void)pin;
    return diag_fail(field_log(problem->ode->K), STATUS_CANNOT,
                     "`conditions` cannot be solved yet");
}
