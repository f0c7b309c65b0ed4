/* SLICOT's example format: a heading, then records read as Fortran's list-directed input.
 *
 *     M N NRHS RCOND SVLMAX JOB INIPER / A by rows / B by rows / Y for 'F' / JPVT for 'P'
 *
 * A record starts on a new line and may span many. */
#include "formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct list {
    struct text *text;
    const char *record; /* its name, for messages */
    const char *rest;   /* of the current line */
    bool comma_allowed; /* a value has come since the last comma */
    long repeats;       /* how many more times `value` stands */
    char value[sizeof((struct decimal){0}.text)];
};

#define REFUSE(l, format, ...) refuse_line((l)->text, "in %s: " format, (l)->record, ##__VA_ARGS__)

/* Moves past blanks, line ends and at most one comma. */
static bool find_value(struct list *l)
{
    for (;;) {
        l->rest = skip_blanks(l->rest);
        if (*l->rest == ',' && l->comma_allowed) {
            l->comma_allowed = false;
            l->rest++;
        } else if (*l->rest) {
            return true;
        } else if (!(l->rest = text_line(l->text))) {
            return REFUSE(l, "the file ends too soon");
        }
    }
}

static bool next_value(struct list *l)
{
    if (l->repeats > 0) {
        l->repeats--;
        return true;
    }
    if (!find_value(l)) {
        return false;
    }
    const size_t digits = strspn(l->rest, DIGITS);
    if (digits > 0 && l->rest[digits] == '*') {
        l->repeats = strtol(l->rest, NULL, 10) - 1;
        l->rest += digits + 1;
    }
    const bool quoted = *l->rest == '\'' || *l->rest == '"';
    const char *start = l->rest + quoted;
    const size_t length =
        quoted ? (size_t)(strchrnul(start, *l->rest) - start) : strcspn(start, " \t,/");
    if (length == 0 || l->repeats < 0) {
        return REFUSE(l, "a value is left out (a second comma, a slash or a bare repeat count); "
                         "Fortran would leave it unset");
    }
    snprintf(l->value, sizeof l->value, "%.*s",
             (int)(length < sizeof l->value ? length : sizeof l->value), start);
    l->rest = start + length + (quoted && start[length]);
    l->comma_allowed = true;
    return true;
}

/* Fortran passes over the rest of a record's last line. That suits a remark, but not numbers. */
static void start_record(struct list *l, const char *record)
{
    const char *rest = l->rest + strspn(l->rest, " \t,+-.");
    if (l->repeats > 0 || isdigit((unsigned char)*rest)) {
        notify(l->text->name, l->text->line,
               "values after the end of %s are ignored, as Fortran ignores them", l->record);
    }
    *l = (struct list){.text = l->text, .record = record, .rest = ""};
}

static bool next_integer(struct list *l, long *value)
{
    return next_value(l) && (integer_read(l->value, value) ||
                             REFUSE(l, "'%s' is not an integer", excerpt(l->value)));
}

static bool next_number(struct list *l, struct decimal *number)
{
    if (!next_value(l)) {
        return false;
    }
    const char *fault = number_read(l->value, FORTRAN, number);
    return !fault || REFUSE(l, "'%s' %s", excerpt(l->value), fault);
}

static bool next_letter(struct list *l, char plain, char special, bool *is_special)
{
    if (!next_value(l)) {
        return false;
    }
    const int letter = toupper((unsigned char)l->value[0]);
    *is_special = letter == special;
    return *is_special || letter == plain ||
           REFUSE(l, "'%s' must be %c or %c", excerpt(l->value), plain, special);
}

static bool read_matrix(struct list *l, const char *record, long rows, long columns,
                        struct grid *grid)
{
    start_record(l, record);
    *grid = grid_for_text((int)rows, (int)columns);
    for (long k = 0; k < rows * columns; k++) {
        struct decimal number;
        if (!next_number(l, &number)) {
            return false;
        }
        grid_set(grid, (int)(k / columns), (int)(k % columns), &number);
    }
    return true;
}

static bool read_flags(struct list *l, struct slicot_call *p)
{
    start_record(l, "JPVT");
    p->flags = allocate((size_t)p->a.columns, sizeof *p->flags);
    for (int j = 0; j < p->a.columns; j++) {
        long flag = 0;
        if (!next_integer(l, &flag)) {
            return false;
        }
        p->flags[j] = flag != 0;
    }
    return true;
}

bool slicot_read(struct text *text, long bits, struct slicot_call *p)
{
    struct list l = {.text = text, .record = "M N NRHS RCOND SVLMAX JOB INIPER", .rest = ""};
    text_line(text);
    long m = 0, n = 0, nrhs = 0;
    struct decimal rcond, svlmax;
    bool has_free = false, has_flags = false;
    if (!(next_integer(&l, &m) && next_integer(&l, &n) && next_integer(&l, &nrhs) &&
          next_number(&l, &rcond) && next_number(&l, &svlmax) &&
          next_letter(&l, 'L', 'F', &has_free) && next_letter(&l, 'N', 'P', &has_flags))) {
        return refuse(text->name, 0,
                      "read in SLICOT's format, whose first line is a heading; for a table give "
                      "--response, or B in a second file");
    }
    p->rcond = rcond.value;
    p->svlmax = svlmax.value;
    if (m < 0 || n < 0 || nrhs < 0 || p->rcond < 0 || p->rcond > 1 || p->svlmax < 0) {
        return REFUSE(&l, "no value may be negative, and RCOND is at most 1");
    }
    const bool ok = size_fits(m, n, bits, text->name, text->line) &&
                    size_fits(m > n ? m : n, nrhs, bits, text->name, text->line) &&
                    read_matrix(&l, "A", m, n, &p->a) && read_matrix(&l, "B", m, nrhs, &p->b) &&
                    (!has_free || read_matrix(&l, "Y", n * nrhs, 1, &p->y)) &&
                    (!has_flags || read_flags(&l, p));
    if (!ok) {
        return false;
    }
    start_record(&l, "");
    const char *line = "";
    while (line && !*skip_blanks(line)) {
        line = text_line(text);
    }
    if (line) {
        notify(text->name, text->line,
               "the problem has ended, and the rest of the file is ignored");
    }
    return true;
}
