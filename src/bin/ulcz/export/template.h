/* A prefix-free code, written by ulcz. C99; nothing here allocates.
 *
 * Symbols are numbered from 0 in the order of the table, and letters from 0 in the order of the
 * alphabet. You may use this file under any terms you like.
 */
#ifndef ULCZ_CODE_H
#define ULCZ_CODE_H

#include <stddef.h>
#include <stdint.h>

/* TABLES */

#define ULCZ_MORE (-1)    /* the letters end inside a word */
#define ULCZ_INVALID (-2) /* no word goes on with that letter */
#define ULCZ_FULL (-3)    /* there is no room for another symbol */

/* A symbol's text in UTF-8. It may hold zero bytes, so its size is given too, unless size is NULL. */
static inline const char *ulcz_symbol(size_t symbol, size_t *size)
{
    if (size)
        *size = ulcz_symbol_sizes[symbol];
    return ulcz_symbols[symbol];
}

/* A symbol's word, spelled. A DNA letter is a step from the base before, and is spelled as after a T. */
static inline const char *ulcz_spelling(size_t symbol)
{
    return ulcz_spellings[symbol];
}

/* A symbol's word, as letters. */
static inline const ulcz_letter *ulcz_word(size_t symbol, size_t *length)
{
    *length = (size_t)(ulcz_word_starts[symbol + 1] - ulcz_word_starts[symbol]);
    return ulcz_word_letters + ulcz_word_starts[symbol];
}

/* Takes one letter. Returns the symbol that it completes, ULCZ_MORE or ULCZ_INVALID.
 * *state starts at 0, and is 0 again after a symbol or an invalid letter. */
static inline int32_t ulcz_step(uint32_t *state, uint32_t letter)
{
    uint32_t edge = ulcz_edge_starts[*state], end = ulcz_edge_starts[*state + 1];
    *state = 0;
    for (; edge < end; edge++) {
        if ((uint32_t)ulcz_edge_letters[edge] != letter)
            continue;
        if (ulcz_edge_targets[edge] >= 0)
            return ulcz_edge_targets[edge];
        *state = (uint32_t)-ulcz_edge_targets[edge];
        return ULCZ_MORE;
    }
    return ULCZ_INVALID;
}

/* Decodes whole words. Returns how many symbols were stored, ULCZ_MORE, ULCZ_INVALID or ULCZ_FULL. */
static inline ptrdiff_t ulcz_decode(const ulcz_letter *letters, size_t count, uint32_t *symbols,
                                    size_t room)
{
    uint32_t state = 0;
    size_t stored = 0;
    for (size_t at = 0; at < count; at++) {
        int32_t symbol = ulcz_step(&state, letters[at]);
        if (symbol == ULCZ_MORE)
            continue;
        if (symbol == ULCZ_INVALID)
            return ULCZ_INVALID;
        if (stored == room)
            return ULCZ_FULL;
        symbols[stored++] = (uint32_t)symbol;
    }
    return state == 0 ? (ptrdiff_t)stored : ULCZ_MORE;
}

#endif
