/* Any text is read as an equation and taken to its operator at 0, or is refused with a cause. */
#include <string.h>

#include "fuzz/fuzz.h"
#include "ode/operator.h"
#include "syntax/print.h"

/* What is printed of an equation must be read again, unless it has grown past a limit. */
static void check_printed(field *K, scope *names, const parsed_equation *written) {
    const char *y = written->unknown, *x = written->variable;
    const char *left = print_expr(K, written->left, x, y, NOTATION_PLAIN, POSITION_ALONE);
    const char *right = print_expr(K, written->right, x, y, NOTATION_PLAIN, POSITION_ALONE);
    const char *source = pool_format(field_pool(K), "%s = %s", left, right);
    parsed_equation again;
    if (field_status(K) == STATUS_OK &&
        parse_equation(&again, names, source, y, x) == STATUS_BAD_INPUT) {
        diag_print(stderr, field_log(K));
        REQUIRE(false);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { // NOLINT(*-identifier-naming)
    pool memory;
    pool_init(&memory);
    diag *log = diag_new(&memory);
    field *K = field_new(&memory, log, &PLAIN_PRINTER);
    scope *names = scope_new(K, SCOPE_OPEN);
    scope_add_text(names, "N", "2");
    const char *source = pool_string(&memory, (const char *)data, size);
    equation ode;
    if (equation_read(&ode, K, names, source, NULL, NULL) == STATUS_OK) {
        check_printed(K, names, &ode.written);
        local_operator op;
        operator_at(&op, &ode, number_si(K, 0), 1);
    }
    if (log->status != STATUS_OK) {
        const span marked = log->failure.marked;
        REQUIRE(log->failure.cause != NULL);
        REQUIRE(marked.source == NULL || marked.start + marked.length <= strlen(marked.source));
    }
    pool_clear(&memory);
    return 0;
}
