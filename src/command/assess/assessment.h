/* The one assessment behind solve, audit and explain: facts about the data, the reference, the digits, and
 * the warnings with their advice. */
#ifndef CODLS_ASSESSMENT_H
#define CODLS_ASSESSMENT_H

#include "../solve/answer.h"

struct facts {
    int rank;  /* the highest that a few roundings of each number could not remove */
    int *kept; /* the columns from 1, so many independent ones first; null at the exact rank */
    struct exact_answer exact; /* its rank is -1 if it is not known */
    bool exact_sought;         /* for the sake of the rank */
    double budget;             /* of work, for an exact solution */
};

/* `answer` only saves work. An audit is `patient`, and solve is not. */
struct facts facts_find(const struct problem *problem, const struct answer *answer, bool patient);

enum source { NOT_MEASURED, TOO_COSTLY, FROM_EXACT, FROM_SVD, FROM_TWIN, FROM_REFINED };

/* The shortest X at that rank, in the solver's units; or for a basic answer, the X of its columns. */
struct reference {
    enum source source;
    int rank;
    bool by_threshold;  /* a given RCOND or SVLMAX has set the rank, in place of the data */
    bool by_refinement; /* and that for the columns brought to one size */
    struct grid x;      /* without values for the first two sources */
    struct grid errors; /* for FROM_REFINED: how far each entry may be from the truth */
};

/* The answer says what kind of solution is meant. Its X is not used, unless it is exact or refined. */
struct reference reference_find(const struct problem *problem, const struct facts *facts,
                                const struct answer *answer);

/* Whether a refined solution costs no more than a few plain ones, or a part of a second. */
bool refinement_is_affordable(const struct problem *problem);

/* Adds to `errors` a first-order bound on what the conversion of the data to doubles does to the X of
 * that rank. `plain` only saves work. */
void add_conversion_errors(struct grid *errors, const struct problem *problem,
                           const struct answer *refined, const struct answer *plain);

/* The correct digits that a relative error leaves in a number of so many bits. One that is right to its last
 * bit has them all, which for a double is 16. */
double digits_of(long double error, long bits);
/* To the tenth that is shown. */
double digits_shown(double digits);

struct accuracy {
    struct grid entries; /* without values if there is no reference */
    size_t worst;        /* the place of the entry with the fewest */
    double fewest;       /* infinite if there is none */
    double in_norm;      /* of the worst column of X */
    double scaled;       /* likewise, with the columns of A brought to one size */
};

/* x is in the solver's units, and stands for numbers of so many bits. */
struct accuracy accuracy_of(const struct problem *problem, const struct grid *x, long bits,
                            const struct reference *reference);

/* What the error of entry (i, j) is set against: the right value; or if that is 0, the value at which
 * its column would be as long as b. */
long double entry_unit(const struct problem *problem, int i, int j, long double right);
/* Its name, with that of its side if there are several. */
const char *entry_name(const struct problem *problem, size_t place);

struct assessment {
    const struct request *request;
    const struct problem *problem;
    const struct answer *answer;
    struct facts facts;
    struct reference reference;
    struct accuracy accuracy; /* of the answer */
    bool *open;               /* the unknowns that the answer leaves open; null at full rank */
    struct strings warnings;
    struct strings notes;
    char *uniqueness;       /* the last of the notes, or null */
    struct strings *advice; /* whole sets of options, each of which a warning names */
    size_t advice_count;
};

struct assessment assess(const struct request *request, const struct problem *problem,
                         const struct answer *answer);

/* Its `open`, and from that its `uniqueness`. */
bool *unknowns_find_open(const struct assessment *s);
char *unknowns_describe(const struct assessment *s);

struct bounds {
    struct grid errors; /* in the units of the file; no values if none were asked for */
    int rank;
    const int *kept; /* the columns' numbers from 1; the first `rank` are kept */
    bool basic;      /* the true solution is that for those columns alone */
    double sigma[2]; /* at most the last singular value kept, and at least the first one dropped */
};

/* x is in the solver's units. The true solution has the rank of the assessment's reference. */
struct bounds bounds_find(const struct assessment *s, const struct grid *x);

/* What limits the numbers of a column, from the finest. Integers and short decimals are meant as they stand. */
enum precision { AS_WRITTEN, OF_DOUBLES, OF_FLOATS, OF_DECIMALS };

struct rounded_rank {
    int rank;
    int *order;      /* the columns from 1, the independent ones first; null if no rank is lost */
    char *equations; /* the first few dependences, if any is */
    enum precision precision;
};

/* For a few roundings of a double in each number, or for the rounding that the file shows. `most` is the rank
 * without them, or a bound on it. Nothing is lost if no column's errors have a norm above `harmless`. */
struct rounded_rank rounded_rank_find(const struct problem *problem, int most, bool as_written,
                                      long double harmless);

/* These add their advice, if they have any, to the text of a warning: how to reach the rank of the data;
 * or at the answer's rank, so many digits in every entry. */
void advise_on_rank(char **warning, struct assessment *s);
void advise_on_digits(char **warning, struct assessment *s, double wanted);
/* How to be rid of columns that are dependent within the precision of the file. */
void advise_on_dependence(char **warning, struct assessment *s, const struct rounded_rank *found);

#endif
