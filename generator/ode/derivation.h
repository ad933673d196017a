/* First-order systems, and what an equation that was derived from one remembers of it. */
#ifndef FROBGEN_ODE_DERIVATION_H
#define FROBGEN_ODE_DERIVATION_H

#include "number/tree.h"

enum { SYSTEM_SIZE_LIMIT = 64 };

/* u[0]*Y[0] + ... + u[size - 1]*Y[size - 1] + v. The trees have no unknown; NULL stands for 0. */
typedef struct {
    const expr *const *u;
    const expr *v;
} combination;

/* u[i], or v when i is the size; NULL for one that is plainly 0. */
const expr *combination_entry(combination row, slong size, slong i);

/* Roots, logs, arc tangents and named functions that may branch, as nodes of lowered trees. Those
 * in a system's coefficients can cancel from a derived equation, which then hides their kinks. */
typedef struct {
    const expr **nodes;
    slong count;
} branch_list;

/* Adds those in a tree that are new. */
void branch_list_add(branch_list *list, field *K, const expr *e);

/* Y' = A*Y + b: slopes[i] is the derivative of Y[i], so it holds row i of A, and b[i]. */
typedef struct {
    const combination *slopes;
    slong size; /* may be 0 */
    const char *variable;
} first_order_system;

/* Each solution of the equation is a combination of a solution Y of a system. So it is analytic
 * wherever all these rows are, and any other singular point of the equation is *apparent*. */
typedef struct derivation {
    const combination *rows; /* the slopes, and then that combination */
    slong size;
    branch_list branches; /* of a system that a user wrote */
} derivation;

/* It leaves out each Y[i] that does not lead to `wanted`. */
const derivation *derivation_new(field *K, const first_order_system *system, combination wanted);

/* That of another field, as one of K; NULL for NULL. */
const derivation *derivation_import(field *K, const field *from, const derivation *origin);

/* The entries and branches that hold the variable, each once; returns their count. */
slong derivation_entries(const expr *const **entries, field *K, const derivation *origin);

#endif
