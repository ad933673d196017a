/* The enclosure of a formula. */
#include "formula/formula.h"

#include "enclose/methods.h"

typedef struct {
    enclosure base;
    field *K;
} composed;

status formula_check(field *K, const expr **tree, const char *variable,
                     const number *const ends[2]) {
    (void)tree, (void)variable, (void)ends;
    return field_status(K);
}

const number *formula_point(field *K, const number *const ends[2]) {
    if (ends[0] != NULL && number_sign(K, ends[0]) > 0) {
        return ends[0];
    }
    return ends[1] != NULL && number_sign(K, ends[1]) < 0 ? ends[1] : number_si(K, 0);
}

bool formula_is_analytic_at(field *K, const expr *tree, const number *point,
                            const number *const ends[2]) {
    (void)K, (void)tree, (void)point, (void)ends;
    return false;
}

static status check_domain(domain_end out[2], enclosure *y, const rounded_end *rounded) {
    (void)out, (void)rounded;
    return diag_fail(field_log(((composed *)y)->K), STATUS_CANNOT,
                     "the formula satisfies no linear equation that frobgen can find");
}

enclosure *formula_open(field *K, const expr *tree, const char *variable,
                        const number *const ends[2]) {
    static const enclosure_methods METHODS = {.check_domain = check_domain};
    (void)tree, (void)variable, (void)ends;
    composed *y = POOL_NEW(field_pool(K), composed, 1);
    *y = (composed){{&METHODS}, K};
    return &y->base;
}
