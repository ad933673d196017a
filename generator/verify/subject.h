/* One solution under test: its compiled functions, what is claimed of each, and what was found. */
#ifndef FROBGEN_VERIFY_SUBJECT_H
#define FROBGEN_VERIFY_SUBJECT_H

#include "plan/rounded/rounded.h"
#include "verify/tally.h"

/* f, f_batch, f_derivatives and f_e. */
typedef enum {
    ROUTINE_VALUE,
    ROUTINE_BATCH,
    ROUTINE_DERIVATIVES,
    ROUTINE_BOUNDED,
    ROUTINE_KINDS
} routine_kind;

/* The code as it is compiled for one SIMD level. */
typedef struct {
    long cap;              /* the value of FROBGEN_SIMD */
    const char *path_name; /* of f_batch: "plain", "AVX2", ... */
    const char *program;
} simd_level;

typedef struct {
    routine_kind kind;
    const char *name;
    const char *path_name; /* NULL unless it has several */
    const char *program;
    size_t width;       /* results for each input */
    double nanoseconds; /* for each input; 0 where the target has no clock */
} routine;

typedef enum {
    CLAIM_PROVED,
    CLAIM_MEASURED, /* a family's tolerance, with the templates of version 1 */
    CLAIM_RETURNED  /* the bound that f_e gives */
} claim_kind;

/* What is promised of one result of a routine. */
typedef struct {
    claim_kind kind;
    size_t routine;
    slong derivative; /* which, times subject_parts, is its place among the results for one input */
    proved_bound stated;
    leeway allowed;
    double floor; /* 0 with none */
    double floor_from;
    tally found;
} claim;

typedef struct {
    const spec_solution *given;
    const plan *plan;
    const request *wanted;
    size_t index;       /* among the subjects */
    value_range domain; /* its finite inputs */
    value_range core;   /* the domain, or if that is unbounded its ends_core */
    bool is_wide; /* the core has one sign and spans decades, so it is cut and drawn by logs */

    routine *routines;
    size_t routine_count;
    claim *claims;
    size_t claim_count;

    ulong parameter_sets; /* how many were tried */
    value_list zeros;     /* those that were sought out; none for a family */
} subject;

subject subject_new(const spec_solution *given, const plan *made, size_t index);

bool subject_has_routine(const subject *s, routine_kind kind);
const char *subject_routine_name(pool *memory, const subject *s, routine_kind kind);

/* Lists the routines and claims. The last level is the one that the user's own flags give. */
void subject_list_claims(subject *s, pool *memory, const simd_level *levels, size_t level_count);

/* "f_batch AVX2", and "f_derivatives[1]" */
const char *subject_routine_label(pool *memory, const routine *r);
const char *subject_claim_label(pool *memory, const subject *s, const claim *c);

/* The first of those whose error is the largest share of their bound. */
const claim *subject_worst_claim(const subject *s);

bool subject_is_unbounded(const subject *s);

/* The results that make up one value: 2 if it is complex, and else 1. */
size_t subject_parts(const subject *s);

/* The bin of a tally that x falls in. The first and the last take the inputs beyond the core. */
size_t subject_bin(const subject *s, double x);

/* The inputs that one polynomial, series or step serves. */
typedef struct {
    value_range inputs;
    bool is_series; /* a kernel with no table, rather than a row of one, or a step */
} subject_piece;

/* Those of one derivative, cut to the domain and rising; returns their count. */
size_t subject_pieces(subject_piece **out, pool *memory, const subject *s, slong derivative);

#endif
