/* "Complex functions" in docs/proof/tails.md. */
#include "plan/tail/clearance.h"

#include "plan/settle.h"
#include "plan/tail/fit.h"

enum { CLEARANCE_BITS = 8, EXACT_BITS = 1024 };

/* The lead, and the largest other term of its order, which may nearly cancel it. */
typedef struct {
    const tail_form *form;
    const tail_term *terms[2]; /* the second may be NULL */
    arb_ptr squares[2];        /* of their moduli, as polynomials in w */
    arb_ptr difference;        /* of those */
    slong count;               /* of the coefficients of each */
    bound wanted;
} rivalry;

static const tail_term *rival_of(field *K, const tail_form *form) {
    const tail_term *rival = NULL;
    for (const tail_term *term = form->terms; term < form->terms + form->term_count; term++) {
        if (term != form->lead && term_is_level(form, K, term) &&
            (rival == NULL || bound_less(term_first_size(rival), term_first_size(term)))) {
            rival = term;
        }
    }
    return rival;
}

static rivalry rivalry_new(pool *memory, field *K, const tail_form *form) {
    rivalry self = {.form = form, .terms = {form->lead, rival_of(K, form)}};
    for (int i = 0; i < 2 && self.terms[i] != NULL; i++) {
        self.count = FLINT_MAX(self.count, 2 * self.terms[i]->length - 1);
    }
    for (int i = 0; i < 2; i++) {
        const tail_term *term = self.terms[i];
        self.squares[i] = pool_arb(memory, self.count);
        if (term != NULL) {
            _arb_vec_set(self.squares[i], term_square(memory, term), 2 * term->length - 1);
        }
    }
    self.difference = pool_arb(memory, self.count);
    _arb_vec_sub(self.difference, self.squares[0], self.squares[1], self.count, EXACT_BITS);
    return self;
}

/* A bound on a polynomial from coefficient `first` on. */
static bound size_from(arb_srcptr c, slong first, slong count, bound w) {
    bound sum = bound_si(0);
    for (slong n = count - 1; n >= 0; n--) {
        sum = up_add(up_mul(sum, w), n >= first ? ball_most(c + n) : bound_si(0));
    }
    return sum;
}

/* ||A| - |B|| is ||A|^2 - |B|^2| / (|A| + |B|). */
static bound clearance_on(const rivalry *self, interval t) {
    const tail_form *form = self->form;
    const bound w = form_largest_w(form, t);
    bound total = bound_si(0);
    for (int i = 0; i < 2; i++) {
        const bound square = size_from(self->squares[i], 0, self->count, w);
        total = up_add(total, interval_sqrt(interval_point(square)).high);
    }
    const bound apart = down_sub(interval_least(interval_of_ball(self->difference)),
                                 size_from(self->difference, 1, self->count, w));
    bound least = down_div(apart, total);
    for (slong i = 0; i < form->term_count; i++) {
        const tail_term *term = &form->terms[i];
        const bound own_error = form->terms[i].error;
        const bool is_counted = term == self->terms[0] || term == self->terms[1];
        least = down_sub(least, is_counted ? own_error
                                           : up_mul(term_scale(form, term, form->lead, t).high,
                                                    term_series_size(form, term, 0, t)));
    }
    return least;
}

static bool is_clear(const void *context, interval t) {
    const rivalry *self = context;
    return !bound_less(clearance_on(self, t), self->wanted);
}

bound form_clearance(bound *reach, field *K, const tail_form *form, interval t) {
    pool scratch;
    pool_init(&scratch);
    rivalry self = rivalry_new(&scratch, K, form);
    const bound far = clearance_on(&self, interval_point(t.low));
    self.wanted = bound_shorten(down_sub(far, bound_scale(far, -2)), CLEARANCE_BITS, ARF_RND_DOWN);
    *reach = claim_reach(is_clear, &self, t);
    pool_clear(&scratch);
    return self.wanted;
}
