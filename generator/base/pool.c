/* A pool is a list of blocks, each with the function that clears its elements. */
#include "base/pool.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

struct pool_block {
    pool_block *older;
    void (*clear)(void *element);
    size_t count;
    size_t size;
    _Alignas(max_align_t) unsigned char data[];
};

void pool_init(pool *memory) {
    memory->newest = NULL;
}

void pool_clear(pool *memory) {
    while (memory->newest != NULL) {
        pool_block *block = memory->newest;
        for (size_t i = 0; block->clear != NULL && i < block->count; i++) {
            block->clear(block->data + i * block->size);
        }
        memory->newest = block->older;
        flint_free(block);
    }
}

void *pool_own(pool *memory, size_t count, size_t size, void (*clear)(void *element)) {
    const size_t most = SIZE_MAX / 2;
    const size_t bytes = size != 0 && count > most / size ? most : count * size;
    pool_block *block = flint_calloc(1, sizeof *block + bytes);
    block->older = memory->newest;
    block->clear = clear;
    block->count = count;
    block->size = size;
    memory->newest = block;
    return block->data;
}

void *pool_alloc(pool *memory, size_t count, size_t size) {
    return pool_own(memory, count, size, NULL);
}

static void clear_child(void *child) {
    pool_clear(child);
}

pool *pool_child(pool *memory) {
    pool *child = pool_own(memory, 1, sizeof *child, clear_child);
    pool_init(child);
    return child;
}

void *pool_grow(pool *memory, void *array, size_t count, size_t size) {
    /* The capacity is the least power of two that holds the elements. */
    if ((count & (count - 1)) != 0) {
        return array;
    }
    void *larger = pool_alloc(memory, count == 0 ? 1 : 2 * count, size);
    return count == 0 ? larger : memcpy(larger, array, count * size);
}

char *pool_string(pool *memory, const char *start, size_t length) {
    char *copy = pool_alloc(memory, length + 1, 1);
    return length == 0 ? copy : memcpy(copy, start, length);
}

char *pool_vformat(pool *memory, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *result = pool_alloc(memory, size, 1);
    vsnprintf(result, size, format, arguments);
    return result;
}

char *pool_format(pool *memory, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *result = pool_vformat(memory, format, arguments);
    va_end(arguments);
    return result;
}

#define DEFINE_POOL_VECTOR(name, type)                                                             \
    static void clear_##name(void *element) {                                                      \
        name##_clear(element);                                                                     \
    }                                                                                              \
    type *pool_##name(pool *memory, slong count) {                                                 \
        type *vector = pool_own(memory, (size_t)count, sizeof *vector, clear_##name);              \
        for (slong i = 0; i < count; i++) {                                                        \
            name##_init(vector + i);                                                               \
        }                                                                                          \
        return vector;                                                                             \
    }

DEFINE_POOL_VECTOR(fmpz, fmpz)
DEFINE_POOL_VECTOR(fmpq, fmpq)
DEFINE_POOL_VECTOR(arf, arf_struct)
DEFINE_POOL_VECTOR(mag, mag_struct)
DEFINE_POOL_VECTOR(arb, arb_struct)
DEFINE_POOL_VECTOR(acb, acb_struct)
