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

# Proved with ColumnStart and IsPadding defined; see spec/layout.h.
LAYOUT_STAGE = ("column_start", "matrix_column", "client_example", "client_without_arrays")

# NaN and infinity are values, not errors. Every other alarm that WP can raise here is on.
KERNEL = ["-machdep", "gcc_x86_64", "-warn-special-float", "none", "-warn-signed-downcast",
          "-warn-unsigned-downcast", "-warn-unsigned-overflow"]

# Each prover is tried in turn while a function has open goals. The limits are amounts of work, not
# of time: see why3.conf.
ATTEMPTS = (("CVC5", 3000), ("CVC4", 2000), ("CVC5", 20000), ("Z3", 2000))
SMOKE_WORK = 80

# One more than the cores, since Frama-C sleeps between a prover's answers.
WORKERS = (os.cpu_count() or 1) + 1

GOAL = re.compile(r"^\[wp\] \[([^\] ]+)[^\]]*\] Goal (?:typed_)?(\S+)(?: : (\w+))?", re.M)
SMOKE = re.compile(r"^\[wp\] \[(\w+)\] Smoke-test (?:typed_)?(\S+)", re.M)


@dataclass(frozen=True)
class Goal:
    function: str
    name: str
    prover: str
    valid: bool


def frama_c(root: Path, arguments: list[str], layout: bool = False) -> str:
    command = ["frama-c", *KERNEL, *(["-cpp-extra-args=-DPROVE_LAYOUT"] if layout else []), *arguments]
    # Frama-C looks for its files from $PWD, not from the working directory.
    run = subprocess.run(command, cwd=root, text=True, check=False, stdout=subprocess.PIPE,
                         stderr=subprocess.STDOUT,
                         env={**os.environ, "PWD": str(root), "WHY3CONFIG": str(ROOT / "proofs/why3.conf")})
    # A warning could mean a clause that was ignored, or a hypothesis that was assumed.
    if run.returncode != 0 or "Warning" in run.stdout:
        lines = [line for line in run.stdout.splitlines() if ": Valid" not in line]
        raise SystemExit("\n".join([" ".join(command), *lines[-40:]]))
    return run.stdout


def defined_functions(root: Path) -> list[str]:
    return re.findall(r"annotating function (\w+)", frama_c(root, ["proofs/all.c", "-rte"]))


def attempt(root: Path, function: str, options: list[str]) -> list[Goal]:
    output = frama_c(root, ["proofs/all.c", "-wp", "-wp-rte", "-wp-par", "1", "-wp-fct", function,
                            *options], function in LAYOUT_STAGE)
    goals = [Goal(function, name.replace("__", "_"), "Qed" if by == "CFG" else by, status == "Valid")
             for by, name, status in GOAL.findall(output)]
    goals += [Goal(function, name, "smoke", result == "Passed") for result, name in SMOKE.findall(output)]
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


def prove(root: Path, function: str, cache: Path, smoke: bool = False,
          attempts: tuple[tuple[str, int], ...] = ATTEMPTS) -> list[Goal]:
    """The goals of one function. A smoke test tries briefly to prove false after the
    precondition, in each loop and at each statement: success would mean a contradictory contract or dead code."""
    best: dict[str, Goal] = {}
    for prover, work in attempts:
        options = ["-wp-prover", prover, "-wp-timeout", str(work), "-wp-cache", "update"]
        if smoke and not best:
            options += ["-wp-smoke-tests", "-wp-smoke-timeout", str(SMOKE_WORK), "-wp-no-smoke-dead-call"]
        with successes_only(cache / function) as folder:
            goals = attempt(root, function, [*options, "-wp-cache-dir", str(folder)])
        for goal in goals:
            if goal.name not in best or not best[goal.name].valid:
                best[goal.name] = goal
        if all(goal.valid or goal.prover == "smoke" for goal in best.values()):
            break
    return list(best.values())
