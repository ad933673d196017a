/* An input is marked unless the numbers on both sides of its value round to the same float. */
#include "plan/rounded/scan.h"

#include "program/run_many.h"

enum {
    KEPT_BITS = 44,   /* terms below 2^-this of the norm go into the slack */
    QUICK_TERMS = 5,  /* that the longest block may have */
    RANGE_BITS = 300, /* no step overflows below 2^this, and underflows add less than 2^-this */
    MARGIN_BITS = NEAR_BITS - 2 /* covers the nearness, and the roundings of the scan itself */
};

static uint64_t *marks_for(pool *memory, input_block inputs) {
    return POOL_NEW(memory, uint64_t, inputs.count / SCAN_WORD + 1);
}

bool scan_by_polynomial(block_scan *out, pool *memory, const proxy *values) {
    const input_block inputs = values->inputs;
    if (inputs.count > SCAN_INPUTS) {
        return false;
    }
    /* Each halving of a block costs about as much as one more term. */
    const slong halvings = (slong)FLINT_BIT_COUNT((ulong)(SCAN_INPUTS / inputs.count)) - 1;
    const slong most = FLINT_MIN(QUICK_TERMS + halvings, SCAN_TERMS);
    mag_ptr slack = pool_mag(memory, 3);
    mag_ptr norm = slack + 1;
    mag_ptr part = slack + 2;
    proxy_norm(norm, values, 0);
    proxy_norm(slack, values, most);
    mag_mul_2exp_si(part, norm, -KEPT_BITS);
    if (mag_cmp(slack, part) > 0 || mag_cmp_2exp_si(norm, RANGE_BITS) > 0) {
        return false;
    }
    proxy_noise(part, values);
    mag_add(slack, slack, part);
    mag_mul_2exp_si(part, norm, -MARGIN_BITS);
    mag_add(slack, slack, part);
    mag_add_ui_2exp_si(slack, slack, 1, -RANGE_BITS);
    *out = (block_scan){.inputs = inputs,
                        .length = FLINT_MIN(most, values->length),
                        .slack = mag_get_d(slack),
                        .marks = marks_for(memory, inputs)};
    for (slong n = 0; n < out->length; n++) {
        out->c[n] = arf_get_d(arb_midref(values->c + n), ARF_RND_NEAR);
    }
    return true;
}

block_scan scan_by_kernel(pool *memory, input_block inputs, const program *kernel,
                          const constant *row) {
    return (block_scan){
        .inputs = inputs, .kernel = kernel, .row = row, .marks = marks_for(memory, inputs)};
}

static bool is_marked(double value, double slack) {
    return (float)(value - slack) != (float)(value + slack);
}

/* The loops have a fixed length, so that compilers put them in vectors. */
static uint64_t polynomial_marks(const block_scan *self, int first) {
    const double *c = self->c;
    double values[SCAN_WORD];
    const double last = c[FLINT_MAX(self->length, QUICK_TERMS) - 1];
    for (int i = 0; i < SCAN_WORD; i++) {
        values[i] = last;
    }
    for (slong n = self->length - 2; n >= QUICK_TERMS - 1; n--) {
        for (int i = 0; i < SCAN_WORD; i++) {
            values[i] = values[i] * (first + i) + c[n];
        }
    }
    int any = 0;
    for (int i = 0; i < SCAN_WORD; i++) {
        const double j = first + i;
        values[i] = (((values[i] * j + c[3]) * j + c[2]) * j + c[1]) * j + c[0];
        any |= is_marked(values[i], self->slack);
    }
    uint64_t marks = 0;
    for (int i = 0; i < SCAN_WORD && any != 0; i++) {
        marks |= (uint64_t)is_marked(values[i], self->slack) << i;
    }
    return marks;
}

/* Places past the block's end repeat its last input. */
static void run_kernel(const block_scan *self) {
    const input_block inputs = self->inputs;
    const double low = datum_of(self->kernel->type, float_at(inputs.first)).hi;
    const double spacing = datum_of(self->kernel->type, block_spacing(inputs)).hi;
    const double share = 1.0 / (double)(WORD(1) << (NEAR_BITS - 1));
    pool scratch;
    pool_init(&scratch);
    const many_runs runs = many_runs_new(&scratch, self->kernel, self->row, SCAN_WORD);
    for (slong first = 0; first < inputs.count; first += SCAN_WORD) {
        for (slong i = 0; i < SCAN_WORD; i++) {
            runs.values[i].hi = low + (double)FLINT_MIN(first + i, inputs.count - 1) * spacing;
        }
        const datum *results = many_runs_compute(&runs);
        for (slong i = 0; i < SCAN_WORD; i++) {
            const double y = results[i].hi;
            const bool differs = (float)(y * (1 - share)) != (float)(y * (1 + share));
            self->marks[first / SCAN_WORD] |= (uint64_t)differs << i;
        }
    }
    pool_clear(&scratch);
}

void scan_run(const block_scan *self) {
    if (self->kernel != NULL) {
        run_kernel(self);
        return;
    }
    for (slong first = 0; first < self->inputs.count; first += SCAN_WORD) {
        self->marks[first / SCAN_WORD] =
            polynomial_marks(self, (int)(first - self->inputs.count / 2));
    }
}

slong scan_next_mark(const block_scan *self, slong at) {
    while (self->marks != NULL && at < self->inputs.count) {
        const uint64_t rest = self->marks[at / SCAN_WORD] >> (at % SCAN_WORD);
        if (rest != 0) {
            return at + __builtin_ctzll(rest);
        }
        at += SCAN_WORD - at % SCAN_WORD;
    }
    return at;
}
