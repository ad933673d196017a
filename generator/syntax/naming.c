/* Takes apart names that were run together, such as xy, and warns of those that may have been. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/token.h"

enum { PART_LIMIT = 8 };

typedef struct {
    size_t lengths[PART_LIMIT];
    size_t count;  /* 0 when the name does not come apart */
    size_t others; /* the parts that occur nowhere else in the text */
    bool has_variable;
    bool has_unknown;
} name_parts;

bool naming_is_known(const reader *R, roles given, const char *name) {
    return name_is(name, given.variable) || roles_unknown(given, name) != NULL ||
           scope_declares(R->names, name) || name_get_constant(name) != NULL ||
           name_is_greek(name) || name_get_function(NULL, name) || name_is(name, "rootof");
}

const char *naming_subscripted(reader *R, const char *name, const char *subscript) {
    const char *apart = pool_format(&R->memory, "%s_%s", name, subscript);
    const char *joined = pool_format(&R->memory, "%s%s", name, subscript);
    return scope_declares(R->names, joined) && !scope_declares(R->names, apart) ? joined : apart;
}

bool naming_ends_in(const char *name, const char *ending) {
    return ending != NULL && strlen(name) > strlen(ending) &&
           name_is(name + strlen(name) - strlen(ending), ending);
}

/* Cuts a name into the longest known names and single letters, which may carry a number: a_1. */
static name_parts cut(const reader *R, roles given, const char *name) {
    name_parts found = {0};
    for (const char *rest = name; *rest != '\0';) {
        char part[NAME_LENGTH_LIMIT + 1] = {0};
        size_t length = FLINT_MIN(strlen(rest) - (rest == name ? 1 : 0), NAME_LENGTH_LIMIT);
        memcpy(part, rest, length);
        while (length > 1 && !naming_is_known(R, given, part)) {
            part[--length] = '\0';
        }
        if (length == 0 || found.count == PART_LIMIT ||
            (!char_is_letter(*rest) && !naming_is_known(R, given, part))) {
            return (name_parts){0};
        }
        if (rest[length] == '_' && char_is_digit(rest[length + 1])) {
            length += 1 + count_digits(rest + length + 1);
            found.others++;
        } else {
            const bool is_new = length == 1 && !R->lone_letters[*rest & 0x7F];
            found.others += is_new && !naming_is_known(R, given, part) ? 1 : 0;
            found.has_variable = found.has_variable || name_is(part, given.variable);
            found.has_unknown = found.has_unknown || roles_unknown(given, part) != NULL;
        }
        found.lengths[found.count++] = length;
        rest += length;
    }
    return found;
}

bool naming_has_varying_exponent(roles given, const token *word) {
    if (word[1].kind != TOKEN_POWER || given.variable == NULL) {
        return false;
    }
    const token *first = word + (word[2].kind == TOKEN_MINUS ? 3 : 2);
    for (const token *own = first; own < token_skip(first); own++) {
        if (own->kind == TOKEN_NAME &&
            (name_is(own->name, given.variable) || naming_ends_in(own->name, given.variable))) {
            return true;
        }
    }
    return false;
}

/* k_x and v_max are not products, though they end in the variable. */
static bool has_usual_subscript(roles given, const char *name) {
    const char *subscript = strchr(name, '_');
    return subscript != NULL && subscript > name &&
           (name_is(subscript + 1, given.variable) || name_is(subscript + 1, "max"));
}

static bool is_before_bracket(const token *word) {
    return word[1].kind == TOKEN_OPEN && word[1].style != STYLE_UNSEEN;
}

/* Whether the name stands somewhere in the text with no bracket after it. */
static bool stands_alone(const reader *R, const char *name) {
    for (const token *own = R->tokens.items; own->kind != TOKEN_END; own++) {
        if (name_is(own->name, name) && !is_before_bracket(own)) {
            return true;
        }
    }
    return false;
}

/* Whether the bracket holds a name that is neither a built-in constant nor a function. */
static bool holds_own_name(const token *open) {
    for (const token *own = open; own < token_skip(open); own++) {
        function f = FUNCTION_EXP;
        if (name_is(own->name, "rootof") && is_before_bracket(own)) {
            own = token_skip(own + 1) - 1;
        } else if (own->kind == TOKEN_NAME && own->style != STYLE_BUILTIN &&
                   name_get_constant(own->name) == NULL &&
                   !(is_before_bracket(own) &&
                     (name_get_function(NULL, own->name) || name_get_special(&f, own->name)))) {
            return true;
        }
    }
    return false;
}

/* Where a name needs no declaration, zeta, re and im are usual ones for parameters, so
 * 2*zeta(1 + a) is a product. */
bool naming_get_special(function *out, const reader *R, roles given, const token *word) {
    const char *name = word->name;
    if (!name_get_special(out, name) || !is_before_bracket(word) ||
        scope_declares(R->names, name)) {
        return false;
    }
    if (tokens_hold_name(word, token_skip(word + 1), given.variable) ||
        roles_hold_unknown(given, word, token_skip(word + 1))) {
        return R->is_formula && *out == FUNCTION_ABS;
    }
    return scope_is_closed(R->names) ||
           !(stands_alone(R, name) ||
             (name_is_among(name, "zeta re im") && holds_own_name(word + 1)));
}

/* The unknown that the name is longer than and ends in, or NULL. */
static const char *unknown_at_end(roles given, const char *name) {
    const char *found = NULL;
    for (const char *rest = name + 1; found == NULL && rest[-1] != '\0'; rest++) {
        found = roles_unknown(given, rest);
    }
    return found;
}

typedef enum { WORD_WHOLE, WORD_PRODUCT, WORD_UNCLEAR } word_kind;

static word_kind classify(name_parts *found, const reader *R, roles given, const token *word) {
    const char *name = word->name;
    function f = FUNCTION_EXP;
    if (word->kind != TOKEN_NAME || name[1] == '\0' || has_usual_subscript(given, name) ||
        naming_get_special(&f, R, given, word)) {
        return WORD_WHOLE;
    }
    const bool ends_in_unknown = unknown_at_end(given, name) != NULL;
    /* With the unknown u, mu'' is a product; so is any mu in LaTeX, which has \mu. */
    const bool only_looks_greek = word->style == STYLE_PLAIN && ends_in_unknown &&
                                  name_is_among(name, "mu nu") && !scope_declares(R->names, name) &&
                                  roles_unknown(given, name) == NULL &&
                                  (word[1].kind == TOKEN_PRIME || R->is_latex);
    if (naming_is_known(R, given, name) && !only_looks_greek) {
        return WORD_WHOLE;
    }
    *found = cut(R, given, name);
    const bool comes_apart = word->style == STYLE_PLAIN && found->count > 1 && found->others <= 1;
    if (ends_in_unknown || naming_ends_in(name, given.variable)) {
        const function_spelling spelt = library_spelling(R, word);
        if ((spelt.name != NULL || spelt.advice != NULL) &&
            (!comes_apart || library_call_is_plain(word))) {
            return WORD_WHOLE;
        }
        return comes_apart ? WORD_PRODUCT : WORD_UNCLEAR;
    }
    if (!comes_apart) {
        return WORD_WHOLE;
    }
    /* ke^x and xsin(x) */
    const char *last = name + strlen(name) - found->lengths[found->count - 1];
    const bool starts_call = name_get_function(NULL, last) && found->others == 0 &&
                             (found->has_variable || found->has_unknown);
    return starts_call || (name_is(last, "e") && naming_has_varying_exponent(given, word))
               ? WORD_PRODUCT
               : WORD_WHOLE;
}

bool naming_holds_variable(const reader *R, roles given, const token *word) {
    name_parts found = {0};
    return name_is(word->name, given.variable) ||
           (classify(&found, R, given, word) == WORD_PRODUCT && found.has_variable);
}

slong naming_subscript_order(const char *name, const char *variable) {
    const char *subscript = strrchr(name, '_');
    if (subscript == NULL || subscript == name || strlen(variable) != 1) {
        return 0;
    }
    const size_t order = strspn(subscript + 1, variable);
    return subscript[1 + order] == '\0' ? (slong)order : 0;
}

/* y_xx */
static bool add_subscript_derivative(reader *R, token_list *out, const token *word) {
    const char *unknown = R->roles.unknown;
    if (word->kind != TOKEN_NAME || unknown == NULL || scope_declares(R->names, word->name)) {
        return false;
    }
    const slong order = naming_subscript_order(word->name, R->roles.variable);
    if (order == 0 || strlen(word->name) != strlen(unknown) + 1 + (size_t)order ||
        strncmp(word->name, unknown, strlen(unknown)) != 0) {
        return false;
    }
    tokens_add(R, out, token_name(unknown, word->where));
    tokens_add(R, out, (token){.kind = TOKEN_PRIME, .where = word->where, .order = order});
    return true;
}

static void add_parts(reader *R, token_list *out, const token *word, const name_parts *found) {
    const bool is_as_typed = word->where.length == strlen(word->name);
    for (size_t k = 0, at = 0; k < found->count; at += found->lengths[k++]) {
        const span own = {R->source, word->where.start + at, found->lengths[k]};
        tokens_add(R, out,
                   token_name(pool_string(&R->memory, word->name + at, found->lengths[k]),
                              is_as_typed ? own : word->where));
    }
}

static void split(reader *R, token_list *out, const token *from, const token *to) {
    while (from < to && field_ok(R->K)) {
        name_parts found = {0};
        const word_kind kind = classify(&found, R, R->roles, from);
        if (add_subscript_derivative(R, out, from)) {
            from++;
        } else if (kind == WORD_PRODUCT) {
            add_parts(R, out, from++, &found);
        } else if (kind == WORD_WHOLE) {
            from = tokens_copy(R, out, split, from);
        } else {
            const char *unknown = unknown_at_end(R->roles, from->name);
            reader_refuse(R, from->where,
                          pool_format(&R->memory,
                                      "%s may be one name, or a product that ends in %s",
                                      from->name, unknown != NULL ? unknown : R->roles.variable),
                          "write * between the factors, or choose another name");
        }
    }
}

void naming_note_letters(reader *R) {
    for (size_t i = 0; i < R->tokens.count; i++) {
        const char *name = R->tokens.items[i].name;
        if (name != NULL && name[1] == '\0') {
            R->lone_letters[name[0] & 0x7F] = true;
        }
    }
}

void naming_split(reader *R) {
    reader_rewrite(R, split);
}

static const char *as_product(reader *R, const char *name, const name_parts *found) {
    const char *product = pool_string(&R->memory, name, found->lengths[0]);
    for (size_t k = 1; k < found->count; k++) {
        name += found->lengths[k - 1];
        product = pool_format(&R->memory, "%s*%.*s", product, (int)found->lengths[k], name);
    }
    return product;
}

/* Text that is copied from a page loses its superscripts: x2. */
static const char *as_power(reader *R, const token *word) {
    const size_t length = count_letters(word->name);
    const char *stem = pool_string(&R->memory, word->name, length), *digit = word->name + length;
    const token *end = R->tokens.items + R->tokens.count;
    const bool likely =
        (name_is(stem, R->roles.variable) || word->style == STYLE_SYMBOL) &&
        name_is_among(digit, "2 3 4") &&
        !tokens_hold_name(R->tokens.items, end, pool_format(&R->memory, "%s1", stem));
    return likely ? pool_format(&R->memory, "%s^%s", stem, digit) : NULL;
}

/* The r of r^2 R'' + r R' = R, where the variable that was assumed does not occur. */
static bool looks_like_variable(const reader *R, const token *word) {
    const token *end = R->tokens.items + R->tokens.count;
    return R->is_variable_assumed && name_is_among(word->name, "r s theta rho xi") &&
           tokens_hold_name(word + 1, end, word->name);
}

void naming_warn(reader *R, const token *word) {
    const char *name = word->name;
    const name_parts found = name_is_letter(name) ? (name_parts){0} : cut(R, R->roles, name);
    const char *other = as_power(R, word);
    if (name_is(name, "i")) {
        other = "I, the imaginary unit";
    } else if (name_get_function(NULL, name) && !name_is_greek(name)) {
        other = pool_format(&R->memory, "%s(...)", name);
    } else if (name_is_among(name, "re im") && !stands_alone(R, name)) {
        other = pool_format(&R->memory, "the function %s, which takes only a number", name);
    } else if (looks_like_variable(R, word)) {
        other = pool_format(&R->memory, "the variable, as in %s'(%s)", R->roles.unknown, name);
    } else if (found.count > 1 && found.others == 0) {
        other = as_product(R, name, &found);
    }
    if (other != NULL) {
        diag_warn(field_log(R->K),
                  pool_format(&R->memory, "%s is read as the name of a parameter", name),
                  pool_format(&R->memory, "did you mean %s?", other));
    }
}
