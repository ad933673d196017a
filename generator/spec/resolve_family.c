/* The fields `formula` and `value` with run-time parameters. An elementary formula needs an
 * equation only to reach infinity. One that holds a solution, the spec's own or the catalog's, gets
 * that as its request's `inner`, and an equation of its own if it only rescales that. */
#include <string.h>

#include "formula/derived.h"
#include "formula/rescaled.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/signs.h"
#include "spec/calls.h"
#include "spec/resolver.h"
#include "syntax/print.h"

static request *copy_of(const resolver *r, const request *source) {
    request *copy = POOL_NEW(r->memory, request, 1);
    *copy = *source;
    return copy;
}

/* An entry whose arguments are fixed has them as constants, under names that the spec may use too.
 */
static bool is_entry_name(const spec_solution *fields, const char *name) {
    bool is = strcmp(name, "x") == 0 || strcmp(name, "y") == 0;
    for (size_t i = 0; i < fields->constant_count; i++) {
        is = is || strcmp(name, fields->constants[i].name) == 0;
    }
    return is || (fields->eigenvalue != NULL && fields->constant_count > 0);
}

/* That of c, if the argument is c*x or c*x^2 and c has one sign; else 0. */
static int sign_of_factor(const resolver *r, const expr *argument) {
    const number *factor = rescaling_factor(r->K, argument);
    const interval range = factor != NULL ? lower_range(r->out, factor) : (interval){0};
    return bound_sign(range.low) == bound_sign(range.high) ? bound_sign(range.low) : 0;
}

/* On an infinite domain only a derived equation serves, for which just the side of 0 matters. */
static const char *unbounded_end(const resolver *r, const expr *argument, int end) {
    const number *own = r->out->ends[end];
    const bool keeps_side =
        sign_of_factor(r, argument) > 0 && own != NULL && number_sign(r->K, own) != 2 * end - 1;
    return keeps_side ? "0" : end == 0 ? "-infinity" : "infinity";
}

static const expr *argument_of(const request *outer) {
    return outer->argument != NULL ? outer->argument : expr_variable(outer->K);
}

static void set_domain(spec_solution *fields, const resolver *r) {
    const expr *argument = argument_of(r->out);
    const number *const *ends = r->out->ends;
    const bool is_plain = r->out->argument == NULL;
    const bool is_finite = ends[0] != NULL && ends[1] != NULL;
    const interval range = is_finite && !is_plain ? family_formula_range(r->out) : (interval){0};
    for (int end = 0; end < 2 && field_ok(r->K); end++) {
        const bound own = end == 0 ? range.low : range.high;
        const number *exact = is_plain    ? ends[end]
                              : is_finite ? number_arf(r->K, AS_ARF(own))
                                          : NULL;
        fields->domain[end] =
            exact != NULL ? number_text(r->K, exact) : unbounded_end(r, argument, end);
    }
}

/* The spec that a user would write for the function alone, over the range of its argument. */
static const spec_solution *spec_of_call(const resolver *r, const catalog_entry *entry) {
    const spec_solution *given = r->given;
    spec_solution *fields = POOL_NEW(r->memory, spec_solution, 1);
    *fields = entry->fields;
    fields->where = given->where;
    for (spec_key key = 0; key < KEY_COUNT; key++) {
        fields->places[key] =
            given->places[key == KEY_DOMAIN || key == KEY_PARAMETERS || key == KEY_TOLERANCE
                              ? key
                              : KEY_FORMULA];
    }
    fields->type = fields->output = given->type;
    fields->method = given->method;
    fields->parameters = NULL;
    fields->parameter_count = 0;
    for (size_t i = 0; i < given->parameter_count; i++) {
        if (!is_entry_name(fields, given->parameters[i].name)) {
            spec_parameter own = given->parameters[i];
            for (int end = 0; end < 2; end++) {
                own.range[end] =
                    number_text(r->K, number_arf(r->K, r->out->parameters[i].rounded_ends[end]));
            }
            *POOL_APPEND(r->memory, fields->parameters, fields->parameter_count) = own;
        }
    }
    set_domain(fields, r);
    return fields;
}

/* A request for the inner solution and as many derivatives as the formula needs. */
static const request *as_inner(const resolver *r, const request *source) {
    if (source == NULL) {
        return NULL;
    }
    const request *outer = r->out;
    request *inner = copy_of(r, source);
    inner->formula = NULL;
    inner->formula_text = outer->formula_text;
    inner->parameters = outer->parameters;
    inner->parameter_count = outer->parameter_count;
    inner->tolerance = outer->tolerance;
    inner->derivatives = family_formula_order(outer);
    inner->variable = outer->variable;
    if (outer->argument != NULL) {
        inner->variable = PLAIN_PRINTER.of_expr(r->K, outer->argument, outer->variable);
        inner->derivatives =
            FLINT_MAX(inner->derivatives, source->solution->basis.op.ode->order - 1);
    }
    inner->pinned_far = as_inner(r, source->pinned_far);
    return inner;
}

static const local_solution *rescale(const resolver *r, const request *inner) {
    const request *outer = r->out;
    const expr *argument = argument_of(outer);
    const int sign = sign_of_factor(r, argument);
    return rescaled_solution(
        inner->solution,
        &(rescaling){outer->formula, argument, sign, outer->variable, outer->unknown, outer->ends});
}

/* Both pins of the inner solution have to carry over. */
static void derive_equation(const resolver *r) {
    request *out = r->out;
    const request *far = out->inner->pinned_far;
    const local_solution *y = r->given->conditions == NULL ? rescale(r, out->inner) : NULL;
    const local_solution *far_y = y != NULL && far != NULL ? rescale(r, far) : NULL;
    if (y == NULL || (far != NULL && far_y == NULL)) {
        return;
    }
    out->solution = y;
    out->pinned_far = NULL;
    out->derived_text = y->formal == NULL ? resolver_derived_text(r->K, y) : NULL;
    if (far_y != NULL) {
        request *other = copy_of(r, out);
        other->solution = far_y;
        out->pinned_far = other;
    }
}

/* A failure at the function's own domain would speak of an x that is not the user's. */
static void reword_failure(const resolver *r, const catalog_entry *entry,
                           const spec_solution *fields) {
    const char *field_name = r->log->failure.where.field;
    const char *domain_name = r->given->places[KEY_DOMAIN].field;
    if (r->out->argument == NULL || field_name == NULL || domain_name == NULL ||
        strcmp(field_name, domain_name) != 0) {
        return;
    }
    diag_forgive(r->log);
    r->log->where = r->out->formula_place;
    diag_fail(r->log, STATUS_CANNOT, "%s is not real and analytic at every argument from %s to %s",
              entry->name, fields->domain[0], fields->domain[1]);
    diag_remedy(r->log, "keep the last argument of %s within its domain: %s", entry->name,
                entry->domain);
}

static const request *resolve_call(const resolver *r, const catalog_entry *entry) {
    if (entry->fields.is_complex) {
        entry_function(r->K, entry); /* which refuses it */
    }
    slong count = 0;
    const direct_call *calls = family_formula_calls(&count, r->out);
    for (slong i = 0; i < count && r->out->argument == NULL; i++) {
        r->out->argument = calls[i].argument->kind != EXPR_VARIABLE ? calls[i].argument : NULL;
    }
    const spec_solution *fields = spec_of_call(r, entry);
    request *inner = POOL_NEW(r->memory, request, 1);
    if (field_ok(r->K) && resolver_resolve_part(inner, r, fields) != STATUS_OK) {
        reword_failure(r, entry, fields);
    }
    return inner;
}

void serve_family_formula(resolver *r) {
    request *out = r->out;
    if (r->calls == NULL || out->formula == NULL) {
        return;
    }
    r->log->where = out->formula_place;
    const catalog_entry *entry = calls_find(&out->formula, r->calls);
    const request *source = out->formula->has_unknown ? copy_of(r, out) : NULL;
    if (entry != NULL && out->formula->has_named) {
        source = resolve_call(r, entry);
    }
    out->inner = field_ok(r->K) ? as_inner(r, source) : NULL;
    *out = *family_formula_by_parts(out);
    if (out->inner != NULL) {
        derive_equation(r);
    } else if (field_ok(r->K) && (out->ends[0] == NULL || out->ends[1] == NULL)) {
        signs_use_ranges(out);
        out->solution = derived_at_infinity(r->K, &(formula_request){.tree = out->formula,
                                                                     .variable = out->variable,
                                                                     .unknown = out->unknown,
                                                                     .ends = out->ends});
    }
}
