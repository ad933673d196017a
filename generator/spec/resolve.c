/* Parses each field of a solution, with the log at its place, and pins the solution down. */
#include "spec/resolve.h"

#include "base/text.h"
#include "boundary/open.h"
#include "frobenius/elementary.h"
#include "ode/wording.h"
#include "plan/ends.h"
#include "plan/family/signs.h"
#include "spec/catalog.h"
#include "spec/conditions.h"
#include "spec/resolver.h"
#include "spec/written.h"
#include "syntax/print.h"

static conditions conditions_of_type(const spec_solution *given) {
    const char *other = given->type->type == TYPE_DOUBLE ? "complex double" : "complex float";
    return (conditions){.is_complex = given->is_complex,
                        .leading_context.is_complex = given->is_complex,
                        .complex_type = given->parameter_count == 0 ? other : NULL};
}

static void declare_parameters(resolver *r) {
    resolver_go_to(r, KEY_PARAMETERS);
    if (r->given->parameter_count > 0 && r->out->type->type == TYPE_FIXED) {
        diag_fail(r->log, STATUS_CANNOT, "a fixed-point solution cannot have run-time parameters");
        diag_remedy(r->log, "use type = \"float\", or give each value in `constants`");
    }
    if (r->given->parameter_count > 0 && r->given->is_complex) {
        diag_fail(r->log, STATUS_CANNOT, "a complex solution cannot have run-time parameters");
        diag_remedy(r->log, "give each value in `constants`");
    }
    for (size_t i = 0; i < r->given->parameter_count; i++) {
        const spec_parameter *own = &r->given->parameters[i];
        if (own->value != NULL) {
            scope_add_text(r->names, own->name, own->value);
        } else {
            scope_add_parameter(r->names, own->name);
            r->conditions.keeps_parameters = true;
        }
    }
}

static void resolve_constants(resolver *r) {
    resolver_go_to(r, KEY_CONSTANTS);
    text list = text_new(r->memory);
    for (size_t i = 0; i < r->given->constant_count; i++) {
        const spec_constant *own = &r->given->constants[i];
        scope_add_text(r->names, own->name, own->value);
        text_format(&list, "%s%s = %s", i > 0 ? ", " : "", own->name, own->value);
    }
    if (scope_resolve(r->names) != STATUS_OK) {
        member_take_constants(r);
    }
    r->out->constants_text = list.length > 0 ? list.data : NULL;
}

static void resolve_equation(resolver *r) {
    resolver_go_to(r, KEY_EQUATION);
    r->ode = POOL_NEW(r->memory, equation, 1);
    if (r->given->is_system || parse_is_system(r->given->equation)) {
        resolve_system(r);
    } else {
        equation_read(r->ode, r->K, r->names, r->given->equation, r->given->unknown,
                      r->given->variable);
    }
    r->out->variable = r->ode->written.variable;
}

static void resolve_point(resolver *r) {
    if (r->given->conditions != NULL) {
        return;
    }
    resolver_go_to(r, KEY_POINT);
    const int sign = spec_infinity_sign(r->given->point);
    r->conditions.point = sign == 0 ? resolver_read_real(r, r->given->point) : NULL;
    r->conditions.at_minus_infinity = sign < 0;
}

const spec_solution *spec_pinned_far(pool *memory, const spec_solution *given) {
    spec_solution *pinned = POOL_NEW(memory, spec_solution, 1);
    *pinned = *given;
    pinned->point = given->far_pin->point;
    pinned->leading = given->far_pin->leading;
    pinned->initial = NULL;
    pinned->initial_count = 0;
    pinned->places[KEY_POINT] = pinned->places[KEY_LEADING] =
        given->places[given->leading != NULL ? KEY_LEADING : KEY_INITIAL];
    return pinned;
}

/* Balls could not show from the far pin that a weight at a singular end, or a part of one, is 0. */
static void keep_near_weights(resolver *r) {
    field_attempt trial;
    attempt_begin(&trial, r->K);
    const local_solution *near = spec_pin(r->K, r->given, r->out->ends);
    bool may_vanish = r->given->is_complex;
    for (slong i = 0; near != NULL && i < r->ode->order; i++) {
        may_vanish = may_vanish || number_is_plainly_zero(near->weights[i]);
    }
    if (attempt_end(&trial, r->K) && near != NULL && may_vanish && !near->analytic) {
        known_weights *own = POOL_NEW(r->memory, known_weights, 1);
        *own = (known_weights){near->basis.op.point, near->basis.op.direction, near->weights};
        r->conditions.known = (known_list){own, 1};
    }
}

static bool has_far_pin(const spec_solution *given) {
    return given->far_pin != NULL && given->conditions == NULL && given->method != METHOD_SERIES;
}

/* An entry that saw only a name cannot know that its value is a pole of the near pin. */
static bool lacks_near_pin(const resolver *r) {
    field_attempt trial;
    attempt_begin(&trial, r->K);
    spec_pin(r->K, r->given, r->out->ends);
    return !attempt_end(&trial, r->K);
}

/* From here on the spec reads as if it gave its catalog entry's far pin, where that serves. */
static void choose_pin(resolver *r) {
    const spec_far_pin *pin = r->given->far_pin;
    if (!has_far_pin(r->given) || r->conditions.keeps_parameters) {
        return;
    }
    const number *beyond = parse_constant(r->names, pin->beyond);
    const int side = number_sign(r->K, beyond);
    if (number_compare(r->K, number_arf(r->K, r->out->rounded_ends[side > 0]), beyond) == side) {
        if (spec_infinity_sign(pin->point) != 0) {
            keep_near_weights(r);
        }
        r->given = spec_pinned_far(r->memory, r->given);
    } else if (r->given->parameter_count > 0 && lacks_near_pin(r)) {
        r->given = spec_pinned_far(r->memory, r->given);
    }
}

/* Which solution is meant then depends on how the solutions grow. Whether an equation that is not
 * rational is real may depend on signs too. */
static void use_ranges(resolver *r) {
    const spec_solution *given = r->given;
    if (r->conditions.keeps_parameters &&
        (given->conditions != NULL || has_far_pin(given) || r->out->ends[0] == NULL ||
         r->out->ends[1] == NULL || spec_infinity_sign(given->point) != 0 || r->is_part ||
         given->value != NULL || r->ode->polynomials == NULL || !r->ode->right->is_rational)) {
        signs_use_ranges(r->out);
    }
}

/* The solution is pinned down as if an end that rounds as `point` does stood for it. */
static void match_ends_to_point(resolver *r) {
    const number *point = r->conditions.point;
    arf_ptr rounded_point = pool_arf(r->memory, 1);
    const bool rounds = point != NULL && resolver_round(rounded_point, r, r->out->type, point);
    for (int end = 0; end < 2; end++) {
        const bool is_point = rounds && r->out->ends[end] != NULL &&
                              arf_equal(rounded_point, r->out->rounded_ends[end]);
        r->conditions.ends[end] = is_point ? point : r->out->ends[end];
    }
}

static void resolve_start(resolver *r) {
    const spec_solution *given = r->given;
    if (given->conditions != NULL) {
        return;
    }
    resolver_go_to(r, given->leading != NULL ? KEY_LEADING : KEY_INITIAL);
    r->conditions.start_place = r->log->where;
    if (given->leading != NULL) {
        leading_context *context = &r->conditions.leading_context;
        context->is_complete = given->is_catalog_function;
        r->conditions.leading =
            member_read(&context->order, r, given->leading, r->ode->written.variable);
        return;
    }
    const number **values = POOL_NEW(r->memory, const number *, given->initial_count);
    for (size_t i = 0; i < given->initial_count && r->log->status == STATUS_OK; i++) {
        values[i] = member_read(NULL, r, given->initial[i], NULL)->value;
    }
    r->conditions.initial = values;
    r->conditions.initial_count = (slong)given->initial_count;
}

static void warn_if_idle(const resolver *r, spec_key key, const char *name) {
    if (!scope_was_used(r->names, name)) {
        resolver_go_to(r, key);
        written_word(&r->log->where, name);
        diag_warn(r->log, pool_format(r->memory, "%s is never used", name),
                  "check its spelling, or leave it out");
    }
}

static void warn_of_idle_names(resolver *r) {
    if (r->is_part) {
        return;
    }
    for (size_t i = 0; i < r->given->constant_count; i++) {
        if (!r->given->constants[i].inherited) {
            warn_if_idle(r, KEY_CONSTANTS, r->given->constants[i].name);
        }
    }
    for (size_t i = 0; i < r->given->parameter_count; i++) {
        warn_if_idle(r, KEY_PARAMETERS, r->given->parameters[i].name);
    }
}

static void pin_solution(resolver *r) {
    r->conditions.equation_place = r->given->places[KEY_EQUATION];
    r->conditions.point_place =
        r->given->places[r->given->conditions != NULL ? KEY_CONDITIONS : KEY_POINT];
    r->conditions.domain_place = r->given->places[KEY_DOMAIN];
    r->log->where = r->given->where;
    const local_solution *y = r->out->solution = solution_pin(r->ode, &r->conditions);
    if (y != NULL && r->out->open_conditions != NULL) {
        r->out->solution = r->out->open_conditions->parts;
    }
    if (y != NULL && y->formal != NULL && r->given->method == METHOD_SERIES) {
        resolver_go_to(r, KEY_METHOD);
        diag_fail(r->log, STATUS_CANNOT,
                  "method = \"series\" needs a series that converges, and the one at %s is only "
                  "asymptotic",
                  wording_place(&y->basis.op, NOTATION_PLAIN));
        diag_remedy(r->log, "leave `method` out");
    }
}

/* An end that passes `point`, where the solution is not analytic, stands for it. */
static void move_ends_to_point(resolver *r) {
    for (int end = 0; end < 2; end++) {
        if (r->conditions.ends[end] != r->out->ends[end] &&
            (r->out->solution->analytic ? r->conditions.keeps_parameters
                                        : ends_relation_to_point(r->out, end) != END_SHORT)) {
            r->out->ends[end] = r->conditions.point;
        }
    }
}

static void describe_conditions(resolver *r) {
    r->out->conditions_text = conditions_text(r->memory, r->given, r->out->solution);
}

typedef void (*resolver_step)(resolver *r);
static void run_steps(resolver *r, const resolver_step *steps);

/* A family's planner chooses between the two pins. */
static void offer_far_pin(resolver *r) {
    if (!r->conditions.keeps_parameters || !has_far_pin(r->given) ||
        spec_infinity_sign(r->given->far_pin->point) == 0) {
        return;
    }
    field_attempt trial;
    attempt_begin(&trial, r->K);
    resolver far = *r;
    far.out = POOL_NEW(r->memory, request, 1);
    *far.out = *r->out;
    far.log = field_log(r->K);
    far.given = spec_pinned_far(r->memory, r->given);
    far.conditions.initial = NULL;
    run_steps(&far, (const resolver_step[]){resolve_point, match_ends_to_point, resolve_start,
                                            pin_solution, describe_conditions, NULL});
    r->out->pinned_far = attempt_end(&trial, r->K) ? far.out : NULL;
}

/* A family in closed form, such as exp(-k*x), has exact weights at an infinite end too. */
static void offer_closed_form(resolver *r) {
    request *out = r->out;
    if (!r->conditions.keeps_parameters || out->pinned_far != NULL ||
        out->open_conditions != NULL || (out->ends[0] != NULL && out->ends[1] != NULL) ||
        r->conditions.point == NULL) {
        return;
    }
    field_attempt trial;
    attempt_begin(&trial, r->K);
    conditions pin = {.ends = {out->ends[0], out->ends[1]},
                      .direction = out->ends[1] == NULL ? 1 : -1,
                      .keeps_parameters = true};
    formal_basis *formal = POOL_NEW(r->memory, formal_basis, 1);
    formal_at(formal, r->ode, NULL, pin.direction);
    pin.weights = field_ok(r->K) ? elementary_weights(out->solution, formal) : NULL;
    request *far = POOL_NEW(r->memory, request, 1);
    *far = *out;
    far->solution = pin.weights != NULL ? solution_pin(r->ode, &pin) : NULL;
    out->pinned_far = attempt_end(&trial, r->K) && far->solution != NULL ? far : NULL;
}

static const resolver_step EQUATION_STEPS[] = {
    declare_parameters,    resolve_eigenvalue,  resolve_constants,    resolve_equation,
    resolve_domain,        resolve_ranges,      use_ranges,           resolve_conditions,
    apply_eigenvalue,      solve_conditions,    choose_pin,           resolve_point,
    system_check_branches, match_ends_to_point, resolve_tolerance,    resolve_floor,
    resolve_start,         resolve_value,       warn_of_idle_names,   pin_solution,
    move_ends_to_point,    describe_conditions, raise_for_infinity,   serve_formula,
    offer_far_pin,         offer_closed_form,   serve_family_formula, NULL};

static const resolver_step FORMULA_STEPS[] = {declare_parameters,
                                              resolve_constants,
                                              resolve_formula,
                                              resolve_domain,
                                              resolve_ranges,
                                              resolve_tolerance,
                                              resolve_floor,
                                              warn_of_idle_names,
                                              serve_formula,
                                              serve_family_formula,
                                              NULL};

/* For a catalog entry that is a function in an expression, or a member of a family. */
static const resolver_step PIN_STEPS[] = {declare_parameters,
                                          resolve_eigenvalue,
                                          resolve_constants,
                                          resolve_equation,
                                          resolve_conditions,
                                          apply_eigenvalue,
                                          solve_conditions,
                                          resolve_point,
                                          resolve_start,
                                          pin_solution,
                                          NULL};

static resolver resolver_new(request *out, field *K, const spec_solution *given) {
    return (resolver){.out = out,
                      .given = given,
                      .memory = field_pool(K),
                      .log = field_log(K),
                      .K = K,
                      .conditions = conditions_of_type(given),
                      .names = scope_new(K, SCOPE_CLOSED)};
}

static void run_steps(resolver *r, const resolver_step *steps) {
    for (size_t i = 0; steps[i] != NULL && r->log->status == STATUS_OK; i++) {
        steps[i](r);
    }
}

void resolver_pose(resolver *r) {
    run_steps(
        r, (const resolver_step[]){resolve_constants, resolve_equation, resolve_conditions, NULL});
}

resolver resolver_declare(request *out, field *K, const spec_solution *given) {
    arf_srcptr zero = pool_arf(field_pool(K), 1);
    *out =
        (request){.name = given->name, .K = K, .type = given->type, .rounded_ends = {zero, zero}};
    resolver r = resolver_new(out, K, given);
    scope_set_library(r.names, catalog_open(r.memory));
    run_steps(&r,
              (const resolver_step[]){declare_parameters, resolve_constants, resolve_ranges, NULL});
    return r;
}

const local_solution *spec_pin(field *K, const spec_solution *given, const number *const ends[2]) {
    request out = {.K = K, .ends = {ends[0], ends[1]}, .type = given->type};
    resolver r = resolver_new(&out, K, given);
    r.conditions.ends[0] = ends[0];
    r.conditions.ends[1] = ends[1];
    run_steps(&r, PIN_STEPS);
    return field_ok(K) ? out.solution : NULL;
}

const number *spec_constant_of(field *K, const spec_solution *given, const char *source) {
    request out = {.K = K};
    resolver r = resolver_new(&out, K, given);
    resolve_constants(&r);
    return parse_constant(r.names, source);
}

static request request_new(field *K, const spec_solution *given) {
    return (request){.name = given->name,
                     .K = K,
                     .type = given->type,
                     .output = given->output,
                     .is_complex = given->is_complex,
                     .saturates = given->saturates,
                     .method = given->method,
                     .optimize = given->optimize,
                     .derivatives = given->derivatives,
                     .equation_text = given->equation,
                     .domain_place = given->places[KEY_DOMAIN],
                     .type_place = given->places[KEY_TYPE],
                     .tolerance_place = given->places[KEY_TOLERANCE],
                     .method_place = given->places[KEY_METHOD],
                     .parameters_place = given->places[KEY_PARAMETERS]};
}

status resolver_resolve_part(request *out, const resolver *whole, const spec_solution *given) {
    *out = request_new(whole->K, given);
    resolver r = resolver_new(out, whole->K, given);
    r.is_part = true;
    run_steps(&r, EQUATION_STEPS);
    return field_status(whole->K);
}

status spec_resolve(request *out, scope **names, pool *memory, diag *log,
                    const spec_solution *given) {
    field *K = field_new(memory, log, &PLAIN_PRINTER);
    *out = request_new(K, given);
    resolver r = resolver_new(out, K, given);
    scope_set_library(r.names, catalog_open(memory));
    run_steps(&r, given->formula != NULL ? FORMULA_STEPS : EQUATION_STEPS);
    if (names != NULL) {
        *names = r.names;
    }
    log->where = given->where;
    return log->status;
}
