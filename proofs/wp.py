"""Runs Frama-C's WP on some functions and reads the status of each goal."""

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
LAYOUT_STAGE = ("column_start", "matrix_column", "strip_weights", "client_example", "client_without_arrays", LEMMAS)

# NaN and infinity are values, not errors. Every other alarm that WP can raise here is on.
KERNEL = ["-machdep", "gcc_x86_64", "-warn-special-float", "none", "-warn-signed-downcast",
          "-warn-unsigned-downcast", "-warn-unsigned-overflow"]

# The safety proof closes these goals knowing nothing of floating-point operations, so they hold for real numbers
# too, and the proof of the values leaves them out. guards.py checks the premise.
SHARED_GOAL = re.compile(r"_assert_rte_|_assigns")

# The limits are amounts of work, not of time: see why3.conf.
WORK = 3000
SMOKE_WORK = 60

# One more than the cores, since Frama-C sleeps between a prover's answers.
WORKERS = (os.cpu_count() or 1) + 1

MODEL = r"(?:typed_)?(?:real_values_(?:plain|tuned)_)?"
GOAL = re.compile(rf"^\[wp\] \[([^\] ]+)[^\]]*\] Goal {MODEL}(\S+)(?: : (\w+))?", re.M)
LABEL = re.compile(r"_(?:ensures|assert(?:_rte)?|invariant|requires)_(?!preserved|established)([a-z]\w*?)(?:_\d+)?(?:_preserved|_established)?$")
SMOKE = re.compile(rf"^\[wp\] \[(\w+)\] Smoke-test {MODEL}(\S+)", re.M)


@dataclass(frozen=True)
class Proof:
    """One pass over one build. The first prover has a go alone, and others join only for goals that are open."""
    name: str
    macros: tuple[str, ...]
    provers: tuple[str, ...]
    drivers: tuple[str, ...] = ()  # they bind the vocabulary of the values to WhyML


SAFE = ("Brisk", "CVC5", "CVC4")
EXACT = ("Swift", "Aloof", "Algebra", "Patient", "Steady")
PLAIN_SAFETY = Proof("plain-safety", ("CODLS_PLAIN",), SAFE)
TUNED_SAFETY = Proof("tuned-safety", (), SAFE)
PLAIN_VALUES = Proof("plain-values", ("CODLS_PLAIN", "PROVE_VALUES"), EXACT, ("values", "plain"))
TUNED_VALUES = Proof("tuned-values", ("PROVE_VALUES",), EXACT, ("values", "tuned"))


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


def attempt(root: Path, proof: Proof, functions: tuple[str, ...], options: list[str]) -> list[Goal]:
    if proof.drivers:
        options = [*options, "-wp-model", "+real", "-wp-driver", ",".join(f"proofs/{name}.driver" for name in proof.drivers)]
    subject = ["-wp-prop=@lemma"] if functions == (LEMMAS,) else ["-wp-fct", ",".join(functions)]
    output = frama_c(root, ["proofs/all.c", "-wp", "-wp-rte", "-wp-par", "2", *subject, *options],
                     proof.macros + ("PROVE_LAYOUT",) * (functions[0] in LAYOUT_STAGE))
    results = [(name, "Qed" if by == "CFG" else by, status == "Valid") for by, name, status in GOAL.findall(output)]
    results += [(name, "smoke", result == "Passed") for result, name in SMOKE.findall(output)]
    total = re.search(r"Proved goals: +(\d+) / (\d+)", output)
    if not total or (sum(valid for _, _, valid in results), len(results)) != tuple(map(int, total.groups())):
        raise SystemExit(f"the goals that were read are not those that WP counted:\n{output}")
    return [Goal(proof.name, owner(name, functions), name.replace("__", "_"), by, valid) for name, by, valid in results]


def owner(goal: str, functions: tuple[str, ...]) -> str:
    """A goal's name starts with that of its function."""
    return max(functions, key=lambda function: goal.startswith(function.rstrip("_") + "_") * len(function))


def only(goals: list[Goal]) -> list[str]:
    """The option that leaves out most other goals. WP selects by a clause's label, so each must have one."""
    labels = [LABEL.search(goal.name.removeprefix(goal.function.rstrip("_"))) for goal in goals]
    return ["-wp-prop=" + ",".join(sorted({label[1] for label in labels if label}))] if all(labels) else []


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


def team_for(proof: Proof, functions: tuple[str, ...]) -> tuple[str, ...]:
    """The provers, in their order. The exceptions leave out one that would take minutes to give up."""
    if "matrix_column" in functions and not proof.drivers:
        return ("CVC4", "CVC5")
    if functions[0] in LAYOUT_STAGE:
        return (proof.provers[0] if functions[0].startswith("client") else "Algebra", "CVC5", "CVC4")
    if "first_illegal_scalar" in functions and not proof.drivers:
        return ("Brisk", "CVC4")
    return proof.provers


def prove(root: Path, proof: Proof, functions: tuple[str, ...], cache: Path, smoke: bool = False,
          attempts: tuple[tuple[str, ...], ...] = ()) -> list[Goal]:
    """The goals of some functions, which are all in the layout stage or all outside it. A smoke test tries briefly
    to prove false after the precondition, in each loop and at each statement: success would mean a contradictory
    contract or dead code."""
    best: dict[str, Goal] = {}
    team = team_for(proof, functions)
    options = ["-wp-smoke-tests", "-wp-smoke-timeout", str(SMOKE_WORK), "-wp-no-smoke-dead-call"] * smoke
    default = ["-wp-prop=-rte,-@assigns"] * (bool(proof.drivers) and functions[0] not in LAYOUT_STAGE)
    options += default
    with successes_only(cache) as folder:
        for chosen in attempts or [team[:count + 1] for count in range(len(team))]:
            options += ["-wp-prover", ",".join(chosen), "-wp-timeout", str(WORK), "-wp-cache", "update", "-wp-cache-dir", str(folder)]
            best.update((goal.name, goal) for goal in attempt(root, proof, functions, options))
            left = [goal for goal in best.values() if not goal.valid and goal.prover != "smoke"]
            if not left:
                break
            functions = tuple(dict.fromkeys(goal.function for goal in left))
            options = only(left) or [*default]
    return list(best.values())
