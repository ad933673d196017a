/* Copies a pinned solution from one field to another. */
#ifndef FROBGEN_FROBENIUS_IMPORT_H
#define FROBGEN_FROBENIUS_IMPORT_H

#include "frobenius/solution.h"

/* The same solution in K, pinned down at the same point, with what is known of it elsewhere. Its
 * own field is not changed. NULL after a failure. */
const local_solution *solution_import(field *K, const local_solution *y);

#endif
