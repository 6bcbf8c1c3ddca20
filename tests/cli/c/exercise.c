/* Calls all of code.h, on any machine. Prints a line for each symbol: its name, its word and the
 * word's cost, in hexadecimal. A check that fails prints its line number instead. */
#include "code.h"
#include "code.h"

#ifdef __AVR__
#include <avr/interrupt.h>
#include <avr/sleep.h>

static void put(char c)
{
    UCSR0B = 1 << TXEN0;
    while (!(UCSR0A & 1 << UDRE0))
        ;
    UDR0 = (uint8_t)c;
}
#else
#include <stdio.h>
#define put putchar
#endif

#ifndef TEXT_ROOM
#define TEXT_ROOM 100
#endif
#define ROOM (2 * ULCZ_MAX_WORD_LENGTH)
#define CHECK(condition) if (!(condition)) return __LINE__

static void put_hex(uint32_t number, int digits)
{
    int digit;
    while (digits-- > 0) {
        digit = (int)(number >> 4 * digits & 15);
        put((char)(digit < 10 ? '0' + digit : 'a' + digit - 10));
    }
}

static void print(size_t symbol)
{
    size_t at, size;
    const char *text = ulcz_symbol(symbol, &size);
    const ulcz_letter *word;
    uint32_t cost = 0;
    put('>');
    for (at = 0; at < size; at++)
        put_hex((unsigned char)ULCZ_READ(text[at]), 2);
    put(' ');
    for (text = ulcz_spelling(symbol); ULCZ_READ(*text) != 0; text++)
        put_hex((unsigned char)ULCZ_READ(*text), 2);
    put(' ');
    word = ulcz_word(symbol, &size);
    for (at = 0; at < size; at++)
        cost += ulcz_letter_cost((size_t)ULCZ_READ(word[at]));
    put_hex(cost, 8);
    put('<');
    put('\n');
}

static int check(size_t symbol)
{
    ulcz_letter letters[ROOM], again[ROOM];
    uint32_t sent[2], received[2], state = 0;
    char text[TEXT_ROOM];
    const char *spelling = ulcz_spelling(symbol);
    size_t at, length, count, size;

    sent[0] = (uint32_t)symbol;
    sent[1] = (uint32_t)(ULCZ_SYMBOL_COUNT - 1 - symbol);
    count = (size_t)ulcz_encode(sent, 2, letters, ROOM);
    CHECK(count <= ROOM);
    CHECK(ulcz_encode(sent, 2, again, count - 1) == ULCZ_FULL);
    CHECK(ulcz_decode(letters, count, received, 1) == ULCZ_FULL);
    CHECK(ulcz_decode(letters, count, received, 2) == 2);
    CHECK(received[0] == sent[0] && received[1] == sent[1]);

    ulcz_word(symbol, &length);
    CHECK(length == 1 || ulcz_decode(letters, length - 1, received, 2) == ULCZ_MORE);
    CHECK(ulcz_letter_at(sent[0], length) == ULCZ_INVALID);
    for (at = 0; at < length; at++) {
        CHECK(ulcz_letter_at(sent[0], at) == (int32_t)letters[at]);
        CHECK(ulcz_step(&state, letters[at]) == (at + 1 < length ? ULCZ_MORE : (int32_t)symbol));
    }
    CHECK(ulcz_step(&state, ULCZ_LETTER_COUNT) == ULCZ_INVALID && state == 0);

    size = (size_t)ulcz_spell(letters, length, text, TEXT_ROOM);
    CHECK(size <= TEXT_ROOM && ULCZ_READ(spelling[size]) == 0);
    for (at = 0; at < size; at++)
        CHECK(text[at] == (char)ULCZ_READ(spelling[at]));
    size = (size_t)ulcz_spell(letters, count, text, TEXT_ROOM);
    CHECK(size <= TEXT_ROOM && ulcz_spell(letters, count, text, size - 1) == ULCZ_FULL);
    CHECK(ulcz_unspell(text, size, again, count - 1) == ULCZ_FULL);
    CHECK(ulcz_unspell(text, size, again, ROOM) == (ptrdiff_t)count);
    for (at = 0; at < count; at++)
        CHECK(again[at] == letters[at]);
    text[0] = '\n';
    CHECK(ulcz_unspell(text, size, again, ROOM) == ULCZ_INVALID);

#ifdef ULCZ_MAX_KEY_SIZE
    size = (size_t)ulcz_decode_bytes(letters, count, text, TEXT_ROOM);
    CHECK(size <= TEXT_ROOM && ulcz_decode_bytes(letters, count, text, size - 1) == ULCZ_FULL);
    CHECK(ulcz_encode_bytes(text, size, again, count - 1) == ULCZ_FULL);
    CHECK(ulcz_encode_bytes(text, size, again, ROOM) == (ptrdiff_t)count);
    for (at = 0; at < count; at++)
        CHECK(again[at] == letters[at]);
#endif

    sent[1] = ULCZ_SYMBOL_COUNT;
    CHECK(ulcz_encode(sent, 2, letters, ROOM) == ULCZ_INVALID);
    CHECK(ulcz_letter_at(sent[1], 0) == ULCZ_INVALID);
    return 0;
}

int main(void)
{
    size_t symbol;
    int line;
    for (symbol = 0; symbol < ULCZ_SYMBOL_COUNT; symbol++) {
        line = check(symbol);
        if (line == 0) {
            print(symbol);
        } else {
            put('>');
            put_hex((uint32_t)line, 4);
            put('<');
            put('\n');
        }
    }
#ifdef __AVR__
    /* The simulator stops at a sleep from which nothing can wake it. */
    cli();
    sleep_mode();
#endif
    return 0;
}
