/* Cuts text into tokens. */
#include "expr/field.h"
#include "expr/token.h"

#include <string.h>

enum { TEXT_LENGTH_LIMIT = 500000, NAME_LENGTH_LIMIT = 64, DECIMAL_EXPONENT_LIMIT = 100000 };

/* Not <ctype.h>, whose answers depend on the locale. */
static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool starts_name(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static size_t count_digits(const char *at) {
    return strspn(at, "0123456789");
}

static size_t name_length(const char *at) {
    size_t length = 0;
    while (starts_name(at[length]) || (length > 0 && is_digit(at[length]))) {
        length++;
    }
    return length;
}

bool lexer_is_name(const char *name) {
    const size_t length = name_length(name);
    return length > 0 && length <= NAME_LENGTH_LIMIT && name[length] == '\0';
}

/* The length of an exponent such as "e-12", or 0: in "2e" and "2e+x" the e is a name. */
static size_t read_exponent(slong *exponent, const char *at) {
    if (at[0] != 'e' && at[0] != 'E') {
        return 0;
    }
    const size_t start = at[1] == '+' || at[1] == '-' ? 2 : 1;
    const size_t digits = count_digits(at + start);
    for (size_t i = 0; i < digits && *exponent <= DECIMAL_EXPONENT_LIMIT; i++) {
        *exponent = 10 * *exponent + (at[start + i] - '0');
    }
    *exponent *= at[1] == '-' ? -1 : 1;
    return digits > 0 ? start + digits : 0;
}

static size_t read_number(token *out, pool *memory, field *K, const char *at) {
    const size_t whole = count_digits(at);
    const size_t point = at[whole] == '.' ? 1 : 0;
    const size_t places = count_digits(at + whole + point);
    size_t length = whole + point + places;
    slong exponent = 0;
    length += read_exponent(&exponent, at + length);
    if (FLINT_ABS(exponent) > DECIMAL_EXPONENT_LIMIT) {
        out->value = field_over_limit(K, "a decimal exponent", DECIMAL_EXPONENT_LIMIT);
        return length;
    }
    char *digits = pool_string(memory, at, whole + point + places);
    memmove(digits + whole, digits + whole + point, places + 1);
    fmpz_t mantissa;
    fmpz_init(mantissa);
    fmpz_set_str(mantissa, digits, 10);
    out->value = number_fmpz(K, mantissa);
    fmpz_clear(mantissa);
    if (exponent != (slong)places) {
        const number *scale = number_pow_si(K, number_si(K, 10), exponent - (slong)places);
        out->value = number_mul(K, out->value, scale);
    }
    return length;
}

static size_t read_symbol(token *out, field *K, const char *at) {
    static const struct {
        const char *spelling;
        token_kind kind;
    } symbols[] = {{"**", TOKEN_POWER}, {"==", TOKEN_EQUALS}, {"^", TOKEN_POWER},
                   {"+", TOKEN_PLUS},   {"-", TOKEN_MINUS},   {"*", TOKEN_TIMES},
                   {"/", TOKEN_OVER},   {"(", TOKEN_OPEN},    {")", TOKEN_CLOSE},
                   {",", TOKEN_COMMA},  {"=", TOKEN_EQUALS},  {"'", TOKEN_PRIME}};
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++) {
        const size_t length = strlen(symbols[i].spelling);
        if (strncmp(at, symbols[i].spelling, length) == 0) {
            out->kind = symbols[i].kind;
            return length;
        }
    }
    diag_fail(K->log, STATUS_BAD_INPUT, "this character is not part of the equation syntax");
    diag_remedy(K->log,
                "use ASCII names and numbers, + - * / ^, round brackets, and ' for a prime");
    return 1;
}

static size_t read_token(token *out, pool *memory, field *K, const char *at) {
    if (is_digit(at[0]) || (at[0] == '.' && is_digit(at[1]))) {
        out->kind = TOKEN_NUMBER;
        return read_number(out, memory, K, at);
    }
    const size_t length = name_length(at);
    if (length == 0) {
        return read_symbol(out, K, at);
    }
    if (length > NAME_LENGTH_LIMIT) {
        diag_fail(K->log, STATUS_CANNOT, "the length of a name is over the limit of %d",
                  NAME_LENGTH_LIMIT);
    }
    out->kind = TOKEN_NAME;
    out->name = pool_string(memory, at, length);
    return length;
}

status lexer_read(token_list *out, pool *memory, field *K, const char *source) {
    *out = (token_list){0};
    const size_t length = strlen(source);
    if (length > TEXT_LENGTH_LIMIT) {
        diag_fail(K->log, STATUS_CANNOT, "the length of the text is over the limit of %d bytes",
                  TEXT_LENGTH_LIMIT);
        return diag_remedy(K->log, "collect like terms, or name repeated parts as constants");
    }
    source = pool_string(K->memory, source, length);
    for (size_t at = 0; field_ok(K);) {
        at += strspn(source + at, " \t\r\n");
        token next = {.kind = TOKEN_END, .where = {source, at, 0}};
        if (at < length) {
            next.where.length = read_token(&next, memory, K, source + at);
            field_point_at(K, next.where);
        }
        *POOL_APPEND(memory, out->items, out->count) = next;
        if (at == length) {
            break;
        }
        at += next.where.length;
    }
    return field_status(K);
}
