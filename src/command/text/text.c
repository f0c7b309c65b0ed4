#include "text.h"

#include <ctype.h>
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

/* Unifies line ends and the typographic spaces and minus; drops byte-order marks and a DOS
 * end-of-file mark. */
static void tidy(char *data, bool *grouping_spaces)
{
    static const char *const changes[][2] = {
        {"\r\r\n", "\n"},      {"\r\n", "\n"},    {"\r", "\n"},          {"\f", " "},
        {"\xef\xbb\xbf", ""},  {"\xc2\xa0", " "}, {"\xe2\x80\xaf", " "}, {"\xe2\x80\x89", " "},
        {"\xe2\x88\x92", "-"}, {"\x1a", ""}};
    const size_t count = sizeof changes / sizeof *changes;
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
    }
    *out = '\0';
}

bool text_knows_encoding(const char *encoding)
{
    char *nothing = g_convert("", 0, "UTF-8", encoding, NULL, NULL, NULL);
    const bool known = *encoding && nothing;
    g_free(nothing);
    return known;
}

/* Most files hold only printable ASCII, tabs and line feeds, and need no other pass. */
static bool is_tidy(const struct file *file)
{
    const unsigned char *bytes = (const unsigned char *)file->bytes;
    unsigned char others = 0;
    for (size_t i = 0; i < file->size; i++) {
        others |= (unsigned char)(((bytes[i] < ' ') & (bytes[i] != '\n') & (bytes[i] != '\t')) |
                                  (bytes[i] > '~'));
    }
    return !others;
}

static void replace_bytes(struct file *file, char *text, size_t size)
{
    release(file->bytes);
    file->bytes = adopt(text, g_free);
    file->size = size;
}

static long line_of(const char *text, const char *place)
{
    long line = 1;
    for (; text < place; text++) {
        line += *text == '\n';
    }
    return line;
}

bool text_decode(struct text *text, struct file *file, const char *encoding)
{
    const char *named = marked_encoding(file) ? marked_encoding(file) : encoding;
    if (named && g_ascii_strcasecmp(named, "UTF-8") != 0) {
        gsize done = 0;
        gsize size = 0;
        char *decoded =
            g_convert(file->bytes, (gssize)file->size, "UTF-8", named, &done, &size, NULL);
        if (!decoded || done < file->size) {
            g_free(decoded);
            return refuse(file->name, line_of(file->bytes, file->bytes + done),
                          "the text cannot be read as %s", named);
        }
        replace_bytes(file, decoded, size);
    }
    *text = (struct text){.name = file->name, .next = file->bytes};
    if (is_tidy(file)) {
        return file->size < MOST_BYTES || file_refuse_size(file);
    }
    const char *fault = NULL;
    if (strlen(file->bytes) < file->size) {
        return refuse(
            file->name, line_of(file->bytes, strchr(file->bytes, '\0')),
            "this is not a text file, as it has a NUL byte: export the data as CSV, or if "
            "it is UTF-16 without a byte-order mark, name its --encoding");
    }
    if (!g_utf8_validate_len(file->bytes, file->size, &fault)) {
        notify(file->name, line_of(file->bytes, fault),
               "bytes that are not UTF-8 are shown as \uFFFD: to read them, name the --encoding, "
               "such as CP1252");
        char *valid = g_utf8_make_valid(file->bytes, (gssize)file->size);
        replace_bytes(file, valid, strlen(valid));
    }
    text->next = file->bytes;
    tidy(text->next, &text->grouping_spaces);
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
