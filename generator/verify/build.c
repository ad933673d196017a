/* The driver is the same for every spec. It reaches the emitted functions through calls.c, which
 * is written here and has only names that no solution may have. */
#include "verify/build.h"

#include <stdlib.h>
#include <string.h>

#include "base/embedded.h"
#include "base/parallel.h"
#include "base/text.h"
#include "verify/session.h"

/* One object file to be made. */
typedef struct {
    const char *source;
    const char *object;
    word_list more_flags;
    pool *memory;
    diag *log;
} unit;

enum { UNIT_EMITTED, UNIT_DRIVER, UNIT_CALLS, FIRST_UNITS };

typedef struct {
    verification *v;
    workspace *space;
    const char *folder;
    unit *units; /* the first ones, then the emitted source at each lower level */
    size_t unit_count;
    size_t compiled_count;
} builder;

static void write_call(text *out, const subject *s, routine_kind kind) {
    pool *memory = out->memory;
    const char *name = subject_routine_name(memory, s, kind);
    const char *type = format_c_type(s->wanted->type);
    const char *x = pool_format(memory, "((const %s *)frobgen_x)", type);
    const char *y = pool_format(memory, "((%s *)frobgen_y)", format_c_type(s->wanted->output));
    text rest = text_new(memory);
    for (slong i = 0; i < s->wanted->parameter_count; i++) {
        text_format(&rest, ", ((const %s *)frobgen_p)[%ld]", type, (long)i);
    }
    text_format(out, "    case %zu:\n        ", session_routine_number(s, kind));
    if (kind == ROUTINE_BATCH) {
        text_format(out, "%s(frobgen_n, %s, %s%s);\n        break;\n", name, x, y, rest.data);
        return;
    }
    const char *call = pool_format(memory, "%s(%s[frobgen_i]%s", name, x, rest.data);
    text_add(out, "for (; frobgen_i < frobgen_n; frobgen_i++) ");
    if (kind == ROUTINE_VALUE && !s->wanted->is_complex) {
        text_format(out, "%s[frobgen_i] = %s);", y, call);
    } else if (kind == ROUTINE_BOUNDED) {
        text_format(out, "%s[2 * frobgen_i] = %s, %s + 2 * frobgen_i + 1);", y, call, y);
    } else {
        const size_t values = kind == ROUTINE_VALUE ? 1 : (size_t)s->wanted->derivatives + 1;
        text_format(out, "%s, %s + %zu * frobgen_i);", call, y, values * subject_parts(s));
    }
    text_add(out, "\n        break;\n");
}

static const char *calls_text(const verification *v) {
    text out = text_new(v->memory);
    text_add(&out, "void frobgen_call(unsigned long frobgen_routine, size_t frobgen_n,\n"
                   "        const void *frobgen_x, void *frobgen_y, const void *frobgen_p) {\n"
                   "    size_t frobgen_i = 0;\n"
                   "    switch (frobgen_routine) {\n");
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        for (routine_kind kind = 0; kind < ROUTINE_KINDS; kind++) {
            if (subject_has_routine(s, kind)) {
                write_call(&out, s, kind);
            }
        }
    }
    text_add(&out, "    }\n}\n");
    return out.data;
}

static const char *put_file(const builder *b, const char *folder, const char *name,
                            const char *content) {
    const char *path = pool_format(b->v->memory, "%s/%s", folder, name);
    workspace_write(b->v->log, path, content, strlen(content));
    return path;
}

/* A path that no compiler takes for an option. */
static const char *emitted_path(const builder *b, const char *own_folder, int which) {
    const output_file *file = &b->v->code->files[which];
    if (!b->v->is_on_disk) {
        return put_file(b, own_folder, file->path, file->content);
    }
    return strchr("-@", *file->path) != NULL ? pool_format(b->v->memory, "./%s", file->path)
                                             : file->path;
}

/* `flags` ends with NULL. */
static void add_unit(builder *b, const char *source, const char *const *flags) {
    pool *memory = b->v->memory;
    unit made = {.source = source,
                 .object = pool_format(memory, "%s/%zu.o", b->folder, b->unit_count),
                 .memory = pool_child(memory),
                 .log = diag_new(memory)};
    for (; *flags != NULL; flags++) {
        words_add(&made.more_flags, memory, *flags);
    }
    *POOL_APPEND(memory, b->units, b->unit_count) = made;
}

/* The user's warnings are meant for the emitted source, and not for the two files of our own. */
static void add_first_units(builder *b) {
    const char *own_folder = workspace_make_folder(b->space, b->v->memory, b->v->log);
    if (own_folder == NULL) {
        return;
    }
    const char *header = emitted_path(b, own_folder, EMITTED_HEADER);
    const char *driver = embedded_find("templates/verify/driver.c")->data;
    add_unit(b, emitted_path(b, own_folder, EMITTED_SOURCE), (const char *[]){NULL});
    add_unit(b, put_file(b, b->folder, "driver.c", driver), (const char *[]){"-w", NULL});
    add_unit(b, put_file(b, b->folder, "calls.c", calls_text(b->v)),
             (const char *[]){"-w", "-include", header, NULL});
}

/* Runs the compiler with these words, and then `-o product`. */
static status run_compiler(const builder *b, pool *memory, diag *log, word_list words,
                           const char *product) {
    const toolchain *tools = &b->v->tools;
    launch wanted = {.capture = pool_format(memory, "%s.log", product)};
    words_add_all(&wanted.words, memory, tools->compiler);
    words_add_all(&wanted.words, memory, words);
    words_add(&wanted.words, memory, "-o");
    words_add(&wanted.words, memory, product);
    const outcome result = workspace_run(b->space, memory, &wanted);
    if (result.trouble == NULL) {
        return STATUS_OK;
    }
    if (!result.has_started) {
        diag_fail(log, STATUS_BAD_INPUT, "the compiler %s %s", *tools->compiler.items,
                  result.trouble);
        return diag_remedy(log, "install it, or name another in CC or with --cc");
    }
    diag_fail(log, STATUS_BAD_INPUT, "the compiler %s\n  $ %s%s", result.trouble,
              words_text(memory, wanted.words), workspace_excerpt(memory, wanted.capture));
    return diag_remedy(log, "check CC, CFLAGS and LDFLAGS, or --cc, --cflags and --ldflags");
}

static bool compile_unit(void *context, size_t index) {
    const builder *b = context;
    const unit *own = &b->units[b->compiled_count + index];
    word_list words = {0};
    words_add_all(&words, own->memory, b->v->tools.flags);
    words_add_all(&words, own->memory, own->more_flags);
    words_add(&words, own->memory, "-c");
    words_add(&words, own->memory, own->source);
    return run_compiler(b, own->memory, own->log, words, own->object) == STATUS_OK;
}

static status compile_new_units(builder *b) {
    if (b->v->log->status == STATUS_OK) {
        parallel_run(b->unit_count - b->compiled_count, b->v->jobs, compile_unit, b);
    }
    for (; b->compiled_count < b->unit_count; b->compiled_count++) {
        diag_take(b->v->log, b->units[b->compiled_count].log);
    }
    return b->v->log->status;
}

/* The objects come before the flags, so that a `-x c++` among those does not apply to them. */
static const char *link_unit(const builder *b, size_t index) {
    pool *memory = b->v->memory;
    const char *executable = pool_format(memory, "%s/driver%zu.exe", b->folder, index);
    word_list words = {0};
    words_add(&words, memory, b->units[UNIT_DRIVER].object);
    words_add(&words, memory, b->units[UNIT_CALLS].object);
    words_add(&words, memory, b->units[index].object);
    words_add_all(&words, memory, b->v->tools.flags);
    words_add_all(&words, memory, b->v->tools.link_flags);
    words_add(&words, memory, "-w");
    words_add(&words, memory, "-lm");
    if (b->v->log->status == STATUS_OK) {
        run_compiler(b, memory, b->v->log, words, executable);
    }
    return executable;
}

static const char *ask_version(const builder *b) {
    enum { LONGEST = 200 };
    pool *memory = b->v->memory;
    launch wanted = {.capture = pool_format(memory, "%s/version.log", b->folder)};
    words_add_all(&wanted.words, memory, b->v->tools.compiler);
    words_add(&wanted.words, memory, "--version");
    char *line = POOL_NEW(memory, char, LONGEST + 1);
    if (workspace_run(b->space, memory, &wanted).trouble == NULL) {
        workspace_read(line, LONGEST, wanted.capture);
    }
    line[strcspn(line, "\r\n")] = '\0';
    return line;
}

size_t build_levels(simd_level **out, verification *v, workspace *space) {
    builder b = {.v = v, .space = space, .folder = workspace_make_folder(space, v->memory, v->log)};
    if (b.folder != NULL) {
        add_first_units(&b);
    }
    if (compile_new_units(&b) != STATUS_OK) {
        return 0;
    }
    const char *own_program = link_unit(&b, UNIT_EMITTED);
    const session asking = {
        .v = v, .space = space, .memory = v->memory, .log = v->log, .folder = b.folder};
    const size_t count =
        v->log->status == STATUS_OK ? session_levels(out, &asking, own_program) : 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const char *cap = pool_format(v->memory, "-DFROBGEN_SIMD=%ld", (*out)[i].cap);
        add_unit(&b, b.units[UNIT_EMITTED].source, (const char *[]){"-UFROBGEN_SIMD", cap, NULL});
    }
    compile_new_units(&b);
    for (size_t i = 0; i < count; i++) {
        (*out)[i].program = i + 1 < count ? link_unit(&b, FIRST_UNITS + i) : own_program;
    }
    v->compiler_version = ask_version(&b);
    return v->log->status == STATUS_OK ? count : 0;
}
