/* Writes the term that is left as a spec's `leading` would. */
#include "plan/tail/unresolved.h"

#include "base/text.h"
#include "frobenius/solution.h"
#include "plan/tail/wording.h"

enum { WEIGHT_DIGITS = 21 };

/* NULL unless the lead is steady, and is that of the solution itself toward infinity. */
static const char *leading_text(const job *work, const tail_form *form) {
    const tail_term *lead = form->lead;
    if (lead == NULL || form->where.centre != NULL || term_oscillates(lead->source) ||
        work->derivative > 0 || form->is_complex) {
        return NULL;
    }
    field *K = work->wanted->K;
    const char *name = work->wanted->variable;
    const char *base = form->where.end == 0 ? pool_format(work->memory, "(-%s)", name) : name;
    fmpq *weight = pool_fmpq(work->memory, 1);
    arf_get_fmpq(weight, arb_midref(lead->parts[0]));
    text out = text_new(work->memory);
    text_add(&out, format_digits(work->memory, weight, WEIGHT_DIGITS, ARF_RND_NEAR));
    for (slong k = 0; k < form->degree; k++) {
        if (!arb_is_zero(lead->growth + k)) {
            const char *power = power_text(K, base, number_ratio(K, k + 1, form->ramification));
            text_format(&out, "*exp(%s)", monomial_text(K, lead->source->growth[k], power));
        }
    }
    if (!number_is_plainly_zero(lead->exponent)) {
        text_format(&out, "*%s", power_text(K, base, number_neg(K, lead->exponent)));
    }
    if (lead->source->log_power > 0) {
        text_format(&out, "*log(%s)^%ld", base, lead->source->log_power);
    }
    return out.data;
}

void refuse_unresolved(const job *work, const tail_form *form) {
    const char *target = site_name(form->where);
    const char *leading = leading_text(work, form);
    work->log->where = work->wanted->domain_place;
    if (work->wanted->solution == NULL) {
        diag_fail(work->log, STATUS_CANNOT,
                  "toward %s, the formula's expansion has a term that cannot be told from 0",
                  target);
        diag_remedy(work->log, "end the domain short of it");
        return;
    }
    diag_fail(work->log, STATUS_CANNOT,
              "%s seems to lack the term that dominates toward %s, but that cannot be proved from "
              "where it is pinned down",
              job_subject(work), target);
    if (leading != NULL) {
        diag_remedy(work->log,
                    "pin it down there, with point = \"%s\", leading = \"%s\", or with the exact "
                    "form of that number",
                    target, leading);
    } else {
        diag_remedy(work->log, "pin it down there with `point` and `leading`, as `frobgen analyze` "
                               "shows; or end the domain short of it");
    }
}
