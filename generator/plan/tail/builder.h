/* What the files that build a tail's kernel share. Its variable is the base b: |x| toward infinity,
 * and else t, the distance from the irregular point. */
#ifndef FROBGEN_PLAN_TAIL_BUILDER_H
#define FROBGEN_PLAN_TAIL_BUILDER_H

#include "base/text.h"
#include "plan/scheme.h"
#include "plan/tail/kernel.h"
#include "plan/tail/wording.h"
#include "program/build.h"

typedef enum {
    WIDTH_SINGLE,
    WIDTH_PAIR, /* pairs, though a log or a power may be only a little better than a single */
    WIDTH_FULL  /* pairs throughout */
} word_width;

/* 2^shift * s^power, where the shift keeps it near 1 at the radius. */
typedef struct {
    slong power;
    slong shift;
    variable z;
    const char *text;
    word_width width;
} scaled_power;

/* What a series adds to its start. */
typedef struct {
    step_id rest;  /* a single, a pair or STEP_NONE */
    bound size;    /* about that of `rest` */
    arb_ptr start; /* widened by what was left out */
    const char *text;
    step_id power; /* the single that `rest` is a multiple of, */
    bound reach;   /* and about its value at the radius */
} series_steps;

typedef struct {
    program *code;
    field *K;
    const tail_form *form;
    const tail_recipe *how;
    bool is_compact; /* polynomials are by Horner's rule */
    const char *base_text;
    step_id base; /* a pair if the centre is not 0 */
    /* Each is made when it is first needed: as a single, and as a pair; by width for the log. */
    step_id single_base, inverse[2], root[2], log[WIDTH_FULL + 1];
    scaled_power **powers;
    slong power_count;
    slong variable_count; /* of those, the ones that are named after z */
    text definitions;
    slong degree;
    /* Of the last wave's phase: its series, and its largest word with about the size of that. */
    series_steps phase_series;
    step_id turns;
    bound most_turns;

    /* The columns that the phase loads so far, each with an entry for every row. */
    const constant **columns;
    slong column_count;
    step_id scaled_base; /* b over the least power of two of its row */
} tail_builder;

tail_builder builder_new(pool *memory, const job *work, const tail_form *form,
                         const tail_recipe *how);

/* In these, STEP_NONE as a factor stands for 1, and as a term for 0. */
step_id builder_times(tail_builder *self, step_id a, step_id b, bool is_wide);
step_id builder_plus(tail_builder *self, step_id a, step_id b, bool is_wide);

/* A single if that is exact or `is_wide` is false; else a pair. */
step_id builder_number(tail_builder *self, const number *value, bool is_wide);

step_id builder_root(tail_builder *self, bool is_wide);
step_id builder_log(tail_builder *self, word_width width);

/* The exponent of b that t^exponent has. */
const number *builder_exponent(const tail_builder *self, const number *exponent);

/* Whether twice the number is an integer of at most `most` in size; if so it is stored. */
bool is_half_integer(slong *twice, field *K, const number *a, slong most);

/* a * b^exponent. */
step_id builder_times_power(tail_builder *self, step_id a, const number *exponent,
                            word_width width);

/* To within about `error`, with names from `letter`. */
series_steps builder_series(tail_builder *self, const tail_series *series, const char *letter,
                            bound error, word_width width);

/* The argument of a wave's sine, in half turns, to within about `error` but for an even number. It
 * is a pair, or STEP_NONE when the type cannot hold its parts. */
step_id builder_phase(tail_builder *self, const fitted_term *fitted, const char *suffix,
                      const char *letter, bound error);

#endif
