/* Other solvers' answers to a problem, good and bad, from Debian's LAPACK. */
#ifndef TESTS_SOLVERS_H
#define TESTS_SOLVERS_H

#include <command/audit/audit.h>

enum method { DGELSD, DGELSY, SINGLE, NORMAL_EQUATIONS };

struct grid solve_by(enum method method, const struct problem *p, double rcond);

/* The audit of x, or of `ours` if that is null. */
struct audit audit_of(const struct problem *p, const struct answer *ours, const struct grid *x,
                      bool any_solution);

#endif
