/* A text table split into rows of fields, with libcsv. Nothing is interpreted yet. */
#ifndef CODLS_RECORDS_H
#define CODLS_RECORDS_H

#include "text.h"

struct record {
    long line;
    size_t first;  /* the index of its first field */
    size_t width;  /* up to its last field that is not empty */
    size_t fields; /* with the empty ones */
    bool quoted;   /* it starts with a quote */
    bool comment;  /* it stood behind # or %; kept only before the numbers begin */
};

struct records {
    struct record *rows; /* no row is empty */
    size_t count;
    char **fields; /* without quotes and outer blanks */
    size_t field_count;
    char delimiter;
    bool *left_out; /* by column; may be null */
    char *strings;  /* what the fields point into */
};

/* Splits the rest of the text. A delimiter of 0 is found out; where decimal commas are expected,
 * a comma is not taken for one. Free the result even after a refusal. */
bool records_split(struct records *records, struct text *text, char delimiter, bool decimal_comma);
/* Field j of a row; "" beyond its width. */
const char *records_field(const struct records *records, size_t row, size_t j);
void records_free(struct records *records);

static inline bool records_left_out(const struct records *records, size_t j)
{
    return records->left_out && j < records->field_count && records->left_out[j];
}

#endif
