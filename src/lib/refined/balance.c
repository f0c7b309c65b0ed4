/* Brings the rows and the columns of a matrix to one size together, so that their units leave no trace.
 *
 * First each line, a row or a column, is centred: a power of two puts its least and its largest entry equally far
 * from 1. That finds the units even where a matrix is sparse. A stray tiny entry misleads it, so a few sweeps of
 * Sinkhorn and Knopp's iteration follow, which divide each line by the sum of its sizes. */

struct range {
    double least; /* of the sizes that are not 0 */
    double most;
    double sum;
};

#define EMPTY_RANGE ((struct range){.least = DBL_MAX})

/*@ assigns \nothing; */
static STEP struct range range_with(struct range r, double x)
{
    const double size = fabs(x);
    const double counted = size > 0 ? size : DBL_MAX;
    return (struct range){counted < r.least ? counted : r.least, greater(size, r.most),
                          r.sum + size};
}

/*@ requires array: Readable(x, count);
    assigns \nothing;
*/
static struct range range_with_all(struct range r, const double *x, long long count)
{
    /*@ COUNTS(i, count, r); */
    for (long long i = 0; i < count; i++) {
        r = range_with(r, x[i]);
    }
    return r;
}

enum sweep { CENTRING, SUMMING };

/* What a line is multiplied by. */
/*@ assigns \nothing; */
static double factor_for(struct range r, enum sweep sweep)
{
    if (sweep == SUMMING) {
        return 1 / greater(r.sum, DBL_MIN);
    }
    const int centre = (exponent_of(r.least) + exponent_of(r.most)) / 2;
    return r.most > 0 ? ldexp(1, smaller(-centre, DBL_MAX_EXP - 1)) : 1;
}

/* Scales each column, and then each row. Returns whether some row has changed. */
/*@ requires matrix: 0 <= m && 0 <= n && Writable(a, Size(m, n));
    assigns a[0 .. Size(m, n) - 1];
*/
static bool sweep_lines(double *a, int m, int n, enum sweep sweep)
{
    /*@ COUNTS(j, n, a[0 .. Size(m, n) - 1]); */
    for (int j = 0; j < n; j++) {
        double *column = a + size_of(m, j);
        multiply_by(column, m, factor_for(range_with_all(EMPTY_RANGE, column, m), sweep));
    }
    double change = 0;
    /*@ COUNTS(i, m, change, a[0 .. Size(m, n) - 1]); */
    for (int i = 0; i < m; i++) {
        struct range row = EMPTY_RANGE;
        /*@ COUNTS(j, n, row); */
        for (int j = 0; j < n; j++) {
            row = range_with(row, a[size_of(m, j) + i]);
        }
        const double factor = factor_for(row, sweep);
        /*@ COUNTS(j, n, a[0 .. Size(m, n) - 1]); */
        for (int j = 0; j < n; j++) {
            a[size_of(m, j) + i] *= factor;
        }
        change += fabs(factor - 1);
    }
    return change > 0;
}

/* A dense matrix is centred in two or three sweeps, but along a chain of sparse rows the units travel one row
 * in each. A summing sweep rounds every entry twice, so there are few of those. */
enum { MOST_CENTRING_SWEEPS = 200, SUMMING_SWEEPS = 3 };

/*@ requires matrix: 0 <= m && 0 <= n && Writable(a, Size(m, n));
    assigns a[0 .. Size(m, n) - 1];
*/
static void balance_lines(double *a, int m, int n)
{
    /*@ COUNTS(count, MOST_CENTRING_SWEEPS, a[0 .. Size(m, n) - 1]); */
    for (int count = 0; count < MOST_CENTRING_SWEEPS;) {
        count = sweep_lines(a, m, n, CENTRING) ? count + 1 : MOST_CENTRING_SWEEPS;
    }
    /*@ COUNTS(count, SUMMING_SWEEPS, a[0 .. Size(m, n) - 1]); */
    for (int count = 0; count < SUMMING_SWEEPS; count++) {
        (void)sweep_lines(a, m, n, SUMMING);
    }
}
