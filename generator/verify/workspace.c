/* The signals that end a process are blocked in every thread, and one thread waits for them. So the
 * cleaning up is ordinary code, which holds the lock until the process is gone. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for a spawn's chdir
#ifdef __APPLE__
#define _DARWIN_C_SOURCE
#endif
#include "verify/workspace.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/parallel.h"
#include "base/text.h"

extern char **environ; // NOLINT(readability-redundant-declaration): only some headers have it

enum {
    CLOSING_SIGNAL = SIGUSR2, /* tells the watching thread to stop */
    REMOVAL_TRIES = 100,
    EXCERPT_BYTES = 4096,
    EXCERPT_LINES = 20
};

struct workspace {
    char *folder;
    sigset_t watched;
    sigset_t blocked_before;
    pthread_t watcher;
    pthread_mutex_t lock;               /* for the rest, and for starting a child */
    pid_t children[PARALLEL_JOB_LIMIT]; /* 0 in a free slot */
    bool is_closed;
};

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk) {
    (void)about, (void)kind, (void)walk;
    remove(path);
    return 0;
}

/* After an interrupt, other threads may still be adding files. */
void workspace_remove_folder(const char *folder) {
    for (int i = 0; i < REMOVAL_TRIES && access(folder, F_OK) == 0; i++) {
        nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
}

static void *watch(void *context) {
    workspace *space = context;
    int number = 0;
    sigwait(&space->watched, &number);
    pthread_mutex_lock(&space->lock);
    if (space->is_closed && number == CLOSING_SIGNAL) {
        pthread_mutex_unlock(&space->lock);
        return NULL;
    }
    for (size_t i = 0; i < PARALLEL_JOB_LIMIT; i++) {
        if (space->children[i] != 0) {
            kill(space->children[i], SIGTERM);
        }
    }
    workspace_remove_folder(space->folder);
    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &space->watched, NULL);
    raise(number);
    return NULL;
}

/* A signal that is ignored, as nohup has it, stays so. */
static int start_watching(workspace *space) {
    static const int ENDINGS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigemptyset(&space->watched);
    sigaddset(&space->watched, CLOSING_SIGNAL);
    for (size_t i = 0; i < sizeof ENDINGS / sizeof *ENDINGS; i++) {
        struct sigaction action;
        if (sigaction(ENDINGS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&space->watched, ENDINGS[i]);
        }
    }
    pthread_sigmask(SIG_BLOCK, &space->watched, &space->blocked_before);
    return pthread_create(&space->watcher, NULL, watch, space);
}

/* Programs run elsewhere, so the path is absolute. */
static char *make_root(pool *memory, const char *parent) {
    char *resolved = realpath(parent, NULL);
    char *pattern = resolved != NULL ? pool_format(memory, "%s/frobgen-XXXXXX", resolved) : NULL;
    free(resolved);
    return pattern != NULL ? mkdtemp(pattern) : NULL;
}

workspace *workspace_open(pool *memory, diag *log) {
    const char *parent = getenv("TMPDIR");
    parent = parent != NULL && *parent != '\0' ? parent : "/tmp";
    workspace *space = POOL_NEW(memory, workspace, 1);
    pthread_mutex_init(&space->lock, NULL);
    pthread_mutex_lock(&space->lock);
    int error = start_watching(space);
    if (error != 0) {
        pthread_sigmask(SIG_SETMASK, &space->blocked_before, NULL);
        pthread_mutex_unlock(&space->lock);
        diag_fail(log, STATUS_CANNOT, "cannot start a thread: %s", strerror(error));
        diag_remedy(log, "raise the limits on this process's memory and threads");
        return NULL;
    }
    char *root = make_root(memory, parent);
    error = errno;
    space->folder = root != NULL ? root : pool_string(memory, "", 0);
    pthread_mutex_unlock(&space->lock);
    if (root == NULL) {
        workspace_close(space);
        diag_fail(log, STATUS_BAD_INPUT, "cannot make a folder in %s: %s", parent, strerror(error));
        diag_remedy(log, "set TMPDIR to a folder in which programs may be written and run");
        return NULL;
    }
    return space;
}

void workspace_close(workspace *space) {
    pthread_mutex_lock(&space->lock);
    workspace_remove_folder(space->folder);
    space->is_closed = true;
    pthread_mutex_unlock(&space->lock);
    pthread_kill(space->watcher, CLOSING_SIGNAL);
    pthread_join(space->watcher, NULL);
    pthread_mutex_destroy(&space->lock);
    pthread_sigmask(SIG_SETMASK, &space->blocked_before, NULL);
}

static status refuse_path(diag *log, const char *path) {
    diag_fail(log, STATUS_BAD_INPUT, "cannot write %s: %s", path, strerror(errno));
    return diag_remedy(log, "set TMPDIR to a folder with more room");
}

const char *workspace_make_folder(const workspace *space, pool *memory, diag *log) {
    char *folder = pool_format(memory, "%s/XXXXXX", space->folder);
    if (mkdtemp(folder) == NULL) {
        refuse_path(log, folder);
        return NULL;
    }
    return folder;
}

status workspace_write(diag *log, const char *path, const void *bytes, size_t size) {
    remove(path); /* some file systems flush a file to the disk when it is written over */
    FILE *file = fopen(path, "wb");
    if (file == NULL) {
        return refuse_path(log, path);
    }
    const bool is_whole = fwrite(bytes, 1, size, file) == size;
    return fclose(file) == 0 && is_whole ? STATUS_OK : refuse_path(log, path);
}

size_t workspace_read(void *bytes, size_t size, const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return 0;
    }
    const size_t count = fread(bytes, 1, size, file);
    fclose(file);
    return count;
}

/* Returns 0, or why the program cannot start. A fork would cost more than many of these runs. */
static int start(pid_t *child, const workspace *space, const launch *wanted, char *const *words) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, wanted->capture,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    if (wanted->folder != NULL) {
        posix_spawn_file_actions_addchdir_np(&actions, wanted->folder);
    }
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &space->blocked_before);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    pid_t made = 0;
    const int error = posix_spawnp(&made, words[0], &actions, &attributes, words, environ);
    *child = error == 0 ? made : 0;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* The child is reaped only under the lock, so its number is never signalled once it is free. */
static int finish(workspace *space, pid_t *child) {
    siginfo_t ending;
    int state = 0;
    while (waitid(P_PID, (id_t)*child, &ending, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
    }
    pthread_mutex_lock(&space->lock);
    waitpid(*child, &state, 0);
    *child = 0;
    pthread_mutex_unlock(&space->lock);
    return state;
}

outcome workspace_run(workspace *space, pool *memory, const launch *wanted) {
    char **words = POOL_NEW(memory, char *, wanted->words.count + 1);
    for (size_t i = 0; i < wanted->words.count; i++) {
        words[i] = pool_format(memory, "%s", wanted->words.items[i]);
    }
    pthread_mutex_lock(&space->lock);
    pid_t *child = space->children;
    while (*child != 0) {
        child++;
    }
    const int error = start(child, space, wanted, words);
    pthread_mutex_unlock(&space->lock);
    if (error != 0) {
        return (outcome){false, pool_format(memory, "cannot be run: %s", strerror(error))};
    }
    const int state = finish(space, child);
    if (WIFSIGNALED(state)) {
        return (outcome){true, pool_format(memory, "is killed by signal %d (%s)", WTERMSIG(state),
                                           strsignal(WTERMSIG(state)))};
    }
    const int code = WEXITSTATUS(state);
    return (outcome){true, code != 0 ? pool_format(memory, "exits with status %d", code) : NULL};
}

const char *workspace_excerpt(pool *memory, const char *capture) {
    char *at = POOL_NEW(memory, char, EXCERPT_BYTES + 1);
    workspace_read(at, EXCERPT_BYTES, capture);
    text lines = text_new(memory);
    for (int i = 0; i < EXCERPT_LINES && *at != '\0'; i++) {
        const size_t length = strcspn(at, "\n");
        text_format(&lines, "\n  | %.*s", (int)length, at);
        at += length + (at[length] != '\0');
    }
    return lines.data;
}
