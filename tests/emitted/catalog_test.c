/* Each entry of the catalog is generated on its whole domain, with small tables, and stays within
 * its bound. The argument is "double" or "float", with "-size" for optimize = "size"; or "sample"
 * for a few of each. A second argument is the name of the one entry to try. */
#include "emitted/trial.h"
#include "emitted/whole.h"

enum { MOST_BYTES = 64 << 10, MOST_BYTES_FOR_SIZE = 8 << 10, SAMPLE_STRIDE = 9 };
enum { BATCH = 24 }; /* entries to a file: reading <immintrin.h> takes longer than compiling one */
enum { FAR_OUT_OF_RANGE = 5000 }; /* a power of two that no type comes near */

/* The entry under trial. */
static const whole_entry *entry;
static catalog_call call;

/* At 0, where Arb's formulas may have no value, a point far nearer than any input stands in. */
static void entry_value(arb_t y, const arb_t x, slong prec) {
    const double at = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    const double limit = at == entry->low    ? entry->limits[0]
                         : at == entry->high ? entry->limits[1]
                                             : 0;
    if (isinf(limit)) {
        arb_set_si(y, limit > 0 ? 1 : -1);
        arb_mul_2exp_si(y, y, FAR_OUT_OF_RANGE);
        return;
    }
    catalog_enclose(y, &call, x, prec);
    if (at == 0 && !arb_is_finite(y)) {
        arb_ptr near = pool_arb(&memory, 1);
        arb_one(near);
        arb_mul_2exp_si(near, near, -FAR_OUT_OF_RANGE);
        catalog_enclose(y, &call, near, prec);
    }
}

static double entry_amplitude(double x) {
    return entry->amplitude[0] * pow(fabs(x), entry->amplitude[1]);
}

static double most_bytes(bool is_for_size) {
    const bool oscillates_ever_faster =
        strstr(entry->name, "airy") != NULL || strstr(entry->name, "fresnel") != NULL;
    return (is_for_size ? MOST_BYTES_FOR_SIZE : MOST_BYTES) * (oscillates_ever_faster ? 2 : 1);
}

typedef struct {
    const whole_entry *entry;
    catalog_call call;
    subject about;
    bool is_for_size;
} entry_trial;

static entry_trial trial_of(size_t index, value_type type, bool is_for_size) {
    const whole_entry *own = &WHOLE_ENTRIES[index];
    const subject about = {.name = pool_format(&memory, "%s_%zu", own->name, index),
                           .type = type,
                           .low = own->low,
                           .high = own->high,
                           .exact = {entry_value},
                           .limit = 1,
                           .at_infinity = {own->limits[0], own->limits[1]},
                           .amplitude = own->amplitude[0] > 0 ? entry_amplitude : NULL};
    return (entry_trial){own, catalog_call_of(&memory, own->name, own->wanted, own->arguments),
                         about, is_for_size};
}

static void check_table_size(const entry_trial *tried, const char *report) {
    const char *own = strstr(report, pool_format(&memory, "\"name\": \"%s\"", tried->about.name));
    const char *bytes = own != NULL ? strstr(own, "\"table_bytes\":") : NULL;
    const double used = bytes != NULL ? reported_number(bytes, "\"table_bytes\":") : (double)NAN;
    check_that(used <= most_bytes(tried->is_for_size),
               pool_format(&memory, "%s has %g bytes of tables", tried->about.name, used), __FILE__,
               __LINE__);
}

static void check_entries(const entry_trial *trials, size_t count) {
    text spec = text_new(&memory);
    for (size_t i = 0; i < count; i++) {
        const subject *about = &trials[i].about;
        text_format(&spec,
                    "solution '%s' { %sdomain = { %s, %s }, type = '%s', optimize = '%s' }\n",
                    about->name, trials[i].call.from, end_text(about->low), end_text(about->high),
                    format_of(about->type)->name, trials[i].is_for_size ? "size" : "speed");
    }
    const char *folder = scratch_folder(&memory);
    const char *report = generate(&memory, folder, "entries", spec.data);
    if (report == NULL) {
        return;
    }
    void *libraries[WAYS] = {
        compile(&memory, folder, "entries", "way0", ways->compiler, ways->flags)};
    for (size_t i = 0; i < count && libraries[0] != NULL; i++) {
        entry = trials[i].entry;
        call = trials[i].call;
        check_table_size(&trials[i], report);
        check_subject(&trials[i].about, report, libraries);
    }
}

static void check_all_listed(void) {
    text spec = text_new(&memory);
    text_add(&spec, "local listed = { ");
    /* The tests enclose/complex and spec/catalog have these. */
    text_add(&spec, "hankel_1 = true, hankel_2 = true, kelvin_be = true, kelvin_ke = true, "
                    "kelvin_ber = true, kelvin_bei = true, kelvin_ker = true, ");
    /* These have no whole line to serve, and boundary/eigenvalue has them. */
    text_add(&spec, "mathieu_ce = true, mathieu_se = true, prolate_s = true, ");
    for (size_t i = 0; i < sizeof WHOLE_ENTRIES / sizeof *WHOLE_ENTRIES; i++) {
        text_format(&spec, "%s = true, ", WHOLE_ENTRIES[i].name);
    }
    text_add(&spec, "} for name in pairs(frobgen.catalog) do assert(listed[name], name) end "
                    "solution 'f' { from = frobgen.catalog.erf, domain = { 0, 1 } }");
    generate(&memory, scratch_folder(&memory), "listed", spec.data);
}

int main(int count, char **arguments) {
    pool_init(&memory);
    check_all_listed();
    entry_trial *trials = NULL;
    size_t trial_count = 0;
    for (size_t i = 0; CHECK(count >= 2) && i < sizeof WHOLE_ENTRIES / sizeof *WHOLE_ENTRIES; i++) {
        const bool is_sample = strcmp(arguments[1], "sample") == 0;
        const size_t turn = i / SAMPLE_STRIDE;
        const bool is_float = is_sample ? turn % 2 == 1 : strstr(arguments[1], "float") != NULL;
        const bool is_for_size = is_sample ? turn % 3 == 2 : strstr(arguments[1], "size") != NULL;
        if ((!is_sample || i % SAMPLE_STRIDE == 0) &&
            (count < 3 || strcmp(arguments[2], WHOLE_ENTRIES[i].name) == 0)) {
            *POOL_APPEND(&memory, trials, trial_count) =
                trial_of(i, is_float ? TYPE_FLOAT : TYPE_DOUBLE, is_for_size);
        }
    }
    for (size_t i = 0; i < trial_count; i += BATCH) {
        check_entries(trials + i, FLINT_MIN(trial_count - i, BATCH));
    }
    pool_clear(&memory);
    return check_summary();
}
