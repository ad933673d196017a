/* Joins the digits of two parts. */
#include "spec/complex.h"

const char *complex_text(pool *memory, complex_digits value) {
    if (value.im == NULL) {
        return value.re;
    }
    const bool is_negative = *value.im == '-';
    return pool_format(memory, "%s %c %s*I", value.re, is_negative ? '-' : '+',
                       value.im + is_negative);
}

void complex_set_json(json *object, complex_digits value) {
    json_set_string(object, "value", complex_text(object->memory, value));
    if (value.im != NULL) {
        json_set_string(object, "re", value.re);
        json_set_string(object, "im", value.im);
    }
}
