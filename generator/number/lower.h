/* Defines tan, asin and others by the basic functions, for both trees and numbers. */
#ifndef FROBGEN_NUMBER_LOWER_H
#define FROBGEN_NUMBER_LOWER_H

#include "number/tree.h"

/* f(u) in the functions that expr_lower keeps, on f's principal branch. */
const expr *lower_call(field *K, function f, const expr *u);

#endif
