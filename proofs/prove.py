"""Proves the core, and fails on anything short of that. Usage: prove.py OUTPUT_DIR [FUNCTION...]

With functions named, only their goals are tried."""

import json
import re
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import wp

PROVERS = ("Qed", "CVC5", "CVC4", "Z3")
COMPILED = ("src/core/core.c", "src/lib/fortran.c")


def escapes() -> list[str]:
    """Words that could take something out of the proof, or show the prover other code."""
    files = [*wp.ROOT.glob("src/core/*"), *wp.ROOT.glob("spec/*.h"), *wp.ROOT.glob("proofs/*.c"),
             wp.ROOT / "src/lib/fortran.c"]
    word = re.compile(r"\b(admit|axiom)\b|__FRAMAC__")
    return [f"{path.name}: '{found.group()}' is not allowed" for path in files
            for found in word.finditer(path.read_text())]


def compiled_functions(output: Path) -> set[str]:
    names: set[str] = set()
    for source in COMPILED:
        subprocess.run(["gcc", "-O0", "-c", wp.ROOT / source, "-o", output / "names.o"], check=True)
        symbols = subprocess.check_output(["nm", output / "names.o"], text=True)
        names.update(re.findall(r" [tT] (\w+)", symbols))
    return names


def prove(function: str, output: Path) -> list[wp.Goal]:
    start = time.monotonic()
    goals = wp.prove(wp.ROOT, function, output / "cache", smoke=True)
    print(f"{function}: {time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)
    return goals


def print_table(functions: list[str], goals: list[wp.Goal]) -> None:
    def row(title: str, chosen: list[wp.Goal]) -> str:
        count = Counter(goal.prover if goal.valid else "open" for goal in chosen)
        cells = "".join(f" {count[key]:5} |" for key in (*PROVERS, "open"))
        return f"| {title:26} | {len(chosen):5} |{cells}"

    print(f"| {'function':26} | goals |" + "".join(f" {key:>5} |" for key in (*PROVERS, "open")))
    print(f"|{'-' * 28}|" + "------:|" * (len(PROVERS) + 2))
    for function in functions:
        print(row(function, [goal for goal in goals if goal.function == function]))
    print(row("all", goals))


def main(output: Path, chosen: list[str]) -> int:
    output.mkdir(parents=True, exist_ok=True)
    defined = wp.defined_functions(wp.ROOT)
    faults = escapes()
    faults += [f"{name} is not seen by the prover"
               for name in sorted((compiled_functions(output) | set(chosen)) - set(defined))]
    functions = [name for name in defined if name in chosen or not chosen]
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        proofs = pool.map(lambda name: prove(name, output), functions)
        results = [goal for proof in proofs for goal in proof]
    goals = [goal for goal in results if goal.prover != "smoke"]
    smoke = [goal for goal in results if goal.prover == "smoke"]

    for function in functions:
        for clause in ("terminates", "assigns"):
            if not any(goal.function == function and f"{function.rstrip('_')}_{clause}" in goal.name
                       for goal in goals):
                faults.append(f"{function} has no contract with a {clause} clause")
    faults += [f"smoke test {test.name} failed" for test in smoke if not test.valid]
    faults += [f"goal {goal.name} is not proved" for goal in goals if not goal.valid]

    print_table(functions, goals)
    print(f"\n{sum(goal.valid for goal in goals)} of {len(goals)} goals proved; "
          f"functions: {len(functions)}; smoke tests: {len(smoke)}; faults: {len(faults)}.")
    print("".join(f"FAULT: {fault}\n" for fault in faults), end="")
    if not chosen:
        (output / "goals.json").write_text(json.dumps([asdict(goal) for goal in goals]))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
