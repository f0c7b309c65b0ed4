/* A libFuzzer target for the parser that the environment's PARSER names: TABLE, MARKET, NIST, SLICOT or NPY.
 * The text formats go through the decoder and the number parser. What is accepted must be finite. */
#include <command/formats/formats.h>
#include <command/problem/load.h>

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum parser { TABLE, MARKET, NIST, SLICOT, NPY };

static enum parser chosen_parser(void)
{
    static const char *const names[] = {"TABLE", "MARKET", "NIST", "SLICOT", "NPY"};
    const char *name = getenv("PARSER");
    for (enum parser parser = TABLE; name && parser <= NPY; parser++) {
        if (strcmp(name, names[parser]) == 0) {
            return parser;
        }
    }
    abort();
}

static struct file part_of(const struct file *file, size_t start, size_t size)
{
    return (struct file){file->name, memcpy(allocate(size + 1, 1), file->bytes + start, size),
                         size};
}

static bool open_table(enum parser parser, struct table *table, const struct file *file,
                       struct text *text, const struct read_options *options)
{
    if (parser == TABLE || parser == NIST) {
        long observations = 0;
        return (parser == TABLE ||
                (nist_recognise(text) && nist_find_table(text, &observations))) &&
               octave_check(text) && table_read(table, text, options);
    }
    struct grid grid = {0};
    const bool ok = parser == NPY
                        ? npy_recognise(file) && npy_read(file, options->bits, &grid)
                        : market_recognise(text) && market_read(text, options->bits, &grid);
    *table = (struct table){file->name, (size_t)grid.rows, grid.columns, .matrix = grid};
    return ok;
}

/* The table is A and, for some sizes, its second half is B. */
static bool parse(enum parser parser, const struct file *file, struct problem *p)
{
    /* The size picks the options, so that every input is a plain file. */
    const size_t size = file->size;
    const struct problem_options o = {.read = {.header = size % 5 == 0,
                                               .skip = size % 17 == 0,
                                               .bits = size % 3 == 0 ? 64 : 0,
                                               .decimal = size % 7 == 0 ? ',' : 0},
                                      .skip_missing = size % 2 == 0,
                                      .columns = size % 11 == 0 ? "2" : NULL,
                                      .weights = size % 13 == 0 ? "3" : NULL};
    const bool halves = parser == TABLE && size % 4 == 1;
    struct file parts[2] = {part_of(file, 0, halves ? size / 2 : size),
                            part_of(file, size / 2, size - size / 2)};
    struct text texts[2] = {{0}};
    struct table tables[2] = {{0}};
    struct slicot_call call = {0};
    bool ok = true;
    for (int k = 0; ok && k <= halves; k++) {
        ok = (parser == NPY || text_decode(&texts[k], &parts[k], NULL)) &&
             (parser == SLICOT ? slicot_read(&texts[k], o.read.bits, &call)
                               : open_table(parser, &tables[k], &parts[k], &texts[k], &o.read));
    }
    p->data.predictors = call.a;
    p->data.response = call.b;
    p->free_elements = call.y;
    p->initial = call.flags;
    /* Shapes without entries can be as long as the limit on an order, which only takes time. */
    return ok && tables[0].row_count + (size_t)tables[0].column_count < 10000 &&
           (!halves || table_pair(&tables[0], &tables[1])) &&
           (parser == SLICOT || (select_data(&p->data, &tables[0], halves ? &tables[1] : NULL,
                                             halves ? NULL : "1", &o) &&
                                 model_form(p, o.read.bits, file->name)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    SCRATCH;
    messages_hold();
    warnings_said = (struct strings){0};
    struct problem p = {.data = {.intercept = true, .degree = 2}};
    if (parse(chosen_parser(), &(struct file){"fuzz", (char *)data, size}, &p) &&
        !isfinite(grid_norm(&p.data.predictors) + grid_norm(&p.data.response) + grid_norm(&p.a))) {
        abort();
    }
    remedies_take();
    return 0;
}
