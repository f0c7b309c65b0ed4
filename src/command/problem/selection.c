/* From tables to the data of a problem: which columns are used for what, and which rows. */
#include "load.h"

/* A part of the data, and the columns that it comes from. */
struct part {
    struct table *table;
    int *columns;
    int count;
};

enum { PREDICTORS, RESPONSE, WEIGHTS, PARTS };

static void add_column(struct part *part, int column)
{
    part->columns = grow(part->columns, (size_t)part->count, sizeof *part->columns);
    part->columns[part->count++] = column;
}

static bool add_named(struct part *part, const char *key)
{
    add_column(part, 0);
    return table_find(part->table, key, &part->columns[part->count - 1]);
}

/* Whether that column of the predictors' table is in one of the parts from `first` to `last`. */
static bool is_used(const struct part *parts, int first, int last, int column)
{
    bool found = false;
    for (const struct part *part = parts + first; part <= parts + last; part++) {
        for (int k = 0; part->table == parts[PREDICTORS].table && k < part->count; k++) {
            found = found || part->columns[k] == column;
        }
    }
    return found;
}

/* A name may hold a comma, so the whole list is first tried as one. */
static bool add_all_named(struct part *part, const char *list)
{
    const struct strings keys =
        table_has_name(part->table, true, list) ? (struct strings){0} : keys_of(list);
    bool ok = keys.count > 0 || add_named(part, list);
    for (size_t k = 0; ok && k < keys.count; k++) {
        ok = add_named(part, keys.items[k]);
    }
    return ok;
}

/* The columns of numbers that have no other use. Returns whether any was left out for its text. */
static bool add_rest(struct part *part, const struct part *parts)
{
    const struct table *t = part->table;
    bool text = false;
    for (int j = 0; j < t->column_count; j++) {
        const enum column_kind kind = table_column(t, j).kind;
        if (!parts || !is_used(parts, RESPONSE, WEIGHTS, j)) {
            if (kind == NUMBERS) {
                add_column(part, j);
            }
            report_left_out(t, j);
            text = text || kind == TEXT;
        }
    }
    return text;
}

static bool add_listed(struct part *parts, const char *list)
{
    struct part *part = &parts[PREDICTORS];
    const struct table *t = part->table;
    bool ok = add_all_named(part, list);
    for (int k = 0; ok && k < part->count; k++) {
        ok = !is_used(parts, RESPONSE, WEIGHTS, part->columns[k]) ||
             refuse(t->file, 0, "--columns has column %d, which is the response or the weights",
                    table_column(t, part->columns[k]).number);
    }
    return ok;
}

static bool choose_columns(struct part *parts, const char *response,
                           const struct problem_options *o)
{
    const struct table *t = parts[PREDICTORS].table;
    if ((response && !add_all_named(&parts[RESPONSE], response)) ||
        (o->weights && !add_named(&parts[WEIGHTS], o->weights))) {
        return false;
    }
    if (o->weights && is_used(parts, RESPONSE, RESPONSE, parts[WEIGHTS].columns[0])) {
        return refuse(t->file, 0, "one column cannot be both the response and the weights");
    }
    if (!response && !o->pseudo_inverse) {
        add_rest(&parts[RESPONSE], NULL);
    }
    if (o->columns) {
        return add_listed(parts, o->columns);
    }
    return !add_rest(&parts[PREDICTORS], parts) || parts[PREDICTORS].count > 0 ||
           refuse(t->file, 0,
                  "no predictor is left once the text is left out. codls fits numbers only: turn "
                  "dates and categories into numbers first, or use R or its kin");
}

/* The rows in use, as numbers in the tables. */
struct rows {
    uint32_t *numbers;
    size_t count;
};

/* Adds to `marks` each unusual mark for a missing value that it meets, until there are a few. */
static bool lacks_value(const struct part *parts, size_t row, struct strings *marks)
{
    enum { MOST_MARKS = 8 };
    bool lacks = false;
    for (const struct part *part = parts; part < parts + PARTS; part++) {
        for (int k = 0; k < part->count; k++) {
            const struct table *t = part->table;
            const bool missing = table_is_missing(t, row, part->columns[k]);
            const char *cell = missing && t->columns ? table_cell(t, row, part->columns[k]) : "";
            if (*cell && look_of(cell) == WORD && marks->count < MOST_MARKS &&
                !key_matches(marks->items, (int)marks->count, cell, &(int){0})) {
                strings_add(marks, cell);
            }
            lacks = lacks || missing;
        }
    }
    return lacks;
}

static struct rows choose_rows(const struct part *parts, bool skip_missing)
{
    const struct table *t = parts[PREDICTORS].table;
    struct rows rows = {allocate(t->row_count, sizeof *rows.numbers), 0};
    struct strings marks = {0};
    for (uint32_t row = 0; row < t->row_count; row++) {
        if (!skip_missing || !lacks_value(parts, row, &marks)) {
            rows.numbers[rows.count++] = row;
        }
    }
    char *list = NULL;
    for (size_t k = 0; k < marks.count; k++) {
        append(&list, "%s'%s'", k ? ", " : "", excerpt(marks.items[k]));
    }
    if (list) {
        notify(t->file, 0, "taken as marks for a missing value: %s", list);
    }
    return rows;
}

static bool take(struct grid *grid, const struct part *part, struct rows rows, long bits)
{
    return table_take(part->table, rows.numbers, rows.count, part->columns, part->count, bits,
                      grid);
}

/* Refuses a negative weight, and drops the rows of weight 0, which say nothing. */
static bool apply_weights(struct rows *rows, const struct part *part)
{
    struct grid weights = {0};
    bool ok = take(&weights, part, *rows, 0);
    size_t kept = 0;
    for (size_t i = 0; ok && i < rows->count; i++) {
        const uint32_t row = rows->numbers[i];
        ok = weights.values[i] >= 0 ||
             refuse(part->table->file, table_line(part->table, row),
                    "the weight of data row %u, %g, is negative", row + 1, weights.values[i]);
        rows->numbers[kept] = row;
        kept += weights.values[i] > 0;
    }
    rows->count = kept;
    grid_release(&weights);
    return ok;
}

static bool take_parts(struct data *data, const struct part *parts, const struct problem_options *o)
{
    const struct table *t = parts[PREDICTORS].table;
    const long bits = o->bits;
    struct rows rows = choose_rows(parts, o->skip_missing);
    data->rows_read = t->row_count;
    data->rows_missing = t->row_count - rows.count;
    const struct table *sides = parts[RESPONSE].table;
    bool ok = check_labels(t, rows.numbers, rows.count) &&
              (sides == t || check_labels(sides, rows.numbers, rows.count));
    ok = ok && (!o->weights || apply_weights(&rows, &parts[WEIGHTS]));
    ok = ok && (rows.count > 0 || t->row_count == 0 ||
                refuse(t->file, 0, "no row is left: each of the %zu lacks a value or has weight 0",
                       t->row_count));
    /* One pass in the order of the file first, so that the first fault in it is the one named. */
    for (size_t i = 0; ok && i < rows.count; i++) {
        for (const struct part *part = parts; ok && part < parts + WEIGHTS; part++) {
            ok = table_check_row(part->table, rows.numbers[i], part->columns, part->count);
        }
    }
    ok = ok && take(&data->predictors, &parts[PREDICTORS], rows, bits) &&
         take(&data->response, &parts[RESPONSE], rows, bits) &&
         (!o->weights || take(&data->weights, &parts[WEIGHTS], rows, bits));
    data->lines = rows.numbers;
    for (size_t i = 0; i < rows.count; i++) {
        data->lines[i] = (uint32_t)table_line(t, rows.numbers[i]);
    }
    return ok;
}

/* The numbers in the file of the columns of A, so that those without names can be found there. */
static int *numbers_of(const struct part *part)
{
    int *numbers = allocate((size_t)part->count, sizeof *numbers);
    for (int k = 0; k < part->count; k++) {
        numbers[k] = table_column(part->table, part->columns[k]).number;
    }
    return numbers;
}

static bool settle_styles(const struct part *parts)
{
    struct part used = {.table = parts[PREDICTORS].table};
    for (const struct part *part = parts; part < parts + PARTS; part++) {
        for (int k = 0; k < part->count && part->table == used.table; k++) {
            add_column(&used, part->columns[k]);
        }
    }
    const struct part *sides = &parts[RESPONSE];
    return table_settle_style(used.table, used.columns, used.count) &&
           (sides->table == used.table ||
            table_settle_style(sides->table, sides->columns, sides->count));
}

/* If a cell of a predictor was refused. */
static void propose_other_columns(const struct part *part)
{
    enum { MOST_LISTED = 40 };
    char *list = NULL;
    bool among = false;
    for (int k = 0; part->table->refused_column && k < part->count && part->count <= MOST_LISTED;
         k++) {
        const bool refused = part->columns[k] + 1 == part->table->refused_column;
        among = among || refused;
        if (!refused) {
            append(&list, "%s%d", list ? "," : "",
                   table_column(part->table, part->columns[k]).number);
        }
    }
    if (among && list) {
        propose("", GIVE_COLUMNS, list, " leaves the column out");
    }
}

/* Up to this order the identity is formed, and the digits of the pseudo-inverse can be counted. */
enum { MOST_IDENTITY = 1000 };

static bool take_identity(struct data *data, const struct problem_options *o, const char *file)
{
    const int m = data->predictors.rows;
    data->inverse = o->plain_method && m > MOST_IDENTITY;
    if (!data->inverse && !size_fits(m, m, o->bits, file, 0)) {
        return false;
    }
    data->response = grid_new(m, data->inverse ? 2 : m, 0);
    for (int i = 0; i < m; i++) {
        *grid_at(&data->response, i, 0) = data->inverse ? i : 0;
        *grid_at(&data->response, i, data->inverse ? 1 : i) = 1;
    }
    return true;
}

bool select_data(struct data *data, struct table *table, struct table *sides, const char *response,
                 const struct problem_options *o)
{
    struct part parts[PARTS] = {
        {.table = table}, {.table = sides ? sides : table}, {.table = table}};
    parts[PREDICTORS].table->wordy_gaps = parts[RESPONSE].table->wordy_gaps = o->skip_missing;
    bool ok =
        choose_columns(parts, response, o) && settle_styles(parts) && take_parts(data, parts, o);
    ok = ok && check_sums(table, data->lines, &data->predictors, &data->response) &&
         check_numeric_header(table, sides, &data->predictors, &data->response);
    if (ok) {
        data->predictors.numbers = numbers_of(&parts[PREDICTORS]);
        data->response_numbers = sides ? NULL : numbers_of(&parts[RESPONSE]);
        data->from_table = true;
        warn_of_counters(table, parts[PREDICTORS].columns,
                         o->columns ? 0 : parts[PREDICTORS].count);
    }
    ok = ok && (!o->pseudo_inverse || take_identity(data, o, table->file));
    propose_other_columns(&parts[PREDICTORS]);
    return ok;
}

bool select_all(struct grid *grid, struct table *table, long bits)
{
    struct part parts[PARTS] = {{.table = table}};
    add_rest(parts, NULL);
    const struct rows rows = choose_rows(parts, false);
    const bool ok =
        table_settle_style(table, parts->columns, parts->count) && take(grid, parts, rows, bits);
    const char *doubt = ok ? numeric_header_doubt(table, NULL, grid, &(struct grid){0}) : NULL;
    if (doubt) {
        notify(table->file, table_line(table, 0), "the first row is read as data, but it %s",
               doubt);
    }
    return ok;
}

bool select_points(struct grid *points, struct table *table, const struct data *data)
{
    const struct grid *predictors = &data->predictors;
    struct part parts[PARTS] = {{.table = table}};
    bool ok = true;
    if (predictors->names && table->layout.named) {
        for (int k = 0; ok && k < predictors->columns; k++) {
            const char *name = predictors->names[k];
            ok = table_has_name(table, true, name) || table_has_name(table, false, name)
                     ? add_named(parts, name)
                     : refuse(table->file, 0,
                              "the model needs a column named '%s', and there is none",
                              excerpt(name));
        }
    } else {
        add_rest(parts, NULL);
        ok = parts->count == predictors->columns ||
             refuse(table->file, 0,
                    "there are %d columns of numbers, and the model has %d. Where names cannot be "
                    "matched, give just its predictors, in their order",
                    parts->count, predictors->columns);
    }
    return ok && table_settle_style(table, parts->columns, parts->count) &&
           take(points, parts, choose_rows(parts, false), 0);
}
