/* Finds the nearest float from ever narrower balls, or at a tie from exact arithmetic. */
#include "verify/rounding.h"

#include <math.h>
#include <string.h>

#include "plan/rounded/proxy.h"

enum {
    FIRST_BITS = 256,
    MOST_BITS = 4096,
    SERIES_BITS = 512,
    LONE_INPUTS = 4 /* with more than these near ties, a block gets a series in balls */
};

static const double SCREEN_ROUNDING = 0x1p-51; /* of the value with its slack, relatively */

static bool round_ball(float *out, arb_srcptr ball) {
    arf_t nearest;
    arf_init(nearest);
    const bool is_decided =
        arb_is_finite(ball) && format_round_ball(nearest, format_of(TYPE_FLOAT), ball);
    *out = (float)value_of(nearest);
    arf_clear(nearest);
    return is_decided;
}

/* A tie is a short dyadic number, so its ball is exact. */
static bool round_exactly(float *out, const trial *run, double x, slong derivative) {
    pool scratch;
    pool_init(&scratch);
    fmpq *value = pool_fmpq(&scratch, 1);
    arb_ptr ball = pool_arb(&scratch, 1);
    bool is_decided =
        x > run->about->domain.low && x < run->about->domain.high &&
        known_function_rational_value(value, &run->known[derivative], bound_of_double(x));
    if (is_decided) {
        arb_set_fmpq(ball, value, (slong)fmpq_height_bits(value) + FIRST_BITS);
        is_decided = round_ball(out, ball);
    }
    pool_clear(&scratch);
    return is_decided;
}

static bool round_by_more_bits(float *out, const trial *run, double x, slong derivative) {
    arb_t ball;
    arb_init(ball);
    bool is_decided = false;
    for (slong bits = FIRST_BITS; bits <= MOST_BITS && !is_decided; bits *= 4) {
        is_decided = reference_value_to(ball, &run->exact, x, derivative, bits) == STATUS_OK &&
                     round_ball(out, ball);
    }
    arb_clear(ball);
    return is_decided;
}

static bool round_closely(float *out, const trial *run, double x, slong derivative) {
    return round_exactly(out, run, x, derivative) || round_by_more_bits(out, run, x, derivative);
}

double rounding_share(const trial *run, const claim *c, double x, double result, arb_srcptr exact) {
    const double share = tally_share(format_of(TYPE_FLOAT), &c->allowed, result, exact);
    float nearest = 0;
    if (!arb_is_finite(exact) ||
        !(round_ball(&nearest, exact) || round_closely(&nearest, run, x, c->derivative))) {
        return share;
    }
    return (float)result == nearest ? fmin(share, 1) : fmax(share, nextafter(1, 2));
}

/* The floats that a block must give; NaN where that is not known. */
typedef struct {
    const trial *run;
    const screened_block *inputs;
    pool memory;
    float *nearest;
    size_t open_count;
    proxy series; /* of length 0 if there is none */
} block_judge;

static void round_open_input(block_judge *self, size_t i) {
    const trial *run = self->run;
    const screened_block *inputs = self->inputs;
    const double *xs = run->inputs.items + inputs->start;
    if (self->open_count++ == LONE_INPUTS) {
        const input_block all = {value_rank(format_of(TYPE_FLOAT), *xs), (slong)inputs->length};
        if (!proxy_from_series(&self->series, &self->memory, run->exact.y, run->exact.wanted.K,
                               inputs->derivative, all, SERIES_BITS)) {
            self->series.length = 0;
        }
    }
    arb_t ball;
    arb_init(ball);
    if (self->series.length > 0) {
        proxy_value(ball, &self->series, self->series.inputs.first + (slong)i);
    }
    if (!(self->series.length > 0 && round_ball(&self->nearest[i], ball)) &&
        !round_closely(&self->nearest[i], run, xs[i], inputs->derivative)) {
        self->nearest[i] = NAN;
    }
    arb_clear(ball);
}

/* Returns the place of the value that is farthest from its float. */
static size_t round_block(block_judge *self) {
    const screened_block *inputs = self->inputs;
    size_t worst = 0;
    double most = 0;
    for (size_t i = 0; i < inputs->length; i++) {
        const double y = inputs->values[i];
        const double slack = inputs->slack + (fabs(y) + inputs->slack) * SCREEN_ROUNDING;
        self->nearest[i] = (float)(y - slack);
        if (self->nearest[i] != (float)(y + slack)) {
            round_open_input(self, i);
        }
        const double error = fabs((double)self->nearest[i] - y);
        if (error > most * inputs->ulps[i]) {
            most = error / inputs->ulps[i];
            worst = i;
        }
    }
    return worst;
}

static void observe(const block_judge *self, size_t claim_index, size_t i) {
    const trial *run = self->run;
    const size_t index = self->inputs->start + i;
    acb_t exact;
    acb_init(exact);
    if (reference_complex_value(exact, &run->exact, run->inputs.items[index],
                                self->inputs->derivative) == STATUS_OK) {
        const bool is_violation = trial_observe(run, claim_index, index, exact);
        run->tallies[claim_index].violations += is_violation && isnan(self->nearest[i]);
    }
    acb_clear(exact);
}

static void judge_claim(const block_judge *self, size_t claim_index, size_t worst) {
    const trial *run = self->run;
    const claim *c = &run->about->claims[claim_index];
    const size_t width = run->about->routines[c->routine].width;
    const char *results = run->results[c->routine] +
                          (self->inputs->start * width + (size_t)c->derivative) * sizeof(float);
    for (size_t i = 0; i < self->inputs->length; i++) {
        float result = 0;
        memcpy(&result, results + i * width * sizeof result, sizeof result);
        if (result == self->nearest[i]) {
            continue;
        }
        if (isnan(self->nearest[i])) {
            observe(self, claim_index, i);
        } else {
            run->tallies[claim_index].violations++;
            worst = i;
        }
    }
    if (!isnan(self->nearest[worst])) {
        observe(self, claim_index, worst);
    }
    run->tallies[claim_index].count += self->inputs->length;
}

void rounding_judge_block(const trial *run, const screened_block *inputs) {
    block_judge self = {.run = run, .inputs = inputs};
    pool_init(&self.memory);
    self.nearest = POOL_NEW(&self.memory, float, inputs->length);
    const size_t worst = round_block(&self);
    for (size_t i = 0; i < run->about->claim_count; i++) {
        if (run->about->claims[i].derivative == inputs->derivative) {
            judge_claim(&self, i, worst);
        }
    }
    pool_clear(&self.memory);
}
