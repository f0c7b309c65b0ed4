/* From a table to a model: the response, the intercept and the powers. */
#include "number.h"
#include "problem.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static int count_names(const struct grid *table, const char *key,
                       int (*compare)(const char *, const char *), int *column)
{
    int found = 0;
    for (int j = 0; table->names && j < table->columns; j++) {
        if (compare(table->names[j], key) == 0) {
            *column = j;
            found++;
        }
    }
    return found;
}

bool design_find_column(const struct grid *table, const char *key, const char *file, int *column)
{
    int found = count_names(table, key, strcmp, column);
    found = found ? found : count_names(table, key, strcasecmp, column);
    if (found > 0) {
        return found == 1 ||
               refuse(file, 0, "%d columns are named '%.40s': give a number instead", found, key);
    }
    long number = 0;
    if (integer_read(key, &number) && number >= 1 && number <= table->columns) {
        *column = (int)number - 1;
        return true;
    }
    char names[256] = "";
    for (int j = 0; table->names && j < min_int(table->columns, 12); j++) {
        snprintf(strchr(names, '\0'), sizeof names - strlen(names), "%s%s",
                 j ? ", " : ", or a name: ", table->names[j]);
    }
    return refuse(file, 0, "there is no column '%.40s': give a number from 1 to %d%s", key,
                  table->columns, names);
}

bool design_take_response(struct grid *table, const char *key, const char *file, struct grid *b)
{
    int response = 0;
    if (!design_find_column(table, key, file, &response)) {
        return false;
    }
    struct grid a = grid_for_text(table->rows, table->columns - 1, table->text_at);
    *b = grid_for_text(table->rows, 1, table->text_at);
    a.names = table->names ? allocate((size_t)a.columns, sizeof *a.names) : NULL;
    b->names = table->names ? allocate(1, sizeof *b->names) : NULL;
    for (int j = 0; j < table->columns; j++) {
        struct grid *to = j == response ? b : &a;
        const int k = j == response ? 0 : j - (j > response);
        for (int i = 0; i < table->rows; i++) {
            grid_copy_entry(to, i, k, table, i, j);
        }
        if (to->names) {
            to->names[k] = grid_column_name(table, j, 'x');
        }
    }
    grid_free(table);
    *table = a;
    return true;
}
