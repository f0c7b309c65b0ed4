/* From the files to the problem, with the options as they are. */
#include "load.h"

#include "../formats/readers.h"
#include "../table/table.h"
#include "model.h"

#include <nettle/sha2.h>
#include <stdlib.h>
#include <string.h>

/* A file that has been opened: as a table, or if it is none of those forms, only as text. */
struct source {
    struct text text;
    struct table table;
    bool nist;
};

static bool open_nist(struct source *s, const struct read_options *given)
{
    const struct read_options options = {
        .delimiter = ' ', .decimal = '.', .header = true, .bits = given->bits};
    long observations = 0;
    s->nist = true;
    if (!nist_find_table(&s->text, &observations) || !table_read(&s->table, &s->text, &options)) {
        return false;
    }
    s->table.ordinary = false;
    return (long)s->table.row_count == observations ||
           refuse(s->text.name, s->text.line, "%ld observations are declared, but there are %zu",
                  observations, s->table.row_count);
}

/* Text that bears no mark of a format is opened as a table only if `as_table`. */
static bool source_open(struct source *s, struct file *file, const struct read_options *options,
                        bool as_table)
{
    const bool binary = npy_recognise(file);
    if (!binary && !text_decode(&s->text, file, options->encoding)) {
        return false;
    }
    if (binary || market_recognise(&s->text)) {
        struct grid grid = {0};
        const bool ok = binary ? npy_read(file, options->bits, &grid)
                               : market_read(&s->text, options->bits, &grid);
        table_of_matrix(&s->table, grid, file->name);
        s->table.takes_nan = options->takes_nan;
        return ok;
    }
    return nist_recognise(&s->text)
               ? open_nist(s, options)
               : octave_check(&s->text) && (!as_table || table_read(&s->table, &s->text, options));
}

static void add_hash(struct strings *hashes, const struct file *file)
{
    struct sha256_ctx state;
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_init(&state);
    sha256_update(&state, file->size, (const uint8_t *)file->bytes);
    sha256_digest(&state, sizeof digest, digest);
    char *text = NULL;
    for (size_t k = 0; k < sizeof digest; k++) {
        append(&text, "%02x", digest[k]);
    }
    strings_take(hashes, formatted("%s", file->name));
    strings_take(hashes, text);
}

/* `kept` has, or gets, a copy of a file that cannot be read twice. */
static bool source_load(struct source *s, const char *path, struct file *kept,
                        const struct read_options *options, bool as_table)
{
    struct file file = kept->bytes ? file_copy(kept) : (struct file){0};
    bool ok = kept->bytes || file_load(&file, path);
    if (ok && file.once && !kept->bytes) {
        *kept = file_copy(&file);
    }
    if (ok && options->hashes) {
        add_hash(options->hashes, &file);
    }
    ok = ok && source_open(s, &file, options, as_table);
    free(file.bytes);
    if (s->table.file) {
        text_free(&s->text);
    }
    return ok;
}

static void source_free(struct source *s)
{
    text_free(&s->text);
    table_free(&s->table);
}

static bool matrix_load(const char *path, struct file *kept, const struct read_options *options,
                        struct grid *grid)
{
    struct source s = {0};
    const bool ok =
        source_load(&s, path, kept, options, true) && select_all(grid, &s.table, options->bits);
    source_free(&s);
    return ok;
}

static struct strings wanted_columns(const struct problem_options *o)
{
    struct strings keys = o->columns ? keys_of(o->columns) : (struct strings){0};
    struct strings responses =
        o->response && strchr(o->response, ',') ? keys_of(o->response) : (struct strings){0};
    for (size_t k = 0; k < responses.count; k++) {
        strings_take(&keys, formatted("%s", responses.items[k]));
    }
    const char *const others[] = {responses.count ? NULL : o->response, o->weights};
    strings_free(&responses);
    for (size_t k = 0; k < 2; k++) {
        if (others[k]) {
            strings_take(&keys, formatted("%s", others[k]));
        }
    }
    return keys;
}

static bool take_one_file(struct problem *p, struct source *s, const struct problem_options *o)
{
    if (s->table.file) {
        const char *response = o->response ? o->response : s->nist ? "1" : NULL;
        return response || o->pseudo_inverse
                   ? select_data(&p->data, &s->table, NULL, response, o)
                   : refuse(s->table.file, 0,
                            "this is one matrix: give B in a second file, or --response");
    }
    if (o->columns || o->weights || o->skip_missing || o->read.skip) {
        return refuse(
            s->text.name, 0,
            "--columns, --weights, --skip and --skip-missing go with a table: give --response, "
            "or B in a second file");
    }
    struct slicot_call call = {0};
    const bool ok = slicot_read(&s->text, o->read.bits, &call);
    p->data.predictors = call.a;
    p->data.response = call.b;
    p->free_elements = call.y;
    p->initial = call.flags;
    p->rcond = call.rcond;
    p->svlmax = call.svlmax;
    return ok;
}

/* Leaves in `read` what the first file has shown of the dialect, for the others. */
static bool load_data(struct problem *p, const struct problem_options *o, struct read_options *read,
                      struct file *kept)
{
    struct source a = {0};
    struct source b = {0};
    read->wanted = wanted_columns(o);
    bool ok = source_load(&a, o->files[0], &kept[A_FILE], read,
                          o->response || o->files[1] || o->pseudo_inverse);
    strings_free(&read->wanted);
    read->after_comma = ok && table_has_decimal_commas(&a.table);
    read->earlier_delimiter = a.table.cells.delimiter;
    if (o->files[1]) {
        ok = ok && source_load(&b, o->files[1], &kept[B_FILE], read, true) &&
             table_pair(&a.table, &b.table) && select_data(&p->data, &a.table, &b.table, NULL, o);
    } else {
        ok = ok && take_one_file(p, &a, o);
    }
    source_free(&a);
    source_free(&b);
    return ok;
}

static bool flag_initial_columns(struct problem *p, const char *list)
{
    free(p->initial);
    p->initial = allocate((size_t)p->a.columns, sizeof *p->initial);
    struct strings keys = keys_of(list);
    bool ok = true;
    for (size_t k = 0; ok && k < keys.count; k++) {
        int column = 0;
        ok = key_find(p->a.names, p->a.columns, keys.items[k], "--initial-columns", &column);
        p->initial[column] |= ok;
    }
    strings_free(&keys);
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

static bool load_solution(struct problem *p, const struct problem_options *o, struct file *kept)
{
    const struct read_options read = {.encoding = o->read.encoding,
                                      .decimal = o->read.decimal,
                                      .hashes = o->hashes ? &p->hashes : NULL,
                                      .takes_nan = true,
                                      .labels = p->a.names,
                                      .label_count = p->a.columns};
    struct source s = {0};
    const bool ok = source_load(&s, o->solution_file, kept, &read, true) &&
                    solution_take(&p->solution, &s.table, p);
    source_free(&s);
    return ok;
}

bool load_problem(struct problem *p, const struct problem_options *o, struct file kept[FILES])
{
    *p = (struct problem){.data = {.intercept = o->intercept, .degree = o->degree},
                          .rcond = -1,
                          .rcond_text = o->rcond_text,
                          .free_file = o->free_file};
    struct read_options read = o->read;
    read.hashes = o->hashes ? &p->hashes : NULL;
    if (!load_data(p, o, &read, kept) || !model_form(p, o->bits, o->files[0]) ||
        (o->initial_columns && !flag_initial_columns(p, o->initial_columns))) {
        return false;
    }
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
        read.skip = 0;
    }
    return (!o->free_file ||
            matrix_load(o->free_file, &kept[FREE_FILE], &read, &p->free_elements)) &&
           (!o->solution_file || load_solution(p, o, &kept[SOLUTION_FILE]));
}
