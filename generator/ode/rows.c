/* Arithmetic on rows of functions. */
#include "ode/rows.h"

element_row row_read(differential_field *D, combination given, slong size, slong width) {
    element_row row = number_vector(differential_numbers(D), width);
    for (slong i = 0; i <= size; i++) {
        const expr *e = combination_entry(given, size, i);
        row[i] = e != NULL ? differential_reduce(D, differential_read(D, e)) : row[i];
    }
    return row;
}

combination row_write(differential_field *D, field *K, element_row row, slong size) {
    const expr **trees = POOL_NEW(field_pool(K), const expr *, size + 1);
    for (slong i = 0; i <= size; i++) {
        trees[i] = differential_write(D, row[i]);
    }
    return (combination){trees, trees[size]};
}

element_row row_derivative(differential_field *D, element_row row, const element_row *slopes,
                           slong size) {
    field *F = differential_numbers(D);
    element_row next = number_vector(F, size + 1);
    for (slong j = 0; j <= size; j++) {
        const number *sum = differential_derivative(D, row[j]);
        const size_t mark = field_mark(F);
        for (slong i = 0; i < size; i++) {
            sum = number_add(F, sum, number_mul(F, row[i], slopes[i][j]));
        }
        next[j] = differential_reduce(D, sum);
        field_release(F, mark, &next[j], 1);
    }
    return next;
}

slong row_choose_pivot(differential_field *D, element_row row, slong from, slong to) {
    slong best = -1;
    for (slong i = from; i < to; i++) {
        if ((best < 0 || number_size(row[i]) < number_size(row[best])) &&
            !differential_is_zero(D, row[i])) {
            best = i;
        }
    }
    return best;
}

row_space row_space_new(differential_field *D, slong width) {
    return (row_space){D, width, POOL_NEW(field_pool(differential_numbers(D)), element_row, width)};
}

static void clear_column(const row_space *space, element_row row, slong column) {
    field *F = differential_numbers(space->D);
    const number *factor = row[column];
    const size_t mark = field_mark(F);
    for (slong i = 0; i < space->width && !number_is_plainly_zero(factor); i++) {
        const number *part = number_mul(F, factor, space->rows[column][i]);
        row[i] = differential_reduce(space->D, number_sub(F, row[i], part));
    }
    field_release(F, mark, row, space->width);
}

void row_space_reduce(const row_space *space, element_row row) {
    for (slong j = 0; j < space->width; j++) {
        if (space->rows[j] != NULL) {
            clear_column(space, row, j);
        }
    }
}

void row_space_add(row_space *space, element_row row, slong pivot) {
    field *F = differential_numbers(space->D);
    const number *divisor = row[pivot];
    for (slong i = 0; i < space->width; i++) {
        row[i] = differential_reduce(space->D, number_div(F, row[i], divisor));
    }
    space->rows[pivot] = row;
    for (slong j = 0; j < space->width; j++) {
        if (j != pivot && space->rows[j] != NULL) {
            clear_column(space, space->rows[j], pivot);
        }
    }
}
