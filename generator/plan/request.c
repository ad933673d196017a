/* What the planner asks of a request, whether it has an equation or only a formula. */
#include "plan/request.h"

#include "formula/formula.h"
#include "frobenius/solution.h"

enclosure *request_open(const request *wanted, const number *const ends[2]) {
    return wanted->solution != NULL
               ? enclosure_open(wanted->K, wanted->solution, ends)
               : formula_open(wanted->K, wanted->formula, wanted->variable, ends);
}

const number *request_point(const request *wanted) {
    return wanted->solution != NULL ? wanted->solution->basis.op.point
                                    : formula_point(wanted->K, wanted->ends);
}

bool request_is_analytic_at_point(const request *wanted, enclosure *y) {
    return wanted->solution != NULL ? wanted->solution->analytic : formula_is_analytic_at_point(y);
}
