/* Lays a polynomial out as kernel steps. */
#include "plan/scheme.h"

typedef struct {
    program *code;
    scheme order;
    const polynomial *p;
    variable *z;
} scheme_builder;

holding scheme_holding(scheme order, slong n) {
    if (n < order.paired - 1) {
        return HELD_PAIR;
    }
    return n == order.paired - 1 || (n == 1 && order.split_slope) ? HELD_HALVES : HELD_SINGLE;
}

variable variable_new(step_id single, step_id wide) {
    variable z = {.wide = wide, .squarings = {single}};
    for (slong k = 1; k < MOST_SQUARINGS; k++) {
        z.squarings[k] = STEP_NONE;
    }
    return z;
}

/* z^(2^k). */
static step_id squared(const scheme_builder *self, slong k) {
    step_id *powers = self->z->squarings;
    if (k > 0 && powers[k] == STEP_NONE) {
        const step_id root = squared(self, k - 1);
        const char *name = self->code->steps[powers[0]].name;
        powers[k] = program_binary(self->code, OP_MUL, root, root);
        program_name(self->code, powers[k], "%s%ld", name, WORD(1) << k);
    }
    return powers[k];
}

static coefficient_steps fetch(const scheme_builder *self, slong n) {
    const polynomial *p = self->p;
    const coefficient_steps c = p->fetch(self->code, p->context, n, scheme_holding(self->order, n));
    if (c.hi != STEP_NONE) {
        program_name(self->code, c.hi, "%s%ld", p->letter, n);
    }
    if (c.lo != STEP_NONE) {
        program_name(self->code, c.lo, "%s%ld_lo", p->letter, n);
    }
    return c;
}

/* a*z + c, where a and c may be missing. */
static step_id multiply_add(program *code, step_id a, step_id z, step_id c) {
    if (a == STEP_NONE) {
        return c;
    }
    return c == STEP_NONE ? program_binary(code, OP_MUL, a, z)
                          : program_ternary(code, OP_MULADD, a, z, c);
}

static step_id named_sum(const scheme_builder *self, step_id sum, slong first, slong last) {
    return sum == STEP_NONE
               ? sum
               : program_name(self->code, sum, "%s%ld_%ld", self->p->letter, first, last);
}

static step_id estrin(const scheme_builder *self, slong first, slong count) {
    if (count <= 1) {
        return count == 1 ? fetch(self, first).hi : STEP_NONE;
    }
    const slong k = (slong)FLINT_BIT_COUNT((ulong)count - 1) - 1;
    const slong half = WORD(1) << k;
    const step_id low = estrin(self, first, half);
    const step_id high = estrin(self, first + half, count - half);
    const step_id sum = multiply_add(self->code, high, squared(self, k), low);
    return named_sum(self, sum, first, first + count - 1);
}

static step_id horner_step(const scheme_builder *self, step_id rest, slong n) {
    program *code = self->code;
    const coefficient_steps c = fetch(self, n);
    const step_id z = self->z->squarings[0];
    const holding held = scheme_holding(self->order, n);
    if (held == HELD_SINGLE) {
        return multiply_add(code, rest, z, c.hi);
    }
    if (rest != STEP_NONE) {
        rest = held == HELD_PAIR ? program_wide_product(code, rest, self->z->wide)
                                 : multiply_add(code, rest, z, c.lo);
    } else {
        rest = c.lo;
    }
    if (rest == STEP_NONE || c.hi == STEP_NONE) {
        return rest == STEP_NONE ? c.hi : rest;
    }
    return n < self->order.paired ? program_wide_sum(code, c.hi, rest)
                                  : program_binary(code, OP_ADD, c.hi, rest);
}

/* The sum of the terms from `first` on, over z^first. */
static step_id sum_from(const scheme_builder *self, slong first) {
    const scheme order = self->order;
    const slong count = self->p->count;
    /* Estrin's scheme takes singles only. */
    const slong held_wide = FLINT_MAX(order.paired, order.split_slope ? 2 : 0);
    const slong serial = FLINT_MIN(FLINT_MAX(order.serial, FLINT_MAX(held_wide, first)), count);
    step_id sum = estrin(self, serial, count - serial);
    for (slong n = serial - 1; n >= first; n--) {
        sum = named_sum(self, horner_step(self, sum, n), n, count - 1);
    }
    return sum;
}

step_id scheme_evaluate(program *code, scheme order, const polynomial *p, variable *z) {
    return sum_from(&(scheme_builder){code, order, p, z}, 0);
}

step_id scheme_add_higher_terms(program *code, scheme order, const polynomial *p, variable *z,
                                step_id low) {
    const scheme_builder self = {code, order, p, z};
    const step_id sum = sum_from(&self, 2);
    return multiply_add(code, sum, squared(&self, 1), low);
}

const char *polynomial_text(pool *memory, const char *letter, slong count, const char *z) {
    if (count == 1) {
        return pool_format(memory, "%s0", letter);
    }
    const char *start = pool_format(memory, "%s0 + %s1*%s", letter, letter, z);
    if (count == 2) {
        return start;
    }
    return pool_format(memory, "%s + %s%s%ld*%s^%ld", start, count > 3 ? "... + " : "", letter,
                       count - 1, z, count - 1);
}
