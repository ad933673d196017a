/* The functions that emitted code has for one series. They are printed, run and dumped from here.
 */
#ifndef FROBGEN_PLAN_FAMILY_FUNCTIONS_H
#define FROBGEN_PLAN_FAMILY_FUNCTIONS_H

#include "plan/family/algebra.h"

/* The state is y and its derivatives below the order, then 1 for any right-hand side. */
typedef enum {
    SERIES_EXPAND,      /* the coefficients, which the next three load; a loop has none */
    SERIES_VALUE,       /* y */
    SERIES_STATE,       /* where a step starts from it */
    SERIES_DERIVATIVES, /* y and its derivatives, where the request asks for any */
    SERIES_NESTED,      /* y as one nested fraction, where the recurrence has two terms */
    SERIES_ENCLOSE,     /* the state, or just y, on balls */
    SERIES_FUNCTION_COUNT
} series_function;

const char *series_function_name(series_function which);

typedef struct {
    step_list derivatives; /* y, and as many as the request asks for */
    step_list state;       /* just y, unless it passes on */
    step_id nested;        /* or STEP_NONE */
    bool passes_on;
    /* KIND_NONE for a plain route. A careful one has only SERIES_ENCLOSE, on balls of this kind,
     * which gives the state if it passes on, and then y and its derivatives. */
    value_kind careful;
} series_results;

typedef struct {
    const program *programs[SERIES_FUNCTION_COUNT]; /* NULL for one that the series lacks */
    slong columns;                                  /* singles that the coefficients take */
    slong loaded;           /* how many of those, from the first on, y alone needs */
    series_results results; /* what the plain ones were made from */
} series_functions;

series_functions series_functions_of(const algebra *code, series_results results);

#endif
