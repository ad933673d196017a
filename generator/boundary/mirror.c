/* If y(-x) or -y(-x) solves the same equation and meets the same rows, and only one solution does,
 * then it is y. */
#include "boundary/system.h"

static bool have_same_monomials(const boundary_system *system, const station *a, const station *b) {
    field *K = system->K;
    bool same = true;
    for (slong i = 0; i < system->order && same; i++) {
        const monomial *m = formal_monomial(&a->formal, i), *n = formal_monomial(&b->formal, i);
        same = m->log_power == n->log_power && number_equal(K, m->exponent, n->exponent) &&
               exponential_equal(
                   K, operator_exponential(&formal_block_holding(&a->formal, i)->basis.op),
                   operator_exponential(&formal_block_holding(&b->formal, i)->basis.op));
    }
    return same;
}

/* Writes the station's entries of a row into `image`, for the solution sign*y(-x). False if the
 * station has no mirror image. */
static bool reflect(exact_row image, const boundary_system *system, exact_row row,
                    const station *own, int sign) {
    field *K = system->K;
    const number *const *c = row.c + own->first;
    bool is_used = false;
    for (slong i = 0; i < system->order; i++) {
        is_used = is_used || !number_is_plainly_zero(c[i]);
    }
    if (!is_used) {
        return true;
    }
    const number *point = own->at.point != NULL ? number_neg(K, own->at.point) : NULL;
    const station *twin = stations_find(system, (location){point, -own->at.sign});
    if (twin == NULL || !have_same_monomials(system, own, twin)) {
        return false;
    }
    /* Two stations that face the same way are not at the ends, or are smooth. */
    if (twin->formal.op.direction == own->formal.op.direction) {
        c = known_turned(&own->formal.blocks->basis, c);
    }
    for (slong i = 0; i < system->order; i++) {
        image.c[twin->first + i] = number_mul_si(K, c[i], sign);
    }
    return true;
}

static bool keeps_rows(const boundary_system *system, int sign) {
    const row_set *rows = &system->rows;
    bool keeps = true;
    for (slong u = 0; u < rows->width && keeps; u++) {
        const exact_row row = rows->solved[u];
        if (row.c == NULL) {
            continue;
        }
        const exact_row image = rows_blank(rows, -1);
        image.c[rows->width] = row.c[rows->width];
        for (slong i = 0; i < system->station_count && keeps; i++) {
            keeps = reflect(image, system, row, &system->stations[i], sign);
        }
        keeps = keeps && rows_imply(rows, image);
    }
    return keeps;
}

static bool keeps_equation(const equation *ode, parity own) {
    const parity left = equation_parity(ode);
    return left != PARITY_NONE &&
           (equation_is_homogeneous(ode) ||
            expr_parity(ode->K, ode->right) == (own == left ? PARITY_EVEN : PARITY_ODD));
}

parity mirror_parity(const boundary_system *system) {
    field *K = system->K;
    const equation *ode = system->problem->ode;
    const station *centre = stations_find(system, (location){number_si(K, 0), 0});
    if (centre == NULL || centre == system->stations ||
        centre == &system->stations[system->station_count - 1] || !field_ok(K)) {
        return PARITY_NONE;
    }
    const parity found = keeps_equation(ode, PARITY_EVEN) && keeps_rows(system, 1)   ? PARITY_EVEN
                         : keeps_equation(ode, PARITY_ODD) && keeps_rows(system, -1) ? PARITY_ODD
                                                                                     : PARITY_NONE;
    return field_recover(K, true) ? found : PARITY_NONE;
}
