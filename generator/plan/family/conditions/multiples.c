/* Writes the conditions as a matrix, with a column for each multiple, and uses Cramer's rule. */
#include "plan/family/conditions/multiples.h"

#include "boundary/open.h"
#include "plan/family/conditions/resonance.h"
#include "plan/family/conditions/walk.h"

typedef struct {
    walk_request asked;
    const family *route;
} planned_walk;

struct multiples_plan {
    const request *wanted;
    const open_conditions *open;
    const local_solution **columns[2]; /* of the pin's space, and of the other */
    const local_solution *wronskian;   /* of the other space's two columns, if that serves */
    const number *meetings[2];         /* where the spaces are matched, by `is_wide` */
    planned_walk *walks;
    slong walk_count;
};

/* Row i says that the sum over j of entries[i][j] times multiple j is entries[i][size]. */
typedef struct {
    algebra *code;
    multiples_plan *of;
    bool is_wide;
    slong size;
    step_id entries[OPEN_MULTIPLE_LIMIT][OPEN_MULTIPLE_LIMIT + 1];
} condition_matrix;

/* y and its derivatives below its order. */
static const step_id *state_of(const condition_matrix *m, const local_solution *y, bool is_forced,
                               const number *goal) {
    multiples_plan *self = m->of;
    field *K = self->wanted->K;
    const walk_request asked = {y, is_forced, goal, m->is_wide};
    slong i = 0;
    while (i < self->walk_count &&
           (self->walks[i].asked.y != y || self->walks[i].asked.is_wide != m->is_wide ||
            !number_equal(K, self->walks[i].asked.goal, goal))) {
        i++;
    }
    if (i == self->walk_count) {
        const family *route =
            y->part_count > 0 && field_ok(K) ? walk_plan(self->wanted, asked) : NULL;
        *POOL_APPEND(field_pool(K), self->walks, self->walk_count) = (planned_walk){asked, route};
    }
    if (self->walks[i].route != NULL) {
        return walk_write(m->code, self->walks[i].route, asked);
    }
    step_id *zeros = POOL_NEW(m->code->memory, step_id, y->basis.op.ode->order);
    for (slong k = 0; k < y->basis.op.ode->order; k++) {
        zeros[k] = m->code->zero;
    }
    return zeros;
}

static void add_row(condition_matrix *m, slong i, const open_row *row) {
    algebra *code = m->code;
    for (slong j = 0; j < m->of->open->pin.count; j++) {
        step_id sum = lower_number(code, row->exact[j]);
        for (const open_term *term = row->terms; term < row->terms + row->count; term++) {
            const step_id *state = state_of(m, m->of->columns[0][j], j == 0, term->point);
            sum = algebra_muladd(code, lower_number(code, term->factor), state[term->order], sum);
        }
        m->entries[i][j > 0 ? j - 1 : m->size] = j > 0 ? sum : algebra_neg(code, sum);
    }
}

/* Halfway between two finite stations. From a finite one toward infinity, it is where the expansion
 * there starts to serve. */
static const number *find_meeting(const condition_matrix *m) {
    const multiples_plan *self = m->of;
    field *K = self->wanted->K;
    const local_operator *pin = &self->open->pin.formal->op;
    const number *other = self->open->other.formal->op.point;
    if (other == NULL || pin->point != NULL) {
        return other == NULL ? number_si(K, 0)
                             : number_div_si(K, number_add(K, pin->point, other), 2);
    }
    const walk_request asked = {self->open->parts, false, other, m->is_wide};
    const number *start = walk_far_start(self->wanted, asked);
    const number *gap = number_sub(K, start, other);
    const bool is_clear =
        bound_less(bound_2exp(-20), interval_least(lower_range(self->wanted, gap)));
    return is_clear ? start : number_add_si(K, other, pin->direction);
}

static const number *meeting_of(const condition_matrix *m) {
    const number **meeting = &m->of->meetings[m->is_wide];
    *meeting = *meeting != NULL ? *meeting : find_meeting(m);
    return *meeting;
}

/* The solution from the pin and that from the other station have the same state between them. */
static void add_match(condition_matrix *m, slong first_row) {
    const open_conditions *open = m->of->open;
    for (slong i = 0; i < open->pin.count + open->other.count; i++) {
        const bool is_other = i >= open->pin.count;
        const slong j = is_other ? i - open->pin.count : i;
        const step_id *state = state_of(m, m->of->columns[is_other][j], j == 0, meeting_of(m));
        const slong column = j == 0 ? m->size : i - 1 - is_other;
        for (slong k = 0; k < m->size - first_row; k++) {
            step_id *entry = &m->entries[first_row + k][column];
            *entry = (is_other == (j == 0) ? algebra_add : algebra_sub)(m->code, *entry, state[k]);
        }
    }
}

/* With y = multiple*w, the Wronskian with the other space's free column says what the multiple is.
 */
static void add_wronskians(condition_matrix *m) {
    algebra *code = m->code;
    const multiples_plan *self = m->of;
    const step_id *w = state_of(m, self->columns[0][1], false, meeting_of(m));
    const step_id *v = state_of(m, self->columns[1][1], false, meeting_of(m));
    const step_id product = algebra_mul(code, w[0], v[1]);
    m->entries[0][0] = algebra_sub(code, product, algebra_mul(code, w[1], v[0]));
    m->entries[0][1] = state_of(m, self->wronskian, false, meeting_of(m))[0];
}

static condition_matrix matrix_of(algebra *code, multiples_plan *self, bool is_wide) {
    const open_conditions *open = self->open;
    condition_matrix m = {code, self, is_wide, open->pin.count - 1, {{0}}};
    if (self->wronskian != NULL) {
        add_wronskians(&m);
        return m;
    }
    m.size += FLINT_MAX(open->other.count - 1, 0);
    for (slong i = 0; i < m.size; i++) {
        for (slong j = 0; j <= m.size; j++) {
            m.entries[i][j] = code->zero;
        }
    }
    for (slong i = 0; i < open->row_count; i++) {
        add_row(&m, i, &open->rows[i]);
    }
    if (open->other.count > 0) {
        add_match(&m, open->row_count);
    }
    return m;
}

/* The minor of the rows from `row` on and of the columns that are not `used`, with the right-hand
 * column in the place of `replaced`. It needs no pivot, which might be 0 for some parameters. */
static step_id minor_of(const condition_matrix *m, slong row, ulong used, slong replaced) {
    step_id sum = row == m->size ? m->code->one : m->code->zero;
    bool is_negated = false;
    for (slong j = 0; j < m->size; j++) {
        if ((used >> j) % 2 == 0) {
            const step_id entry = m->entries[row][j == replaced ? m->size : j];
            const step_id rest = minor_of(m, row + 1, used | UWORD(1) << j, replaced);
            sum = (is_negated ? algebra_sub : algebra_add)(m->code, sum,
                                                           algebra_mul(m->code, entry, rest));
            is_negated = !is_negated;
        }
    }
    return sum;
}

const step_id *multiples_write(algebra *code, multiples_plan *self, bound tail) {
    const open_conditions *open = self->open;
    const bool is_wide = bound_less(tail, bound_2exp(-self->wanted->type->precision - 4));
    const condition_matrix m = matrix_of(code, self, is_wide);
    algebra_role(code, "condition_minor");
    const step_id determinant = minor_of(&m, 0, 0, -1);
    step_id *multiples = POOL_NEW(code->memory, step_id, open->parts->part_count);
    for (slong i = 0; i < open->parts->part_count; i++) {
        const slong column = open->part_columns[i];
        multiples[i] = column == 0 ? code->one
                                   : algebra_div(code, minor_of(&m, 0, 0, column - 1), determinant);
    }
    return multiples;
}

/* The Wronskian of the other space's columns, where the first is a multiple of one monomial and
 * the second is the other. The first has poles where the exponents are a whole number apart, but
 * the Wronskian has none: it solves the equation of the two highest coefficients. */
static const local_solution *wronskian_of(const multiples_plan *self) {
    const open_conditions *open = self->open;
    const solution_space *other = &open->other;
    const equation *ode = open->pin.formal->op.ode;
    field *K = ode->K;
    if (ode->order != 2 || !equation_is_homogeneous(ode) || open->pin.count != 2 ||
        other->count != 2 || self->columns[0][0]->part_count > 0 ||
        other->formal->op.point == NULL || formal_is_asymptotic(other->formal) ||
        formal_monomial(other->formal, 1)->log_power > 0) {
        return NULL;
    }
    const number *const *a = other->columns[0], *const *b = other->columns[1];
    const number *gap = number_sub(K, formal_monomial(other->formal, 1)->exponent,
                                   formal_monomial(other->formal, 0)->exponent);
    const number *cross = number_sub(K, number_mul(K, a[0], b[1]), number_mul(K, a[1], b[0]));
    equation *first = POOL_NEW(field_pool(K), equation, 1);
    *first = *ode;
    first->order = 1;
    first->coefficients++;
    first->polynomials = ode->polynomials != NULL ? ode->polynomials + 1 : NULL;
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    const number **weight = number_vector(K, 1);
    *weight = number_mul_si(K, number_mul(K, cross, gap), other->formal->op.direction);
    const number *const *column = weight;
    return formal_at(formal, first, other->formal->op.point, other->formal->op.direction) ==
                   STATUS_OK
               ? space_solution(&(solution_space){formal, &column, 1}, 0)
               : NULL;
}

multiples_plan *multiples_open(const request *wanted) {
    pool *memory = field_pool(wanted->K);
    multiples_plan *self = POOL_NEW(memory, multiples_plan, 1);
    *self = (multiples_plan){.wanted = wanted, .open = wanted->open_conditions};
    for (int is_other = 0; is_other < 2; is_other++) {
        const solution_space *space = is_other ? &self->open->other : &self->open->pin;
        self->columns[is_other] = POOL_NEW(memory, const local_solution *, space->count);
        for (slong j = 0; j < space->count; j++) {
            self->columns[is_other][j] = space_solution(space, j);
        }
    }
    self->wronskian = wronskian_of(self);
    pool scratch;
    pool_init(&scratch);
    algebra *code = algebra_new(&scratch, wanted, 0);
    const condition_matrix m = matrix_of(code, self, false);
    if (field_ok(wanted->K)) {
        resonance_refuse(code, minor_of(&m, 0, 0, -1));
    }
    pool_clear(&scratch);
    return field_ok(wanted->K) ? self : NULL;
}
