/* Q[j](n) is the sum over i of p[i][j] * B_i(lambda + n - j), with its denominators cleared. */
#include "enclose/integer_recurrence.h"

/* Horner's rule, with B_(i + 1)/B_i = theta - i or theta. */
static void make_row(fmpq_poly_t out, const fmpq_poly_struct *p, slong order, bool falling,
                     const fmpq_t lambda, slong j) {
    fmpq_poly_t factor;
    fmpq_t c;
    fmpq_poly_init(factor);
    fmpq_init(c);
    fmpq_poly_set_coeff_si(factor, 1, 1);
    fmpq_poly_zero(out);
    for (slong i = order; i >= 0; i--) {
        fmpq_sub_si(c, lambda, falling ? j + i : j);
        fmpq_poly_set_coeff_fmpq(factor, 0, c);
        fmpq_poly_mul(out, out, factor);
        fmpq_poly_get_coeff_fmpq(c, p + i, j);
        fmpq_poly_add_fmpq(out, out, c);
    }
    fmpq_clear(c);
    fmpq_poly_clear(factor);
}

integer_recurrence *integer_recurrence_new(pool *memory, const fmpq_poly_struct *p, slong order,
                                           bool falling, const fmpq_t lambda) {
    slong width = 1;
    for (slong i = 0; i <= order; i++) {
        width = FLINT_MAX(width, fmpq_poly_length(p + i));
    }
    integer_recurrence *self = POOL_NEW(memory, integer_recurrence, 1);
    *self = (integer_recurrence){order, width, pool_fmpz(memory, width * (order + 1)),
                                 pool_fmpz(memory, 1), pool_fmpz(memory, width)};
    fmpq_poly_t row;
    fmpq_poly_init(row);
    fmpz_one(self->scale);
    for (slong j = 0; j < width; j++) {
        make_row(row, p, order, falling, lambda, j);
        _fmpz_vec_set(self->Q + j * (order + 1), fmpq_poly_numref(row), fmpq_poly_length(row));
        fmpz_set(self->values + j, fmpq_poly_denref(row));
        fmpz_lcm(self->scale, self->scale, self->values + j);
    }
    fmpq_poly_clear(row);
    for (slong j = 0; j < width; j++) {
        fmpz *Q = self->Q + j * (order + 1);
        fmpz_divexact(self->values + j, self->scale, self->values + j);
        _fmpz_vec_scalar_mul_fmpz(Q, Q, order + 1, self->values + j);
    }
    return self;
}

void integer_recurrence_solve(acb_ptr c, slong n, integer_recurrence *self, arb_srcptr right,
                              slong prec) {
    const slong count = FLINT_MIN(self->width, n + 1);
    for (slong j = 0; j < count; j++) {
        const fmpz *Q = self->Q + j * (self->order + 1);
        fmpz *value = self->values + j;
        fmpz_set(value, Q + self->order);
        for (slong k = self->order - 1; k >= 0; k--) {
            fmpz_mul_si(value, value, n);
            fmpz_add(value, value, Q + k);
        }
    }
    arb_t sum;
    arb_init(sum);
    if (right != NULL) {
        arb_mul_fmpz(sum, right, self->scale, prec);
    }
    if (count > 1) {
        /* A stride of two arb_t steps from one real part to the next. */
        arb_dot_fmpz(sum, sum, 1, acb_realref(c + n - 1), -2, self->values + 1, 1, count - 1, prec);
    }
    arb_div_fmpz(acb_realref(c + n), sum, self->values, prec);
    arb_clear(sum);
}
