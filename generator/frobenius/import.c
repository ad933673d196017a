/* Pins the solution down again by its weights. The order of the monomials depends only on their
 * values, so it is the same in every field. */
#include "frobenius/import.h"

static const number *import_or_null(field *K, const field *from, const number *a) {
    return a != NULL ? number_import(K, from, a) : NULL;
}

static const number *const *import_weights(field *K, const equation *ode,
                                           const number *const *weights) {
    const number **copies = number_vector(K, ode->order);
    for (slong i = 0; i < ode->order; i++) {
        copies[i] = import_or_null(K, ode->K, weights[i]);
    }
    return copies;
}

static known_list import_known(field *K, const equation *ode, known_list known) {
    known_weights *places = POOL_NEW(field_pool(K), known_weights, known.count);
    for (slong i = 0; i < known.count; i++) {
        places[i] = known.places[i];
        places[i].point = import_or_null(K, ode->K, known.places[i].point);
        places[i].weights = import_weights(K, ode, known.places[i].weights);
    }
    return (known_list){places, known.count};
}

const local_solution *solution_import(field *K, const local_solution *y) {
    const local_operator *op = &y->basis.op;
    const equation *ode = equation_import(K, op->ode);
    const place here = field_log(K)->where;
    conditions given = {.direction = op->direction,
                        .is_complex = y->is_complex,
                        .equation_place = here,
                        .point_place = here,
                        .start_place = here,
                        .domain_place = here};
    given.point = given.ends[0] = given.ends[1] = import_or_null(K, op->ode->K, op->point);
    given.weights = import_weights(K, op->ode, y->weights);
    given.known = import_known(K, op->ode, y->known);
    return field_ok(K) ? solution_pin(ode, &given) : NULL;
}
