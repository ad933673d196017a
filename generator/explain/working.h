/* Everything that `frobgen series` reports, before it is put into words or JSON. */
#ifndef FROBGEN_EXPLAIN_WORKING_H
#define FROBGEN_EXPLAIN_WORKING_H

#include "explain/question.h"
#include "frobenius/cases.h"
#include "frobenius/closed.h"
#include "frobenius/notation.h"
#include "ode/radius.h"

typedef enum { GENERAL_UNKNOWN, GENERAL_HYPERGEOMETRIC, GENERAL_EXPONENTIAL } general_kind;

typedef struct {
    log_series terms;
    slong finite_length; /* 0 unless it ends */
    bool is_polynomial;  /* in x */
    general_kind general;
    hypergeometric hypergeometric;
    exponential_sum exponential;
    const parameter_value *endings;
    slong ending_count;
} worked_series;

/* The solutions with one exponential part. Where the series converge, there is no other block. */
typedef struct {
    const local_basis *basis;
    slong first;            /* how many solutions the earlier blocks have */
    slong first_particular; /* and how many particular series */
    bool is_asymptotic;     /* as the whole answer is */
    letters names;
    const char *term_index; /* k, in c[2*k] */
    const char *count_name; /* N, in the conditions for an end */

    bool has_repeated_exponent;
    const integer_gap *gaps; /* none at an ordinary point */
    slong gap_count;

    worked_series *solutions; /* one for each monomial */
    worked_series *particular;
    slong particular_count;
} worked_block;

typedef struct {
    const parsed_question *posed;
    formal_basis formal;
    worked_block *blocks;   /* one for each of formal.blocks */
    slong particular_count; /* of all blocks */
    bool is_asymptotic;
    convergence radius; /* unless it is */
    const exception *exceptions;
    slong exception_count;
} working;

/* It lives in `memory`. NULL after a failure. */
const working *working_out(pool *memory, diag *log, const question *asked);

/* "1", "min(1, abs(a))" or "infinity"; the radius is known. */
const char *working_radius_text(const working *w, notation style);

/* "p = 2*N" */
const char *working_ending_text(field *K, const parameter_value *ending, notation style);

#endif
