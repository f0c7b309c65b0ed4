/* States of the processor that standard C cannot set. */
#ifndef TESTS_ARITHMETIC_H
#define TESTS_ARITHMETIC_H

#include <stdbool.h>

enum subnormals { KEPT, FLUSHED, READ_AS_ZERO, FLUSHED_AND_READ_AS_ZERO };

/* Returns false, and says that the case is skipped, if this processor has no such state. */
bool treat_subnormals(enum subnormals mode);

#endif
