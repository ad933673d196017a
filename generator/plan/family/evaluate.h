/* Runs a whole family for one value of the parameters: the start, then segment after segment. */
#ifndef FROBGEN_PLAN_FAMILY_EVALUATE_H
#define FROBGEN_PLAN_FAMILY_EVALUATE_H

#include "plan/family/family.h"
#include "program/interpret.h"

typedef struct {
    bound x;
    slong segment; /* that serves it; -1 for the start */
} family_sample;

typedef struct {
    const family_sample *samples; /* rising */
    slong count;
} sample_list;

/* x, with what serves it. */
family_sample family_sample_at(const family *f, bound x);

typedef struct family_runner family_runner;

family_runner *family_runner_new(pool *memory, const family *f, sample_list inputs, run_mode mode);

/* How many results a sample has: y, its derivatives, and y by the nested sum if there is one. */
slong family_result_count(const family *f);

/* The results, sample after sample, until the next run. */
arf_srcptr family_run(family_runner *self, const bound *parameters);

#endif
