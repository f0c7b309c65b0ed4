/* Tables that read well in two ways, with different numbers. They are refused. */
#ifndef CODLS_AMBIGUITY_H
#define CODLS_AMBIGUITY_H

#include "table.h"

/* For a delimiter that was found out, not given. */
bool check_delimiter(const struct table *table, bool grouping_spaces);

/* Two stray quotes can make one cell of several rows. */
bool check_quotes(const struct table *table);

#endif
