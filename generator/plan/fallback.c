/* Chooses between a formula's derived equation and its parts. */
#include "plan/fallback.h"

#include "formula/formula.h"
#include "frobenius/solution.h"
#include "ode/wording.h"
#include "plan/ends.h"

enum {
    COSTLY_ORDER = 4,
    /* A piece may be only so wide that any solution grows by about e^128 over it. */
    STIFF_GROWTH = 1024
};

const request *fallback_parts(const request *wanted) {
    field *K = wanted->K;
    request *plain = POOL_NEW(field_pool(K), request, 1);
    *plain = *wanted;
    plain->solution = NULL;
    plain->derived_text = NULL;
    field_log(K)->where = wanted->formula_place;
    const rounded_end *rounded = ends_rounded(plain);
    return formula_check(K, &plain->formula, plain->variable, plain->ends, rounded) == STATUS_OK
               ? plain
               : NULL;
}

/* Whether some solution grows or decays by over e^STIFF_GROWTH on the way out to a finite end.
 * Floating point has tails for such inputs, but one that oscillates may start far out. */
static bool is_stiff_toward(const request *wanted, int direction) {
    const equation *ode = wanted->solution->basis.op.ode;
    const number *end = wanted->ends[direction > 0];
    field *K = ode->K;
    formal_basis formal = {0};
    if (number_compare(K, end, number_si(K, direction)) == direction) {
        formal_at(&formal, ode, NULL, direction);
    }
    for (slong i = 0; i < formal.block_count && field_ok(K); i++) {
        const local_operator *op = &formal.blocks[i].basis.op;
        const exponential_part part = operator_exponential(op), real = exponential_re(K, part);
        const expr *growth = wording_part(op, real);
        const number *size = expr_evaluate(K, growth, end);
        size = number_mul_si(K, size, number_sign(K, size));
        if (number_compare(K, size, number_si(K, STIFF_GROWTH)) > 0 &&
            (wanted->type->type == TYPE_FIXED || !exponential_equal(K, part, real))) {
            return true;
        }
    }
    return false;
}

const request *fallback_preferred(const request *wanted) {
    const number *const *ends = wanted->ends;
    if (wanted->formula == NULL || wanted->derived_text == NULL || wanted->is_complex ||
        wanted->method == METHOD_SERIES || ends[0] == NULL || ends[1] == NULL) {
        return NULL;
    }
    field_attempt trial;
    attempt_begin(&trial, wanted->K);
    const bool is_costly = wanted->solution->basis.op.ode->order >= COSTLY_ORDER ||
                           is_stiff_toward(wanted, -1) || is_stiff_toward(wanted, 1);
    const request *plain = is_costly ? fallback_parts(wanted) : NULL;
    return attempt_end(&trial, wanted->K) ? plain : NULL;
}

const request *fallback_to_parts(const request *wanted) {
    diag *log = field_log(wanted->K);
    if (wanted->formula == NULL || wanted->derived_text == NULL) {
        return NULL;
    }
    diag_forgive(log);
    if (wanted->is_complex) {
        log->where = wanted->domain_place;
        diag_fail(log, STATUS_CANNOT, "the complex formula cannot be enclosed all over the domain");
        diag_remedy(log, "narrow the domain");
        return NULL;
    }
    return fallback_parts(wanted);
}
