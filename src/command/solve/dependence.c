/* Exact dependences between columns, in words: "total = a + b". */
#include "rational.h"

#include <string.h>

enum { MOST_DEPENDENCES = 12, MOST_TERMS = 60, LONGEST_COEFFICIENT = 15 };

/* Adds |coefficient| times a column to one side of an equation. Returns whether that is exact. */
static bool add_term(char **side, const fmpq_t coefficient, const struct grid *a, slong column)
{
    const char *fraction = rational_text(coefficient);
    const char *size = fraction + (*fraction == '-');
    const bool exact = strlen(size) <= LONGEST_COEFFICIENT;
    append(side, "%s", *side ? " + " : "");
    if (!exact) {
        MPFR_DECL_INIT(rounded, DBL_MANT_DIG);
        rational_round(rounded, coefficient);
        mpfr_abs(rounded, rounded, MPFR_RNDN);
        append(side, "%s ", twin_text("%.*Rg", 8, rounded));
    } else if (strcmp(size, "1") != 0) {
        append(side, "%s ", size);
    }
    append(side, "%s", grid_column_name(a, (int)column, 'x'));
    return exact;
}

/* Terms with a negative coefficient go to the left, beside the dependent column. */
static char *describe(const struct exact_basis *basis, slong k, const struct grid *a)
{
    const char *name = grid_column_name(a, (int)basis->columns[basis->rank + k], 'x');
    char *sides[2] = {NULL, NULL};
    slong terms = 0;
    bool exact = true;
    for (slong i = 0; i < basis->rank; i++) {
        const fmpq *coefficient = fmpq_mat_entry(basis->relations, i, k);
        if (!fmpq_is_zero(coefficient) && ++terms <= MOST_TERMS) {
            exact &= add_term(&sides[fmpq_sgn(coefficient) > 0], coefficient, a, basis->columns[i]);
        }
    }
    return terms > MOST_TERMS
               ? formatted("%s is a combination of %ld other columns", name, terms)
               : formatted("%s%s%s = %s%s", sides[0] ? sides[0] : "", sides[0] ? " + " : "", name,
                           sides[1] ? sides[1] : "0", exact ? "" : " (coefficients rounded)");
}

struct strings dependences_of(const struct exact_basis *basis, const struct grid *a)
{
    struct strings list = {0};
    for (slong k = 0; k < fmpq_mat_ncols(basis->relations) && k < MOST_DEPENDENCES; k++) {
        strings_add(&list, describe(basis, k, a));
    }
    return list;
}
