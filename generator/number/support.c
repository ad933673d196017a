/* What can be read off a number as it is written, with no arithmetic: above all its support, the
 * generators that it depends on. */
#include <string.h>

#include "base/text.h"
#include "number/field.h"

generator_set field_support(const field *K, const generator_set *uses) {
    generator_set support = {{0}};
    for (slong g = 0; g < K->generator_count; g++) {
        if (set_has(uses, g)) {
            set_join(&support, &K->generators[g].support);
        }
    }
    return support;
}

slong field_last_algebraic(const field *K, const generator_set *uses) {
    slong g = K->generator_count - 1;
    while (g >= 0 && !(set_has(uses, g) && K->generators[g].relation != NULL)) {
        g--;
    }
    return g;
}

slong field_tower(generator_set *tower, const field *K, const generator_set *uses) {
    generator_set reached = *uses;
    *tower = (generator_set){{0}};
    slong degree = 1;
    for (slong g = K->generator_count - 1; g >= 0; g--) {
        const generator *step = &K->generators[g];
        if (set_has(&reached, g) && step->relation != NULL) {
            set_add(tower, g);
            set_join(&reached, &step->relation->uses);
            degree = FLINT_MIN(degree * poly_degree(step->minimal), TOWER_DEGREE_LIMIT + 1);
        }
    }
    return degree;
}

bool field_independent(const field *K, const generator_set *uses) {
    for (slong g = 0; g < K->generator_count; g++) {
        const generator_kind kind = K->generators[g].kind;
        if (set_has(uses, g) && kind != GENERATOR_PARAMETER && kind != GENERATOR_PI) {
            return false;
        }
    }
    return true;
}

bool number_is_unrestricted(const field *K, const number *a) {
    return field_independent(K, &a->uses);
}

bool number_is_plainly_real(const field *K, const number *a) {
    for (slong g = 0; !a->is_rational && g < K->generator_count; g++) {
        if (set_has(&a->uses, g) && !K->generators[g].is_real) {
            return false;
        }
    }
    return true;
}

bool number_same(const field *K, const number *a, const number *b) {
    if (a == b || a->is_rational != b->is_rational) {
        return a == b;
    }
    return a->is_rational ? fmpq_equal(&a->rational, &b->rational)
                          : fmpz_mpoly_q_equal(&a->fraction, &b->fraction, K->ring);
}

const generator *number_get_generator(const field *K, const number *a) {
    for (slong g = 0; !a->is_rational && g < K->generator_count; g++) {
        if (set_has(&a->uses, g)) {
            return number_same(K, a, K->generators[g].value) ? &K->generators[g] : NULL;
        }
    }
    return NULL;
}

static bool is_parameter(const field *K, const generator_set *support, slong g) {
    return set_has(support, g) && K->generators[g].kind == GENERATOR_PARAMETER;
}

bool number_has_computed(const field *K, const number *a) {
    const generator_set support = field_support(K, &a->uses);
    bool has = false;
    for (slong g = 0; g < K->generator_count && !a->is_rational; g++) {
        has = has || (set_has(&support, g) && K->generators[g].kind == GENERATOR_COMPUTED);
    }
    return has;
}

bool number_has_parameters(const field *K, const number *a) {
    if (a->is_rational) {
        return false;
    }
    const generator_set support = field_support(K, &a->uses);
    for (slong g = 0; g < K->generator_count; g++) {
        if (is_parameter(K, &support, g)) {
            return true;
        }
    }
    return false;
}

bool number_has_parameter(const field *K, const number *a, const char *name) {
    const generator_set support = field_support(K, &a->uses);
    for (slong g = 0; g < K->generator_count; g++) {
        if (is_parameter(K, &support, g) && strcmp(K->generators[g].name, name) == 0) {
            return true;
        }
    }
    return false;
}

slong number_parameters(const char *const **names, field *K, const number *a) {
    const generator_set support = field_support(K, &a->uses);
    const char **found = POOL_NEW(K->memory, const char *, K->generator_count);
    size_t count = 0;
    for (slong g = 0; g < K->generator_count; g++) {
        if (is_parameter(K, &support, g)) {
            found[count++] = K->generators[g].name;
        }
    }
    text_sort(found, count);
    *names = found;
    return (slong)count;
}

slong poly_degree(poly p) {
    return p.length - 1;
}

generator_set poly_uses(poly p) {
    generator_set uses = {{0}};
    for (slong k = 0; k < p.length; k++) {
        set_join(&uses, &p.c[k]->uses);
    }
    return uses;
}

bool poly_has_parameters(const field *K, poly p) {
    for (slong k = 0; k < p.length; k++) {
        if (number_has_parameters(K, p.c[k])) {
            return true;
        }
    }
    return false;
}
