#include "problem.h"

#include "model.h"
#include "readers.h"

#include <float.h>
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
        ok = nist_read(&text, read->bits, &p->data.predictors) &&
             design_take_response(&p->data.predictors, o->response ? o->response : "1", text.name,
                                  &p->data.response);
    } else if (o->response) {
        ok = matrix_read(&text, read, &p->data.predictors) &&
             design_take_response(&p->data.predictors, o->response, text.name, &p->data.response);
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
    if (!matrix_load(o->files[0], read, &p->data.predictors) ||
        !matrix_load(o->files[1], read, &p->data.response)) {
        return false;
    }
    return p->data.predictors.rows == p->data.response.rows ||
           refuse(o->files[1], 0,
                  "B is %d x %d, but A in %s has %d rows: each "
                  "right-hand side is a column of that length",
                  p->data.response.rows, p->data.response.columns, o->files[0],
                  p->data.predictors.rows);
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

/* A file's JPVT flags its own columns, to which the model may have added others. */
static void spread_flags(struct problem *p)
{
    int *flags = allocate((size_t)p->a.columns, sizeof *flags);
    memcpy(flags + p->data.intercept, p->initial,
           (size_t)p->data.predictors.columns * sizeof *flags);
    free(p->initial);
    p->initial = flags;
}

bool problem_load(struct problem *p, const struct problem_options *o)
{
    *p = (struct problem){.data = {.intercept = o->intercept, .degree = o->degree},
                          .rcond = -1,
                          .free_file = o->free_file};
    struct read_options read = o->read;
    if (!(o->files[1] ? load_two_files : load_one_file)(p, o, &read) ||
        !model_form(p, read.bits, o->files[0]) ||
        (o->initial_columns && !flag_initial_columns(p, o->initial_columns))) {
        return false;
    }
    p->data.text_dropped = !p->data.predictors.text_at || !p->data.response.text_at;
    if (p->initial && !o->initial_columns) {
        spread_flags(p);
    }
    p->rcond = o->rcond >= 0 ? o->rcond : p->rcond;
    p->svlmax = o->svlmax >= 0 ? o->svlmax : p->svlmax;
    p->exponents = o->scale_columns ? model_scale_columns(&p->a) : NULL;
    model_sort_rows(p);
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

void problem_precise_rcond(mpfr_ptr rcond, const struct problem *p)
{
    mpfr_set_d(rcond, p->rcond, MPFR_RNDN);
    if (p->rcond < 0) {
        mpfr_set_si_2exp(rcond, max_int(p->a.rows, p->a.columns), 1 - p->a.precise->bits,
                         MPFR_RNDN);
    }
}

void problem_free(struct problem *p)
{
    grid_free(&p->data.predictors);
    grid_free(&p->data.response);
    grid_free(&p->data.weights);
    free(p->data.lines);
    grid_free(&p->a);
    grid_free(&p->b);
    grid_free(&p->free_elements);
    free(p->initial);
    free(p->exponents);
}
