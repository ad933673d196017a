/* The command line as a function, so that tests can call it. */
#ifndef FROBGEN_CLI_CLI_H
#define FROBGEN_CLI_CLI_H

#include "base/diag.h"
#include "base/text.h"

/* Runs the words that follow the program's name, and appends the result to `out`. */
status cli_run(text *out, diag *log, const char *const *words, size_t count);

#endif
