#include "problem.h"

#include "readers.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool matrix_read(struct text *text, struct read_options *options, struct grid *grid)
{
    return market_recognise(text) ? market_read(text, options->bits, grid)
                                  : table_read(text, options, grid);
}

bool matrix_load(const char *path, struct read_options *options, struct grid *grid)
{
    struct text text;
    const bool ok = text_load(&text, path, options->encoding) && matrix_read(&text, options, grid);
    text_free(&text);
    return ok;
}

static bool load_one_file(struct problem *p, const struct problem_options *o,
                          struct read_options *read)
{
    struct text text;
    if (!text_load(&text, o->files[0], read->encoding)) {
        return false;
    }
    bool ok;
    if (nist_recognise(&text)) {
        ok = nist_read(&text, read->bits, &p->a) &&
             design_take_response(&p->a, o->response ? o->response : "1", text.name, &p->b);
    } else if (o->response) {
        ok = matrix_read(&text, read, &p->a) &&
             design_take_response(&p->a, o->response, text.name, &p->b);
    } else if (market_recognise(&text)) {
        ok = refuse(text.name, 0, "this is one matrix: give B in a second file, or --response");
    } else {
        ok = slicot_read(&text, read->bits, p);
    }
    text_free(&text);
    return ok;
}

static bool load_two_files(struct problem *p, const struct problem_options *o,
                           struct read_options *read)
{
    if (!matrix_load(o->files[0], read, &p->a) || !matrix_load(o->files[1], read, &p->b)) {
        return false;
    }
    return p->a.rows == p->b.rows || refuse(o->files[1], 0,
                                            "B is %d x %d, but A in %s has %d rows: each "
                                            "right-hand side is a column of that length",
                                            p->b.rows, p->b.columns, o->files[0], p->a.rows);
}

static bool flag_initial_columns(struct problem *p, const char *list)
{
    free(p->initial);
    p->initial = allocate((size_t)p->a.columns, sizeof *p->initial);
    char *copy = checked(strdup(list));
    char *rest = copy;
    bool ok = true;
    for (const char *key; ok && (key = strsep(&rest, ","));) {
        int column = 0;
        ok = design_find_column(&p->a, skip_blanks(key), "--initial-columns", &column);
        p->initial[column] |= ok;
    }
    free(copy);
    return ok;
}

int *scale_columns(struct grid *a)
{
    int *exponents = allocate((size_t)a->columns, sizeof *exponents);
    for (int j = 0; j < a->columns; j++) {
        frexpl(grid_column_norm(a, j), &exponents[j]);
        exponents[j] = -exponents[j];
        for (int i = 0; i < a->rows; i++) {
            grid_scale_entry(a, i, j, exponents[j]);
        }
    }
    return exponents;
}

bool problem_load(struct problem *p, const struct problem_options *o)
{
    *p = (struct problem){.rcond = -1, .free_file = o->free_file};
    struct read_options read = o->read;
    if (!(o->files[1] ? load_two_files : load_one_file)(p, o, &read) ||
        ((o->intercept || o->degree) &&
         !design_expand(&p->a, o->intercept, max_int(o->degree, 1), o->files[0])) ||
        !grid_fits(p->a.columns, p->b.columns, read.bits, o->files[0], 0) ||
        (o->initial_columns && !flag_initial_columns(p, o->initial_columns))) {
        return false;
    }
    p->rcond = o->rcond >= 0 ? o->rcond : p->rcond;
    p->svlmax = o->svlmax >= 0 ? o->svlmax : p->svlmax;
    p->exponents = o->scale_columns ? scale_columns(&p->a) : NULL;
    if (o->free_file) {
        grid_free(&p->free_elements);
        read.header = false;
    }
    return !o->free_file || matrix_load(o->free_file, &read, &p->free_elements);
}

double problem_rcond(const struct problem *p)
{
    return p->rcond >= 0 ? p->rcond : max_int(p->a.rows, p->a.columns) * DBL_EPSILON;
}

void problem_free(struct problem *p)
{
    grid_free(&p->a);
    grid_free(&p->b);
    grid_free(&p->free_elements);
    free(p->initial);
    free(p->exponents);
}
