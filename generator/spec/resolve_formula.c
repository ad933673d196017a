/* The fields `formula` and `value`. Each becomes one tree in the variable, which is served by an
 * equation that is derived from it if that can be done, and otherwise from its parts. */
#include <string.h>

#include "enclose/named.h"
#include "formula/derived.h"
#include "formula/formula.h"
#include "frobenius/notation.h"
#include "plan/ends.h"
#include "spec/calls.h"
#include "spec/resolver.h"

static void open_calls(resolver *r) {
    r->calls = r->conditions.keeps_parameters ? calls_open(r->K, r->names) : NULL;
}

void resolve_formula(resolver *r) {
    resolver_go_to(r, KEY_FORMULA);
    open_calls(r);
    r->out->variable = r->given->variable;
    r->out->formula = parse_formula(&r->out->variable, r->names, r->given->formula);
    r->out->formula_text = r->given->formula;
    r->out->formula_place = r->log->where;
}

void resolve_value(resolver *r) {
    if (r->given->value != NULL) {
        resolver_go_to(r, KEY_VALUE);
        open_calls(r);
        if (r->given->is_complex) {
            diag_fail(r->log, STATUS_CANNOT, "a complex solution cannot have `value`");
            diag_remedy(r->log, "leave `value` out, and compute it from the result in C");
        }
        r->out->formula = parse_value(r->names, r->given->value);
        r->out->value_text = r->given->value;
        r->out->formula_place = r->log->where;
    }
}

static bool is_emitted(const resolver *r, const expr *unknown) {
    return unknown->unknown == NULL ||
           strcmp(unknown->unknown, r->emitted->ode.written.unknown) == 0;
}

/* The unknowns that a tree has been seen to hold, each as a tree in the variable. */
typedef struct {
    const char *name;
    const expr *tree;
} known_unknown;

typedef struct {
    known_unknown *items;
    slong count;
} unknown_list;

static const expr *tree_of_unknown(const resolver *r, unknown_list *seen, const expr *e) {
    for (slong i = 0; i < seen->count; i++) {
        if (seen->items[i].name == e->unknown) {
            return seen->items[i].tree;
        }
    }
    const expr *tree = expr_variable(r->K);
    if (is_emitted(r, e)) {
        const named_function *f =
            named_of_solution(r->K, r->ode->written.unknown, r->out->solution, r->out->ends);
        tree = f != NULL ? expr_named(r->K, f, 0, tree) : tree;
    } else {
        tree = system_unknown(r, e->unknown);
    }
    *POOL_APPEND(r->memory, seen->items, seen->count) = (known_unknown){e->unknown, tree};
    return tree;
}

static const expr *with_named_unknowns(const resolver *r, unknown_list *seen, const expr *e) {
    if (e == NULL || !e->has_unknown || !field_ok(r->K)) {
        return e;
    }
    const expr *replaced = NULL;
    if (e->kind == EXPR_UNKNOWN) {
        replaced = tree_of_unknown(r, seen, e);
        for (slong k = 0; k < e->order; k++) {
            replaced = expr_derivative(r->K, replaced);
        }
    } else {
        const expr *left = with_named_unknowns(r, seen, e->left);
        replaced = expr_rebuild(r->K, e, left, with_named_unknowns(r, seen, e->right));
    }
    return expr_at(r->K, replaced, e->where);
}

static bool is_unknown(const resolver *r, const char *name) {
    bool is = r->ode != NULL && strcmp(name, r->ode->written.unknown) == 0;
    for (slong i = 0; r->system != NULL && i < r->system->written.count; i++) {
        is = is || strcmp(name, r->system->written.unknowns[i]) == 0;
    }
    return is;
}

/* A letter for the function as a whole, which the spec does not use. */
static const char *fresh_unknown(const resolver *r) {
    static const char *const LETTERS[] = {"y", "f", "g", "w", "u", "v"};
    for (size_t i = 0; i < sizeof LETTERS / sizeof *LETTERS; i++) {
        const char *letter = LETTERS[i];
        if (strcmp(letter, r->out->variable) != 0 && scope_value(r->names, letter) == NULL &&
            !is_unknown(r, letter)) {
            return letter;
        }
    }
    return "result";
}

/* As it was derived, with factored coefficients; but if they hold irrational numbers, they may have
 * shared a factor. */
static void add_equation(text *words, const equation *ode) {
    field *K = ode->K;
    const poly lead = ode->polynomials[ode->order];
    const expr *sides[2] = {ode->written.left, ode->written.right};
    bool is_rational = true;
    for (slong k = 0; k <= ode->order; k++) {
        is_rational = is_rational && poly_is_rational(ode->polynomials[k]);
    }
    if (!is_rational && lead.length > 1) {
        sides[0] = expr_si(K, 0);
        sides[1] = ode->right;
        for (slong k = ode->order; k >= 0; k--) {
            sides[0] = expr_add(K, sides[0], expr_mul(K, ode->coefficients[k], expr_unknown(K, k)));
        }
    }
    text_add(words, wording_expr(ode, sides[0], NOTATION_PLAIN));
    text_format(words, " = %s", wording_expr(ode, sides[1], NOTATION_PLAIN));
}

const char *resolver_derived_text(field *K, const local_solution *y) {
    const local_operator *op = &y->basis.op;
    const equation *ode = op->ode;
    text words = text_new(field_pool(K));
    add_equation(&words, ode);
    text_format(&words, "; at %s, ", wording_place(op, NOTATION_PLAIN));
    for (slong i = 0; i < ode->order; i++) {
        const monomial *m = &y->basis.monomials[i];
        const char *term = notation_monomial_text(op, m->exponent, m->log_power);
        const char *joint = i == 0 ? "" : i + 1 < ode->order ? ", " : " and ";
        if (strcmp(term, "1") == 0) {
            text_format(&words, "%sthe constant term", joint);
        } else {
            text_format(&words, "%sthe coefficient of %s", joint, term);
        }
        text_format(&words, " is %s", number_text(K, y->weights[i]));
    }
    return words.data;
}

static const local_solution *derived_for(const request *wanted, bool is_complex,
                                         const number **obstacle) {
    return derived_solution(wanted->K,
                            &(formula_request){.tree = wanted->formula,
                                               .variable = wanted->variable,
                                               .unknown = wanted->unknown,
                                               .ends = wanted->ends,
                                               .rounded = ends_rounded(wanted),
                                               .is_complex = is_complex,
                                               .is_one_series = wanted->method == METHOD_SERIES,
                                               .obstacle = obstacle});
}

static bool derive(const resolver *r, const number **obstacle) {
    request *out = r->out;
    out->solution = derived_for(out, out->is_complex, obstacle);
    out->derived_text = out->solution != NULL ? resolver_derived_text(r->K, out->solution) : NULL;
    return out->solution != NULL;
}

/* Only a derived equation serves a complex formula. */
static void refuse_complex(const resolver *r, const number *obstacle) {
    if (obstacle != NULL) {
        diag_fail(r->log, STATUS_CANNOT,
                  "a part of the formula is singular or meets its branch cut at %s = %s, inside "
                  "the domain",
                  r->out->variable, number_text(r->K, obstacle));
        diag_remedy(r->log, "end the domain at %s, and give the other side a solution of its own",
                    number_text(r->K, obstacle));
        return;
    }
    diag_fail(r->log, STATUS_CANNOT,
              "a complex formula must be a sum of products of functions that solve linear "
              "equations, with no root or log of a negative number; this one is not shown to be");
    diag_remedy(r->log, "write its real and imaginary parts as two formulas with a real type");
}

static void compose(const resolver *r) {
    request *out = r->out;
    const expr *written = out->formula;
    if (r->conditions.complex_type != NULL && r->given->formula != NULL &&
        !derived_has_real_numbers(r->K, written) && derived_for(out, true, NULL) != NULL) {
        diag_fail(r->log, STATUS_BAD_INPUT, "the formula is not real");
        diag_remedy(r->log, "for its complex values, use type = \"%s\"",
                    r->conditions.complex_type);
    } else if (formula_check(r->K, &out->formula, out->variable, out->ends, ends_rounded(out)) ==
                   STATUS_OK &&
               !expr_same(r->K, out->formula, written)) {
        derive(r, NULL);
    }
    field_start_serving(r->K);
}

void serve_formula(resolver *r) {
    request *out = r->out;
    if (out->formula == NULL || (out->formula->kind == EXPR_UNKNOWN && out->formula->order == 0 &&
                                 is_emitted(r, out->formula))) {
        out->formula = NULL;
        return;
    }
    r->log->where = out->formula_place;
    out->unknown = fresh_unknown(r);
    if (r->calls != NULL) {
        return;
    }
    out->formula = with_named_unknowns(r, &(unknown_list){0}, out->formula);
    const number *obstacle = NULL;
    if (!field_ok(r->K) || derive(r, &obstacle)) {
        return;
    }
    if (out->is_complex) {
        refuse_complex(r, obstacle);
    } else {
        compose(r);
    }
}
