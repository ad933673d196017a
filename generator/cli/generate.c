/* frobgen generate: a spec becomes a C source file and its header. */
#include "cli/commands.h"

status command_generate(text *out, const arguments *given, diag *log) {
    (void)out;
    return diag_fail(log, STATUS_CANNOT, "%s: specs cannot be read yet", given->operands[0]);
}
