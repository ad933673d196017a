/* Chooses between a formula's derived equation and its parts. */
#include "plan/fallback.h"

#include <string.h>

#include "formula/formula.h"
#include "frobenius/solution.h"
#include "ode/wording.h"
#include "plan/ends.h"

enum {
    COSTLY_ORDER = 4,
    /* A piece may be only so wide that any solution grows by about e^128 over it. */
    STIFF_GROWTH = 1024
};

/* NULL after a failure. */
static const request *from_parts(const request *wanted) {
    field *K = wanted->K;
    request *plain = POOL_NEW(field_pool(K), request, 1);
    *plain = *wanted;
    plain->solution = NULL;
    plain->derived_text = NULL;
    field_log(K)->where = wanted->formula_place;
    const rounded_end *rounded =
        ends_by_rounding(K, plain->type, interval_between(plain->rounded_ends));
    return formula_check(K, &plain->formula, plain->variable, plain->ends, rounded) == STATUS_OK
               ? plain
               : NULL;
}

/* Whether some solution grows or decays by over e^STIFF_GROWTH on the way out to a finite end. */
static bool is_stiff_toward(const equation *ode, const number *end, int direction) {
    field *K = ode->K;
    formal_basis formal = {0};
    if (number_compare(K, end, number_si(K, direction)) == direction) {
        formal_at(&formal, ode, NULL, direction);
    }
    for (slong i = 0; i < formal.block_count && field_ok(K); i++) {
        const local_operator *op = &formal.blocks[i].basis.op;
        const expr *growth = wording_part(op, exponential_re(K, operator_exponential(op)));
        const number *size = expr_evaluate(K, growth, end);
        size = number_mul_si(K, size, number_sign(K, size));
        if (number_compare(K, size, number_si(K, STIFF_GROWTH)) > 0) {
            return true;
        }
    }
    return false;
}

/* Only floating point has tails, which serve the far inputs of a stiff equation. */
const request *fallback_preferred(const request *wanted) {
    const number *const *ends = wanted->ends;
    if (wanted->formula == NULL || wanted->derived_text == NULL || wanted->is_complex ||
        wanted->method == METHOD_SERIES || ends[0] == NULL || ends[1] == NULL) {
        return NULL;
    }
    const equation *ode = wanted->solution->basis.op.ode;
    field_attempt trial;
    attempt_begin(&trial, wanted->K);
    const bool is_costly =
        ode->order >= COSTLY_ORDER ||
        (wanted->type->type == TYPE_FIXED &&
         (is_stiff_toward(ode, ends[0], -1) || is_stiff_toward(ode, ends[1], 1)));
    const request *plain = is_costly ? from_parts(wanted) : NULL;
    return attempt_end(&trial, wanted->K) ? plain : NULL;
}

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
    diag *log = field_log(wanted->K);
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
    return from_parts(wanted);
}
