/* A step is an exact linear map T of the state, so the state's error after it is T times that
 * before, plus the step's own. Multiplying sizes by |T| would grow exponentially where T only turns
 * the state. So errors are also held as sums of vectors, each of which T maps. */
#include "plan/family/proof/route.h"

#include <float.h>
#include <string.h>

#include "plan/family/proof/reading.h"
#include "program/specialise.h"

/* The sums of e_g * vectors[g], with each |e_g| <= 1. Entry i of any is at most sizes[i]. */
typedef struct {
    double *vectors;
    slong count;
    double *sizes;
} zonotope;

/* A series's function, read from the computed state and from each unit state. */
typedef struct {
    cell_reading **from;
    const tracked **results; /* of each of those */
    slong count;
} step_readings;

struct route_reader {
    const family *f;
    slong size; /* of the state */
    slong result_count;
    cell_reading *start, *start_state;
    step_readings step, step_state;

    slong segment;  /* at whose centre the state is; -1 for none */
    affine *state;  /* the exact one */
    zonotope rests; /* holds its distance from its affine forms */
    zonotope drift; /* holds the computed one's distance from it */
    bool is_lost;   /* the computed one may have overflowed */

    affine *next;
    double *scratch;
    tracked *results;
};

static cell_reading *reading_of(pool *memory, const family *f, const family_series *series,
                                series_function which, slong *work) {
    const series_results *all = &series->functions.results;
    const value_kind plain = f->in_pairs ? KIND_PAIR : KIND_SINGLE;
    step_id nested = all->nested;
    specialisation how = {plain, all->derivatives, KIND_SINGLE, {0}};
    if (which == SERIES_STATE) {
        how = (specialisation){plain, all->state, plain, {0}};
    } else if (which != SERIES_DERIVATIVES) {
        how.results = (step_list){which == SERIES_NESTED ? &nested : all->derivatives.ids, 1};
    }
    return reading_new(memory, program_specialise_with_tails(&series->code->form, how), work);
}

static step_readings step_readings_new(pool *memory, const family *f, series_function which,
                                       slong *work) {
    const slong count = f->start.state_size + 1;
    const step_readings out = {POOL_NEW(memory, cell_reading *, count),
                               POOL_NEW(memory, const tracked *, count), count};
    for (slong k = 0; k < count; k++) {
        out.from[k] = reading_of(memory, f, &f->step, which, work);
        if (k > 0) {
            reading_set(out.from[k], algebra_state_input(f->step.code, k - 1),
                        tracked_input(affine_point(1)));
        }
    }
    return out;
}

static zonotope zonotope_new(pool *memory, const family *f) {
    const slong size = f->start.state_size;
    return (zonotope){POOL_NEW(memory, double, (f->segment_count + 1) * size * size), 0,
                      POOL_NEW(memory, double, size)};
}

route_reader *route_reader_new(pool *memory, const family *f, series_function which, slong *work) {
    route_reader *self = POOL_NEW(memory, route_reader, 1);
    const slong size = f->start.state_size;
    const slong results = which == SERIES_DERIVATIVES ? f->wanted->derivatives + 1 : 1;
    *self = (route_reader){.f = f,
                           .size = size,
                           .result_count = results,
                           .start = reading_of(memory, f, &f->start, which, work),
                           .segment = -1,
                           .state = POOL_NEW(memory, affine, size),
                           .rests = zonotope_new(memory, f),
                           .drift = zonotope_new(memory, f),
                           .next = POOL_NEW(memory, affine, size),
                           .scratch = POOL_NEW(memory, double, 3 * size),
                           .results = POOL_NEW(memory, tracked, results)};
    if (f->segment_count > 0) {
        /* One loop gives a step's whole state, and y is taken from that. */
        const series_function last = f->step.shape.in_loop ? SERIES_STATE : which;
        self->start_state = reading_of(memory, f, &f->start, SERIES_STATE, work);
        self->step_state = step_readings_new(memory, f, SERIES_STATE, work);
        self->step = step_readings_new(memory, f, last, work);
    }
    return self;
}

slong route_result_count(const route_reader *self) {
    return self->result_count;
}

static double host(bound value, arf_rnd_t mode) {
    return arf_get_d(AS_ARF(value), mode);
}

slong route_stretches(route_stretch **out, pool *memory, const family *f) {
    const extent domain = {arf_get_d(f->wanted->rounded_ends[0], ARF_RND_FLOOR),
                           arf_get_d(f->wanted->rounded_ends[1], ARF_RND_CEIL)};
    const extent served = {host(f->served.low, ARF_RND_FLOOR), host(f->served.high, ARF_RND_CEIL)};
    slong count = 0;
    *out = NULL;
    for (slong i = -1; i < f->segment_count; i++) {
        const slong index = i >= 0 && i < f->left_count ? f->left_count - 1 - i : i;
        extent x = served;
        if (index >= 0) {
            const double centre = host(f->segments[index].centre, ARF_RND_NEAR);
            const double end = host(f->segments[index].end, ARF_RND_NEAR);
            x = index < f->left_count ? (extent){end, size_min(centre, served.low)}
                                      : (extent){size_max(centre, served.high), end};
        }
        x = (extent){size_max(x.low, domain.low), size_min(x.high, domain.high)};
        if (x.low <= x.high) {
            *POOL_APPEND(memory, *out, count) = (route_stretch){x, index};
        }
    }
    return count;
}

static void set_all(const step_readings *all, step_id input, affine value) {
    for (slong k = 0; k < all->count; k++) {
        reading_set(all->from[k], input, tracked_input(value));
    }
}

void route_set_parameters(route_reader *self, const extent *ranges) {
    self->segment = -1;
    for (slong i = 0; i < self->f->wanted->parameter_count; i++) {
        const affine value = affine_coordinate(ranges[i], (int)i + 1);
        reading_set(self->start, INPUT_PARAMETERS + i, tracked_input(value));
        if (self->start_state != NULL) {
            reading_set(self->start_state, INPUT_PARAMETERS + i, tracked_input(value));
        }
        set_all(&self->step, INPUT_PARAMETERS + i, value);
        set_all(&self->step_state, INPUT_PARAMETERS + i, value);
    }
}

static void read_all(step_readings *all, affine x) {
    set_all(all, INPUT_X, x);
    for (slong k = 0; k < all->count; k++) {
        all->results[k] = (k == 0 ? reading_run : reading_enclose)(all->from[k]);
    }
}

/* Entry (i, j) of T. */
static const affine *response(const step_readings *all, slong i, slong j) {
    return &all->results[j + 1][i].exact;
}

/* Row i of the midpoint of T, times a vector. */
static double row_times(const step_readings *all, slong i, const double *vector) {
    double sum = 0;
    for (slong j = 0; j + 1 < all->count; j++) {
        sum += response(all, i, j)->mid * vector[j];
    }
    return sum;
}

/* For v in the zonotope: the most that entry i of Tv can be; and in `missed`, the most by which
 * the sum of row_times on its vectors can differ from that entry. */
static double image_size(double *missed, const step_readings *all, slong i, const zonotope *set) {
    const slong size = all->count - 1;
    double by_sizes = 0, by_vectors = 0;
    *missed = AFFINE_TINY;
    for (slong j = 0; j < size; j++) {
        const affine *entry = response(all, i, j);
        double total = 0;
        for (slong g = 0; g < set->count; g++) {
            total = size_up(total + fabs(set->vectors[g * size + j]));
        }
        const double rounding = size_times(fabs(entry->mid), total) * (double)size * 0x1p-52;
        *missed =
            size_up(*missed + size_times(entry->spread + entry->rest, set->sizes[j]) + rounding);
        by_sizes = size_up(by_sizes + size_times(affine_most(entry), set->sizes[j]));
    }
    for (slong g = 0; g < set->count; g++) {
        by_vectors = size_up(by_vectors + fabs(row_times(all, i, set->vectors + g * size)));
    }
    return size_min(size_up(by_vectors + *missed), by_sizes + AFFINE_TINY);
}

/* Adds a vector along each axis. */
static void add_axes(zonotope *set, const double *lengths, slong size) {
    for (slong i = 0; i < size; i++, set->count++) {
        for (slong j = 0; j < size; j++) {
            set->vectors[set->count * size + j] = i == j ? lengths[i] : 0;
        }
    }
}

/* Maps the set by T, and then widens each entry by what `scratch` starts with. */
static void carry(zonotope *set, const step_readings *all, double *scratch) {
    const slong size = all->count - 1;
    double *added = scratch, *sizes = scratch + size, *image = sizes + size;
    bool is_finite = true;
    for (slong i = 0; i < size; i++) {
        double missed = 0;
        sizes[i] = size_up(image_size(&missed, all, i, set) + added[i]);
        added[i] = size_up(added[i] + missed);
        is_finite = is_finite && added[i] <= DBL_MAX;
    }
    for (slong g = 0; g < set->count; g++) {
        for (slong i = 0; i < size; i++) {
            image[i] = row_times(all, i, set->vectors + g * size);
            is_finite = is_finite && fabs(image[i]) <= DBL_MAX;
        }
        memcpy(set->vectors + g * size, image, (size_t)size * sizeof *image);
    }
    memcpy(set->sizes, sizes, (size_t)size * sizeof *sizes);
    set->count = is_finite ? set->count : 0;
    add_axes(set, is_finite ? added : sizes, size);
}

/* Entry i of T times the state; or times its forms alone, without their rests. */
static affine image_of_state(const route_reader *self, const step_readings *all, slong i,
                             bool with_rests) {
    affine sum = affine_point(0);
    for (slong j = 0; j < self->size; j++) {
        const affine entry = with_rests ? self->state[j] : affine_with_rest(&self->state[j], 0);
        const affine product = affine_mul(response(all, i, j), &entry);
        sum = affine_add(&sum, &product);
    }
    return sum;
}

/* Entry i of the exact image. Its form is that of the image of the state's forms, from which it
 * differs by `own_rest` and the image of their rests. */
static affine exact_image(double *own_rest, const route_reader *self, const step_readings *all,
                          slong i) {
    double missed = 0;
    affine out = image_of_state(self, all, i, false);
    *own_rest = out.rest;
    affine_widen(&out, image_size(&missed, all, i, &self->rests));
    const extent range = image_of_state(self, all, i, true).range;
    out.range = (extent){size_max(range.low, out.range.low), size_min(range.high, out.range.high)};
    return out;
}

static affine centre_of(const route_reader *self, slong index) {
    return affine_point(host(self->f->segments[index].centre, ARF_RND_NEAR));
}

/* A single may be a product, which some of its users see unrounded. A pair is given an error too,
 * since the rules take what has none for a single. */
static tracked computed_state(const route_reader *self, slong k) {
    const rounding_model model = rounding_model_of(self->f->wanted->type);
    tracked out = tracked_input(self->state[k]);
    affine_widen(&out.exact, self->drift.sizes[k]);
    tracked_perturb(&out, &model, self->f->in_pairs ? 0 : model.unit, 1);
    return out;
}

static void enter_segment(route_reader *self, slong index) {
    const segment *own = &self->f->segments[index];
    const step_readings *both[] = {&self->step, &self->step_state};
    self->segment = index;
    for (int which = 0; which < 2; which++) {
        set_all(both[which], INPUT_CENTRE, centre_of(self, index));
        set_all(both[which], INPUT_SCALE, affine_point(host(own->scale, ARF_RND_NEAR)));
        for (slong k = 0; k < self->size; k++) {
            const tracked computed = computed_state(self, k);
            self->is_lost = self->is_lost || computed.may_overflow;
            reading_set(both[which]->from[0], algebra_state_input(self->f->step.code, k), computed);
        }
    }
}

static void set_out(route_reader *self, slong index) {
    reading_set(self->start_state, INPUT_X, tracked_input(centre_of(self, index)));
    const tracked *first = reading_run(self->start_state);
    self->is_lost = false;
    for (slong k = 0; k < self->size; k++) {
        self->state[k] = first[k].exact;
        self->rests.sizes[k] = first[k].exact.rest;
        self->drift.sizes[k] = first[k].error;
        self->is_lost = self->is_lost || first[k].may_overflow;
    }
    self->rests.count = self->drift.count = 0;
    add_axes(&self->rests, self->rests.sizes, self->size);
    add_axes(&self->drift, self->drift.sizes, self->size);
    enter_segment(self, index);
}

static void advance(route_reader *self, slong index) {
    step_readings *all = &self->step_state;
    read_all(all, centre_of(self, index));
    for (slong i = 0; i < self->size; i++) {
        self->next[i] = exact_image(&self->scratch[i], self, all, i);
    }
    carry(&self->rests, all, self->scratch);
    for (slong i = 0; i < self->size; i++) {
        self->state[i] = self->next[i];
        self->scratch[i] = all->results[0][i].error;
        self->is_lost = self->is_lost || all->results[0][i].may_overflow;
    }
    carry(&self->drift, all, self->scratch);
    enter_segment(self, index);
}

static void walk_to(route_reader *self, slong index) {
    const slong direction = index < self->f->left_count ? -1 : 1;
    const slong first = self->f->left_count - (direction < 0);
    if (self->segment < 0 || (self->segment - first) * direction < 0 ||
        (index - self->segment) * direction < 0) {
        set_out(self, first);
    }
    while (self->segment != index && !self->is_lost) {
        advance(self, self->segment + direction);
    }
}

const tracked *route_read(route_reader *self, route_stretch where) {
    const affine x = affine_coordinate(where.x, 0);
    if (where.segment < 0) {
        reading_set(self->start, INPUT_X, tracked_input(x));
        return reading_run(self->start);
    }
    walk_to(self, where.segment);
    const bool is_known = !self->is_lost && family_end_at(self->f, where.segment) < 0;
    if (is_known) {
        read_all(&self->step, x);
    }
    for (slong i = 0; i < self->result_count; i++) {
        tracked *out = &self->results[i];
        *out = tracked_unknown();
        if (is_known) {
            double unused = 0;
            const tracked *own = &self->step.results[0][i];
            *out = tracked_input(exact_image(&unused, self, &self->step, i));
            out->may_overflow = own->may_overflow;
            tracked_add_error(
                out, size_up(own->error + image_size(&unused, &self->step, i, &self->drift)));
        }
    }
    return self->results;
}
