
/* A symbol's name in UTF-8. It may hold zero bytes, so its size is given too, unless size is NULL. */
ULCZ_FUNCTION const char *ulcz_symbol(size_t symbol, size_t *size)
ULCZ_MAY_GO_UNUSED
{
    if (size)
        *size = (size_t)ULCZ_READ(ulcz_symbol_sizes[symbol]);
    return ULCZ_READ_POINTER(ulcz_symbols[symbol]);
}

/* A symbol's word, spelled. A DNA letter is a step from the base before, and is spelled as after a T. */
ULCZ_FUNCTION const char *ulcz_spelling(size_t symbol)
ULCZ_MAY_GO_UNUSED
{
    return ULCZ_READ_POINTER(ulcz_spellings[symbol]);
}

/* A symbol's word, as letters. */
ULCZ_FUNCTION const ulcz_letter *ulcz_word(size_t symbol, size_t *length)
ULCZ_MAY_GO_UNUSED
{
    size_t start = (size_t)ULCZ_READ(ulcz_word_starts[symbol]);
    *length = (size_t)ULCZ_READ(ulcz_word_starts[symbol + 1]) - start;
    return ulcz_word_letters + start;
}

/* What a letter costs, in units of ten to the ULCZ_COST_EXPONENT. */
ULCZ_FUNCTION uint32_t ulcz_letter_cost(size_t letter)
ULCZ_MAY_GO_UNUSED
{
    return ULCZ_READ(ulcz_letter_costs[letter]);
}

ULCZ_FUNCTION const char *ulcz_letter_spelling(size_t letter)
ULCZ_MAY_GO_UNUSED
{
    return ULCZ_READ_POINTER(ulcz_letter_spellings[letter]);
}

/* The letter at a position of a symbol's word, for sending with no buffer. Returns ULCZ_INVALID
 * past the word's end, or if there is no such symbol. */
ULCZ_FUNCTION int32_t ulcz_letter_at(uint32_t symbol, size_t position)
ULCZ_MAY_GO_UNUSED
{
    const ulcz_letter *word;
    size_t length;
    if (symbol >= ULCZ_SYMBOL_COUNT)
        return ULCZ_INVALID;
    word = ulcz_word((size_t)symbol, &length);
    if (position >= length)
        return ULCZ_INVALID;
    return (int32_t)ULCZ_READ(word[position]);
}

/* Encodes symbols. Returns how many letters were stored, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_encode(const uint32_t *symbols, size_t count, ulcz_letter *letters,
                                    size_t room)
ULCZ_MAY_GO_UNUSED
{
    const ulcz_letter *word;
    size_t at, length, stored = 0;
    for (at = 0; at < count; at++) {
        if (symbols[at] >= ULCZ_SYMBOL_COUNT)
            return ULCZ_INVALID;
        word = ulcz_word((size_t)symbols[at], &length);
        if (length > room - stored)
            return ULCZ_FULL;
        for (; length > 0; length--, word++)
            letters[stored++] = (ulcz_letter)ULCZ_READ(*word);
    }
    return (ptrdiff_t)stored;
}

/* Takes one letter. Returns the symbol that it completes, ULCZ_MORE or ULCZ_INVALID.
 * *state starts at 0, and is 0 again after a symbol or an invalid letter. */
ULCZ_FUNCTION int32_t ulcz_step(uint32_t *state, uint32_t letter)
ULCZ_MAY_GO_UNUSED
{
    size_t edge = (size_t)ULCZ_READ(ulcz_edge_starts[*state]);
    size_t end = (size_t)ULCZ_READ(ulcz_edge_starts[*state + 1]);
    int32_t target;
    *state = 0;
    for (; edge < end; edge++) {
        if ((uint32_t)ULCZ_READ(ulcz_edge_letters[edge]) != letter)
            continue;
        target = (ulcz_target)ULCZ_READ(ulcz_edge_targets[edge]);
        if (target >= 0)
            return target;
        *state = (uint32_t)-target;
        return ULCZ_MORE;
    }
    return ULCZ_INVALID;
}

/* Decodes whole words. Returns how many symbols were stored, ULCZ_MORE, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_decode(const ulcz_letter *letters, size_t count, uint32_t *symbols,
                                    size_t room)
ULCZ_MAY_GO_UNUSED
{
    uint32_t state = 0;
    int32_t symbol;
    size_t at, stored = 0;
    for (at = 0; at < count; at++) {
        symbol = ulcz_step(&state, letters[at]);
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

/* The character at a position of a letter's spelling, where that follows the character `before`. */
ULCZ_FUNCTION char ulcz_letter_char(size_t letter, size_t position, char before)
ULCZ_MAY_GO_UNUSED
{
    const char *spelling = ulcz_letter_spelling(letter);
    char c = (char)ULCZ_READ(spelling[position]);
#if ULCZ_IS_DNA
    int turns = before == 'A' ? 1 : before == 'C' ? 2 : before == 'G' ? 3 : 0;
    for (; c != 0 && turns > 0; turns--)
        c = c == 'A' ? 'C' : c == 'C' ? 'G' : c == 'G' ? 'T' : 'A';
#else
    (void)before;
#endif
    return c;
}

/* Writes letters as text, with no zero at its end. Returns its size, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_spell(const ulcz_letter *letters, size_t count, char *text, size_t room)
ULCZ_MAY_GO_UNUSED
{
    size_t at, position, size = 0;
    uint32_t letter;
    char c, before = 0;
    for (at = 0; at < count; at++) {
        letter = letters[at];
        if (letter >= ULCZ_LETTER_COUNT)
            return ULCZ_INVALID;
#if ULCZ_IS_SPACED
        if (at > 0 && size < room)
            text[size++] = ' ';
#endif
        for (position = 0; (c = ulcz_letter_char(letters[at], position, before)) != 0; position++) {
            if (size == room)
                return ULCZ_FULL;
            text[size++] = c;
        }
        before = text[size - 1];
    }
    return (ptrdiff_t)size;
}

/* Reads such text. Returns how many letters were stored, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_unspell(const char *text, size_t size, ulcz_letter *letters, size_t room)
ULCZ_MAY_GO_UNUSED
{
    size_t letter, length, found = 0, longest, stored = 0;
    char c, before = 0;
    while (size > 0) {
        longest = 0;
        for (letter = 0; letter < ULCZ_LETTER_COUNT; letter++) {
            length = 0;
            while ((c = ulcz_letter_char(letter, length, before)) != 0 && length < size && c == text[length])
                length++;
            if (c == 0 && length > longest) {
                longest = length;
                found = letter;
            }
        }
        /* A letter too high for the type is in no word. */
        if (longest == 0 || (ulcz_letter)found != found)
            return ULCZ_INVALID;
        if (stored == room)
            return ULCZ_FULL;
        letters[stored++] = (ulcz_letter)found;
        before = text[longest - 1];
#if ULCZ_IS_SPACED
        if (longest < size && text[longest++] != ' ')
            return ULCZ_INVALID;
#endif
        text += longest;
        size -= longest;
    }
    return (ptrdiff_t)stored;
}
