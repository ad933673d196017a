/* The data that only the templates of version 1 read. They choose a region themselves, where
 * today's are given the program that does. `--templates` keeps them working, and the test
 * emit/version1 runs them whole. */
#ifndef FROBGEN_EMIT_VERSION1_H
#define FROBGEN_EMIT_VERSION1_H

#include "base/json.h"
#include "plan/plan.h"
#include "program/bound.h"

/* Each adds fields to a description. */
void version1_interval(json *out, pool *memory, const format *type, arf_srcptr low, arf_srcptr high,
                       bool of_magnitude);
void version1_region(json *out, pool *memory, const request *wanted, const evaluator *source,
                     const region *part);
void version1_special(json *out, const evaluator *source, bound x);

/* The same for the description of a fixed-point solution, which already has its `evaluators`. */
void version1_fixed(json *out, pool *memory, const plan *solution);

/* Whether version 1 had a template in a file of this name. */
bool version1_has_template(const char *file);

/* `nested`, which has a constant for every step where today's `fraction` shares variables. */
void version1_nested(json *out, pool *memory, const program *code);

/* Whether the files come from templates that know of the solution's widths and saturation. Those
 * of version 1 know only 32 bits, and would misstate the rest. */
bool version1_is_served(pool *memory, const request *wanted, const char *source,
                        const char *header);

/* False if the templates that wrote these files took a complex solution for a real one. */
bool version1_serves_complex(pool *memory, const request *wanted, const char *source,
                             const char *header);

#endif
