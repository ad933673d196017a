/* Characters in UTF-8, and text that is safe to show. */
#ifndef FROBGEN_BASE_UTF8_H
#define FROBGEN_BASE_UTF8_H

#include <stdbool.h>
#include <stdint.h>

#include "base/text.h"

enum { UTF8_STRAY = 0x110000 }; /* stands for a byte that is part of no character */

/* The character at *string, or UTF8_STRAY; moves *string past it. */
uint32_t utf8_next(const char **string);

void utf8_add(text *out, uint32_t code);

/* Whether it is a control character, or changes the direction of the text after it. */
bool utf8_is_control(uint32_t code);

/* Adds the bytes, with ? for invalid ones, and for controls other than the line feed and the tab.
 */
void utf8_add_plain(text *out, const char *string, size_t length);

/* `string` itself if it has no stray byte; else a copy, with those read as Windows' Latin-1. */
const char *utf8_repair(pool *memory, const char *string);

#endif
