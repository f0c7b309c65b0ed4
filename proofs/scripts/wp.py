"""Runs Frama-C on the core: to learn what it reads there, and to prove some of the functions with WP."""

import json
import re
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Optional, Sequence

import vocabulary
from workbench import SMOKE_WORK, WORK, Bench, Goal, Refusal

CORE = "proofs/programs/all.c", ("src/core/core.c", "src/lib/fortran.c")
BUILTINS = "proofs/programs/builtins.h"
# For each build, what Frama-C reads and what is compiled. The library is the rest of libcodls, on either core.
SOURCES = {"plain": CORE, "tuned": CORE,
           "bound": ("proofs/programs/bound.c", (BUILTINS, "src/bound/bound.c")),
           "helper": ("proofs/programs/helper.c", ("src/bound/helper.c",)),
           "library": ("proofs/programs/library.c", (BUILTINS, "src/lib/bounded.c", "src/lib/easy.c", "src/lib/info.c", "src/lib/refined.c"))}
# What the files of hints may tell the compiler. None of it changes a result.
HINT = re.compile(r'_Pragma\("GCC unroll \d+"\)|__attribute__\(\((CLONES|flatten|cold|noinline|always_inline|target\("[\w,]+"\)|, )+\)\)( inline)?')

# The few lines around the allocator. Their contracts are trusted.
ON_HEAP = ("solve_on_heap", "refine_on_heap", "bound_on_heap", "prove_on_heap")

# Stands for the ACSL lemmas where the name of a function is expected.
LEMMAS = "lemmas"

# Proved with ColumnStart and IsPadding defined; see spec/layout.h.
LAYOUT_STAGE = ("column_start", "matrix_column", "strip_weights", "size_of", "has_workspace", "start_of_dropped", "start_of_others", "client_example", "client_without_arrays", LEMMAS)

# NaN and infinity are values, not errors. Every other alarm that WP can raise here is on.
KERNEL = ["-warn-special-float", "none", "-warn-signed-downcast",
          "-warn-unsigned-downcast", "-warn-unsigned-overflow"]

# Each further plug-in would slow the garbage collector. Eva's is needed to read the annotations that are meant for it.
PLUG_INS = "frama-c-wp,frama-c-eva"

# Frama-C's model of x86-64; and the plug-in's, with 32-bit pointers and an unsigned char, with GCC's flags for that.
WIDE, NARROW = "gcc_x86_64", "narrow"
NARROW_FLAGS = ["-m32", "-msse2", "-mfpmath=sse", "-ffreestanding", "-funsigned-char",
                "-D_LIBC_LIMITS_H_"]  # the last keeps out glibc, which has no such headers here


@dataclass(frozen=True)
class Proof:
    """One pass over one build: for safety with IEEE doubles, or for the values with real numbers, exact or rounded."""
    build: str
    of_values: bool
    rounded: bool = False
    narrow: bool = False  # for the 32-bit machine

    def __str__(self) -> str:
        return f"{self.build}-{'rounding' if self.rounded else 'values' if self.of_values else 'safety'}{'-32' * self.narrow}"

    def macros(self) -> list[str]:
        model = "-DPROVE_BOUND" if self.build == "bound" else "-DPROVE_ROUNDING"
        return ["-DCODLS_PLAIN"] * (self.build == "plain") + ["-DPROVE_VALUES"] * self.of_values + [model] * self.rounded + [
            "-D__FC_MACHDEP_GCC_X86_32"] * self.narrow

    def source(self) -> str:
        return SOURCES[self.build][0]

    def facts(self) -> str:
        return "rounded" if self.rounded and self.build == "plain" else self.build


BUILDS = ("plain", "tuned")
PROOFS = [Proof("plain", True, rounded=True), *(Proof(build, of_values) for of_values in (True, False) for build in BUILDS),
          Proof("bound", True, rounded=True), Proof("bound", False), Proof("helper", False), Proof("library", False)]
NARROW_PROOFS = [replace(proof, narrow=True) for proof in PROOFS if proof.build in ("plain", "bound", "helper")]


@dataclass(frozen=True)
class Effort:
    smoke_tests: bool = True
    hasty: bool = False  # stop at the first open goal
    provers: Optional[frozenset[str]] = None  # leave out the others, but for the first


@dataclass(frozen=True)
class Way:
    """How WP is set up for a function. Those with the same way can share a run of Frama-C."""
    of_lemmas: bool
    in_layout: bool
    provers: tuple[str, ...]
    prunes: bool


@dataclass(frozen=True)
class Claim:
    """Something that Frama-C takes to be true, such as a clause, a lemma, or a precondition at a call."""
    proof: Proof
    function: str
    name: str
    kind: str  # "clause", "assigns" or "run-time check"
    text: str  # with its place in the function
    goals: tuple[Goal, ...]
    closed: bool


@dataclass(frozen=True)
class Function:
    """As Frama-C prints it, with every macro expanded."""
    contract: str  # with the parameters
    body: str  # empty if it has none
    callees: list[str]
    integers: list[str]  # the range of each integer type in it, and each sizeof


@dataclass(frozen=True)
class Program:
    functions: dict[str, Function]
    data: list[str]  # types and constants
    logic: list[str]  # definitions, lemmas and axioms
    axioms: list[str]  # names
    lemmas: list[str]
    constants: list[str]  # the floating ones, as written


@dataclass(frozen=True)
class Result:
    program: Program
    claims: list[Claim]
    smoke_tests: list[Goal]  # one that a prover closes has failed


def frama_c(on: Bench, arguments: Sequence[str | Path], macros: list[str], machine: str = WIDE) -> str:
    output = on.run("frama-c", "-no-autoload-plugins", "-load-module", f"{PLUG_INS},{on.folder}/plugin.cmxs",
                    "-machdep", machine, *KERNEL, "-cpp-extra-args=" + " ".join(macros), *arguments)
    # A warning could mean a clause that was ignored, or a hypothesis that was assumed.
    if "Warning" in output:
        raise Refusal("Frama-C warns:\n" + "\n".join(output[output.rfind("\n", 0, output.index("Warning")) + 1:].splitlines()[:20]))
    return output


def report(on: Bench, proof: Proof, macros: list[str], arguments: Sequence[str | Path]) -> Any:
    """What inside_frama_c.ml has to say."""
    if proof.of_values:
        macros = [*macros, f"-I{vocabulary.folder(on, proof.facts())}"]
    with tempfile.NamedTemporaryFile(dir=on.folder) as file:
        frama_c(on, ["-no-unicode", "-codls-report", file.name, *["-codls-reals"] * (proof.of_values and not proof.rounded), *arguments],
                proof.macros() + macros, NARROW if proof.narrow else WIDE)
        return json.load(file)


def program_in(found: Any) -> Program:
    return Program({name: Function(**entry) for name, entry in found["functions"].items()},
                   found["data"], found["logic"], found["axioms"], found["lemmas"], found["constants"])


def read(on: Bench, proof: Proof, *options: str) -> Program:
    return program_in(report(on, proof, [], [proof.source(), *options]))


def read_entries(on: Bench, header: str) -> Program:
    """The contracts of the core or of the checker, and nothing else."""
    return program_in(report(on, Proof("plain", False), [], [header]))


def names_in(on: Bench, build: str) -> set[str]:
    """Every word in the sources of a build that is followed by a bracket, and so every function."""
    text = on.run("gcc", "-E", "-P", *(word for source in SOURCES[build][1] for word in ("-include", source)), "-x", "c", "/dev/null")
    return set(re.findall(r"(\w+)\s*\(", text))


def read_compiled(on: Bench, proof: Proof, *macros: str) -> Program:
    """The library as the compiler has it: gcc decides each #if, with the macros of an optimised build."""
    kept, ours = [], False
    text = on.run("gcc", "-O3", "-std=c11", "-D_GNU_SOURCE", *proof.macros(), *macros, *NARROW_FLAGS * proof.narrow, "-E", "-fdirectives-only", "-dI",
                  *(word for source in SOURCES[proof.build][1] for word in ("-include", source)), "-x", "c", "/dev/null")
    for line in text.splitlines():
        if marker := re.match(r'# \d+ "(.)', line):
            ours = marker[1] not in "/<"
        elif ours and not line.startswith('#include "'):
            kept.append(HINT.sub("", line))
    (on.folder / f"{proof}.c").write_text("\n".join(kept))
    return program_in(report(on, proof, [], [on.folder / f"{proof}.c", "-no-annot"]))


def provers(proof: Proof, function: str) -> tuple[str, ...]:
    """In their order. The exceptions leave out one that would take minutes to give up."""
    if function == "matrix_column" and not proof.of_values:
        return ("cvc4", "cvc5")
    if function in LAYOUT_STAGE:
        usual = "z3-no-products" if proof.of_values else "cvc5-no-products"
        return (usual if function.startswith("client") else "z3-no-quantifiers", "cvc5", "cvc4")
    if proof.of_values and proof.build == "bound":
        return ("z3-linear", "z3-linear-newer", "z3-linear-deeper", "cvc5-no-products")
    if proof.of_values:
        return ("z3-no-products", "z3-no-frames", "z3-no-quantifiers", "cvc5-no-products", "z3-no-products-longer")
    if function == "first_illegal_scalar":
        return ("cvc5-no-products", "cvc4")
    if proof.build == "library" or function in ("is_permutation", "codls_check_work"):
        return ("z3-no-products", "cvc5-no-products", "cvc5", "cvc4")
    return ("cvc5-no-products", "z3-no-products", "cvc5", "cvc4")


def way_of(proof: Proof, function: str) -> Way:
    # With pruning, Qed simplifies each goal again for every branch in it. That is slow, and only qr_start needs it, for a quotient.
    return Way(function == LEMMAS, function in LAYOUT_STAGE, provers(proof, function), prunes=proof.of_values and function == "qr_start")


def is_closed(claim: Any) -> bool:
    """Of a claim in the plug-in's report."""
    return any(emitter.startswith(("Wp", "Trivial Termination")) for emitter in claim["by"]) and all(goal["prover"] for goal in claim["goals"])


def prove(on: Bench, proof: Proof, functions: Sequence[str], effort: Effort) -> Result:
    """Proves functions that all have one way."""
    way = way_of(proof, functions[0])
    arguments = ["-wp-prop=@lemma"] if way.of_lemmas else ["-wp-fct", ",".join(functions)]
    arguments += ["-wp-skip-fct", ",".join(ON_HEAP), "-codls-lemmas"] * (way.of_lemmas and proof.build == "library")
    first, *others = way.provers
    arguments += ["-codls-provers", ",".join([first, *(name for name in others if effort.provers is None or name in effort.provers)])]
    arguments += ["-codls-hasty"] * effort.hasty + ["-wp-no-pruning"] * (not way.prunes)
    # Qed would also rewrite each hypothesis with those before it, which is slow for the library's large structures.
    arguments += ["-wp-no-ground"] * (proof.build == "library")
    if proof.of_values or proof.build in ("helper", "library"):
        # A proof of the values has every hypothesis of the safety proof, so its smoke tests serve for both.
        arguments += ["-wp-smoke-tests", "-wp-no-smoke-dead-call"] * effort.smoke_tests
        # Without facts and axioms, a contradiction can enter only through a precondition.
        arguments += ["-wp-no-smoke-dead-code"] * (effort.smoke_tests and not proof.of_values)
    if proof.of_values:
        facts = vocabulary.folder(on, proof.facts())
        arguments += ["-wp-share", str(facts / "share")] if proof.rounded else ["-wp-model", "+real"]
        arguments += ["-wp-driver", str(facts / "facts.driver")]
        # These do not depend on arithmetic, and guards.py sees that the safety proof has shown as much.
        arguments += ["-wp-prop=-rte,-@assigns"] * (not way.in_layout)
    # WP's cache stays off. Making a goal costs more than proving it, and the cache would have each one printed twice.
    found = report(on, proof, ["-DPROVE_LAYOUT"] * way.in_layout, [
        proof.source(), *["-codls-ranges"] * (proof.facts() == "bound" and proof.of_values), "-wp", "-wp-rte", "-wp-par", "2", "-wp-prover", "none",
        "-wp-timeout", str(WORK), "-wp-smoke-timeout", str(SMOKE_WORK), "-wp-cache", "none", *arguments])

    def goal(function: str, entry: Any) -> Goal:
        return Goal(str(proof), function, entry["name"].replace("__", "_"), entry["prover"])

    claims = []
    for entry in found["claims"]:
        function = entry["function"] or LEMMAS
        if function in functions:
            goals = tuple(goal(function, each) for each in entry["goals"])
            claims.append(Claim(proof, function, entry["name"], entry["kind"], entry["text"], goals, is_closed(entry)))
    return Result(program_in(found), claims, [goal("", entry) for entry in found["smoke"]])
