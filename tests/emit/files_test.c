/* Output reaches the disk whole or not at all; --check and the depfile. */
#include "emit/files.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "support/check.h"

static pool memory;
static diag log_;

static diag *fresh_log(void) {
    diag_clear(&log_);
    diag_init(&log_);
    return &log_;
}

static const char *content_of(const char *path) {
    enum { MOST = 100 };
    char *content = POOL_NEW(&memory, char, MOST + 1);
    FILE *stream = fopen(path, "rb");
    if (stream == NULL) {
        return NULL;
    }
    content[fread(content, 1, MOST, stream)] = '\0';
    fclose(stream);
    return content;
}

static int entries_in(const char *path) {
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return -1;
    }
    int count = 0;
    while (readdir(folder) != NULL) {
        count++;
    }
    closedir(folder);
    return count - 2;
}

static const output_file first[] = {{"out/deep/f.c", "one\nsource\n"}, {"out/deep/f.h", "one\n"}};

static void check_first_is_whole(void) {
    CHECK_TEXT(content_of("out/deep/f.c"), first[0].content);
    CHECK_TEXT(content_of("out/deep/f.h"), first[1].content);
    CHECK(entries_in("out/deep") == 2 && entries_in("out") == 1);
}

static void check_refused(const char *second, const char *content, const char *cause) {
    const output_file files[] = {{"out/deep/f.c", "two"}, {second, content}};
    CHECK(files_write(fresh_log(), files, 2) == STATUS_BAD_INPUT);
    CHECK_HOLDS(log_.failure.cause, cause);
    check_first_is_whole();
}

static void test_failures_change_nothing(void) {
    check_refused("out/deep", "", "not a regular file");
    check_refused("out/deep/f.h/g", "", "Not a directory");
    check_refused("out/deep/../deep/f.c", "", "two of the outputs");
    /* Only the last step, the rename, finds that this name is too long. */
    check_refused(pool_format(&memory, "out/new/%0300d", 0), "", "too long");

    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    const struct rlimit small = {.rlim_cur = 8, .rlim_max = before.rlim_max};
    const output_file large[] = {{"out/deep/f.c", "two"}, {"out/deep/f.h", "over eight bytes"}};
    setrlimit(RLIMIT_FSIZE, &small);
    const status result = files_write(fresh_log(), large, 2);
    setrlimit(RLIMIT_FSIZE, &before);
    CHECK(result == STATUS_BAD_INPUT);
    CHECK_TEXT(log_.failure.where.file, "out/deep/f.h");
    check_first_is_whole();
}

/* Root may write anywhere, so it becomes another user meanwhile, where the system has one. */
static void test_unwritable_folder(void) {
    enum { NOBODY = 65534 };
    const uid_t user = geteuid();
    const output_file files[] = {{"out/deep/f.c", "two"}, {"out/deep/f.h", "two"}};
    CHECK(chmod("out/deep", 0555) == 0);
    if (user != 0 || seteuid(NOBODY) == 0) {
        CHECK(files_write(fresh_log(), files, 2) == STATUS_BAD_INPUT);
        CHECK_HOLDS(log_.failure.cause, "Permission denied");
        CHECK(seteuid(user) == 0);
    }
    CHECK(chmod("out/deep", 0755) == 0);
    check_first_is_whole();
}

static void test_interrupts_leave_a_pair(void) {
    const output_file pairs[2][2] = {{{"out/deep/f.c", "a"}, {"out/deep/f.h", "a"}},
                                     {{"out/deep/f.c", "b"}, {"out/deep/f.h", "b"}}};
    CHECK(files_write(fresh_log(), pairs[0], 2) == STATUS_OK);
    for (long round = 1; round <= 20; round++) {
        const pid_t child = fork();
        if (child == 0) {
            signal(SIGINT, SIG_DFL); /* a shell has its background jobs ignore it */
            for (unsigned turn = 0; files_write(&log_, pairs[turn % 2], 2) == STATUS_OK; turn++) {
            }
            _exit(1);
        }
        if (!CHECK(child > 0)) {
            return;
        }
        nanosleep(&(struct timespec){.tv_nsec = round * 300000}, NULL);
        kill(child, round % 2 == 0 ? SIGTERM : SIGINT);
        int ending = 0;
        waitpid(child, &ending, 0);
        CHECK(WIFSIGNALED(ending) && entries_in("out/deep") == 2);
        CHECK_TEXT(content_of("out/deep/f.c"), content_of("out/deep/f.h"));
    }
}

static void test_a_link_stays(void) {
    struct stat facts;
    CHECK(symlink("out/deep/f.h", "link.h") == 0);
    CHECK(files_write(fresh_log(), &(output_file){"link.h", "linked"}, 1) == STATUS_OK);
    CHECK(lstat("link.h", &facts) == 0 && S_ISLNK(facts.st_mode));
    CHECK_TEXT(content_of("out/deep/f.h"), "linked");
    unlink("link.h");
}

static void test_check(void) {
    CHECK(files_check(fresh_log(), first, 2) == STATUS_OK);
    const output_file stale[] = {{"out/deep/f.c", "one\nsauce\n"}, {"out/g.h", ""}};
    CHECK(files_check(fresh_log(), stale, 2) == STATUS_DIFFERENT);
    CHECK_HOLDS(log_.failure.cause, "out/deep/f.c differs at line 2, and out/g.h is missing");
    CHECK(files_check(fresh_log(), &(output_file){"out/deep/f.c", "one\n"}, 1) == STATUS_DIFFERENT);
    CHECK(files_check(fresh_log(), &(output_file){"out/deep/f.h", "one\n+"}, 1) ==
          STATUS_DIFFERENT);
    CHECK(files_check(fresh_log(), &(output_file){"out/deep", ""}, 1) == STATUS_BAD_INPUT);
    check_first_is_whole();
}

static void test_dependency_rule(void) {
    const char *rule = NULL;
    const char *const inputs[] = {"my specs/#1 $x.lua", "a:b\\ c.lua", "a\nb"};
    CHECK(files_dependency_rule(&rule, &memory, fresh_log(), first, 2, inputs, 2) == STATUS_OK);
    CHECK_TEXT(rule, "out/deep/f.c out/deep/f.h: \\\n"
                     "  my\\ specs/\\#1\\ $$x.lua \\\n"
                     "  a\\:b\\\\\\ c.lua\n");
    CHECK(files_dependency_rule(&rule, &memory, fresh_log(), first, 2, inputs, 3) ==
          STATUS_BAD_INPUT);
    CHECK(files_dependency_rule(&rule, &memory, fresh_log(), first, 2,
                                &(const char *){"a;touch b.lua"}, 1) == STATUS_BAD_INPUT);
}

int main(void) {
    char folder[] = "files-XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0) {
        return 1;
    }
    pool_init(&memory);
    diag_init(&log_);
    CHECK(files_write(&log_, first, 2) == STATUS_OK);
    check_first_is_whole();
    test_check();
    test_failures_change_nothing();
    test_unwritable_folder();
    test_interrupts_leave_a_pair();
    test_a_link_stays();
    test_dependency_rule();
    CHECK(unlink(first[0].path) == 0 && unlink(first[1].path) == 0 && rmdir("out/deep") == 0 &&
          rmdir("out") == 0 && chdir("..") == 0 && rmdir(folder) == 0);
    diag_clear(&log_);
    pool_clear(&memory);
    return check_summary();
}
