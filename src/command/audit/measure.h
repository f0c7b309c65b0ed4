/* A measure is a number with a limit. The verdict is drawn from a list of them. */
#ifndef CODLS_MEASURE_H
#define CODLS_MEASURE_H

#include "../base/util.h"

/* DOUBTFUL is beyond the limit, but no more than the problem explains. */
enum finding { WITHIN, BEYOND, DOUBTFUL, NOT_JUDGED };

struct measure {
    const char *key;
    const char *title;
    double value;
    double limit; /* infinite if nothing can be said */
    enum finding finding;
    const char *sentence;
};

enum { MOST_MEASURES = 20 };

struct measures {
    struct measure items[MOST_MEASURES];
    int count;
};

/* A value, the most that passes, and the most that the problem could explain. */
struct reading {
    long double value;
    long double limit;
    long double explained;
};

#define doubtful_above(...) ((struct reading){__VA_ARGS__})
/* For a measure that has no doubtful range. */
static inline struct reading strictly(long double value, long double limit)
{
    return (struct reading){value, limit, limit};
}

enum finding finding_of(struct reading reading);
/* Whether the first has the graver finding, or the same and is nearer to its limit. */
bool is_worse(struct reading reading, struct reading other);

/* Adds a measure. The macro takes its sentence as printf does. */
void measures_add(struct measures *measures, const char *key, const char *title,
                  struct reading reading, const char *sentence);
#define record(all, key, title, reading, ...)                                                      \
    measures_add(all, key, title, reading, formatted(__VA_ARGS__))
/* The first with that finding, or null. */
const struct measure *first_with(const struct measures *measures, enum finding finding);

/* part / whole, with 0 / 0 = 0. */
static inline long double share(long double part, long double whole)
{
    return part == 0 ? 0 : part / whole;
}

#endif
