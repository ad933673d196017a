/* Which names a solution may have in C and C++. */
#ifndef FROBGEN_SPEC_NAMES_H
#define FROBGEN_SPEC_NAMES_H

#include "base/diag.h"

enum { NAME_LENGTH_LIMIT = 128 };

/* Fails, at the log's present place, unless a program could define a function of this name. */
status names_check(diag *log, const char *name);

#endif
