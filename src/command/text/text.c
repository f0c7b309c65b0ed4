#include "text.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

/* The encoding that a byte-order mark declares, or null. */
static const char *marked_encoding(const struct file *file)
{
    static const struct file_mark marks[] = {
        {"\xef\xbb\xbf", 3, "UTF-8"},    {"\xff\xfe\0\0", 4, "UTF-32LE"},
        {"\0\0\xfe\xff", 4, "UTF-32BE"}, {"\xff\xfe", 2, "UTF-16LE"},
        {"\xfe\xff", 2, "UTF-16BE"},     {0}};
    return file_marked_as(file, marks);
}

/* Without a mark, UTF-16 shows in the zero half of each digit and separator. */
static const char *guessed_encoding(const char *bytes, size_t size)
{
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    return zeros[1] > size / 4 ? "UTF-16LE" : zeros[0] > size / 4 ? "UTF-16BE" : NULL;
}

/* Converts as far as possible into `out`, which has 4 bytes for each one given. A null encoding is
 * Windows-1252, in which every byte is read. */
static bool convert(const char *encoding, const char *bytes, size_t size, char *out, size_t *length)
{
    const bool lenient = !encoding;
    iconv_t converter = iconv_open("UTF-8", encoding ? encoding : "WINDOWS-1252");
    *length = 0;
    if (converter == (iconv_t)-1) { // NOLINT(performance-no-int-to-ptr): iconv's error value
        return false;
    }
    char *in = (char *)bytes;
    char *end = out;
    size_t room = 4 * size;
    while (iconv(converter, &in, &size, &end, &room) == (size_t)-1 && lenient) {
        *end++ = (char)0xc2; /* the five bytes that Windows-1252 lacks are taken as in Latin-1 */
        *end++ = *in++;
        room -= 2;
        size--;
    }
    const bool whole = size == 0;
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
        if (*in >= ' ' && *in <= '~') {
            *out++ = *in++;
            continue;
        }
        size_t k = 0;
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

/* What one pass over the bytes finds. Most files are plain ASCII, and need no other. */
struct byte_kinds {
    bool controls;   /* other than tabs and line feeds */
    size_t high_end; /* from here on, all is ASCII */
};

static struct byte_kinds byte_kinds_of(const unsigned char *bytes, size_t size)
{
    enum { BLOCK = 4096 };
    struct byte_kinds s = {false, 0};
    for (size_t start = 0; start < size; start += BLOCK) {
        const size_t end = size - start < BLOCK ? size : start + BLOCK;
        unsigned char all = 0;
        unsigned char controls = 0;
        for (size_t i = start; i < end; i++) {
            all |= bytes[i];
            controls |= (unsigned char)((bytes[i] < ' ') & (bytes[i] != '\n') & (bytes[i] != '\t'));
        }
        s = (struct byte_kinds){s.controls || controls, all & 0x80U ? end : s.high_end};
    }
    return s;
}

static bool is_utf8(const char *bytes, size_t size)
{
    SCRATCH;
    size_t length = 0;
    return convert("UTF-8", bytes, size, allocate(4 * size, 1), &length);
}

/* Replaces the bytes by their UTF-8, as far as they can be read. */
static bool recode(struct file *file, const char *encoding)
{
    char *data = allocate(4 * file->size + 1, 1);
    size_t length = 0;
    const bool whole = convert(encoding, file->bytes, file->size, data, &length);
    data[length] = '\0';
    release(file->bytes);
    file->bytes = data;
    file->size = length;
    return whole;
}

bool text_decode(struct text *text, struct file *file, const char *encoding)
{
    const struct byte_kinds s = byte_kinds_of((const unsigned char *)file->bytes, file->size);
    const char *known = marked_encoding(file);
    known = known ? known : encoding;
    if (!known && s.controls && strlen(file->bytes) < file->size) {
        known = guessed_encoding(file->bytes, file->size);
    }
    const bool as_it_is =
        (!known || strcmp(known, "UTF-8") == 0) && is_utf8(file->bytes, s.high_end);
    const bool whole = as_it_is || recode(file, known);
    *text = (struct text){.name = file->name, .next = file->bytes};
    if (as_it_is && !s.controls && s.high_end == 0) {
        return true;
    }
    const bool binary = strlen(text->next) < file->size;
    const long line = tidy(text->next, &text->grouping_spaces);
    if (binary) {
        return refuse(file->name, line,
                      "this is not a text file, as it has a NUL byte: export the data as CSV");
    }
    if (!whole) {
        return refuse(file->name, line, "the text cannot be read as %s", known);
    }
    if (!as_it_is && !known) {
        notify(file->name, 0,
               "not UTF-8, so read as Windows-1252; if names look wrong, give --encoding");
    }
    return file->size < MOST_BYTES || file_refuse_size(file);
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

char *skip_blanks(const char *p)
{
    return (char *)p + strspn(p, " \t");
}
