/* One member of a family, at a removable point. The text is read again with the parameters as
 * symbols. A number that is continuous over their ranges has its limit along any line. */
#include "number/local.h"
#include "plan/family/lower.h"
#include "plan/family/removable/germ.h"
#include "spec/resolver.h"
#include "syntax/scope.h"

enum { SLOPE_RATIO = 101 }; /* so that no simple divisor vanishes all along the line */

static bool is_member(const resolver *r) {
    return r->given->parameter_count > 0 && !r->conditions.keeps_parameters;
}

static resolver family_of(const resolver *member) {
    spec_solution *given = POOL_NEW(member->memory, spec_solution, 1);
    *given = *member->given;
    given->parameters = POOL_NEW(member->memory, spec_parameter, given->parameter_count);
    for (size_t i = 0; i < given->parameter_count; i++) {
        given->parameters[i] = member->given->parameters[i];
        given->parameters[i].value = NULL;
    }
    return resolver_declare(POOL_NEW(member->memory, request, 1), member->K, given);
}

/* Only an attempt sees this failure. */
static const number *no_limit(field *K) {
    return number_inv(K, number_si(K, 0));
}

static const number *limit_of(const resolver *family, const resolver *member, const number *value) {
    field *K = family->K;
    if (!field_ok(K) || lower_verify(family->out, value).hit.found) {
        return no_limit(K);
    }
    const number *t = number_parameter(K, "#line"), *zero = number_si(K, 0);
    for (slong i = 0; i < family->out->parameter_count; i++) {
        const number *at = parse_constant(family->names, member->given->parameters[i].value);
        value = number_substitute(K, value, family->out->parameters[i].name, number_add(K, at, t));
        t = number_mul_si(K, t, SLOPE_RATIO);
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    const number *limit = number_substitute(K, value, "#line", zero);
    if (!attempt_end(&trial, K)) {
        const germ own = germ_at(K, value, zero);
        if (own.unit == NULL || own.order < 0) {
            return no_limit(K);
        }
        limit = own.order > 0 ? zero : poly_coefficient(K, local_taylor(K, own.unit, 1), 0);
    }
    /* The symbol of a derivative of digamma may be left. */
    return number_has_parameters(K, limit) ? no_limit(K) : limit;
}

static const expr *tree_limit(const resolver *family, const resolver *member, const expr *e) {
    if (e != NULL && e->kind == EXPR_NUMBER) {
        return expr_number(family->K, limit_of(family, member, e->value));
    }
    if (e == NULL || e->left == NULL) {
        return e;
    }
    const expr *left = tree_limit(family, member, e->left);
    return expr_rebuild(family->K, e, left, tree_limit(family, member, e->right));
}

/* The member's own reading stopped short, and a name after that must not seem idle. */
static void share_uses(scope *names, const resolver *family) {
    const spec_solution *given = family->given;
    for (size_t i = 0; i < given->parameter_count + given->constant_count; i++) {
        const char *name = i < given->parameter_count
                               ? given->parameters[i].name
                               : given->constants[i - given->parameter_count].name;
        if (scope_was_used(family->names, name)) {
            scope_use(names, name);
        }
    }
}

const expr *member_read(const expr **order, const resolver *r, const char *source,
                        const char *variable) {
    const expr *as_written = parse_expansion(order, r->names, source, variable);
    if (field_ok(r->K) || !is_member(r)) {
        return as_written;
    }
    field_attempt trial;
    attempt_begin(&trial, r->K);
    const resolver family = family_of(r);
    const expr *own_order = NULL;
    const expr *tree =
        parse_expansion(order != NULL ? &own_order : NULL, family.names, source, variable);
    tree = tree_limit(&family, r, tree);
    own_order = tree_limit(&family, r, own_order);
    if (!attempt_end(&trial, r->K)) {
        return as_written;
    }
    diag_forgive(r->log);
    if (order != NULL) {
        *order = own_order;
    }
    share_uses(r->names, &family);
    return tree;
}

void member_take_constants(resolver *r) {
    if (!is_member(r)) {
        return;
    }
    field_attempt trial;
    attempt_begin(&trial, r->K);
    const resolver family = family_of(r);
    scope *names = scope_new(r->K, SCOPE_CLOSED);
    scope_set_library(names, scope_library(r->names));
    for (size_t i = 0; i < r->given->parameter_count; i++) {
        scope_add_text(names, r->given->parameters[i].name, r->given->parameters[i].value);
    }
    for (size_t i = 0; i < r->given->constant_count && field_ok(r->K); i++) {
        const char *name = r->given->constants[i].name;
        scope_add_number(names, name, limit_of(&family, r, scope_value(family.names, name)));
    }
    scope_resolve(names);
    if (attempt_end(&trial, r->K)) {
        diag_forgive(r->log);
        r->names = names;
        share_uses(names, &family);
    }
}
