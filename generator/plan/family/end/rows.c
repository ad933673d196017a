/* One recurrence serves every term. Choices on n - m make term m the special one. */
#include "plan/family/end/rows.h"

static step_id plus_ratio(algebra *code, step_id a, slong numerator, slong denominator) {
    const number *ratio = number_ratio(code->wanted->K, numerator, denominator);
    return algebra_add(code, a, algebra_constant(code, ratio));
}

static basis_term first_term(const basis_rows *self) {
    algebra *code = self->code;
    if (self->basis->order == 1) {
        return (basis_term){{code->one, code->zero}, code->one};
    }
    const step_id is_level = plus_ratio(code, self->of.m, -1, 2);
    const step_id g = algebra_choose(code, is_level, code->zero, code->one);
    return (basis_term){{g, algebra_choose(code, is_level, code->one, code->zero)}, code->one};
}

/* The right side of the recurrence: the sums over j of these multipliers times earlier terms. */
typedef struct {
    step_id on_g;  /* at s = r + n, times g */
    step_id slope; /* the divided difference from s to s + e, times v */
    step_id on_v;  /* at s + e, times v */
} term_sources;

/* `earlier` points just past the last of `count` terms. */
static term_sources sources_of(const basis_rows *self, step_id n, const basis_term *earlier,
                               slong count) {
    algebra *code = self->code;
    const step_id s = algebra_add(code, self->of.r, n);
    const step_id other = algebra_add(code, s, self->of.e);
    term_sources out = {code->zero, code->zero, code->zero};
    for (slong j = 1; j <= FLINT_MIN(count, self->basis->reach); j++) {
        const poly above = self->basis->above[j - 1];
        const step_id power = algebra_power(code, self->radius, j);
        step_id value = code->zero, slope = code->zero;
        for (slong i = above.length - 1; i >= 0; i--) {
            const step_id c = algebra_mul(code, lower_number(code, above.c[i]), power);
            slope = algebra_muladd(code, slope, other, value);
            value = algebra_muladd(code, value, s, c);
        }
        const step_id *rows = earlier[-j].rows;
        const step_id moved = algebra_muladd(code, slope, self->of.e, value);
        out.on_g = algebra_muladd(code, value, rows[ROW_G], out.on_g);
        out.slope = algebra_muladd(code, slope, rows[ROW_V], out.slope);
        out.on_v = algebra_muladd(code, moved, rows[ROW_V], out.on_v);
    }
    return out;
}

/* Term n >= 1. */
static basis_term next_term(const basis_rows *self, step_id n, const basis_term *earlier,
                            slong count) {
    algebra *code = self->code;
    algebra_role(code, "term_part");
    const term_sources from = sources_of(self, n, earlier, count);
    const step_id over_n = algebra_div(code, from.on_g, n);
    if (self->basis->order == 1) {
        return (basis_term){{over_n, code->zero}, code->one};
    }
    const step_id past = algebra_sub(code, n, self->of.m);
    const step_id is_special = plus_ratio(code, algebra_mul(code, past, past), -1, 2);
    const step_id below_v = algebra_mul(code, algebra_add(code, n, self->of.e), past);
    const step_id v =
        algebra_choose(code, is_special, code->one, algebra_div(code, from.on_v, below_v));
    const step_id kappa = algebra_choose(code, is_special, over_n, earlier[-1].kappa);
    const step_id own = algebra_mul(code, algebra_add(code, n, past), v);
    const step_id above =
        algebra_muladd(code, kappa, algebra_sub(code, from.slope, own), from.on_g);
    const step_id g =
        algebra_div(code, above, algebra_mul(code, n, algebra_sub(code, past, self->of.e)));
    return (basis_term){{algebra_choose(code, is_special, code->zero, g), v}, kappa};
}

const basis_term *rows_first_terms(const basis_rows *self, slong count) {
    basis_term *terms = POOL_NEW(self->code->memory, basis_term, count);
    terms[0] = first_term(self);
    for (slong n = 1; n < count; n++) {
        terms[n] = next_term(self, algebra_integer(self->code, n), terms + n, n);
    }
    return terms;
}

/* The loop starts at index 1. */
typedef struct {
    const basis_rows *rows;
    algebra *code;
    slong window;
    basis_term first;
    basis_term *terms; /* this turn's, after the window that the loop carries */
    step_id is_early;
} row_loop;

static const char ROW_LETTERS[] = "gv";

/* What derivative d brings down from the term at this place in the turn. */
static step_id weight_at(algebra *code, slong position, slong d) {
    step_id weight = code->one;
    for (slong i = 0; i < d; i++) {
        const number *offset = number_si(code->wanted->K, position - i);
        weight = algebra_mul(code, weight, algebra_index(code, RUNS_EACH_TURN, offset));
    }
    return weight;
}

/* Each step that an assignment reads has a name, so that it is computed before any of them. */
static void add_turn(const row_loop *loop) {
    algebra *code = loop->code;
    for (slong i = 0; i < loop->window * ROW_COUNT; i++) {
        const slong back = i / ROW_COUNT + 1, row = i % ROW_COUNT;
        const char *name = pool_format(code->memory, "last_%c%ld", ROW_LETTERS[row], (long)back);
        loop->terms[-back].rows[row] =
            row < loop->rows->basis->order
                ? algebra_carried(code, back == 1 ? loop->first.rows[row] : code->zero, name)
                : code->zero;
    }
    loop->terms[-1].kappa = algebra_carried(code, code->one, "last_kappa");
    for (slong i = 0; i < LOOP_TURN_TERMS; i++) {
        basis_term *own = loop->terms + i;
        *own = next_term(loop->rows, weight_at(code, i, 1), own, loop->window);
        algebra_name(code, own->rows[ROW_G], "term_g%ld", (long)i);
        algebra_name(code, own->rows[ROW_V], "term_v%ld", (long)i);
        algebra_name(code, own->kappa, "kappa_%ld", (long)i);
    }
}

/* `powers` are the factors of this turn's terms. */
static step_id carry_sum(const row_loop *loop, slong row, slong d, const step_id *powers,
                         const char *stem) {
    algebra *code = loop->code;
    const char *name = pool_format(code->memory, "%s_%c%ld", stem, ROW_LETTERS[row], (long)d);
    const step_id self = algebra_carried(code, d == 0 ? loop->first.rows[row] : code->zero, name);
    algebra_role(code, "turn_sum");
    step_id turn = code->zero;
    for (slong i = 0; i < LOOP_TURN_TERMS; i++) {
        const step_id term = algebra_mul(code, powers[i], loop->terms[i].rows[row]);
        turn = algebra_muladd(code, weight_at(code, i, d), term, turn);
    }
    algebra_assign(code, self, algebra_add(code, turn, self), loop->is_early);
    return self;
}

/* powers[0] is also the factor of the tail, once the loop is over. */
static const step_id *sums_of(const row_loop *loop, slong row, slong derivative,
                              const step_id *powers, step_id rest) {
    algebra *code = loop->code;
    step_id *sums = POOL_NEW(code->memory, step_id, derivative + 1);
    for (slong d = 0; d <= derivative; d++) {
        const char *stem = powers[0] == code->one ? "whole" : "sum";
        const step_id sum =
            row < loop->rows->basis->order ? carry_sum(loop, row, d, powers, stem) : code->zero;
        algebra_role(code, "tail_bound");
        const step_id weight = algebra_mul(code, weight_at(code, 0, d), powers[0]);
        sums[d] = algebra_widen(code, sum, algebra_mul(code, weight, rest));
    }
    return sums;
}

/* For each row, the sizes of the last terms. With q <= 1/2, they bound the sizes of the rest. */
static void last_sizes(step_id rest[ROW_COUNT], const row_loop *loop) {
    algebra *code = loop->code;
    algebra_role(code, "term_sizes");
    rest[ROW_G] = rest[ROW_V] = code->zero;
    for (slong i = 0; i < loop->window * ROW_COUNT; i++) {
        const step_id size = algebra_abs(code, loop->terms[-1 - i / ROW_COUNT].rows[i % ROW_COUNT]);
        rest[i % ROW_COUNT] = algebra_add(code, rest[i % ROW_COUNT], size);
    }
    const step_id kappa = algebra_abs(code, loop->terms[-1].kappa);
    rest[ROW_G] = algebra_muladd(code, kappa, rest[ROW_V], rest[ROW_G]);
}

/* From the oldest term, so that none is overwritten before it is read. */
static void carry_terms(const row_loop *loop, step_id is_large) {
    for (slong back = loop->window; back >= 1; back--) {
        for (slong row = 0; row < loop->rows->basis->order; row++) {
            algebra_assign(loop->code, loop->terms[-back].rows[row],
                           loop->terms[LOOP_TURN_TERMS - back].rows[row], is_large);
        }
    }
    algebra_assign(loop->code, loop->terms[-1].kappa, loop->terms[LOOP_TURN_TERMS - 1].kappa,
                   loop->is_early);
}

row_sums rows_sum(const basis_rows *self, step_id s, bound tail) {
    const slong derivative = regular_basis_derivative(self->basis);
    algebra *code = self->code;
    code->form.loop = (loop_range){1, 1, LOOP_INDEX_LIMIT};
    row_loop loop = {self, code, FLINT_MAX(self->basis->reach, 1), first_term(self), NULL, 0};
    loop.terms = POOL_NEW(code->memory, basis_term, loop.window + LOOP_TURN_TERMS) + loop.window;
    const step_id least = algebra_integer(code, regular_basis_least_terms(self->basis));
    loop.is_early =
        algebra_name(code, algebra_less(code, weight_at(code, 0, 1), least), "is_early");
    add_turn(&loop);

    step_id ones[LOOP_TURN_TERMS], powers[LOOP_TURN_TERMS + 1];
    powers[0] = s == code->one ? s : algebra_carried(code, s, "last_power");
    for (slong i = 0; i < LOOP_TURN_TERMS; i++) {
        ones[i] = code->one;
        powers[i + 1] =
            algebra_name(code, algebra_mul(code, powers[i], s), "power_%ld", (long)i + 1);
    }
    step_id rest[ROW_COUNT];
    last_sizes(rest, &loop);
    row_sums out = {.kappa = loop.terms[-1].kappa};
    for (slong row = 0; row < ROW_COUNT; row++) {
        out.at_radius[row] = sums_of(&loop, row, derivative, ones, rest[row]);
        out.at_s[row] = s == code->one ? out.at_radius[row]
                                       : sums_of(&loop, row, derivative, powers, rest[row]);
    }
    const step_id both = algebra_add(code, rest[ROW_G], rest[ROW_V]);
    const step_id tested = algebra_mul(code, weight_at(code, 0, derivative), both);
    const step_id small = algebra_constant(code, number_arf(code->wanted->K, AS_ARF(tail)));
    carry_terms(&loop, algebra_name(code, algebra_less(code, small, tested), "is_large"));
    if (s != code->one) {
        algebra_assign(code, powers[0], powers[LOOP_TURN_TERMS], loop.is_early);
    }
    return out;
}
