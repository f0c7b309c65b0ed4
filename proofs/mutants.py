"""Plants one defect at a time in a copy of the core, and shows that it breaks a named goal, which
is proved without it or is not needed at all. Usage: mutants.py OUTPUT_DIR [NUMBER...]"""

import re
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import wp


class Mutant(NamedTuple):
    defect: str
    file: str
    function: str
    right: str
    wrong: str
    goal: str
    also: tuple[str, str] = ("", "")  # a second change in the same function


UNSAFE = [
    Mutant("a loop runs one entry too far", "core/vector.c", "vector_scale",
           "i < hi; i++", "i <= hi; i++", "assert_rte_mem_access"),
    Mutant("the workspace is one short", "core/arguments.c", "codls_workspace_size",
           "+ 1LL", "+ 0LL", "ensures_size"),
    Mutant("the workspace bound is computed in int", "core/arguments.c", "codls_workspace_size",
           "3LL * n", "3 * n", "assert_rte_signed_overflow"),
    Mutant("the check of NRHS is dropped", "core/arguments.c", "first_illegal_scalar",
           "(nrhs < 0)", "(false)", "ensures_first"),
    Mutant("a NaN passes for RCOND", "core/arguments.c", "first_illegal_scalar",
           "!((rcond >= 0.0) && (rcond <= 1.0))", "(rcond < 0.0) || (rcond > 1.0)", "ensures_first"),
    Mutant("LDB is checked against M alone", "core/arguments.c", "first_illegal_scalar",
           "larger(1, larger(m, n))", "larger(1, m)", "ensures_first"),
    Mutant("LDA is used for LDB", "core/driver.c", "codls_mb02qd",
           "nrhs, ldb};", "nrhs, lda};", "call_matrix_is_finite_2_requires_matrix"),
    Mutant("X is checked in M rows, not N", "core/driver.c", "codls_mb02qd",
           "matrix_is_finite(matrix_b, n)", "matrix_is_finite(matrix_b, m)", "legal_ensures_x_finite"),
    Mutant("RANK is cleared before an error is returned", "core/driver.c", "codls_mb02qd",
           "info = -8;", "*rank = 0; info = -8;", "a_not_finite_ensures_a_nothing"),
    Mutant("half of a pivot swap is lost", "core/permutation.c", "permutation_swap",
           "jpvt[k] = kept;", "(void)kept;", "ensures_exchanged"),
    Mutant("an initial column is not moved", "core/permutation.c", "permutation_start",
           "initial ? count : j", "j", "loop_invariant_initial_preserved"),
    Mutant("JPVT is taken to start at 0", "core/permutation.c", "permutation_apply",
           "jpvt[i] - 1", "jpvt[i]", "assert_rte_mem_access"),
    Mutant("the last initial column is pivoted", "core/qr.c", "qr_pivot",
           "(k < f.initial)", "(k < (f.initial - 1))", "ensures_initial"),
    Mutant("a column takes the padding along", "core/matrix.c", "matrix_column",
           "a.rows};", "a.ld};", "ensures_address"),
    Mutant("a column's offset is computed in int", "core/matrix.c", "column_start",
           "(ptrdiff_t)j * ld", "j * ld", "assert_rte_signed_overflow"),
    Mutant("infinity passes for finite", "core/vector.c", "is_finite",
           " && (x <= DBL_MAX)", "", "ensures_exact"),
    Mutant("four rows are taken when three remain", "core/tuned/substitute.c", "substitute_columns",
           ">= 4", ">= 3", "call_substitute_pairs_requires_batch"),
    Mutant("an extreme right-hand side is never left", "core/solution.c", "solution_compute",
           "first++;", "", "loop_variant_decrease"),
    Mutant("Y is read with leading dimension LDB", "core/solution.c", "insert_free",
           "column_start(j, n - rank)", "column_start(j, b.ld)", "call_vector_fill_requires_given"),
    Mutant("the Fortran entry swaps M and N", "lib/fortran.c", "mb02qd_",
           "*iniper, *m, *n,", "*iniper, *n, *m,", "call_codls_mb02qd_requires_arrays"),
]

# These pass the safety proof.
WRONG = [
    Mutant("an update has the wrong sign", "core/vector.c", "vector_subtract",
           "target[i] -=", "target[i] +=", "loop_invariant_value_preserved"),
    Mutant("a reflector loses its tau", "core/reflector.c", "reflector_apply",
           "w = tau * (x.at[k]", "w = (x.at[k]", "assert_weight"),
    Mutant("tau has the wrong sign", "core/reflector.c", "reflector_in_scale",
           "(beta - head) / beta", "(head - beta) / beta", "ensures_value"),
    Mutant("Z is applied for Z'", "core/apply_z.c", "apply_z_to_vector",
           "tau.at[k], k, rank", "tau.at[rank - 1 - k], rank - 1 - k, rank", "loop_invariant_value_preserved",
           ("matrix_get_row(a, k,", "matrix_get_row(a, rank - 1 - k,")),
    Mutant("the inverse permutation is applied", "core/permutation.c", "permutation_apply",
           "x.at[jpvt[i] - 1] = scratch.at[i]", "x.at[i] = scratch.at[jpvt[i] - 1]", "loop_invariant_placed_preserved"),
    Mutant("the last reflector is skipped on B", "core/apply_q.c", "apply_q_to_vector",
           "k < steps; k++", "k < (steps - 1); k++", "ensures_value"),
    Mutant("the shortest column is the pivot", "core/qr.c", "longest_column",
           "norm > longest", "norm < longest", "loop_invariant_value_preserved"),
    Mutant("A's scale stays on X", "core/extreme.c", "extreme_solve",
           "d.scale / extreme_project", "1.0 / extreme_project", "ensures_value"),
    Mutant("SVAL(2) keeps its scale", "core/driver.c", "report",
           "c.smin / d.scale", "c.smin", "ensures_value"),
    Mutant("the diagonal multiplies instead of dividing", "core/substitute.c", "substitute",
           "x.at[k] / column.at[k]", "x.at[k] * column.at[k]", "assert_step"),
    Mutant("a reflector of Z misses the row above its own", "core/rz_row.c", "rz_clear_row",
           "i < k; i++", "i < (k - 1); i++", "ensures_value"),
    Mutant("the rank test forgets SVLMAX", "core/condition.c", "condition_test",
           " && (before.least <= smin)", "", "ensures_value"),
    Mutant("the estimator's vector is not kept a unit vector", "core/condition.c", "estimate_grow",
           "vector_scale(x, t.s, 0, k);", "", "ensures_value"),
    Mutant("the free elements are ignored", "core/vector.c", "vector_fill",
           "(given == NULL) ? 0.0 : given[i - lo]", "0.0", "loop_invariant_value_preserved"),
    Mutant("a lane is lost from every sum", "core/tuned/lanes.c", "lanes_total",
           "(half[1] + half[3])", "half[1]", "ensures_value"),
    Mutant("one sum of four gets another's term", "core/tuned/quad.c", "quad_add",
           "+= terms.c", "+= terms.b", "ensures_value"),
    Mutant("a pair's cross term has the wrong sign", "core/tuned/pair.c", "pair_weigh",
           "dot1 - (h.cross", "dot1 + (h.cross", "ensures_value"),
    Mutant("a block's cross term starts a row early", "core/tuned/block.c", "block_make",
           "lanes_dot(k + 2,", "lanes_dot(k + 1,", "ensures_value"),
    Mutant("a block's second pair takes the wrong cross term", "core/tuned/block.c", "block_weigh",
           "s.b * h.cross.b", "s.b * h.cross.c", "ensures_value"),
    Mutant("a block reaches a column that is ahead", "core/tuned/settle.c", "settle_next",
           "!= (double)from", "< (double)from", "ensures_value"),
    Mutant("a band takes the cross terms of another reflector", "core/tuned/strip.c", "strip_find_weights",
           "matrix_column(cross, k)", "matrix_column(cross, 0)", "loop_invariant_value_preserved"),
    Mutant("a column is left waiting", "core/tuned/settle.c", "settle",
           "j < f.a.columns; j++", "j < (f.a.columns - 1); j++", "ensures_value"),
    Mutant("R22 is left waiting", "core/tuned/qr.c", "qr_take_steps",
           "settle(f, s.unit, s.settled, qr.steps);", "", "ensures_value"),
    Mutant("a downdate adds", "core/tuned/deferred.c", "deferred_downdate",
           "SQUARES(f)[j] -", "SQUARES(f)[j] +", "ensures_value"),
    Mutant("a rival wins by its old square", "core/tuned/pivot.c", "pivot_contest",
           "deferred_catch_up(f, before.unit, before.settled, k, j);", "", "loop_invariant_leads_preserved"),
    Mutant("a displaced column leaves its count behind", "core/tuned/qr.c", "qr_swap",
           "HAD(f)[k]);", "HAD(f)[j]);", "ensures_value"),
    Mutant("a band misses the row above it", "core/tuned/rz.c", "rz_reflect_above",
           "(row < top)", "(row < (top - 1))", "ensures_value"),
    Mutant("four unknowns are found with a wrong entry of T11", "core/tuned/substitute.c", "substitute_corner",
           "c * u2[k + 1]", "c * u2[k]", "ensures_value"),
]

MUTANTS = UNSAFE + WRONG


def plant(mutant: Mutant, root: Path) -> None:
    for folder in ("src", "spec", "proofs"):
        shutil.copytree(wp.ROOT / folder, root / folder)
    path = root / "src" / mutant.file
    text = path.read_text()
    start = re.search(rf"^\w.*\b{mutant.function}\(", text, re.M)
    if not start:
        raise SystemExit(f"{mutant.function} is not in {mutant.file}")
    for right, wrong in (mutant.right, mutant.wrong), mutant.also:
        at = text.index(right, start.end(), text.index("\n}\n", start.end()))
        text = text[:at] + wrong + text[at + len(right):]
    path.write_text(text)


def trial(mutant: Mutant, cache: Path) -> tuple[bool, str]:
    name = f"{mutant.function.rstrip('_')}_{mutant.goal}"
    safety, values = (wp.TUNED_SAFETY, wp.TUNED_VALUES) if "tuned" in mutant.file else (wp.PLAIN_SAFETY, wp.PLAIN_VALUES)
    proof = values if mutant in WRONG else safety

    def goals_in(root: Path, chosen: wp.Proof, *attempts: tuple[str, ...]) -> list[wp.Goal]:
        return wp.prove(root, chosen, (mutant.function,), cache / f"{chosen.name}-{Path(mutant.file).name}", attempts=attempts)

    sound = [goal for goal in goals_in(wp.ROOT, proof) if goal.name.startswith(name)]
    # The defect meets the provers that closed the goal without it, at the same limits.
    provers = sorted({goal.prover for goal in sound} - {"Qed"} | {wp.team_for(proof, (mutant.function,))[0]})
    with tempfile.TemporaryDirectory() as folder:
        plant(mutant, Path(folder))
        goals = goals_in(Path(folder), proof, tuple(provers))
        if mutant in WRONG and not all(goal.valid for goal in goals_in(Path(folder), safety)):
            return False, "NOT SAFE: the safety proof already fails"
    broken = [goal.name for goal in goals if not goal.valid]
    caught = all(goal.valid for goal in sound) and any(goal.startswith(name) for goal in broken)
    text = f"{'safe, but ' * (mutant in WRONG)}breaks {name}"
    return caught, text if caught else f"MISSED: expected {name}, found {broken}"


def main(output: Path, numbers: list[int]) -> int:
    missed = 0
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        results = pool.map(lambda k: trial(MUTANTS[k - 1], output / "cache"), numbers)
        for number, (caught, text) in zip(numbers, results):
            print(f"{number}. {MUTANTS[number - 1].defect}: {text}", flush=True)
            missed += not caught
    print(f"{len(numbers) - missed} of {len(numbers)} defects caught.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(),
                  [int(word) for word in sys.argv[2:]] or list(range(1, len(MUTANTS) + 1))))
