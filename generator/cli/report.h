/* What `generate` says of the plans that it made. */
#ifndef FROBGEN_CLI_REPORT_H
#define FROBGEN_CLI_REPORT_H

#include "base/text.h"
#include "cli/preview.h"
#include "plan/plan.h"

/* Each appends whole lines. */
void report_text(text *out, const plan *plans, const preview *values, size_t count);
void report_json(text *out, const plan *plans, const preview *values, size_t count);

#endif
