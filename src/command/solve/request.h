/* What the user has asked for: a whole set of options. */
#ifndef CODLS_REQUEST_H
#define CODLS_REQUEST_H

#include "../problem/problem.h"

enum command { SOLVE, AUDIT, EXPLAIN };

struct request {
    enum command command;
    struct problem_options problem;
    bool exact;
    bool refine;
    bool mb02qd;
    bool basic;
    bool standard_errors; /* which the next two imply */
    bool covariance;
    bool absolute_weights;
    bool any_solution;
    bool bounds;        /* which an uncertainty, tolerances and points imply */
    double uncertainty; /* relative, of each number of the data */
    double digits;      /* that an audit asks of each entry; negative if not given */
    bool json;
    const char *output;
    const char *html;
    bool piped;           /* that output or page goes to standard output, in place of the report */
    struct strings words; /* all of it as arguments, each option as --name or --name=value */
};

/* Whether an option asks for MB02QD, by its name or by one of its parameters. */
bool request_names_mb02qd(const struct request *o);
/* Whether the answer is the refined one, which is the default of solve. */
bool request_refines(const struct request *o, const struct problem *problem);

/* What is wrong with the options as a set, or null. */
const char *request_clash(const struct request *o);

#endif
