/* The proved bound of codls_fit. At full rank the solve has left a helper, so A is neither copied nor factored again. */

/* The doubles are the checker's results and its workspace, the estimated errors, and the helper. */
struct proving {
    int ldwork; /* 0, if the solve's helper is of no use */
    long long errors;
    long long helper;
    long long doubles;
};

/*@ predicate Proving(struct proving at, struct codls_problem p) = Given(p) && p.n <= INT_MAX / 4 && 0 <= at.ldwork &&
      (at.ldwork > 0 ==> CheckSizes(p, p.n, at.ldwork)) && at.errors == FoundSize(p) + at.ldwork && at.helper == at.errors + Size(p.n, p.nrhs) &&
      at.doubles == at.helper + (at.ldwork > 0 ? Size(p.n, 2 * p.n) : 0) && at.doubles < MOST_DOUBLES;

    predicate Solution(struct codls_solution s, struct codls_problem p) = Writable(s.x, Size(p.n, p.nrhs)) &&
      (s.error == \null || Writable(s.error, Size(p.n, p.nrhs))) && (s.columns == \null || \valid(s.columns + (0 .. p.n - 1))) &&
      (s.bound == \null || (Writable(s.bound, Size(p.n, p.nrhs)) && Writable(s.prediction_bound, Size(p.points, p.nrhs))));
*/
/* clang-format off */
#define SOLUTION(s, p) (s).x[0 .. Size((p).n, (p).nrhs) - 1], (s).error[0 .. Size((p).n, (p).nrhs) - 1], (s).columns[0 .. (p).n - 1], \
    (s).bound[0 .. Size((p).n, (p).nrhs) - 1], (s).prediction_bound[0 .. Size((p).points, (p).nrhs) - 1]
/* clang-format on */

/*@ assigns \result \from p;
    ensures task: \result.m == p.m && \result.n == p.n && \result.nrhs == p.nrhs && \result.a == p.a && \result.b == p.b && \result.weights == p.weights;
*/
static struct task task_of(struct codls_problem p)
{
    return (struct task){.m = p.m,
                         .n = p.n,
                         .nrhs = p.nrhs,
                         .a = p.a,
                         .b = p.b,
                         .weights = p.weights,
                         .rcond = is_zero(p.rcond) ? -1 : p.rcond};
}

/* The solve knows only the doubles. The checker's corrections then take X to the solution for the pairs. */
/*@ assigns \nothing; */
static bool has_low_parts(struct codls_problem p)
{
    return p.a_low != NULL || p.b_low != NULL || (p.weights != NULL && p.weights_low != NULL);
}

/* Its `doubles` are MOST_DOUBLES or more if it is beyond any memory. */
/*@ requires problem: Given(p);
    assigns \nothing;
    ensures plan: \result.doubles < MOST_DOUBLES ==> Proving(\result, p);
*/
static struct proving proving_for(struct codls_problem p)
{
    if (p.n > INT_MAX / 4) {
        return (struct proving){.doubles = MOST_DOUBLES};
    }
    const long long needed = p.n <= p.m && p.weights == NULL ? checker_workspace(p.m, p.n, p.n) : 0;
    const int ldwork = needed > 0 && needed <= INT_MAX ? (int)needed : 0;
    const long long errors = found_size(p) + ldwork;
    const long long helper = errors + limited(size_of(p.n, p.nrhs));
    return (struct proving){.ldwork = ldwork,
                            .errors = errors,
                            .helper = helper,
                            .doubles = helper + (ldwork > 0 ? limited(size_of(p.n, 2 * p.n)) : 0)};
}

/* Has the checker bound the X that starts `work`, in whichever way serves. */
/*@ requires plan: Proving(at, p) && Writable(work, at.doubles) && \valid(order + (0 .. 2 * p.n - 1));
    requires apart: at.ldwork > 0 ==> CheckOutput(p, p.n, work + at.helper, work, at.errors);
    assigns work[0 .. at.doubles - 1], order[0 .. 2 * p.n - 1];
*/
static struct outcome add_bound(struct codls_problem p, struct proving at, struct outcome found,
                                double *work, int *order)
{
    if (at.ldwork > 0 && found.has_helper) {
        found.sigma =
            run_checker(p, p.n, order, has_low_parts(p), work + at.helper, work, at.ldwork);
        return found;
    }
    const long long size = size_of(p.n, p.nrhs);
    const struct codls_problem given = p;
    struct codls_solution s = {.x = work,
                               .columns = order,
                               .rank = found.rank,
                               .basic = found.basic,
                               .bound = work + size,
                               .prediction_bound = work + 2 * size,
                               .improve = has_low_parts(p)};
    found.info = codls_check(&given, &s);
    found.sigma = (struct singular_values){s.sigma[0], s.sigma[1]};
    return found;
}

/*@ requires plan: Proving(at, p) && Solution(out, p) && Readable(work, at.doubles) && \valid_read(order + (0 .. p.n - 1));
    assigns SOLUTION(out, p);
*/
static void give_solution(struct codls_problem p, struct proving at, const double *work,
                          const int *order, struct codls_solution out)
{
    const long long size = size_of(p.n, p.nrhs);
    copy(out.x, work, size);
    give_columns(out.columns, order, p.n);
    if (out.error != NULL) { /* the solve's estimate knows nothing of low parts */
        copy(out.error, work + (has_low_parts(p) ? size : at.errors), size);
    }
    if (out.bound != NULL) {
        copy(out.bound, work + size, size);
        copy(out.prediction_bound, work + 2 * size, size_of(p.points, p.nrhs));
    }
}

/*@ requires plan: Proving(at, p) && Solution(out, p) && Writable(work, at.doubles) && \valid(order + (0 .. 2 * p.n - 1));
    requires apart: at.ldwork > 0 ==> CheckOutput(p, p.n, work + at.helper, work, at.errors);
    assigns work[0 .. at.doubles - 1], order[0 .. 2 * p.n - 1], SOLUTION(out, p);
*/
static struct outcome prove_in(struct codls_problem p, struct proving at, double *work, int *order,
                               struct codls_solution out)
{
    const struct outputs own = {.x = work,
                                .error = work + at.errors,
                                .columns = order,
                                .helper = at.ldwork > 0 ? work + at.helper : NULL};
    struct outcome found = refine(task_of(p), own);
    if (found.info == 0) {
        found = add_bound(p, at, found, work, order);
    }
    if (found.info == 0) {
        give_solution(p, at, work, order, out);
    }
    return found;
}

/* Not proved: that this block holds the two arrays, and is none of the caller's. */
/*@ requires plan: Proving(at, p) && Solution(out, p);
    terminates \true;
    assigns SOLUTION(out, p);
*/
static struct outcome prove_on_heap(struct codls_problem p, struct proving at,
                                    struct codls_solution out)
{
    double *block = calloc((size_t)(at.doubles + p.n + 1), sizeof(double));
    if (block == NULL) {
        return (struct outcome){.info = CODLS_NO_MEMORY};
    }
    const struct outcome found = prove_in(p, at, block, (int *)(block + at.doubles), out);
    free(block);
    return found;
}

/*@ requires arrays: ClaimSizes(p, 0) ==> Given(p) && Solution(out, p);
    assigns SOLUTION(out, p);
*/
static struct outcome refine_and_prove(struct codls_problem p, struct codls_solution out)
{
    const int info = claim_fault(p, 0);
    if (info != 0) {
        return (struct outcome){.info = info};
    }
    const struct proving at = proving_for(p);
    return at.doubles < MOST_DOUBLES ? prove_on_heap(p, at, out)
                                     : (struct outcome){.info = CODLS_NO_MEMORY};
}
