/* Reads from a plan what there is to call, what is claimed, and where the pieces meet. */
#include "verify/subject.h"

#include <math.h>
#include <stdlib.h>

#include "plan/ends.h"
#include "plan/family/family.h"

static const double WIDE_RATIO = 1e3;

subject subject_new(const spec_solution *given, const plan *made, size_t index) {
    const value_range domain = value_range_of(made->request->rounded_ends);
    const interval middle = ends_core(made->request);
    const value_range core = {value_of(AS_ARF(middle.low)), value_of(AS_ARF(middle.high))};
    return (subject){.given = given,
                     .plan = made,
                     .wanted = made->request,
                     .index = index,
                     .domain = domain,
                     .core = core,
                     .is_wide = core.low > 0 && core.high > WIDE_RATIO * core.low};
}

bool subject_is_unbounded(const subject *s) {
    return s->wanted->ends[0] == NULL || s->wanted->ends[1] == NULL;
}

size_t subject_parts(const subject *s) {
    return s->wanted->is_complex ? 2 : 1;
}

bool subject_has_routine(const subject *s, routine_kind kind) {
    return (kind != ROUTINE_DERIVATIVES || s->wanted->derivatives > 0) &&
           (kind != ROUTINE_BOUNDED || s->plan->family != NULL);
}

const char *subject_routine_name(pool *memory, const subject *s, routine_kind kind) {
    static const char *const SUFFIXES[ROUTINE_KINDS] = {"", "_batch", "_derivatives", "_e"};
    return pool_format(memory, "%s%s", s->wanted->name, SUFFIXES[kind]);
}

static const char *tolerance_text(pool *memory, const fmpq *size) {
    return size != NULL ? format_digits(memory, size, 15, ARF_RND_UP) : NULL;
}

static double at_least(const char *decimal) {
    return decimal != NULL ? nextafter(strtod(decimal, NULL), INFINITY) : 0;
}

/* One step is allowed whatever the bound, but in fixed point only beside `rel`. A measured
 * tolerance does not count an error below the least normal value. */
static double least_allowed(const format *type, const claim *c) {
    if (type->type == TYPE_FIXED && c->stated.rel == NULL) {
        return 0;
    }
    const slong least = c->kind == CLAIM_MEASURED ? type->min_exponent : format_step_exponent(type);
    return ldexp(1, (int)least);
}

static void add_claim(subject *s, pool *memory, claim_kind kind, slong derivative) {
    const tolerance asked = s->wanted->tolerance;
    claim *c = POOL_APPEND(memory, s->claims, s->claim_count);
    *c = (claim){.kind = kind, .routine = s->routine_count - 1, .derivative = derivative};
    if (kind == CLAIM_PROVED && s->plan->family == NULL) {
        c->stated = s->plan->evaluators[derivative].proved;
    } else if (kind != CLAIM_RETURNED) {
        c->stated = (proved_bound){.ulp = tolerance_text(memory, asked.ulp),
                                   .rel = tolerance_text(memory, asked.rel),
                                   .abs = tolerance_text(memory, asked.abs)};
    }
    c->allowed = (leeway){.ulp = at_least(c->stated.ulp),
                          .rel = at_least(c->stated.rel),
                          .abs = at_least(c->stated.abs),
                          .least = least_allowed(s->wanted->output, c)};
    if (s->plan->rounded != NULL) {
        c->allowed.least = 0;
    }
    if (c->stated.floor != NULL) {
        c->floor = at_least(c->stated.floor);
        c->floor_from = strtod(c->stated.floor_from, NULL);
    }
}

static void add_routine(subject *s, pool *memory, routine_kind kind, const char *driver,
                        const char *path_name) {
    const slong derivatives = kind == ROUTINE_DERIVATIVES ? s->wanted->derivatives : 0;
    *POOL_APPEND(memory, s->routines, s->routine_count) = (routine){
        .kind = kind,
        .name = subject_routine_name(memory, s, kind),
        .path_name = path_name,
        .program = driver,
        .width = kind == ROUTINE_BOUNDED ? 2 : ((size_t)derivatives + 1) * subject_parts(s)};
    const bool is_measured = !plan_is_proved(s->plan);
    for (slong k = 0; k <= derivatives; k++) {
        add_claim(s, memory, is_measured ? CLAIM_MEASURED : CLAIM_PROVED, k);
    }
    if (kind == ROUTINE_BOUNDED) {
        add_claim(s, memory, CLAIM_RETURNED, 0);
    }
}

void subject_list_claims(subject *s, pool *memory, const simd_level *levels, size_t level_count) {
    for (routine_kind kind = 0; kind < ROUTINE_KINDS; kind++) {
        const bool has_paths = kind == ROUTINE_BATCH && s->wanted->type->type != TYPE_FIXED;
        const size_t first = has_paths ? 0 : level_count - 1;
        for (size_t i = first; i < level_count && subject_has_routine(s, kind); i++) {
            add_routine(s, memory, kind, levels[i].program, has_paths ? levels[i].path_name : NULL);
        }
    }
}

const char *subject_routine_label(pool *memory, const routine *r) {
    return r->path_name != NULL ? pool_format(memory, "%s %s", r->name, r->path_name) : r->name;
}

const char *subject_claim_label(pool *memory, const subject *s, const claim *c) {
    const routine *source = &s->routines[c->routine];
    if (source->kind == ROUTINE_DERIVATIVES) {
        return pool_format(memory, "%s[%ld]", source->name, (long)c->derivative);
    }
    return c->kind == CLAIM_RETURNED ? pool_format(memory, "%s *error", source->name)
                                     : subject_routine_label(memory, source);
}

const claim *subject_worst_claim(const subject *s) {
    const claim *worst = s->claims;
    for (const claim *c = s->claims; c < s->claims + s->claim_count; c++) {
        worst = c->found.worst.share > worst->found.worst.share ? c : worst;
    }
    return worst;
}

size_t subject_bin(const subject *s, double x) {
    const value_range all = s->core;
    if (!value_is_in(s->domain, x)) {
        return TALLY_BINS;
    }
    const double share = s->is_wide ? (log(x) - log(all.low)) / (log(all.high) - log(all.low))
                                    : (x / 2 - all.low / 2) / (all.high / 2 - all.low / 2);
    return (size_t)fmax(0, fmin(share * TALLY_BINS, TALLY_BINS - 1));
}

typedef struct {
    pool *memory;
    value_range domain;
    bool is_mirrored;
    subject_piece *items;
    size_t count;
} piece_list;

static void add_piece(piece_list *list, const arf_t from, const arf_t to, bool is_series) {
    for (int sign = list->is_mirrored ? -1 : 1; sign <= 1; sign += 2) {
        const double a = sign * value_of(from);
        const double b = sign * value_of(to);
        const value_range inputs = {fmax(fmin(a, b), list->domain.low),
                                    fmin(fmax(a, b), list->domain.high)};
        if (inputs.low <= inputs.high) {
            *POOL_APPEND(list->memory, list->items, list->count) =
                (subject_piece){inputs, is_series};
        }
    }
}

static void add_regions(piece_list *list, const evaluator *source) {
    list->is_mirrored = source->symmetry != SYMMETRY_NONE;
    for (const region *r = source->regions; r < source->regions + source->region_count; r++) {
        if (r->table == NULL) {
            add_piece(list, r->low, r->high, true);
            continue;
        }
        for (const table_row *row = r->table->rows; row < r->table->rows + r->table->row_count;
             row++) {
            if (row->low != NULL) {
                add_piece(list, row->low, row->high, false);
            }
        }
    }
}

static int compare_pieces(const void *a, const void *b) {
    const value_range first = ((const subject_piece *)a)->inputs;
    const value_range second = ((const subject_piece *)b)->inputs;
    return first.low != second.low ? (first.low > second.low) - (first.low < second.low)
                                   : (first.high > second.high) - (first.high < second.high);
}

size_t subject_pieces(subject_piece **out, pool *memory, const subject *s, slong derivative) {
    piece_list list = {.memory = memory, .domain = s->domain};
    const family *steps = s->plan->family;
    if (steps == NULL) {
        add_regions(&list, &plan_of_kernels(s->plan)->evaluators[derivative]);
    } else {
        add_piece(&list, AS_ARF(steps->served.low), AS_ARF(steps->served.high), true);
        for (slong i = 0; i < steps->segment_count; i++) {
            add_piece(&list, AS_ARF(steps->segments[i].centre), AS_ARF(steps->segments[i].end),
                      false);
        }
    }
    if (list.count > 0) {
        qsort(list.items, list.count, sizeof *list.items, compare_pieces);
    }
    *out = list.items;
    return list.count;
}
