/* The list of --tolerance, such as v=0.001,p=0.05. */
#include "load.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { MOST_LISTED = 12 };

/* The columns are the predictors and then the responses. Each has the name that the report shows. */
static const char *name_of(const struct data *data, int j)
{
    const int in_b = j - data->predictors.columns;
    return in_b < 0 ? grid_column_name(&data->predictors, j, 'x')
                    : grid_column_name(&data->response, in_b, 'b');
}

/* Its number in the file of the predictors, or 0 if it is not from there. */
static int number_of(const struct data *data, int j)
{
    const int in_b = j - data->predictors.columns;
    if (in_b >= 0) {
        return data->response_numbers ? data->response_numbers[in_b] : 0;
    }
    return data->predictors.numbers ? data->predictors.numbers[j] : j + 1;
}

/* The ways in which a key may mean a column, in the order in which they are tried. */
enum match { BY_NAME, BY_ANY_CASE, BY_NUMBER, MATCHES };

static bool is_meant(const struct data *data, int j, const char *key, enum match match)
{
    long number = 0;
    return match == BY_NUMBER
               ? integer_read(key, &number) && number > 0 && number == number_of(data, j)
               : (match == BY_NAME ? strcmp : strcasecmp)(name_of(data, j), key) == 0;
}

/* Gives the tolerance to each column that the key means. A negative one is not yet given. */
static bool assign(struct data *data, const char *key, double tolerance)
{
    const int count = data->predictors.columns + data->response.columns;
    bool found = false;
    for (enum match match = BY_NAME; match < MATCHES && !found; match++) {
        for (int j = 0; j < count; j++) {
            if (!is_meant(data, j, key, match)) {
                continue;
            }
            if (data->tolerances[j] >= 0) {
                return refuse("--tolerance", 0, "column '%s' is given twice", excerpt(key));
            }
            data->tolerances[j] = tolerance;
            found = true;
        }
    }
    char *names = NULL;
    for (int j = 0; !found && j < min_int(count, MOST_LISTED); j++) {
        append(&names, "%s%s", j ? ", " : ": ", name_of(data, j));
    }
    return found ||
           refuse("--tolerance", 0, "'%s' is not a predictor or a response of this fit%s%s",
                  excerpt(key), names ? names : "", count > MOST_LISTED ? ", ..." : "");
}

static bool take_item(struct data *data, const char *item)
{
    const char *sign = strrchr(item, '=');
    struct decimal number;
    const char *text = g_strstrip(formatted("%s", sign ? sign + 1 : ""));
    const double value =
        sign && number_parse(text, PLAIN, &number) ? strtod(number.text, NULL) : NAN;
    if (!isfinite(value) || signbit(value)) {
        return refuse("--tolerance", 0,
                      "'%s' is not a column, '=' and a number that is not negative, as in "
                      "v=0.001,p=0.05",
                      excerpt(item));
    }
    return assign(data, g_strstrip(formatted("%.*s", (int)(sign - item), item)),
                  value > 0 || underflows(text) ? nextafter(value, INFINITY) : 0);
}

bool tolerances_take(struct data *data, const char *list)
{
    const int count = data->predictors.columns + data->response.columns;
    data->tolerances = allocate((size_t)count, sizeof *data->tolerances);
    for (int j = 0; j < count; j++) {
        data->tolerances[j] = -1;
    }
    const struct strings items = keys_of(list);
    bool ok = true;
    for (size_t k = 0; ok && k < items.count; k++) {
        ok = take_item(data, items.items[k]);
    }
    for (int j = 0; j < count; j++) {
        data->tolerances[j] = fmax(data->tolerances[j], 0);
    }
    return ok;
}
