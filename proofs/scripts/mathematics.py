"""Proves the WhyML files. Why3 splits each lemma into goals, and each goal meets the provers in turn."""

import hashlib
import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Callable, Iterable

from workbench import WORK, Bench, Goal, Refusal, prover_command

# These files are about products, so their prover must know what a product is.
ALGEBRA = ("identities.mlw", "angles.mlw", "products.mlw", "inequalities.mlw", "reals.mlw", "constants.mlw")
# These are about the constants of the checker, so their second prover must know what a product with a constant is.
CONSTANTS = ("bit_counts.mlw", "sums_model.mlw")


def by_name(paths: Iterable[Path], name: Callable[[Path], str]) -> dict[str, Path]:
    """Files and goals are tracked by their names, so one that shared its name would never meet a prover."""
    named: dict[str, Path] = {}
    for path in paths:
        if named.setdefault(name(path), path) != path:
            raise Refusal(f"{name(path)} is the name of both {named[name(path)]} and {path}")
    return named


def definitions(root: Path) -> list[Path]:
    return [*sorted(root.glob("spec/*.mlw")), *sorted(root.glob("proofs/math/**/*.mlw"))]


def files(root: Path) -> list[Path]:
    return list(by_name([*definitions(root), *sorted(root.glob("proofs/facts/*.mlw"))], lambda path: path.name).values())


@cache
def parsed(on: Bench, path: Path) -> str:
    """The file as Why3 has read it: without comments, and with each declaration on a new line."""
    return on.run("why3", "pp", "--output=mlw", path)


def tasks(on: Bench, path: Path, prover: str, folder: Path) -> dict[str, Path]:
    """Writes the goals of a file as that prover reads them."""
    on.run("why3", "prove", "-L", "spec", "-L", "proofs/math", "-L", "proofs/math/rounding", "-L", "proofs/math/bound", path,
           "-a", "split_vc", "-P", prover, "-o", folder)
    return by_name(sorted(folder.iterdir()),
                   lambda task: re.sub(r"qtvc(?=\d)", "_", task.stem.split("-", 2)[2]).removesuffix("qtvc"))


def is_valid(on: Bench, task: Path, prover: str) -> bool:
    text = re.sub(r"^\s*;;.*\n", "", task.read_text(), flags=re.M)  # the comments hold line numbers
    proved = on.cache / hashlib.sha256(f"{prover}\n{text}".encode()).hexdigest()
    if not proved.exists():
        # cvc5 can loop without counting its work. This limit is far beyond any goal that closes.
        run = subprocess.run(["timeout", str(WORK // 3), *prover_command(on, prover, task)],
                             env=on.environment(), text=True, capture_output=True, check=False)
        if not run.stdout.startswith("unsat\n"):
            return False
        proved.touch()
    return True


def provers(path: Path) -> tuple[tuple[str, ...], ...]:
    """In their order. Those of one group read the same text, so Why3 prints the goals once for them."""
    if path.name in ALGEBRA:
        return (("z3-no-quantifiers",),)
    return (("z3-mathematics",), ("z3-constants",)) if path.name in CONSTANTS else (("z3-mathematics", "cvc5-mathematics"),)


def prove(on: Bench, path: Path) -> list[Goal]:
    goals: dict[str, Goal] = {}
    for group in provers(path):
        with tempfile.TemporaryDirectory(dir=on.folder) as folder:
            for name, task in tasks(on, path, group[0], Path(folder)).items():
                if name not in goals or not goals[name].prover:
                    goals[name] = Goal("mathematics", path.name, name, next((prover for prover in group if is_valid(on, task, prover)), ""))
        if all(goal.prover for goal in goals.values()):
            break
    return list(goals.values())
