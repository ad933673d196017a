/* The names that mean something before anything is declared. */
#include "syntax/names.h"

#include <string.h>

#include "base/text.h"

size_t count_digits(const char *at) {
    return strspn(at, "0123456789");
}

size_t count_letters(const char *at) {
    size_t length = 0;
    while (char_is_letter(at[length])) {
        length++;
    }
    return length;
}

size_t name_length(const char *at) {
    size_t length = 0;
    while (char_is_letter(at[length]) || at[length] == '_' ||
           (length > 0 && char_is_digit(at[length]))) {
        length++;
    }
    return length;
}

bool name_is_valid(const char *name) {
    const size_t length = name_length(name);
    return length > 0 && length <= NAME_LENGTH_LIMIT && name[length] == '\0';
}

bool name_is(const char *name, const char *other) {
    return name != NULL && other != NULL && strcmp(name, other) == 0;
}

bool name_is_among(const char *name, const char *list) {
    if (name == NULL || *name == '\0') {
        return false;
    }
    const size_t length = strlen(name);
    for (const char *at = strstr(list, name); at != NULL; at = strstr(at + 1, name)) {
        if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

static const char GREEK[] =
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell hbar";

bool name_is_greek(const char *name) {
    return name_is_among(name, GREEK);
}

const char *name_nearest_greek(pool *memory, const char *name) {
    const char **known = NULL;
    size_t count = 0;
    for (const char *at = GREEK; *at != '\0'; at += strspn(at, " ")) {
        *POOL_APPEND(memory, known, count) = pool_string(memory, at, count_letters(at));
        at += count_letters(at);
    }
    return text_nearest(name, known, count);
}

bool name_is_letter(const char *name) {
    return name != NULL && ((char_is_letter(name[0]) && name[1] == '\0') || name_is_greek(name));
}

const char *name_get_constant(const char *name) {
    if (name_is_among(name, "Pi PI")) {
        return "pi";
    }
    if (name_is_among(name, "EulerGamma eulergamma euler_gamma")) {
        return "euler";
    }
    return name_is_among(name, "pi euler e I") ? name : NULL;
}

static bool get_clean_function(function *out, const char *name) {
    for (function f = FUNCTION_EXP; f <= FUNCTION_GAMMA; f++) {
        if (name_is(name, function_name(f)) || (f == FUNCTION_LOG && name_is(name, "ln"))) {
            *out = f;
            return true;
        }
    }
    return false;
}

static bool get_other_function(callee *out, const char *lower) {
    static const struct {
        const char *names;
        function f;
        call_kind kind;
    } others[] = {{"arcsin", FUNCTION_ASIN, CALL_PLAIN},
                  {"arccos", FUNCTION_ACOS, CALL_PLAIN},
                  {"arctan arctg", FUNCTION_ATAN, CALL_PLAIN},
                  {"arcsinh arsinh", FUNCTION_ASINH, CALL_PLAIN},
                  {"arccosh arcosh", FUNCTION_ACOSH, CALL_PLAIN},
                  {"arctanh artanh", FUNCTION_ATANH, CALL_PLAIN},
                  {"cosec", FUNCTION_CSC, CALL_PLAIN},
                  {"log_e", FUNCTION_LOG, CALL_PLAIN},
                  {"sech", FUNCTION_COSH, CALL_RECIPROCAL},
                  {"csch cosech", FUNCTION_SINH, CALL_RECIPROCAL},
                  {"log2 log_2", FUNCTION_LOG, CALL_BASE_2},
                  {"log10 log_10", FUNCTION_LOG, CALL_BASE_10},
                  {"factorial", FUNCTION_GAMMA, CALL_FACTORIAL}};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (name_is_among(lower, others[i].names)) {
            *out = (callee){.f = others[i].f, .kind = others[i].kind};
            return true;
        }
    }
    return get_clean_function(&out->f, lower);
}

bool name_get_function(callee *out, const char *name) {
    char lower[16] = {0};
    if (name == NULL || strlen(name) < 2 || strlen(name) >= sizeof lower) {
        return false;
    }
    for (size_t i = 0; name[i] != '\0'; i++) {
        lower[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
    }
    callee found = {.kind = CALL_PLAIN};
    found.is_clean = get_clean_function(&found.f, name);
    /* In other cases, two letters are more likely a product: L n. */
    const bool exists = found.is_clean || (name[2] != '\0' && get_other_function(&found, lower));
    if (exists && out != NULL) {
        *out = found;
    }
    return exists;
}

bool name_get_special(function *out, const char *name) {
    static const char *const names[] = {[FUNCTION_DIGAMMA] = "digamma PolyGamma",
                                        [FUNCTION_LGAMMA] = "lgamma loggamma LogGamma",
                                        [FUNCTION_ZETA] = "zeta Zeta",
                                        [FUNCTION_ABS] = "abs Abs",
                                        [FUNCTION_ARG] = "arg Arg",
                                        [FUNCTION_RE] = "re",
                                        [FUNCTION_IM] = "im"};
    for (function f = FUNCTION_DIGAMMA; f <= FUNCTION_IM; f++) {
        if (name_is_among(name, names[f])) {
            *out = f;
            return true;
        }
    }
    return false;
}

const char *name_nearest_function(const char *name) {
    const char *known[FUNCTION_GAMMA + 1];
    for (function f = FUNCTION_EXP; f <= FUNCTION_GAMMA; f++) {
        known[f] = function_name(f);
    }
    return text_nearest(name, known, FUNCTION_GAMMA + 1);
}
