/* Halves a symmetric problem. That removes the zeros of the determinant at which the solution has
 * the wrong parity for its normalisation. "Symmetry" in docs/proof/eigenvalue.md has the argument.
 */
#include "boundary/eigen/search.h"

#include "number/local.h"

typedef struct {
    field *K;
    const shooting *whole;
    const boundary_problem *posed;
    const number *centre;
    slong stride; /* of the stations in a row */
} mirror;

static const number *find_centre(const shooting *s) {
    const shot_station *first = s->stations;
    const shot_station *last = first + s->station_count - 1;
    if (first->at.point == NULL && last->at.point == NULL && s->station_count > 2) {
        first++;
        last--;
    }
    if (first->at.point == NULL || last->at.point == NULL) {
        return NULL;
    }
    return number_div_si(s->eq.K, number_add(s->eq.K, first->at.point, last->at.point), 2);
}

/* Whether f(centre - t) is shown to be sign*f(centre + t). */
static bool has_parity(const mirror *m, const expr *f, int sign) {
    field *K = m->K;
    const expr *right = expr_localize(K, f, m->centre, 1);
    const parity evident = expr_parity(K, right);
    if (evident != PARITY_NONE) {
        return expr_is_plainly_zero(f) || (evident == PARITY_EVEN) == (sign > 0);
    }
    const expr *left = expr_localize(K, f, m->centre, -1);
    local_form form;
    return local_form_of(&form, K, (sign > 0 ? expr_sub : expr_add)(K, left, right)) ==
               LOCAL_FOUND &&
           form.count == 0;
}

/* The centre is ordinary, so the leading coefficient is even. */
static bool equation_is_symmetric(const mirror *m) {
    const equation *ode = m->posed->ode;
    bool is_symmetric = equation_is_homogeneous(ode);
    for (slong i = 0; i <= ode->order && is_symmetric; i++) {
        is_symmetric = has_parity(m, ode->coefficients[i], (ode->order - i) % 2 == 0 ? 1 : -1);
    }
    return is_symmetric;
}

/* The same term of the function sign*y(2*centre - x). */
static condition_term reflect(const mirror *m, condition_term term, int sign) {
    field *K = m->K;
    term.at.sign = -term.at.sign;
    if (term.at.point != NULL) {
        term.at.point = number_sub(K, number_mul_si(K, m->centre, 2), term.at.point);
    }
    term.factor = number_mul_si(K, term.factor, term.order % 2 == 0 ? sign : -sign);
    return term;
}

/* Its index, or the number of stations if there is none there. */
static slong station_at(const mirror *m, location at) {
    slong i = 0;
    while (i < m->whole->station_count && !location_same(m->K, m->whole->stations[i].at, at)) {
        i++;
    }
    return i;
}

static bool is_mentioned(const mirror *m, condition_term term) {
    bool is_found = false;
    for (slong i = 0; i < m->posed->count; i++) {
        const condition *own = &m->posed->conditions[i];
        for (slong j = 0; j < own->count && !is_found; j++) {
            is_found =
                own->terms[j].order == term.order && location_same(m->K, own->terms[j].at, term.at);
        }
    }
    return is_found;
}

/* Whether each term's image is at a station, and has to have a limit if the term has to. */
static bool terms_have_images(const mirror *m) {
    bool have = true;
    for (slong i = 0; i < m->posed->count; i++) {
        const condition *own = &m->posed->conditions[i];
        for (slong j = 0; j < own->count && have; j++) {
            const condition_term image = reflect(m, own->terms[j], 1);
            const slong at = station_at(m, image.at);
            have = image.written_as == NULL && at < m->whole->station_count &&
                   (m->whole->stations[at].kind == STATION_ORDINARY || is_mentioned(m, image));
        }
    }
    return have;
}

/* The condition as a row over the limits; with a sign, its image. */
static poly row_of(const mirror *m, const condition *own, int sign) {
    if (own->value == NULL) {
        return (poly){0};
    }
    poly row = poly_constant(m->K, own->value);
    for (slong j = 0; j < own->count; j++) {
        const condition_term term = sign != 0 ? reflect(m, own->terms[j], sign) : own->terms[j];
        const slong index = 1 + station_at(m, term.at) * m->stride + term.order;
        row = poly_add(m->K, row, poly_monomial(m->K, term.factor, index));
    }
    return row;
}

static bool conditions_are_symmetric(const mirror *m, int sign) {
    echelon earlier = {.K = m->K};
    for (slong i = 0; i < m->posed->count; i++) {
        echelon_add(&earlier, row_of(m, &m->posed->conditions[i], 0));
    }
    bool are = true;
    for (slong i = 0; i < m->posed->count && are; i++) {
        are = shooting_row_follows(&earlier, row_of(m, &m->posed->conditions[i], sign));
    }
    return are;
}

static condition fold_condition(const mirror *m, condition own, int sign) {
    condition_term *terms = POOL_NEW(field_pool(m->K), condition_term, own.count);
    for (slong j = 0; j < own.count; j++) {
        const location at = own.terms[j].at;
        const bool is_left =
            at.point == NULL ? at.sign < 0 : number_compare(m->K, at.point, m->centre) < 0;
        terms[j] = is_left ? reflect(m, own.terms[j], sign) : own.terms[j];
    }
    own.terms = terms;
    return own;
}

static const boundary_problem *fold(const mirror *m, int sign) {
    pool *memory = field_pool(m->K);
    const slong order = m->posed->ode->order;
    condition *list = POOL_NEW(memory, condition, m->posed->count + order);
    boundary_problem *half = POOL_NEW(memory, boundary_problem, 1);
    *half = *m->posed;
    half->conditions = list;
    for (slong i = 0; i < m->posed->count; i++) {
        list[i] = fold_condition(m, m->posed->conditions[i], sign);
    }
    for (slong k = sign > 0; k < order; k += 2) {
        condition_term *term = POOL_NEW(memory, condition_term, 1);
        *term = (condition_term){.factor = number_si(m->K, 1), .at = {m->centre, 0}, .order = k};
        list[half->count++] = (condition){.terms = term, .count = 1, .value = number_si(m->K, 0)};
    }
    return half;
}

const boundary_problem *fold_problem(shooting *whole, const boundary_problem *posed) {
    field *K = whole->eq.K;
    field_attempt trial;
    attempt_begin(&trial, K);
    mirror m = {K, whole, posed, find_centre(whole), 1};
    for (slong i = 0; i < whole->station_count; i++) {
        m.stride = FLINT_MAX(m.stride, whole->stations[i].orders[1] + 1);
    }
    int sign = 0;
    if (whole->station_count > 1 && m.centre != NULL && terms_have_images(&m)) {
        sign = conditions_are_symmetric(&m, 1) ? 1 : conditions_are_symmetric(&m, -1) ? -1 : 0;
    }
    const bool folds = sign != 0 && station_is_ordinary(&whole->eq, (location){m.centre, 0}) &&
                       equation_is_symmetric(&m);
    const boundary_problem *half = folds ? fold(&m, sign) : NULL;
    return attempt_end(&trial, K) ? half : NULL;
}
