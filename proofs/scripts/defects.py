"""The defects that mutants.py plants. The lessons know some by their numbers, so a new one goes at the end."""

from typing import NamedTuple


class Defect(NamedTuple):
    title: str
    file: str
    function: str
    right: str  # looked for in the function's body, if the file has it
    wrong: str
    goal: str  # the start of the name of what breaks, after that of the function
    also: tuple[str, str] = ("", "")  # a second change in the same function


UNSAFE = [
    Defect("a loop runs one entry too far", "src/core/vector.c", "vector_scale",
           "i < hi; i++", "i <= hi; i++", "assert_rte_mem_access"),
    Defect("the workspace is one short", "src/core/arguments.c", "codls_workspace_size",
           "+ 1LL", "+ 0LL", "ensures_size"),
    Defect("the workspace bound is computed in int", "src/core/arguments.c", "codls_workspace_size",
           "3LL * n", "3 * n", "assert_rte_signed_overflow"),
    Defect("the check of NRHS is dropped", "src/core/arguments.c", "first_illegal_scalar",
           "(nrhs < 0)", "(false)", "ensures_first"),
    Defect("a NaN passes for RCOND", "src/core/arguments.c", "first_illegal_scalar",
           "!((rcond >= 0.0) && (rcond <= 1.0))", "(rcond < 0.0) || (rcond > 1.0)", "ensures_first"),
    Defect("LDB is checked against M alone", "src/core/arguments.c", "first_illegal_scalar",
           "larger(1, larger(m, n))", "larger(1, m)", "ensures_first"),
    Defect("LDA is used for LDB", "src/core/driver.c", "codls_mb02qd",
           "nrhs, ldb};", "nrhs, lda};", "call_matrix_is_finite_2_requires_matrix"),
    Defect("X is checked in M rows, not N", "src/core/driver.c", "codls_mb02qd",
           "matrix_is_finite(matrix_b, n)", "matrix_is_finite(matrix_b, m)", "legal_ensures_finite"),
    Defect("RANK is cleared before an error is returned", "src/core/driver.c", "codls_mb02qd",
           "info = -8;", "*rank = 0; info = -8;", "a_not_finite_ensures_a_nothing"),
    Defect("half of a pivot swap is lost", "src/core/permutation.c", "permutation_swap",
           "jpvt[k] = kept;", "(void)kept;", "ensures_exchanged"),
    Defect("an initial column is not moved", "src/core/permutation.c", "permutation_start",
           "initial ? count : j", "j", "loop_invariant_initial_preserved"),
    Defect("JPVT is taken to start at 0", "src/core/permutation.c", "permutation_apply",
           "jpvt[i] - 1", "jpvt[i]", "assert_rte_mem_access"),
    Defect("the last initial column is pivoted", "src/core/qr.c", "qr_pivot",
           "(k < f.initial)", "(k < (f.initial - 1))", "ensures_initial"),
    Defect("a column takes the padding along", "src/core/matrix.c", "matrix_column",
           "a.rows};", "a.ld};", "ensures_address"),
    Defect("a column's offset is computed in int", "src/core/matrix.c", "column_start",
           "(long long)j * ld", "j * ld", "assert_rte_signed_overflow"),
    Defect("infinity passes for finite", "src/core/vector.c", "is_finite",
           " && (x <= DBL_MAX)", "", "ensures_exact"),
    Defect("four rows are taken when three remain", "src/core/tuned/substitute.c", "substitute_columns",
           ">= 4", ">= 3", "call_substitute_pairs_requires_batch"),
    Defect("an extreme right-hand side is never left", "src/core/solution.c", "solution_compute",
           "first++;", "", "loop_variant_decrease"),
    Defect("Y is read with leading dimension LDB", "src/core/solution.c", "insert_free",
           "column_start(j, n - rank)", "column_start(j, b.ld)", "call_vector_fill_requires_given"),
    Defect("the Fortran entry swaps M and N", "src/lib/fortran.c", "mb02qd_",
           "*iniper, *m, *n,", "*iniper, *n, *m,", "call_codls_mb02qd_requires_arrays"),
]

# These pass the safety proof.
WRONG = [
    Defect("an update has the wrong sign", "src/core/vector.c", "vector_subtract",
           "target[i] -=", "target[i] +=", "loop_invariant_value_preserved"),
    Defect("a reflector loses its tau", "src/core/reflector.c", "reflector_apply",
           "w = tau * (x.at[k]", "w = (x.at[k]", "assert_weight"),
    Defect("tau has the wrong sign", "src/core/reflector.c", "reflector_in_scale",
           "(beta - head) / beta", "(head - beta) / beta", "ensures_value"),
    Defect("Z is applied for Z'", "src/core/apply_z.c", "apply_z_to_vector",
           "tau.at[k], k, rank", "tau.at[rank - 1 - k], rank - 1 - k, rank", "loop_invariant_value_preserved",
           ("matrix_get_row(a, k,", "matrix_get_row(a, rank - 1 - k,")),
    Defect("the inverse permutation is applied", "src/core/permutation.c", "permutation_apply",
           "x.at[jpvt[i] - 1] = scratch.at[i]", "x.at[i] = scratch.at[jpvt[i] - 1]", "loop_invariant_placed_preserved"),
    Defect("the last reflector is skipped on B", "src/core/apply_q.c", "apply_q_to_vector",
           "k < steps; k++", "k < (steps - 1); k++", "ensures_value"),
    Defect("the shortest column is the pivot", "src/core/qr.c", "longest_column",
           "norm > longest", "norm < longest", "loop_invariant_value_preserved"),
    Defect("A's scale stays on X", "src/core/extreme.c", "extreme_solve",
           "d.scale / extreme_project", "1.0 / extreme_project", "ensures_value"),
    Defect("SVAL(2) keeps its scale", "src/core/driver.c", "report",
           "c.smin / d.scale", "c.smin", "ensures_value"),
    Defect("the diagonal multiplies instead of dividing", "src/core/substitute.c", "substitute",
           "x.at[k] / column.at[k]", "x.at[k] * column.at[k]", "assert_step"),
    Defect("a reflector of Z misses the row above its own", "src/core/rz_row.c", "rz_clear_row",
           "i < k; i++", "i < (k - 1); i++", "ensures_value"),
    Defect("the rank test forgets SVLMAX", "src/core/condition.c", "condition_test",
           " && (before.least <= smin)", "", "ensures_value"),
    Defect("the estimator's vector is not kept a unit vector", "src/core/condition.c", "estimate_grow",
           "vector_scale(x, t.s, 0, k);", "", "ensures_value"),
    Defect("the free elements are ignored", "src/core/vector.c", "vector_fill",
           "(given == NULL) ? 0.0 : given[i - lo]", "0.0", "loop_invariant_value_preserved"),
    Defect("a lane is lost from every sum", "src/core/tuned/lanes.c", "lanes_total",
           "(half[1] + half[3])", "half[1]", "ensures_value"),
    Defect("one sum of four gets another's term", "src/core/tuned/quad.c", "quad_add",
           "+= terms.c", "+= terms.b", "ensures_value"),
    Defect("a pair's cross term has the wrong sign", "src/core/tuned/pair.c", "pair_weigh",
           "dot1 - (h.cross", "dot1 + (h.cross", "ensures_value"),
    Defect("a block's cross term starts a row early", "src/core/tuned/block.c", "block_make",
           "lanes_dot(k + 2,", "lanes_dot(k + 1,", "ensures_value"),
    Defect("a block's second pair takes the wrong cross term", "src/core/tuned/block.c", "block_weigh",
           "s.b * h.cross.b", "s.b * h.cross.c", "ensures_value"),
    Defect("a block reaches a column that is ahead", "src/core/tuned/settle.c", "settle_next",
           "!= (double)from", "< (double)from", "ensures_value"),
    Defect("a band takes the cross terms of another reflector", "src/core/tuned/strip.c", "strip_find_weights",
           "matrix_column(cross, k)", "matrix_column(cross, 0)", "loop_invariant_value_preserved"),
    Defect("a column is left waiting", "src/core/tuned/settle.c", "settle",
           "j < f.a.columns; j++", "j < (f.a.columns - 1); j++", "ensures_value"),
    Defect("R22 is left waiting", "src/core/tuned/qr.c", "qr_take_steps",
           "settle(f, s.unit, s.settled, qr.steps);", "", "ensures_value"),
    Defect("a downdate adds", "src/core/tuned/deferred.c", "deferred_downdate",
           "SQUARES(f)[j] -", "SQUARES(f)[j] +", "ensures_value"),
    Defect("a rival wins by its old square", "src/core/tuned/pivot.c", "pivot_contest",
           "deferred_catch_up(f, before.unit, before.settled, k, j);", "", "loop_invariant_leads_preserved"),
    Defect("a displaced column leaves its count behind", "src/core/tuned/qr.c", "qr_swap",
           "HAD(f)[k]);", "HAD(f)[j]);", "ensures_value"),
    Defect("a band misses the row above it", "src/core/tuned/rz.c", "rz_reflect_above",
           "(row < top)", "(row < (top - 1))", "ensures_value"),
    Defect("four unknowns are found with a wrong entry of T11", "src/core/tuned/substitute.c", "substitute_corner",
           "c * u2[k + 1]", "c * u2[k]", "ensures_value"),
]

# Each of these would pass if the contract said less, or if the scripts checked less.
SLY = [
    Defect("RCOND has no effect", "src/core/condition.c", "smaller_value",
           "return (struct turn)", "return (h != 0.0) ? other : (struct turn)", "ensures_value"),
    Defect("INFO is always 1", "src/core/driver.c", "codls_mb02qd", "info = 0;", "info = 1;", "legal_ensures_finite"),
    Defect("the Fortran entry clears RANK", "src/lib/fortran.c", "mb02qd_",
           "Returned))); */", "Returned))); */ if (result >= 0) { *rank = 0; }", "legal_ensures_factors"),
    Defect("an unused scalar factor is 1", "src/core/tuned/qr.c", "qr_start",
           "pivot_measure(f,", "vector_set(f.tau, f.tau.length - 1, 1.0); pivot_measure(f,", "ensures_factors"),
    Defect("0 is divided by 0", "src/core/condition.c", "cofactor", "= fabs(h)", "= (h * h) / fabs(h)", "assert_codls_divisor"),
    Defect("a shared function is wrong in the tuned build alone", "src/core/vector.c", "vector_set",
           "x.at[k] = value;", "#ifdef CODLS_PLAIN\nx.at[k] = value;\n#else\nx.at[k] = -value;\n#endif", "ensures_value"),
    Defect("a lemma of the tuned build is false", "spec/tuned.h", "lemmas",
           "#define NONZERO", "/*@ lemma wish: \\forall integer j; ColumnStart(j, 1) == 0; */\n#define NONZERO", "wish"),
    Defect("a false claim is labelled as a run-time check", "src/core/vector.c", "vector_set",
           "x.at[k] = value;", "/*@ assert rte: EXACTLY(value == -value); */ x.at[k] = -value;", "assert_rte"),
    Defect("a stray write hides behind an underflow", "src/core/vector.c", "vector_set", "x.at[k] = value;",
           "const double tiny = 0x1p-600; if ((tiny * tiny) > 0.0) { x.at[x.length] = value; } x.at[k] = value;", "assert_rte_mem_access"),
]

# These are right over the reals, but lose digits.
UNSTABLE = [
    Defect("a large constant is added to a sum and taken away", "src/core/sums.c", "vector_dot",
           "sum += v.at[i] * x.at[i];", "sum += ((v.at[i] * x.at[i]) + 1e10) - 1e10;", "loop_invariant_value_preserved"),
    Defect("beta takes the sign that cancels", "src/core/reflector.c", "reflector_in_scale", "-copysign(", "copysign(", "assert_sign"),
    Defect("a sum of squares is found as a difference", "src/core/scaling.c", "hypotenuse",
           "(x * x) + (y * y);", "((x + y) * (x + y)) - (2.0 * (x * y));", "ensures_value"),
    Defect("an unknown is found by way of a large constant", "src/core/substitute.c", "substitute",
           "x.at[k] / column.at[k];", "((x.at[k] / column.at[k]) + 0x1p40) - 0x1p40;", "assert_step"),
    Defect("tau is found by a cancellation", "src/core/reflector.c", "reflector_in_scale",
           "(beta - head) / beta", "(((beta - head) + 0x1p40) - 0x1p40) / beta", "ensures_value"),
    Defect("an extreme unknown loses its small terms", "src/core/extreme.c", "extreme_substitute",
           "rank)) / v.at[k];", "rank) + 1.0 - 1.0) / v.at[k];", "assert_unknown"),
]

# These are unsafe, in the rest of the library.
OUTSIDE_CORE = [
    Defect("rows are counted by the binade of an entry that is taken to be at most 1", "src/lib/refined/factor.c", "gather",
           "column[i] *= sqrt(d.weights[i]);", "int starts[1077]; starts[2 - exponent_of(column[i] + 0x1p-1074)] = 1;",
           "assert_rte_index_bound"),
    Defect("an exponent is not limited", "src/lib/exponent.h", "exponent_of",
           "larger(-BEYOND_RANGE, smaller(exponent, BEYOND_RANGE))", "exponent", "ensures_range"),
    Defect("the columns' numbers are taken to start at 0", "src/lib/refined/system.c", "column_in",
           "d.order[place] - 1", "d.order[place]", "ensures_column"),
    Defect("the vectors lack their spare tile", "src/lib/refined/workspace.c", "layout_of",
           "(k + TILE)", "k", "ensures_laid"),
]

# These make the bound too small, or let it overflow.
UNSOUND = [
    Defect("the radius of one factor is left out of a product", "src/bound/ball.c", "ball_product",
           " + product(x.rad, fabs(y.mid))", "", "ensures_nearly"),
    Defect("the rounding of a sum is left out of its radius", "src/bound/ball.c", "ball_add", " + (UNIT * fabs(mid))", "", "ensures_adds"),
    Defect("an upper bound is rounded down", "src/bound/upper.c", "above", "* UP", "* DOWN", "ensures_above"),
    Defect("a lower bound is rounded up", "src/bound/upper.c", "inverse_below", "below(inverse(", "above(inverse(", "ensures_below"),
    Defect("underflow is forgotten", "src/bound/upper.c", "above", "(x + FLOOR)", "x", "ensures_above"),
    Defect("alpha is not tested", "src/bound/upper.c", "amplified", "(fabs(alpha) <= 0x1.fffp-1)", "is_tame(alpha)", "call_inverse_requires_range"),
    Defect("the test of alpha is ignored", "src/bound/basis.c", "check_basis", "proved = is_tame(gain)", "proved = usable", "assert_gain"),
    Defect("the uncertainty is ignored", "src/bound/ball.c", "doubt_of", "fabs(uncertainty) + UNIT", "UNIT", "ensures_doubt"),
    Defect("a NaN passes for a tame number", "src/bound/upper.c", "is_tame", "fabs(x) <= MOST_FACTOR", "!(fabs(x) > MOST_FACTOR)", "ensures_tame"),
    Defect("a sum may overflow", "src/bound/upper.c", "plus", "(fabs(y) <= MOST_TERM)", "(fabs(y) <= DBL_MAX)", "assert_codls_no_overflow"),
    Defect("Q'Q is taken to be triangular", "src/bound/basis.c", "find_alpha", "plus(sum, sum)", "sum", "ensures_covers"),
    Defect("X need not be shortest", "src/bound/errors.c", "whole_error", "plus(sum, times(h, h))", "sum", "ensures_covers"),
    Defect("y is taken to be in the span of the kept columns", "src/bound/offset.c", "find_offset", "plus(off, missed)", "off", "ensures_offset"),
    Defect("Z is taken on trust", "src/bound/inverse.c", "find_spill", "plus(find_flaw(p), leaked)", "leaked", "ensures_spill"),
]

DEFECTS = UNSAFE + WRONG + SLY + UNSTABLE + OUTSIDE_CORE + UNSOUND
