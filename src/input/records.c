#include "records.h"

#include "number.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct splitter {
    struct records *records;
    struct record row;
    char *unused;  /* the rest of records->strings */
    bool open;     /* a row has begun and not ended: a quoted field may span lines */
    bool numbered; /* a row that starts with a number has been seen */
};

/* '#' or '%' opens a comment, unless it opens a spreadsheet's error value such as #N/A. */
static bool is_comment(const char *line)
{
    char word[16];
    line = skip_blanks(line);
    if (*line != '#') {
        return *line == '%';
    }
    const size_t length = strcspn(line, ",;|\t \n");
    snprintf(word, sizeof word, "%.*s", length < sizeof word ? (int)length : 1, line);
    return !number_is_missing(word);
}

/* The delimiter that one line shows, or 0. */
static char delimiter_of(const char *line, const char *end, bool decimal_comma)
{
    bool seen[256] = {false};
    bool quoted = false;
    bool padded_comma = false;
    while (end > line && (end[-1] == ' ' || end[-1] == '\t')) {
        end--;
    }
    for (const char *p = skip_blanks(line); p < end; p++) {
        quoted ^= *p == '"';
        seen[(unsigned char)*p] |= !quoted;
        padded_comma |= !quoted && *p == ',' && p[1] == '\t';
    }
    const char *order = decimal_comma ? ";|\t " : padded_comma ? ";|," : ";|\t, ";
    for (const char *candidate = order; *candidate; candidate++) {
        if (seen[(unsigned char)*candidate]) {
            return *candidate;
        }
    }
    return 0;
}

/* Titles may hold anything, so the lines with a digit vote. */
static char find_delimiter(const char *text, bool decimal_comma)
{
    long votes[256] = {0};
    unsigned char best = 0;
    for (const char *line = text; *line;) {
        const char *end = strchrnul(line, '\n');
        if (line + strcspn(line, DIGITS "\n") < end && !is_comment(line)) {
            const unsigned char vote = (unsigned char)delimiter_of(line, end, decimal_comma);
            best = ++votes[vote] >= votes[best] ? vote : best;
        }
        line = end + (*end == '\n');
    }
    return (char)(best ? best : decimal_comma ? ';' : ',');
}

static void take_field(void *bytes, size_t size, void *context)
{
    struct splitter *s = context;
    struct records *r = s->records;
    if (!bytes && r->delimiter == ' ') {
        return; /* between two blanks */
    }
    const char *start = bytes ? bytes : "";
    for (; size > 0 && *start == ' '; size--) {
        start++;
    }
    while (size > 0 && start[size - 1] == ' ') {
        size--;
    }
    char *field = s->unused;
    s->unused = mempcpy(field, start, size);
    *s->unused++ = '\0';
    r->fields = grow(r->fields, r->field_count, sizeof *r->fields);
    r->fields[r->field_count++] = field;
    s->row.fields++;
    if (size > 0) {
        s->row.width = s->row.fields;
    }
}

static void take_row(int terminator, void *context)
{
    (void)terminator;
    struct splitter *s = context;
    struct records *r = s->records;
    struct decimal number;
    if (s->row.width > 0) {
        r->rows = grow(r->rows, r->count, sizeof *r->rows);
        r->rows[r->count++] = s->row;
        s->numbered = s->numbered ||
                      (!s->row.comment && number_parse(r->fields[s->row.first], PLAIN, &number));
    }
    s->open = false;
}

/* Octave's text format is a table only for one full real matrix. */
static bool check_octave(const struct splitter *s, const struct text *text, const char *line)
{
    if (strncmp(line, "# name: ", 8) == 0 && s->numbered) {
        return refuse(text->name, text->line,
                      "a second Octave variable: save one matrix to each file");
    }
    if (strncmp(line, "# ndims: ", 9) == 0 ||
        (strncmp(line, "# type: ", 8) == 0 && strstr(line, " matrix") > line + 8)) {
        return refuse(text->name, text->line,
                      "Octave's '%.40s' is not a table: use save -ascii on full(A)", line + 2);
    }
    return true;
}

static void split_line(struct csv_parser *parser, struct splitter *s, char *line)
{
    for (char *p = line; s->records->delimiter == ' ' && (p = strchr(p, '\t'));) {
        *p = ' ';
    }
    const size_t length = strlen(line);
    if (csv_parse(parser, line, length, take_field, take_row, s) != length) {
        checked(NULL);
    }
    if (s->row.comment) {
        csv_fini(parser, take_field, take_row, s); /* even inside a stray quote */
        s->open = false;
    } else {
        csv_parse(parser, "\n", 1, take_field, take_row, s);
    }
}

static int is_padding(unsigned char c)
{
    return c == ' ' || c == '\t';
}

static int is_never_padding(unsigned char c)
{
    (void)c;
    return 0;
}

bool records_split(struct records *records, struct text *text, char delimiter, bool decimal_comma)
{
    if (strncasecmp(text->next, "sep=", 4) == 0 && text->next[4] && text->next[5] == '\n') {
        delimiter = text_line(text)[4]; /* Excel's declaration */
    }
    *records = (struct records){.delimiter = delimiter};
    if (!delimiter) {
        records->delimiter = find_delimiter(text->next, decimal_comma);
    }
    /* A field is no longer than its text, and its NUL stands for the delimiter or the line end. */
    records->strings = allocate(strlen(text->next) + 1, 1);
    struct csv_parser parser;
    csv_init(&parser, CSV_EMPTY_IS_NULL | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)records->delimiter);
    csv_set_blk_size(&parser, (size_t)1 << 20U);
    csv_set_space_func(&parser, records->delimiter == ' ' ? is_never_padding : is_padding);

    struct splitter s = {.records = records, .unused = records->strings};
    bool ok = true;
    for (char *line; ok && (line = text_line(text));) {
        if (!s.open) {
            const bool comment = is_comment(line);
            ok = check_octave(&s, text, line);
            if (comment && s.numbered) {
                continue;
            }
            s.row = (struct record){text->line, records->field_count,      0,
                                    0,          *skip_blanks(line) == '"', comment};
            s.open = true;
            line = comment ? skip_blanks(line) + 1 : line;
        }
        split_line(&parser, &s, line);
    }
    csv_free(&parser);
    return ok && (!s.open || refuse(text->name, s.row.line, "a quote is opened and never closed"));
}

const char *records_field(const struct records *records, size_t row, size_t j)
{
    return j < records->rows[row].width ? records->fields[records->rows[row].first + j] : "";
}

void records_free(struct records *records)
{
    free(records->rows);
    free(records->left_out);
    free(records->fields);
    free(records->strings);
}
