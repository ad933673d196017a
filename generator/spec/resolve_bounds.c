/* Resolves the bounds that a spec gives: of the domain, of the parameters, and of the error. */
#include "spec/resolver.h"

#include "program/estimate.h"
#include "spec/names.h"

/* A number is rounded from balls of up to this many bits. */
enum { FIRST_PRECISION = 128, ROUNDING_PRECISION_LIMIT = 1 << 14 };

const number *resolver_read_real(const resolver *r, const char *written) {
    const number *value = parse_constant(r->names, written);
    if (number_has_parameters(r->K, value)) {
        diag_fail(r->log, STATUS_BAD_INPUT, "%s depends on a run-time parameter", written);
        diag_remedy(r->log, "only `equation`, `constants`, `initial` and `leading` may");
        return number_si(r->K, 0);
    }
    if (r->log->status == STATUS_OK && !number_is_real(r->K, value)) {
        diag_fail(r->log, STATUS_BAD_INPUT, "%s is not a real number", written);
        diag_remedy(r->log, "emitted functions take real numbers only");
    }
    return value;
}

bool resolver_round(arf_t out, const resolver *r, const format *type, const number *value) {
    arb_ptr ball = pool_arb(r->memory, 1);
    for (slong prec = FIRST_PRECISION;
         prec <= ROUNDING_PRECISION_LIMIT && r->log->status == STATUS_OK; prec *= 2) {
        number_enclose_real(ball, r->K, value, prec);
        if (format_round_ball(out, type, ball)) {
            return true;
        }
    }
    return false;
}

static const char OR_SATURATE[] = "; or clamp the domain and the results with saturate = true";

static void refuse_fixed_end(const resolver *r, const char *written, const number *exact) {
    const format *type = r->out->type;
    arf_ptr value = pool_arf(r->memory, 1);
    resolver_round(value, r, format_of(TYPE_DOUBLE), exact);
    const format *wider = format_holding(type->precision, value);
    const char *otherwise = r->out->saturates ? "" : OR_SATURATE;
    diag_fail(r->log, STATUS_CANNOT, "%s does not fit %s, which holds -2^%ld <= x < 2^%ld", written,
              type->name, type->max_exponent, type->max_exponent);
    if (wider != NULL) {
        diag_remedy(r->log,
                    "use type = { input = \"%s\", output = \"%s\" }, or narrow the domain%s",
                    wider->name, r->out->output->name, otherwise);
    } else {
        diag_remedy(r->log, "no 32-bit format holds it: use type = \"double\", or scale x down%s",
                    otherwise);
    }
}

/* Reads an end of the domain or of a range, which `what` names, and rounds it. */
static const number *read_end(arf_srcptr *out, const resolver *r, const char *written,
                              const char *what) {
    const format *type = r->out->type;
    const number *exact = resolver_read_real(r, written);
    arf_ptr rounded = pool_arf(r->memory, 1);
    *out = rounded;
    if (!resolver_round(rounded, r, type, exact)) {
        diag_fail(r->log, STATUS_CANNOT,
                  "cannot tell which %s is nearest to %s, within the limit of %d bits", type->name,
                  written, ROUNDING_PRECISION_LIMIT);
        diag_remedy(r->log, "write the end as a decimal");
    } else if (!arf_is_finite(rounded) && r->out->saturates) {
        format_unrank(rounded, type, format_limit(type, arf_sgn(rounded) > 0));
        return number_arf(r->K, rounded);
    } else if (!arf_is_finite(rounded) && type->type == TYPE_FIXED) {
        refuse_fixed_end(r, written, exact);
    } else if (!arf_is_finite(rounded)) {
        diag_fail(r->log, STATUS_BAD_INPUT, "%s is too large for a %s", written, type->name);
        diag_remedy(r->log, "narrow the %s", what);
    }
    return exact;
}

static bool is_c_name(const char *name) {
    diag scratch;
    diag_init(&scratch);
    const bool is_free = names_check(&scratch, name) == STATUS_OK;
    diag_clear(&scratch);
    return is_free;
}

static void check_in_range(const resolver *r, const spec_parameter *given,
                           const number *const ends[2]) {
    const number *value = resolver_read_real(r, given->name);
    if (number_compare(r->K, value, ends[0]) < 0 || number_compare(r->K, value, ends[1]) > 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "%s = %s is outside its range, which is from %s to %s",
                  given->name, given->value, given->range[0], given->range[1]);
        diag_remedy(r->log, "widen the range");
    }
}

void resolve_ranges(resolver *r) {
    resolver_go_to(r, KEY_PARAMETERS);
    parameter *list = POOL_NEW(r->memory, parameter, r->given->parameter_count);
    parameter_range *ranges = POOL_NEW(r->memory, parameter_range, r->given->parameter_count);
    r->out->parameters = list;
    for (size_t i = 0; i < r->given->parameter_count && r->log->status == STATUS_OK; i++) {
        const spec_parameter *given = &r->given->parameters[i];
        parameter own = {0};
        const number *ends[2];
        for (int end = 0; end < 2; end++) {
            ends[end] = read_end(&own.rounded_ends[end], r, given->range[end], "range");
        }
        const char *const *names = NULL;
        if (arf_cmp(own.rounded_ends[0], own.rounded_ends[1]) >= 0) {
            diag_fail(r->log, STATUS_BAD_INPUT, "the range of %s does not rise", given->name);
            diag_remedy(r->log, "give its low end first; a single value belongs in `constants`");
        } else if (given->value != NULL) {
            check_in_range(r, given, ends);
        } else if (number_parameters(&names, r->K, scope_value(r->names, given->name)) == 1) {
            own.name = names[0];
            own.is_c_name = is_c_name(own.name);
            ranges[r->out->parameter_count] = (parameter_range){own.name, {ends[0], ends[1]}};
            list[r->out->parameter_count++] = own;
        }
    }
    r->conditions.leading_context.ranges = ranges;
    r->conditions.leading_context.range_count = r->out->parameter_count;
}

/* In fixed point it is the end of the format, and so a number like any other. */
static const number *read_infinite_end(arf_srcptr *out, const resolver *r, int sign) {
    const format *type = r->out->type;
    const bool is_fixed = type->type == TYPE_FIXED;
    *out = bound_keep(r->memory, is_fixed ? bound_unrank(type, format_limit(type, sign > 0))
                                          : up_mul(bound_si(sign), bound_largest(type)));
    return is_fixed ? number_arf(r->K, *out) : NULL;
}

/* The larger end goes first, so that a fixed-point format which is named for it holds both. */
static void read_domain_ends(resolver *r) {
    const char *const *ends = r->given->domain;
    const int signs[] = {spec_infinity_sign(ends[0]), spec_infinity_sign(ends[1])};
    arb_ptr middle = pool_arb(r->memory, 1);
    if (signs[0] == 0 && signs[1] == 0) {
        const number *low = resolver_read_real(r, ends[0]);
        number_enclose_real(middle, r->K, number_add(r->K, low, resolver_read_real(r, ends[1])),
                            FIRST_PRECISION);
    }
    for (int i = 0; i < 2; i++) {
        const int end = arb_is_negative(middle) ? i : 1 - i;
        arf_srcptr *rounded = &r->out->rounded_ends[end];
        r->out->ends[end] = signs[end] != 0 ? read_infinite_end(rounded, r, signs[end])
                                            : read_end(rounded, r, ends[end], "domain");
    }
}

/* Refuses an end that `saturate` has clamped onto the other, as if it had not been clamped. */
static bool refuse_clamped_away(const resolver *r) {
    const int side = arf_sgn(r->out->rounded_ends[0]) > 0;
    arf_ptr rounded = pool_arf(r->memory, 1);
    for (int i = 0; i < 2 && r->out->saturates; i++) {
        const char *written = r->given->domain[i == 0 ? side : 1 - side];
        const number *exact =
            spec_infinity_sign(written) == 0 ? resolver_read_real(r, written) : NULL;
        if (exact != NULL && resolver_round(rounded, r, r->out->type, exact) &&
            !arf_is_finite(rounded)) {
            refuse_fixed_end(r, written, exact);
            return true;
        }
    }
    return false;
}

void resolve_domain(resolver *r) {
    resolver_go_to(r, KEY_DOMAIN);
    const char *const *ends = r->given->domain;
    read_domain_ends(r);
    const int order = arf_cmp(r->out->rounded_ends[0], r->out->rounded_ends[1]);
    if (order > 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "the low end is above the high end");
        diag_remedy(r->log, "swap them: the domain runs from %s to %s", ends[1], ends[0]);
    } else if (spec_infinity_sign(ends[0]) * spec_infinity_sign(ends[1]) > 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "both ends are %s", ends[0]);
        diag_remedy(r->log, "the whole line is domain = { \"-infinity\", \"infinity\" }");
    } else if (order == 0 && !refuse_clamped_away(r)) {
        diag_fail(r->log, STATUS_BAD_INPUT, "both ends are the same %s", r->out->type->name);
        diag_remedy(r->log, "widen the domain; `frobgen eval` gives the value at one point");
    }
}

/* NULL for a bound that is left out or 0. One that is not rational is lowered to a double. */
static const fmpq *resolve_bound(const resolver *r, const char *key, const char *written) {
    const number *value = written != NULL ? resolver_read_real(r, written) : NULL;
    const int sign = value != NULL && r->log->status == STATUS_OK ? number_sign(r->K, value) : 0;
    if (sign < 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "%s is negative", key);
        diag_remedy(r->log, "give the size of the error that you allow");
    }
    if (sign <= 0) {
        return NULL;
    }
    fmpq *size = pool_fmpq(r->memory, 1);
    if (!number_get_fmpq(size, value)) {
        const format *type = format_of(TYPE_DOUBLE);
        arf_ptr near = pool_arf(r->memory, 2);
        if (resolver_round(near, r, type, value) && arf_is_normal(near)) {
            format_advance(near + 1, type, near, -1);
            arf_get_fmpq(size, near + 1);
        }
    }
    if (fmpq_is_zero(size)) {
        diag_fail(r->log, STATUS_CANNOT, "%s = %s cannot be rounded to a double", key, written);
        diag_remedy(r->log, "write it as a decimal");
    }
    return size;
}

void resolve_tolerance(resolver *r) {
    resolver_go_to(r, KEY_TOLERANCE);
    tolerance *allowed = &r->out->tolerance;
    allowed->ulp = resolve_bound(r, "ulp", r->given->ulp);
    allowed->rel = resolve_bound(r, "rel", r->given->rel);
    allowed->abs = resolve_bound(r, "abs", r->given->abs);
    if (allowed->ulp == NULL && allowed->rel == NULL && allowed->abs == NULL) {
        diag_fail(r->log, STATUS_BAD_INPUT, "a bound of 0 leaves no room for rounding");
        diag_remedy(r->log, "the tightest that is of use is { ulp = 1 }");
    }
}

/* Fixed point has no use for one: its bound holds without, which is stronger. */
void resolve_floor(resolver *r) {
    if (r->given->floor == NULL) {
        return;
    }
    const fmpq *size = resolve_bound(r, "floor", r->given->floor);
    if (size != NULL && fmpq_cmp_ui(size, 1) > 0) {
        diag_fail(r->log, STATUS_BAD_INPUT, "floor = %s is above 1", r->given->floor);
        diag_remedy(r->log, "it is a share of the amplitude, as in floor = 2^-20");
    } else if (size != NULL && r->conditions.keeps_parameters) {
        diag_fail(r->log, STATUS_CANNOT, "a solution with run-time parameters cannot have a floor");
        diag_remedy(r->log, "leave it out; `abs` allows for the error next to a zero");
    } else if (r->out->type->type != TYPE_FIXED) {
        r->out->floor = size != NULL ? size : pool_fmpq(r->memory, 1);
    }
}
