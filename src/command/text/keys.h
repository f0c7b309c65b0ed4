/* Columns as the user gives them: by name, or by number from 1. */
#ifndef CODLS_KEYS_H
#define CODLS_KEYS_H

#include "../base/messages.h"

/* The items of a list with commas between them. */
struct strings keys_of(const char *list);

/* How many of the names, which may be null, are the key: exactly, or failing that in either case.
 * Sets `place` to one of them. */
int key_matches(const char *const *names, int count, const char *key, int *place);

/* Finds a key among `count` columns, or refuses it in the name of that file. */
bool key_find(const char *const *names, int count, const char *key, const char *file, int *place);

#endif
