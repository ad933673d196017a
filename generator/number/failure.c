/* How operations on a field report their failures. */
#include "number/field.h"
#include "number/work.h"

diag *field_log(const field *K) {
    return K->log;
}

status field_status(const field *K) {
    work_check(K);
    return K->log->status;
}

bool field_ok(const field *K) {
    return field_status(K) == STATUS_OK;
}

bool field_recover(field *K, bool was_ok) {
    const bool ok = field_ok(K);
    if (was_ok && !ok) {
        diag_forgive(K->log);
    }
    return ok;
}

void attempt_begin(field_attempt *trial, field *K) {
    diag_init(&trial->scratch);
    trial->outer = K->log;
    K->log = &trial->scratch;
}

bool attempt_end(field_attempt *trial, field *K) {
    const bool succeeded = field_ok(K);
    K->log = trial->outer;
    diag_clear(&trial->scratch);
    work_check(K);
    return succeeded;
}

const number *field_over_limit(field *K, const char *what, slong limit) {
    diag_fail(K->log, STATUS_CANNOT, "%s is over the limit of %ld", what, limit);
    diag_remedy(K->log, "use smaller numbers, powers or counts, or give the parameters values");
    return K->one;
}

const number *field_divide_by_zero(field *K) {
    diag_fail(K->log, STATUS_BAD_INPUT, "division by zero");
    return K->one;
}

void field_point_at(field *K, span where) {
    if (!field_ok(K) && K->log->failure.marked.source == NULL && where.source != NULL) {
        K->log->takes_details = true; /* later failures, which were dropped, have the same cause */
        diag_mark(K->log, where);
    }
}

const char *number_text(field *K, const number *a) {
    return K->print->of_number(K, a);
}
