/* Refines x until A'W (A x - b) = c, from residuals in extended precision.
 *
 * With c = 0, x minimises |A x - b|. With b = 0, r = A x is the shortest solution of A'r = c.
 *
 * For a residual g of those equations, z = inv(R') g has the norm of A times the error of x. That norm
 * falls in each step by about the rounding unit times the condition number, and not by its square,
 * because R comes from a QR factorization. So |z| measures the error of r, and `inverse` |z| that of x. */

/* A step that leaves more than this part of the error is taken as the end of the progress. */
#define PROGRESS 0.75
/* So many steps at that rate gain 2^-160, the precision of a triple. */
enum { MOST_STEPS = 400 };

/* One step. `changes` has the last |z| of each lane, and receives the new one. `errors` receives an estimate
 * for the vector that is wanted, x or r, in norm; it is infinite unless that has converged. Returns whether
 * some lane needs another step, and may gain by it. */
/*@ requires pass: Pass(s, p) && Writable(changes, LANES) && Writable(errors, LANES);
    assigns VECTORS(s.scratch), changes[0 .. LANES - 1], errors[0 .. LANES - 1];
*/
static bool step(struct system s, struct pass p, double *changes, double *errors)
{
    const struct scratch w = s.scratch;
    const double *wanted = p.keeps_r ? w.r : w.x;
    const int length = p.keeps_r ? s.data.m : s.rank;
    double noise[LANES];
    double z[LANES];
    double norms[LANES];
    copy(w.before, w.x, (long long)ENTRY * s.rank);
    copy(w.g, w.c, (long long)ENTRY * s.rank);
    add_residuals(s, p, 0, s.data.m, noise);
    correct(s, z);
    find_norms(norms, wanted, length);

    /* The rounding of r enters z as it is, and that of g through inv(R'). */
    const double unit = product_unit((double)s.data.m + s.rank, p.precision) * s.largest;
    /*@ COUNTS(l, LANES, noise[0 .. LANES - 1]); */
    for (int l = 0; l < LANES; l++) {
        noise[l] *= unit * sqrt(s.rank) * s.inverse;
    }
    add_sizes(noise, w.x, s.rank, unit * sqrt(s.data.m));

    /* Without a better rate: while steps gain PROGRESS, the error was at most 4 |z|, and has not grown. */
    const double part_left = s.rate > 4 ? 4 : s.rate;
    const double amplified = p.keeps_r ? 1 : s.inverse;
    /* In pairs, an error of 2^-80 of the norm is enough for every digit of an entry that is 2^-28 of it. */
    const double enough = p.precision == IN_PAIRS ? 0x1p-80 : 0;
    bool more = false;
    /*@ COUNTS(l, LANES, more, changes[0 .. LANES - 1], errors[0 .. LANES - 1]); */
    for (int l = 0; l < LANES; l++) {
        const double left = amplified * part_left * z[l];
        const double floor = amplified * noise[l];
        errors[l] = left <= 16 * floor + 0x1p-50 * norms[l] ? left + 2 * floor : INFINITE;
        more = more || (left > floor + enough * norms[l] && z[l] < PROGRESS * changes[l]);
        changes[l] = z[l];
    }
    return more;
}

/* A first x, which needs no more than doubles. */
/*@ requires pass: Pass(s, p);
    assigns VECTORS(s.scratch);
*/
static void guess(struct system s, struct pass p)
{
    const struct scratch w = s.scratch;
    double unused[LANES];
    clear(w.x, (long long)ENTRY * s.rank);
    copy(w.g, w.c, (long long)ENTRY * s.rank);
    if (p.sides > 0) {
        add_residuals(s, (struct pass){p.first, p.sides, ONLY_G, false, IN_DOUBLES}, 0, s.data.m,
                      unused);
    }
    correct(s, unused);
}

/* Solves for the b of the pass and the -c in the scratch, from the x there.
 * `errors` receives an estimate for each lane. It holds if the system is regular. */
/*@ requires pass: Pass(s, p) && Writable(errors, LANES);
    assigns VECTORS(s.scratch), errors[0 .. LANES - 1];
*/
static void iterate(struct system s, struct pass p, double *errors)
{
    double changes[LANES];
    fill(changes, LANES, INFINITE);
    /*@ COUNTS(count, MOST_STEPS, VECTORS(s.scratch), changes[0 .. LANES - 1], errors[0 .. LANES - 1]); */
    for (int count = 0; count < MOST_STEPS;) {
        count = step(s, p, changes, errors) ? count + 1 : MOST_STEPS;
    }
    if (p.keeps_r) { /* r has not had the last correction */
        copy(s.scratch.before, s.scratch.r, (long long)ENTRY * s.data.m);
        p.products = ONLY_R;
        add_residuals(s, p, 0, s.data.m, changes);
    }
}

/* Whether steps reduce every error. Where the condition number does not promise it, it is tried. If the
 * columns are in truth dependent, the iteration still converges for any b, to one solution of many. It
 * cannot for a c at random: the part of c in the null space stays in z, whose norm must here fall to 2^-20. */
/*@ requires system: System(s);
    assigns VECTORS(s.scratch);
*/
static bool is_regular(struct system s)
{
    if (s.rate < 0x1p-8 || !(s.inverse <= DBL_MAX)) {
        return s.inverse <= DBL_MAX;
    }
    double errors[LANES];
    const struct pass p = {0, 0, BOTH, false, IN_TRIPLES};
    scatter(s.scratch.c, s.rank);
    guess(s, p);
    iterate(s, p, errors);
    bool regular = true;
    /*@ COUNTS(l, LANES, regular); */
    for (int l = 0; l < LANES; l++) {
        regular = regular && errors[l] <= 0x1p-20 * s.inverse;
    }
    return regular;
}

/* Entry i of x or r; or 0, if it is within the error and the last step still moved it. An entry that is
 * tiny but real stands still. One that is noise does so for 20 bits only by a chance of one in a million.
 * Underflow can stand still too, so what is near it counts as noise. */
/*@ requires entry: Pass(s, p) && 0 <= i < (p.keeps_r != 0 ? s.data.m : s.rank) && 0 <= lane < LANES;
    assigns \nothing;
*/
static struct pair settled(struct system s, struct pass p, int i, int lane, double error)
{
    const long long place = (long long)ENTRY * i;
    const struct triple value = triple_at((p.keeps_r ? s.scratch.r : s.scratch.x) + place, lane);
    const double size = fabs(value.high);
    const double move = fabs(value.high - s.scratch.before[place + lane]);
    return size > error || move + 0x1p-1022 < 0x1p-20 * size
               ? exact_sum(value.high, value.middle + value.low)
               : (struct pair){0, 0};
}
