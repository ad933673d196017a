/* Storage of the field's numbers, and its list of generators. */
#include "number/field.h"
#include "number/work.h"

#include <string.h>

enum { FIRST_RING_WIDTH = 8 }; /* eight small exponents fill one word */

static void free_number(const field *K, number *a) {
    if (a->is_rational) {
        fmpq_clear(&a->rational);
    } else {
        fmpz_mpoly_q_clear(&a->fraction, K->ring);
    }
    flint_free(a);
}

static void drop_generators(field *K, slong count) {
    while (K->generator_count > count) {
        generator *last = &K->generators[--K->generator_count];
        for (slong s = 0; s < SAMPLE_COUNT; s++) {
            acb_clear(&last->balls[s]);
        }
    }
}

static void clear_field(void *element) {
    field *K = element;
    drop_generators(K, 0);
    for (size_t i = 0; i < K->count; i++) {
        free_number(K, K->numbers[i]);
    }
    flint_free(K->numbers);
    fmpz_mpoly_ctx_clear(K->ring);
}

static number *new_number(field *K) {
    if (K->count == K->capacity) {
        K->capacity = 2 * K->capacity + 64;
        K->numbers = flint_realloc(K->numbers, K->capacity * sizeof(number *));
    }
    number *a = flint_calloc(1, sizeof *a);
    a->slot = K->count;
    K->numbers[K->count++] = a;
    return a;
}

static const number *new_small(field *K, slong value) {
    number *a = new_number(K);
    a->is_rational = true;
    fmpq_init(&a->rational);
    fmpq_set_si(&a->rational, value, 1);
    return a;
}

field *field_new(pool *memory, diag *log, const field_printer *print) {
    field *K = pool_own(memory, 1, sizeof *K, clear_field);
    K->memory = memory;
    K->log = log;
    K->print = print;
    fmpz_mpoly_ctx_init(K->ring, FIRST_RING_WIDTH, ORD_LEX);
    K->zero = new_small(K, 0);
    K->one = new_small(K, 1);
    number_parameter(K, ""); /* the indeterminate, under a name that no user can write */
    return K;
}

pool *field_pool(const field *K) {
    return K->memory;
}

const number **number_vector(field *K, slong length) {
    const number **c = POOL_NEW(K->memory, const number *, length);
    work_allows(K, work_of_loop(length));
    for (slong k = 0; k < length; k++) {
        c[k] = K->zero;
    }
    return c;
}

size_t field_mark(const field *K) {
    return K->count;
}

static void keep_number(field *K, size_t mark, const number *a) {
    if (a != NULL && a->slot >= mark) {
        K->numbers[a->slot]->kept = true;
    }
}

/* Generators keep their positions, so only those after the last one in use can go. */
static void release_generators(field *K, size_t mark, const generator_set *in_use) {
    slong count = K->generator_count;
    while (K->generators[count - 1].value->slot >= mark && !set_has(in_use, count - 1)) {
        count--;
    }
    while (count < K->generator_count && K->generators[count].kind == GENERATOR_ROOT &&
           K->generators[count].index > 0) {
        count++;
    }
    drop_generators(K, count);
    for (slong g = count - 1; K->generators[g].value->slot >= mark; g--) {
        const generator *kept = &K->generators[g];
        keep_number(K, mark, kept->value);
        keep_number(K, mark, kept->relation);
        keep_number(K, mark, kept->argument);
        for (slong k = 0; k < kept->minimal.length; k++) {
            keep_number(K, mark, kept->minimal.c[k]);
        }
    }
}

void field_release(field *K, size_t mark, const number *const *keep, slong count) {
    generator_set in_use = {{0}};
    for (slong i = 0; i < count; i++) {
        if (keep[i] != NULL) {
            keep_number(K, mark, keep[i]);
            set_join(&in_use, &keep[i]->uses);
        }
    }
    release_generators(K, mark, &in_use);
    size_t next = mark;
    for (size_t i = mark; i < K->count; i++) {
        number *a = K->numbers[i];
        if (a->kept) {
            a->kept = false;
            a->slot = next;
            K->numbers[next++] = a;
        } else {
            free_number(K, a);
        }
    }
    K->count = FLINT_MIN(next, K->count);
}

const number *field_keep(field *K, size_t mark, const number *result) {
    field_release(K, mark, &result, 1);
    return result;
}

const number *number_take_fmpq(field *K, fmpq_t value) {
    const number *known = NULL;
    if (fmpq_is_zero(value)) {
        known = K->zero;
    } else if (fmpq_is_one(value)) {
        known = K->one;
    } else if (fmpq_height_bits(value) > NUMBER_BITS_LIMIT) {
        known = field_over_limit(K, "the size of an exact number, in bits,", NUMBER_BITS_LIMIT);
    }
    if (known != NULL) {
        fmpq_clear(value);
        return known;
    }
    number *a = new_number(K);
    a->is_rational = true;
    a->rational = *value;
    return a;
}

static bool within_limits(field *K, const fmpz_mpoly_t p) {
    const slong bits = FLINT_ABS(fmpz_mpoly_max_bits(p));
    if (bits > NUMBER_BITS_LIMIT) {
        field_over_limit(K, "the size of an exact number, in bits,", NUMBER_BITS_LIMIT);
    } else if (p->length * FLINT_MAX(bits, 64) > NUMBER_SIZE_LIMIT) {
        field_over_limit(K, "the size of a symbolic number, in bits,", NUMBER_SIZE_LIMIT);
    } else if (p->bits > 8 && fmpz_mpoly_total_degree_si(p, K->ring) > NUMBER_DEGREE_LIMIT) {
        field_over_limit(K, "the degree of a symbolic number", NUMBER_DEGREE_LIMIT);
    } else {
        return true;
    }
    return false;
}

static const number *store_fraction(field *K, fmpz_mpoly_q_t value) {
    number *a = new_number(K);
    a->fraction = *value;
    int used[GENERATOR_LIMIT];
    fmpz_mpoly_q_used_vars(used, value, K->ring);
    for (slong g = 0; g < fmpz_mpoly_ctx_nvars(K->ring); g++) {
        if (used[g] != 0) {
            set_add(&a->uses, g);
        }
    }
    return a;
}

const number *number_take_fraction(field *K, fmpz_mpoly_q_t value) {
    const number *result = K->one;
    if (fmpz_mpoly_q_is_fmpq(value, K->ring)) {
        fmpq_t rational;
        fmpq_init(rational);
        fmpz_mpoly_get_fmpz(fmpq_numref(rational), &value->num, K->ring);
        fmpz_mpoly_get_fmpz(fmpq_denref(rational), &value->den, K->ring);
        result = number_take_fmpq(K, rational);
    } else if (within_limits(K, &value->num) && within_limits(K, &value->den)) {
        return store_fraction(K, value);
    }
    fmpz_mpoly_q_clear(value, K->ring);
    return result;
}

const number *number_from_mpoly(field *K, const fmpz_mpoly_t value) {
    fmpz_mpoly_q_t fraction;
    fmpz_mpoly_q_init(fraction, K->ring);
    fmpz_mpoly_set(&fraction->num, value, K->ring);
    return number_take_fraction(K, fraction);
}

/* The new variables come last, so the terms stay in order. */
static void widen_mpoly(fmpz_mpoly_t p, const fmpz_mpoly_ctx_t from, const fmpz_mpoly_ctx_t to) {
    ulong exponents[GENERATOR_LIMIT] = {0};
    fmpz_mpoly_t wide;
    fmpz_mpoly_init(wide, to);
    for (slong i = 0; i < p->length; i++) {
        fmpz_mpoly_get_term_exp_ui(exponents, p, i, from);
        fmpz_mpoly_push_term_fmpz_ui(wide, p->coeffs + i, exponents, to);
    }
    fmpz_mpoly_clear(p, from);
    *p = *wide;
}

static void widen_ring(field *K) {
    fmpz_mpoly_ctx_t wide;
    fmpz_mpoly_ctx_init(wide, 2 * fmpz_mpoly_ctx_nvars(K->ring), ORD_LEX);
    for (size_t i = 0; i < K->count; i++) {
        if (!K->numbers[i]->is_rational) {
            widen_mpoly(&K->numbers[i]->fraction.num, K->ring, wide);
            widen_mpoly(&K->numbers[i]->fraction.den, K->ring, wide);
        }
    }
    fmpz_mpoly_ctx_clear(K->ring);
    *K->ring = *wide;
}

static const number *relation_of(field *K, poly minimal, const number *value) {
    fmpz_mpoly_q_t sum;
    fmpz_mpoly_q_init(sum, K->ring);
    for (slong k = minimal.length - 1; k >= 0; k--) {
        fmpz_mpoly_q_mul(sum, sum, &value->fraction, K->ring);
        if (minimal.c[k]->is_rational) {
            fmpz_mpoly_q_add_fmpq(sum, sum, &minimal.c[k]->rational, K->ring);
        } else {
            fmpz_mpoly_q_add(sum, sum, &minimal.c[k]->fraction, K->ring);
        }
    }
    fmpz_mpoly_one(&sum->den, K->ring);
    return store_fraction(K, sum);
}

static bool same_definition(const field *K, const generator *a, const generator *b) {
    if (a->kind != b->kind || a->function != b->function || a->index != b->index ||
        a->computed != b->computed) {
        return false;
    }
    if (a->kind == GENERATOR_PARAMETER) {
        return strcmp(a->name, b->name) == 0;
    }
    if (a->kind != GENERATOR_ROOT) {
        return a->argument == NULL || number_same(K, a->argument, b->argument);
    }
    bool same = a->minimal.length == b->minimal.length;
    for (slong k = 0; same && k < a->minimal.length; k++) {
        same = number_same(K, a->minimal.c[k], b->minimal.c[k]);
    }
    return same;
}

const number *field_find(const field *K, const generator *definition) {
    for (slong g = 0; g < K->generator_count; g++) {
        if (same_definition(K, &K->generators[g], definition)) {
            return K->generators[g].value;
        }
    }
    return NULL;
}

const number *field_adjoin(field *K, const generator *definition) {
    const number *known = field_find(K, definition);
    if (known != NULL) {
        return known;
    }
    const slong g = K->generator_count;
    if (g == GENERATOR_LIMIT) {
        return field_over_limit(K, "the number of distinct parameters and constants",
                                GENERATOR_LIMIT);
    }
    if (g == fmpz_mpoly_ctx_nvars(K->ring)) {
        widen_ring(K);
    }
    generator added = *definition;
    generator_set uses = poly_uses(added.minimal);
    if (added.argument != NULL) {
        set_join(&uses, &added.argument->uses);
    }
    added.support = field_support(K, &uses);
    set_add(&added.support, g);
    if (added.name != NULL) {
        added.name = pool_string(K->memory, added.name, strlen(added.name));
    }
    fmpz_mpoly_q_t value;
    fmpz_mpoly_q_init(value, K->ring);
    fmpz_mpoly_q_gen(value, g, K->ring);
    added.value = store_fraction(K, value);
    added.relation = added.minimal.length > 0 ? relation_of(K, added.minimal, added.value) : NULL;
    for (slong s = 0; s < SAMPLE_COUNT; s++) {
        acb_init(&added.balls[s]);
        added.ball_precs[s] = 0;
    }
    K->generators[K->generator_count++] = added;
    return added.value;
}

const number *number_parameter(field *K, const char *name) {
    return field_adjoin(K,
                        &(generator){.kind = GENERATOR_PARAMETER, .name = name, .is_real = true});
}

const number *number_computed(field *K, const computed_constant *source) {
    return field_adjoin(
        K, &(generator){.kind = GENERATOR_COMPUTED, .computed = source, .is_real = true});
}

bool field_has_parameter(const field *K, const char *name) {
    return field_find(K, &(generator){.kind = GENERATOR_PARAMETER, .name = name}) != NULL;
}
