/* Which character parts the cells. */
#ifndef CODLS_DELIMITER_H
#define CODLS_DELIMITER_H

#include "../text/text.h"

/* The option, or else a first line sep=; (which is passed over in any case), or else 0. */
char delimiter_given(struct text *text, const struct read_options *options);
/* What the leading lines show. ' ' stands for runs of blanks. */
char delimiter_find(const struct text *text, const struct read_options *options);

#endif
