"""Marks the fifth assignment with Frama-C. Usage: mark_contract.py FILE.c

The contract must be proved of the code, and must be enough for a caller that sees nothing else. So an empty
contract fails in the caller's claims, and one that asks too much fails at the call."""

import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "proofs/scripts"))

import wp
from workbench import ROOT, Bench, Refusal, bench

CALLER = r"""
/*@ requires 0 < n && \valid_read(x + (0 .. n - 1));
    assigns \nothing;
*/
void caller(const int *x, int n)
{
    const int found = first_largest(x, n);
    /*@ assert the_result_is_a_place: 0 <= found < n; */
    /*@ assert no_entry_is_larger: \forall integer k; 0 <= k < n ==> x[k] <= x[found]; */
    /*@ assert it_is_the_first: \forall integer k; 0 <= k < found ==> x[k] < x[found]; */
}
"""
ANY_BUILD = wp.Proof("plain", of_values=False)


def faults_in(on: Bench, file: Path) -> list[str]:
    given, handed_in = (wp.program_in(wp.report(on, ANY_BUILD, [], [path, "-no-annot"])) for path in (HERE / "pivot.c", file))
    if handed_in.functions != given.functions:
        return ["the code has been changed"]
    marked = on.folder / "marked.c"
    marked.write_text(file.read_text() + CALLER)
    found = wp.report(on, ANY_BUILD, [], [marked, "-wp", "-wp-rte", "-wp-prover", "none", "-wp-timeout", "1000", "-wp-cache", "none",
                                          "-codls-provers", "z3-no-products"])
    faults = [f"the axiom {name} is not allowed" for name in found["axioms"]]
    if not found["functions"].get("caller", {}).get("body") or len(found["functions"]) != 2:
        faults.append("the caller has been changed")
    return faults + sorted({f"not proved: {claim['name']}" for claim in found["claims"] if not wp.is_closed(claim)})


def main(file: Path) -> int:
    with tempfile.TemporaryDirectory() as folder, bench(ROOT, Path(folder)) as on:
        try:
            faults = faults_in(on, file)
        except Refusal as refusal:
            faults = [line for line in str(refusal).splitlines() if not line.startswith("[wp] Goal")]
    print("\n".join([*faults, "No pass." if faults else "Pass."]))
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()) if len(sys.argv) == 2 else __doc__)
