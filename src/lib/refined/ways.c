/* The rank, and then the ways to X, from the cheapest on until one has left no digit in doubt. */

struct workspace {
    struct data data;
    struct scratch scratch;
    struct equations equations;
    struct tableau tableau;
    struct answer best;
    struct answer trial;
};

/*@ predicate Room(struct workspace w) =
      Fits(w.data, w.scratch) && Equations(w.equations, w.data, w.scratch) && TableauRoom(w.tableau, w.data) &&
      w.tableau.places == w.equations.order && Answer(w.best, w.data) && Answer(w.trial, w.data);

    predicate Workspace(struct workspace w, struct system s) =
      Room(w) && System(s) && s.data == w.data && s.scratch == w.scratch;
*/
#define WAYS(w)                                                                                    \
    SCRATCH((w).scratch), FILLED((w).equations), FACTORED((w).equations), ANSWER((w).best),        \
        ANSWER((w).trial), REFINED((w).tableau), DOUBTS((w).tableau)

/* In pairs, the estimates of a large problem are some thousand times its true errors, and triples take ten
 * times as long. So there an entry with this estimate, which is 13 digits, is taken as right. */
#define NEARLY_SHARP 0x1p-44

/* At full row rank, w.best already has the answer from the rows. */
/*@ requires workspace: Workspace(w, s) && 0 < s.rank < s.data.n;
    assigns WAYS(w);
*/
static void solve_deficient(struct workspace w, struct system s)
{
    const double part = (double)w.data.m * w.data.n * s.rank > 1e6 ? NEARLY_SHARP : SHARP;
    /* If few of very many columns are dropped, it costs little to refine them, and the condition number
     * is often too large to be squared. */
    if (w.data.n - s.rank <= LANES && s.rank > 8 * TILE) {
        shortest_from_tableau(s, w.equations, w.tableau, IN_PAIRS, w.best);
    } else if (s.rank < w.data.m) {
        shortest_from_products(s, w.equations, w.best);
    }
    if (!is_within(s, w.best, 0, w.data.nrhs, part)) {
        shortest_from_tableau(s, w.equations, w.tableau, IN_TRIPLES, w.trial);
        answer_improve(w.best, w.trial) /*@ ghost (w.data) */;
    }
}

/* Solves a wide problem as if its rows were independent. Returns whether they plainly are, so that A need
 * not be factored. The scaled A has singular values from `least` to sqrt(n), and a factor n allows for the
 * columns that pivoting would choose and for the weights. */
/*@ requires workspace: Workspace(w, s) && s.rank == s.data.m < s.data.n;
    assigns WAYS(w);
    ensures system: System(s);
*/
static bool solve_wide(struct workspace w, struct system s, double rcond)
{
    const double n = w.data.n;
    const double least = ldexp(shortest_from_rows(s, w.equations, w.best), -top_exponent(w.data));
    return least > n * sqrt(n) * rcond;
}

/* Decides the rank of a system as it was measured. A negative rcond asks for the rank of the data. */
/*@ requires workspace: Workspace(w, s) && Spare(spare, w.data, w.scratch);
    assigns WAYS(w), NUMBERS(w.data), SPARE(spare, w.data);
    ensures workspace: Workspace(w, \result);
*/
static struct system find_rank(struct workspace w, struct spare spare, struct system s,
                               double rcond)
{
    s = system_try_cholesky(s, threshold_for(w.data.n, rcond));
    if (s.rank == w.data.n) {
        return s;
    }
    return rcond < 0 ? system_of_data(s, spare, w.equations.order) : system_factor(s, rcond);
}

/* The same, and refines X into w.best. The order of the columns may be left undecided, unless it is wanted. */
/*@ requires workspace: Workspace(w, s) && Spare(spare, w.data, w.scratch);
    assigns WAYS(w), NUMBERS(w.data), SPARE(spare, w.data);
    ensures workspace: Workspace(w, \result);
*/
static struct system find_answer(struct workspace w, struct spare spare, struct system s,
                                 double rcond, bool order_wanted)
{
    const struct data d = w.data;
    if (d.m < d.n) {
        const double threshold = threshold_for(d.n, rcond);
        s.rank = d.m;
        if (solve_wide(w, s, threshold) && is_within(s, w.best, 0, d.nrhs, SHARP)) {
            if (order_wanted) {
                (void)system_factor(s, threshold);
            }
            return s;
        }
    }
    s = find_rank(w, spare, s, rcond);
    if (s.rank == 0 || d.nrhs == 0) {
        answer_reset(w.best, 0) /*@ ghost (d) */;
    } else if (s.rank < d.n) {
        solve_deficient(w, s);
    } else if (is_regular(s)) {
        solve_unique(s, w.best);
    } else {
        answer_reset(w.best, INFINITE) /*@ ghost (d) */;
    }
    return s;
}
