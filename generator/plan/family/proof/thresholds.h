/* The test that emitted code makes of a plain result, from the proof over the family's box. */
#ifndef FROBGEN_PLAN_FAMILY_PROOF_THRESHOLDS_H
#define FROBGEN_PLAN_FAMILY_PROOF_THRESHOLDS_H

#include "plan/family/proof/cells.h"

/* A finite result meets the tolerance if it is at least as large as the entry for its cell. */
struct threshold_table {
    bool is_outright; /* every result does, so there is no test */
    const box_axis *axes;
    const slong *counts; /* of cells, by axis */
    /* The first 16 bits of a value of the type, whose others are 0; infinity lets nothing pass. The
     * cell of x varies fastest, and then those of the parameters from the first on. */
    const uint16_t *entries;
    slong entry_count;
    double share; /* about what part of the box fails the test */
};

/* The table that does best for its size, if a result that fails costs `penalty` plain calls. */
threshold_table thresholds_of(pool *memory, const request *wanted, cell_list proof, double penalty);

/* Proves a function of a plain route, as route_reader_new takes them, and makes that table. */
const threshold_table *thresholds_prove(pool *memory, const family *f, series_function which,
                                        double penalty);
/* A quick guess at that table's share. */
double thresholds_likely_share(const family *f, series_function which);

/* What an entry stands for. */
double threshold_value(const format *type, uint16_t entry);

#endif
