/* What the files behind enclose/named.h share. */
#ifndef FROBGEN_ENCLOSE_NAMED_STATE_H
#define FROBGEN_ENCLOSE_NAMED_STATE_H

#include "enclose/named.h"

/* The function on one range of its argument, in a field and with a log of its own. So it can be
 * enclosed in the middle of any other field's work. */
typedef struct {
    field *K;
    const number *ends[2];
    const local_solution *y; /* NULL if the function is not real there; so is the next */
    enclosure *balls;
    domain_end checked[2];
} stretch;

typedef struct named_site named_site;

typedef struct {
    named_function base;
    named_source source;
    field *home;                 /* holds what `source` pins down, and no value of the function */
    const local_solution *first; /* pinned down for the argument 0, or as near it as may be */
    const number *domain[2];     /* outside which it is not used */
    bool has_domain;

    stretch **stretches; /* for models */
    slong stretch_count;
    named_site **sites; /* the arguments at which it has been evaluated */
    slong site_count;
} named_state;

/* `f` is no part. */
static inline named_state *named_state_of(const named_function *f) {
    return f->state;
}

/* named.c */

field *named_private_field(pool *memory);
/* Adds a remedy to the failure just before it. */
void named_suggest_domain(diag *log, const named_state *f);
/* Opens the function from ends[0] to ends[1], which are numbers of `from`, and checks that it can
 * be continued over that range. Nothing is logged. */
stretch *stretch_open(named_state *f, const field *from, const number *const ends[2]);
/* Moves a failure in the stretch's log to `log`, at that one's place; returns whether there was
 * none. */
bool stretch_report(const stretch *own, diag *log);

/* named_value.c: the methods of number/named.h. */

const number *named_value(field *K, const named_function *f, slong order, const number *x);
bool named_is_analytic(field *K, const named_function *f, const number *x);
poly named_taylor(field *K, const named_function *f, const number *x, slong n);
const expr *named_beside(field *K, const named_function *f, const number *x, int direction);

/* named_part.c */

/* One of the series that make up a solution at its point: the row with this power of the log. It is
 * a named function of t, for use near 0 only. */
typedef struct {
    named_function base;
    const stretch *whole;
    const recipe *how;
    slong log_power;
} named_part;

/* NULL if `f` is no part. */
const named_part *named_part_of(const named_function *f);
/* The solution of the stretch beside its point, as the method `beside` gives it, in the stretch's
 * field. */
const expr *named_parts_sum(const stretch *own, const char *name);
/* The first n coefficients of t^exponent times a row of a series, in K. `exponent` is whole. */
poly named_row(field *K, const recipe *how, slong log_power, slong exponent, slong n);
/* The part of `e` with this power of the log, and the exponent `exponent` + offset; or NULL. */
const series_part *named_find_row(slong *offset, field *K, const expansion *e,
                                  const number *exponent, slong log_power);
/* The function pinned down at a regular singular end of `whole`, by weights that are computed
 * unless they are known. It serves only that point's series, and has no solution if the end is of
 * another kind. `call` is the function there, as text. */
stretch *named_pin_at_end(const stretch *whole, int end, const char *call);

#endif
