/* Makes the terms by the recurrence, and bounds the tails by what those leave of the system. */
#include "enclose/vector_series.h"

enum {
    GROWTH_SQUARINGS = 6, /* the norm of the 64th power gives the spectral radius */
    SPARE_ROUNDS = 64     /* of the search for a bound, beyond one for each unknown */
};

static const model *entry(const vector_equation *system, slong i, slong j) {
    const model *f = &system->B[i * (system->size + 1) + j];
    return f->c != NULL ? f : NULL;
}

void vector_divide(vector_equation *system, model_space *space) {
    const slong size = system->size;
    system->inverse_norms = pool_mag(space->memory, size + 1);
    system->ratio_norms = pool_mag(space->memory, size * size);
    mag_ptr loose = pool_mag(space->memory, 1);
    for (slong i = 0; i <= size && space->trouble == MODEL_FINE; i++) {
        const model inverse = model_inverse(space, model_fit(space, system->d[i]));
        model_norm(system->inverse_norms + i, inverse, space->radius);
        /* A loose inverse would still be right, but would ask for too many terms. */
        mag_mul_2exp_si(loose, inverse.rest, 6);
        if (mag_cmp(loose, system->inverse_norms + i) > 0) {
            model_complain(space, MODEL_UNBOUNDED);
        }
        for (slong j = 0; i < size && j < size; j++) {
            if (entry(system, i, j) != NULL) {
                const model ratio =
                    model_mul(space, model_fit(space, *entry(system, i, j)), inverse);
                model_norm(system->ratio_norms + i * size + j, ratio, space->radius);
            }
        }
    }
}

/* out += the square matrix times a vector whose entries lie `stride` apart, as those of `out` do.
 */
static void add_product(mag_ptr out, mag_srcptr matrix, mag_srcptr vector, slong size,
                        slong stride) {
    for (slong i = 0; i < size * size; i++) {
        mag_addmul(out + i / size * stride, matrix + i, vector + i % size * stride);
    }
}

void vector_growth(mag_t out, const vector_equation *system, pool *scratch) {
    const slong size = system->size;
    mag_srcptr power = system->ratio_norms;
    for (slong k = 0; k < GROWTH_SQUARINGS; k++) {
        mag_ptr square = pool_mag(scratch, size * size);
        for (slong j = 0; j < size; j++) {
            add_product(square + j, power, power + j, size, size);
        }
        power = square;
    }
    mag_zero(out);
    for (slong i = 0; i < size * size; i++) {
        mag_max(out, out, power + i);
    }
    mag_root(out, out, UWORD(1) << GROWTH_SQUARINGS);
}

/* One solution while it is summed. */
typedef struct {
    model_space *space;
    const vector_equation *system;
    bool is_forced;
    acb_ptr terms;  /* of each Y[i] in turn */
    acb_ptr images; /* the same for theta Y[i] */
    bool is_real;
} vector_sum;

/* sum += or -= f[1]*g[n - 1] + f[2]*g[n - 2] + ... */
static void add_earlier(acb_t sum, const vector_sum *run, const model *f, acb_srcptr g, slong n,
                        int subtract) {
    const slong count = FLINT_MIN(n, f->length - 1);
    if (count > 0) {
        acb_dot(sum, sum, subtract, f->c + 1, 1, g + n - 1, -1, count, run->space->prec);
        run->space->products += count;
    }
}

static void add_term(const vector_sum *run, slong i, slong n) {
    const vector_equation *system = run->system;
    const slong length = run->space->terms;
    acb_ptr image = run->images + i * length + n;
    const model *right = run->is_forced ? entry(system, i, system->size) : NULL;
    if (right != NULL && n < right->length) {
        acb_set(image, right->c + n);
    }
    for (slong j = 0; j < system->size; j++) {
        if (entry(system, i, j) != NULL) {
            add_earlier(image, run, entry(system, i, j), run->terms + j * length, n, 0);
        }
    }
    add_earlier(image, run, &system->d[i], run->images + i * length, n, 1);
    acb_div(image, image, system->d[i].c, run->space->prec);
    acb_div_si(run->terms + i * length + n, image, n, run->space->prec);
    run->space->products += 2;
}

static model model_of(const vector_sum *run, acb_srcptr all, slong i, mag_srcptr tails) {
    const slong length = run->space->terms;
    return (model){all + i * length, length, length, tails + i, run->is_real};
}

/* The right side of row i, where the Y[j] have these tails. */
static model right_side(const vector_sum *run, slong i, mag_srcptr tails) {
    const vector_equation *system = run->system;
    model_space *space = run->space;
    const model *right = run->is_forced ? entry(system, i, system->size) : NULL;
    model sum = right != NULL ? model_fit(space, *right) : model_si(space, 0);
    for (slong j = 0; j < system->size; j++) {
        if (entry(system, i, j) != NULL) {
            const model Y = model_of(run, run->terms, j, tails);
            sum = model_add(space, sum, model_mul(space, *entry(system, i, j), Y));
        }
    }
    return sum;
}

/* Any e with e >= (ratio_norms*e + residuals)/terms bounds the tails. */
static bool bound_tails(mag_ptr tails, const vector_sum *run, mag_srcptr residuals) {
    const slong size = run->system->size;
    mag_ptr next = pool_mag(run->space->memory, size);
    bool holds = false;
    for (slong round = 0; !holds && round < size + SPARE_ROUNDS; round++) {
        for (slong i = 0; i < size; i++) {
            mag_mul_2exp_si(tails + i, next + i, 1);
            mag_set(next + i, residuals + i);
        }
        add_product(next, run->system->ratio_norms, tails, size, 1);
        holds = true;
        for (slong i = 0; i < size; i++) {
            mag_div_ui(next + i, next + i, (ulong)run->space->terms);
            holds = holds && mag_is_finite(tails + i) && mag_cmp(next + i, tails + i) <= 0;
        }
    }
    return holds;
}

static bool is_real(const vector_equation *system) {
    const slong width = system->size + 1;
    bool real = true;
    for (slong i = 0; i < width * width; i++) {
        real = real && system->d[i / width].real && (system->B[i].c == NULL || system->B[i].real);
    }
    return real;
}

model vector_column(model_space *space, const vector_equation *system, slong column) {
    const slong size = system->size, length = space->terms;
    const vector_sum run = {.space = space,
                            .system = system,
                            .is_forced = column == size,
                            .terms = pool_acb(space->memory, size * length),
                            .images = pool_acb(space->memory, size * length),
                            .is_real = is_real(system)};
    if (column < size) {
        acb_one(run.terms + column * length);
    }
    for (slong n = 1; n < length; n++) {
        for (slong i = 0; i < size; i++) {
            add_term(&run, i, n);
        }
    }
    mag_ptr tails = pool_mag(space->memory, size), residuals = pool_mag(space->memory, size);
    for (slong i = 0; i < size; i++) {
        const model left = model_mul(space, system->d[i], model_of(&run, run.images, i, tails));
        mag_add(residuals + i, left.rest, right_side(&run, i, tails).rest);
        mag_mul(residuals + i, residuals + i, system->inverse_norms + i);
    }
    if (!bound_tails(tails, &run, residuals)) {
        model_complain(space, MODEL_UNBOUNDED);
    }
    return model_mul(space, right_side(&run, size, tails), model_inverse(space, system->d[size]));
}
