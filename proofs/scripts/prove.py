"""Proves the library, and fails on anything short of that. Usage: prove.py OUTPUT_DIR [NAME...]

With functions, WhyML files or `lemmas` named, only their goals are tried, and the guards check the core and the builds that hold them.
The 32-bit machine is then left out, unless `32` is among the names.
With `quick` among them, a goal meets only the first of its provers, so a false one is soon given up."""

import json
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Callable, Optional, Sequence

import guards
import mathematics
import vocabulary
import wp
from workbench import ROOT, WORKERS, Bench, Goal, Refusal, bench

NARROW = "32"
QUICK = "quick"
# So many functions share a run of Frama-C, which takes a second or two to start.
BATCH = 40


@dataclass
class Outcome:
    goals: list[Goal] = field(default_factory=list)
    claims: list[wp.Claim] = field(default_factory=list)
    smoke_tests: list[Goal] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def proofs_for(on: Bench, chosen: Sequence[str]) -> list[wp.Proof]:
    """A run for a few functions reads the core, and the other builds only if they hold one of those."""
    wanted = {build for build in wp.SOURCES if not chosen or wp.LEMMAS in chosen or build in wp.BUILDS or wp.names_in(on, build) & set(chosen)}
    return [proof for proof in wp.PROOFS + wp.NARROW_PROOFS * (not chosen or NARROW in chosen) if proof.build in wanted]


def read_programs(on: Bench, pool: ThreadPoolExecutor, proofs: list[wp.Proof]) -> tuple[dict[wp.Proof, wp.Program], list[str]]:
    """What each proof is about, and the faults that can be seen before any goal is tried."""
    list(pool.map(partial(mathematics.parsed, on), mathematics.files(on.root)))
    for name in vocabulary.FACTS:
        vocabulary.write(on, name)
    of_safety = [proof for proof in proofs if not proof.of_values]
    programs = dict(zip(proofs, pool.map(partial(wp.read, on), proofs)))
    compiled = dict(zip(of_safety, pool.map(partial(wp.read_compiled, on), of_safety)))
    faults = guards.mathematics_assumes_nothing(on) + guards.operations_are_rounded(on)
    for header, entries in zip(guards.ENTRIES, pool.map(partial(wp.read_entries, on), guards.ENTRIES)):
        faults += guards.same_entries(header, entries, programs)
    for proof, code in zip(proofs, pool.map(lambda proof: wp.read(on, proof, "-no-annot"), proofs)):
        faults += guards.same_code(proof, code, compiled[replace(proof, of_values=False, rounded=False)])
        faults += guards.same_in_plain_build(on, proof, code)
        faults += guards.only_trusted_axioms(proof, programs[proof]) + guards.constants_are_doubles(code)
    return programs, faults


def to_prove(proof: wp.Proof, programs: dict[wp.Proof, wp.Program]) -> list[str]:
    """The tuned build leaves a function to the plain one, and the narrow machine to the wide one, if all its proofs carry over."""
    def origin(of: wp.Proof) -> wp.Proof:
        return replace(of, narrow=False) if of.narrow else replace(of, build="plain")

    passes = [other for other in programs if (other.build, other.narrow) == (proof.build, proof.narrow)]

    def is_shared(name: str) -> bool:
        return (proof.narrow or proof.build == "tuned") and all(guards.carries_over(name, programs[origin(each)], programs[each]) for each in passes)

    same_lemmas = proof.narrow and programs[proof].logic == programs[origin(proof)].logic
    return [wp.LEMMAS] * (not same_lemmas) + [name for name, function in programs[proof].functions.items()
                                              if function.body and not is_shared(name) and name not in wp.ON_HEAP]


def prove_functions(on: Bench, proof: wp.Proof, program: wp.Program, names: list[str], effort: wp.Effort) -> Outcome:
    result = wp.prove(on, proof, names, effort)
    faults = guards.same_in_layout_stage(proof, program, result.program)
    if not proof.of_values:
        faults += guards.all_assign(proof, names, result.claims)
    return Outcome([goal for claim in result.claims for goal in claim.goals], result.claims, result.smoke_tests, faults)


def prove_file(on: Bench, path: Path) -> Outcome:
    goals = mathematics.prove(on, path)
    return Outcome(goals, faults=[f"goal {goal.name} is not proved ({path.name})" for goal in goals if not goal.prover])


def batches(proof: wp.Proof, names: list[str]) -> list[list[str]]:
    groups: dict[wp.Way, list[str]] = {}
    for name in names:
        groups.setdefault(wp.way_of(proof, name), []).append(name)
    return [group[first:first + BATCH] for group in groups.values() for first in range(0, len(group), BATCH)]


def plan(on: Bench, programs: dict[wp.Proof, wp.Program], chosen: Sequence[str], effort: wp.Effort) -> dict[str, Callable[[], Outcome]]:
    """One job for each batch of functions, and one for each WhyML file. Those are short and come last, led by the files of facts, which take longer."""
    jobs: dict[str, Callable[[], Outcome]] = {}
    for proof, program in programs.items():
        for batch in batches(proof, [name for name in to_prove(proof, programs) if name in chosen or not chosen]):
            jobs[f"{proof}, {batch[0]}" + f" and {len(batch) - 1} more" * (len(batch) > 1)] = partial(prove_functions, on, proof, program, batch, effort)
    return jobs | {f"mathematics, {path.name}": partial(prove_file, on, path)
                   for path in reversed(mathematics.files(on.root)) if path.name in chosen or not chosen}


def prove(root: Path, output: Path, chosen: Sequence[str], effort: wp.Effort = wp.Effort(),
          progress: Optional[Callable[[str], None]] = None) -> Outcome:
    def timed(title: str, job: Callable[[], Outcome]) -> Outcome:
        start = time.monotonic()
        part = job()
        if progress:
            progress(" ".join([f"{title}: {time.monotonic() - start:.0f} s", *(goal.name for goal in part.goals if not goal.prover)]))
        return part

    whole = Outcome()
    try:
        with bench(root, output) as on, ThreadPoolExecutor(WORKERS) as pool:
            programs, whole.faults = read_programs(on, pool, proofs_for(on, chosen))
            known = {wp.LEMMAS, NARROW, QUICK, *(path.name for path in mathematics.files(root))}.union(*(program.functions for program in programs.values()))
            whole.faults += [f"{name} is not seen by the prover" for name in chosen if name not in known]
            jobs = plan(on, programs, chosen, effort)
            for part in pool.map(timed, jobs, jobs.values()):
                whole = Outcome(whole.goals + part.goals, whole.claims + part.claims,
                                whole.smoke_tests + part.smoke_tests, whole.faults + part.faults)
    except Refusal as refusal:
        return Outcome(faults=[*whole.faults, str(refusal)])
    whole.faults += guards.all_claims_closed(whole.claims)
    whole.faults += [f"smoke test {test.name} failed ({test.proof})" for test in whole.smoke_tests if test.prover]
    return whole


def print_table(goals: list[Goal]) -> None:
    print("| proof | function or file | goals | open | closed by |\n|---|---|--:|--:|---|")
    parts = dict.fromkeys((goal.proof, goal.function) for goal in goals)
    for proof, function in *parts, *dict.fromkeys((proof, "all") for proof, _ in parts):
        chosen = [goal for goal in goals if goal.proof == proof and function in (goal.function, "all")]
        count = Counter(goal.prover for goal in chosen if goal.prover)
        print(f"| {proof} | {function} | {len(chosen)} | {len(chosen) - count.total()} | "
              + ", ".join(f"{prover} {number}" for prover, number in count.most_common()) + " |")


def main(output: Path, chosen: list[str]) -> int:
    effort = wp.Effort(provers=frozenset()) if QUICK in chosen else wp.Effort()
    outcome = prove(ROOT, output, chosen, effort, progress=lambda line: print(line, file=sys.stderr, flush=True))
    faults = dict.fromkeys(outcome.faults)
    print_table(outcome.goals)
    print(f"\n{sum(bool(goal.prover) for goal in outcome.goals)} of {len(outcome.goals)} goals proved; "
          f"smoke tests: {len(outcome.smoke_tests)}; faults: {len(faults)}.")
    print("".join(f"FAULT: {fault}\n" for fault in faults), end="")
    if not chosen:
        (output / "goals.json").write_text(json.dumps([asdict(goal) for goal in outcome.goals]))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
