/* Describes a spec as data, and runs the templates on it in the Lua sandbox. */
#include "emit/emit.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/embedded.h"
#include "base/filename.h"
#include "emit/choices.h"
#include "emit/describe.h"
#include "emit/describe_rounded.h"
#include "emit/unread.h"
#include "emit/version1.h"
#include "lua/sandbox.h"
#include "plan/family/family.h"

/* The templates may use the base amounts, and more for each byte of table that they print. */
enum {
    TEMPLATE_MEGABYTES = 256,
    TABLE_BYTES_A_MEGABYTE = 8192,
    TEMPLATE_STEPS = 100000000,
    STEPS_A_SOLUTION = 10000000,
    STEPS_A_TABLE_BYTE = 1000
};

static const char reserved_prefix[] = "frobgen_";

typedef struct {
    const emit_job *job;
    json *spec;
    emitted *out;
    delivery wanted;
    const char *path; /* of each file, up to its extension */
} rendering;

/* read(path), for runtime/paste.lua. */
static int read_runtime(lua_State *L) {
    const char *path = lua_pushfstring(L, "runtime/%s", luaL_checkstring(L, 1));
    const embedded_file *file = embedded_find(path);
    if (file == NULL) {
        return luaL_error(L, "there is no %s", path);
    }
    lua_pushlstring(L, file->data, file->size);
    return 1;
}

/* Pushes the module runtime/paste.lua, with `read` added. */
static void push_runtime(lua_State *L) {
    const embedded_file *paste = embedded_find("runtime/paste.lua");
    if (luaL_loadbufferx(L, paste->data, paste->size, "=runtime/paste.lua", "t") != LUA_OK) {
        lua_error(L);
    }
    lua_call(L, 0, 1);
    lua_pushcfunction(L, read_runtime);
    lua_setfield(L, -2, "read");
}

static _Noreturn void refuse_template(lua_State *L, const char *name, const char *cause) {
    sandbox *box = sandbox_of(L);
    const char *file = pool_format(box->memory, "%s.lua", name);
    box->log->where = (place){.file = file};
    for (size_t i = 0; i < box->file_count; i++) {
        if (strcmp(box->files[i].name, file) == 0) {
            box->log->where.file = box->files[i].path;
        }
    }
    diag_fail(box->log, STATUS_BAD_INPUT, "%s", cause);
    diag_remedy(box->log, "end it with `return function(spec, runtime) ... return text end`");
    sandbox_stop(L);
}

static void push_template(lua_State *L, const char *name) {
    sandbox_require(L, name);
    if (!lua_isfunction(L, -1)) {
        refuse_template(L, name, "the template does not return a function");
    }
}

/* Calls a template on the two values at the top of the stack, and leaves those there. */
static const char *text_from(lua_State *L, const char *name) {
    push_template(L, name);
    lua_pushvalue(L, -3);
    lua_pushvalue(L, -3);
    lua_call(L, 2, 1);
    size_t length = 0;
    const char *content = lua_type(L, -1) == LUA_TSTRING ? lua_tolstring(L, -1, &length) : NULL;
    if (content == NULL || strlen(content) != length) {
        refuse_template(L, name, "the template's function does not return text");
    }
    content = pool_string(sandbox_of(L)->memory, content, length);
    lua_pop(L, 1);
    return content;
}

static void deliver(const sandbox *box, const char *extension, const char *content) {
    const rendering *work = box->context;
    *POOL_APPEND(box->memory, work->out->delivered, work->out->delivered_count) =
        (output_file){pool_format(box->memory, "%s.%s", work->path, extension), content};
}

/* The spec and the texts of its C are at the top of the stack. */
static void deliver_all(lua_State *L) {
    static const char *const extensions[] = {[LANGUAGE_FORTRAN] = "f90", [LANGUAGE_PYTHON] = "py"};
    const sandbox *box = sandbox_of(L);
    const rendering *work = box->context;
    if (work->wanted.is_header_only) {
        deliver(box, "h", text_from(L, "header_only"));
        return;
    }
    deliver(box, "c", work->out->files[EMITTED_SOURCE].content);
    deliver(box, "h", work->out->files[EMITTED_HEADER].content);
    for (language which = 0; which < LANGUAGE_COUNT; which++) {
        if (work->wanted.has_bindings[which]) {
            deliver(box, extensions[which], text_from(L, LANGUAGE_NAMES[which]));
        }
    }
}

/* Whether the template of this name was read, and has no careful evaluation. */
static bool trusts_plain_results(lua_State *L, const char *name) {
    const int top = lua_gettop(L);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    const bool trusts =
        lua_getfield(L, -1, name) == LUA_TTABLE && lua_getfield(L, -1, "is_careful") == LUA_TNIL;
    lua_settop(L, top);
    return trusts;
}

static void check_families(lua_State *L, const rendering *work) {
    diag *log = sandbox_of(L)->log;
    work->out->trusts_plain_results =
        trusts_plain_results(L, "family_scalar") || trusts_plain_results(L, "family_batch");
    for (size_t i = 0; work->out->trusts_plain_results && i < work->job->plan_count; i++) {
        const family *own = work->job->plans[i].family;
        if (own == NULL) {
            continue;
        }
        log->where = own->wanted->parameters_place;
        if (own->parameter_samples == 0) { /* no plain route passed at the witnesses */
            diag_fail(log, STATUS_BAD_INPUT,
                      "these templates trust plain arithmetic, which misses this tolerance");
            diag_remedy(log, "leave out your family_scalar.lua and family_batch.lua");
            sandbox_stop(L);
        }
        diag_warn(log, "with these templates the tolerance is measured at a few points, not proved",
                  "leave out your family_scalar.lua and family_batch.lua");
    }
}

static int render(lua_State *L) {
    static const char *const names[] = {[EMITTED_SOURCE] = "source", [EMITTED_HEADER] = "header"};
    sandbox *box = sandbox_of(L);
    const rendering *work = box->context;
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    push_runtime(L);
    lua_setfield(L, -2, "frobgen.runtime");
    for (int i = 0; i < EMITTED_FILE_COUNT; i++) {
        push_template(L, names[i]);
    }
    check_families(L, work);
    json_set_boolean(work->spec, "has_own_templates", box->file_count > 0);
    sandbox_push_json(L, work->spec);
    sandbox_require(L, "frobgen.runtime");
    json *texts = json_object(box->memory);
    for (int i = 0; i < EMITTED_FILE_COUNT; i++) {
        work->out->files[i].content = text_from(L, names[i]);
        json_set_string(texts, names[i], work->out->files[i].content);
    }
    lua_pop(L, 1);
    sandbox_push_json(L, texts);
    deliver_all(L);
    return 0;
}

static const char *stem_of(pool *memory, const char *name) {
    const char *dot = strrchr(name, '.');
    return dot == NULL || dot == name ? name : pool_string(memory, name, (size_t)(dot - name));
}

static void check_stem(diag *log, const char *name, const char *stem) {
    static const char *const included[] = {"float",  "immintrin", "stddef",
                                           "stdint", "stdlib",    "string"};
    bool can_be_included = strpbrk(stem, "\"\\") == NULL && strstr(stem, "??") == NULL;
    for (const char *at = stem; *at != '\0'; at++) {
        can_be_included = can_be_included && (unsigned char)*at >= ' ';
    }
    if (!can_be_included) {
        diag_fail(log, STATUS_BAD_INPUT, "an #include cannot name the header of this spec");
        diag_remedy(log, "rename it, with no \", \\, ?? or control character");
    }
    const char *extension = name + strlen(stem);
    if (strcasecmp(extension, ".c") == 0 || strcasecmp(extension, ".h") == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "the spec has the name of its own output");
        diag_remedy(log, "rename it %s.lua", stem);
    }
    for (size_t i = 0; i < sizeof included / sizeof *included; i++) {
        if (strcmp(stem, included[i]) == 0) {
            diag_warn(log, "its header has the name of a standard one, which the source includes",
                      "rename the spec, or keep the output's folder off the include path");
        }
    }
}

static status check_job(diag *log, pool *memory, const emit_job *job, const char *stem) {
    log->where = (place){.file = job->spec_path};
    check_stem(log, filename_base(job->spec_path), stem);
    for (size_t i = 0; i < job->plan_count; i++) {
        const char *name = job->plans[i].request->name;
        if (strncasecmp(name, reserved_prefix, sizeof reserved_prefix - 1) == 0) {
            log->where.solution = name;
            diag_fail(log, STATUS_BAD_INPUT, "emitted code keeps such names for its own parts");
            diag_remedy(log, "choose a name that does not start with %s", reserved_prefix);
        }
    }
    for (language which = 0; which < LANGUAGE_COUNT && log->status == STATUS_OK; which++) {
        if (job->wanted.has_bindings[which]) {
            bindings_check_names(log, memory, which, stem, job->plans, job->plan_count);
        }
    }
    struct stat facts;
    if (job->template_folder != NULL &&
        (stat(job->template_folder, &facts) != 0 || !S_ISDIR(facts.st_mode))) {
        log->where = (place){.field = "--templates"};
        diag_fail(log, STATUS_BAD_INPUT, "%s is not a folder", job->template_folder);
        diag_remedy(log, "name a folder that holds templates, such as header.lua");
    }
    return log->status;
}

static json *describe_spec(pool *memory, const emit_job *job, const char *stem) {
    json *defines = json_array(memory);
    for (size_t i = 0; i < job->define_count; i++) {
        json_push(defines, json_string(memory, job->defines[i]));
    }
    json *solutions = json_array(memory);
    for (size_t i = 0; i < job->plan_count; i++) {
        json_push(solutions, describe_solution(memory, &job->plans[i]));
    }
    json *spec = json_object(memory);
    json_set_string(spec, "version", FROBGEN_VERSION);
    json_set_string(spec, "file", filename_base(job->spec_path));
    json_set_string(spec, "stem", stem);
    json_set(spec, "defines", defines);
    json_set(spec, "solutions", solutions);
    simd_describe(spec, memory, job->simd);
    const char *bindings =
        choices_text(memory, job->wanted.has_bindings, LANGUAGE_NAMES, LANGUAGE_COUNT);
    json_set_string(spec, "bindings_option", *bindings != '\0' ? bindings : NULL);
    json_set_boolean(spec, "is_header_only", job->wanted.is_header_only);
    return spec;
}

static const char *output_path(pool *memory, const char *folder, const char *stem) {
    const size_t length = strlen(folder);
    const char *joint = length == 0 || folder[length - 1] == '/' ? "" : "/";
    return strcmp(folder, ".") == 0 ? stem : pool_format(memory, "%s%s%s", folder, joint, stem);
}

/* A template that knows nothing of floors would state a bound that does not hold. */
static status check_floors(diag *log, const emit_job *job, const char *header) {
    for (const plan *made = job->plans; made < job->plans + job->plan_count; made++) {
        if (made->proved.floor != NULL && strstr(header, "amplitude") == NULL) {
            log->where = made->request->tolerance_place;
            diag_fail(log, STATUS_BAD_INPUT,
                      "the bound has a floor, and the header from these templates does not say so");
            return diag_remedy(
                log, "leave out your interface.lua, or have the header say that |y| counts as "
                     "at least `proved.floor` times the amplitude");
        }
    }
    return STATUS_OK;
}

static status refuse_unrounded(diag *log, const plan *made) {
    log->where = made->request->tolerance_place;
    diag_fail(log, STATUS_BAD_INPUT, "these templates were written before correct rounding");
    return diag_remedy(log, "leave out your source.lua, parts.lua and scalar.lua, or copy them "
                            "again from the built-in ones");
}

static status check_formats(diag *log, pool *memory, const emit_job *job, const emitted *out) {
    for (const plan *made = job->plans; made < job->plans + job->plan_count; made++) {
        if (job->template_folder != NULL &&
            !version1_is_served(memory, made->request, out->files[EMITTED_SOURCE].content,
                                out->files[EMITTED_HEADER].content)) {
            log->where = made->request->type_place;
            diag_fail(log, STATUS_BAD_INPUT,
                      "these templates were written before 16-bit formats and `saturate`");
            return diag_remedy(log, "leave out your fixed.lua, fixed_interface.lua and "
                                    "interface.lua, or start again from the built-in ones");
        }
        if (job->template_folder != NULL && made->rounded != NULL &&
            !rounded_is_served(memory, made, out->files[EMITTED_SOURCE].content)) {
            return refuse_unrounded(log, made);
        }
        if (job->template_folder != NULL && made->request->is_complex &&
            !version1_serves_complex(memory, made->request, out->files[EMITTED_SOURCE].content,
                                     out->files[EMITTED_HEADER].content)) {
            log->where = made->request->type_place;
            diag_fail(log, STATUS_BAD_INPUT, "these templates were written before complex types");
            return diag_remedy(log, "leave out your interface.lua, parts.lua, scalar.lua and "
                                    "vector.lua, or copy them again from the built-in ones");
        }
    }
    return STATUS_OK;
}

status emit_spec(emitted *out, pool *memory, diag *log, const emit_job *job, const char *folder) {
    const char *stem = stem_of(memory, filename_base(job->spec_path));
    const char *path = output_path(memory, folder, stem);
    *out = (emitted){.files = {[EMITTED_SOURCE] = {.path = pool_format(memory, "%s.c", path)},
                               [EMITTED_HEADER] = {.path = pool_format(memory, "%s.h", path)}}};
    if (check_job(log, memory, job, stem) != STATUS_OK) {
        return log->status;
    }
    rendering work = {.job = job,
                      .spec = describe_spec(memory, job, stem),
                      .out = out,
                      .wanted = job->wanted,
                      .path = path};
    sandbox box = {.memory = memory,
                   .log = log,
                   .subject = "the template",
                   .folder = job->template_folder,
                   .built_in = "templates",
                   .megabyte_limit = TEMPLATE_MEGABYTES,
                   .step_limit = TEMPLATE_STEPS,
                   .is_all_built_in = job->template_folder == NULL,
                   .context = &work};
    for (size_t i = 0; i < job->plan_count; i++) {
        const slong bytes = job->plans[i].table_bytes;
        box.megabyte_limit += (size_t)bytes / TABLE_BYTES_A_MEGABYTE;
        box.step_limit += STEPS_A_SOLUTION + bytes * STEPS_A_TABLE_BYTE;
    }
    if (log->status != STATUS_OK || sandbox_run(&box, render) != STATUS_OK) {
        return log->status;
    }
    for (size_t i = 0; i < box.file_count; i++) {
        *POOL_APPEND(memory, out->templates_read, out->template_count) = box.files[i].path;
    }
    if (job->template_folder != NULL) {
        warn_of_unread_templates(log, &box, job->spec_path);
    }
    if (check_formats(log, memory, job, out) != STATUS_OK) {
        return log->status;
    }
    return check_floors(log, job, out->files[EMITTED_HEADER].content);
}
