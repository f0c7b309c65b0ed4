/* Finds the fate of every row of a text table. docs/files.md gives the rules. */
#ifndef CODLS_LAYOUT_H
#define CODLS_LAYOUT_H

#include "fates.h"

/* Gives each row its fate, and reports those that are passed over. The caller frees the fates, even
 * after a refusal. */
bool layout_find(struct layout *layout, struct cells *cells, const char *file,
                 const struct read_options *options);

#endif
