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


MUTANTS = [
    Mutant("a loop runs one entry too far", "core/vector.c", "vector_scale",
           "i < n; i++", "i <= n; i++", "assert_rte_mem_access"),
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
           "permutation_swap(a, jpvt, count, j);", "", "loop_invariant_5_preserved"),
    Mutant("JPVT is taken to start at 0", "core/permutation.c", "permutation_apply",
           "jpvt[i] - 1", "jpvt[i]", "assert_rte_mem_access"),
    Mutant("the last initial column is pivoted", "core/qr.c", "qr_pivot",
           "(k < initial)", "(k < (initial - 1))", "ensures_initial"),
    Mutant("a swap takes the padding along", "core/matrix.c", "matrix_swap_columns",
           "vector_swap(a.rows", "vector_swap(a.ld", "ensures_padding"),
    Mutant("a column's offset is computed in int", "core/matrix.c", "column_start",
           "(ptrdiff_t)j * ld", "j * ld", "assert_rte_signed_overflow"),
    Mutant("infinity passes for finite", "core/vector.c", "vector_is_finite",
           "faults += (x[i] <= DBL_MAX) ? 0 : 1;", "", "loop_invariant_3_preserved"),
    Mutant("four columns are taken when three remain", "core/substitute.c", "back_substitute",
           ">= 4", ">= 3", "call_matrix_column_requires_column"),
    Mutant("a batch does not advance", "core/solution.c", "solution_compute",
           "first = last;", "", "loop_variant_decrease"),
    Mutant("Y is read with leading dimension LDB", "core/solution.c", "solution_insert_free",
           "column_start(j, n - rank)", "column_start(j, b.ld)", "call_vector_copy_requires_arrays"),
    Mutant("the Fortran entry swaps M and N", "lib/fortran.c", "mb02qd_",
           "*iniper, *m, *n,", "*iniper, *n, *m,", "call_codls_mb02qd_requires_arrays"),
]


def plant(mutant: Mutant, root: Path) -> None:
    for folder in ("src", "spec", "proofs"):
        shutil.copytree(wp.ROOT / folder, root / folder)
    path = root / "src" / mutant.file
    text = path.read_text()
    start = re.search(rf"^\w.*\b{mutant.function}\(", text, re.M)
    if not start:
        raise SystemExit(f"{mutant.function} is not in {mutant.file}")
    at = text.index(mutant.right, start.end(), text.index("\n}\n", start.end()))
    path.write_text(text[:at] + mutant.wrong + text[at + len(mutant.right):])


def trial(mutant: Mutant, cache: Path) -> tuple[bool, str]:
    name = f"{mutant.function.rstrip('_')}_{mutant.goal}"
    sound = [goal for goal in wp.prove(wp.ROOT, mutant.function, cache) if goal.name.startswith(name)]
    # The defect meets the provers that closed the goal without it, at the same limits.
    provers = {"CVC5" if goal.prover == "Qed" else goal.prover for goal in sound} or {"CVC5"}
    attempts = tuple(attempt for attempt in wp.ATTEMPTS[:2] if attempt[0] in provers)
    with tempfile.TemporaryDirectory() as folder:
        plant(mutant, Path(folder))
        goals = wp.prove(Path(folder), mutant.function, cache, attempts=attempts)
    broken = [goal.name for goal in goals if not goal.valid]
    caught = all(goal.valid for goal in sound) and any(goal.startswith(name) for goal in broken)
    return caught, f"breaks {name}" if caught else f"MISSED: expected {name}, found {broken}"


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
