/* The fields `formula` and `value`, which each become one tree in the variable. */
#include "spec/resolver.h"

static void refuse_parameters(const resolver *r, const char *field_name) {
    if (r->conditions.keeps_parameters) {
        diag_fail(r->log, STATUS_CANNOT, "a solution with `%s` cannot have run-time parameters",
                  field_name);
        diag_remedy(r->log, "give each parameter a value in `constants`");
    }
}

void resolve_formula(resolver *r) {
    resolver_go_to(r, KEY_FORMULA);
    refuse_parameters(r, "formula");
    r->out->variable = r->given->variable;
    r->out->formula = parse_formula(&r->out->variable, r->names, r->given->formula);
    r->out->formula_text = r->given->formula;
    r->out->formula_place = r->log->where;
}

void resolve_value(resolver *r) {
    if (r->given->value != NULL) {
        resolver_go_to(r, KEY_VALUE);
        refuse_parameters(r, "value");
        r->out->formula = parse_value(r->names, r->given->value);
        r->out->value_text = r->given->value;
        r->out->formula_place = r->log->where;
    }
}

void serve_formula(resolver *r) {
    if (r->given->value != NULL) {
        resolver_go_to(r, KEY_VALUE);
        diag_fail(r->log, STATUS_CANNOT, "`value` cannot be served yet");
    }
}
