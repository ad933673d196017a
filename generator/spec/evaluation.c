/* Raises the precision until every point of the ball rounds to the same digits. */
#include "spec/evaluation.h"

#include "enclose/ball.h"
#include "plan/ends.h"
#include "plan/fallback.h"
#include "spec/digits.h"
#include "spec/resolve.h"

enum {
    NEGLIGIBLE_BITS = 1000, /* a ball is printed as 0 only when it is this near to it */
    TIE_BITS = 2048         /* more are not spent on a value that cannot be told from a tie */
};

static status open_enclosure(evaluation *run) {
    const rounded_end *rounded = ends_rounded(&run->wanted);
    run->y = request_open(&run->wanted, run->wanted.ends);
    run->log->where = run->wanted.domain_place;
    return enclosure_check_domain(run->ends, run->y, rounded);
}

/* Where a formula's derived equation has failed, its parts serve from then on. */
static bool turn_to_parts(evaluation *run) {
    const request *plain = run->log->status != STATUS_OK ? fallback_to_parts(&run->wanted) : NULL;
    if (plain != NULL) {
        run->wanted = *plain;
    }
    return plain != NULL && open_enclosure(run) == STATUS_OK;
}

status evaluation_open(evaluation *run, const spec_solution *given) {
    run->domain = given->domain;
    if (spec_resolve(&run->wanted, &run->names, run->memory, run->log, given) == STATUS_OK) {
        open_enclosure(run);
        turn_to_parts(run);
    }
    return run->log->status;
}

/* Past the end as it was given, its rounded value, and the point that it stands for. */
static bool is_past_end(const evaluation *run, const number *x, int end) {
    const request *wanted = &run->wanted;
    const spot at = {x, NULL};
    const int outward = end == 0 ? -1 : 1;
    return wanted->ends[end] != NULL &&
           spot_compare(wanted->K, at, (spot){wanted->ends[end], NULL}) == outward &&
           spot_compare(wanted->K, at, (spot){run->ends[end].position, NULL}) == outward &&
           spot_compare(wanted->K, at, (spot){NULL, wanted->rounded_ends[end]}) == outward;
}

static void refuse_input(const evaluation *run, const char *written) {
    run->log->where = run->wanted.domain_place;
    const char *ends[2];
    bool has_format_end = false;
    for (int end = 0; end < 2; end++) {
        const request *wanted = &run->wanted;
        ends[end] = run->domain[end];
        if (wanted->ends[end] != NULL && spec_infinity_sign(run->domain[end]) != 0) {
            ends[end] = pool_format(run->memory, "the end of %s", wanted->type->name);
        } else if (ends_may_be_clamped(wanted, end)) {
            ends[end] = format_decimal(run->memory, wanted->type, wanted->rounded_ends[end]);
        }
        has_format_end = has_format_end || ends[end] != run->domain[end];
    }
    diag_fail(run->log, STATUS_BAD_INPUT, "%s is outside the domain, which is from %s to %s",
              written, ends[0], ends[1]);
    diag_remedy(run->log, "widen the domain%s", has_format_end ? ", or the input's format" : "");
}

/* NULL for an infinite one. */
static const number *read_input(const evaluation *run, const char *written) {
    field *K = run->wanted.K;
    const int infinity = spec_infinity_sign(written);
    if (infinity != 0) {
        if (run->wanted.ends[infinity > 0] != NULL) {
            refuse_input(run, written);
        }
        return NULL;
    }
    run->log->where = (place){.field = "X"};
    const number *x = parse_constant(run->names, written);
    if (run->log->status != STATUS_OK) {
        return x;
    }
    if (!number_is_real(K, x)) {
        diag_fail(run->log, STATUS_BAD_INPUT, "%s is not a real number", written);
        diag_remedy(run->log, "give one from %s to %s", run->domain[0], run->domain[1]);
    } else if (is_past_end(run, x, 0) || is_past_end(run, x, 1)) {
        refuse_input(run, written);
    }
    return x;
}

static const char *refuse_value(const evaluation *run, const char *written) {
    diag_fail(run->log, STATUS_CANNOT,
              "no digit of the value at %s is found within the limits on precision", written);
    diag_remedy(run->log, "use numbers of a more moderate size");
    return NULL;
}

/* A real value, or one part of a complex one. */
typedef struct {
    const char *name;
    enclosure *y;
    enclosure *other; /* the other part, or NULL */
    const number *x;  /* NULL for an infinite one */
    const char *written;
    slong derivative;
} sought_value;

static status enclose_at(arb_t out, const number **exact, enclosure *y, const sought_value *sought,
                         slong bits) {
    return sought->x != NULL
               ? enclosure_value(out, exact, y, sought->x, sought->derivative, bits)
               : enclosure_limit(out, y, spec_infinity_sign(sought->written) > 0,
                                 sought->derivative, bits, -2 * (slong)NEGLIGIBLE_BITS);
}

/* For a ball that holds 0, and may hold more. */
static const char *zero_text(const evaluation *run, const arb_t value, const sought_value *sought) {
    mag_ptr size = pool_mag(run->memory, 2);
    mag_ptr modulus = size + 1;
    arb_ptr other = pool_arb(run->memory, 1);
    arb_get_mag(size, value);
    if (sought->other != NULL && !mag_is_zero(size) &&
        enclose_at(other, NULL, sought->other, sought, 16) == STATUS_OK && arb_is_finite(other)) {
        arb_get_mag_lower(modulus, other);
    }
    if (!mag_is_zero(modulus)) {
        mag_div(size, size, modulus);
    }
    if (run->log->status != STATUS_OK || mag_cmp_2exp_si(size, -NEGLIGIBLE_BITS) > 0) {
        return refuse_value(run, sought->written);
    }
    if (!mag_is_zero(size)) {
        diag_warn(run->log,
                  pool_format(run->memory, "the %s at %s cannot be told from 0", sought->name,
                              sought->written),
                  pool_format(run->memory,
                              "it is printed as 0; its size is proved to be below 2^-%d%s",
                              NEGLIGIBLE_BITS, mag_is_zero(modulus) ? "" : " times the modulus"));
    }
    return "0";
}

/* The limit at a singular or infinite end. */
static const char *limit_text(arf_srcptr limit) {
    const char *infinity = arf_is_pos_inf(limit) ? "inf" : "-inf";
    return arf_is_nan(limit) ? "nan" : infinity;
}

/* NULL after a failure. A part that is small beside the other takes that many more bits. */
static const char *value_text(const evaluation *run, const sought_value *sought) {
    const char *written = sought->written;
    arb_ptr value = pool_arb(run->memory, 1);
    fmpq *rational = pool_fmpq(run->memory, 1);
    run->log->where = run->wanted.domain_place;
    enclosure_renew_budget(run->y);
    for (slong extra = 16;; extra *= 4) {
        const number *exact = NULL;
        const slong bits = run->digits * 10 / 3 + extra;
        if (enclose_at(value, &exact, sought->y, sought, bits) != STATUS_OK) {
            return NULL;
        }
        if (!arf_is_finite(arb_midref(value))) {
            return exact == NULL ? limit_text(arb_midref(value)) : refuse_value(run, written);
        }
        if (arb_contains_zero(value)) {
            if (sought->other != NULL && !arb_is_zero(value) && extra < NEGLIGIBLE_BITS) {
                continue;
            }
            return zero_text(run, value, sought);
        }
        const char *digits = NULL;
        if (digits_of_ball(&digits, run->memory, value, run->digits) ||
            (exact != NULL && number_get_fmpq(rational, exact) &&
             digits_is_tie(rational, run->digits))) {
            return digits;
        }
        if (extra >= TIE_BITS) {
            diag_warn(run->log,
                      pool_format(run->memory, "the %s at %s cannot be told from a tie",
                                  sought->name, written),
                      "it is rounded to even; ask for one more digit");
            return digits;
        }
    }
}

static complex_digits digits_at(const evaluation *run, const number *x, const char *written) {
    enclosure *imaginary = enclosure_imaginary_part(run->y);
    const char *name = imaginary != NULL ? "real part" : "value";
    complex_digits found = {.re = value_text(run, &(sought_value){name, run->y, imaginary, x,
                                                                  written, run->derivative})};
    if (imaginary != NULL && found.re != NULL) {
        found.im = value_text(
            run, &(sought_value){"imaginary part", imaginary, run->y, x, written, run->derivative});
    }
    return found;
}

static complex_digits digits_by_any_route(evaluation *run, const number *x, const char *written) {
    const complex_digits found = digits_at(run, x, written);
    return turn_to_parts(run) ? digits_at(run, x, written) : found;
}

complex_digits evaluation_at(const number **x, evaluation *run, const char *written) {
    *x = read_input(run, written);
    return run->log->status == STATUS_OK ? digits_by_any_route(run, *x, written)
                                         : (complex_digits){0};
}
