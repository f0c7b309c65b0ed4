/* The cases of the self-test, with their known outcomes. Each reaches a branch of the plain core that those
 * before it do not, or shows a fault of the arithmetic. tests/targets/outcomes.c prints the outcomes. */
#ifndef CODLS_SELFTEST_CASES_H
#define CODLS_SELFTEST_CASES_H

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdint.h>

enum { MOST_ROWS = 3, MOST_SIDES = 2, MOST_WORK = 13 };

/* INFO, RANK, and a hash of the bits of all other outputs. */
struct outcome {
    int info;
    int rank;
    uint64_t hash;
};

/* The columns of A and B are MOST_ROWS apart. The last three members make an argument too small. */
struct test_case {
    struct outcome known;
    char modes[3]; /* JOB and INIPER */
    int m;
    int n;
    int nrhs;
    double a[MOST_ROWS * MOST_ROWS];
    double b[MOST_ROWS * MOST_SIDES];
    double rcond;
    double svlmax;
    double y; /* the free elements are made from this */
    int jpvt[MOST_ROWS];
    int short_lda;
    int short_ldb;
    int short_ldwork;
};

/* clang-format off */
static const struct test_case cases[] = {
    /* 1: ordinary data at full rank, which shows contraction and reordered sums */
    {{0, 3, 0xa9ba9898401d370dU}, "LN", .m = 3, .n = 3, .nrhs = 2,
        .a = {3, 1, 7, -2, 5, 1, 4, 9, -6},
        .b = {1, 2, 3, 5, -7, 11}},
    /* 2: dependent columns */
    {{0, 2, 0x38b1fe2a22f21e88U}, "LN", .m = 3, .n = 3, .nrhs = 2,
        .a = {2, 3, 4, 2, 3, 4, -3, -1, -5},
        .b = {1, 0, 0, 0, 0, 1}, .rcond = 0x1p-40},
    /* 3: subnormal data, which shows flushing */
    {{0, 2, 0x2ba6b5ec24373c64U}, "LN", .m = 2, .n = 2, .nrhs = 1,
        .a = {0x1p-1060, 0, 0, 0x1p-1062, 0x1.8p-1061},
        .b = {0x1p-1063, 0x1p-1061}},
    /* 4: the illegal arguments, in their order */
    {{-1, 0, 0x0000000000000000U}, "XN", .m = 0},
    /* 5 */ {{-2, 0, 0x0000000000000000U}, "LX", .m = 0},
    /* 6 */ {{-3, 0, 0x0000000000000000U}, "LN", .m = -1, .n = 0, .nrhs = 0},
    /* 7 */ {{-4, 0, 0x0000000000000000U}, "LN", .m = 0, .n = -1, .nrhs = 0},
    /* 8 */ {{-5, 0, 0x0000000000000000U}, "LN", .m = 0, .n = 0, .nrhs = -1},
    /* 9 */ {{-6, 0, 0x0000000000000000U}, "LN", .rcond = NAN},
    /* 10 */ {{-6, 0, 0x0000000000000000U}, "LN", .rcond = 2},
    /* 11 */ {{-7, 0, 0x0000000000000000U}, "LN", .svlmax = INFINITY},
    /* 12 */ {{-7, 0, 0x0000000000000000U}, "LN", .svlmax = -1},
    /* 13 */ {{-8, 0, 0xdb377ca916d3b7f3U}, "LN", .m = 1, .n = 1, .nrhs = 1, .a = {NAN}},
    /* 14 */ {{-9, 0, 0x0000000000000000U}, "LN", .m = 3, .n = 0, .nrhs = 0, .short_lda = 1},
    /* 15 */ {{-10, 0, 0x71ab367d7cbaa221U}, "LN", .m = 1, .n = 1, .nrhs = 1, .a = {1}, .b = {-INFINITY}},
    /* 16 */ {{-11, 0, 0x0000000000000000U}, "LN", .m = 0, .n = 3, .nrhs = 0, .short_ldb = 1},
    /* 17 */ {{-17, 0, 0x0000000000000000U}, "LN", .m = 3, .n = 3, .nrhs = 0, .short_ldwork = 1},
    /* 18 */ {{-17, 0, 0x0000000000000000U}, "LN", .m = 1, .n = 1, .nrhs = INT_MAX},
    /* 19: the other modes and shapes, and the ends of the range */
    {{1, 1, 0xe8c6fe9895d36229U}, "fp", .m = 3, .n = 3, .nrhs = 2,
        .a = {DBL_MAX, -0x1p-910, -3, 0, -0x1p-1000, 0, 0x1p1021, 3},
        .b = {0, 0x1p1022, -0x1.8p1022, 0x1.8p-1059}, .rcond = 0x1p-2, .y = 1, .jpvt = {0, 1, 1}},
    /* 20 */ {{0, 0, 0xbe0f261401065e16U}, "FP", .m = 0, .n = 2, .nrhs = 2, .rcond = 0x1p-2, .svlmax = 0x1p600, .y = -0x1p-1074, .jpvt = {0, 1, 0}},
    /* 21 */ {{0, 2, 0x92896cb8b118b946U}, "Fn", .m = 2, .n = 2, .nrhs = 2,
        .a = {0, 0x1.8p1022, 0, -0x1.8p1022},
        .b = {0, 1, 0, 0, -0x1p-999}, .rcond = 0x1p-40, .svlmax = 3, .y = -1},
    /* 22 */ {{1, 2, 0x836dc8e45e278386U}, "LN", .m = 3, .n = 2, .nrhs = 2,
        .a = {-DBL_MAX, -0x1.fffffffffffffp1022, -0x1.fffffffffffffp1022, -DBL_MAX, 0x1.fffffffffffffp1022, -0x1.fffffffffffffp1022},
        .b = {0x1.8p1023, 0, 0, 0, -0x1.8p-999, -0x1p-1000}, .rcond = 0x1p-2},
    /* 23 */ {{0, 0, 0xa4d00000a4d00000U}, "fN", .m = 0, .rcond = 0x1p-2, .y = 0x1p1021},
    /* 24 */ {{1, 1, 0x32251c9d8c0807d0U}, "fn", .m = 1, .n = 2, .nrhs = 1,
        .a = {-0x1.8p1023, 0, 0, 0x1.8p1023},
        .b = {-1}, .rcond = 0x1p-2, .svlmax = 2, .y = -0x1.8p1023},
    /* 25 */ {{0, 0, 0xd58f13dfa68ab8ecU}, "fN", .m = 3, .n = 3, .nrhs = 2,
        .a = {0x1p-600, -0x1.8p-599, 0x1p-599, 0x1.8p-599, -0x1.8p-599, 0x1.8p-599, 0x1p-599, 0x1p-599, -0x1.8p-599},
        .b = {0x1p-910, 0, 0x1p-909, -0x1p-1073, 0, 0x1p-1073}, .rcond = 0x1p-2, .svlmax = 0x1.8p1023, .y = -3},
    /* 26: only B is large */
    {{0, 1, 0xe34adb9ddb9bdb29U}, "LN", .m = 2, .n = 1, .nrhs = 1, .a = {3, 4}, .b = {0x1p980, 0x1p979}},
};

/* clang-format on */

#ifndef CODLS_NO_BOUND
/* The next two numbers: the bound at full rank, and with a column dropped. */
static const struct outcome bound_cases[] = {
    {0, 3, 0xb3b99b1c5e6460d0U},
    {0, 2, 0x659642226948c06bU},
};
#endif

#endif
