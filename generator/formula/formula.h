/* A function that is given by a formula, enclosed from the series of its parts.
 * docs/proof/formulas.md derives the bounds. Failures go to the field's log. */
#ifndef FROBGEN_FORMULA_FORMULA_H
#define FROBGEN_FORMULA_FORMULA_H

#include "enclose/enclosure.h"
#include "number/tree.h"

/* In all of these a tree has no unknown and no parameter, and `ends` are as for enclosure_open. */

/* Proves that the formula is real and analytic strictly between the ends, but for removable
 * singularities; or else names the place where it is not. Each abs(u) becomes u or -u.
 * `rounded` is as for enclosure_check_domain. */
status formula_check(field *K, const expr **tree, const char *variable, const number *const ends[2],
                     const rounded_end *rounded);

/* The place that stands for a solution's `point`: the one in the domain that is nearest to 0. */
const number *formula_point(field *K, const number *const ends[2]);

/* As enclosure_open. */
enclosure *formula_open(field *K, const expr *tree, const char *variable,
                        const number *const ends[2]);

/* The rest take such an enclosure. Its SITE_POINT is formula_point, unless it is from
 * formula_about.
 */
const number *formula_point_of(enclosure *self);
bool formula_is_analytic_at_point(enclosure *self);

/* Some exact zeros of at least this order in a finite range, rising; returns their count. If there
 * are any, the point is among them too where the formula vanishes there. */
slong formula_zeros(const number *const **out, enclosure *self, slong order,
                    const number *const range[2]);

/* The same function, with one of those zeros as its point. The two share a budget. */
enclosure *formula_about(enclosure *self, const number *zero);

#endif
