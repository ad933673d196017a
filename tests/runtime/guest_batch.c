/* Built for AArch64, with emitted code: runs the batches that neon.c asks for. A request is a
 * subject's number, the bytes of a value and their count, and then the values. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>

/* neon.c writes it, beside the emitted code. */
void run_subject(uint32_t subject, size_t n, const void *x, void *y);

enum { AREA = 1 << 16 }; /* a multiple of any page size */

/* The end of an array of AREA bytes, past which any access faults. */
static char *fenced_end(void) {
    char *start =
        mmap(NULL, (size_t)2 * AREA, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start != MAP_FAILED && mprotect(start + AREA, AREA, PROT_NONE) == 0 ? start + AREA
                                                                               : NULL;
}

/* Answers twice: with y apart from x, and then in place. */
static bool answer(const uint32_t request[3], char *x_end, char *y_end) {
    const size_t n = request[2], bytes = request[1] * n;
    if (bytes > AREA || fread(x_end - bytes, 1, bytes, stdin) != bytes) {
        return false;
    }
    run_subject(request[0], n, x_end - bytes, y_end - bytes);
    run_subject(request[0], n, x_end - bytes, x_end - bytes);
    return fwrite(y_end - bytes, 1, bytes, stdout) == bytes &&
           fwrite(x_end - bytes, 1, bytes, stdout) == bytes && fflush(stdout) == 0;
}

int main(void) {
    char *x_end = fenced_end(), *y_end = fenced_end();
    uint32_t request[3];
    bool is_well = x_end != NULL && y_end != NULL;
    while (is_well && fread(request, sizeof request, 1, stdin) == 1) {
        is_well = answer(request, x_end, y_end);
    }
    return !is_well;
}
