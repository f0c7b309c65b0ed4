/* Strings for the command. */
#ifndef CODLS_UTIL_H
#define CODLS_UTIL_H

#include "memory.h"

#include <float.h>
#include <glib.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* The command keeps norms and residuals in long double, for its range and its extra digits. */
_Static_assert(LDBL_MANT_DIG >= 64 && LDBL_MAX_EXP >= 16384, "long double must be extended");

#define PRINTF(string, first) __attribute__((format(printf, string, first)))

/* As printf, into a new string. */
char *formatted(const char *format, ...) PRINTF(1, 2) __attribute__((returns_nonnull));
/* As printf, onto the end of such a string, which may be null. */
#define append(text, ...) append_text(text, formatted(__VA_ARGS__))
void append_text(char **text, char *tail);

#define starts_with(text, start) (strncmp(text, start, strlen(start)) == 0)

/* All zero is an empty list. */
struct strings {
    const char **items;
    size_t count;
};
void strings_add(struct strings *list, const char *text);

/* A copy with U+FFFD for each byte that is not UTF-8, as a file's name may have. */
char *valid_text(const char *bytes);
/* The first 40 characters of a user's text, for a message. */
const char *excerpt(const char *text);

static inline int min_int(int i, int k)
{
    return i < k ? i : k;
}

static inline int max_int(int i, int k)
{
    return i > k ? i : k;
}

#endif
