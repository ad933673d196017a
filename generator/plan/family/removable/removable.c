/* Looks for a variable in which the number is a sum of functions of that alone, each times a factor
 * with no pole: a parameter, the divisor that vanishes, a polynomial factor, or the argument of a
 * function. */
#include "plan/family/removable/removable.h"

#include "number/shape.h"
#include "plan/family/removable/line.h"
#include "plan/family/removable/separate.h"

static const char LINE_SYMBOL[] = "#line";

typedef struct {
    const number **numbers;
    slong count;
} variable_list;

static void add_variable(field *K, variable_list *list, const number *value) {
    for (slong i = 0; i < list->count; i++) {
        if (!number_has_parameters(K, number_div(K, list->numbers[i], value))) {
            return;
        }
    }
    *POOL_APPEND(field_pool(K), list->numbers, list->count) = value;
}

/* Of the outermost functions in `value`; for a power, its log. */
static void add_arguments(field *K, variable_list *list, const number *value) {
    const number_factors all =
        number_has_parameters(K, value) ? number_factor(K, value) : (number_factors){0};
    for (slong i = 0; i < all.count; i++) {
        const number *base = all.factors[i].base;
        const shape outer = number_has_parameters(K, base) ? shape_of(K, base) : (shape){0};
        if (outer.kind == SHAPE_SUM) {
            add_arguments(K, list, outer.left);
            add_arguments(K, list, outer.right);
        } else if (outer.kind == SHAPE_POWER && number_has_parameters(K, outer.right)) {
            const number *log = number_apply(K, FUNCTION_LOG, outer.left);
            add_variable(K, list, number_mul(K, outer.right, log));
        } else if (outer.kind != SHAPE_PARAMETER) {
            add_variable(K, list, outer.left);
        }
    }
}

/* A factor that is to have no flaw; STEP_NONE if it has. */
static step_id lower_factor(algebra *code, const number *value, bool may_remove) {
    flaw found = {0};
    const step_id id = (may_remove ? lower_checked : lower_as_written)(code, value, &found);
    return found.hit.found ? STEP_NONE : id;
}

/* `value` is written in the symbol. */
static step_id lower_in(algebra *code, const number *value, line_variable z, flaw *left) {
    field *K = code->wanted->K;
    const separation apart = separate(K, value, z.symbol);
    const number *mixed = number_substitute(K, apart.mixed, z.symbol, z.meaning);
    const step_id front = lower_factor(code, mixed, false);
    step_id sum = front != STEP_NONE ? code->zero : STEP_NONE;
    for (slong i = 0; i < apart.count && sum != STEP_NONE; i++) {
        const step_id own = line_lower(code, apart.terms[i].own, z, left);
        const step_id others =
            own != STEP_NONE ? lower_factor(code, apart.terms[i].others, true) : STEP_NONE;
        sum = others != STEP_NONE ? algebra_muladd(code, others, own, sum) : STEP_NONE;
    }
    return sum != STEP_NONE ? algebra_mul(code, front, sum) : STEP_NONE;
}

/* `value` with the symbol in place of a parameter in which `meaning` is linear; or NULL. */
static const number *in_new_variable(field *K, const number *value, const number *meaning,
                                     const char *name) {
    const number *below = number_denominator(K, meaning);
    const poly above = shape_collect(K, number_numerator(K, meaning), number_parameter(K, name));
    if (poly_degree(above) != 1 || number_has_parameter(K, below, name) ||
        number_has_parameter(K, above.c[0], name) || number_has_parameter(K, above.c[1], name)) {
        return NULL;
    }
    const number *scaled = number_mul(K, number_parameter(K, LINE_SYMBOL), below);
    const number *solved = number_div(K, number_sub(K, scaled, above.c[0]), above.c[1]);
    return number_substitute(K, value, name, solved);
}

static step_id lower_along(algebra *code, const number *value, const number *meaning) {
    field *K = code->wanted->K;
    const char *const *names = NULL;
    const slong count = number_parameters(&names, K, meaning);
    step_id id = STEP_NONE;
    for (slong i = 0; count > 1 && i < count && id == STEP_NONE; i++) {
        field_attempt trial;
        attempt_begin(&trial, K);
        const number *changed = in_new_variable(K, value, meaning, names[i]);
        flaw left = {0};
        if (changed != NULL && !lower_verify(code->wanted, meaning).hit.found) {
            id = lower_in(code, changed, (line_variable){LINE_SYMBOL, meaning}, &left);
        }
        id = attempt_end(&trial, K) ? id : STEP_NONE;
    }
    return id;
}

step_id removable_lower(algebra *code, const number *value, flaw *pole) {
    field *K = code->wanted->K;
    const char *const *names = NULL;
    const slong all_count = number_parameters(&names, K, value);
    const number *divisor = pole->subject;
    const slong count = number_parameters(&names, K, divisor);
    step_id id = STEP_NONE;
    if (count == 1) {
        flaw left = *pole;
        id = lower_in(code, value, (line_variable){*names, number_parameter(K, *names)}, &left);
        *pole = left;
    }
    variable_list others = {0};
    if (id == STEP_NONE && all_count > 1 && field_ok(K)) {
        add_variable(K, &others, divisor);
        const number_factors all = number_factor(K, value);
        for (slong i = 0; i < all.count; i++) {
            if (number_is_unrestricted(K, all.factors[i].base)) {
                add_variable(K, &others, all.factors[i].base);
            }
        }
        add_arguments(K, &others, value);
    }
    for (slong i = 0; i < others.count && id == STEP_NONE; i++) {
        id = lower_along(code, value, others.numbers[i]);
    }
    return id;
}
