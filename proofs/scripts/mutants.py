"""Plants one defect at a time in a copy of the core, and shows that `make prove` then fails on a named goal.
Usage: mutants.py OUTPUT_DIR [NUMBER...]"""

import re
import sys
from pathlib import Path

import prove
import wp
from defects import DEFECTS, UNSTABLE, WRONG, Defect
from workbench import ROOT, copy_of_project


def plant(defect: Defect, root: Path) -> None:
    path = root / defect.file
    text = path.read_text()
    head = re.search(rf"^\w.*\b{defect.function}\(", text, re.M)
    for right, wrong in (defect.right, defect.wrong), defect.also:
        at = text.index(right, head.end(), text.index("\n}\n", head.end())) if head else text.index(right)
        text = text[:at] + wrong + text[at + len(right):]
    path.write_text(text)


def trial(defect: Defect, output: Path) -> tuple[bool, str]:
    name = f"{'lemma' if defect.function == wp.LEMMAS else defect.function.rstrip('_')}_{defect.goal}"
    sound = prove.prove(ROOT, output, [defect.function], wp.Effort(smoke_tests=False))
    if sound.faults:
        return False, f"NOT PROVED even without the defect: {sound.faults[0]}"
    with copy_of_project() as root:
        plant(defect, root)
        # The defect meets the provers that the function needs without it, at the same limits.
        effort = wp.Effort(smoke_tests=False, provers=frozenset(goal.prover for goal in sound.goals))
        faults = prove.prove(root, output, [defect.function], effort).faults
    proof = "(plain-rounding)" if defect in UNSTABLE else ""
    if not any(fault.removeprefix("goal ").startswith(name) and fault.endswith(proof) for fault in faults):
        return False, f"MISSED: expected {name}, found {faults}"
    if defect in WRONG and any("-safety)" in fault for fault in faults):
        return False, "NOT SAFE: the safety proof already fails"
    if proof and all(fault.endswith(proof) for fault in faults):
        return True, f"proved in exact arithmetic, but with rounding breaks {name}"
    return True, f"{'safe, but ' * (defect in WRONG)}breaks {name}"


def main(output: Path, numbers: list[int]) -> int:
    missed = 0
    for number in numbers:
        caught, text = trial(DEFECTS[number - 1], output)
        print(f"{number}. {DEFECTS[number - 1].title}: {text}", flush=True)
        missed += not caught
    print(f"{len(numbers) - missed} of {len(numbers)} defects caught.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), [int(word) for word in sys.argv[2:]] or list(range(1, len(DEFECTS) + 1))))
