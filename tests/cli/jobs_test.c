/* --jobs changes neither the files, nor the report, nor the messages. */
#include "cli/cli.h"
#include "support/specs.h"

static spec_bench bench;

/* Every solution has a warning, and slow ones come before quick ones. */
static const char SPEC[] =
    "for n = 1, 8 do solution('f' .. n) {\n"
    "  from = frobgen.catalog.bessel_j(n % 3), constants = { ['idle' .. n] = 1 }, type = 'float',\n"
    "  domain = { 0, n % 4 == 1 and 4 or 0.25 },\n"
    "  tolerance = { abs = n >= defines.failing and 1e-30 or 1e-5 } } end\n"
    "solution 'g' { equation = [[y' = a*y]], initial = { 1 }, domain = { 0, 0.1 },\n"
    "  parameters = { { 'a', 0, 1 } }, type = 'float' }";

/* The report and then the messages. */
static const char *generate(const char *failing, const char *jobs, const char *last) {
    const char *const words[] = {"generate", "spec.lua", "--format=json", "-D", failing, "--jobs",
                                 jobs,       last};
    text out = text_new(&bench.memory);
    bench_reset(&bench);
    cli_run(&out, &bench.log, words, sizeof words / sizeof *words - (last == NULL));
    text_add(&out, bench_messages(&bench));
    return out.data;
}

int main(void) {
    bench_init(&bench);
    scratch_write(".", "spec.lua", SPEC);
    const char *alone = generate("failing=9", "1", NULL);
    CHECK(bench.log.status == STATUS_OK && bench.log.warning_count == 8);
    CHECK_TEXT(generate("failing=9", "9", "--check"), alone);

    alone = generate("failing=5", "1", NULL);
    CHECK_HOLDS(alone, "error: solution \"f5\", tolerance");
    CHECK_TEXT(generate("failing=5", "9", NULL), alone);
    bench_clear(&bench);
    return check_summary();
}
