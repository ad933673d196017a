/* Talks to an AArch64 program that runs under an emulator, through its standard input and output.
 */
#ifndef FROBGEN_TESTS_RUNTIME_EMULATOR_H
#define FROBGEN_TESTS_RUNTIME_EMULATOR_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t process;
    FILE *to, *from;
} guest;

static inline void guest_require(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "cannot %s the emulated program\n", what);
        abort();
    }
}

static inline guest guest_start(const char *program) {
    int input[2], output[2];
    guest_require(pipe(input) == 0 && pipe(output) == 0, "make pipes for");
    const pid_t process = fork();
    if (process == 0) {
        dup2(input[0], STDIN_FILENO);
        dup2(output[1], STDOUT_FILENO);
        close(input[1]);
        execl(TEST_EMULATOR, TEST_EMULATOR, program, (char *)NULL);
        _exit(127);
    }
    close(input[0]);
    close(output[1]);
    const guest started = {process, fdopen(input[1], "wb"), fdopen(output[0], "rb")};
    guest_require(process > 0 && started.to != NULL && started.from != NULL, "start");
    return started;
}

static inline void guest_send(const guest *self, const void *data, size_t bytes) {
    guest_require(fwrite(data, 1, bytes, self->to) == bytes, "write to");
}

static inline void guest_receive(const guest *self, void *data, size_t bytes) {
    guest_require(fflush(self->to) == 0 && fread(data, 1, bytes, self->from) == bytes, "read from");
}

/* Whether it ends well at the end of its input. */
static inline bool guest_stop(const guest *self) {
    fclose(self->to);
    fclose(self->from);
    int ending = 1;
    return waitpid(self->process, &ending, 0) == self->process && ending == 0;
}

#endif
