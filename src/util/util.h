/* Memory, messages and number formatting for the command. */
#ifndef CODLS_UTIL_H
#define CODLS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define PRINTF(string, first) __attribute__((format(printf, string, first)))

enum exit_status { EXIT_PASS, EXIT_FAIL, EXIT_BAD_INPUT, EXIT_AMBIGUOUS };

/* Returns its argument; if that is null, says that memory ran out and exits. */
void *checked(void *memory) __attribute__((returns_nonnull));
/* Zeroed memory, never null. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for element number `count` in an array that grows one element at a time. */
void *grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

/* Writes text with '?' for control characters, which could drive a terminal. */
void put_plain(const char *text, FILE *out);

/* Print "codls: FILE:LINE: message" on standard error. A null file or line 0 is left out.
 * refuse returns false, for `return refuse(...)`. */
void complain(const char *file, long line, const char *format, ...) PRINTF(3, 4);
void notify(const char *file, long line, const char *format, ...) PRINTF(3, 4);
#define refuse(...) (complain(__VA_ARGS__), false)

/* Shows the progress of long work if standard error is a terminal. A null stage erases it. */
void show_progress(const char *stage, int done, int total);

/* The fewest digits, from 15 on, that read back as exactly x. */
struct digits {
    char text[32];
};
struct digits exact_digits(double x);

static inline int min_int(int i, int k)
{
    return i < k ? i : k;
}

static inline int max_int(int i, int k)
{
    return i > k ? i : k;
}

#endif
