/* Corrects x0 until what is unknown of its error is small beside the error of x. */

/* A check gains about 16 digits less those of the condition, and 30 are needed at most. */
#define MOST_CHECKS 12

/* What is unknown of an error may be this part of it. The bound is then within 1% of the true error. */
#define UNKNOWN_PART 0x1p-8

/* What a check leaves unknown: of each entry below full rank, and otherwise for each unit of its row of S.
 * A prediction makes no use of the signs of d. */
/*@ assigns \nothing; */
static double unknown_of(struct problem p, struct enclosure e)
{
    const double at_full_rank = (p.points.rows > 0) ? e.size : e.loose;
    return (p.rank < p.n) ? e.whole : at_full_rank;
}

/* Whether that is small for the entry in place k. An error counts as at least a rounding of the entry, and as no more if
 * x is to be improved. */
/*@ requires entry: Problem(p) && 0 <= k < p.n && Readable(x, p.n);
    assigns \nothing;
*/
static bool is_known(struct problem p, struct enclosure e, const double *x, bool improves, int k)
{
    const double high = get(p, X_HIGH, k);
    const double unknown = times(unknown_of(p, e), (p.rank < p.n) ? 1.0 : get(p, ROW_NORMS, k));
    bool known = unknown <= times(UNKNOWN_PART, times(0x1p-54, high));
    if (!known && !improves) {
        const double moved = guess_sum(x[pivot(p.jpvt, k) /*@ ghost (p.n) */], -high);
        const double error = guess_sum(moved, (p.rank < p.n) ? 0.0 : lifted(p, k).mid);
        known = unknown <= times(UNKNOWN_PART, error);
    }
    return known;
}

/*@ requires problem: Problem(p) && Readable(x, p.n);
    assigns \nothing;
*/
static bool all_known(struct problem p, struct enclosure e, const double *x, bool improves)
{
    int k = 0;
    /*@ COUNTS(k, p.n); */
    while ((k < p.n) && is_known(p, e, x, improves, k)) {
        k++;
    }
    return k == p.n;
}

/* Leaves x0 and d in the workspace. If the corrections have done harm, as with a poor helper, x0 is x again. */
/*@ requires side: Problem(p) && 0 <= j < p.b.high.columns && Readable(x, p.n);
    requires basis: VALUE(IS_BASIS(p, q));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, X_HIGH, SPARE));
    ensures enclosed: VALUE(IsNumber(\result.loose) ==> IS_ENCLOSED(p, q, j, \result));
*/
static struct enclosure enclose(struct problem p, struct basis q, int j, const double *x,
                                bool improves)
{
    start_from(p, x);
    struct enclosure e = check_x0(p, q, j);
    const double first = unknown_of(p, e);
    bool gains = is_tame(first);
    /*@ loop invariant kept: VALUE(KEPT(p, X_HIGH, SPARE));
        loop invariant enclosed: VALUE(IsNumber(e.loose) ==> IS_ENCLOSED(p, q, j, e));
        COUNTS(checks, MOST_CHECKS, e, gains, WORK(p)); */
    for (int checks = 1; gains && (checks < MOST_CHECKS) && !all_known(p, e, x, improves);
         checks++) {
        const double before = unknown_of(p, e);
        correct_x(p);
        e = check_x0(p, q, j);
        gains = times(2.0, unknown_of(p, e)) <= before;
    }
    if (!(unknown_of(p, e) <= times(2.0, first))) {
        start_from(p, x);
        e = check_x0(p, q, j);
    }
    return e;
}
