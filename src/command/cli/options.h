/* The command line. */
#ifndef CODLS_OPTIONS_H
#define CODLS_OPTIONS_H

#include "../solve/request.h"

/* Exits on --help, --version and bad usage. */
struct request options_parse(int argc, char **argv);

#endif
