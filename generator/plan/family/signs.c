/* The sign of a number is the product of its factors', each of which is searched over the box. */
#include "plan/family/signs.h"

#include "number/ranges.h"
#include "plan/family/lower.h"

static witness find_negative(const request *wanted, const number *value) {
    algebra *code = algebra_new(field_pool(wanted->K), wanted, 0);
    const step_id id = lower_number(code, value);
    return box_search(code, id, AVOID_NEGATIVE, box_declared(code));
}

static int sign_of_factor(const request *wanted, const number *base) {
    field *K = wanted->K;
    if (!number_has_parameters(K, base)) {
        return number_sign(K, base);
    }
    const witness below = find_negative(wanted, base);
    if (!below.found) {
        return 1;
    }
    if (find_negative(wanted, number_neg(K, base)).found) {
        const witness zero = lower_find_zero(wanted, base);
        diag_fail(field_log(K), STATUS_CANNOT,
                  "which solution is meant depends on the sign of %s, and that can change near %s",
                  number_text(K, base), zero.found ? zero.where : below.where);
        diag_remedy(field_log(K), "keep the ranges to one side of there");
    }
    return -1;
}

static int sign_over_ranges(const void *context, const number *a) {
    const request *wanted = context;
    const number_factors all = number_factor(wanted->K, a);
    int sign = number_sign(wanted->K, all.unit);
    for (slong i = 0; i < all.count; i++) {
        sign *= all.factors[i].power % 2 != 0 ? sign_of_factor(wanted, all.factors[i].base) : 1;
    }
    return sign;
}

void signs_use_ranges(const request *wanted) {
    field_use_ranges(wanted->K, sign_over_ranges, wanted);
}
