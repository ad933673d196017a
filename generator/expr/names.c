/* Settles what names are: which is the unknown, which the variable, and which are run together. */
#include "expr/field.h"
#include "expr/token.h"

#include <string.h>

enum { PIECE_LIMIT = 8 };

static const char *const usual_variables[] = {"x", "t", "z"};

bool name_is(const char *name, const char *other) {
    return name != NULL && other != NULL && strcmp(name, other) == 0;
}

bool name_is_greek(const char *name) {
    static const char *const letters[] = {
        "alpha",   "beta",   "gamma", "delta",   "epsilon", "zeta",  "eta",   "theta", "iota",
        "kappa",   "lambda", "mu",    "nu",      "xi",      "pi",    "rho",   "sigma", "tau",
        "upsilon", "phi",    "chi",   "psi",     "omega",   "Gamma", "Delta", "Theta", "Lambda",
        "Xi",      "Pi",     "Sigma", "Upsilon", "Phi",     "Psi",   "Omega"};
    for (size_t i = 0; i < sizeof letters / sizeof *letters; i++) {
        if (name_is(name, letters[i])) {
            return true;
        }
    }
    return false;
}

bool name_is_builtin_constant(const char *name) {
    return name_is(name, "pi") || name_is(name, "euler") || name_is(name, "e") ||
           name_is(name, "I");
}

bool name_get_function(function *out, const char *name) {
    for (function f = FUNCTION_EXP; f <= FUNCTION_GAMMA; f++) {
        if (name_is(name, function_name(f)) || (f == FUNCTION_LOG && name_is(name, "ln"))) {
            *out = f;
            return true;
        }
    }
    return false;
}

static bool is_known(const scope *names, roles given, const char *name) {
    function f = FUNCTION_EXP;
    return name_is(name, given.variable) || name_is(name, given.unknown) ||
           scope_declares(names, name) || name_is_builtin_constant(name) || name_is_greek(name) ||
           name_get_function(&f, name) || name_is(name, "rootof");
}

static bool ends_in(const char *name, const char *ending) {
    return ending != NULL && strlen(name) > strlen(ending) &&
           name_is(name + strlen(name) - strlen(ending), ending);
}

static bool must_split(const scope *names, roles given, const char *name) {
    return (ends_in(name, given.variable) || ends_in(name, given.unknown)) &&
           !is_known(names, given, name);
}

/* Cuts a name into the longest known names and at most one other letter; returns the number of
 * pieces, whose lengths are stored, or 0. */
static size_t cut(size_t *lengths, const scope *names, roles given, const char *name) {
    size_t count = 0;
    bool other_letter = false;
    while (*name != '\0') {
        char piece[80] = {0};
        size_t length = FLINT_MIN(strlen(name), sizeof piece - 1);
        memcpy(piece, name, length);
        while (length > 1 && !is_known(names, given, piece)) {
            piece[--length] = '\0';
        }
        const bool other = !is_known(names, given, piece);
        if (count == PIECE_LIMIT ||
            (other && (other_letter || !lexer_is_name(piece) || piece[0] == '_'))) {
            return 0;
        }
        other_letter = other_letter || other;
        lengths[count++] = length;
        name += length;
    }
    return count;
}

status names_split(token_list *tokens, pool *memory, const scope *names, roles given) {
    diag *log = scope_field(names)->log;
    token_list out = {0};
    for (size_t i = 0; i < tokens->count; i++) {
        const token whole = tokens->items[i];
        if (whole.kind != TOKEN_NAME || !must_split(names, given, whole.name)) {
            *POOL_APPEND(memory, out.items, out.count) = whole;
            continue;
        }
        size_t lengths[PIECE_LIMIT];
        const size_t count = cut(lengths, names, given, whole.name);
        if (count == 0) {
            diag_fail(log, STATUS_BAD_INPUT, "%s may be one name, or a product that ends in %s",
                      whole.name,
                      ends_in(whole.name, given.unknown) ? given.unknown : given.variable);
            diag_mark(log, whole.where);
            return diag_remedy(log, "write * between the factors, or choose another name");
        }
        for (size_t k = 0, at = 0; k < count; at += lengths[k++]) {
            *POOL_APPEND(memory, out.items, out.count) =
                (token){.kind = TOKEN_NAME,
                        .where = {whole.where.source, whole.where.start + at, lengths[k]},
                        .name = pool_string(memory, whole.name + at, lengths[k])};
        }
    }
    *tokens = out;
    return log->status;
}

static bool occurs(token_list tokens, const char *name) {
    for (size_t i = 0; i < tokens.count; i++) {
        if (name_is(tokens.items[i].name, name)) {
            return true;
        }
    }
    return false;
}

static bool is_primed(token_list tokens, size_t i) {
    return tokens.items[i].kind == TOKEN_NAME && tokens.items[i + 1].kind == TOKEN_PRIME;
}

/* In xy' the unknown is y, and in energy' it is energy. The last letter is taken when it also
 * stands alone, ends another primed name, or follows a usual variable in a short name. */
static const char *unknown_within(token_list tokens, const char *primed) {
    const size_t length = strlen(primed);
    const char *last = primed + length - 1;
    if (length == 1 || name_is_greek(primed) || !lexer_is_name(last)) {
        return primed;
    }
    bool apart = occurs(tokens, last) || (length <= 3 && strchr("xtz", last[-1]) != NULL);
    for (size_t i = 0; i + 1 < tokens.count; i++) {
        const char *name = tokens.items[i].name;
        apart = apart || (is_primed(tokens, i) && !name_is(name, primed) && ends_in(name, last));
    }
    return apart ? last : primed;
}

static const char *find_unknown(token_list tokens) {
    const char *shortest = NULL;
    bool has_prime = false;
    for (size_t i = 0; i + 1 < tokens.count; i++) {
        const char *name = tokens.items[i].name;
        has_prime = has_prime || tokens.items[i].kind == TOKEN_PRIME;
        if (is_primed(tokens, i) && (shortest == NULL || strlen(name) < strlen(shortest))) {
            shortest = name;
        }
    }
    if (shortest != NULL) {
        return unknown_within(tokens, shortest);
    }
    for (size_t i = 0; i + 2 < tokens.count; i++) { /* (x*y)' or y^(4) */
        if (name_is(tokens.items[i].name, "y") &&
            (has_prime ||
             (tokens.items[i + 1].kind == TOKEN_POWER && tokens.items[i + 2].kind == TOKEN_OPEN))) {
            return "y";
        }
    }
    return NULL;
}

/* The name in y(s) or y''(s), or NULL. */
static const char *find_applied(const scope *names, token_list tokens, const char *unknown) {
    for (size_t i = 0; i < tokens.count; i++) {
        if (!name_is(tokens.items[i].name, unknown)) {
            continue;
        }
        const token *next = &tokens.items[i + 1];
        while (next->kind == TOKEN_PRIME) {
            next++;
        }
        if (next[0].kind == TOKEN_OPEN && next[1].kind == TOKEN_NAME &&
            next[2].kind == TOKEN_CLOSE && !scope_declares(names, next[1].name) &&
            !name_is(next[1].name, unknown)) {
            return next[1].name;
        }
    }
    return NULL;
}

static bool holds_variable(const scope *names, roles given, const char *name) {
    size_t lengths[PIECE_LIMIT];
    const size_t count = must_split(names, given, name) ? cut(lengths, names, given, name) : 0;
    for (size_t k = 0, at = 0; k < count; at += lengths[k++]) {
        if (lengths[k] == 1 && name[at] == given.variable[0]) {
            return true;
        }
    }
    return name_is(name, given.variable);
}

/* Whether a one-letter variable occurs, outside rootof, which has a z of its own. */
static bool variable_occurs(const scope *names, roles given, token_list tokens) {
    slong hidden_depth = 0;
    for (size_t i = 0; i < tokens.count; i++) {
        const token *own = &tokens.items[i];
        if (own->kind == TOKEN_OPEN &&
            (hidden_depth > 0 || (i > 0 && name_is(own[-1].name, "rootof")))) {
            hidden_depth++;
        } else if (own->kind == TOKEN_CLOSE && hidden_depth > 0) {
            hidden_depth--;
        } else if (own->kind == TOKEN_NAME && hidden_depth == 0 &&
                   holds_variable(names, given, own->name)) {
            return true;
        }
    }
    return false;
}

static const char *find_variable(const scope *names, token_list tokens, const char *unknown) {
    const char *applied = find_applied(names, tokens, unknown);
    if (applied != NULL) {
        return applied;
    }
    const char *first_free = NULL;
    for (size_t i = 0; i < sizeof usual_variables / sizeof *usual_variables; i++) {
        const char *name = usual_variables[i];
        if (!name_is(name, unknown) && !scope_declares(names, name)) {
            if (variable_occurs(names, (roles){name, unknown}, tokens)) {
                return name;
            }
            first_free = first_free != NULL ? first_free : name;
        }
    }
    return first_free;
}

static status check_role(const scope *names, const char *role, const char *name) {
    diag *log = scope_field(names)->log;
    if (!lexer_is_name(name)) {
        diag_fail(log, STATUS_BAD_INPUT, "\"%s\" cannot be the name of the %s", name, role);
        diag_remedy(log, "use up to 64 letters, digits and underscores, not a digit first");
    } else if (scope_declares(names, name)) {
        diag_fail(log, STATUS_BAD_INPUT, "%s is the %s, but is also given a value or range", name,
                  role);
        diag_remedy(log, "rename one of the two");
    }
    return log->status;
}

status names_find_roles(roles *found, const scope *names, token_list tokens) {
    diag *log = scope_field(names)->log;
    found->unknown = found->unknown != NULL ? found->unknown : find_unknown(tokens);
    if (found->unknown == NULL) {
        diag_fail(log, STATUS_BAD_INPUT, "the equation has no derivative");
        diag_mark(log, tokens.items[0].where);
        return diag_remedy(log, "mark derivatives with primes, as in y'' + x*y = 0");
    }
    if (found->variable == NULL) {
        found->variable = find_variable(names, tokens, found->unknown);
    }
    if (found->variable == NULL || name_is(found->variable, found->unknown)) {
        diag_fail(log, STATUS_BAD_INPUT, "the variable needs a name of its own");
        return diag_remedy(log, "name it, as in %s'(s)", found->unknown);
    }
    check_role(names, "unknown", found->unknown);
    return check_role(names, "variable", found->variable);
}
