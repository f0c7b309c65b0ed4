/* A text table is opened in three steps: split into cells, give every row a fate, and give every
 * column a kind. Only the cells that are used are then converted. */
#ifndef CODLS_OPENING_H
#define CODLS_OPENING_H

#include "table.h"

/* Takes the rest of the text. The caller frees the table, even after a refusal. */
bool table_read(struct table *table, struct text *text, const struct read_options *options);

#endif
