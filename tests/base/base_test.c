/* Pools, strings, JSON and diagnostics. */
#include <stdlib.h>

#include "base/diag.h"
#include "base/json.h"
#include "support/check.h"

static void test_append(pool *memory) {
    slong *squares = NULL;
    slong count = 0;
    for (slong i = 0; i < 100; i++) {
        *POOL_APPEND(memory, squares, count) = i * i;
    }
    for (slong i = 0; i < 100; i++) {
        CHECK(squares[i] == i * i);
    }
}

static void test_nearest(void) {
    const char *const fields[] = {"domain", "point", "type"};
    CHECK_TEXT(text_nearest("domian", fields, 3), "domain");
    CHECK_TEXT(text_nearest("typ", fields, 3), "type");
    CHECK(text_nearest("colour", fields, 3) == NULL);
}

static void test_json(pool *memory) {
    json *list = json_array(memory);
    json_push(list, json_decimal(memory, "1e-15"));
    json_push(list, json_boolean(memory, true));
    json *root = json_object(memory);
    json_set_string(root, "text", "\"a\\\n\xce\xbd\xff\xed\xa0\x80\xc3");
    json_set(root, "list", list);
    text out = text_new(memory);
    json_write(&out, root);
    CHECK_TEXT(out.data, "{\n  \"text\": \"\\\"a\\\\\\u000a\xce\xbd\\ufffd\\ufffd\\ufffd\\ufffd"
                         "\\ufffd\",\n  \"list\": [1e-15, true]\n}");
    CHECK(json_get(root, "list") == list && json_get(root, "other") == NULL);
}

static void test_first_failure_is_printed(void) {
    diag log;
    diag_init(&log);
    log.where = (place){.file = "a.lua", .line = 3, .solution = "f", .field = "equation"};
    diag_fail(&log, STATUS_BAD_INPUT, "no name %s", "mu\033");
    diag_mark(&log, (span){"\xce\xbd + mu*y", 5, 2});
    diag_remedy(&log, "declare it");
    CHECK(diag_fail(&log, STATUS_CANNOT, "later") == STATUS_BAD_INPUT);
    diag_remedy(&log, "later");

    char *printed = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&printed, &size);
    diag_print(stream, &log);
    fclose(stream);
    CHECK_TEXT(printed, "a.lua:3: error: solution \"f\", equation: no name mu?\n"
                        "    \xce\xbd + mu*y\n        ^~\n  help: declare it\n");
    free(printed);
    diag_clear(&log);
}

int main(void) {
    pool memory;
    pool_init(&memory);
    test_append(&memory);
    test_nearest();
    test_json(&memory);
    test_first_failure_is_printed();
    pool_clear(&memory);
    return check_summary();
}
