/* The frames of code that writes a matrix: what it leaves alone. Further arguments name what else it assigns. */
#ifndef CODLS_SPEC_FRAMES_H
#define CODLS_SPEC_FRAMES_H

/* clang-format off */

/* A function that writes entries of a, and none of its padding. */
#define CHANGES(a, ...) \
    assigns a.at[0 .. Span(a) - 1], ##__VA_ARGS__; \
    ensures padding: Kept{Pre, Post}(a)

/* One that changes no column but lo to hi - 1. */
#define CHANGES_COLUMNS(a, lo, hi, ...) \
    CHANGES(a, ##__VA_ARGS__); \
    ensures others: VALUE(OTHERS_KEPT(a, lo, hi))

/* A loop that takes j from `first` up to `last`, and so far has changed no column but `first` to j - 1. */
#define OVER_COLUMNS(a, first, j, last, ...) \
    loop invariant first <= j <= last && Kept{Pre, Here}(a); \
    loop invariant rest: VALUE(OTHERS_KEPT(a, first, j)); \
    loop assigns j, a.at[0 .. Span(a) - 1], ##__VA_ARGS__; \
    loop variant last - j

/* A loop that takes i from 0 up to `end`. Further arguments name what else it assigns. */
#define COUNTS(i, end, ...) \
    loop invariant 0 <= i; \
    loop assigns i, ##__VA_ARGS__; \
    loop variant (end) - i

/* clang-format on */

#endif
