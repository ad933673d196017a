/* The plot of `frobgen series`: partial sums against the solutions that they approach. */
#ifndef FROBGEN_PLOT_SUMS_H
#define FROBGEN_PLOT_SUMS_H

#include "explain/explain.h"

enum { SUMS_TERM_LIMIT = 200 };

/* An SVG file with a chart for each solution of the basis, and for the particular one. Complex
 * exponents give their real forms. NULL after a failure: the equation and the point must be real,
 * and have no free parameter. */
const char *sums_plot(pool *memory, diag *log, const question *asked);

#endif
