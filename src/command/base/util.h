/* Memory, strings and number formatting for the command. */
#ifndef CODLS_UTIL_H
#define CODLS_UTIL_H

#include <float.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* The command keeps norms and residuals in long double, for its range and its extra digits. */
_Static_assert(LDBL_MANT_DIG >= 64 && LDBL_MAX_EXP >= 16384, "long double must be extended");

#define PRINTF(string, first) __attribute__((format(printf, string, first)))

enum exit_status { EXIT_PASS, EXIT_FAIL, EXIT_BAD_INPUT, EXIT_AMBIGUOUS };

/* Returns its argument; if that is null, says that memory ran out and exits. */
void *checked(void *memory) __attribute__((returns_nonnull));
/* Zeroed memory, never null. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for element number `count` in an array that grows one element at a time. */
void *grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));

/* As printf, into a string that the caller frees. */
char *formatted(const char *format, ...) PRINTF(1, 2) __attribute__((returns_nonnull));
char *formatted_list(const char *format, va_list values) __attribute__((returns_nonnull));
/* As printf, onto the end of such a string, which may be null. */
void append(char **text, const char *format, ...) PRINTF(2, 3);

/* A list that owns its strings. All zero is empty. */
struct strings {
    char **items;
    size_t count;
};
void strings_take(struct strings *list, char *text);
void strings_free(struct strings *list);

/* The start of a user's text, for a message: up to 40 bytes, cut between characters. */
struct excerpt {
    char text[41];
};
struct excerpt excerpt_of(const char *text);
#define EXCERPT(whole) (excerpt_of(whole).text)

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
