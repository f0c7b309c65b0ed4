"""What all the scripts share: the tools' set-up, and the record of a goal."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]

# The plug-in is written for this version, and the limits on work are set for it.
FRAMA_C = "25"

# The limits are amounts of work, not of time: see provers/why3.conf.
WORK = 3000
# Z3 spends up to 200 on reading the facts, and closes most goals within 300.
SMOKE_WORK = 300

# Frama-C and Why3 take a third less time if their garbage collector runs less often.
COLLECTOR = "s=1M,o=400"
# On an easy goal, Z3 spends much of its time on first touching its memory. Large pages shorten that.
ALLOCATOR = "glibc.malloc.hugetlb=1"

# More than the cores, since Frama-C sleeps between a prover's answers.
WORKERS = (os.cpu_count() or 1) + 3


class Refusal(Exception):
    """A tool has refused its input, or has warned of it."""


@dataclass(frozen=True)
class Goal:
    proof: str
    function: str  # or a WhyML file
    name: str
    prover: str  # empty if the goal is open


@dataclass(frozen=True)
class Bench:
    root: Path  # the project, or a copy with a defect
    folder: Path  # what is generated from it
    cache: Path  # the goals of the mathematics that are proved

    def environment(self) -> dict[str, str]:
        """Frama-C looks for its files from $PWD, and not from the working directory."""
        return {**os.environ, "WHY3CONFIG": str(self.folder / "why3.conf"), "PWD": str(self.root),
                "OCAMLRUNPARAM": COLLECTOR, "GLIBC_TUNABLES": ALLOCATOR}

    def run(self, *command: str | Path) -> str:
        """What a tool prints."""
        run = subprocess.run(command, cwd=self.root, env=self.environment(), text=True, check=False, capture_output=True)
        if run.returncode != 0:
            raise Refusal(f"{command[0]} failed:\n" + "\n".join((run.stdout + run.stderr).splitlines()[-30:]))
        return run.stdout


@cache
def answer(*command: str) -> str:
    return subprocess.check_output(command, text=True).strip()


@contextmanager
def bench(root: Path, output: Path) -> Iterator[Bench]:
    """Why3 needs absolute paths to the provers' drivers, and Frama-C needs our plug-in compiled."""
    found = answer("frama-c", "-version") if shutil.which("frama-c") else "not installed"
    if found.split(".")[0] != FRAMA_C:
        raise SystemExit(f"The proofs need Frama-C {FRAMA_C}, as Debian 12 ships it; the one here is {found}.")
    (output / "cache").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=output) as name:
        ready = Bench(root, Path(name), output / "cache")
        for path in root.glob("proofs/provers/*"):
            text = path.read_text().replace("WHY3_DATA", answer("why3", "--print-datadir"))
            (ready.folder / path.name).write_text(text.replace('"./', f'"{name}/'))
        library = answer("frama-c", "-print-lib-path")
        ready.run("ocamlopt", "-shared", "-I", library, "-I", f"{library}/plugins", "-I", "+why3", "-I", name, "-w", "-58",
                  *(shutil.copy(root / "proofs/scripts" / source, name) for source in ("shortcuts.ml", "inside_frama_c.ml")),
                  "-o", ready.folder / "plugin.cmxs")
        yield ready


@contextmanager
def copy_of_project() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        for folder in "src", "spec", "proofs":
            shutil.copytree(ROOT / folder, Path(name) / folder)
        yield Path(name)


def prover_command(on: Bench, prover: str, task: Path) -> list[str]:
    settings = re.search(rf'name = "{prover}"\n.*?command = "(.*?)"', (on.folder / "why3.conf").read_text(), re.S)
    assert settings
    return [word.replace("%t", str(WORK)).replace("%f", str(task)) for word in settings[1].split()]
