/* A plan as plain data, for the templates. docs/templates.md lists the fields. */
#ifndef FROBGEN_EMIT_DESCRIBE_H
#define FROBGEN_EMIT_DESCRIBE_H

#include "base/json.h"
#include "plan/plan.h"

json *describe_solution(pool *memory, const plan *solution);

/* { ulp, rel, abs }, less those that the tolerance leaves out. */
json *describe_bound(pool *memory, proved_bound proved);

#endif
