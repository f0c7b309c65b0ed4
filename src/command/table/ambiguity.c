/* Tables that read well in two ways, with different numbers. They are refused. */
#include "table.h"

#include <string.h>

/* "1,5" under one name, "1,05" or "1 234,5": one column with decimal commas, or two of integers? */
static bool check_lone_column(const struct table *t)
{
    const struct cells *c = &t->cells;
    bool suspect = false;
    for (size_t row = 0; row < t->layout.first_row; row++) {
        suspect = c->rows[row].width > 0 ? c->rows[row].width == 1 && !c->rows[row].mark : suspect;
    }
    bool split = false;
    for (size_t i = 0; i < t->row_count; i++) {
        const size_t row = t->rows[i];
        const char *whole = cell_text(c, row, 0);
        const char *tail = cell_text(c, row, 1);
        if (c->rows[row].width > 2 || !is_number(cell_look(c, row, 0)) ||
            whole[strspn(whole, "+- " DIGITS)] || tail[strspn(tail, DIGITS)]) {
            return true;
        }
        split = split || *tail;
        suspect =
            suspect || (tail[0] == '0' && tail[1]) || (strchr(whole, ' ') && !c->rows[row].quoted);
    }
    if (suspect && split) {
        complain(t->file, table_line(t, 0),
                 "is this one column with decimal commas, or two columns?");
        propose("for one, give ", GIVE_DECIMAL, ",", "");
        propose("for two, give ", GIVE_DELIMITER, ",", "");
    }
    return !(suspect && split);
}

/* The row as it reads with blanks for its delimiter: how many numbers, or 0 if not all are. */
static size_t numbers_between_blanks(const struct table *t, size_t row)
{
    const struct cells *c = &t->cells;
    SCRATCH;
    char *line = formatted("%s", "");
    const char *joint = "";
    for (int j = 0; j < t->column_count && t->columns[j].place < c->rows[row].width; j++) {
        if (t->columns[j].number > 0) {
            append(&line, "%s%s", joint, cell_text(c, row, t->columns[j].place));
            joint = c->delimiter == ',' ? "," : " ";
        }
    }
    size_t count = 0;
    char *rest = NULL;
    const char *word = strtok_r(line, " ", &rest);
    for (; word && look_of(word) != WORD; word = strtok_r(NULL, " ", &rest)) {
        count++;
    }
    return word ? 0 : count;
}

/* In "1,5 200,5" and "1 100<tab>2.5", does the blank group thousands, or part two cells? */
static bool check_grouping(const struct table *t)
{
    const struct cells *c = &t->cells;
    const char *grouped = NULL;
    for (int j = 0; j < t->column_count && !grouped; j++) {
        const char *cell = table_cell(t, 0, j);
        grouped = is_number(look_of(cell)) && strchr(cell, ' ') ? cell : NULL;
    }
    if (!grouped || t->layout.named) {
        return true;
    }
    const size_t count = numbers_between_blanks(t, t->rows[0]);
    for (size_t i = 0; i < t->row_count; i++) {
        if (count == 0 || c->rows[t->rows[i]].quoted ||
            numbers_between_blanks(t, t->rows[i]) != count) {
            return true;
        }
    }
    propose("if it groups, give ", GIVE_DELIMITER, (char[]){c->delimiter, '\0'}, "");
    propose("if it parts, give ", GIVE_DELIMITER, " ", "");
    return refuse(t->file, table_line(t, 0),
                  "does the blank in '%s' group thousands, or part two columns?", excerpt(grouped));
}

bool check_delimiter(const struct table *t, bool grouping_spaces)
{
    const char delimiter = t->cells.delimiter;
    return (delimiter != ',' || t->decimal || check_lone_column(t)) &&
           ((delimiter != ',' && delimiter != '\t') || grouping_spaces || check_grouping(t));
}

bool check_quotes(const struct table *t)
{
    const struct cells *c = &t->cells;
    for (size_t row = 0; row < c->count; row++) {
        const enum row_kind kind = t->layout.row_kinds[row];
        if (c->rows[row].odd_quotes && (kind == HEADER || kind == DATA)) {
            return refuse(t->file, c->rows[row].line,
                          "a pair of quotes holds the delimiter, but the quotes of this line do "
                          "not enclose whole cells: put each such cell in quotes, and double the "
                          "quotes inside it");
        }
    }
    for (size_t i = 0; i < t->row_count; i++) {
        const struct row *r = &c->rows[t->rows[i]];
        /* Without its quotes, is each of its lines a row of the table's width, with a digit in it? */
        size_t inside = 0;
        bool digits = false;
        for (size_t j = 0; r->more_lines > 0 && j < r->width; j++) {
            const char *cell = cell_text(c, t->rows[i], j);
            for (const char *p = strchr(cell, '\n') ? cell : ""; *p; p++) {
                inside += *p == c->delimiter;
                digits = digits || strchr(DIGITS, *p);
            }
        }
        if (digits && inside > 0 && inside == (size_t)r->more_lines * (r->fields - 1)) {
            return refuse(t->file, r->line,
                          "a quote opens here and closes on line %ld, but the lines between look "
                          "like rows: double a quote that is part of a label, and quote the label",
                          (long)r->line + r->more_lines);
        }
    }
    return true;
}
