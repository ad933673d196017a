/* Reads a condition. */
#include "boundary/condition.h"

#include "syntax/scope.h"

status condition_read(condition *out, scope *names, const char *source, const char *const *unknowns,
                      slong unknown_count) {
    (void)unknowns;
    (void)unknown_count;
    *out = (condition){.text = source};
    return field_status(scope_field(names));
}
