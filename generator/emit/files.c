/* Replaces files together. Each is first written whole under a temporary name in its own folder;
 * only then are they renamed into place, the earlier ones being kept until the last has moved. */
#include "emit/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/filename.h"

typedef struct {
    const char *path;    /* as the user knows it */
    const char *target;  /* the same with links followed, so that a link stays a link */
    const char *fresh;   /* the new content, until it is in place */
    const char *earlier; /* the old content, from just before that */
    bool existed;
    bool is_placed;
} replacement;

typedef struct {
    pool memory;
    diag *log;
    replacement *files;
    size_t count;
    const char **made_folders;
    size_t made_count;
} transaction;

static bool fail_to_write(transaction *work, const char *path, const char *reason) {
    work->log->where = (place){.file = path};
    diag_fail(work->log, STATUS_BAD_INPUT, "cannot write this: %s", reason);
    diag_remedy(work->log, "choose a place that can be written and has room; nothing was changed");
    return false;
}

static bool make_folders(transaction *work, const char *path) {
    for (const char *slash = strchr(path, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        const char *folder = pool_string(&work->memory, path, (size_t)(slash - path) + 1);
        if (access(folder, F_OK) == 0) {
            continue;
        }
        if (mkdir(folder, 0777) == 0) {
            *POOL_APPEND(&work->memory, work->made_folders, work->made_count) = folder;
        } else if (errno != EEXIST) {
            return fail_to_write(work, folder, strerror(errno));
        }
    }
    return true;
}

/* NULL, with errno set, when `path` leads nowhere. */
static const char *follow_links(pool *memory, const char *path) {
    char *found = realpath(path, NULL);
    if (found == NULL) {
        return NULL;
    }
    const char *kept = pool_string(memory, found, strlen(found));
    free(found);
    return kept;
}

static bool find_target(transaction *work, replacement *file) {
    struct stat facts;
    file->existed = stat(file->path, &facts) == 0;
    if (file->existed && !S_ISREG(facts.st_mode)) {
        return fail_to_write(work, file->path, "it is not a regular file");
    }
    const char *folder = filename_folder(&work->memory, file->path);
    const char *known = file->existed ? file->path : pool_format(&work->memory, "%s.", folder);
    file->target = follow_links(&work->memory, known);
    if (file->target == NULL) {
        return fail_to_write(work, file->path, strerror(errno));
    }
    if (!file->existed) {
        file->target = pool_format(&work->memory, "%s/%s", file->target, filename_base(file->path));
    }
    for (const replacement *other = work->files; other < file; other++) {
        if (strcmp(other->target, file->target) == 0) {
            return fail_to_write(work, file->path, "two of the outputs have this name");
        }
    }
    return true;
}

/* Opens a file that did not exist, beside the target. */
static int open_fresh(transaction *work, replacement *file) {
    const char *folder = filename_folder(&work->memory, file->target);
    for (unsigned attempt = 0;; attempt++) {
        const char *name = pool_format(&work->memory, "%s.frobgen-%ld-%td-%u", folder,
                                       (long)getpid(), file - work->files, attempt);
        const int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL, 0666);
        if (descriptor >= 0) {
            file->fresh = name;
        }
        if (descriptor >= 0 || errno != EEXIST) {
            return descriptor;
        }
    }
}

static bool stage(transaction *work, replacement *file, const char *content) {
    const int descriptor = open_fresh(work, file);
    if (descriptor < 0) {
        return fail_to_write(work, file->path, strerror(errno));
    }
    int error = 0;
    for (size_t left = strlen(content); left > 0 && error == 0;) {
        const ssize_t written = write(descriptor, content, left);
        if (written < 0) {
            error = errno;
        } else {
            content += written;
            left -= (size_t)written;
        }
    }
    if (close(descriptor) != 0 && error == 0) {
        error = errno;
    }
    return error == 0 || fail_to_write(work, file->path, strerror(error));
}

static bool put_in_place(transaction *work, replacement *file) {
    if (file->existed) {
        /* A second link leaves no moment without the file, but not every file system has them. */
        const char *earlier = pool_format(&work->memory, "%s-earlier", file->fresh);
        if (link(file->target, earlier) != 0 && rename(file->target, earlier) != 0) {
            return fail_to_write(work, file->path, strerror(errno));
        }
        file->earlier = earlier;
    }
    file->is_placed = rename(file->fresh, file->target) == 0;
    return file->is_placed || fail_to_write(work, file->path, strerror(errno));
}

static void undo(const transaction *work) {
    for (const replacement *file = work->files; file < work->files + work->count; file++) {
        if (file->earlier != NULL) {
            /* Between two links to one file, rename succeeds and leaves both. */
            if (rename(file->earlier, file->target) == 0) {
                unlink(file->earlier);
            }
        } else if (file->is_placed) {
            unlink(file->target);
        }
        if (file->fresh != NULL && !file->is_placed) {
            unlink(file->fresh);
        }
    }
    for (size_t i = work->made_count; i > 0; i--) {
        rmdir(work->made_folders[i - 1]);
    }
}

static bool replace_all(transaction *work, const output_file *files) {
    for (size_t i = 0; i < work->count; i++) {
        replacement *file = &work->files[i];
        file->path = files[i].path;
        if (!make_folders(work, file->path) || !find_target(work, file) ||
            !stage(work, file, files[i].content)) {
            return false;
        }
    }
    for (size_t i = 0; i < work->count; i++) {
        if (!put_in_place(work, &work->files[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < work->count; i++) {
        if (work->files[i].earlier != NULL) {
            unlink(work->files[i].earlier);
        }
    }
    return true;
}

status files_write(diag *log, const output_file *files, size_t count) {
    transaction work = {.log = log, .count = count};
    pool_init(&work.memory);
    work.files = POOL_NEW(&work.memory, replacement, count);

    /* With its signal ignored, a limit on file size is a failed write like any other. */
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    struct sigaction on_size_limit;
    sigset_t held;
    sigset_t held_before;
    sigfillset(&held);
    sigdelset(&held, SIGXFSZ);
    sigaction(SIGXFSZ, &ignore, &on_size_limit);
    sigprocmask(SIG_BLOCK, &held, &held_before);

    if (!replace_all(&work, files)) {
        undo(&work);
    }

    sigaction(SIGXFSZ, &on_size_limit, NULL);
    sigprocmask(SIG_SETMASK, &held_before, NULL);
    pool_clear(&work.memory);
    return log->status;
}
