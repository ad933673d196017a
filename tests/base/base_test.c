/* Pools, strings, JSON and diagnostics. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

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

/* What a terminal receives of a failure. */
static const char *shown_on_terminal(pool *memory, const char *term, const char *no_color) {
    enum { ROOM = 200 };
    char *shown = POOL_NEW(memory, char, ROOM + 1);
    setenv("TERM", term, true);
    setenv("NO_COLOR", no_color, true);
    const int screen = posix_openpt(O_RDWR | O_NOCTTY);
    if (screen < 0 || grantpt(screen) != 0 || unlockpt(screen) != 0) {
        return NULL;
    }
    diag *log = diag_new(memory);
    diag_fail(log, STATUS_BAD_INPUT, "a\033[2Jb\xc2\x9b\xe2\x80\x8f");
    FILE *stream = fdopen(open(ptsname(screen), O_WRONLY | O_NOCTTY), "w");
    if (CHECK(stream != NULL)) {
        diag_print(stream, log);
        fflush(stream);
        for (size_t i = 0; i < ROOM && read(screen, shown + i, 1) == 1 && shown[i] != '\n'; i++) {
        }
        fclose(stream);
    }
    close(screen);
    return shown;
}

static void test_colour(pool *memory) {
    const char *coloured = shown_on_terminal(memory, "xterm", "");
    if (coloured == NULL) {
        puts("This system has no terminals, so colour is not tested.");
        return;
    }
    CHECK_HOLDS(coloured, "\033[1;31merror:\033[0m \033[1ma?[2Jb??\033[0m");
    CHECK_HOLDS(shown_on_terminal(memory, "xterm", "1"), "frobgen: error: a?[2Jb??\r");
    CHECK_HOLDS(shown_on_terminal(memory, "dumb", ""), "frobgen: error: a?[2Jb??\r");
}

int main(void) {
    pool memory;
    pool_init(&memory);
    test_append(&memory);
    test_nearest();
    test_json(&memory);
    test_first_failure_is_printed();
    test_colour(&memory);
    pool_clear(&memory);
    return check_summary();
}
