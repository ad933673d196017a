/* The modules in other languages that --bindings asks for. */
#ifndef FROBGEN_EMIT_BINDINGS_H
#define FROBGEN_EMIT_BINDINGS_H

#include "plan/plan.h"

typedef enum { LANGUAGE_FORTRAN, LANGUAGE_PYTHON, LANGUAGE_COUNT } language;

/* As the option names them, and as their templates are named. */
extern const char *const LANGUAGE_NAMES[LANGUAGE_COUNT];

/* Fails with STATUS_BAD_INPUT if the language cannot name its module `stem`, or cannot give a
 * solution's functions their names. */
status bindings_check_names(diag *log, pool *memory, language which, const char *stem,
                            const plan *plans, size_t count);

#endif
