#include "text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

/* The encoding that the first bytes give away, or null. */
static const char *marked_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *mark;
        size_t size;
        const char *encoding;
    } marks[] = {{"\xef\xbb\xbf", 3, "UTF-8"},
                 {"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0) {
            return marks[i].encoding;
        }
    }
    /* Without a mark, UTF-16 shows in the zero half of each digit and separator. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    return zeros[1] > size / 4 ? "UTF-16LE" : zeros[0] > size / 4 ? "UTF-16BE" : NULL;
}

/* Converts as far as possible into `out`, which has 4 bytes for each one given. */
static bool convert(const char *encoding, const char *bytes, size_t size, char *out, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    *length = 0;
    if (converter == (iconv_t)-1) { // NOLINT(performance-no-int-to-ptr): iconv's error value
        return false;
    }
    char *in = (char *)bytes;
    char *end = out;
    size_t room = 4 * size;
    const bool whole = iconv(converter, &in, &size, &end, &room) != (size_t)-1;
    iconv(converter, NULL, NULL, &end, &room);
    iconv_close(converter);
    /* iconv lets code points past U+10FFFF through, which are not Unicode. */
    const unsigned char *bytes_out = (const unsigned char *)out;
    while (*length < (size_t)(end - out) &&
           !(bytes_out[*length] > 0xf4 ||
             (bytes_out[*length] == 0xf4 && bytes_out[*length + 1] >= 0x90))) {
        ++*length;
    }
    return whole && out + *length == end;
}

/* Unifies line ends and the typographic spaces and minus; drops byte-order marks and a DOS
 * end-of-file mark. Stops at a NUL. Returns the line on which it ended. */
static long tidy(char *data, bool *grouping_spaces)
{
    static const char *const changes[][2] = {
        {"\r\r\n", "\n"},      {"\r\n", "\n"},    {"\r", "\n"},          {"\f", " "},
        {"\xef\xbb\xbf", ""},  {"\xc2\xa0", " "}, {"\xe2\x80\xaf", " "}, {"\xe2\x80\x89", " "},
        {"\xe2\x88\x92", "-"}, {"\x1a", ""}};
    const size_t count = sizeof changes / sizeof *changes;
    long line = 1;
    char *out = data;
    for (const char *in = data; *in;) {
        size_t k = *in >= ' ' && *in <= '~' ? count : 0;
        while (k < count && strncmp(in, changes[k][0], strlen(changes[k][0])) != 0) {
            k++;
        }
        const char c = *(k < count ? changes[k][1] : in);
        in += k < count ? strlen(changes[k][0]) : 1;
        if (k < count && c == ' ' && out > data && isdigit((unsigned char)out[-1]) &&
            strspn(in, "0123456789") == 3) {
            *grouping_spaces = true;
        }
        *out = c;
        out += c != '\0';
        line += c == '\n';
    }
    *out = '\0';
    return line;
}

bool text_knows_encoding(const char *encoding)
{
    char out[1];
    size_t length = 0;
    return *encoding && convert(encoding, "", 0, out, &length);
}

bool text_decode(struct text *text, const struct file *file, const char *encoding)
{
    const char *name = file->name;
    const char *bytes = file->bytes;
    const size_t size = file->size;
    *text = (struct text){.name = name};
    const char *marked = marked_encoding(bytes, size);
    const char *known = marked ? marked : encoding;
    char *data = allocate(4 * size + 1, 1);
    size_t length = 0;
    bool whole = convert(known ? known : "UTF-8", bytes, size, data, &length);
    const bool legacy = !whole && !known;
    if (legacy) {
        whole = convert("WINDOWS-1252", bytes, size, data, &length) ||
                convert("ISO-8859-1", bytes, size, data, &length);
    }
    data[length] = '\0';
    const bool binary = strlen(data) < length;
    const long line = tidy(data, &text->grouping_spaces);
    if (binary || !whole) {
        free(data);
        return binary
                   ? refuse(name, line, "a NUL byte: this is not a text file")
                   : refuse(name, line, "the text cannot be read as %s", known ? known : "UTF-8");
    }
    if (legacy) {
        notify(name, 0, "not UTF-8, so read as Windows-1252; if names look wrong, give --encoding");
    }
    text->data = text->next = data;
    return true;
}

char *text_line(struct text *text)
{
    char *line = text->next;
    if (!*line) {
        return NULL;
    }
    char *end = strchrnul(line, '\n');
    text->next = end + (*end == '\n');
    *end = '\0';
    text->line++;
    return line;
}

void text_free(struct text *text)
{
    free(text->data);
    text->data = text->next = NULL;
}

char *skip_blanks(const char *p)
{
    return (char *)p + strspn(p, " \t");
}
