/* A hash of every documented output of the core and the bound, over seeded problems that reach all the kernels. */
#ifndef TESTS_DIGEST_H
#define TESTS_DIGEST_H

/* The arrays start so many doubles, from 0 to 7, past a cache line. Builds that give the same bits print the same line. */
void print_digest(int shift);

#endif
