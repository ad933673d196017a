/* Stands in for libFuzzer: hands a fuzz target each file that the command line names. */
#include "base/text.h"
#include "fuzz/fuzz.h"

static void replay(const char *path) {
    pool memory;
    pool_init(&memory);
    text input = text_new(&memory);
    FILE *file = fopen(path, "rb");
    REQUIRE(file != NULL);
    char block[BUFSIZ];
    for (size_t length; (length = fread(block, 1, sizeof block, file)) > 0;) {
        text_append(&input, block, length);
    }
    fclose(file);
    LLVMFuzzerTestOneInput((const uint8_t *)input.data, input.length);
    pool_clear(&memory);
}

int main(int argc, char **argv) {
    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++) {
        fprintf(stderr, "%s\n", argv[i]);
        replay(argv[i]);
    }
    flint_cleanup_master();
    return 0;
}
