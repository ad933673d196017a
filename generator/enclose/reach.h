/* How far the series of a frame reach. A series proves its own convergence, unless it ends: then
 * the proof is that a step, or a reach that is probed for, is a radius at which the Taylor models
 * of the equation exist. Radii are rounded coarsely, so that any correct enclosure gives the same
 * one. */
#ifndef FROBGEN_ENCLOSE_REACH_H
#define FROBGEN_ENCLOSE_REACH_H

#include "enclose/frame.h"

/* The points at which the equation, as it is written, cannot be expanded. */
typedef struct {
    problem *eq;
    bool listed; /* they are the roots of `factors`; else they have to be probed for */
    poly *factors;
    slong factor_count;
    acb_ptr roots; /* factor by factor */
    slong root_count;
    slong prec;
} singularities;

void singularities_init(singularities *out, problem *eq);

/* A lower bound on the distance in t to the nearest one, other than the centre of a frame that is
 * not ordinary. When they are not listed, this takes milliseconds, and fewer with the frame's
 * `step`, which may be NULL or 0. */
void reach_of_frame(mag_t out, singularities *around, const frame *at, mag_srcptr step);

/* Rounds down to 8 bits, from just below. */
void reach_round(mag_t reach);

/* A radius over which the frame's series are short and do not cancel much: at most `most`, and
 * under half of the reach. The search starts at `guess`. It is 0 when there is none. */
void reach_step(mag_t out, problem *eq, const frame *at, const mag_t guess, const mag_t most);

/* Logs that the series about the frame's centre converges too slowly at `radius`, or not at all. */
expand_outcome reach_refuse(problem *eq, const frame *at, const mag_t reach, const mag_t radius);

#endif
