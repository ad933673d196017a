/* Changes of basis, in balls. */
#include "plan/chebyshev.h"

/* Horner's rule in the Chebyshev basis: 2 s T_j = T_(j + 1) + T_|j - 1|. */
arb_ptr chebyshev_from_powers(pool *memory, arb_srcptr monomial, slong count) {
    arb_ptr sum = pool_arb(memory, count + 1);
    arb_ptr next = pool_arb(memory, count + 1);
    for (slong n = count - 1; n >= 0; n--) {
        const slong length = count - 1 - n;
        _arb_vec_zero(next, length + 1);
        for (slong j = 0; j < length; j++) {
            arb_add(next + j + 1, next + j + 1, sum + j, FIT_BITS);
            arb_add(next + FLINT_ABS(j - 1), next + FLINT_ABS(j - 1), sum + j, FIT_BITS);
        }
        _arb_vec_scalar_mul_2exp_si(sum, next, length + 1, -1);
        arb_add(sum, sum, monomial + n, FIT_BITS);
    }
    return sum;
}

/* Clenshaw's recurrence on polynomials in d, where s = d + at. */
void chebyshev_to_powers(arb_ptr out, arb_srcptr chebyshev, slong count, const arb_t at) {
    arb_ptr older = _arb_vec_init(count);
    for (slong j = count - 1; j >= 0; j--) {
        for (slong k = 0; k < count - j; k++) {
            arb_mul_2exp_si(older + k, older + k, j > 0 ? -1 : 0);
            arb_neg(older + k, older + k);
            arb_addmul(older + k, out + k, at, FIT_BITS);
            if (k > 0) {
                arb_add(older + k, older + k, out + k - 1, FIT_BITS);
            }
            arb_mul_2exp_si(older + k, older + k, j > 0 ? 1 : 0);
        }
        arb_add(older, older, chebyshev + j, FIT_BITS);
        _arb_vec_swap(out, older, count - j);
    }
    _arb_vec_clear(older, count);
}
