/* Cuts text into tokens, and pairs its brackets. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/token.h"

enum { TEXT_LENGTH_LIMIT = 500000, DECIMAL_EXPONENT_LIMIT = 100000 };

typedef struct {
    reader *R;
    folded_text text;
    size_t open[NESTING_LIMIT + 1]; /* the tokens of the brackets that are not yet closed */
    slong depth;
} lexer;

/* The length of an exponent such as "e-12", or Mathematica's "*^-12"; otherwise 0. In "2e" and
 * "2e+x" the e is a name. */
static size_t read_exponent(slong *exponent, const char *at) {
    const size_t sign = at[0] == 'e' || at[0] == 'E' ? 1 : strncmp(at, "*^", 2) == 0 ? 2 : 0;
    if (sign == 0) {
        return 0;
    }
    const size_t start = sign + (at[sign] == '+' || at[sign] == '-' ? 1 : 0);
    const size_t digits = count_digits(at + start);
    for (size_t i = 0; i < digits && *exponent <= DECIMAL_EXPONENT_LIMIT; i++) {
        *exponent = 10 * *exponent + (at[start + i] - '0');
    }
    *exponent *= at[sign] == '-' ? -1 : 1;
    return digits > 0 ? start + digits : 0;
}

static size_t read_number(token *out, reader *R, const char *at) {
    field *K = R->K;
    const size_t whole = count_digits(at);
    const size_t point = at[whole] == '.' ? 1 : 0;
    const size_t places = count_digits(at + whole + point);
    size_t length = whole + point + places;
    slong exponent = 0;
    length += read_exponent(&exponent, at + length);
    out->kind = TOKEN_NUMBER;
    out->digits = pool_string(&R->memory, at, length == whole + point ? whole : length);
    if (FLINT_ABS(exponent) > DECIMAL_EXPONENT_LIMIT) {
        out->value = field_over_limit(K, "a decimal exponent", DECIMAL_EXPONENT_LIMIT);
        return length;
    }
    char *digits = pool_string(&R->memory, at, whole + point + places);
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

/* In LaTeX a name is one letter, unless a longer one is known. A word before a bracket, as in
 * erf(x), stays whole, to be refused. */
static size_t latex_name_length(const reader *R, const char *at, size_t length) {
    char word[NAME_LENGTH_LIMIT + 1] = {0};
    memcpy(word, at, length);
    if (length >= 3 && count_letters(word) == length && strpbrk(word, "xtz") == NULL &&
        (at[length] == '(' || strncmp(at + length, "\\left", 5) == 0)) {
        return length;
    }
    while (length > 1 && !naming_is_known(R, R->roles, word)) {
        word[--length] = '\0';
    }
    return length;
}

static size_t read_name(token *out, reader *R, const char *at) {
    size_t length = name_length(at);
    if (length > NAME_LENGTH_LIMIT) {
        diag_fail(field_log(R->K), STATUS_CANNOT, "the length of a name is over the limit of %d",
                  NAME_LENGTH_LIMIT);
        diag_remedy(field_log(R->K), "choose a shorter one, or write * between factors");
        return length;
    }
    if (R->is_latex) {
        length = latex_name_length(R, at, length);
    } else if (length > 1 && at[length - 1] == '_' && (at[length] == '{' || at[length] == '\\')) {
        length--;
    }
    *out = token_name(pool_string(&R->memory, at, length), out->where);
    if (at[length] == '.' && char_is_letter(at[length + 1]) &&
        name_is_among(out->name, "sympy sp sym smp numpy np math")) {
        out->kind = TOKEN_SPACE;
        return length + 1;
    }
    return length;
}

/* Whether an underscore starts a subscript rather than a name. */
static bool starts_subscript(const reader *R, const char *at, span where) {
    if (R->is_latex || at[1] == '{' || at[1] == '\\' || R->tokens.count == 0) {
        return R->tokens.count > 0;
    }
    const token *last = &R->tokens.items[R->tokens.count - 1];
    return last->where.start + last->where.length == where.start &&
           (last->kind == TOKEN_PRIME || last->style == STYLE_SYMBOL ||
            last->style == STYLE_UNSEEN);
}

static size_t read_token(token *out, reader *R, const char *at) {
    if (char_is_digit(at[0]) || (at[0] == '.' && char_is_digit(at[1]))) {
        return read_number(out, R, at);
    }
    if (char_is_letter(at[0]) || (at[0] == '_' && !starts_subscript(R, at, out->where))) {
        return read_name(out, R, at);
    }
    return spelling_read(out, R, at);
}

/* The characters of the source that these bytes of the folded text came from. */
static span origin_of(const lexer *L, size_t at, size_t length) {
    const size_t *origins = L->text.origins;
    size_t end = at + length;
    while (length > 0 && origins[end] == origins[at + length - 1]) {
        end++;
    }
    return (span){L->R->source, origins[at], origins[end] - origins[at]};
}

static void refuse_unclosed(reader *R, const token *open) {
    const char *partner = open->style == STYLE_PLAIN    ? ")"
                          : open->style == STYLE_SQUARE ? "]"
                          : open->style == STYLE_CURLY  ? "\\}"
                                                        : "}";
    reader_refuse(R, open->where, "this bracket is never closed",
                  pool_format(&R->memory, "add the \"%s\"", partner));
}

static void add_token(lexer *L, token own) {
    reader *R = L->R;
    token *open = L->depth > 0 ? &R->tokens.items[L->open[L->depth - 1]] : NULL;
    if (own.kind == TOKEN_OPEN) {
        L->open[L->depth++] = R->tokens.count;
        reader_allows_depth(R, L->depth, own.where);
    } else if (own.kind == TOKEN_CLOSE && open == NULL) {
        reader_refuse(R, own.where, "this bracket closes nothing", "remove it, or add its partner");
    } else if (own.kind == TOKEN_CLOSE && open->style == own.style) {
        open->extent = R->tokens.count - L->open[--L->depth];
    } else if (open != NULL && (own.kind == TOKEN_CLOSE || own.kind == TOKEN_END)) {
        refuse_unclosed(R, open);
    }
    tokens_add(R, &R->tokens, own);
}

/* Text is taken for LaTeX if it has commands or stands between dollars, and has no * sign. */
static bool looks_like_latex(const char *source) {
    bool marked = source[strspn(source, " \t\r\n")] == '$';
    for (const char *at = source; *at != '\0'; at++) {
        if (at[0] == '*' && (at == source || at[-1] != '\\') && at[1] != '}') {
            return false;
        }
        const bool is_long_name =
            at[0] == '\\' && at[1] == '[' && at[2 + count_letters(at + 2)] == ']';
        marked = marked || (at[0] == '\\' && !is_long_name);
    }
    return marked;
}

/* \phi and \varphi have one clean name, so they cannot be two symbols of one text. */
static void check_variants(const lexer *L) {
    reader *R = L->R;
    for (const char *next = VARIANT_LETTERS; *next != '\0'; next += strspn(next, " ")) {
        const char *variant = pool_string(&R->memory, next, count_letters(next));
        const char *letter = variant + strlen("var");
        const char *found = strstr(L->text.ascii, pool_format(&R->memory, "\\%s", variant));
        if (found != NULL && strstr(L->text.ascii, pool_format(&R->memory, "\\%s", letter))) {
            reader_refuse(
                R, origin_of(L, (size_t)(found - L->text.ascii), 1 + strlen(variant)),
                pool_format(&R->memory, "the text has two forms of the letter %s", letter),
                "use one form, or give the two symbols different letters");
        }
        next += strlen(variant);
    }
}

void lexer_read(reader *R) {
    if (strlen(R->source) > TEXT_LENGTH_LIMIT) {
        diag_fail(field_log(R->K), STATUS_CANNOT,
                  "the length of the text is over the limit of %d bytes", TEXT_LENGTH_LIMIT);
        diag_remedy(field_log(R->K), "collect like terms, or name repeated parts as constants");
        return;
    }
    R->is_latex = looks_like_latex(R->source);
    lexer L = {.R = R, .text = glyph_fold(R)};
    check_variants(&L);
    for (size_t at = 0; field_ok(R->K);) {
        at += strspn(L.text.ascii + at, " \t\r\n");
        const char *rest = L.text.ascii + at;
        if (*rest == '\0') {
            add_token(&L, (token){.kind = TOKEN_END, .where = origin_of(&L, at, 0)});
            return;
        }
        /* A command that is refused is marked whole. */
        token next = {.where =
                          origin_of(&L, at, 1 + (*rest == '\\' ? count_letters(rest + 1) : 0))};
        const size_t length = read_token(&next, R, rest);
        next.where = origin_of(&L, at, length);
        field_point_at(R->K, next.where);
        if (next.kind != TOKEN_SPACE) {
            add_token(&L, next);
        }
        at += length;
    }
}
