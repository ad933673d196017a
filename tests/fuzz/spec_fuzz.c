/* Any file loads as a spec, or is refused with a message that is safe to show; and the way that its
 * lines end changes neither. */
#include "base/utf8.h"
#include "fuzz/fuzz.h"
#include "support/specs.h"

/* A loop may declare thousands, all alike. */
enum { MOST_RESOLVED = 2 };

static const char *load(spec_bench *bench, const char *bytes, size_t size) {
    static const definition DEFINITIONS[] = {{"n", "3"}, {"a", "1/3"}};
    bench_reset(bench);
    scratch_write_bytes(".", "spec.lua", bytes, size);
    spec_load(&bench->loaded, &bench->memory, &bench->log, "spec.lua", DEFINITIONS, 2);
    return bench_messages(bench);
}

static void check_messages(spec_bench *bench) {
    const status outcome = bench->log.status;
    REQUIRE(outcome == STATUS_OK || outcome == STATUS_BAD_INPUT || outcome == STATUS_CANNOT);
    for (const char *s = bench_messages(bench); *s != '\0';) {
        const uint32_t code = utf8_next(&s);
        REQUIRE(code != UTF8_STRAY && (!utf8_is_control(code) || code == '\n' || code == '\t'));
    }
}

static text as_windows_saves(pool *memory, const char *bytes, size_t size) {
    text out = text_new(memory);
    text_add(&out, "\xEF\xBB\xBF");
    for (size_t i = 0; i < size; i++) {
        text_add(&out, bytes[i] == '\n' ? "\r" : "");
        text_append(&out, bytes + i, 1);
    }
    return out;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *bytes = (const char *)data;
    spec_bench bench;
    bench_init(&bench);
    scratch_write(".", "module.lua", "return { equation = \"y' = y\", initial = { 1 } }");
    const char *messages = load(&bench, bytes, size);
    check_messages(&bench);

    const bool is_plain = size > 0 && bytes[0] != '\033' && data[0] < 0xFE &&
                          memchr(bytes, '\0', size) == NULL && memchr(bytes, '\r', size) == NULL;
    if (is_plain && bench.log.status != STATUS_CANNOT) {
        const text saved = as_windows_saves(&bench.memory, bytes, size);
        REQUIRE(strcmp(load(&bench, saved.data, saved.length), messages) == 0);
    }
    for (size_t i = 0;
         i < MOST_RESOLVED && i < bench.loaded.solution_count && bench.log.status == STATUS_OK;
         i++) {
        spec_resolve(&bench.resolved, NULL, &bench.memory, &bench.log, &bench.loaded.solutions[i]);
        check_messages(&bench);
    }
    bench_clear(&bench);
    return 0;
}
