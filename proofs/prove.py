"""Proves the core, and fails on anything short of that. Usage: prove.py OUTPUT_DIR [NAME...]

With functions or WhyML files named, only their goals are tried."""

import json
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple, Optional

import guards
import mathematics
import wp


class Job(NamedTuple):
    """The functions of one source file in one proof; or a WhyML file, in none."""
    proof: Optional[wp.Proof]
    file: str
    names: tuple[str, ...]


def all_jobs(output: Path) -> tuple[list[Job], list[str]]:
    """What there is to prove, and the compiled functions that Frama-C does not see."""
    groups: dict[tuple[wp.Proof, str], list[str]] = {(wp.PLAIN_VALUES, wp.LEMMAS): [wp.LEMMAS]}
    faults = []
    shared: list[str] = []
    for safety, values in (wp.PLAIN_SAFETY, wp.PLAIN_VALUES), (wp.TUNED_SAFETY, wp.TUNED_VALUES):
        defined = wp.defined_functions(wp.ROOT, safety)
        compiled = guards.compiled_functions(safety, output)
        faults += [f"{name} is not seen by the prover" for name in sorted(set(compiled) - set(defined))]
        for name in defined:
            # The tuned build's other functions have the same text, and call the same contracts, as in the plain build.
            if name not in shared or "/core/tuned/" in compiled.get(name, ""):
                for proof in safety, values:
                    groups.setdefault((proof, name if name in wp.LAYOUT_STAGE else Path(compiled[name]).name), []).append(name)
        shared = defined
    jobs = [Job(proof, file, tuple(names)) for (proof, file), names in groups.items()]
    # The long jobs go first, so that no core is idle at the end.
    return sorted([*jobs, *(Job(None, path.name, (path.name,)) for path in mathematics.files(wp.ROOT))],
                  key=lambda job: job.file in wp.LAYOUT_STAGE or not job.proof), faults


def run(job: Job, output: Path) -> list[wp.Goal]:
    start = time.monotonic()
    if job.proof:
        # A proof of the values has every hypothesis of the safety proof, so its smoke tests serve for both.
        goals = wp.prove(wp.ROOT, job.proof, job.names, output / "cache" / f"{job.proof.name}-{job.file}",
                         smoke=bool(job.proof.drivers) and job.file != wp.LEMMAS)
    else:
        goals = mathematics.prove(wp.ROOT, next(path for path in mathematics.files(wp.ROOT) if path.name == job.file))
    print(f"{job.proof.name if job.proof else 'mathematics'}, {job.file}: {time.monotonic() - start:.0f} s",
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
    faults += [f"{name} is not seen by the prover" for name in sorted(set(chosen) - {name for job in jobs for name in job.names})]
    jobs = [job._replace(names=tuple(name for name in job.names if name in chosen or not chosen)) for job in jobs]
    jobs = [job for job in jobs if job.names]
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        results = [goal for goals in pool.map(lambda job: run(job, output), jobs) for goal in goals]
    goals = [goal for goal in results if goal.prover != "smoke"]
    smoke = [goal for goal in results if goal.prover == "smoke"]

    for proof, file, names in jobs:
        if proof and not proof.drivers:
            faults += [fault for name in names for fault in guards.missing_clauses(proof, name, goals)]
        elif file == "model.mlw":
            faults += guards.unproved_facts(goals)
    faults += guards.not_for_any_numbers(goals)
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
