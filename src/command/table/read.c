/* A text table is opened in three steps: split into cells, give every row a kind, and give every
 * column a kind. Only the cells that are used are then converted. */
#include "table.h"

/* Makes NaN and infinity look like numbers. */
static void admit_nan(struct cells *c, const struct read_options *options)
{
    for (size_t i = 0; i < c->count; i++) {
        struct row *row = &c->rows[i];
        for (size_t k = row->first; k < row->first + row->width; k++) {
            const char *cell = c->text + c->starts[k];
            if (c->looks[k] == MISSING && is_nan_or_infinite(cell)) {
                const bool label =
                    key_matches(options->labels, options->label_count, cell, &(int){0});
                c->looks[k] = label ? WORD : EITHER_NUMBER;
                row->numbers += !label;
            }
        }
    }
}

bool table_read(struct table *t, struct text *text, const struct read_options *options)
{
    *t = (struct table){.file = text->name,
                        .decimal = options->decimal,
                        .ordinary = true,
                        .all_is_data = options->all_is_data};
    struct cells *c = &t->cells;
    struct layout *l = &t->layout;
    const char given = delimiter_given(text, options);
    lines_pass(text, options);
    if (!heading_pass(text, options) ||
        !cells_split(c, text, (char)(given ? given : delimiter_find(text, options)),
                     options->lines)) {
        return false;
    }
    t->takes_nan = options->takes_nan;
    if (t->takes_nan) {
        admit_nan(c, options);
    }
    truths_admit(c);
    notes_remove(c, t->file, options->header);
    marked_settle(c, t->file);
    remarks_remove(c, t->file, t->all_is_data);
    if (!layout_find(l, c, t->file, options)) {
        propose_heading(c, 0);
        return false;
    }
    if (!size_fits(1, (long)(l->end_column - l->first_column), 0, t->file, 0)) {
        return false;
    }
    t->columns = columns_find(l, c);
    t->column_count = (int)(l->end_column - l->first_column);
    t->rows = allocate(c->count, sizeof *t->rows);
    for (size_t row = 0; row < c->count; row++) {
        if (l->row_kinds[row] == DATA) {
            t->rows[t->row_count++] = (uint32_t)row;
        }
    }
    return check_quotes(t) && (given || check_delimiter(t, text->grouping_spaces));
}
