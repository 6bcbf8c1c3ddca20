/* A prefix-free code, written by ulcz. C89 or later, or C++; nothing here allocates.
 *
 * Symbols are numbered from 0 in the order of the table, and letters from 0 in the order of the
 * alphabet. You may use this file under any terms you like.
 *
 * Its tables are static, so every source file that includes it gets a copy of those that it uses.
 *
 * Before including it you may define:
 *   ULCZ_IN_FLASH
 *     On AVR the tables then stay in program memory, and so does all that a returned pointer
 *     points to. Read that with ULCZ_READ, or with functions such as strcpy_P.
 *   ULCZ_NO_STDINT
 *     The compiler has no <stdint.h>, and you have defined uint8_t, uint16_t, uint32_t, int16_t
 *     and int32_t yourself.
 */
#ifndef ULCZ_CODE_H
#define ULCZ_CODE_H

/* SWITCHES */
#include <stddef.h>
#ifndef ULCZ_NO_STDINT
#include <stdint.h>
#endif

#if defined(ULCZ_IN_FLASH) && defined(__AVR__)
#include <avr/pgmspace.h>
#define ULCZ_TABLE PROGMEM
#define ULCZ_READ(item)                                   \
    (sizeof(item) == 1 ? (uint32_t)pgm_read_byte(&(item)) \
   : sizeof(item) == 2 ? (uint32_t)pgm_read_word(&(item)) \
                       : (uint32_t)pgm_read_dword(&(item)))
#define ULCZ_READ_POINTER(item) ((const char *)pgm_read_word(&(item)))
#else
#define ULCZ_TABLE
#define ULCZ_READ(item) (item)
#define ULCZ_READ_POINTER(item) (item)
#endif

/* A function that you do not call draws no warning. */
#if defined(__GNUC__)
#define ULCZ_FUNCTION static __inline__
#elif defined(__cplusplus) || (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L)
#define ULCZ_FUNCTION static inline
#else
#define ULCZ_FUNCTION static
#endif
#ifdef __CC65__
#define ULCZ_MAY_GO_UNUSED __attribute__((unused))
#else
#define ULCZ_MAY_GO_UNUSED
#endif

#define ULCZ_MORE (-1)    /* the letters end inside a word */
#define ULCZ_INVALID (-2) /* the code has no such symbol, letter or word */
#define ULCZ_FULL (-3)    /* there is no room for the result */

