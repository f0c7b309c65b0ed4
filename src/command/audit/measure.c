#include "measure.h"

#include <math.h>

enum finding finding_of(struct reading r)
{
    return isinf(r.limit)           ? NOT_JUDGED
           : r.value <= r.limit     ? WITHIN
           : r.value <= r.explained ? DOUBTFUL
                                    : BEYOND;
}

bool is_worse(struct reading reading, struct reading other)
{
    static const int gravity[] = {[WITHIN] = 0, [NOT_JUDGED] = 1, [DOUBTFUL] = 2, [BEYOND] = 3};
    const int difference = gravity[finding_of(reading)] - gravity[finding_of(other)];
    return difference != 0 ? difference > 0
                           : share(reading.value, reading.limit) >= share(other.value, other.limit);
}

void measures_add(struct measures *measures, const char *key, const char *title, struct reading r,
                  const char *sentence)
{
    measures->items[measures->count++] =
        (struct measure){key, title, (double)r.value, (double)r.limit, finding_of(r), sentence};
}

const struct measure *first_with(const struct measures *measures, int start, enum finding finding)
{
    for (int i = start; i < measures->count; i++) {
        if (measures->items[i].finding == finding) {
            return &measures->items[i];
        }
    }
    return NULL;
}
