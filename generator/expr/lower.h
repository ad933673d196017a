/* The one place where functions are defined by other functions, for trees and numbers alike. */
#ifndef FROBGEN_EXPR_LOWER_H
#define FROBGEN_EXPR_LOWER_H

#include "expr/tree.h"

/* f(u) in the functions that expr_lower keeps, on f's principal branch. */
const expr *lower_call(field *K, function f, const expr *u);

#endif
