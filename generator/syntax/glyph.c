/* Folds Unicode, and Mathematica's \[Name] for it, into ASCII. What ASCII lacks is spelt as in
 * LaTeX, so that the later stages know one way to write a superscript or a Greek letter. */
#include <stdint.h>
#include <string.h>

#include "base/utf8.h"
#include "syntax/names.h"
#include "syntax/token.h"

typedef struct {
    uint32_t first, last;
    const char *ascii;
} glyph_range;

/* clang-format off */
static const glyph_range GLYPHS[] = {
    /* spaces, and marks with no width */
    {0x00A0, 0x00A0, " "}, {0x2000, 0x200F, " "}, {0x2028, 0x2029, " "}, {0x202F, 0x202F, " "},
    {0x205F, 0x2062, " "}, {0x3000, 0x3000, " "}, {0xFEFF, 0xFEFF, " "},
    /* dashes and operators */
    {0x2010, 0x2015, "-"}, {0x2212, 0x2212, "-"}, {0x02D7, 0x02D7, "-"}, {0xFE63, 0xFE63, "-"},
    {0x00B7, 0x00B7, "*"}, {0x00D7, 0x00D7, "*"}, {0x2022, 0x2022, "*"}, {0x2217, 0x2217, "*"},
    {0x2219, 0x2219, "*"}, {0x22C5, 0x22C5, "*"}, {0x2A2F, 0x2A2F, "*"}, {0x00F7, 0x00F7, "/"},
    {0x2044, 0x2044, "/"}, {0x2215, 0x2215, "/"}, {0x02C6, 0x02C6, "^"}, {0x2254, 0x2254, ":="},
    {0x2A75, 0x2A75, "=="}, {0xF431, 0xF431, "=="}, {0x221A, 0x221A, "\\surd "},
    /* primes, and the quotes that editors put in their place */
    {0x00B4, 0x00B4, "'"}, {0x02B9, 0x02B9, "'"}, {0x02BC, 0x02BC, "'"}, {0x2018, 0x2019, "'"},
    {0x2032, 0x2032, "'"}, {0x02BA, 0x02BA, "\""}, {0x201C, 0x201E, "\""}, {0x2033, 0x2033, "\""},
    {0x2034, 0x2034, "'''"}, {0x2057, 0x2057, "''''"},
    /* dots above; a combining one follows its letter */
    {0x0307, 0x0307, "\\dot{}"}, {0x0308, 0x0308, "\\ddot{}"}, {0x20DB, 0x20DB, "\\dddot{}"},
    {0x1E8B, 0x1E8B, "\\dot{x}"}, {0x1E8D, 0x1E8D, "\\ddot{x}"}, {0x1E8F, 0x1E8F, "\\dot{y}"},
    {0x00FF, 0x00FF, "\\ddot{y}"}, {0x017C, 0x017C, "\\dot{z}"}, {0x00FC, 0x00FC, "\\ddot{u}"},
    {0x1E87, 0x1E87, "\\dot{w}"}, {0x1E85, 0x1E85, "\\ddot{w}"}, {0x1E59, 0x1E59, "\\dot{r}"},
    {0x0227, 0x0227, "\\dot{a}"}, {0x00E4, 0x00E4, "\\ddot{a}"},
    /* fractions */
    {0x00BC, 0x00BC, "\\frac{1}{4}"}, {0x00BD, 0x00BD, "\\frac{1}{2}"},
    {0x00BE, 0x00BE, "\\frac{3}{4}"}, {0x2153, 0x2153, "\\frac{1}{3}"},
    {0x2154, 0x2154, "\\frac{2}{3}"}, {0x2155, 0x2155, "\\frac{1}{5}"},
    {0x2159, 0x2159, "\\frac{1}{6}"}, {0x215B, 0x215B, "\\frac{1}{8}"},
    {0x2151, 0x2151, "\\frac{1}{9}"},
    /* letters outside the alphabets' own blocks */
    {0x00B5, 0x00B5, "\\mu "}, {0x03D1, 0x03D1, "\\vartheta "}, {0x03D5, 0x03D5, "\\phi "},
    {0x03F0, 0x03F0, "\\varkappa "}, {0x03F1, 0x03F1, "\\varrho "}, {0x03F5, 0x03F5, "\\epsilon "},
    {0x2126, 0x2126, "\\Omega "}, {0x2206, 0x2206, "\\Delta "}, {0x210E, 0x210E, "h"},
    {0x210F, 0x210F, "\\hbar "}, {0x0127, 0x0127, "\\hbar "}, {0x2113, 0x2113, "\\ell "},
    {0x212F, 0x212F, "%e "}, {0x2147, 0x2147, "%e "}, {0xF74D, 0xF74D, "%e "},
    {0x2148, 0x2148, "%i "}, {0xF74E, 0xF74E, "%i "}, {0x2146, 0x2146, " d "},
    {0x2202, 0x2202, "\\partial "}, {0x221E, 0x221E, "\\infty "}};

/* From U+03B1 and U+0391. A letter that looks like a Latin one is that letter. */
static const char *const SMALL_GREEK[] = {
    "\\alpha ", "\\beta ", "\\gamma ", "\\delta ", "\\varepsilon ", "\\zeta ", "\\eta ", "\\theta ",
    "\\iota ", "\\kappa ", "\\lambda ", "\\mu ", "\\nu ", "\\xi ", "o", "\\pi ", "\\rho ",
    "\\varsigma ", "\\sigma ", "\\tau ", "\\upsilon ", "\\varphi ", "\\chi ", "\\psi ", "\\omega "};
static const char *const CAPITAL_GREEK[] = {
    "A", "B", "\\Gamma ", "\\Delta ", "E", "Z", "H", "\\Theta ", "I", "K", "\\Lambda ", "M", "N",
    "\\Xi ", "O", "\\Pi ", "P", "\\Theta ", "\\Sigma ", "T", "\\Upsilon ", "\\Phi ", "X", "\\Psi ",
    "\\Omega "};

static const uint32_t RAISED[] = {
    0x2070, 0x00B9, 0x00B2, 0x00B3, 0x2074, 0x2075, 0x2076, 0x2077, 0x2078, 0x2079, 0x207A, 0x207B,
    0x207D, 0x207E, 0x141F, 0x1D43, 0x1D47, 0x1D9C, 0x2071, 0x02B2, 0x1D4F, 0x02E1, 0x1D50, 0x207F,
    0x1D56, 0x02B3, 0x02E2, 0x1D57, 0x02E3, 0x1DBB};
static const char RAISED_ASCII[] = "0123456789+-()/abcijklmnprstxz";
static const uint32_t LOWERED[] = {
    0x2080, 0x2081, 0x2082, 0x2083, 0x2084, 0x2085, 0x2086, 0x2087, 0x2088, 0x2089, 0x2090, 0x2091,
    0x2092, 0x2093, 0x2095, 0x2096, 0x2097, 0x2098, 0x2099, 0x209A, 0x209B, 0x209C, 0x1D62, 0x2C7C,
    0x1D63};
static const char LOWERED_ASCII[] = "0123456789aeoxhklmnpstijr";
/* clang-format on */

enum { GREEK_COUNT = sizeof SMALL_GREEK / sizeof *SMALL_GREEK, REPLACEMENT = 0xFFFD };

typedef struct {
    reader *R;
    text ascii;
    size_t *origins;
    size_t count;
    char script; /* '^' or '_' inside a run of small characters; otherwise 0 */
} glyph_folder;

/* Full-width forms, and the bold and italic alphabets of mathematics, as the plain characters. */
static uint32_t without_font(uint32_t code) {
    static const uint32_t AFTER_OMEGA[] = {0x2202, 0x03F5, 0x03D1, 0x03F0, 0x03D5, 0x03F1, 0x03D6};
    if (code >= 0xFF01 && code <= 0xFF5E) {
        return code - 0xFF01 + '!';
    }
    if (code >= 0x1D400 && code <= 0x1D6A3) {
        const uint32_t slot = (code - 0x1D400) % 52;
        return slot < 26 ? 'A' + slot : 'a' + slot - 26;
    }
    if (code >= 0x1D6A8 && code <= 0x1D7C9) {
        const uint32_t slot = (code - 0x1D6A8) % 58;
        return slot <= 25   ? 0x0391 + slot
               : slot <= 50 ? 0x03B1 + slot - 26
                            : AFTER_OMEGA[slot - 51];
    }
    return code >= 0x1D7CE && code <= 0x1D7FF ? '0' + (code - 0x1D7CE) % 10 : code;
}

static const char *spell(uint32_t code) {
    if (code >= 0x03B1 && code < 0x03B1 + GREEK_COUNT) {
        return SMALL_GREEK[code - 0x03B1];
    }
    if (code >= 0x0391 && code < 0x0391 + GREEK_COUNT) {
        return CAPITAL_GREEK[code - 0x0391];
    }
    for (size_t i = 0; i < sizeof GLYPHS / sizeof *GLYPHS; i++) {
        if (code >= GLYPHS[i].first && code <= GLYPHS[i].last) {
            return GLYPHS[i].ascii;
        }
    }
    return NULL;
}

/* The letter in `ascii` that stands where `code` does in `codes`, or 0. */
static char find_small(uint32_t code, const uint32_t *codes, const char *ascii) {
    while (*ascii != '\0' && *codes != code) {
        ascii++;
        codes++;
    }
    return *ascii;
}

static void put(glyph_folder *F, const char *ascii, size_t origin) {
    text_add(&F->ascii, ascii);
    while (F->count < F->ascii.length) {
        *POOL_APPEND(&F->R->memory, F->origins, F->count) = origin;
    }
}

static void put_in_script(glyph_folder *F, char script, const char *ascii, size_t origin) {
    if (F->script != script && F->script != 0) {
        put(F, "}", F->origins[F->count - 1]);
    }
    if (F->script != script && script != 0) {
        put(F, script == '^' ? "^{" : "_{", origin);
    }
    F->script = script;
    put(F, ascii, origin);
}

static void refuse_character(reader *R, uint32_t code, span where) {
    if (code == UTF8_STRAY || code == REPLACEMENT) {
        reader_refuse(R, where, "a character here was lost, or is not in UTF-8",
                      "type it again, in ASCII or UTF-8");
        return;
    }
    reader_refuse(R, where,
                  pool_format(&R->memory, "the character U+%04X is not part of the equation syntax",
                              (unsigned)code),
                  "type this part again in ASCII");
}

static size_t fold_character(glyph_folder *F, size_t at) {
    const char *after = F->R->source + at;
    const uint32_t code = without_font(utf8_next(&after));
    const size_t length = (size_t)(after - F->R->source) - at;
    if (code < 0x80U) {
        put_in_script(F, 0, (char[]){(char)code, 0}, at);
        return length;
    }
    const char raised = find_small(code, RAISED, RAISED_ASCII);
    const char lowered = find_small(code, LOWERED, LOWERED_ASCII);
    if (raised != 0 || lowered != 0) {
        put_in_script(F, raised != 0 ? '^' : '_', (char[]){(char)(raised + lowered), 0}, at);
    } else if (spell(code) != NULL) {
        put_in_script(F, 0, spell(code), at);
    } else {
        refuse_character(F->R, code, (span){F->R->source, at, length});
    }
    return length;
}

/* What Mathematica writes as \[word], or NULL. */
static const char *spell_long_name(pool *memory, char *word) {
    static const char *const SIGNS[][2] = {
        {"Prime", "'"},          {"DoublePrime", "''"},  {"Equal", "=="},       {"Times", "*"},
        {"ExponentialE", "%e "}, {"ImaginaryI", "%i "},  {"ScriptL", "\\ell "}, {"HBar", "\\hbar "},
        {"InvisibleSpace", " "}, {"InvisibleTimes", " "}};
    for (size_t i = 0; i < sizeof SIGNS / sizeof *SIGNS; i++) {
        if (name_is(word, SIGNS[i][0])) {
            return SIGNS[i][1];
        }
    }
    const bool capital = strncmp(word, "Capital", 7) == 0, curly = strncmp(word, "Curly", 5) == 0;
    word += capital ? 7 : curly ? 5 : 0;
    if (!capital && word[0] >= 'A' && word[0] <= 'Z') {
        word[0] = (char)(word[0] - 'A' + 'a');
    }
    return name_is_greek(word) ? pool_format(memory, "\\%s%s ", curly ? "var" : "", word) : NULL;
}

/* Returns its length, or 0 when there is none at `at`. */
static size_t fold_long_name(glyph_folder *F, size_t at) {
    reader *R = F->R;
    const char *start = R->source + at;
    const size_t letters = start[0] == '\\' && start[1] == '[' ? count_letters(start + 2) : 0;
    if (letters == 0 || start[2 + letters] != ']') {
        return 0;
    }
    const char *ascii = spell_long_name(&R->memory, pool_string(&R->memory, start + 2, letters));
    if (ascii == NULL) {
        reader_refuse(R, (span){R->source, at, letters + 3},
                      "this character is not part of the equation syntax",
                      "use a Latin or Greek letter");
    }
    put_in_script(F, 0, ascii != NULL ? ascii : " ", at);
    return letters + 3;
}

folded_text glyph_fold(reader *R) {
    glyph_folder F = {.R = R, .ascii = text_new(&R->memory)};
    size_t at = 0;
    while (R->source[at] != '\0' && field_ok(R->K)) {
        const size_t length = fold_long_name(&F, at);
        at += length > 0 ? length : fold_character(&F, at);
    }
    put_in_script(&F, 0, "", at);
    *POOL_APPEND(&R->memory, F.origins, F.count) = at;
    return (folded_text){F.ascii.data, F.origins};
}
