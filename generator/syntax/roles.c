/* Finds which name of an equation is the unknown, and which the variable. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/token.h"

static const char *const USUAL_VARIABLES[] = {"x", "t", "z"};
enum { USUAL_COUNT = sizeof USUAL_VARIABLES / sizeof *USUAL_VARIABLES, SHORT_NAME = 3 };

#define EACH_TOKEN(own, R) for (const token *own = (R)->tokens.items; own->kind != TOKEN_END; own++)

static bool occurs(const reader *R, const char *name) {
    return tokens_hold_name(R->tokens.items, R->tokens.items + R->tokens.count, name);
}

static bool is_derivative(const token *own) {
    return own->kind == TOKEN_PRIME || own->kind == TOKEN_OPERATOR;
}

const char *roles_unknown(roles given, const char *name) {
    for (slong i = 0; i < given.unknown_count; i++) {
        if (name_is(name, given.unknowns[i])) {
            return given.unknowns[i];
        }
    }
    return name_is(name, given.unknown) ? given.unknown : NULL;
}

bool roles_hold_unknown(roles given, const token *from, const token *to) {
    bool holds = tokens_hold_name(from, to, given.unknown);
    for (slong i = 0; i < given.unknown_count; i++) {
        holds = holds || tokens_hold_name(from, to, given.unknowns[i]);
    }
    return holds;
}

const char *roles_named_variable(const reader *R) {
    EACH_TOKEN(own, R) {
        if (own->by != NULL) {
            return own->by;
        }
    }
    return NULL;
}

/* In xy' the unknown is y, and in energy' it is energy. The last letter is taken when it also
 * stands alone or ends another primed name, and in a short name when it follows a usual variable or
 * ends another short name, as in my'' + ky. */
static const char *unknown_within(const reader *R, const token *primed) {
    const char *whole = primed->name;
    const size_t length = strlen(whole);
    const char *last = whole + length - 1;
    const bool is_greek = name_is_greek(whole);
    if (length == 1 || primed->style != STYLE_PLAIN || !name_is_valid(last) ||
        (is_greek && !name_is_among(whole, "mu nu"))) {
        return whole;
    }
    const bool may_be_product =
        length <= SHORT_NAME &&
        (!scope_is_closed(R->names) || scope_declares(R->names, (char[]){whole[0], '\0'}));
    bool apart = !is_greek && length <= SHORT_NAME && strchr("xtz", last[-1]) != NULL;
    EACH_TOKEN(own, R) {
        if (own->kind != TOKEN_NAME || name_is(own->name, whole)) {
            continue;
        }
        const bool is_new = !naming_is_known(R, R->roles, own->name);
        const bool both_short = may_be_product && strlen(own->name) <= SHORT_NAME;
        apart = apart || (name_is(own->name, last) && (is_new || !is_greek)) ||
                (naming_ends_in(own->name, last) &&
                 (own[1].kind == TOKEN_PRIME || (is_new && both_short)));
    }
    return apart ? last : whole;
}

static const char *find_primed(const reader *R) {
    const token *shortest = NULL;
    EACH_TOKEN(own, R) {
        if (own->kind == TOKEN_NAME && own[1].kind == TOKEN_PRIME &&
            (shortest == NULL || strlen(own->name) < strlen(shortest->name))) {
            shortest = own;
        }
    }
    return shortest != NULL ? unknown_within(R, shortest) : NULL;
}

static bool may_be_unknown(const reader *R, const token *own, const char *variable) {
    return own->kind == TOKEN_NAME && !name_is(own->name, variable) &&
           !scope_declares(R->names, own->name) &&
           !(name_get_function(NULL, own->name) && !name_is_greek(own->name));
}

/* The y of dy/dx, diff(y(x), x), y(x).diff(x), d/dx y or d/dx (y). */
static const char *find_differentiated(const reader *R, const char *variable) {
    EACH_TOKEN(own, R) {
        if (!may_be_unknown(R, own, variable)) {
            continue;
        }
        const token *first = own, *after = own + (token_encloses(own + 1, TOKEN_NAME) ? 4 : 1);
        while (first > R->tokens.items && token_skip(first - 1) == after + 1) {
            first--;
            after++;
        }
        if ((after->kind == TOKEN_PRIME && after->style == STYLE_SPELT_OUT) ||
            (first > R->tokens.items && first[-1].kind == TOKEN_OPERATOR &&
             after->kind != TOKEN_POWER)) {
            return unknown_within(R, own);
        }
    }
    return NULL;
}

/* The one name in a bracket that may be the unknown, or NULL. One that is applied, as in u(x), is
 * taken at once. */
static const token *find_in_bracket(const reader *R, const token *open, const char *variable) {
    const token *found = NULL;
    bool several = false;
    for (const token *own = open + 1; own < open + open->extent; own++) {
        if (!may_be_unknown(R, own, variable) || name_get_constant(own->name) != NULL ||
            (variable == NULL && name_is_among(own->name, "x t z"))) {
            continue;
        }
        if (token_encloses(own + 1, TOKEN_NAME)) {
            return own;
        }
        several = several || (found != NULL && !name_is(found->name, own->name));
        found = own;
    }
    return several ? NULL : found;
}

/* (x*u)', d/dx(x*u) or u(x)' */
static const char *find_in_product(const reader *R, const char *variable) {
    EACH_TOKEN(own, R) {
        if (is_derivative(own) && occurs(R, "y") && !name_is(variable, "y")) {
            return "y";
        }
        if (is_derivative(own)) {
            break;
        }
    }
    EACH_TOKEN(own, R) {
        if (own->kind != TOKEN_OPEN) {
            continue;
        }
        const bool is_first = own == R->tokens.items, primed = token_skip(own)->kind == TOKEN_PRIME;
        const token *found = primed || (!is_first && own[-1].kind == TOKEN_OPERATOR)
                                 ? find_in_bracket(R, own, variable)
                                 : NULL;
        if (primed && !is_first && token_encloses(own, TOKEN_NAME) &&
            may_be_unknown(R, own - 1, variable) && !name_is(own[1].name, "y")) {
            found = own - 1;
        }
        if (found != NULL) {
            return unknown_within(R, found);
        }
    }
    return NULL;
}

/* y^(4); of several names that are written so, y. */
static const char *find_numbered(const reader *R) {
    const char *found = NULL;
    EACH_TOKEN(own, R) {
        if (!may_be_unknown(R, own, NULL) || own[1].kind != TOKEN_POWER ||
            own[2].kind != TOKEN_OPEN || own[2].style != STYLE_PLAIN) {
            continue;
        }
        if (name_is(own->name, "y")) {
            return own->name;
        }
        if (token_encloses(own + 2, TOKEN_NUMBER) && !name_is_among(own->name, "e D t z") &&
            (found == NULL || name_is(found, "x"))) {
            found = own->name;
        }
    }
    return found;
}

/* u_xx, where u has the longest such subscript; sets the variable too. */
static const char *find_subscripted(reader *R) {
    const char *found = NULL, *variable = NULL;
    slong highest = 0;
    EACH_TOKEN(own, R) {
        for (size_t i = 0; i < USUAL_COUNT && may_be_unknown(R, own, NULL); i++) {
            const slong order = naming_subscript_order(own->name, USUAL_VARIABLES[i]);
            if (order > highest) {
                highest = order;
                found = pool_string(&R->memory, own->name, strlen(own->name) - (size_t)order - 1);
                variable = USUAL_VARIABLES[i];
            }
        }
    }
    R->roles.variable = R->roles.variable != NULL ? R->roles.variable : variable;
    return found;
}

static const char *find_unknown(reader *R) {
    const char *variable = R->roles.variable != NULL ? R->roles.variable : roles_named_variable(R);
    const char *found = find_primed(R);
    found = found != NULL ? found : find_differentiated(R, variable);
    found = found != NULL ? found : find_in_product(R, variable);
    found = found != NULL ? found : find_numbered(R);
    return found != NULL ? found : find_subscripted(R);
}

const char *roles_applied_variable(const reader *R) {
    EACH_TOKEN(own, R) {
        if (roles_unknown(R->roles, own->name) == NULL) {
            continue;
        }
        const token *open = own + 1;
        while (open->kind == TOKEN_PRIME) {
            open++;
        }
        if (token_encloses(open, TOKEN_NAME) && !scope_declares(R->names, open[1].name) &&
            roles_unknown(R->roles, open[1].name) == NULL) {
            return open[1].name;
        }
    }
    return NULL;
}

/* Whether a one-letter variable occurs, outside rootof, which has a z of its own. */
static bool variable_occurs(const reader *R, const char *variable) {
    roles supposed = R->roles;
    supposed.variable = variable;
    EACH_TOKEN(own, R) {
        if (name_is(own->name, "rootof")) {
            own += own[1].extent;
        } else if (naming_holds_variable(R, supposed, own)) {
            return true;
        }
    }
    return false;
}

static bool has_dots(const reader *R) {
    EACH_TOKEN(own, R) {
        if (own->style == STYLE_DOTTED) {
            return true;
        }
    }
    return false;
}

static const char *find_usual_variable(reader *R) {
    static const char *const TIME_FIRST[USUAL_COUNT] = {"t", "x", "z"};
    const char *const *usual = has_dots(R) ? TIME_FIRST : USUAL_VARIABLES;
    const char *first_free = NULL;
    for (size_t i = 0; i < USUAL_COUNT; i++) {
        if (roles_unknown(R->roles, usual[i]) == NULL && !scope_declares(R->names, usual[i])) {
            if (variable_occurs(R, usual[i])) {
                return usual[i];
            }
            first_free = first_free != NULL ? first_free : usual[i];
        }
    }
    R->is_variable_assumed = true;
    return first_free;
}

static void check_role(const reader *R, const char *role, const char *name) {
    diag *log = field_log(R->K);
    if (!name_is_valid(name)) {
        diag_fail(log, STATUS_BAD_INPUT, "\"%s\" cannot be the name of the %s", name, role);
        diag_remedy(log, "use up to 64 letters, digits and underscores, not a digit first");
    } else if (scope_declares(R->names, name)) {
        diag_fail(log, STATUS_BAD_INPUT, "%s is the %s, but is also given a value or range", name,
                  role);
        diag_remedy(log, "rename one of the two");
    }
}

static void refuse_without_unknown(reader *R) {
    EACH_TOKEN(own, R) {
        if (is_derivative(own)) {
            reader_refuse(R, own->where, "it is not clear which name is the unknown",
                          "call it y, or apply it to the variable, as in u(x)");
            return;
        }
    }
    reader_refuse(R, R->tokens.items->where, "the equation has no derivative",
                  scope_is_closed(R->names)
                      ? "mark derivatives with primes; or give the function itself as `formula`, "
                        "in place of the equation and its conditions"
                      : "mark derivatives with primes, as in y'' + x*y = 0");
}

void roles_find(reader *R) {
    roles *found = &R->roles;
    const char *unknown = find_unknown(R);
    if (unknown == NULL && !name_is(found->unknown, "D")) {
        reader_rewrite(R, leibniz_rewrite_capitals);
        reader_rewrite(R, leibniz_distribute);
        unknown = field_ok(R->K) ? find_unknown(R) : NULL;
    }
    found->unknown = found->unknown != NULL ? found->unknown : unknown;
    if (found->unknown == NULL) {
        refuse_without_unknown(R);
        return;
    }
    found->variable = found->variable != NULL ? found->variable : roles_named_variable(R);
    found->variable = found->variable != NULL ? found->variable : roles_applied_variable(R);
    found->variable = found->variable != NULL ? found->variable : find_usual_variable(R);
    if (found->variable == NULL || name_is(found->variable, found->unknown)) {
        diag_fail(field_log(R->K), STATUS_BAD_INPUT, "the variable needs a name of its own");
        diag_remedy(field_log(R->K), "name it, as in %s'(s)", found->unknown);
        return;
    }
    check_role(R, "unknown", found->unknown);
    check_role(R, "variable", found->variable);
}

void roles_find_variable(reader *R) {
    roles *found = &R->roles;
    found->variable = found->variable != NULL ? found->variable : roles_named_variable(R);
    found->variable = found->variable != NULL ? found->variable : find_usual_variable(R);
    if (found->variable == NULL) {
        diag_fail(field_log(R->K), STATUS_BAD_INPUT, "the variable needs a name of its own");
        diag_remedy(field_log(R->K), "add one, as in variable = \"s\"");
        return;
    }
    check_role(R, "variable", found->variable);
}

void roles_share(reader *readers, slong count, roles found) {
    const char *assumed = NULL;
    for (slong i = 0; i < count && found.variable == NULL; i++) {
        readers[i].roles = found;
        const char *usual = find_usual_variable(&readers[i]);
        assumed = i == 0 ? usual : assumed;
        found.variable = readers[i].is_variable_assumed ? NULL : usual;
    }
    const bool is_assumed = found.variable == NULL;
    found.variable = is_assumed ? assumed : found.variable;
    for (slong i = 0; i < count; i++) {
        readers[i].roles = found;
        readers[i].is_variable_assumed = is_assumed;
    }
    if (found.variable == NULL || roles_unknown(found, found.variable) != NULL) {
        diag_fail(field_log(readers->K), STATUS_BAD_INPUT, "the variable needs a name of its own");
        diag_remedy(field_log(readers->K), "name it, as in %s'(s)", found.unknown);
        return;
    }
    for (slong i = 0; i < found.unknown_count; i++) {
        check_role(readers, "unknown", found.unknowns[i]);
    }
    check_role(readers, "variable", found.variable);
}
