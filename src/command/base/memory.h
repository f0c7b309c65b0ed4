/* The command's memory. Nothing is freed piece by piece: what is allocated lasts until the process ends, or until the
 * end of the innermost block that has said SCRATCH. So a function allocates its result first, and then says SCRATCH
 * for the rest. If memory runs out, these functions say so and exit. */
#ifndef CODLS_MEMORY_H
#define CODLS_MEMORY_H

#include <stddef.h>

enum exit_status { EXIT_PASS, EXIT_FAIL, EXIT_BAD_INPUT, EXIT_AMBIGUOUS };

/* Returns its argument, which is null only if memory has run out. */
void *checked(void *memory) __attribute__((returns_nonnull));
/* Takes over what a library has allocated. */
void *adopt(void *object, void (*destroy)(void *)) __attribute__((returns_nonnull));

/* Zeros. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* A copy; or zeros, if there is nothing to copy. */
void *duplicate(const void *array, size_t count, size_t size) __attribute__((returns_nonnull));
/* As realloc. The array lasts as long as it would have, even if this is called under a later SCRATCH. */
void *resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for element number `count` in an array that grows one element at a time. */
void *grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
/* Frees something large before its time. It may be null. */
void release(const void *object);

/* The second frees all that has been allocated since the first. */
size_t memory_mark(void);
void memory_rewind(const size_t *mark);
#define SCRATCH __attribute__((cleanup(memory_rewind), unused)) const size_t scratch = memory_mark()

#endif
