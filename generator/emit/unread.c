/* Lists the folder of templates, in the order of the names. */
#include "emit/unread.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/embedded.h"
#include "emit/files.h"
#include "emit/version1.h"

static int is_lua_file(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && dot != NULL && strcmp(dot, ".lua") == 0;
}

static bool is_in_use(const sandbox *box, const char *file) {
    bool is_read = false;
    for (size_t i = 0; i < box->file_count; i++) {
        is_read = is_read || strcmp(box->files[i].name, file) == 0;
    }
    return is_read || embedded_find(pool_format(box->memory, "%s/%s", box->built_in, file)) != NULL;
}

void warn_of_unread_templates(diag *log, const sandbox *box, const char *spec_path) {
    const char *slash = strrchr(spec_path, '/');
    const char *spec_name = slash != NULL ? slash + 1 : spec_path;
    const bool holds_spec =
        files_are_same(spec_path, pool_format(box->memory, "%s/%s", box->folder, spec_name));
    struct dirent **entries = NULL;
    const int count = scandir(box->folder, &entries, is_lua_file, alphasort);
    for (int i = 0; i < count; i++) {
        const char *file = entries[i]->d_name;
        const bool was_built_in = version1_has_template(file);
        if (!is_in_use(box, file) && (was_built_in || !holds_spec)) {
            log->where = (place){.file = pool_format(box->memory, "%s/%s", box->folder, file)};
            diag_warn(log,
                      was_built_in ? "this template is no longer read"
                                   : "this file is not read: no template has its name",
                      "remove it, or name it after the template that it is to replace");
        }
        free(entries[i]);
    }
    free(entries);
}
