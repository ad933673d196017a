/* Writes the conditions as a matrix, with a column for each multiple, and uses Cramer's rule. */
#include "plan/family/conditions/multiples.h"

#include "boundary/open.h"
#include "plan/family/conditions/resonance.h"
#include "plan/family/conditions/walk.h"

enum { SEARCHED_STEP_LIMIT = 96 }; /* with longer walks, no resonance is looked for */

typedef struct {
    walk_request asked;
    const family *route;
} planned_walk;

struct multiples_plan {
    const request *wanted;
    const open_conditions *open;
    const local_solution **columns[2]; /* of the pin's space, and of the other */
    const local_solution *wronskian;   /* of the other space's two columns, if that serves */
    const number *meeting;             /* where the two spaces are matched */
    const open_probe *probe;
    planned_walk *walks;
    slong walk_count;
};

/* Row i says that the sum over j of entries[i][j] times multiple j is entries[i][size]. */
typedef struct {
    algebra *code;
    multiples_plan *of;
    bool is_wide;
    const step_id *probed; /* the state of the pin's one solution, in place of its walk; or NULL */
    slong steps_left;      /* negative once the walks are too long; the entries then mean nothing */
    slong size;
    step_id entries[OPEN_MULTIPLE_LIMIT][OPEN_MULTIPLE_LIMIT + 1];
} condition_matrix;

/* y and its derivatives below its order. */
static const step_id *state_of(condition_matrix *m, const local_solution *y, bool is_forced,
                               const number *goal) {
    multiples_plan *self = m->of;
    field *K = self->wanted->K;
    const walk_request asked = {y, is_forced, goal, m->is_wide};
    if (m->probed != NULL && y == self->columns[0][1]) {
        return m->probed;
    }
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
    const family *route = self->walks[i].route;
    if (route != NULL && route->segment_count <= m->steps_left) {
        m->steps_left -= route->segment_count;
        return walk_write(m->code, route, asked);
    }
    m->steps_left = y->part_count > 0 ? -1 : m->steps_left;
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
        const step_id *state = NULL;
        for (const open_term *term = row->terms; term < row->terms + row->count; term++) {
            if (state == NULL || term->point != term[-1].point) {
                state = state_of(m, m->of->columns[0][j], j == 0, term->point);
            }
            sum = algebra_muladd(code, lower_number(code, term->factor), state[term->order], sum);
        }
        m->entries[i][j > 0 ? j - 1 : m->size] = j > 0 ? sum : algebra_neg(code, sum);
    }
}

/* The solution from the pin and that from the other station have the same state between them. */
static void add_match(condition_matrix *m, slong first_row) {
    const open_conditions *open = m->of->open;
    for (slong i = 0; i < open->pin.count + open->other.count; i++) {
        const bool is_other = i >= open->pin.count;
        const slong j = is_other ? i - open->pin.count : i;
        const step_id *state = state_of(m, m->of->columns[is_other][j], j == 0, m->of->meeting);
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
    const step_id *w = state_of(m, self->columns[0][1], false, m->of->meeting);
    const step_id *v = state_of(m, self->columns[1][1], false, m->of->meeting);
    const step_id product = algebra_mul(code, w[0], v[1]);
    m->entries[0][0] = algebra_sub(code, product, algebra_mul(code, w[1], v[0]));
    m->entries[0][1] = state_of(m, self->wronskian, false, m->of->meeting)[0];
}

static condition_matrix matrix_of(algebra *code, multiples_plan *self, bound tail, slong step_limit,
                                  const step_id *probed) {
    const open_conditions *open = self->open;
    condition_matrix m = {.code = code,
                          .of = self,
                          .is_wide =
                              bound_less(tail, bound_2exp(-self->wanted->type->precision - 4)),
                          .probed = probed,
                          .steps_left = step_limit,
                          .size = open->pin.count - 1};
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

bool multiples_fit(multiples_plan *self, bound tail, slong step_limit) {
    pool scratch;
    pool_init(&scratch);
    const bool fits =
        matrix_of(algebra_new(&scratch, self->wanted, 0), self, tail, step_limit, NULL)
            .steps_left >= 0;
    pool_clear(&scratch);
    return fits;
}

/* Those of the pin's columns. */
static const step_id *solved(algebra *code, multiples_plan *self, bound tail,
                             const step_id *probed) {
    const condition_matrix m = matrix_of(code, self, tail, WALK_STEP_LIMIT, probed);
    if (m.steps_left < 0) {
        diag *log = field_log(self->wanted->K);
        log->where = self->open->where;
        diag_fail(log, STATUS_CANNOT,
                  "over these ranges, the ways between the conditions take more than the limit of "
                  "%d steps",
                  WALK_STEP_LIMIT);
        diag_remedy(log, "narrow the ranges, or move the conditions nearer together");
    }
    algebra_role(code, "condition_minor");
    const step_id determinant = minor_of(&m, 0, 0, -1);
    step_id *multiples = POOL_NEW(code->memory, step_id, self->open->pin.count);
    multiples[0] = code->one;
    for (slong j = 1; j < self->open->pin.count; j++) {
        multiples[j] = algebra_div(code, minor_of(&m, 0, 0, j - 1), determinant);
    }
    return multiples;
}

const step_id *multiples_write(algebra *code, multiples_plan *self, bound tail) {
    const open_conditions *open = self->open;
    const step_id *of_columns = solved(code, self, tail, NULL);
    step_id *multiples = POOL_NEW(code->memory, step_id, open->parts->part_count);
    for (slong i = 0; i < open->parts->part_count; i++) {
        multiples[i] = of_columns[open->part_columns[i]];
    }
    return multiples;
}

const open_probe *multiples_probe(const multiples_plan *self) {
    return self->probe;
}

step_id multiples_from_probe(algebra *code, multiples_plan *self, const step_id *state,
                             bound tail) {
    return solved(code, self, tail, state)[1];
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

/* As far from the other station as its own series go, but no more than halfway to the pin. */
static const number *meeting_of(const multiples_plan *self) {
    field *K = self->wanted->K;
    const local_operator *pin = &self->open->pin.formal->op, *other = &self->open->other.formal->op;
    const number *meeting = pin->point != NULL ? pin->point : other->point;
    if (pin->point != NULL && other->point != NULL) {
        meeting = number_div_si(K, number_add(K, pin->point, other->point), 2);
    } else {
        meeting = meeting != NULL ? number_add_si(K, meeting, pin->direction) : number_si(K, 0);
    }
    for (slong j = 0; j < self->open->other.count && field_ok(K); j++) {
        const local_solution *y =
            j == 0 && self->wronskian != NULL ? self->wronskian : self->columns[1][j];
        if (y->part_count > 0) {
            meeting = walk_reach(self->wanted, (walk_request){y, j == 0, meeting, true});
        }
    }
    return meeting;
}

static const open_probe *probe_of(const multiples_plan *self) {
    const open_conditions *open = self->open;
    field *K = self->wanted->K;
    const number *point = self->meeting;
    slong derivative = point != NULL ? open->pin.formal->op.ode->order - 1 : 0;
    bool is_one = open->pin.count == 2 && self->columns[0][0]->part_count == 0;
    for (slong i = 0; i < open->row_count; i++) {
        for (slong k = 0; k < open->rows[i].count; k++) {
            const open_term *term = &open->rows[i].terms[k];
            is_one = is_one && (point == NULL || number_equal(K, point, term->point));
            point = term->point;
            derivative = FLINT_MAX(derivative, term->order);
        }
    }
    if (!is_one || point == NULL || !equation_is_homogeneous(open->pin.formal->op.ode)) {
        return NULL;
    }
    open_probe *probe = POOL_NEW(field_pool(K), open_probe, 1);
    *probe = (open_probe){
        bound_round(self->wanted->type, lower_range(self->wanted, point).low, ARF_RND_NEAR),
        derivative};
    const bool is_exact =
        bound_is_finite(probe->at) &&
        number_test_zero(K, number_sub(K, point, number_arf(K, AS_ARF(probe->at)))) == TRUTH_YES;
    return is_exact ? probe : NULL;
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
    self->meeting = self->open->other.count > 0 ? meeting_of(self) : NULL;
    self->probe = probe_of(self);
    pool scratch;
    pool_init(&scratch);
    algebra *code = algebra_new(&scratch, wanted, 0);
    const condition_matrix m = matrix_of(code, self, bound_si(1), SEARCHED_STEP_LIMIT, NULL);
    if (field_ok(wanted->K) && m.steps_left >= 0) {
        resonance_refuse(code, minor_of(&m, 0, 0, -1));
    }
    pool_clear(&scratch);
    return field_ok(wanted->K) ? self : NULL;
}
