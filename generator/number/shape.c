/* Reads a number's outermost operation off the field's generators. */
#include "number/shape.h"

#include "number/field.h"

poly shape_collect(field *K, const number *a, const number *parameter) {
    const generator *own = number_get_generator(K, parameter);
    return own != NULL ? number_collect(K, a, own - K->generators) : poly_constant(K, a);
}

/* One step of Horner's rule, in the last generator that has parameters. */
static shape shape_of_sum(field *K, const number *a) {
    slong g = K->generator_count - 1;
    while (!set_has(&a->uses, g) || !number_has_parameters(K, K->generators[g].value)) {
        g--;
    }
    const number *rest = number_collect(K, a, g).c[0];
    return (shape){.kind = SHAPE_SUM, .left = number_sub(K, a, rest), .right = rest};
}

/* exp(c*log(b)) is b^c. */
static shape shape_of_exp(field *K, const number *argument) {
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *log = &K->generators[g];
        if (set_has(&argument->uses, g) && log->kind == GENERATOR_CALL &&
            log->function == FUNCTION_LOG) {
            const number *exponent = number_div(K, argument, log->value);
            if (!set_has(&exponent->uses, g)) {
                return (shape){.kind = SHAPE_POWER, .left = log->argument, .right = exponent};
            }
        }
    }
    return (shape){.kind = SHAPE_POWER, .left = number_exp(K, K->one), .right = argument};
}

shape shape_of(field *K, const number *base) {
    const generator *own = number_get_generator(K, base);
    if (own == NULL) {
        return shape_of_sum(K, base);
    }
    switch (own->kind) {
    case GENERATOR_EXP:
        return shape_of_exp(K, number_div_si(K, own->argument, own->index));
    case GENERATOR_POWER:
        return (shape){
            .kind = SHAPE_POWER, .left = own->argument, .right = number_ratio(K, 1, own->index)};
    case GENERATOR_CALL:
        return (shape){.kind = SHAPE_CALL, .function = own->function, .left = own->argument};
    default:
        return (shape){.kind = SHAPE_PARAMETER, .name = own->name};
    }
}
