"""Runs Frama-C's WP on a function and reads the status of each goal."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent

# Stands for the ACSL lemmas where the name of a function is expected.
LEMMAS = "lemmas"

# Proved with ColumnStart and IsPadding defined; see spec/layout.h.
LAYOUT_STAGE = ("column_start", "matrix_column", "rz_weights", "client_example", "client_without_arrays", LEMMAS)

# NaN and infinity are values, not errors. Every other alarm that WP can raise here is on.
KERNEL = ["-machdep", "gcc_x86_64", "-warn-special-float", "none", "-warn-signed-downcast",
          "-warn-unsigned-downcast", "-warn-unsigned-overflow"]

# The limits are amounts of work, not of time: see why3.conf.
WORK = 3000
SMOKE_WORK = 60

# One more than the cores, since Frama-C sleeps between a prover's answers.
WORKERS = (os.cpu_count() or 1) + 1

GOAL = re.compile(r"^\[wp\] \[([^\] ]+)[^\]]*\] Goal (?:typed_)?(?:real_values_)?(\S+)(?: : (\w+))?", re.M)
SMOKE = re.compile(r"^\[wp\] \[(\w+)\] Smoke-test (?:typed_)?(?:real_values_)?(\S+)", re.M)


@dataclass(frozen=True)
class Proof:
    """One pass over one build. The first prover has a go alone, and others join only while goals are open."""
    name: str
    macros: tuple[str, ...]
    provers: tuple[str, ...]


SAFETY = ("CVC5", "CVC4")
PLAIN = Proof("plain", ("CODLS_PLAIN",), SAFETY)
TUNED = Proof("tuned", (), SAFETY)
VALUES = Proof("values", ("CODLS_PLAIN", "PROVE_VALUES"), ("Swift", "Algebra", "Steady"))


@dataclass(frozen=True)
class Goal:
    proof: str
    function: str
    name: str
    prover: str
    valid: bool


@contextmanager
def provers() -> Iterator[dict[str, str]]:
    """An environment in which Why3 finds our provers. It needs absolute paths to their drivers."""
    data = subprocess.check_output(["why3", "--print-datadir"], text=True).strip()
    with tempfile.TemporaryDirectory() as folder:
        for path in ROOT / "proofs/why3.conf", *ROOT.glob("proofs/*.drv"):
            text = path.read_text().replace("WHY3_DATA", data).replace('"./', f'"{folder}/')
            (Path(folder) / path.name).write_text(text)
        yield {**os.environ, "WHY3CONFIG": f"{folder}/why3.conf"}


def frama_c(root: Path, arguments: list[str], macros: tuple[str, ...] = ()) -> str:
    command = ["frama-c", *KERNEL, "-cpp-extra-args=" + " ".join(f"-D{macro}" for macro in macros), *arguments]
    with provers() as env:
        # Frama-C looks for its files from $PWD, not from the working directory.
        run = subprocess.run(command, cwd=root, text=True, check=False, stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, env={**env, "PWD": str(root)})
    # A warning could mean a clause that was ignored, or a hypothesis that was assumed.
    if run.returncode != 0 or "Warning" in run.stdout:
        lines = [line for line in run.stdout.splitlines() if ": Valid" not in line]
        raise SystemExit("\n".join([" ".join(command), *lines[-40:]]))
    return run.stdout


def defined_functions(root: Path, proof: Proof) -> list[str]:
    return re.findall(r"annotating function (\w+)", frama_c(root, ["proofs/all.c", "-rte"], proof.macros))


def attempt(root: Path, proof: Proof, function: str, options: list[str]) -> list[Goal]:
    if proof == VALUES:
        options = [*options, "-wp-model", "+real", "-wp-driver", "proofs/values.driver"]
    subject = ["-wp-prop=@lemma"] if function == LEMMAS else ["-wp-fct", function]
    output = frama_c(root, ["proofs/all.c", "-wp", "-wp-rte", "-wp-par", "1", *subject, *options],
                     proof.macros + ("PROVE_LAYOUT",) * (function in LAYOUT_STAGE))
    goals = [Goal(proof.name, function, name.replace("__", "_"), "Qed" if by == "CFG" else by, status == "Valid")
             for by, name, status in GOAL.findall(output)]
    goals += [Goal(proof.name, function, name, "smoke", result == "Passed") for result, name in SMOKE.findall(output)]
    total = re.search(r"Proved goals: +(\d+) / (\d+)", output)
    if not total or (sum(g.valid for g in goals), len(goals)) != tuple(map(int, total.groups())):
        raise SystemExit(f"the goals that were read are not those that WP counted:\n{output}")
    return goals


@contextmanager
def successes_only(cache: Path) -> Iterator[Path]:
    """A folder for WP's cache, of which only proofs are kept. WP would also remember a prover that
    crashed or was killed, and never try that goal again."""
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache.parent) as folder:
        for entry in cache.iterdir():
            shutil.copy(entry, folder)
        yield Path(folder)
        for entry in Path(folder).iterdir():
            if re.search(r'"verdict": *"valid"', entry.read_text()):  # not always well-formed JSON
                entry.replace(cache / entry.name)


def prove(root: Path, proof: Proof, function: str, cache: Path, smoke: bool = False,
          attempts: tuple[tuple[str, ...], ...] = ()) -> list[Goal]:
    """The goals of one function. A smoke test tries briefly to prove false after the precondition, in
    each loop and at each statement: success would mean a contradictory contract or dead code."""
    best: dict[str, Goal] = {}
    team = proof.provers
    if function in LAYOUT_STAGE:
        team = (team[0], "CVC4") if function.startswith("client") else ("Algebra", "CVC5", "CVC4")
    with successes_only(cache / f"{proof.name}-{function}") as folder:
        for chosen in attempts or [team[:count + 1] for count in range(len(team))]:
            options = ["-wp-prover", ",".join(chosen), "-wp-timeout", str(WORK), "-wp-cache", "update"]
            if smoke and not best:
                options += ["-wp-smoke-tests", "-wp-smoke-timeout", str(SMOKE_WORK), "-wp-no-smoke-dead-call"]
            for goal in attempt(root, proof, function, [*options, "-wp-cache-dir", str(folder)]):
                if goal.name not in best or not best[goal.name].valid:
                    best[goal.name] = goal
            if all(goal.valid or goal.prover == "smoke" for goal in best.values()):
                break
    return list(best.values())
