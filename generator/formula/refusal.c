/* Words what a survey has found wrong. */
#include <string.h>

#include "enclose/ball.h"
#include "formula/guard.h"
#include "syntax/print.h"

enum { ROUGH_BITS = 64, SHORT_TEXT = 16 };

static const char *tree_text(const survey *s, const expr *e) {
    return print_expr(s->g->K, e, s->variable, NULL, NOTATION_PLAIN, POSITION_ALONE);
}

/* abs(u) is parsed as sqrt(u^2). */
static const char *part_text(const inspection *job) {
    if (job->must_keep_sign) {
        return pool_format(field_pool(job->s->g->K), "abs(%s)",
                           tree_text(job->s, job->origin->left->left));
    }
    return job->origin == NULL ? "the formula" : tree_text(job->s, job->origin);
}

static void mark(const inspection *job) {
    if (job->origin != NULL && job->origin->where.source != NULL) {
        diag_mark(field_log(job->s->g->K), job->origin->where);
    }
}

static arb_srcptr location_ball(field *K, location x) {
    if (x.exact == NULL) {
        return x.near;
    }
    arb_ptr near = pool_arb(field_pool(K), 1);
    number_enclose_real(near, K, x.exact, 2 * (slong)ROUGH_BITS);
    return near;
}

static const char *location_text(const survey *s, location x) {
    field *K = s->g->K;
    return x.exact != NULL && strlen(number_text(K, x.exact)) <= SHORT_TEXT
               ? pool_format(field_pool(K), "%s = %s", s->variable, number_text(K, x.exact))
               : pool_format(field_pool(K), "about %s = %s", s->variable,
                             ball_text(K, location_ball(K, x)));
}

/* An end for the stretch below (side 0) or above the place. It keeps clear of an inexact one. */
static const char *border_text(const survey *s, location x, int side) {
    field *K = s->g->K;
    if (x.exact != NULL) {
        return spot_as_end(K, spot_of(x.exact), side);
    }
    arb_ptr moved = pool_arb(field_pool(K), 1);
    arb_abs(moved, x.near);
    arb_div_si(moved, moved, side == 0 ? -1000000 : 1000000, ROUGH_BITS);
    arb_add(moved, moved, x.near, ROUGH_BITS);
    return ball_text(K, moved);
}

void refuse_place(const inspection *job, const char *what, location x) {
    const survey *s = job->s;
    field *K = s->g->K;
    diag_fail(field_log(K), STATUS_CANNOT, "%s %s at %s, inside the domain", part_text(job), what,
              location_text(s, x));
    mark(job);
    diag_remedy(field_log(K),
                "split the domain there, into { %s, %s } and { %s, %s }, with a solution for each",
                spot_as_end(K, spot_of(s->given[0]), 0), border_text(s, x, 0), border_text(s, x, 1),
                spot_as_end(K, spot_of(s->given[1]), 1));
}

void refuse_unreal(const inspection *job, location x, int side) {
    diag *log = field_log(job->s->g->K);
    diag_fail(log, STATUS_BAD_INPUT, "%s is not real %s %s", part_text(job),
              side == 0 ? "above" : "below", location_text(job->s, x));
    mark(job);
    diag_remedy(log, "%s the domain at %s", side == 0 ? "end" : "start",
                border_text(job->s, x, side));
}

void refuse_nowhere_real(const inspection *job) {
    diag *log = field_log(job->s->g->K);
    diag_fail(log, STATUS_BAD_INPUT, "%s is not real anywhere inside the domain", part_text(job));
    mark(job);
    diag_remedy(log, "change the formula or the domain, so that this part is real");
}

/* Whether a guard holds a little to one side of x. */
static bool holds_beside(survey *s, const guard *own, const arb_t x, int side) {
    pool scratch;
    pool_init(&scratch);
    arf_ptr moved = pool_arf(&scratch, 1);
    const slong size = arb_contains_zero(x) ? 0 : arf_abs_bound_lt_2exp_si(arb_midref(x));
    arf_set_si_2exp_si(moved, 2 * side - 1, size - ROUGH_BITS / 2);
    arf_add(moved, moved, arb_midref(x), ROUGH_BITS, ARF_RND_NEAR);
    const bool holds = march_sign_at(s, own, moved) != 0;
    pool_clear(&scratch);
    return holds;
}

void refuse_flaw(const inspection *job, const char *flaw, location x) {
    arb_srcptr near = location_ball(job->s->g->K, x);
    const guard is_real = {job->n, false, NULL};
    const bool below = holds_beside(job->s, &is_real, near, 0);
    if (below != holds_beside(job->s, &is_real, near, 1)) {
        refuse_unreal(job, x, below ? 0 : 1);
    } else {
        refuse_place(job, flaw, x);
    }
}

void survey_refuse_end(const survey *s, const number *x, int end) {
    field *K = s->g->K;
    diag_fail(field_log(K), STATUS_CANNOT, "no expansion of the formula toward %s is known",
              x != NULL  ? number_text(K, x)
              : end == 0 ? "-infinity"
                         : "infinity");
    diag_remedy(field_log(K), "end the domain short of it");
}

void refuse_stall(const inspection *job, const march_result *found) {
    field *K = job->s->g->K;
    const location x = {NULL, found->where};
    if (found->outcome == MARCH_ENDLESS) {
        survey_refuse_end(job->s, NULL, arb_is_positive(found->where));
    } else if (found->outcome == MARCH_SPENT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "%s is shown to be analytic only as far as %s, within the limit of %d steps",
                  part_text(job), location_text(job->s, x), MARCH_STEP_LIMIT);
        mark(job);
        diag_remedy(field_log(K), "shorten the domain");
    } else if (found->sign == 0 && !job->own.needs_sign) {
        refuse_nowhere_real(job);
    } else if (found->sign == 0 && !holds_beside(job->s, &job->own, found->where, 1)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "%s has an operand that cannot be told from 0 over a stretch of the domain",
                  part_text(job));
        mark(job);
        diag_remedy(field_log(K), "if that operand is always 0, take it out of the formula");
    } else {
        refuse_flaw(job,
                    job->must_keep_sign            ? "has a kink"
                    : job->n->kind == NODE_INVERSE ? "seems to have a pole"
                                                   : "seems to be singular",
                    x);
    }
}
