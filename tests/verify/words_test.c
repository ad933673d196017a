/* Text is split into words as a shell would split it, and words survive being written as text. */
#include "verify/words.h"

#include "base/text.h"
#include "support/check.h"

static pool memory;

static const char *bracketed(const char *source) {
    word_list words;
    if (words_split(&words, &memory, diag_new(&memory), source) != STATUS_OK) {
        return "refused";
    }
    text out = text_new(&memory);
    for (size_t i = 0; i < words.count; i++) {
        text_format(&out, "[%s]", words.items[i]);
    }
    return out.data;
}

static void test_splitting(void) {
    CHECK_TEXT(bracketed(" \t\n"), "");
    CHECK_TEXT(bracketed(" ccache  gcc\n"), "[ccache][gcc]");
    CHECK_TEXT(bracketed("-I'my files' -I\"a b\"c a\\ b ''"), "[-Imy files][-Ia bc][a b][]");
    CHECK_TEXT(bracketed("-DA=\\\"x\\\" \"a\\\"\\n\" 'a\\'"), "[-DA=\"x\"][a\"\\n][a\\]");
    CHECK_TEXT(bracketed("$HOME `id` * ; ~"), "[$HOME][`id`][*][;][~]");
    CHECK_TEXT(bracketed("a \\\n b\\\nc \\"), "[a][bc][\\]");
    CHECK_TEXT(bracketed("it's"), "refused");
    CHECK_TEXT(bracketed("\"a\\\""), "refused");
}

static void test_round_trip(void) {
    static const char LETTERS[] = "a- \n'\"\\$%";
    uint64_t seed = 1;
    for (int i = 0; i < 500; i++) {
        word_list words = {0};
        text wanted = text_new(&memory);
        for (slong count = check_random(&seed, 4); count > 0; count--) {
            text word = text_new(&memory);
            for (slong length = check_random(&seed, 5); length > 0; length--) {
                text_append(&word, LETTERS + check_random(&seed, sizeof LETTERS - 1), 1);
            }
            words_add(&words, &memory, word.data);
            text_format(&wanted, "[%s]", word.data);
        }
        CHECK_TEXT(bracketed(words_text(&memory, words)), wanted.data);
    }
}

int main(void) {
    pool_init(&memory);
    test_splitting();
    test_round_trip();
    pool_clear(&memory);
    return check_summary();
}
