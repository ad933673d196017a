/* The determinant is continuous, so it is 0 between two points at which its signs differ. */
#include "plan/family/conditions/resonance.h"

#include "base/text.h"
#include "boundary/open.h"
#include "plan/family/box.h"

enum { LINE_PARTS = 32, CORNER_BITS = 3, HALVINGS = 32, SHOWN_DIGITS = 7 };

typedef struct {
    const algebra *code;
    step_id determinant;
    step_list slice;
    interval *ranges;
    interval *box; /* a point, which is moved along one axis */
} sign_search;

static interval value_at(const sign_search *s, step_id axis, bound value) {
    s->box[axis] = interval_point(value);
    box_enclose(s->ranges, s->code, s->slice, s->box);
    return s->ranges[s->determinant];
}

/* 0 if it is not certain. */
static int sign_of(interval a) {
    return interval_is_finite(a) && !bound_is_zero(interval_least(a)) ? bound_sign(a.low) : 0;
}

/* Leaves the box at a zero, if it finds one on this line. */
static bool search_line(const sign_search *s, step_id axis, interval range) {
    interval between = interval_point(range.low);
    int first = 0;
    for (slong i = 0; i <= LINE_PARTS; i++) {
        between.high = i < LINE_PARTS ? box_part(range, i, LINE_PARTS).low : range.high;
        const interval value = value_at(s, axis, between.high);
        if (bound_is_zero(interval_most(value))) {
            return true;
        }
        if (first * sign_of(value) < 0) {
            for (slong k = 0; k < HALVINGS; k++) {
                const bound middle = box_middle(between);
                *(sign_of(value_at(s, axis, middle)) == first ? &between.low : &between.high) =
                    middle;
            }
            return true;
        }
        if (sign_of(value) != 0) {
            first = sign_of(value);
            between.low = between.high;
        }
    }
    return false;
}

static void report(const sign_search *s) {
    const request *wanted = s->code->wanted;
    pool *memory = field_pool(wanted->K);
    text where = text_new(memory);
    fmpq *value = pool_fmpq(memory, 1);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        arf_get_fmpq(value, AS_ARF(s->box[INPUT_PARAMETERS + i].low));
        text_format(&where, "%s%s = %s", i > 0 ? ", " : "", wanted->parameters[i].name,
                    format_digits(memory, value, SHOWN_DIGITS, ARF_RND_NEAR));
    }
    diag *log = field_log(wanted->K);
    log->where = wanted->parameters_place;
    diag_fail(log, STATUS_CANNOT,
              "%s have no solution, or many, at %s: their determinant is 0 there",
              wanted->open_conditions->text, where.data);
    diag_remedy(log, "keep the ranges to one side of that resonance");
}

void resonance_refuse(const algebra *code, step_id determinant) {
    const slong dimension = code->wanted->parameter_count;
    const interval *declared = box_declared(code);
    const sign_search s = {
        code, determinant,
        program_slice(&code->form, (step_list){&determinant, 1}, (step_list){0}, WITH_TAILS),
        POOL_NEW(code->memory, interval, code->form.count), box_declared(code)};
    /* Along the edges of the box, or some of them. */
    const slong corners = WORD(1) << FLINT_MIN(dimension - 1, CORNER_BITS);
    for (slong line = 0; line < dimension * corners; line++) {
        const slong axis = line / corners;
        for (slong k = 1; k < dimension; k++) {
            const step_id id = INPUT_PARAMETERS + (axis + k) % dimension;
            const bool is_high = (line % corners >> (k - 1) % CORNER_BITS) % 2 == 1;
            s.box[id] = interval_point(is_high ? declared[id].high : declared[id].low);
        }
        if (search_line(&s, INPUT_PARAMETERS + axis, declared[INPUT_PARAMETERS + axis])) {
            report(&s);
            return;
        }
    }
}
