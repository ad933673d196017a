/* The token that each sign and each LaTeX command stands for. */
#include <string.h>

#include "base/text.h"
#include "syntax/names.h"
#include "syntax/token.h"

typedef struct {
    const char *spellings; /* with a space between them */
    token meaning;
} spelling;

enum { LONGEST_SIGN = 2 };

static const spelling SIGNS[] = {
    {"+", {.kind = TOKEN_PLUS}},
    {"-", {.kind = TOKEN_MINUS}},
    {"* .*", {.kind = TOKEN_TIMES}},
    {"/ ./", {.kind = TOKEN_OVER}},
    {"^ ** .^", {.kind = TOKEN_POWER}},
    {"=", {.kind = TOKEN_EQUALS}},
    {"==", {.kind = TOKEN_EQUALS, .style = STYLE_SPELT_OUT}},
    {"' `", {.kind = TOKEN_PRIME, .order = 1}},
    {"\"", {.kind = TOKEN_PRIME, .order = 2}},
    {"(", {.kind = TOKEN_OPEN}},
    {")", {.kind = TOKEN_CLOSE}},
    {"[", {.kind = TOKEN_OPEN, .style = STYLE_SQUARE}},
    {"]", {.kind = TOKEN_CLOSE, .style = STYLE_SQUARE}},
    {"{", {.kind = TOKEN_OPEN, .style = STYLE_UNSEEN}},
    {"}", {.kind = TOKEN_CLOSE, .style = STYLE_UNSEEN}},
    {"\\{", {.kind = TOKEN_OPEN, .style = STYLE_CURLY}},
    {"\\}", {.kind = TOKEN_CLOSE, .style = STYLE_CURLY}},
    {",", {.kind = TOKEN_COMMA}},
    {"!", {.kind = TOKEN_FACTORIAL}},
    {".", {.kind = TOKEN_DOT}},
    {": :=", {.kind = TOKEN_COLON}},
    {";", {.kind = TOKEN_SEMICOLON}},
    {"$ \\( \\) \\[ \\]", {.kind = TOKEN_DOLLAR}},
    {"@@", {.kind = TOKEN_REPEAT}},
    {"_", {.kind = TOKEN_SUBSCRIPT}},
    {"\\, \\; \\: \\! \\> \\/ \\* \\\\", {.kind = TOKEN_SPACE}},
};

static const spelling COMMANDS[] = {
    {"frac dfrac tfrac cfrac ifrac nicefrac", {.kind = TOKEN_FRACTION}},
    {"over", {.kind = TOKEN_FRACTION_BAR}},
    {"sqrt", {.kind = TOKEN_ROOT}},
    {"dot", {.kind = TOKEN_ACCENT, .order = 1}},
    {"ddot", {.kind = TOKEN_ACCENT, .order = 2}},
    {"dddot", {.kind = TOKEN_ACCENT, .order = 3}},
    {"ddddot", {.kind = TOKEN_ACCENT, .order = 4}},
    {"dv odv pdv deriv", {.kind = TOKEN_DERIVATIVE}},
    {"prime", {.kind = TOKEN_PRIME, .order = 1}},
    {"cdot times ast", {.kind = TOKEN_TIMES}},
    {"div", {.kind = TOKEN_OVER}},
    {"lbrack", {.kind = TOKEN_OPEN, .style = STYLE_SQUARE}},
    {"rbrack", {.kind = TOKEN_CLOSE, .style = STYLE_SQUARE}},
    {"lbrace", {.kind = TOKEN_OPEN, .style = STYLE_CURLY}},
    {"rbrace", {.kind = TOKEN_CLOSE, .style = STYLE_CURLY}},
    {"dd", {.kind = TOKEN_NAME, .name = "d"}},
    {"partial", {.kind = TOKEN_NAME, .style = STYLE_SYMBOL, .name = "partial"}},
    {"surd", {.kind = TOKEN_NAME, .style = STYLE_SYMBOL, .name = "sqrt"}},
    {"left right big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr quad qquad "
     "thinspace enspace displaystyle textstyle scriptstyle nonumber notag nolimits mathop",
     {.kind = TOKEN_SPACE}}};

static const char FONTS[] = "mathrm mathit text textrm textit mbox operatorname rm it";
static const char NOTES[] = "begin end label tag hspace";
static const char ENVIRONMENTS[] =
    "equation align aligned gather gathered multline split eqnarray displaymath math";

static bool look_up(token *out, const spelling *table, size_t count, const char *word) {
    for (size_t i = 0; i < count; i++) {
        if (name_is_among(word, table[i].spellings)) {
            const span where = out->where;
            *out = table[i].meaning;
            out->where = where;
            return true;
        }
    }
    return false;
}

static size_t count_spaces(const char *at) {
    return strspn(at, " \t\r\n");
}

static const char *nearest_command(reader *R, const char *word) {
    const char **known = NULL;
    size_t count = 0;
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
        const char *first = COMMANDS[i].spellings;
        *POOL_APPEND(&R->memory, known, count) =
            pool_string(&R->memory, first, count_letters(first));
    }
    const char *near = text_nearest(word, known, count);
    near = near != NULL ? near : name_nearest_greek(&R->memory, word);
    return near != NULL ? near : name_nearest_function(word);
}

static void refuse_command(reader *R, span where, const char *word) {
    const char *near = strlen(word) > 2 ? nearest_command(R, word) : NULL;
    reader_refuse(R, where,
                  pool_format(&R->memory, "\\%s is not part of the equation syntax", word),
                  near != NULL && !name_is(word, "infty")
                      ? pool_format(&R->memory, "did you mean \\%s?", near)
                      : "write this part with plain names, numbers and operators");
}

/* A word in a font is one name. Upright e and i are the constants. Other text keeps its meaning. */
static size_t read_font(token *out, reader *R, const char *at) {
    size_t length = count_spaces(at);
    const bool braced = at[length] == '{';
    length += braced ? 1 + count_spaces(at + length + 1) : 0;
    text word = text_new(&R->memory);
    while (char_is_letter(at[length]) || (braced && word.length > 0 && char_is_digit(at[length])) ||
           (at[length] == '\\' && at[length + 1] == '_')) {
        length += at[length] == '\\' ? 1 : 0;
        text_append(&word, at + length++, 1);
    }
    length += braced ? count_spaces(at + length) : 0;
    if (word.length == 0 || (braced && at[length] != '}')) {
        out->kind = TOKEN_SPACE;
        return 0;
    }
    *out = token_name(word.data, out->where);
    out->style = name_is_among(word.data, "e i") ? STYLE_BUILTIN : STYLE_PLAIN;
    return length + (braced ? 1 : 0);
}

/* The {...} after a command that says nothing about the mathematics. */
static size_t read_note(token *out, reader *R, const char *command, const char *at) {
    const size_t open = strspn(at, "* ");
    const size_t close = open + strcspn(at + open, "}");
    const bool is_environment = name_is_among(command, "begin end");
    out->kind = TOKEN_SPACE;
    if (at[open] == '{' && at[close] == '}' &&
        (!is_environment ||
         name_is_among(pool_string(&R->memory, at + open + 1, count_letters(at + open + 1)),
                       ENVIRONMENTS))) {
        return close + 1;
    }
    reader_refuse(R, out->where, "this markup cannot be read", "give the formula alone");
    return 0;
}

/* `at` is just after the backslash. */
static size_t read_command(token *out, reader *R, const char *at) {
    const size_t length = count_letters(at);
    const char *word = pool_string(&R->memory, at, length);
    if (look_up(out, COMMANDS, sizeof COMMANDS / sizeof *COMMANDS, word)) {
        return length + (name_is_among(word, "left right") && at[length] == '.' ? 1 : 0);
    }
    if (name_is_among(word, FONTS)) {
        return length + read_font(out, R, at + length);
    }
    if (name_is_among(word, NOTES)) {
        return length + read_note(out, R, word, at + length);
    }
    *out =
        token_name(name_is_among(word, VARIANT_LETTERS) ? word + strlen("var") : word, out->where);
    if (name_is_greek(out->name)) {
        out->style = STYLE_SYMBOL;
    } else if (!name_get_function(NULL, word) && !name_is(word, "arg")) {
        refuse_command(R, out->where, word);
    }
    return length;
}

/* Maxima's %e, %i, %pi and %gamma; and the % that ends a line of TeX. */
static size_t read_percent(token *out, reader *R, const char *at) {
    const char *word = pool_string(&R->memory, at, name_length(at));
    if (name_is_among(word, "e i pi gamma")) {
        *out = token_name(name_is(word, "gamma") ? "euler" : word, out->where);
        out->style = STYLE_BUILTIN;
        return 1 + strlen(word);
    }
    out->kind = TOKEN_SPACE;
    return at[0] == '\n' || at[0] == '\r' ? 1 : 0;
}

static size_t read_sign(token *out, reader *R, const char *at) {
    if (at[0] == '%') {
        return read_percent(out, R, at + 1);
    }
    if (at[0] == '!' && (at[1] == '=' || at[1] == '!')) {
        return 0;
    }
    if ((at[0] == '\\' && (at[1] == '\0' || count_spaces(at + 1) > 0)) ||
        (R->is_latex && (at[0] == '&' || at[0] == '~'))) {
        out->kind = TOKEN_SPACE;
        return 1;
    }
    for (size_t length = at[1] == '\0' || at[1] == ' ' ? 1 : LONGEST_SIGN; length > 0; length--) {
        char sign[LONGEST_SIGN + 1] = {0};
        if (look_up(out, SIGNS, sizeof SIGNS / sizeof *SIGNS, memcpy(sign, at, length))) {
            return length;
        }
    }
    return 0;
}

size_t spelling_read(token *out, reader *R, const char *at) {
    /* Text that was copied from a string has its backslashes doubled. */
    const size_t slashes = at[0] != '\\' ? 0 : at[1] == '\\' && count_letters(at + 2) > 1 ? 2 : 1;
    if (slashes > 0 && char_is_letter(at[slashes])) {
        return slashes + read_command(out, R, at + slashes);
    }
    const size_t length = read_sign(out, R, at);
    if (length > 0) {
        return length;
    }
    reader_refuse(R, out->where, "this character is not part of the equation syntax",
                  strchr("\a\b\f\v", at[0]) != NULL ? LONG_STRING_REMEDY
                  : at[0] == '|' ? "an absolute value has no series; write it for one sign"
                                 : "use names, numbers, + - * / ^, brackets, and ' for a prime");
    return 1;
}
