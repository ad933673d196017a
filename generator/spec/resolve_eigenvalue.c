/* The field `eigenvalue`. The equation and the conditions are first read in a field of their own,
 * with the eigenvalue as a parameter. Once it is found, it is a constant like any other. */
#include "spec/resolver.h"

#include "boundary/eigenvalue.h"
#include "spec/eigenvalue.h"
#include "syntax/library.h"
#include "syntax/print.h"
#include "syntax/scope.h"

enum { EIGENVALUE_DIGITS = 40, DIGITS_BITS = 192 };

/* A resolver like `r`, in a new field with a log of its own. */
static resolver *open_private(const resolver *r) {
    resolver *own = POOL_NEW(r->memory, resolver, 1);
    diag *log = diag_new(r->memory);
    log->where = r->log->where;
    field *K = field_new(r->memory, log, &PLAIN_PRINTER);
    *own = (resolver){.out = POOL_NEW(r->memory, request, 1),
                      .given = r->given,
                      .memory = r->memory,
                      .log = log,
                      .K = K,
                      .names = scope_new(K, SCOPE_CLOSED)};
    own->out->K = K;
    scope_set_library(own->names, scope_library(r->names));
    return own;
}

/* Its warnings are dropped, since the same texts are read again. */
static void take_failure(resolver *r, const resolver *own) {
    own->log->warning_count = 0;
    diag_take(r->log, own->log);
}

static status check_fields(const resolver *r) {
    const spec_solution *given = r->given;
    if (given->conditions == NULL) {
        diag_fail(r->log, STATUS_BAD_INPUT, "an eigenvalue needs `conditions`");
        return diag_remedy(r->log, "give them in place of `initial` or `leading`, as in conditions "
                                   "= { \"y(0) = 0\", \"y'(0) = 1\", \"y(1) = 0\" }");
    }
    if (given->parameter_count > 0 || given->is_complex) {
        diag_fail(r->log, STATUS_CANNOT, "a solution with an eigenvalue cannot %s",
                  given->is_complex ? "be complex" : "have run-time parameters");
        return diag_remedy(r->log, "use a real type, and give each value in `constants`");
    }
    return STATUS_OK;
}

static void check_uses(const resolver *own, const number *start) {
    const char *name = own->given->eigenvalue->name;
    if (!scope_was_used(own->names, name)) {
        diag_fail(own->log, STATUS_BAD_INPUT, "%s is in neither the equation nor the conditions",
                  name);
        diag_remedy(own->log, "give as `name` the constant that is to be found");
    }
    bool moves = number_has_parameters(own->K, start);
    for (slong i = 0; i < own->boundary.count; i++) {
        const condition *c = &own->boundary.conditions[i];
        for (slong j = 0; j < c->count; j++) {
            const number *point = c->terms[j].at.point;
            moves = moves || (point != NULL && number_has_parameters(own->K, point));
        }
    }
    if (moves) {
        diag_fail(own->log, STATUS_CANNOT,
                  "%s cannot be in the place of a condition, or in where its own search starts",
                  name);
        diag_remedy(own->log, "scale the variable, so that %s moves into the equation", name);
    }
}

/* For a system, `searched` receives the unknown whose equation served. */
static eigenvalue *find(resolver *own, const char **searched) {
    const spec_eigenvalue *wanted = own->given->eigenvalue;
    scope_add_parameter(own->names, wanted->name);
    resolver_pose(own);
    if (!field_ok(own->K)) {
        return NULL;
    }
    resolver_go_to(own, KEY_EIGENVALUE);
    const char *const *names = NULL;
    number_parameters(&names, own->K, scope_value(own->names, wanted->name));
    const eigenvalue_choice choice = {
        names[0], parse_constant(own->names, wanted->near != NULL ? wanted->near : wanted->above),
        wanted->near != NULL ? EIGENVALUE_CLOSEST : wanted->index};
    check_uses(own, choice.start);
    if (field_ok(own->K) && !number_is_real(own->K, choice.start)) {
        diag_fail(own->log, STATUS_BAD_INPUT, "only a real eigenvalue can be sought");
        diag_remedy(own->log, "start the search at a real number, and keep the equation real");
    }
    if (field_ok(own->K) && own->system != NULL) {
        *searched = system_pose_search(own, choice.name, choice.start);
    }
    return field_ok(own->K) ? eigenvalue_find(&own->boundary, &choice) : NULL;
}

/* The eigenvalue as an exact number, if it is shown to be one; else NULL. */
static const number *exact_value(const resolver *r, eigenvalue *found) {
    resolver *own = open_private(r);
    const number *guess = eigenvalue_guess(own->K, found);
    if (guess == NULL) {
        return NULL;
    }
    scope_add_number(own->names, r->given->eigenvalue->name, guess);
    resolver_pose(own);
    return field_ok(own->K) && eigenvalue_is_exact(&own->boundary)
               ? number_import(r->K, own->K, guess)
               : NULL;
}

/* A value that cannot be told from 0 at that accuracy is written as 0. */
static const char *digits_of(const resolver *r, const number *value) {
    arb_ptr ball = pool_arb(r->memory, 1);
    fmpq *middle = pool_fmpq(r->memory, 1);
    if (!number_get_fmpq(middle, value)) {
        number_enclose_real(ball, r->K, value, DIGITS_BITS);
        if (arb_is_finite(ball) && !arb_contains_zero(ball)) {
            arf_get_fmpq(middle, arb_midref(ball));
        }
    }
    return format_digits(r->memory, middle, EIGENVALUE_DIGITS, ARF_RND_NEAR);
}

/* Where the order falls, the equation that was searched has solutions which the system has not. */
static void check_system(resolver *r, eigenvalue *found, const char *searched, slong order) {
    const char *name = r->given->eigenvalue->name;
    for (; found != NULL && r->log->status == STATUS_OK; found = eigenvalue_below(found)) {
        resolver *own = open_private(r);
        const number *value = number_computed(own->K, eigenvalue_constant(found));
        scope_add_number(own->names, name, value);
        resolver_pose(own);
        if ((!field_ok(own->K) || system_posed_order(own, searched) != order) &&
            exact_value(r, found) == NULL) {
            diag_fail(r->log, STATUS_CANNOT,
                      "the system may come apart at %s = %s, so it is not known whether that "
                      "is an eigenvalue",
                      name, digits_of(r, number_computed(r->K, eigenvalue_constant(found))));
            diag_remedy(r->log, "start the search past that value");
        }
    }
}

static void describe(resolver *r, const number *value, const number *exact) {
    const spec_eigenvalue *wanted = r->given->eigenvalue;
    r->out->eigenvalue_digits = digits_of(r, value);
    const char *choice =
        wanted->near != NULL
            ? pool_format(r->memory, "the closest to %s", wanted->near)
            : pool_format(r->memory, "number %ld, from 0, above %s", wanted->index, wanted->above);
    const char *scale =
        wanted->square_integral == NULL
            ? ""
            : pool_format(r->memory, "; scaled so that its square has the integral %s",
                          wanted->square_integral);
    r->out->eigenvalue_text = pool_format(
        r->memory, "%s %s %s, %s%s", wanted->name, exact != NULL ? "=" : "~",
        exact != NULL ? number_text(r->K, exact) : r->out->eigenvalue_digits, choice, scale);
}

void resolve_eigenvalue(resolver *r) {
    const spec_eigenvalue *wanted = r->given->eigenvalue;
    if (wanted == NULL) {
        return;
    }
    resolver_go_to(r, KEY_EIGENVALUE);
    if (check_fields(r) != STATUS_OK) {
        return;
    }
    resolver *own = open_private(r);
    const char *searched = NULL;
    eigenvalue *found = find(own, &searched);
    const computed_constant *normaliser =
        found != NULL && wanted->square_integral != NULL ? eigenvalue_normaliser(found) : NULL;
    take_failure(r, own);
    if (searched != NULL) {
        check_system(r, found, searched, own->boundary.ode->order);
    }
    if (r->log->status == STATUS_OK) {
        const number *exact = exact_value(r, found);
        const number *value =
            exact != NULL ? exact : number_computed(r->K, eigenvalue_constant(found));
        scope_add_number(r->names, wanted->name, value);
        r->normaliser = normaliser;
        describe(r, value, exact);
    }
}

void apply_eigenvalue(resolver *r) {
    r->boundary.is_consistent = r->given->eigenvalue != NULL;
    if (r->given->eigenvalue == NULL || r->normaliser == NULL) {
        return;
    }
    resolver_go_to(r, KEY_EIGENVALUE);
    const number *integral = resolver_read_real(r, r->given->eigenvalue->square_integral);
    if (field_ok(r->K) && number_sign(r->K, integral) <= 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "`square_integral` must be positive");
        diag_remedy(r->log, "give 1, or another positive number");
    }
    const number *factor = number_mul(r->K, number_apply(r->K, FUNCTION_SQRT, integral),
                                      number_computed(r->K, r->normaliser));
    condition *scaled = POOL_NEW(r->memory, condition, r->boundary.count);
    for (slong i = 0; i < r->boundary.count; i++) {
        scaled[i] = r->boundary.conditions[i];
        scaled[i].value =
            scaled[i].value != NULL ? number_mul(r->K, scaled[i].value, factor) : NULL;
    }
    r->boundary.conditions = scaled;
}
