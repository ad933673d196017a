/* Gauss-Jordan elimination, one row at a time. */
#include "boundary/rows.h"

row_set rows_new(field *K, slong width, slong source_count) {
    return (row_set){K, width, source_count, POOL_NEW(field_pool(K), exact_row, width)};
}

exact_row rows_blank(const row_set *set, slong source) {
    const exact_row row = {number_vector(set->K, set->width + 1),
                           POOL_NEW(field_pool(set->K), bool, set->source_count)};
    if (source >= 0) {
        row.sources[source] = true;
    }
    return row;
}

/* Takes a solved unknown out of the row. */
static void eliminate(const row_set *set, exact_row row, slong unknown) {
    field *K = set->K;
    const exact_row other = set->solved[unknown];
    const number *factor = row.c[unknown];
    if (other.c == NULL || number_is_plainly_zero(factor)) {
        return;
    }
    for (slong u = 0; u <= set->width; u++) {
        if (!number_is_plainly_zero(other.c[u])) {
            row.c[u] = number_sub(K, row.c[u], number_mul(K, factor, other.c[u]));
        }
    }
    for (slong i = 0; i < set->source_count; i++) {
        row.sources[i] = row.sources[i] || other.sources[i];
    }
}

void rows_reduce(const row_set *set, exact_row row) {
    for (slong u = 0; u < set->width; u++) {
        eliminate(set, row, u);
    }
}

/* A rational entry comes first, since it is not 0 at any value of a constant. -1 if all are 0. */
static slong choose_pivot(const row_set *set, exact_row row) {
    for (slong u = 0; u < set->width; u++) {
        if (number_get_fmpq(NULL, row.c[u]) && !number_is_plainly_zero(row.c[u])) {
            return u;
        }
    }
    for (slong u = 0; u < set->width; u++) {
        if (!number_is_zero(set->K, row.c[u])) {
            return u;
        }
        row.c[u] = number_si(set->K, 0);
    }
    return -1;
}

bool rows_add(row_set *set, exact_row row) {
    field *K = set->K;
    rows_reduce(set, row);
    const slong pivot = choose_pivot(set, row);
    if (pivot < 0) {
        return number_is_zero(K, row.c[set->width]);
    }
    const number *scale = number_inv(K, row.c[pivot]);
    if (!field_ok(K)) {
        return true;
    }
    for (slong u = 0; u <= set->width; u++) {
        row.c[u] = u == pivot ? number_si(K, 1) : number_mul(K, row.c[u], scale);
    }
    set->solved[pivot] = row;
    for (slong u = 0; u < set->width; u++) {
        if (u != pivot && set->solved[u].c != NULL) {
            eliminate(set, set->solved[u], pivot);
        }
    }
    return true;
}

bool rows_imply(const row_set *set, exact_row row) {
    rows_reduce(set, row);
    bool is_zero = true;
    for (slong u = 0; u <= set->width && is_zero; u++) {
        is_zero = number_test_zero(set->K, row.c[u]) == TRUTH_YES;
    }
    return is_zero;
}

const number *rows_value(const row_set *set, slong unknown) {
    const exact_row row = set->solved[unknown];
    bool is_fixed = row.c != NULL;
    for (slong u = 0; u < set->width && is_fixed; u++) {
        is_fixed = u == unknown || number_is_plainly_zero(row.c[u]);
    }
    return is_fixed ? number_neg(set->K, row.c[set->width]) : NULL;
}
