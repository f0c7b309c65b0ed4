/* The scaled copies that codls_bound hands to the checker. */
#include "scaling.c"

/* A call's arguments, or their copies. */
struct claim {
    int m;
    int n;
    int nrhs;
    int rank;
    const double *a;
    const double *b;
    const double *x;
    double uncertainty;
};

/*@ predicate Claim(struct claim c) = 0 <= c.rank <= c.m && c.rank <= c.n && 0 <= c.nrhs &&
      Readable(c.a, Size(c.m, c.n)) && Readable(c.b, Size(c.m, c.nrhs)) && Readable(c.x, Size(c.n, c.nrhs));
*/

/* Column j of A is divided by 2^shifts[j]. Below full rank the shortest X depends on the units of the
 * columns, so then all get one shift, which centres them. */
/*@ requires claim: Claim(c) && \valid(shifts + (0 .. c.n - 1));
    assigns shifts[0 .. c.n - 1];
*/
static void choose_shifts(struct claim c, short *shifts)
{
    int least = BEYOND_RANGE;
    int most = NO_EXPONENT;
    /*@ loop invariant NO_EXPONENT <= least <= BEYOND_RANGE && NO_EXPONENT <= most <= BEYOND_RANGE;
        COUNTS(j, c.n, least, most, shifts[0 .. c.n - 1]); */
    for (int j = 0; j < c.n; j++) {
        const int top = c.m > 0 ? largest_exponent(c.a + size_of(c.m, j), c.m) : NO_EXPONENT;
        least = top > NO_EXPONENT ? smaller(least, top) : least;
        most = larger(most, top);
        shifts[j] = shift_for(top);
    }
    const short common = shift_for(most > NO_EXPONENT ? (least + most) / 2 : 0);
    /*@ COUNTS(j, c.n, shifts[0 .. c.n - 1]); */
    for (int j = 0; c.rank < c.n && j < c.n; j++) {
        shifts[j] = common;
    }
}

/* Copies A. If that cannot be done exactly, the shifts become 0. */
/*@ requires claim: Claim(c) && Writable(a, Size(c.m, c.n)) && \valid(shifts + (0 .. c.n - 1));
    assigns a[0 .. Size(c.m, c.n) - 1], shifts[0 .. c.n - 1];
*/
static void copy_a(struct claim c, double *a, short *shifts)
{
    choose_shifts(c, shifts);
    bool exact = true;
    /*@ COUNTS(j, c.n, exact, a[0 .. Size(c.m, c.n) - 1]); */
    for (int j = 0; c.m > 0 && j < c.n; j++) {
        const long long start = size_of(c.m, j);
        exact = exact && copy_shifted(a + start, c.a + start, c.m, -shifts[j]);
    }
    if (!exact) {
        copy(a, c.a, size_of(c.m, c.n));
        /*@ COUNTS(j, c.n, shifts[0 .. c.n - 1]); */
        for (int j = 0; j < c.n; j++) {
            shifts[j] = 0;
        }
    }
}

/* Copies column j of B and of X into b and x, and returns the shift of b. If that cannot be done exactly,
 * x gets an infinity, of which nothing is proved. */
/*@ requires claim: Claim(c) && 0 <= j < c.nrhs && 0 < c.n && \valid_read(shifts + (0 .. c.n - 1));
    requires copies: Writable(b, c.m) && Writable(x, c.n);
    assigns b[0 .. c.m - 1], x[0 .. c.n - 1];
*/
static short copy_side(struct claim c, int j, const short *shifts, double *b, double *x)
{
    const double *given_b = c.m > 0 ? c.b + size_of(c.m, j) : b;
    const double *given_x = c.x + size_of(c.n, j);
    int top = largest_exponent(given_b, c.m);
    /*@ COUNTS(i, c.n, top); */
    for (int i = 0; i < c.n; i++) {
        top = fabs(given_x[i]) > 0 ? larger(top, exponent_of(given_x[i]) + shifts[i]) : top;
    }
    const short shift = shift_for(top);
    bool exact = copy_shifted(b, given_b, c.m, -shift);
    /*@ COUNTS(i, c.n, exact, x[0 .. c.n - 1]); */
    for (int i = 0; i < c.n; i++) {
        exact = copy_shifted(x + i, given_x + i, 1, shifts[i] - shift) && exact;
    }
    x[0] = exact ? x[0] : INFINITE;
    return shift;
}

/* The shifts of B follow those of A. */
/*@ requires claim: Claim(c) && \valid(shifts + (0 .. c.n + c.nrhs - 1));
    requires copies: Writable(b, Size(c.m, c.nrhs)) && Writable(x, Size(c.n, c.nrhs));
    assigns b[0 .. Size(c.m, c.nrhs) - 1], x[0 .. Size(c.n, c.nrhs) - 1], shifts[0 .. c.n + c.nrhs - 1];
*/
static void copy_sides(struct claim c, double *b, double *x, short *shifts)
{
    /*@ COUNTS(j, c.nrhs, b[0 .. Size(c.m, c.nrhs) - 1], x[0 .. Size(c.n, c.nrhs) - 1], shifts[0 .. c.n + c.nrhs - 1]); */
    for (int j = 0; c.n > 0 && j < c.nrhs; j++) {
        const short shift = copy_side(c, j, shifts, b + size_of(c.m, j), x + size_of(c.n, j));
        shifts[(long long)c.n + j] = shift;
    }
}

/* Takes the checker's results back to the caller's units. */
/*@ requires claim: Claim(c) && \valid_read(shifts + (0 .. c.n + c.nrhs - 1)) && Readable(found, Size(c.n, c.nrhs));
    requires results: Writable(error, Size(c.n, c.nrhs));
    assigns error[0 .. Size(c.n, c.nrhs) - 1];
*/
static void scale_errors(struct claim c, const short *shifts, const double *found, double *error)
{
    /*@ COUNTS(j, c.nrhs, error[0 .. Size(c.n, c.nrhs) - 1]); */
    for (int j = 0; j < c.nrhs; j++) {
        const long long start = size_of(c.n, j);
        /*@ COUNTS(i, c.n, error[0 .. Size(c.n, c.nrhs) - 1]); */
        for (int i = 0; i < c.n; i++) {
            const int exponent = shifts[(long long)c.n + j] - shifts[i];
            error[start + i] =
                exponent == 0 ? found[start + i] : scaled_above(found[start + i], exponent);
        }
    }
}

/* Unlike shifts come only at full rank, where nothing is dropped. */
/*@ requires arrays: \valid_read(shifts + (0 .. n - 1)) && Writable(sigma, 2);
    assigns sigma[0 .. 1];
*/
static void scale_sigma(int n, const short *shifts, double least, double most, double sigma[2])
{
    int exponent = n > 0 ? shifts[0] : 0;
    /*@ COUNTS(j, n, exponent); */
    for (int j = 0; j < n; j++) {
        exponent = smaller(exponent, shifts[j]);
    }
    sigma[0] = scaled_below(least, exponent);
    sigma[1] = scaled_above(most, exponent);
}
