/* The answer of `frobgen solve`, and the pieces of it that text and JSON both write. */
#ifndef FROBGEN_EXPLAIN_SOLVED_H
#define FROBGEN_EXPLAIN_SOLVED_H

#include "closed/solve.h"
#include "explain/question.h"

typedef struct solved solved;
struct solved {
    const parsed_question *posed;
    field *K;
    notation style;
    closed_forms found;
    const char *w; /* the Riccati equation's unknown, in plain spelling */
    /* The answer for the equation that the method ran on: this one, or that in a new variable. */
    const solved *working;
};

/* NULL after a failure. */
const solved *solved_read(pool *memory, diag *log, const question *asked, notation style);

/* The first of the one-letter names that the equation does not use; and that, ready to print. */
const char *solved_plain_name(const solved *answer, const char *choices);
const char *solved_name(const solved *answer, const char *choices);
/* Such a name with a number: y_1. */
const char *solved_numbered(const solved *answer, const char *name, slong index);

const char *solved_tree(const solved *answer, const expr *e, position where);
/* factor*name^power, for a name in plain spelling. */
const char *solved_multiple(const solved *answer, const expr *factor, const char *name,
                            slong power);
const char *solved_ratfun(const solved *answer, ratfun a);

/* After a change of variable: t as a function of x, and where it is one to one. That is NULL for
 * the whole line. */
const char *solved_change(const solved *answer);
const char *solved_interval(const solved *answer);

/* The Riccati polynomial in `w`, or its derivative. `separator` goes before each term but the
 * first.
 */
const char *solved_riccati(const solved *answer, const char *w, bool derivative,
                           const char *separator);
/* As many as the order, or none. */
slong solved_count(const solved *answer);
/* `slope`, unless NULL, stands for the Riccati polynomial's derivative at the root. */
const char *solved_solution(const solved *answer, slong index, const char *slope);
/* `first` stands for the first solution, where the answer needs it. */
const char *solved_particular(const solved *answer, const char *first);

/* "reducible" to "SL2"; NULL when it is not known. */
const char *solved_group(const solved *answer);
/* "Bessel" and so on; NULL for none. */
const char *solved_family(const solved *answer);
/* The power of the variable that r is like at infinity. */
const char *solved_growth(const solved *answer);
/* The exponents of the family that worked, or else all that were possible, point by point. */
const char *solved_exponents(const solved *answer, const family_search *search);
/* "one solution", or "a product of 2 solutions". */
const char *solved_sought(const solved *answer, const family_search *search);
/* Why the case numbered `index` from 0 has no solution, as sentences. */
const char *solved_reason(const solved *answer, slong index);
/* "x = 0", "the roots of x^2 + 1" or "infinity". */
const char *solved_pole(const solved *answer, const pole *at);

#endif
