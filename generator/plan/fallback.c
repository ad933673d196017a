/* Gives up a derived equation, and serves the formula from its parts. */
#include "plan/fallback.h"

#include <string.h>

#include "formula/formula.h"
#include "plan/ends.h"

/* A failure that has none of these words, such as a tolerance out of reach, is true of the formula
 * however it is enclosed. */
static bool speaks_of_equation(const char *words) {
    static const char *const SIGNS[] = {"equation", "`point`", "`leading`", "`conditions`",
                                        "pin the",  "pin it",  "pinned"};
    for (size_t i = 0; words != NULL && i < sizeof SIGNS / sizeof *SIGNS; i++) {
        if (strstr(words, SIGNS[i]) != NULL) {
            return true;
        }
    }
    return false;
}

const request *fallback_to_parts(const request *wanted) {
    field *K = wanted->K;
    diag *log = field_log(K);
    if (wanted->formula == NULL || wanted->derived_text == NULL ||
        !(speaks_of_equation(log->failure.cause) || speaks_of_equation(log->failure.remedy))) {
        return NULL;
    }
    diag_forgive(log);
    if (wanted->is_complex) {
        log->where = wanted->domain_place;
        diag_fail(log, STATUS_CANNOT, "the complex formula cannot be enclosed all over the domain");
        diag_remedy(log, "narrow the domain");
        return NULL;
    }
    request *plain = POOL_NEW(field_pool(K), request, 1);
    *plain = *wanted;
    plain->solution = NULL;
    plain->derived_text = NULL;
    log->where = wanted->formula_place;
    const rounded_end *rounded =
        ends_by_rounding(K, plain->type, interval_between(plain->rounded_ends));
    return formula_check(K, &plain->formula, plain->variable, plain->ends, rounded) == STATUS_OK
               ? plain
               : NULL;
}
