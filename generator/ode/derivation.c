/* Keeps the part of a system that a derived equation depends on. */
#include "ode/derivation.h"

const expr *combination_entry(combination row, slong size, slong i) {
    const expr *e = row.v;
    if (i < size) {
        e = row.u != NULL ? row.u[i] : NULL;
    }
    return e != NULL && !expr_is_plainly_zero(e) ? e : NULL;
}

static void mark_needed(bool *is_needed, const first_order_system *system, combination row) {
    for (slong i = 0; i < system->size; i++) {
        if (!is_needed[i] && combination_entry(row, system->size, i) != NULL) {
            is_needed[i] = true;
            mark_needed(is_needed, system, system->slopes[i]);
        }
    }
}

const derivation *derivation_new(field *K, const first_order_system *system, combination wanted) {
    pool *memory = field_pool(K);
    const slong size = system->size;
    bool *is_needed = POOL_NEW(memory, bool, size + 1);
    is_needed[size] = true;
    mark_needed(is_needed, system, wanted);
    combination *rows = POOL_NEW(memory, combination, size + 1);
    slong count = 0;
    for (slong i = 0; i <= size; i++) {
        const combination row = i < size ? system->slopes[i] : wanted;
        const expr **u = POOL_NEW(memory, const expr *, size + 1);
        for (slong j = 0, kept = 0; j < size; j++) {
            u[kept] = combination_entry(row, size, j);
            kept += is_needed[j];
        }
        rows[count] = (combination){u, row.v};
        count += is_needed[i];
    }
    derivation *origin = POOL_NEW(memory, derivation, 1);
    *origin = (derivation){.rows = rows, .size = count - 1};
    return origin;
}

const derivation *derivation_import(field *K, const field *from, const derivation *origin) {
    if (origin == NULL) {
        return NULL;
    }
    const slong size = origin->size;
    combination *rows = POOL_NEW(field_pool(K), combination, size + 1);
    for (slong i = 0; i <= size; i++) {
        const expr **entries = POOL_NEW(field_pool(K), const expr *, size + 1);
        for (slong j = 0; j <= size; j++) {
            entries[j] = expr_import(K, from, combination_entry(origin->rows[i], size, j));
        }
        rows[i] = (combination){entries, entries[size]};
    }
    derivation *copy = POOL_NEW(field_pool(K), derivation, 1);
    *copy = (derivation){.rows = rows, .size = size};
    for (slong i = 0; i < origin->branches.count; i++) {
        branch_list_add(&copy->branches, K, expr_import(K, from, origin->branches.nodes[i]));
    }
    return copy;
}

slong derivation_entries(const expr *const **entries, field *K, const derivation *origin) {
    const slong width = origin->size + 1;
    const expr **list = NULL;
    slong count = 0;
    for (slong i = -origin->branches.count; i < width * width; i++) {
        const expr *e = i < 0 ? origin->branches.nodes[-1 - i]
                              : combination_entry(origin->rows[i / width], origin->size, i % width);
        bool is_new = e != NULL && e->has_variable;
        for (slong k = 0; is_new && k < count; k++) {
            is_new = !expr_same(K, list[k], e);
        }
        if (is_new) {
            *POOL_APPEND(field_pool(K), list, count) = e;
        }
    }
    *entries = list;
    return count;
}
