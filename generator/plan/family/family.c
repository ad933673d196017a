/* Builds the careful routes, which make a family correct, and then a plain one for speed. */
#include "plan/family/family.h"

#include "plan/family/allowed.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/end/end.h"
#include "plan/family/far/limit.h"
#include "plan/family/loop_path.h"
#include "plan/family/patch/table.h"
#include "plan/family/plain.h"
#include "plan/family/proof/thresholds.h"
#include "plan/family/refusal.h"

enum { STAGE_COUNT = 3 };

typedef struct {
    const request *wanted;
    family_source source;
    witness_grid grid;
    careful_choice wide;
    pool *memory; /* of the plain route, as are the rest */
    path_request way;
    witness_result found;
} family_planner;

/* False if there is no plain route. */
static bool choose_plain(family *out, family_planner *s) {
    const plain_choice best = plain_choose(&s->source, &s->grid, &s->wide.found);
    if (best.memory == NULL) {
        return false;
    }
    *out = best.route;
    s->memory = best.memory;
    s->way = best.way;
    s->found = best.found;
    const threshold_table *value = out->thresholds[SERIES_VALUE];
    const threshold_table *slopes = out->thresholds[SERIES_DERIVATIVES];
    out->is_never_nan =
        value != NULL && value->is_outright && (slopes == NULL || slopes->is_outright);
    return true;
}

/* Adds the quicker ways for one x. */
static void complete_plain(family *f, family_planner *s) {
    f->looped = loop_path_find(&s->found, s->memory, f, &s->way, &s->grid, &s->wide.found);
    f->measured_error = refusal_share_text(s->memory, s->found.error.share);
    f->measured_bound = refusal_share_text(s->memory, s->found.stated.share);
    f->parameter_samples = s->found.passed ? s->grid.set_count : 0;
    f->input_samples = s->grid.input_count;
}

/* The segments at singular ends are only careful, so the plain route is for the stretch between. */
static void add_plain(family *f, family_planner *whole) {
    pool *memory = field_pool(whole->wanted->K);
    const request *stretch = end_stretch(whole->wide.route);
    family_planner *s = whole;
    if (stretch != NULL) {
        s = POOL_NEW(memory, family_planner, 1);
        *s = (family_planner){.wanted = stretch,
                              .source = {.wanted = stretch, .start = whole->source.start},
                              .grid = witness_grid_of(memory, stretch)};
        s->source.start.wanted = stretch;
        s->wide.found = witness_careful(memory, &s->grid, whole->wide.route);
    }
    if (choose_plain(f, s)) {
        complete_plain(f, s);
    }
    if (stretch != NULL) {
        f->wanted = whole->wanted;
        f->is_never_nan = false;
        f->parameter_samples = 0; /* the templates of version 1 would run it at every x */
    }
}

/* A route on balls is worth its code if it meets the tolerance at a quarter of the witnesses. */
static const family *choose_on_balls(family_planner *s) {
    const careful_choice best =
        careful_choose(field_pool(s->wanted->K), &s->source, &s->grid, KIND_BALL);
    return 4 * best.found.misses <= 3 * best.found.count ? best.route : NULL;
}

static slong table_values(const family *f) {
    const family *const routes[] = {f, f->looped, f->on_balls,
                                    f->is_never_nan ? NULL : f->on_scaled};
    slong count = 0;
    for (size_t i = 0; i < sizeof routes / sizeof(const family *); i++) {
        count += routes[i] != NULL ? 3 * routes[i]->segment_count : 0;
    }
    return count;
}

static slong threshold_bytes(const family *f) {
    const threshold_table *const tables[] = {
        f->thresholds[SERIES_VALUE], f->thresholds[SERIES_DERIVATIVES], family_quick_thresholds(f)};
    slong count = 0;
    for (size_t i = 0; i < sizeof tables / sizeof(const threshold_table *); i++) {
        count += tables[i] != NULL && tables[i]->entry_count > 1 ? tables[i]->entry_count : 0;
    }
    return count * (slong)sizeof(uint16_t);
}

static plan plan_of(const family *f) {
    const family *shown = f->start.code != NULL ? f : f->on_scaled;
    return (plan){.request = f->wanted,
                  .family = f,
                  .proved = tolerance_stated(field_pool(f->wanted->K), f->wanted),
                  .method = shown->segment_count > 0 ? METHOD_PIECEWISE : METHOD_SERIES,
                  .pieces = shown->segment_count + 1,
                  .degree = FLINT_MAX(shown->start.shape.terms, shown->step.shape.terms) - 1,
                  .table_bytes = table_values(f) * f->wanted->type->bytes +
                                 (f->patch_table != NULL ? patch_table_bytes(f->patch_table) : 0) +
                                 threshold_bytes(f)};
}

static void report_stage(const progress *watcher, slong done) {
    if (watcher != NULL) {
        watcher->report(watcher->context, "choosing", done, STAGE_COUNT);
    }
}

static status plan_request(plan *out, const request *wanted, const progress *watcher) {
    pool *memory = field_pool(wanted->K);
    family_planner *s = POOL_NEW(memory, family_planner, 1);
    *s = (family_planner){
        .wanted = wanted, .source.wanted = wanted, .grid = witness_grid_of(memory, wanted)};
    if (symbolic_at_point(&s->source.start, wanted) != STATUS_OK) {
        return field_status(wanted->K);
    }
    report_stage(watcher, 0);
    s->wide = careful_choose(memory, &s->source, &s->grid, KIND_SCALED);
    if (field_status(wanted->K) != STATUS_OK) {
        return field_status(wanted->K);
    }
    if (!careful_is_enough(&s->wide) && refusal_report(&s->source, &s->wide) != STATUS_OK) {
        return field_status(wanted->K);
    }
    report_stage(watcher, 1);
    family *f = POOL_NEW(memory, family, 1);
    *f = (family){.wanted = wanted, .served = interval_between(wanted->rounded_ends)};
    if (wanted->solution != NULL || wanted->inner == NULL) {
        add_plain(f, s);
    }
    report_stage(watcher, 2);
    f->on_balls = choose_on_balls(s);
    f->on_scaled = s->wide.route;
    for (int side = 0; side < 2 && wanted->solution != NULL; side++) {
        f->limits[side] = far_limit(&s->source.start, side);
        f->is_never_nan =
            f->is_never_nan && (wanted->ends[side] != NULL || f->limits[side] != NULL);
    }
    f->patch_table = wanted->solution != NULL ? patch_table_plan(memory, f, &s->source) : NULL;
    *out = plan_of(f);
    return field_status(wanted->K);
}

/* Where a formula's own equation fails, its parts may serve. If not, the first failure stands;
 * but an elementary formula has an equation only for an infinite end, which is then the cause. */
status family_plan(plan *out, const request *wanted, const progress *watcher) {
    const status first = plan_request(out, wanted, watcher);
    if (first == STATUS_OK || wanted->solution == NULL || wanted->formula == NULL) {
        return first;
    }
    if (wanted->inner == NULL) {
        diag_forgive(field_log(wanted->K));
        plan_request(out, family_formula_by_parts(wanted), watcher);
    } else if (first == STATUS_CANNOT) {
        field_attempt trial;
        attempt_begin(&trial, wanted->K);
        plan_request(out, family_formula_by_parts(wanted), watcher);
        if (attempt_end(&trial, wanted->K)) {
            diag_forgive(field_log(wanted->K));
        }
    }
    return field_status(wanted->K);
}
