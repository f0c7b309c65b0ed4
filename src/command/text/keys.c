#include "number.h"
#include "text.h"

#include <string.h>
#include <strings.h>

enum { MOST_LISTED = 12 };

struct strings keys_of(const char *list)
{
    struct strings keys = {0};
    char **parts = g_strsplit(list, ",", -1);
    for (char **part = parts; *part; part++) {
        strings_add(&keys, formatted("%s", g_strstrip(*part)));
    }
    g_strfreev(parts);
    if (!*list) { /* which is one empty key, so that it is refused */
        strings_add(&keys, list);
    }
    return keys;
}

int key_matches(const char *const *names, int count, const char *key, int *place)
{
    int found = 0;
    for (int pass = 0; names && pass < 2 && found == 0; pass++) {
        for (int j = 0; j < count; j++) {
            if ((pass == 0 ? strcmp : strcasecmp)(names[j], key) == 0) {
                *place = j;
                found++;
            }
        }
    }
    return found;
}

bool key_find(const char *const *names, int count, const char *key, const char *file, int *place)
{
    const int found = key_matches(names, count, key, place);
    if (found > 0) {
        return found == 1 || refuse(file, 0, "%d columns are named '%s': give a number instead",
                                    found, excerpt(key));
    }
    long number = 0;
    if (integer_read(key, &number) && number >= 1 && number <= count) {
        *place = (int)number - 1;
        return true;
    }
    char *list = formatted("%s", "");
    for (int j = 0; names && j < min_int(count, MOST_LISTED); j++) {
        append(&list, "%s%s", j ? ", " : ", or a name: ", names[j]);
    }
    return refuse(file, 0, "there is no column '%s': give a number from 1 to %d%s", excerpt(key),
                  count, list);
}
