/* Brings a system to first order. Each equation is a row, whose columns are the highest derivative
 * of each unknown, then the lower ones, then 1. A row with none of the highest left is a
 * constraint: it takes one lower derivative out of Y, and its derivative takes its place among the
 * equations. */
#include "ode/linear_system.h"

#include "ode/rows.h"
#include "ode/terms.h"

typedef struct {
    const parsed_system *written;
    field *K;
    field *F;
    row_space space;
    slong count;  /* of unknowns */
    slong last;   /* the column of 1 */
    slong *first; /* the column of each unknown itself; those of its derivatives follow */
    slong *orders;
    slong *next; /* for a column of a lower derivative, that of the one above it */
    branch_list branches;
} reduction;

static slong column_of(const reduction *R, slong unknown, slong order) {
    return order == R->orders[unknown] ? unknown : R->first[unknown] + order;
}

static status lay_out_columns(reduction *R, pool *scratch) {
    R->first = POOL_NEW(scratch, slong, R->count);
    R->orders = POOL_NEW(scratch, slong, R->count);
    R->last = R->count;
    for (slong j = 0; j < R->count; j++) {
        for (slong i = 0; i < R->count; i++) {
            const slong own = terms_highest(&R->written->equations[i], R->written->unknowns[j]);
            R->orders[j] = FLINT_MAX(R->orders[j], own);
        }
        R->first[j] = R->last;
        R->last += R->orders[j];
    }
    if (R->last - R->count > SYSTEM_SIZE_LIMIT) {
        field_over_limit(R->K, "the sum of the unknowns' orders", SYSTEM_SIZE_LIMIT);
    }
    R->space = row_space_new(R->space.D, R->last + 1);
    R->next = POOL_NEW(scratch, slong, R->last);
    for (slong j = 0; j < R->count; j++) {
        for (slong k = 0; k < R->orders[j]; k++) {
            R->next[column_of(R, j, k)] = column_of(R, j, k + 1);
        }
    }
    return field_status(R->K);
}

static const expr *coefficient_of(field *K, const parsed_equation *own, const char *unknown,
                                  slong order) {
    const expr *left = terms_part(K, own->left, unknown, order);
    return expr_sub(K, left, terms_part(K, own->right, unknown, order));
}

static element_row read_equation(reduction *R, const parsed_equation *own) {
    const expr **entries = POOL_NEW(field_pool(R->F), const expr *, R->last);
    for (slong j = 0; j < R->count; j++) {
        for (slong k = 0; k <= R->orders[j]; k++) {
            entries[column_of(R, j, k)] = coefficient_of(R->K, own, R->written->unknowns[j], k);
        }
    }
    const combination row = {entries, coefficient_of(R->K, own, NULL, FREE_PART)};
    for (slong i = 0; i <= R->last; i++) {
        branch_list_add(&R->branches, R->K, i < R->last ? entries[i] : row.v);
    }
    return row_read(R->space.D, row, R->last, R->last + 1);
}

static element_row derivative_of_constraint(const reduction *R, element_row row) {
    element_row slope = number_vector(R->F, R->last + 1);
    for (slong i = R->count; i <= R->last; i++) {
        slope[i] = differential_derivative(R->space.D, row[i]);
    }
    for (slong i = R->count; i < R->last; i++) {
        slope[R->next[i]] = number_add(R->F, slope[R->next[i]], row[i]);
    }
    return slope;
}

static void refuse_equation(const reduction *R, slong index, bool is_consistent) {
    diag *log = field_log(R->K);
    diag_fail(log, STATUS_BAD_INPUT,
              is_consistent ? "the system is singular: equation %ld adds nothing to those before "
                              "it, so some function is left free"
                            : "the system is inconsistent: equation %ld cannot hold along with "
                              "those before it",
              (long)index + 1);
    diag_mark(log, R->written->equations[index].left->where);
    diag_remedy(log, "replace it with an equation that is independent of the others");
}

static void add_equation(reduction *R, slong index) {
    differential_field *D = R->space.D;
    element_row row = read_equation(R, &R->written->equations[index]);
    while (field_ok(R->F)) {
        row_space_reduce(&R->space, row);
        slong pivot = row_choose_pivot(D, row, 0, R->count);
        pivot = pivot >= 0 ? pivot : row_choose_pivot(D, row, R->count, R->last);
        if (pivot < 0) {
            refuse_equation(R, index, differential_is_zero(D, row[R->last]));
            return;
        }
        row_space_add(&R->space, row, pivot);
        if (pivot < R->count) {
            return;
        }
        row = derivative_of_constraint(R, row);
    }
}

/* What a column stands for, in the `size` columns that have no pivot. */
static combination solved_for(const reduction *R, slong column, slong size) {
    element_row own = R->space.rows[column], row = number_vector(R->F, size + 1);
    for (slong i = R->count, kept = 0; i <= R->last; i++) {
        if (R->space.rows[i] == NULL) {
            row[kept++] = own != NULL ? number_neg(R->F, own[i]) : number_si(R->F, i == column);
        }
    }
    return row_write(R->space.D, R->K, row, size);
}

static void write_system(linear_system *out, const reduction *R) {
    pool *memory = field_pool(R->K);
    slong size = 0;
    for (slong i = R->count; i < R->last; i++) {
        size += R->space.rows[i] == NULL;
    }
    combination *slopes = POOL_NEW(memory, combination, size);
    for (slong i = R->count, kept = 0; i < R->last; i++) {
        if (R->space.rows[i] == NULL) {
            slopes[kept++] = solved_for(R, R->next[i], size);
        }
    }
    combination *unknowns = POOL_NEW(memory, combination, R->count);
    for (slong j = 0; j < R->count; j++) {
        unknowns[j] = solved_for(R, column_of(R, j, 0), size);
    }
    out->reduced = (first_order_system){slopes, size, R->written->variable};
    out->branches = R->branches;
    out->unknowns = unknowns;
}

status linear_system_read(linear_system *out, field *K, scope *names, const char *source,
                          const char *unknown, const char *variable) {
    *out = (linear_system){.K = K};
    parse_system(&out->written, names, source, unknown, variable);
    const slong count = out->written.count;
    for (slong i = 0; i < count && field_ok(K); i++) {
        terms_check_linear(K, &out->written.equations[i]);
    }
    if (!field_ok(K)) {
        return field_status(K);
    }
    pool scratch;
    pool_init(&scratch);
    differential_field *D = differential_new(&scratch, K, out->written.variable);
    reduction R = {.written = &out->written,
                   .K = K,
                   .F = differential_numbers(D),
                   .space = {.D = D},
                   .count = count};
    lay_out_columns(&R, &scratch);
    for (slong i = 0; i < count && field_ok(R.F); i++) {
        add_equation(&R, i);
    }
    if (field_ok(R.F)) {
        write_system(out, &R);
    }
    pool_clear(&scratch);
    return field_status(K);
}
