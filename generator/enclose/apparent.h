/* Expands the solutions of a derived equation by way of the system that it came from, so that a
 * disc may hold apparent singular points. docs/proof/systems.md derives the bound. */
#ifndef FROBGEN_ENCLOSE_APPARENT_H
#define FROBGEN_ENCLOSE_APPARENT_H

#include "enclose/frame.h"

/* NULL unless the equation is derived, and may have apparent singular points. */
const system_rows *apparent_open(const equation *ode);

/* As frame_probe, for the system. False when there is none. */
bool apparent_probe(mag_t growth, problem *eq, const frame *at, const mag_t radius, slong terms);

/* Whether the system is shown to have no singular point in the disc, not even at its centre. */
bool apparent_serves(problem *eq, const frame *at, const mag_t radius);

/* As frame_columns, on such a disc. */
expand_outcome apparent_columns(germ *out, pool *memory, problem *eq, const frame *at,
                                const mag_t radius, slong bits, slong depth);

/* Whether x is at or very near an apparent singular point. Its first Taylor coefficients do not fix
 * a solution there, so it cannot be the centre of an ordinary frame. */
bool apparent_is_near(const problem *eq, spot x);

#endif
