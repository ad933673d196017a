/* What the operations on singles mean, in any number of bits and with no limit on the exponent. */
#ifndef FROBGEN_PROGRAM_EXACT_H
#define FROBGEN_PROGRAM_EXACT_H

#include "program/program.h"

/* The step's operation on its operands in `values`, to about `prec` bits. A mask is 0 or 1. It
 * knows the operations that a family is written in, and gives NaN for any other. */
void exact_operation(arf_t out, const step *at, arf_srcptr values, slong prec);

/* a*b + c, rounded once to the type. */
double exact_muladd(const format *type, double a, double b, double c);

#endif
