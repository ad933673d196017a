/* A pool owns memory and FLINT objects, and frees them together, newest first. Allocation never
 * returns NULL: like FLINT's own, it ends the program when memory runs out. */
#ifndef FROBGEN_BASE_POOL_H
#define FROBGEN_BASE_POOL_H

#include <stdarg.h>
#include <stddef.h>

#include "base/flint.h"

#if defined(__GNUC__)
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first)
#endif

typedef struct pool_block pool_block;

typedef struct {
    pool_block *newest;
} pool;

void pool_init(pool *memory);
void pool_clear(pool *memory);

/* A zeroed array. */
void *pool_alloc(pool *memory, size_t count, size_t size);
#define POOL_NEW(memory, type, count) ((type *)pool_alloc((memory), (size_t)(count), sizeof(type)))

/* A zeroed array; `clear` runs on each element before it is freed. */
void *pool_own(pool *memory, size_t count, size_t size, void (*clear)(void *element));

/* An empty pool that is cleared with `memory`, if not before. */
pool *pool_child(pool *memory);

/* An array that holds `count` elements and has room for one more. It may be a copy of `array`,
 * which must be NULL or have come from this function, growing by one each time. */
void *pool_grow(pool *memory, void *array, size_t count, size_t size);
/* Appends a zeroed element to `array`, counts it, and gives its address. */
#define POOL_APPEND(memory, array, count)                                                          \
    ((array) = pool_grow((memory), (array), (size_t)(count), sizeof *(array)), &(array)[(count)++])

char *pool_string(pool *memory, const char *start, size_t length);
char *pool_format(pool *memory, const char *format, ...) PRINTF_LIKE(2, 3);
char *pool_vformat(pool *memory, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Vectors of zeros. */
fmpz *pool_fmpz(pool *memory, slong count);
fmpq *pool_fmpq(pool *memory, slong count);
arf_ptr pool_arf(pool *memory, slong count);
mag_ptr pool_mag(pool *memory, slong count);
arb_ptr pool_arb(pool *memory, slong count);
acb_ptr pool_acb(pool *memory, slong count);

#endif
