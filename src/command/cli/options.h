/* The command line. */
#ifndef CODLS_OPTIONS_H
#define CODLS_OPTIONS_H

#include "../solve/result.h"

enum command { SOLVE, AUDIT, EXPLAIN };

struct options {
    enum command command;
    struct problem_options problem;
    bool json;
    struct method method;
    bool any_solution;
    const char *output;
    const char *html;
    bool piped; /* that output or page goes to standard output, in place of the report */
};

/* Exits on --help, --version and bad usage. */
struct options options_parse(int argc, char **argv);

#endif
