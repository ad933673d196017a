/* The answer of `frobgen solve` as data. */
#include "explain/solved.h"

static void add_working(json *out, const solved *answer) {
    const closed_forms *found = &answer->found;
    if (found->gauge != NULL) {
        json_set_string(out, "r", solved_ratfun(answer, found->r));
        json_set_string(out, "gauge", solved_tree(answer, found->gauge, POSITION_ALONE));
    }
    if (found->minimal.degree > 0) {
        json_set_integer(out, "degree", found->minimal.degree);
        json_set_string(out, "riccati", solved_riccati(answer, answer->w, false, ""));
        json_set_string(out, "riccati_variable", answer->w);
    }
    if (solved_group(answer) != NULL) {
        json_set_string(out, "group", solved_group(answer));
    }
    if (found->liouvillian == TRUTH_NO) {
        json *reasons = json_array(out->memory);
        for (slong i = 0; i < KOVACIC_CASE_COUNT; i++) {
            json_push(reasons, json_string(out->memory, solved_reason(answer, i)));
        }
        json_set(out, "reasons", reasons);
    }
}

/* The normal form and the group are those of the equation in the new variable, so they go here. */
static json *substitution_json(pool *memory, const solved *answer) {
    const parsed_equation *written = &answer->found.change->ode.written;
    json *out = json_object(memory);
    json_set_string(out, "variable", written->variable);
    json_set_string(out, "value", solved_change(answer));
    if (solved_interval(answer) != NULL) {
        json_set_string(out, "interval", solved_interval(answer));
    }
    json_set_string(
        out, "equation",
        pool_format(memory, "%s = 0", solved_tree(answer->working, written->left, POSITION_ALONE)));
    add_working(out, answer->working);
    return out;
}

static void add_solutions(json *out, const solved *answer) {
    const closed_forms *found = &answer->found;
    json *solutions = json_array(out->memory), *roots = json_array(out->memory);
    for (slong i = 0; i < solved_count(answer); i++) {
        json_push(solutions, json_string(out->memory, solved_solution(answer, i, NULL)));
        json_push(roots, json_string(out->memory, solved_numbered(answer, answer->w, i + 1)));
    }
    if (solved_family(answer) != NULL) {
        json_set_string(out, "family", solved_family(answer));
    }
    if (found->root_factor != NULL) {
        json_set(out, "roots", roots);
    }
    json_set(out, "solutions", solutions);
    if (found->particular != NULL && (found->source == NULL || solutions->count > 0)) {
        const char *first = found->source == NULL ? "" : solved_solution(answer, 0, NULL);
        first = pool_format(out->memory, "(%s)", first);
        json_set_string(out, "particular", solved_particular(answer, first));
    }
}

const json *explain_solve_json(pool *memory, diag *log, const question *asked) {
    static const char *const METHODS[] = {[SOLVED_FIRST_ORDER] = "first order",
                                          [SOLVED_CONSTANT] = "constant coefficients",
                                          [SOLVED_EULER] = "Euler",
                                          [SOLVED_FROM_KNOWN] = "reduction of order",
                                          [SOLVED_KOVACIC] = "Kovacic"};
    const solved *answer = solved_read(memory, log, asked, NOTATION_PLAIN);
    if (answer == NULL) {
        return NULL;
    }
    json *out = question_json(answer->posed);
    json_set_string(out, "method", METHODS[answer->found.method]);
    if (answer->found.liouvillian != TRUTH_UNKNOWN) {
        json_set_boolean(out, "liouvillian", answer->found.liouvillian == TRUTH_YES);
    }
    if (answer->found.change != NULL) {
        json_set(out, "substitution", substitution_json(memory, answer));
    } else {
        add_working(out, answer);
    }
    add_solutions(out, answer);
    return log->status == STATUS_OK ? out : NULL;
}
