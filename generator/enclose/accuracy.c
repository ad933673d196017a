/* Compares an upper bound on the error of each part with a lower bound on its norm. */
#include "enclose/accuracy.h"

static accuracy part_accuracy(const series_part *part, const arf_t radius, slong bits,
                              mag_srcptr least_norm) {
    pool scratch;
    pool_init(&scratch);
    mag_ptr above = pool_mag(&scratch, 5);
    mag_ptr below = above + 1;
    mag_ptr error = above + 2;
    mag_ptr norm = above + 3;
    mag_ptr size = above + 4;
    arf_get_mag(above, radius);
    arf_get_mag_lower(below, radius);
    for (slong n = part->length - 1; n >= 0; n--) {
        mag_mul(error, error, above);
        mag_add(error, error, arb_radref(part->coefficients + n));
        arb_get_mag_lower(size, part->coefficients + n);
        mag_mul_lower(norm, norm, below);
        mag_add_lower(norm, norm, size);
    }
    if (part->modulus != NULL) {
        mag_max(norm, norm, part->modulus);
    }
    if (least_norm != NULL) {
        mag_max(norm, norm, least_norm);
    }
    mag_add(error, error, part->tail);
    mag_mul_2exp_si(error, error, bits);
    accuracy found = mag_cmp(error, norm) <= 0 ? ACCURACY_MET : ACCURACY_SHORT;
    if (mag_is_zero(norm) && mag_is_finite(error)) {
        found = ACCURACY_UNDECIDED;
    }
    pool_clear(&scratch);
    return found;
}

accuracy expansion_accuracy(const expansion *e, slong bits, mag_srcptr least_norm) {
    accuracy worst = ACCURACY_MET;
    for (slong i = 0; i < e->part_count; i++) {
        const accuracy found = part_accuracy(&e->parts[i], e->radius, bits, least_norm);
        worst = found > worst ? found : worst;
    }
    return worst;
}
