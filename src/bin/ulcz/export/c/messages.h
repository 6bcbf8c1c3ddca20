
/* The symbol for a key, or ULCZ_INVALID. A key is a byte, or a character's UTF-8 bytes with the
 * first highest. */
ULCZ_FUNCTION int32_t ulcz_find(uint32_t key)
ULCZ_MAY_GO_UNUSED
{
    size_t low = 0, high = ULCZ_SYMBOL_COUNT, middle, symbol;
    uint32_t other;
    while (low < high) {
        middle = low + (high - low) / 2;
        symbol = (size_t)ULCZ_READ(ulcz_symbols_by_key[middle]);
        other = ULCZ_READ(ulcz_keys[symbol]);
        if (other == key)
            return (int32_t)symbol;
        if (other < key)
            low = middle + 1;
        else
            high = middle;
    }
    return ULCZ_INVALID;
}

/* Encodes a message's bytes. Returns how many letters were stored, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_encode_bytes(const void *message, size_t size, ulcz_letter *letters,
                                          size_t room)
ULCZ_MAY_GO_UNUSED
{
    const unsigned char *bytes = (const unsigned char *)message;
    uint32_t key, symbol = 0;
    int32_t found;
    size_t at, longest, stored = 0;
    ptrdiff_t added;
    for (; size > 0; bytes += longest, size -= longest) {
        longest = 0;
        key = 0;
        /* Only a byte from 0xC0 on can begin a longer key. */
        for (at = 0; at < size && at < (bytes[0] < 0xC0 ? 1u : ULCZ_MAX_KEY_SIZE); at++) {
            key = key << 8 | bytes[at];
            found = ulcz_find(key);
            if (found >= 0) {
                symbol = (uint32_t)found;
                longest = at + 1;
            }
        }
        if (longest == 0)
            return ULCZ_INVALID;
        added = ulcz_encode(&symbol, 1, letters + stored, room - stored);
        if (added < 0)
            return added;
        stored += (size_t)added;
    }
    return (ptrdiff_t)stored;
}

/* Decodes whole words to a message. Returns its size, ULCZ_MORE, ULCZ_INVALID or ULCZ_FULL. */
ULCZ_FUNCTION ptrdiff_t ulcz_decode_bytes(const ulcz_letter *letters, size_t count, void *message,
                                          size_t room)
ULCZ_MAY_GO_UNUSED
{
    unsigned char *bytes = (unsigned char *)message;
    uint32_t key, state = 0;
    int32_t symbol;
    size_t at, size = 0;
    int shift;
    for (at = 0; at < count; at++) {
        symbol = ulcz_step(&state, letters[at]);
        if (symbol == ULCZ_MORE)
            continue;
        if (symbol == ULCZ_INVALID)
            return ULCZ_INVALID;
        key = ULCZ_READ(ulcz_keys[symbol]);
        for (shift = 24; shift >= 0; shift -= 8) {
            if (shift > 0 && key >> shift == 0)
                continue;
            if (size == room)
                return ULCZ_FULL;
            bytes[size++] = (unsigned char)(key >> shift);
        }
    }
    return state == 0 ? (ptrdiff_t)size : ULCZ_MORE;
}
