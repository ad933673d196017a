/* Proves that a formula is real and analytic over its domain, and lists the places at which a part
 * of it is not: "The domain" in docs/proof/formulas.md. */
#ifndef FROBGEN_FORMULA_SURVEY_H
#define FROBGEN_FORMULA_SURVEY_H

#include "enclose/enclosure.h"
#include "formula/view.h"

/* A point at which a divisor, a base or a named function's argument takes a value that it may not.
 */
typedef struct {
    const number *x;
    view sides[2]; /* below and above it */
    /* Every part has at worst a pole there, so one side's series serves both. That is so of all but
     * an end. */
    bool is_two_sided;
    mag_ptr reach; /* for formula/expand.c; NULL until it is sought */
} special_point;

typedef struct {
    graph *g;
    const graph_node *root;
    const char *variable;
    const number *given[2];     /* the ends; NULL if infinite */
    const rounded_end *rounded; /* or NULL */

    special_point **points; /* rising, with the ends that are special */
    slong point_count;
    special_point *ends[2]; /* NULL where an end is plain or infinite */
    view far[2];            /* toward each infinity */
} survey;

special_point *special_point_new(graph *g, const number *x);

void survey_open(survey *out, field *K, const expr *tree, const char *variable,
                 const number *const ends[2]);

/* It runs once. */
status survey_run(survey *s, const rounded_end *rounded);

/* After that: the sign that the formula keeps. If it has none, `call` is refused for its kink. */
int survey_sign(survey *s, const expr *call);

/* Fails for an end that has no expansion: an irregular point x, or else an infinity. */
void survey_refuse_end(const survey *s, const number *x, int end);

#endif
