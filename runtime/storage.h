/* Where tables are stored, and how they are read. paste.lua pastes the last paragraph whole. */

#ifndef FROBGEN_TABLE
#include <stddef.h>
/* Define FROBGEN_TABLE_SECTION as a string to put the tables in that section. */
#if defined(__AVR__) && !defined(__AVR_TINY__) && !defined(__AVR_PM_BASE_ADDRESS__)
/* This processor's loads do not reach its flash, so a row is first copied to the stack. The tables'
 * section must be in the first 64 KB of flash, as one whose name starts with .progmem is. */
static inline void *frobgen_from_flash(void *to, const void *from, size_t size) {
    for (size_t i = 0; i < size; i++) {
        __asm__("lpm\n\tmov %0, r0" : "=r"(((char *)to)[i]) : "z"((const char *)from + i));
    }
    return to;
}
#define FROBGEN_READ(p, n)                                                                         \
    ((__typeof__(&*(p)))frobgen_from_flash(__builtin_alloca((n) * sizeof *(p)), p,                 \
                                           (n) * sizeof *(p)))
#ifndef FROBGEN_TABLE_SECTION
#define FROBGEN_TABLE __attribute__((__progmem__))
#endif
#else
#define FROBGEN_READ(p, n) (p) /* the n elements at p, which are part of a table */
#endif
#ifdef FROBGEN_TABLE_SECTION
#define FROBGEN_TABLE __attribute__((__section__(FROBGEN_TABLE_SECTION)))
#elif !defined(FROBGEN_TABLE)
#define FROBGEN_TABLE
#endif
#endif
