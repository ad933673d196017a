/* Writes a hypergeometric term, with factorials where a textbook would use them:
 *
 *     (a)_k/(a + 1)_k = a/(k + a)          (j + 1)_k = (k + j)!/j!
 *     (1/2)_k = (2k)!/(4^k k!)             (3/2)_k = (2k + 1)!/(4^k k!)
 *     (-j)_k = (-1)^k j!/(j - k)!          (-p)_k/k! = (-1)^k binomial(p, k)
 */
#include <string.h>

#include "explain/formula.h"
#include "ode/wording.h"

enum { LARGEST_FACTORIAL_WRITTEN_OUT = 8 };

typedef struct {
    const char *words;
    slong power;
    bool is_atom; /* it takes a power without brackets */
} term_factor;

/* constant * ratio^k * the factors */
typedef struct {
    field *K;
    const char *index;
    symbols spelling;
    notation style;
    const number *constant;
    const number *ratio;
    term_factor *factors;
    slong count;
} term_product;

static void multiply(term_product *p, const char *words, slong power, bool is_atom) {
    for (slong i = 0; i < p->count; i++) {
        if (strcmp(p->factors[i].words, words) == 0) {
            p->factors[i].power += power;
            return;
        }
    }
    *POOL_APPEND(field_pool(p->K), p->factors, p->count) = (term_factor){words, power, is_atom};
}

/* By (slope*k + shift)!^power. */
static void multiply_factorial(term_product *p, slong slope, const number *shift, slong power) {
    field *K = p->K;
    slong whole = 0;
    if (slope == 0 && number_get_si(&whole, shift) && whole <= LARGEST_FACTORIAL_WRITTEN_OUT) {
        const number *value = number_apply(K, FUNCTION_GAMMA, number_si(K, whole + 1));
        p->constant = number_mul(K, p->constant, number_pow_si(K, value, power));
        return;
    }
    const poly argument = poly_linear(K, shift, number_si(K, slope));
    multiply(p, formula_factorial(K, argument, p->index, p->spelling, p->style), power,
             p->spelling == SYMBOLS_GAMMA);
}

/* By ((k + a)/a)^power. */
static void multiply_linear(term_product *p, const number *a, slong power) {
    field *K = p->K;
    const number *above = number_numerator(K, a);
    const poly line = poly_linear(K, above, number_denominator(K, a));
    multiply(p, print_poly(K, line, p->index, p->style, POSITION_ATOM), power, true);
    p->constant = number_mul(K, p->constant, number_pow_si(K, above, -power));
}

/* By (a)_k^power, for a power of 1 or -1. */
static void multiply_pochhammer(term_product *p, const number *a, slong power) {
    field *K = p->K;
    slong twice = 0;
    const bool is_half = number_get_si(&twice, number_mul_si(K, a, 2));
    if (is_half && (twice == 1 || twice == 3)) {
        multiply_factorial(p, 2, number_si(K, twice / 2), power);
        multiply_factorial(p, 1, number_si(K, 0), -power);
        p->ratio = number_mul(K, p->ratio, number_pow_si(K, number_si(K, 4), -power));
    } else if (is_half && twice % 2 == 0 && twice <= 0) {
        multiply_factorial(p, 0, number_neg(K, a), power);
        multiply_factorial(p, -1, number_neg(K, a), -power);
        p->ratio = number_neg(K, p->ratio);
    } else if ((is_half && twice % 2 == 0) || p->spelling == SYMBOLS_GAMMA) {
        multiply_factorial(p, 1, number_add_si(K, a, -1), power);
        multiply_factorial(p, 0, number_add_si(K, a, -1), -power);
    } else {
        multiply(p,
                 pool_format(field_pool(K),
                             p->style == NOTATION_LATEX ? "\\left(%s\\right)_{%s}" : "(%s)_%s",
                             print_number(K, a, p->style, POSITION_ALONE),
                             print_name(K, p->index, p->style)),
                 power, false);
    }
}

static void multiply_binomial(term_product *p, const number *top) {
    multiply(p,
             pool_format(field_pool(p->K),
                         p->style == NOTATION_LATEX ? "\\binom{%s}{%s}" : "binomial(%s, %s)",
                         print_number(p->K, top, p->style, POSITION_ALONE),
                         print_name(p->K, p->index, p->style)),
             1, true);
    p->ratio = number_neg(p->K, p->ratio);
}

/* Takes (a)_k together with a lower parameter at most 1 away, if there is one, and strikes it out.
 */
static bool multiply_pair(term_product *p, const number *a, const number **lower, slong count) {
    for (slong distance = 0; distance <= 1; distance++) {
        for (slong j = 0; j < count; j++) {
            slong gap = 0;
            if (lower[j] == NULL || number_is_plainly_zero(a) ||
                !number_get_si(&gap, number_sub(p->K, a, lower[j])) || FLINT_ABS(gap) != distance) {
                continue;
            }
            if (gap != 0) {
                multiply_linear(p, gap > 0 ? lower[j] : a, gap);
            }
            lower[j] = NULL;
            return true;
        }
    }
    return false;
}

static void multiply_parameters(term_product *p, const hypergeometric *h) {
    field *K = p->K;
    slong whole = 0;
    if (p->spelling == SYMBOLS_TEXTBOOK && h->upper_count == 1 && h->lower_count == 0 &&
        !(number_get_si(&whole, h->upper[0]) && whole > 0)) {
        multiply_binomial(p, number_neg(K, h->upper[0]));
        return;
    }
    const slong count = h->lower_count + 1;
    const number **lower = number_vector(K, count);
    for (slong j = 0; j < count; j++) {
        lower[j] = j > 0 ? h->lower[j - 1] : number_si(K, 1);
    }
    for (slong i = 0; i < h->upper_count; i++) {
        if (!multiply_pair(p, h->upper[i], lower, count)) {
            multiply_pochhammer(p, h->upper[i], 1);
        }
    }
    for (slong j = 0; j < count; j++) {
        if (lower[j] != NULL) {
            multiply_pochhammer(p, lower[j], -1);
        }
    }
}

/* One side of the fraction bar. */
typedef struct {
    text line;
    slong count;
} fraction_side;

static void put(fraction_side *side, const char *words, notation style) {
    if (words[0] != '\0' && strcmp(words, "1") != 0) {
        const char *times = style == NOTATION_LATEX ? " \\cdot " : "*";
        text_format(&side->line, "%s%s", side->count++ > 0 ? times : "", words);
    }
}

static bool is_written_negative(field *K, const number *a) {
    return number_sign(K, number_factor(K, a).unit) < 0;
}

static const char *factor_text(const term_product *p, const term_factor *f) {
    static const char *const FORMATS[2][2] = {{"(%s)^%ld", "%s^%ld"},
                                              {"\\left(%s\\right)^{%ld}", "{%s}^{%ld}"}};
    const long power = (long)FLINT_ABS(f->power);
    if (power <= 1) {
        return power == 1 ? f->words : "";
    }
    return pool_format(field_pool(p->K), FORMATS[p->style == NOTATION_LATEX][f->is_atom], f->words,
                       power);
}

static const char *product_text(const term_product *p) {
    field *K = p->K;
    const notation style = p->style;
    fraction_side above = {.line = text_new(field_pool(K))},
                  below = {.line = text_new(field_pool(K))};
    const bool negative = is_written_negative(K, p->constant);
    const bool alternates = is_written_negative(K, p->ratio);
    const number *constant = number_mul_si(K, p->constant, negative ? -1 : 1);
    const number *ratio = number_mul_si(K, p->ratio, alternates ? -1 : 1);
    put(&above, print_number(K, number_numerator(K, constant), style, POSITION_FACTOR), style);
    const char *divisor = print_number(K, number_denominator(K, constant), style, POSITION_ATOM);
    put(&below, divisor, style);
    put(&above, formula_power(K, number_si(K, alternates ? -1 : 1), p->index, style), style);
    put(&above, formula_power(K, number_numerator(K, ratio), p->index, style), style);
    put(&below, formula_power(K, number_denominator(K, ratio), p->index, style), style);
    for (slong i = 0; i < p->count; i++) {
        put(p->factors[i].power > 0 ? &above : &below, factor_text(p, &p->factors[i]), style);
    }
    const char *format = below.count > 1 ? "%s%s/(%s)" : "%s%s/%s";
    format = style == NOTATION_LATEX ? "%s\\frac{%s}{%s}" : format;
    return pool_format(field_pool(K), below.count > 0 ? format : "%s%s%s", negative ? "-" : "",
                       above.count > 0 ? above.line.data : "1", below.line.data);
}

const char *formula_hypergeometric_term(field *K, const hypergeometric *h, const char *index,
                                        symbols spelling, notation style) {
    term_product p = {.K = K,
                      .index = index,
                      .spelling = spelling,
                      .style = style,
                      .constant = h->first,
                      .ratio = h->ratio};
    multiply_parameters(&p, h);
    return product_text(&p);
}
