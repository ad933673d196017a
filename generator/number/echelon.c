/* Gaussian elimination by degree. */
#include "number/echelon.h"

static const number **copy_of(field *K, poly p, slong length) {
    const number **c = number_vector(K, length);
    for (slong k = 0; k < p.length; k++) {
        c[k] = p.c[k];
    }
    return c;
}

static void subtract_multiple(const number **c, field *K, poly p, const number *multiple) {
    for (slong k = 0; k < p.length; k++) {
        if (!number_is_plainly_zero(p.c[k])) {
            const size_t mark = field_mark(K);
            c[k] = number_sub(K, c[k], number_mul(K, multiple, p.c[k]));
            field_release(K, mark, &c[k], 1);
        }
    }
}

/* Subtracts rows until the leading term has none. */
static echelon_row reduce(const echelon *columns, echelon_row start) {
    field *K = columns->K;
    const number **value = copy_of(K, start.value, start.value.length);
    const number **weights = copy_of(K, start.weights, columns->column_count);
    slong top = poly_degree(start.value);
    for (; top >= 0 && field_ok(K); top--) {
        if (number_is_zero(K, value[top])) {
            continue;
        }
        if (top >= columns->row_count || columns->rows[top].value.length == 0) {
            break;
        }
        const echelon_row *row = &columns->rows[top];
        const number *multiple = number_div(K, value[top], row->value.c[top]);
        subtract_multiple(value, K, (poly){row->value.c, top}, multiple);
        subtract_multiple(weights, K, row->weights, multiple);
    }
    return (echelon_row){{value, top + 1}, poly_new(K, weights, columns->column_count)};
}

poly echelon_add(echelon *columns, poly column) {
    field *K = columns->K;
    const poly own = poly_monomial(K, number_si(K, 1), columns->column_count++);
    const echelon_row row = reduce(columns, (echelon_row){column, own});
    if (row.value.length == 0) {
        return row.weights;
    }
    while (columns->row_count < row.value.length) {
        (void)POOL_APPEND(field_pool(K), columns->rows, columns->row_count);
    }
    columns->rows[poly_degree(row.value)] = row;
    return (poly){0};
}

bool echelon_solve(poly *weights, const echelon *columns, poly target) {
    const echelon_row rest = reduce(columns, (echelon_row){.value = target});
    *weights = poly_neg(columns->K, rest.weights);
    return rest.value.length == 0 && field_ok(columns->K);
}

poly echelon_image(field *K, const poly *a, slong order, slong power) {
    slong length = 0;
    for (slong k = 0; k <= FLINT_MIN(order, power); k++) {
        length = FLINT_MAX(length, a[k].length + power - k);
    }
    const number **c = number_vector(K, length);
    const number *falling = number_si(K, -1);
    for (slong k = 0; k <= FLINT_MIN(order, power); k++) {
        subtract_multiple(c + power - k, K, a[k], falling);
        falling = number_mul_si(K, falling, power - k);
    }
    return poly_new(K, c, length);
}
