"""Proves the WhyML files. Why3 splits each lemma into goals, and each goal meets the provers in turn."""

import re
import subprocess
import tempfile
from pathlib import Path

import wp

PROVERS = ("Eager", "Opaque")
WORK = 3000

# Their axioms are what WP is given.
FACTS = ("facts.mlw", "tuned_facts.mlw")


def files(root: Path) -> list[Path]:
    return [root / "spec/theorem.mlw", *(root / "proofs" / name for name in FACTS), *sorted(root.glob("proofs/math/*.mlw"))]


def tasks(root: Path, path: Path, prover: str, folder: Path) -> dict[str, Path]:
    """Writes the goals of a file as that prover reads them."""
    folder.mkdir()
    with wp.provers() as env:
        run = subprocess.run(["why3", "prove", "-L", "spec", "-L", "proofs", "-L", "proofs/math", path, "-a", "split_vc",
                              "-P", prover, "-o", folder], cwd=root, env=env, text=True, capture_output=True, check=False)
    if run.returncode != 0:
        raise SystemExit(run.stdout + run.stderr)
    return {task.stem.split("-", 2)[2].replace("qtvc", "_"): task for task in sorted(folder.iterdir())}


def is_valid(task: Path, prover: str) -> bool:
    settings = re.search(rf'name = "{prover}"\n.*?command = "(.*?)"', (wp.ROOT / "proofs/why3.conf").read_text(), re.S)
    assert settings
    command = [word.replace("%t", str(WORK)).replace("%f", str(task)) for word in settings[1].split()]
    return subprocess.run(command, text=True, capture_output=True, check=False).stdout.startswith("unsat\n")


def prove(root: Path, path: Path) -> list[wp.Goal]:
    # These two files are about products, so their prover must know what a product is.
    provers = {"identities.mlw": ("Algebra",), "facts.mlw": ("Z3",)}.get(path.name, PROVERS)
    goals: dict[str, wp.Goal] = {}
    with tempfile.TemporaryDirectory() as folder:
        for prover in provers:
            for name, task in tasks(root, path, prover, Path(folder) / prover).items():
                if name not in goals or not goals[name].valid:
                    goals[name] = wp.Goal("mathematics", path.name, name, prover, is_valid(task, prover))
            if all(goal.valid for goal in goals.values()):
                break
    return list(goals.values())
