#include "solution.h"

#include "extreme.h"

static void insert_free(struct matrix b, int j, int rank, int n, const double *y)
{
    const double *given = ((y == NULL) || (rank == n)) ? NULL : &y[column_start(j, n - rank)];
    /*@ assert free: VALUE(Equal(Given(given, n - rank), Free(y, n - rank, j))); */
    vector_fill(matrix_column(b, j), given, rank, n);
}

/* The same for a batch. */
/*@ requires batch: Batch(b, first, last) && 0 <= rank <= n <= b.rows;
    requires free: FreeElements(y, n, b);
    CHANGES_COLUMNS(b, first, last);
    ensures value: VALUE(\forall integer j; first <= j < last ==>
      Equal(COLUMN(b, j), Spliced(\old(COLUMN(b, j)), \old(Free(y, n - rank, j)), rank, n)));
*/
static void insert_free_elements(struct matrix b, int first, int last, int rank, int n,
                                 const double *y)
{
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==>
          Equal(COLUMN(b, l), Spliced(\at(COLUMN(b, l), Pre), \at(Free(y, n - rank, l), Pre), rank, n)));
        OVER_COLUMNS(b, first, j, last); */
    for (int j = first; j < last; j++) {
        /*@ assert free: VALUE(Equal(Free(y, n - rank, j), Free{Pre}(y, n - rank, j))); */
        insert_free(b, j, rank, n, y);
    }
}

static void permute_solutions(struct matrix b, int first, int last, int n, const int *jpvt,
                              struct vector scratch)
{
    /*@ loop invariant done: VALUE(\forall integer l; first <= l < j ==>
          Scattered(\at(COLUMN(b, l), Pre), Order(jpvt, n), COLUMN(b, l), n));
        OVER_COLUMNS(b, first, j, last, scratch.at[0 .. scratch.length - 1]); */
    for (int j = first; j < last; j++) {
        permutation_apply(n, jpvt, matrix_column(b, j), scratch);
        /*@ assert finished: VALUE(Scattered(Column(\at(MAT(b), Pre), j), Order(jpvt, n), COLUMN(b, j), n)); */
        /*@ assert one_column: VALUE(ONLY_CHANGED(b, j)); */
    }
}

/*@ requires state: Solvable(d, b) && Batch(b, first, last) && FreeElements(y, d.a.columns, b);
    requires regular: VALUE(Regular(MAT(d.a), d.tau_z.length) && d.scale == 1);
    CHANGES_COLUMNS(b, first, last, d.scratch.at[0 .. d.scratch.length - 1]);
    ensures kept: VALUE(FACTORS_KEPT(d));
    ensures value: VALUE(\forall integer j; first <= j < last ==>
      ScaledSolution(\old(FACTORS(d)), d.scale, \old(COLUMN(b, j)), \old(FREE(y, d, j)), COLUMN(b, j)));
*/
static void solve_batch(struct decomposition d, struct matrix b, int first, int last,
                        const double *y)
{
    const int rank = d.tau_z.length;
    apply_q(d.a, d.tau_q, d.qr.steps, b, first, last);
    /*@ assert matrix: VALUE(MAT_KEPT(d.a)); */
    back_substitute(d.a, rank, b, first, last);
    /*@ assert free: VALUE(FREE_KEPT(y, d, b)); */
    insert_free_elements(b, first, last, rank, d.a.columns, y);
    /*@ assert kept: VALUE(MAT_KEPT(d.a) && VEC_KEPT(d.tau_z)); */
    apply_z(d.a, d.tau_z, b, first, last, d.scratch);
    permute_solutions(b, first, last, d.a.columns, d.jpvt, d.scratch);
}

/* The end of the batch that starts at `first`. It is empty if that right-hand side is extreme. */
/*@ requires state: Solvable(d, b) && 0 <= first <= b.columns && FreeElements(y, d.a.columns, b);
    requires regular: VALUE(SOLVABLE(d));
    assigns \nothing;
    ensures within: first <= \result <= b.columns;
    ensures unscaled: VALUE(first < \result ==> d.scale == 1);
*/
static int batch_end(struct decomposition d, struct matrix b, int first, const double *y)
{
    const int end = first + smaller(BATCH, b.columns - first);
    int last = first;
    /*@ loop invariant first <= last <= end;
        loop invariant unscaled: VALUE(first < last ==> d.scale == 1);
        loop assigns last;
        loop variant end - last;
    */
    while ((last < end) && !is_extreme(d, b, last, y)) {
        last++;
    }
    return last;
}

static void solution_compute(struct decomposition d, struct matrix b, const double *y)
{
    int first = 0;
    /*@ loop invariant kept: VALUE(FACTORS_KEPT(d));
        loop invariant done: VALUE(\forall integer j; 0 <= j < first ==>
          ScaledSolution(\at(FACTORS(d), Pre), d.scale, \at(COLUMN(b, j), Pre), \at(FREE(y, d, j), Pre), COLUMN(b, j)));
        OVER_COLUMNS(b, 0, first, b.columns, d.scratch.at[0 .. d.scratch.length - 1]); */
    while (first < b.columns) {
        /*@ split first; */
        const int last = batch_end(d, b, first, y);
        /*@ split last; */
        /*@ assert free: VALUE(FREE_KEPT(y, d, b)); */
        if (first < last) {
            solve_batch(d, b, first, last, y);
            first = last;
        } else {
            extreme_solve(d, b, first, y);
            first++;
        }
    }
}
