/* From the files to the problem, with the options as they are. */
#include "load.h"

#include "../formats/formats.h"

#include <string.h>

/* A file that has been opened: as a table, or if it is none of those forms, only as text. */
struct source {
    struct file file;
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
static bool source_open(struct source *s, const struct read_options *options, bool as_table)
{
    const bool binary = npy_recognise(&s->file);
    if (!binary && !text_decode(&s->text, &s->file, options->encoding)) {
        return false;
    }
    if (binary || market_recognise(&s->text)) {
        struct grid g = {0};
        const bool ok = binary ? npy_read(&s->file, options->bits, &g)
                               : market_read(&s->text, options->bits, &g);
        s->table = (struct table){s->file.name, (size_t)g.rows, g.columns, .matrix = g,
                                  .takes_nan = options->takes_nan};
        release(s->file.bytes);
        s->file.bytes = NULL;
        return ok;
    }
    return nist_recognise(&s->text)
               ? open_nist(s, options)
               : octave_check(&s->text) && (!as_table || table_read(&s->table, &s->text, options));
}

static void add_hash(struct strings *hashes, const struct file *file)
{
    const guchar *bytes = (const guchar *)file->bytes;
    strings_add(hashes, file->name);
    strings_add(hashes,
                adopt(g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, file->size), g_free));
}

/* `kept` has, or gets, a copy of a file that cannot be read twice. */
static bool source_load(struct source *s, const char *path, struct file *kept,
                        const struct read_options *options, bool as_table)
{
    if (kept->once) {
        s->file = *kept;
        s->file.bytes = duplicate(kept->bytes, kept->size + 1, 1);
    } else if (!file_load(&s->file, path)) {
        return false;
    } else if (s->file.once) {
        char *room = resize(kept->bytes, s->file.size + 1, 1);
        *kept = s->file;
        kept->bytes = memcpy(room, s->file.bytes, s->file.size + 1);
    }
    if (options->hashes) {
        add_hash(options->hashes, &s->file);
    }
    return source_open(s, options, as_table);
}

/* Frees the bulk of it before its time. */
static void source_release(struct source *s)
{
    release(s->file.bytes);
    grid_release(&s->table.matrix);
    release(s->table.cells.rows);
    release(s->table.cells.starts);
    release(s->table.cells.looks);
    release(s->table.rows);
}

static struct strings wanted_columns(const struct problem_options *o)
{
    const char *joint = o->columns && o->response ? "," : "";
    const char *list =
        formatted("%s%s%s", o->columns ? o->columns : "", joint, o->response ? o->response : "");
    struct strings keys = o->columns || o->response ? keys_of(list) : (struct strings){0};
    if (o->weights) {
        strings_add(&keys, o->weights);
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
    if (o->columns || o->weights || o->skip_missing) {
        return refuse(s->text.name, 0,
                      "--columns, --weights and --skip-missing go with a table: give "
                      "--response, or B in a second file");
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
    read->wanted = (struct strings){0};
    read->after_comma = ok && table_has_decimal_commas(&a.table);
    read->earlier_delimiter = a.table.cells.delimiter;
    ok = ok && (!o->files[1] || source_load(&b, o->files[1], &kept[B_FILE], read, true));
    if (ok && (read->skip || read->lines.count > 0) && !a.table.ordinary && !b.table.ordinary) {
        ok = refuse(
            a.file.name, 0,
            "--lines and --skip go with a table in text, and with --response or a second file");
    }
    if (o->files[1]) {
        ok = ok && table_pair(&a.table, &b.table) &&
             select_data(&p->data, &a.table, &b.table, NULL, o);
    } else {
        ok = ok && take_one_file(p, &a, o);
    }
    source_release(&a);
    source_release(&b);
    return ok;
}

static bool flag_initial_columns(struct problem *p, const char *list)
{
    p->initial = allocate((size_t)p->a.columns, sizeof *p->initial);
    const struct strings keys = keys_of(list);
    bool ok = true;
    for (size_t k = 0; ok && k < keys.count; k++) {
        int column = 0;
        ok = key_find(p->a.names, p->a.columns, keys.items[k], "--initial-columns", &column);
        p->initial[column] |= ok;
    }
    return ok;
}

/* A file's JPVT flags its own columns, to which the model may have added others. */
static void widen_flags(struct problem *p)
{
    int *flags = allocate((size_t)p->a.columns, sizeof *flags);
    memcpy(flags + p->data.intercept, p->initial,
           (size_t)p->data.predictors.columns * sizeof *flags);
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
    return source_load(&s, o->solution_file, kept, &read, true) &&
           solution_take(&p->solution, &s.table, p);
}

/* Whether the first line is a row of words that commas part. */
static bool has_names_between_commas(const struct text *text)
{
    const char *line = formatted("%.*s", (int)strcspn(text->next, "\n"), text->next);
    return strchr(line, ',') && !strpbrk(line, ";|\t") && look_of(line) == WORD;
}

/* Names that are numbers need --header in this file as in the first. The first file's decimal commas give way to a
 * header that shows otherwise: a wrong guess then only leaves the names unmatched. */
static bool load_points(struct problem *p, const struct problem_options *o,
                        struct read_options read, struct file *kept)
{
    const struct grid *predictors = &p->data.predictors;
    read.header = o->read.header;
    read.wanted =
        (struct strings){predictors->names, predictors->names ? (size_t)predictors->columns : 0};
    struct source s = {0};
    if (!source_load(&s, o->points_file, kept, &read, false)) {
        return false;
    }
    if (s.text.next && !s.table.file) {
        read.after_comma =
            read.after_comma && !(predictors->names && has_names_between_commas(&s.text));
        if (!table_read(&s.table, &s.text, &read)) {
            return false;
        }
    }
    return select_points(&p->points, &s.table, &p->data);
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
        (o->tolerances && !tolerances_take(&p->data, o->tolerances)) ||
        (o->initial_columns && !flag_initial_columns(p, o->initial_columns))) {
        return false;
    }
    if (p->initial && !o->initial_columns) {
        widen_flags(p);
    }
    p->rcond = o->rcond >= 0 ? o->rcond : p->rcond;
    p->svlmax = o->svlmax >= 0 ? o->svlmax : p->svlmax;
    p->exponents = o->scale_columns ? model_scale_columns(&p->a) : NULL;
    model_sort_rows(p);
    read.header = false;
    read.skip = 0;
    read.lines = (struct lines){0};
    struct source y = {0};
    return (!o->free_file || (source_load(&y, o->free_file, &kept[FREE_FILE], &read, true) &&
                              select_all(&p->free_elements, &y.table, read.bits))) &&
           (!o->points_file || load_points(p, o, read, &kept[POINTS_FILE])) &&
           (!o->solution_file || load_solution(p, o, &kept[SOLUTION_FILE]));
}
