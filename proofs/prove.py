"""Proves the core, and fails on anything short of that. Usage: prove.py OUTPUT_DIR [NAME...]

With functions or WhyML files named, only their goals are tried."""

import json
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import Optional

import guards
import mathematics
import wp

Job = tuple[Optional[wp.Proof], str]  # a function in a proof, or a WhyML file in none


def all_jobs(output: Path) -> tuple[list[Job], list[str]]:
    """What there is to prove, and the compiled functions that Frama-C does not see."""
    jobs: list[Job] = []
    faults = []
    for proof in wp.PLAIN, wp.TUNED:
        defined = wp.defined_functions(wp.ROOT, proof)
        compiled = guards.compiled_functions(proof, output)
        faults += [f"{name} is not seen by the prover" for name in sorted(set(compiled) - set(defined))]
        if proof == wp.PLAIN:
            jobs += [(each, name) for each in (wp.VALUES, wp.PLAIN) for name in defined]
        else:
            # The other functions have the same text, and call the same contracts, as in the plain build.
            jobs += [(proof, name) for name in defined if "/core/tuned/" in compiled.get(name, "") or (wp.PLAIN, name) not in jobs]
    return [*((None, path.name) for path in mathematics.files(wp.ROOT)), (wp.VALUES, wp.LEMMAS), *jobs], faults


def run(job: Job, output: Path) -> list[wp.Goal]:
    proof, name = job
    start = time.monotonic()
    if proof:
        goals = wp.prove(wp.ROOT, proof, name, output / "cache", smoke=name != wp.LEMMAS)
    else:
        goals = mathematics.prove(wp.ROOT, next(path for path in mathematics.files(wp.ROOT) if path.name == name))
    print(f"{proof.name if proof else 'mathematics'}, {name}: {time.monotonic() - start:.0f} s",
          *(goal.name for goal in goals if not goal.valid), file=sys.stderr, flush=True)
    return goals


def print_table(goals: list[wp.Goal]) -> None:
    print("| proof | function or file | goals | open | closed by |\n|---|---|--:|--:|---|")
    parts = dict.fromkeys((goal.proof, goal.function) for goal in goals)
    for proof, function in *parts, *dict.fromkeys((proof, "all") for proof, _ in parts):
        chosen = [goal for goal in goals if goal.proof == proof and function in (goal.function, "all")]
        count = Counter(goal.prover for goal in chosen if goal.valid)
        print(f"| {proof} | {function} | {len(chosen)} | {len(chosen) - count.total()} | "
              + ", ".join(f"{prover} {number}" for prover, number in count.most_common()) + " |")


def main(output: Path, chosen: list[str]) -> int:
    output.mkdir(parents=True, exist_ok=True)
    jobs, faults = all_jobs(output)
    faults += guards.escapes()
    faults += [f"{name} is not seen by the prover" for name in sorted(set(chosen) - {name for _, name in jobs})]
    jobs = [job for job in jobs if job[1] in chosen or not chosen]
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        results = [goal for goals in pool.map(lambda job: run(job, output), jobs) for goal in goals]
    goals = [goal for goal in results if goal.prover != "smoke"]
    smoke = [goal for goal in results if goal.prover == "smoke"]

    for proof, name in jobs:
        if proof and name != wp.LEMMAS:
            faults += guards.missing_clauses(proof, name, goals)
        elif name == "model.mlw":
            faults += guards.unproved_facts(goals)
    faults += [f"smoke test {test.name} failed ({test.proof})" for test in smoke if not test.valid]
    faults += [f"goal {goal.name} is not proved ({goal.proof})" for goal in goals if not goal.valid]

    print_table(goals)
    print(f"\n{sum(goal.valid for goal in goals)} of {len(goals)} goals proved; smoke tests: {len(smoke)}; faults: {len(faults)}.")
    print("".join(f"FAULT: {fault}\n" for fault in faults), end="")
    if not chosen:
        (output / "goals.json").write_text(json.dumps([asdict(goal) for goal in goals]))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
