"""Checks that the closed goals add up to a proof of the code that is compiled. Each check compares what the
tools have read, so it does not depend on how the source spells it. Each returns a list of faults."""

import re
from fractions import Fraction
from typing import Iterable

import mathematics
import vocabulary
from workbench import Bench
from wp import LEMMAS, ON_HEAP, Claim, Program, Proof, read_compiled

# All that is taken on trust: functions of the C library and the compiler, wp.ON_HEAP, and the axioms that turn an array into a value.
TRUSTED_FUNCTIONS = ("sqrt", "fabs", "copysign")
TRUSTED_BY_LIBRARY = ("fma", "ldexp", "frexp", "__builtin_inf", "__builtin_cpu_supports", "calloc", "free")
# The library and the helper call these functions, and the proofs of these builds close their contracts.
ENTRIES: dict[str, dict[str, tuple[str, ...]]] = {
    "spec/entries.h": {"codls_mb02qd": ("plain", "tuned"), "codls_workspace_size": ("plain", "tuned")},
    "spec/bound_entries.h": {"codls_bound_work": ("bound",), "codls_check_work": ("bound",), "codls_bound_workspace_size": ("bound",), "codls_bound_helper": ("helper",)}}
TRUSTED_AXIOMS = ("vec_entry", "mat_column", "order_place", "order_beyond")
# And the standard model of rounding, as Why3 prints it.
STANDARD_MODEL = "function rnd real : real\n  \n  axiom standard_model:\n    forall x [rnd x]. (size ((rnd x) -. x)) <=. (0x1.0p-53 *. (size x))\n  \n"
# And the bound's model, with its definition of a double, and with all spaces made one.
BOUND_MODEL = r"""module Bits use int.Int use real.RealInfix use real.Abs use real.FromInt
let rec ghost function two_to (e : int) : real variant { if (e < 0) then (- e) else e } = if (e = 0) then 1.0 else (if (e > 0) then (2.0 *.
(two_to (e - 1))) else (0.5 *. (two_to (e + 1))))
predicate fits_in (x: real) (most: real) = exists m, e. (x = ((from_int m) *. (two_to e))) /\ ((abs (from_int m)) <=. most)
predicate is_double (x: real) = fits_in x 0x1.0p53 end
module Cfloat use real.RealInfix use real.Abs use Bits type f64 = real function of_f64 (x: f64) : real = x function to_f64 (x: real) : f64 =
x function neg_f64 (x: f64) : f64 = -. x function add_f64 f64 f64 : f64 function sub_f64 f64 f64 : f64 function mul_f64 f64 f64 : f64
function div_f64 f64 f64 : f64 predicate eq_f64 f64 f64 predicate ne_f64 f64 f64 predicate le_f64 f64 f64 predicate lt_f64 f64 f64
predicate in_range (x: real) = (abs x) <=. 0x1.0p500
predicate rounds (r: real) (v: real) = ((abs (r -. v)) <=. ((0x1.0p-52 *. (abs v)) +. 0x1.0p-510)) /\ (is_double r) /\ ((is_double v) ->
(((abs v) >=. 0x1.0p-510) -> (r = v)))
axiom add: forall x, y [add_f64 x y]. (in_range x) -> (in_range y) -> (rounds (add_f64 x y) (x +. y))
axiom sub: forall x, y [sub_f64 x y]. (in_range x) -> (in_range y) -> (rounds (sub_f64 x y) (x -. y))
axiom mul: forall x, y [mul_f64 x y]. (in_range x) -> (in_range y) -> (rounds (mul_f64 x y) (x *. y))
axiom div: forall x, y [div_f64 x y]. (in_range x) -> (in_range y) -> ((abs y) >=. 0x1.0p-500) -> (rounds (div_f64 x y) (x /. y))
axiom le: forall x, y [le_f64 x y]. ((in_range x) \/ (in_range y)) -> (le_f64 x y) -> (x <=. (y +. 0x1.0p-510)) end"""

# These know nothing of floating point, so what they prove holds for real numbers too.
FOR_ANY_NUMBERS = ("Qed", "cvc5-no-products", "z3-no-products")


def same_code(proof: Proof, proved: Program, compiled: Program) -> list[str]:
    """Both programs are read without their annotations."""
    faults = [f"{name} is not seen by the prover as it is compiled ({proof})" for name, function in compiled.functions.items()
              if proved.functions.get(name) != function]
    entries = tuple(name for names in ENTRIES.values() for name, builds in names.items() if proof.build not in builds)
    elsewhere = TRUSTED_FUNCTIONS + {"library": TRUSTED_BY_LIBRARY + entries, "helper": entries, "bound": ("__builtin_inf",)}.get(proof.build, ())
    used = {name for function in compiled.functions.values() for name in function.callees}
    faults += [f"{name} has no body" for name, function in compiled.functions.items() if not function.body and name in used and name not in elsewhere]
    faults += [f"{name} uses the heap" for name, function in compiled.functions.items()
               if name not in ON_HEAP and {"calloc", "free"} & set(function.callees)]
    return faults + [f"the prover does not see `{text}` ({proof})" for text in compiled.data if text not in proved.data]


def same_in_plain_build(on: Bench, proof: Proof, proved: Program) -> list[str]:
    """The plain build gives the checker other hints."""
    if proof.build != "bound" or proof.of_values:
        return []
    return [f"{fault}, in the plain build" for fault in same_code(proof, proved, read_compiled(on, proof, "-DCODLS_PLAIN"))]


def extends(larger: Program, smaller: Program) -> bool:
    """Every type, constant, definition, lemma and axiom of one program is in the other."""
    return set(smaller.data + smaller.logic) <= set(larger.data + larger.logic)


def carries_over(name: str, proved: Program, other: Program) -> bool:
    """The proof of a function in one program is a proof of it in the other."""
    function = other.functions[name]
    return extends(other, proved) and proved.functions.get(name) == function and all(
        proved.functions[callee].contract == other.functions[callee].contract for callee in function.callees)


def same_entries(header: str, entries: Program, programs: dict[Proof, Program]) -> list[str]:
    """What the library assumes of the core and of the bound is what they are proved to do."""
    return [f"the contract of {name} is not that of {header} ({proof})"
            for proof, program in programs.items() if not proof.of_values and not proof.narrow for name in ENTRIES[header]
            if name in program.functions and not (extends(program, entries) and program.functions[name].contract == entries.functions[name].contract)]


def same_in_layout_stage(proof: Proof, usual: Program, layout: Program) -> list[str]:
    """That stage may define what is opaque elsewhere, and may change nothing else."""
    same = layout.functions == usual.functions and extends(layout, usual) and layout.axioms == usual.axioms
    return [] if same else [f"PROVE_LAYOUT changes more than definitions ({proof})"]


def only_trusted_axioms(proof: Proof, program: Program) -> list[str]:
    return [f"the axiom {name} is not allowed ({proof})" for name in program.axioms if name not in TRUSTED_AXIOMS]


def constants_are_doubles(program: Program) -> list[str]:
    """Otherwise two that differ as real numbers could be equal in the safety proof."""
    def is_double(text: str) -> bool:
        if hexadecimal := re.fullmatch(r"0x([\da-f]*)\.?([\da-f]*)p([-+]?\d+)", text):
            whole, places, exponent = hexadecimal.groups()
            return bool(int(whole + places, 16) * Fraction(2) ** (int(exponent) - 4 * len(places)) == float.fromhex(text))
        return bool(re.fullmatch(r"[\d.e+-]+", text)) and Fraction(text) == float(text)
    return [f"the constant {text} is not exactly a double" for text in program.constants if not is_double(text.lower())]


def all_claims_closed(claims: list[Claim]) -> list[str]:
    """WP assumes each claim once it is past it. The proof of the values may leave one to the safety proof
    if it is a run-time check or an `assigns` clause, and was closed there without floating point."""
    for_any_numbers = {(claim.proof.build, claim.proof.narrow, claim.function, claim.kind, claim.text) for claim in claims
                       if claim.closed and claim.kind != "clause" and not claim.proof.of_values
                       and all(goal.prover in FOR_ANY_NUMBERS for goal in claim.goals)}
    faults = []
    for claim in claims:
        if claim.closed or (claim.function == LEMMAS and claim.name in (f"axiom_{name}" for name in TRUSTED_AXIOMS)):
            continue
        if claim.goals:
            faults += [f"goal {goal.name} is not proved ({goal.proof})" for goal in claim.goals if not goal.prover] or [
                f"{claim.name} is proved only in part ({claim.proof})"]
        elif (claim.proof.build, claim.proof.narrow, claim.function, claim.kind, claim.text) not in for_any_numbers:
            faults.append(f"{claim.name} is assumed, but no goal proves it ({claim.proof})")
    return faults


def all_assign(proof: Proof, functions: Iterable[str], claims: list[Claim]) -> list[str]:
    framed = {claim.function for claim in claims if claim.proof == proof and claim.kind == "assigns" and "loop" not in claim.name}
    return [f"{name} has no assigns clause" for name in functions if name not in (*framed, LEMMAS)]


def mathematics_assumes_nothing(on: Bench) -> list[str]:
    """WhyML's grammar has few ways to assume something. A file of facts has only goals, since WP gets all of it."""
    faults = []
    for path in mathematics.files(on.root):
        text = re.sub(r"meta \"?remove_prop\"? axiom|\[@W:unused_variable:N\]", "", mathematics.parsed(on, path))
        text = text.replace(STANDARD_MODEL, "", path.parent.name == "spec")
        if path == on.root / vocabulary.ARITHMETIC["bound"]:
            model = text[:text.index(vocabulary.arithmetic(text))] + vocabulary.arithmetic(text)
            text = text.replace(model, "", model.split() == BOUND_MODEL.split())
        found = re.findall(r"\b(?:axiom|val|assume|clone|diverges|partial|meta)\b|\[@", text)
        if path.parent.name == "facts":
            found += [word for word in re.findall(r"^  (\w+)", text, re.M) if word not in ("use", "goal")]
        faults += [f"{path.name}: '{word}' is not allowed" for word in found]
    return faults


def operations_are_rounded(on: Bench) -> list[str]:
    """The theory that WP gets for doubles must round each operation, and may say nothing more of rnd."""
    lines = [" ".join(part.split()) for part in re.split(r"\n  (?=\w)", mathematics.parsed(on, on.root / "proofs/provers/cfloat.mlw"))[1:]]
    operations = [f"function {name}_f64 (x: f64) (y: f64) : f64 = rnd (x {sign}. y)" for name, sign in zip(("add", "sub", "mul", "div"), "+-*/")]
    missing = [text for text in ("function rnd real : real", *operations) if text not in (line.removesuffix(" end") for line in lines)]
    return [f"cfloat.mlw lacks `{text}`" for text in missing] + [
        f"cfloat.mlw: `{line}` is not allowed" for line in lines if line != "use real.RealInfix" and line.split()[0] not in ("type", "function", "predicate")]
