/* A device with code.h. `send` turns lines into lines of letter text, and `receive` turns them
 * back. At a line that it cannot code, it ends with status 1. */
#include <stdio.h>
#include <string.h>

#include "code.h"

#define ROOM 100000

static char line[ROOM], result[ROOM];
static ulcz_letter letters[ROOM];

static ptrdiff_t send(size_t size)
{
    ptrdiff_t count = ulcz_encode_bytes(line, size, letters, ROOM);
    return count < 0 ? count : ulcz_spell(letters, (size_t)count, result, ROOM);
}

static ptrdiff_t receive(size_t size)
{
    ptrdiff_t count = ulcz_unspell(line, size, letters, ROOM);
    return count < 0 ? count : ulcz_decode_bytes(letters, (size_t)count, result, ROOM);
}

int main(int argc, char **argv)
{
    size_t size = 0;
    ptrdiff_t written;
    int c;
    while ((c = getchar()) != EOF && size < ROOM) {
        if (c != '\n') {
            line[size++] = (char)c;
            continue;
        }
        written = argc > 1 && strcmp(argv[1], "receive") == 0 ? receive(size) : send(size);
        if (written < 0)
            return 1;
        fwrite(result, 1, (size_t)written, stdout);
        putchar('\n');
        size = 0;
    }
    return size != 0;
}
