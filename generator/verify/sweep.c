/* Inputs are taken by rank, in blocks whose length is a power of two and divides their first rank.
 * No such block crosses a binade, so its inputs are evenly spaced.
 *
 * For a 32-bit type, a block is screened against a polynomial in doubles whose error is bounded
 * (verify/screen.h). Arb then judges the block's worst result, and any that the screen leaves open.
 */
#include "verify/sweep.h"

#include <math.h>

#include "verify/rounding.h"
#include "verify/screen.h"

/* The lengths of a part, of what is passed to compiled code at once, and of a screened block. */
enum { PART = 1 << 24, DOUBLE_PART = 1 << 13, ROUND = 1 << 21, LONGEST_BLOCK = 1 << 17 };
enum { SHORTEST_BLOCK = 8, PROBED_BLOCK = 64, FIRST_PROBED_POWER = 8 };

/* An error this near the bound, relatively, is left to Arb, which covers the roundings here. So is
 * any where the screen's own error is more than the second share of the bound. */
static const double MARGIN = 0x1p-40;
static const double COARSEST = 0x1p-10;
static const double HYPOT_ERROR = 0x1p-50; /* relative, with that of adding the slacks */

typedef struct {
    trial *run;
    slong first; /* the rank of run->inputs' first */
    slong derivative;
    double largest; /* of the results' type */
    /* For each input of a block: the screen's value, and its ulp, rounded down. */
    double *values; /* or its modulus, with the two parts in `parts` */
    double *parts[2];
    double *ulps;
    double *results; /* of one routine */
    bool *is_open;   /* the screen cannot judge that result */
} sweeper;

/* One screen for each part of the solution. */
static bool make_screens(screen out[2], const reference *exact, slong derivative, slong first,
                         slong count) {
    const bool is_made = screen_make(out, exact, derivative, first, count);
    if (!is_made || !exact->wanted.is_complex) {
        return is_made;
    }
    const reference imaginary = reference_imaginary_part(exact);
    return screen_make(out + 1, &imaginary, derivative, first, count);
}

/* The least |x| from which a whole binade is beyond the screen, or else 0. That is so where the
 * solution turns by much from one input to the next. */
static double unscreened_from(const subject *s) {
    const format *type = s->wanted->type;
    pool scratch;
    pool_init(&scratch);
    reference exact;
    const bool is_open = reference_open(&exact, &scratch, diag_new(&scratch), s, NULL) == STATUS_OK;
    double found = 0;
    for (int power = FIRST_PROBED_POWER; is_open && found == 0 && power < type->max_exponent;
         power++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            const double x = ldexp(sign, power);
            screen unused[2];
            if (value_is_in(s->domain, x) && value_is_in(s->domain, 1.99 * x) &&
                !make_screens(unused, &exact, 0, value_rank(type, 1.5 * x), PROBED_BLOCK)) {
                found = fabs(x);
            }
        }
    }
    pool_clear(&scratch);
    return found;
}

status sweep_check(diag *log, const subject *s) {
    static const char OTHERS[] = "--solution NAME picks another solution of the spec";
    log->where = s->given->where;
    if (s->plan->family != NULL) {
        diag_fail(log, STATUS_CANNOT, "--exhaustive cannot try every value of run-time parameters");
        return diag_remedy(log, "raise --samples instead; %s", OTHERS);
    }
    const ulong steps = value_steps(s->wanted->type, s->domain);
    if (s->wanted->type->type == TYPE_DOUBLE && steps >= SWEEP_DOUBLE_LIMIT) {
        diag_fail(log, STATUS_CANNOT,
                  "the domain holds %.3g doubles, and --exhaustive tries at most %d",
                  (double)steps + 1, SWEEP_DOUBLE_LIMIT);
        return diag_remedy(log, "raise --samples instead, or use a 32-bit type; %s", OTHERS);
    }
    const bool goes_far = subject_is_unbounded(s) || s->plan->proved.floor != NULL;
    const double far = s->wanted->type->type == TYPE_FLOAT && goes_far ? unscreened_from(s) : 0;
    if (far > 0) {
        diag_fail(
            log, STATUS_CANNOT,
            "beyond |x| = %g the solution changes too fast for --exhaustive, which would need "
            "ball arithmetic at each input",
            far);
        return diag_remedy(log, "end the domain there, or raise --samples instead; %s", OTHERS);
    }
    return STATUS_OK;
}

static slong part_length(const subject *s) {
    return s->wanted->type->type == TYPE_DOUBLE ? DOUBLE_PART : PART;
}

static slong rounded_down(slong rank, slong length) {
    return rank - (rank % length + length) % length;
}

size_t sweep_part_count(const subject *s) {
    const slong length = part_length(s);
    const slong first = rounded_down(value_rank(s->wanted->type, s->domain.low), length);
    return (size_t)((value_rank(s->wanted->type, s->domain.high) - first) / length + 1);
}

static double allowed_error(const leeway *allowed, double size, double ulp) {
    const double scaled = allowed->abs + allowed->rel * size + allowed->ulp * ulp;
    return scaled > allowed->least ? scaled : allowed->least;
}

/* Of the `length` inputs from number `start` on. */
typedef struct {
    size_t start;
    size_t length;
    double slack; /* the screen's error */
} block;

typedef enum { SCREEN_PASSES, SCREEN_FAILS, SCREEN_OPEN } screening;

/* For a result that is not plainly within the bound. The true ulp is at most twice the screen's. */
static screening look_closer(const sweeper *sweep, const leeway *allowed, const block *b, size_t i,
                             double result) {
    const double y = sweep->values[i];
    const double largest = sweep->largest;
    const double most = allowed_error(allowed, fabs(y) + b->slack, 2 * sweep->ulps[i]);
    if (isinf(result) && (result > 0) == (y > 0)) {
        if (fabs(y) - b->slack > largest * (1 + MARGIN)) {
            return SCREEN_PASSES;
        }
        return fabs(y) + b->slack + 2 * most < largest ? SCREEN_FAILS : SCREEN_OPEN;
    }
    return fabs(result - y) - b->slack <= most * (1 + MARGIN) ? SCREEN_OPEN : SCREEN_FAILS;
}

/* Returns the place in the block of the worst result; `violations` gets the count of sure ones. */
static size_t screen_claim(ulong *violations, const sweeper *sweep, const claim *c,
                           const block *b) {
    const size_t width = sweep->run->about->routines[c->routine].width;
    const double *results = sweep->results + c->derivative;
    trial_results(sweep->results, sweep->run, c->routine, b->start, b->length);
    const leeway allowed = c->allowed;
    const double slack = b->slack;
    size_t worst = 0;
    double worst_share = 0;
    for (size_t i = 0; i < b->length; i++) {
        const double y = sweep->values[i];
        const double most = allowed_error(&allowed, fabs(y) - slack, sweep->ulps[i]);
        double error = fabs(results[i * width] - y);
        if (!(error + slack <= most * (1 - MARGIN)) || slack > most * COARSEST) {
            const screening verdict = (slack > most * COARSEST || c->floor > 0) && isfinite(error)
                                          ? SCREEN_OPEN
                                          : look_closer(sweep, &allowed, b, i, results[i * width]);
            sweep->is_open[i] |= verdict == SCREEN_OPEN;
            *violations += verdict == SCREEN_FAILS;
            error = verdict != SCREEN_FAILS ? 0 : fmin(error, INFINITY); /* NaN too */
        }
        if (error > worst_share * most) {
            worst_share = error / most;
            worst = i;
        }
    }
    return worst;
}

/* The same for a complex solution, whose screen only passes results: Arb judges all the others. */
static size_t screen_complex_claim(const sweeper *sweep, const claim *c, const block *b) {
    const size_t width = sweep->run->about->routines[c->routine].width;
    const double *results = sweep->results + 2 * c->derivative;
    trial_results(sweep->results, sweep->run, c->routine, b->start, b->length);
    size_t worst = 0;
    double worst_share = 0;
    for (size_t i = 0; i < b->length; i++) {
        double errors[2];
        for (size_t k = 0; k < 2; k++) {
            const double y = sweep->parts[k][i];
            const double result = results[i * width + k];
            const bool overflows = fabs(y) - b->slack > sweep->largest * (1 + MARGIN);
            errors[k] = overflows && result == copysign(INFINITY, y) ? 0 : result - y;
        }
        const double error = hypot(errors[0], errors[1]);
        const double most = allowed_error(&c->allowed, sweep->values[i] - b->slack, sweep->ulps[i]);
        sweep->is_open[i] =
            !(error + b->slack <= most * (1 - MARGIN)) || b->slack > most * COARSEST;
        if (!sweep->is_open[i] && error > worst_share * most) {
            worst_share = error / most;
            worst = i;
        }
    }
    return worst;
}

static void settle_claim(const sweeper *sweep, size_t claim_index, const block *b) {
    const trial *run = sweep->run;
    tally *sum = &run->tallies[claim_index];
    const claim *c = &run->about->claims[claim_index];
    acb_t exact;
    acb_init(exact);
    const size_t worst = run->about->wanted->is_complex
                             ? screen_complex_claim(sweep, c, b)
                             : screen_claim(&sum->violations, sweep, c, b);
    for (size_t i = 0; i < b->length; i++) {
        if ((sweep->is_open[i] || i == worst) &&
            reference_complex_value(exact, &run->exact, run->inputs.items[b->start + i],
                                    sweep->derivative) == STATUS_OK) {
            const bool is_violation = trial_observe(run, claim_index, b->start + i, exact);
            sum->violations += is_violation && sweep->is_open[i];
        }
        sweep->is_open[i] = false;
    }
    sum->count += b->length;
    acb_clear(exact);
}

/* Sets the sweep's values and ulps, and returns the most by which a value may be off. */
static double evaluate_block(const sweeper *sweep, const screen *polynomials, size_t length) {
    const request *wanted = sweep->run->about->wanted;
    double slack = polynomials->slack;
    if (wanted->is_complex) {
        double largest = 0;
        screen_evaluate(sweep->parts[0], polynomials, length);
        screen_evaluate(sweep->parts[1], polynomials + 1, length);
        for (size_t i = 0; i < length; i++) {
            sweep->values[i] = hypot(sweep->parts[0][i], sweep->parts[1][i]);
            largest = fmax(largest, sweep->values[i]);
        }
        slack += polynomials[1].slack + largest * HYPOT_ERROR;
    } else {
        screen_evaluate(sweep->values, polynomials, length);
    }
    screen_ulps(sweep->ulps, sweep->values, slack, wanted->output, length);
    return slack;
}

/* False when the block must be halved. It is no wider than a bin of the tallies, so that each of
 * those gets its worst result, and it leaves out the ends, which may be singular. */
static bool try_screen(const sweeper *sweep, slong first, slong length) {
    const trial *run = sweep->run;
    const subject *s = run->about;
    const format *type = s->wanted->type;
    const value_range inputs = {value_at(type, first), value_at(type, first + length - 1)};
    screen polynomials[2];
    if (length > LONGEST_BLOCK || inputs.low <= s->domain.low || inputs.high >= s->domain.high ||
        subject_bin(s, inputs.high) > subject_bin(s, inputs.low) + 1 ||
        !make_screens(polynomials, &run->exact, sweep->derivative, first, length)) {
        return false;
    }
    const block b = {(size_t)(first - sweep->first), (size_t)length,
                     evaluate_block(sweep, polynomials, (size_t)length)};
    if (s->plan->rounded != NULL) {
        rounding_judge_block(run, &(screened_block){b.start, b.length, sweep->derivative,
                                                    sweep->values, sweep->ulps, b.slack});
        return true;
    }
    /* Clamping moves no two numbers apart, so the slack still holds. */
    const value_range limits = value_limits(s->wanted->output);
    for (size_t i = 0; s->wanted->saturates && i < b.length; i++) {
        sweep->values[i] = fmin(fmax(sweep->values[i], limits.low), limits.high);
    }
    for (size_t i = 0; i < s->claim_count; i++) {
        if (s->claims[i].derivative == sweep->derivative) {
            settle_claim(sweep, i, &b);
        }
    }
    return true;
}

static void cover(const sweeper *sweep, slong first, slong length) {
    const trial *run = sweep->run;
    const slong start = first - sweep->first;
    if (start + length <= 0 || start >= (slong)run->inputs.count ||
        run->talk.log->status != STATUS_OK) {
        return;
    }
    if (length == 1) {
        trial_judge(run, (size_t)start, sweep->derivative);
    } else if (length < SHORTEST_BLOCK || run->about->wanted->type->type == TYPE_DOUBLE ||
               !try_screen(sweep, first, length)) {
        cover(sweep, first, length / 2);
        cover(sweep, first + length / 2, length / 2);
    }
}

/* `inputs` has room for the round. */
static void sweep_round(sweeper *sweep, double *inputs, slong first, slong length) {
    const subject *s = sweep->run->about;
    const format *type = s->wanted->type;
    sweep->first = FLINT_MAX(first, value_rank(type, s->domain.low));
    const slong last = FLINT_MIN(first + length - 1, value_rank(type, s->domain.high));
    if (last < sweep->first) {
        return;
    }
    const value_list list = {inputs, (size_t)(last - sweep->first + 1)};
    const double low = value_at(type, sweep->first);
    const double spacing = list.count > 1 ? value_at(type, sweep->first + 1) - low : 0;
    for (size_t i = 0; i < list.count; i++) {
        inputs[i] = low + (double)i * spacing;
    }
    trial_call(sweep->run, list);
    for (sweep->derivative = 0; sweep->derivative <= s->wanted->derivatives; sweep->derivative++) {
        cover(sweep, first, length);
    }
}

status sweep_part(trial *run, size_t part) {
    const subject *s = run->about;
    pool *memory = run->talk.memory;
    const slong length = part_length(s);
    const slong round = FLINT_MIN(length, ROUND);
    const slong first =
        rounded_down(value_rank(s->wanted->type, s->domain.low), length) + (slong)part * length;
    const size_t width = ((size_t)s->wanted->derivatives + 1) * subject_parts(s);
    sweeper sweep = {
        .run = run,
        .largest = value_limits(s->wanted->output).high,
        .values = POOL_NEW(memory, double, LONGEST_BLOCK),
        .parts = {POOL_NEW(memory, double, LONGEST_BLOCK), POOL_NEW(memory, double, LONGEST_BLOCK)},
        .ulps = POOL_NEW(memory, double, LONGEST_BLOCK),
        .results = POOL_NEW(memory, double, LONGEST_BLOCK *width),
        .is_open = POOL_NEW(memory, bool, LONGEST_BLOCK)};
    double *inputs = POOL_NEW(memory, double, round);
    for (slong done = 0; done < length && run->talk.log->status == STATUS_OK; done += round) {
        sweep_round(&sweep, inputs, first + done, round);
    }
    return run->talk.log->status;
}
