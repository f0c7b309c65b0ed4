/* Matrix Market: array and coordinate; real, integer and pattern; general, symmetric and skew. */
#include "formats.h"

#include <string.h>
#include <strings.h>

#define BANNER "MatrixMarket"
enum { MOST_WORDS = 6 };

struct market {
    struct text *text;
    bool coordinate;
    bool pattern;
    int mirror; /* a(j, i) = mirror * a(i, j), unless 0 */
    char *words[MOST_WORDS];
    int count;
};

bool market_recognise(const struct text *text)
{
    const char *start = text->next + strspn(text->next, " \t\n");
    return *start == '%' &&
           strncasecmp(skip_blanks(start + strspn(start, "%")), BANNER, strlen(BANNER)) == 0;
}

/* Splits the next line that has words. After the banner, '%' starts a comment. */
static bool next_words(struct market *m, bool banner)
{
    m->count = 0;
    for (char *line; m->count == 0 && (line = text_line(m->text));) {
        if (!banner) {
            *strchrnul(line, '%') = '\0';
        }
        char *rest = NULL;
        for (char *word; m->count < MOST_WORDS && (word = strtok_r(line, " \t%", &rest));
             line = NULL) {
            m->words[m->count++] = word;
        }
    }
    return m->count > 0;
}

static bool says(const struct market *m, int i, const char *word)
{
    return strcasecmp(m->words[i], word) == 0;
}

static bool read_banner(struct market *m)
{
    if (!next_words(m, true) || m->count != 5 || !says(m, 1, "matrix")) {
        return refuse_line(m->text, "expected '%%%%MatrixMarket matrix FORMAT FIELD SYMMETRY'");
    }
    if (says(m, 3, "complex") || says(m, 4, "hermitian")) {
        return refuse_line(m->text, "the matrix is complex: codls solves real problems only");
    }
    m->coordinate = says(m, 2, "coordinate");
    m->pattern = says(m, 3, "pattern");
    m->mirror = says(m, 4, "symmetric") ? 1 : says(m, 4, "skew-symmetric") ? -1 : 0;
    const bool real = says(m, 3, "real") || says(m, 3, "double") || says(m, 3, "integer") ||
                      says(m, 3, "unsigned-integer");
    const int bad = !m->coordinate && !says(m, 2, "array") ? 2
                    : !(m->pattern ? m->coordinate : real) ? 3
                    : !m->mirror && !says(m, 4, "general") ? 4
                                                           : 0;
    return !bad ||
           refuse_line(
               m->text,
               "'%s' has no meaning here; expected array or coordinate, then real, integer or "
               "(for coordinate) pattern, then general, symmetric or skew-symmetric",
               excerpt(m->words[bad]));
}

/* size = rows, columns, entries. */
static bool read_size(struct market *m, long bits, long size[3])
{
    bool ok = next_words(m, false) && m->count == 2 + m->coordinate;
    for (int i = 0; ok && i < m->count; i++) {
        ok = integer_read(m->words[i], &size[i]) && size[i] >= 0;
    }
    if (!ok) {
        return refuse_line(m->text, "expected the numbers of rows%s",
                           m->coordinate ? ", columns and entries" : " and columns");
    }
    if (m->mirror && size[0] != size[1]) {
        return refuse_line(m->text, "a symmetric or skew matrix must be square");
    }
    if (!size_fits(size[0], size[1], bits, m->text->name, m->text->line)) {
        return false;
    }
    if (!m->coordinate) {
        size[2] = m->mirror ? size[0] * (size[0] + m->mirror) / 2 : size[0] * size[1];
    }
    return (size_t)size[2] <= strlen(m->text->next) ||
           refuse_line(m->text, "%ld entries are declared, but the file is too short to hold them",
                       size[2]);
}

static bool read_position(const struct market *m, const struct grid *grid, unsigned char *seen,
                          long *i, long *j)
{
    if (!integer_read(m->words[0], i) || !integer_read(m->words[1], j)) {
        return refuse_line(m->text, "the row and the column must be integers");
    }
    if (*i < 1 || *j < 1 || *i > grid->rows || *j > grid->columns) {
        return refuse_line(m->text, "entry (%ld, %ld) is outside the %d x %d matrix%s", *i, *j,
                           grid->rows, grid->columns,
                           *i == 0 || *j == 0 ? ": indices start at 1, and these look zero-based"
                                              : "");
    }
    --*i;
    --*j;
    const size_t place =
        (size_t)(m->mirror && *i < *j ? *i * grid->rows + *j : *j * grid->rows + *i);
    const unsigned char bit = (unsigned char)(1U << (place % 8));
    if (seen[place / 8] & bit) {
        return refuse_line(m->text, "entry (%ld, %ld) is given twice", *i + 1, *j + 1);
    }
    seen[place / 8] |= bit;
    return true;
}

static bool read_value(const struct market *m, struct grid *grid, int i, int j)
{
    const char *field = m->pattern ? "1" : m->words[m->count - 1];
    struct decimal number;
    const char *fault = number_read(field, PLAIN, &number);
    if (fault) {
        return refuse_line(m->text, "'%s' %s", excerpt(field), fault);
    }
    grid_set(grid, i, j, &number);
    if (m->mirror < 0) {
        number.value = -number.value;
    }
    if (m->mirror && i != j) {
        grid_set(grid, j, i, &number);
    }
    return m->mirror >= 0 || i != j || *grid_at(grid, i, j) == 0 ||
           refuse_line(m->text, "the diagonal of a skew-symmetric matrix must be 0");
}

static bool read_entries(struct market *m, long entries, struct grid *grid)
{
    unsigned char *seen = allocate(grid_size(grid) / 8 + 1, 1);
    const int words = m->coordinate ? 3 - m->pattern : 1;
    long i = m->mirror < 0;
    long j = 0;
    for (long k = 0; k < entries; k++) {
        if (!next_words(m, false)) {
            return refuse_line(m->text, "the file ends after %ld of %ld entries", k, entries);
        }
        if (m->count != words) {
            return refuse_line(m->text, "expected %s",
                               words == 1   ? "one value"
                               : words == 2 ? "a row and a column"
                                            : "a row, a column and a value");
        }
        if ((m->coordinate && !read_position(m, grid, seen, &i, &j)) ||
            !read_value(m, grid, (int)i, (int)j)) {
            return false;
        }
        if (++i == grid->rows) {
            j++;
            i = m->mirror ? j + (m->mirror < 0) : 0;
        }
    }
    return !next_words(m, false) ||
           refuse_line(m->text, "more than the %ld entries declared", entries);
}

bool market_read(struct text *text, long bits, struct grid *grid)
{
    struct market m = {.text = text};
    long size[3] = {0};
    if (!read_banner(&m) || !read_size(&m, bits, size)) {
        return false;
    }
    *grid = grid_for_text((int)size[0], (int)size[1]);
    return read_entries(&m, size[2], grid);
}
