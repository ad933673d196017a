/* The last program of a careful route: a formula of the solution that the rest of the route is for.
 * That is run once for each argument at which the formula needs it. docs/proof/direct.md has the
 * proof. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_LAST_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_LAST_H

#include "plan/family/path.h"
#include "program/run.h"

struct last_program {
    /* On singles: the *centres*, which are inputs of the route that are near those arguments. */
    const program *argument;
    /* On the route's balls: the formula and its derivatives. Its state is the route's y and
     * derivatives at each centre in turn, and then the centres. */
    const program *finish;
    slong width; /* how many of those each centre has */
};

/* An empty program for `finish`, which runs this route at `count` centres. `state` receives the
 * inputs that are balls. */
algebra *last_program_open(const step_id **state, pool *memory, const request *outer,
                           const family *route, slong count);
/* Gives the route its last program, and so makes it one of `outer`. */
void last_program_close(family *route, const algebra *code, step_list centres, step_list results);

/* Makes a careful route of `outer->inner` one of `outer`. It leaves any other as it is. */
void last_program_add(family *route, pool *memory, const request *outer, const path_request *way);

/* Runs the two programs around a walk along the route, as templates/family_last.lua does. */
typedef struct last_runner last_runner;

/* For the formula at these inputs. It replaces them by the centres, which last_runner_place sets in
 * rising order. */
last_runner *last_runner_new(pool *memory, const family *route, const bound **inputs, slong *count);
void last_runner_place(last_runner *self, const bound *parameters);
/* Takes y and its derivatives at the centre of this number. */
void last_runner_take(last_runner *self, slong centre, const datum *results);
/* After all of those: the formula's results, input after input. Returns their count. */
slong last_runner_finish(const datum **results, last_runner *self);

#endif
