/* What the files behind direct.h share. A part of a formula is read as a number: a rational
 * function of x, the parameters, and symbols that stand for steps. So the field cancels what a
 * quotient's two sides have in common. */
#ifndef FROBGEN_PLAN_FAMILY_ANALYTIC_READER_H
#define FROBGEN_PLAN_FAMILY_ANALYTIC_READER_H

#include "plan/family/analytic/direct.h"

typedef struct {
    const number *value;
    step_id id;
} bound_number;

typedef struct {
    const expr *tree;
    const number *value;
} read_tree;

/* If `user` is needed, `operand` has to avoid some values. */
typedef struct {
    step_id user;
    step_id operand;
    avoided values;
    flaw found; /* in place of the search, if it is known already */
} obligation;

typedef struct {
    algebra *code;
    field *K;
    direct_request formula;
    const interval *box;
    bool mends; /* it takes the zeros out of sums and functions */
    bound_number *bindings;
    slong binding_count;
    read_tree *trees;
    slong tree_count;
    obligation *obligations;
    slong obligation_count;
    step_list fallbacks; /* choices whose last operand is only another form of the other */
} formula_reader;

/* reader.c */

/* The symbol for a step. */
const number *reader_symbol(formula_reader *r, step_id id);
void reader_bind(formula_reader *r, const number *value, step_id id);
step_id reader_lower(formula_reader *r, const number *value);
/* Adds an obligation, and returns `user`. */
step_id reader_require(formula_reader *r, step_id user, step_id operand, avoided values);

const number *reader_read(formula_reader *r, const expr *e);
step_id reader_value(formula_reader *r, const expr *e);

/* By intervals over the whole box, so it errs toward yes. */
bool reader_may_be_small(const formula_reader *r, step_id id);

/* A power that is not whole, as an exponential. */
const expr *reader_as_exponential(field *K, const expr *power);

/* vanishing.c */

/* A sum or a call as the product of the factors that make it small and a symbol; NULL if none are
 * found. `written` computes it as it stands. */
const number *vanishing_factors(formula_reader *r, const expr *e, step_id written);

#endif
