/* Leaves out the brackets and the ones that a person would. */
#include "plan/tail/wording.h"

#include <string.h>

const char *power_text(field *K, const char *base, const number *exponent) {
    const char *digits = number_text(K, exponent);
    const bool is_plain = strspn(digits, "-0123456789") == strlen(digits);
    return strcmp(digits, "1") == 0
               ? base
               : pool_format(field_pool(K), is_plain ? "%s^%s" : "%s^(%s)", base, digits);
}

const char *monomial_text(field *K, const number *factor, const char *power) {
    const char *digits = number_text(K, factor);
    if (strchr(digits, ' ') != NULL) {
        return pool_format(field_pool(K), "(%s)*%s", digits, power);
    }
    const char *sign = *digits == '-' ? "-" : "";
    const char *size = digits + strlen(sign);
    return strcmp(size, "1") == 0 || strncmp(size, "1/", 2) == 0
               ? pool_format(field_pool(K), "%s%s%s", sign, power, size + 1)
               : pool_format(field_pool(K), "%s*%s", digits, power);
}
