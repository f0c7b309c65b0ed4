"""Looks for whatever could take something out of the proof, or show the provers other code."""

import re
import subprocess
from pathlib import Path

import mathematics
import wp

COMPILED = ("src/core/core.c", "src/lib/fortran.c")
# They define Vec, Mat and Order, which turn an array into a value.
DEFINITIONS = re.compile(r"\baxiom (vec_entry|mat_column|order_place|order_beyond)\{L\}")


def escapes() -> list[str]:
    faults = []
    for path in *wp.ROOT.glob("src/core/**/*.[ch]"), *wp.ROOT.glob("spec/*.h"), *wp.ROOT.glob("proofs/*.c"), wp.ROOT / COMPILED[1]:
        text = DEFINITIONS.sub("", path.read_text(), 4) if path.name == "values.h" else path.read_text()
        switches = "" if path.parent.name == "spec" else r"|\bPROVE_\w+"
        faults += [f"{path.name}: '{found.group()}' is not allowed"
                   for found in re.finditer(rf"\b(admit|axiom)\b|__FRAMAC__{switches}", text)]
    for path in mathematics.files(wp.ROOT):
        text = re.sub(r"\(\*.*?\*\)|meta remove_prop axiom|clone tuned_facts\.TunedFacts with[\w\s,=]*goal \.", "", path.read_text(), flags=re.S)
        if path.name in mathematics.FACTS:
            before, facts = re.split(r"module (?:Tuned)?Facts", text)
            text = before + facts.replace("clone export facts.Facts with axiom .", "").replace("axiom ", "")
        faults += [f"{path.name}: '{found.group()}' is not allowed"
                   for found in re.finditer(r"\b(axiom|assume|val|clone|diverges|partial)\b", text)]
    return faults


def unproved_facts(goals: list[wp.Goal]) -> list[str]:
    """Each fact that WP is given must have been a goal in the model."""
    proved = {goal.name for goal in goals if goal.function == "model.mlw" and goal.valid}
    text = "".join((wp.ROOT / "proofs" / name).read_text() for name in mathematics.FACTS)
    facts = re.findall(r"^\s*axiom (\w+)", text, re.M)
    return [f"the fact {name} is not proved in model.mlw" for name in facts if name not in proved]


def compiled_functions(proof: wp.Proof, output: Path) -> dict[str, str]:
    """Each function that the compiler sees in that build, with the file of its body."""
    files: dict[str, str] = {}
    for source in COMPILED:
        subprocess.run(["gcc", "-O0", "-g", "-DCODLS_NO_CLONES", *(f"-D{macro}" for macro in proof.macros), "-c", source,
                        "-o", output / "names.o"], check=True, cwd=wp.ROOT)
        symbols = subprocess.check_output(["nm", "--line-numbers", output / "names.o"], text=True)
        files.update(re.findall(r" [tT] (\w+)\t(.*):\d+$", symbols, re.M))
    return files


def not_for_any_numbers(goals: list[wp.Goal]) -> list[str]:
    """The goals that the proof of the values leaves out must owe nothing to the theory of floating point."""
    return [f"goal {goal.name} was closed by {goal.prover}, which knows floating point ({goal.proof})" for goal in goals
            if goal.valid and goal.proof.endswith("safety") and goal.function not in wp.LAYOUT_STAGE
            and wp.SHARED_GOAL.search(goal.name) and goal.prover not in ("Qed", "Brisk")]


def missing_clauses(proof: wp.Proof, function: str, goals: list[wp.Goal]) -> list[str]:
    names = [goal.name for goal in goals if (goal.proof, goal.function) == (proof.name, function)]
    return [f"{function} has no contract with a {clause} clause" for clause in ("terminates", "assigns")
            if not any(f"{function.rstrip('_')}_{clause}" in name for name in names)]
