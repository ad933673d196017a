/* Passes each call to the kind of enclosure that serves it. */
#include "enclose/methods.h"

enclosure *enclosure_imaginary_part(enclosure *y) {
    return y->components[1];
}

void enclosure_renew_budget(enclosure *y) {
    y->methods->renew_budget(y);
}

status enclosure_check_domain(domain_end out[2], enclosure *y, const rounded_end *rounded) {
    return y->methods->check_domain(out, y, rounded);
}

status enclosure_reach(arf_t out, enclosure *y, site where) {
    return y->methods->reach(out, y, where);
}

expand_outcome enclosure_expand(expansion *out, pool *memory, enclosure *y,
                                const expansion_request *wanted) {
    return y->methods->expand(out, memory, y, wanted);
}

expand_outcome enclosure_expand_short(expansion *out, pool *memory, enclosure *y,
                                      const expansion_request *wanted, mag_srcptr least_norm) {
    return y->methods->expand_short(out, memory, y, wanted, least_norm);
}

status enclosure_asymptotic_reach(arf_t out, enclosure *y, int end, slong bits) {
    return y->methods->asymptotic_reach(out, y, end, bits);
}

expand_outcome enclosure_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *y,
                                    const asymptotic_request *wanted) {
    return y->methods->asymptotic(out, memory, y, wanted);
}

int enclosure_parity(enclosure *y) {
    return y->methods->parity(y);
}

status enclosure_value(arb_t out, const number **exact, enclosure *y, const number *x,
                       slong derivative, slong bits) {
    return y->methods->value(out, exact, y, &(value_request){x, 0, derivative, bits, NO_FLOOR});
}

status enclosure_value_within(arb_t out, enclosure *y, const number *x, slong derivative,
                              slong bits, slong floor) {
    return y->methods->value(out, NULL, y, &(value_request){x, 0, derivative, bits, floor});
}

status enclosure_limit(arb_t out, enclosure *y, int end, slong derivative, slong bits,
                       slong floor) {
    return y->methods->value(out, NULL, y, &(value_request){NULL, end, derivative, bits, floor});
}
