/* The commands. Each has a file of its own, and a row in the table in cli.c. */
#ifndef FROBGEN_CLI_COMMANDS_H
#define FROBGEN_CLI_COMMANDS_H

#include "cli/options.h"

/* A command appends its result to `out`, which goes to standard output whatever the status. It may
 * allocate in out->memory. Failures and warnings go to `log`. */
typedef status command_function(text *out, const arguments *given, diag *log);

command_function command_generate;
command_function command_analyze;
command_function command_series;
command_function command_solve;
command_function command_eval;
command_function command_verify;
command_function command_catalog;

#endif
