/* From files and options to a problem. */
#ifndef CODLS_LOAD_H
#define CODLS_LOAD_H

#include "../table/table.h"
#include "problem.h"

/* B is all of `sides`, or if that is null the column `response` of the table. For a pseudo-inverse it is
 * the identity, and that column, if there is one, is left out. */
bool select_data(struct data *data, struct table *table, struct table *sides, const char *response,
                 const struct problem_options *options);

/* Every column and row, as one matrix. */
bool select_all(struct grid *grid, struct table *table, long bits);

/* The predictors of that data, from a table of points at which to predict. */
bool select_points(struct grid *points, struct table *table, const struct data *data);

/* Reads the list of --tolerance into the data. */
bool tolerances_take(struct data *data, const char *list);

/* An X for that problem. */
bool solution_take(struct grid *x, struct table *table, const struct problem *problem);

enum { A_FILE, B_FILE, FREE_FILE, SOLUTION_FILE, POINTS_FILE, FILES };

/* `kept` holds on to the files that a second call could not read again. It does so by resizing their bytes. */
bool load_problem(struct problem *problem, const struct problem_options *options,
                  struct file kept[FILES]);

/* Loads the problem, or refuses it and names the options with which it does load. */
bool problem_load(struct problem *problem, const struct problem_options *options);

#endif
