/* The one assessment behind solve, audit and explain: facts about the data, the reference, the digits, and
 * the warnings with their advice. */
#ifndef CODLS_ASSESSMENT_H
#define CODLS_ASSESSMENT_H

#include "../solve/answer.h"

/* A number of columns, and which they are. */
struct basis {
    int rank;
    int *order; /* all columns from 1, so many independent ones first */
};

/* How long a reference may take: a part of a second; as long as the digits of an audit need; or a minute. */
enum effort { QUICKLY, AS_NEEDED, PATIENTLY };

struct facts {
    int rank; /* the rank of the data, as docs/command.md defines it */
    /* The columns as a basis has them, if some are dependent within rounding or the exact rank is not known. Else null. */
    int *kept;
    struct exact_answer exact; /* its rank is -1 if it is not known */
    bool exact_sought;         /* for the sake of the rank */
    /* At the library's rank of the data; null if that was not needed. */
    const struct answer *refined;
    enum effort effort;
};

/* `answer` only saves work. */
struct facts facts_find(const struct problem *problem, const struct answer *answer,
                        enum effort effort);
/* Adds the exact solution, if it is within the budget. Returns whether that is new. */
bool facts_add_exact(struct facts *facts, const struct problem *problem, double budget);

/* Refinement gives this many digits. Fewer are worth a part of a second on the exact solution. */
#define ALL_DIGITS 15
/* Whether these bounds prove so many in each entry. An entry that may be 0 has none. */
bool is_sharp(const struct grid *x, const struct grid *errors);

/* The refined answer at the library's rank of the data. It has no X if that overflows or would take long. */
struct answer refined_reference(const struct problem *problem);

/* A rank that the first `count` columns of A have at least, if only those flagged in `rounded` may move. It is 0 if
 * they are too many. */
struct basis rank_as_written(const struct problem *problem, int count, const bool *rounded);

enum source { NOT_MEASURED, TOO_COSTLY, FROM_EXACT, FROM_SVD, FROM_TWIN, FROM_CHECKER };

/* The right X at that rank, in the solver's units; or for a basic answer, the X of its columns. */
struct reference {
    enum source source;
    int rank;
    const int *kept;           /* the columns as a basis has them; null if any will do */
    bool by_threshold;         /* a given RCOND or SVLMAX has set the rank, in place of the data */
    bool by_refinement;        /* and that for the columns brought to one size */
    bool basic;                /* X is for the kept columns alone */
    bool for_the_fit;          /* and that only because the shortest solution fits worse */
    struct grid x;             /* without values for the first two sources */
    struct grid errors;        /* for FROM_CHECKER, whose X is the refined one: its proved bounds */
    struct grid residual_norm; /* for FROM_EXACT */
};

/* |b| + the sum of |a_k| |x_k| for side j. Rounding A, b or X changes the residual by some roundings of this. */
long double terms_of(const struct problem *problem, const struct grid *x, int j);
/* The same for row i alone. */
long double terms_of_row(const struct grid *a, const struct grid *b, const struct grid *x, int i,
                         int j);

/* The answer says what kind of solution is meant. Its X is not used, unless it is exact or refined. */
struct reference reference_find(const struct problem *problem, const struct facts *facts,
                                const struct answer *answer);

/* The correct digits that a relative error leaves in a number of so many bits. One that is right to its last
 * bit has them all, which for a double is 16. */
double digits_of(long double error, long bits);
/* Rounded down to a tenth. */
double digits_shown(double digits);

struct accuracy {
    struct grid entries; /* without values if there is no reference */
    size_t worst;        /* the place of the entry with the fewest */
    double fewest;       /* infinite if there is none */
    double in_norm;      /* of the worst column of X */
    double scaled;       /* likewise, with the columns of A brought to one size */
    bool lost; /* some column lacks two digits in that norm, and is not just noise beside b */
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
    struct grid exact_x;      /* what the right answer stands for, if that has been worked out */
    bool *open;               /* the unknowns that the answer leaves open; null at full rank */
    struct strings warnings;
    struct strings notes;
    char *uniqueness;       /* the last of the notes, or null */
    struct strings *advice; /* whole sets of options, each of which a warning names */
    size_t advice_count;
};

/* Fewer correct digits than this draw a warning, or a minute's work on the exact solution. */
#define FEW_DIGITS 10

/* A refined answer that falls short is replaced by the exact solution, rounded. */
struct assessment assess(const struct request *request, const struct problem *problem,
                         struct answer *answer);
/* The first steps of that: the facts, the reference and the accuracy, and then the exact solution if it is needed. */
void assess_digits(struct assessment *s);
void take_exact_if_short(struct assessment *s, struct answer *answer);
/* Why the default has no answer to give, or null if it has one. */
const char *lack_of_answer(const struct assessment *s);

/* Its `open`, and from that its `uniqueness`. */
bool *unknowns_find_open(const struct assessment *s);
char *unknowns_describe(const struct assessment *s);

struct bounds {
    struct grid errors; /* in the units of the file; no values if none were asked for */
    int rank;
    const int *kept; /* the columns' numbers from 1; the first `rank` are kept */
    bool basic;      /* the true solution is that for those columns alone */
    double sigma[2]; /* at most the last singular value kept, and at least the first one dropped */
    struct grid predictions; /* a row for each of the problem's points; no values if it has none */
    struct grid prediction_errors;
};

/* The checker's bounds for x, in the solver's units and for the data as written. */
struct grid proved_errors(const struct problem *problem, const struct grid *x,
                          const struct reference *reference);

/* x is in the solver's units. The true solution has the rank of the assessment's reference. */
struct bounds bounds_find(const struct assessment *s, const struct grid *x);

/* The problem's points as rows of A, rounded to doubles. */
struct grid points_as_rows(const struct problem *problem);

/* One run of the checker, in the solver's units. */
struct check {
    struct grid x;
    struct grid errors;
    struct grid rows;    /* the points, as rows of A */
    struct grid at_rows; /* the bounds for their products with x */
    int *columns;
    double sigma[2];
};

/* Adds the predictions of `model`, which is the x that was checked or what that stands for. */
void predictions_find(struct bounds *found, const struct problem *problem, const struct grid *model,
                      const struct check *check);

/* What limits the numbers of a column, from the finest. Integers and short decimals are meant as they stand. */
enum precision { AS_WRITTEN, OF_DOUBLES, OF_FLOATS, OF_DECIMALS };

struct rounded_rank {
    int rank;
    int *order;      /* the columns from 1, the independent ones first; null if no rank is lost */
    char *equations; /* the first few dependences, if any is */
    enum precision precision;
};

/* For the rounding that the file shows. Nothing is lost if no column's errors have a norm above `harmless`. */
struct rounded_rank rounded_rank_find(const struct problem *problem, long double harmless);

/* These add their advice, if they have any, to the text of a warning: how to get the right answer, which gives
 * the `gain`; and how to be rid of columns that are dependent within the precision of the file. */
void advise_right_answer(char **warning, struct assessment *s, const char *gain);
void advise_on_dependence(char **warning, struct assessment *s, const struct rounded_rank *found);

#endif
