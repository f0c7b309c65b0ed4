"""Hands the mathematics to WP, so that each symbol and each fact is written once.

A build's facts are the goals of its files in ../facts. WP gets the same text as axioms, about symbols that have the
same names and types as in ../math, but no definitions. The definitions are thus a model of the axioms. Only the
scalar modules keep theirs. ACSL knows each symbol in camel case: is_root is IsRoot.

With rounding, ACSL's IsRoot is fl_is_root instead, and WP's theory of doubles gives way to ../provers/cfloat.mlw.
For the bound it gives way to the model in spec/bound.mlw."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import mathematics
from workbench import Bench, Refusal, answer

# The files of facts and the scalar modules of each proof.
FACTS = {"plain": (("plain",), ("Scalars",)), "tuned": (("plain", "tuned"), ("Scalars", "TunedScalars")), "rounded": (("plain", "rounded"), ()),
         "bound": (("checker", "checker_sums", "checker_steps"), ())}
# The files whose theory Cfloat takes the place of WP's.
ARITHMETIC = {"rounded": "proofs/provers/cfloat.mlw", "bound": "spec/bound.mlw"}
# The bound takes its symbols from these files and from those of its own folder. The core takes none from the bound's.
SHARED_WITH_BOUND = ("theorem.mlw", "rounding.mlw", "sums.mlw")
ROUNDED = "fl_"
# The one symbol of the mathematics that the bound's model of arithmetic mentions.
OF_MODEL = "is_double"

SIGNATURE = re.compile(r"^  (?:let (?:rec )?ghost )?(?:function|predicate) (\w+'?)((?:\s+\(\w+\s?: \w+\))+)\s*(?::\s*(\w+))?\s+(?:=|variant)", re.M)
BUILT_IN = {"int": "integer", "real": "real"}


@dataclass(frozen=True)
class Symbol:
    name: str
    parameters: tuple[tuple[str, str], ...]  # names and types
    result: str  # empty for a predicate

    def types(self) -> list[str]:
        return [kind for _, kind in self.parameters] + [self.result] * bool(self.result)

    def in_why3(self) -> str:
        kinds = " ".join(kind for _, kind in self.parameters)
        return f"function {self.name} {kinds} : {self.result}" if self.result else f"predicate {self.name} {kinds}"

    def in_acsl(self, for_driver: bool) -> str:
        name = self.name.removeprefix(ROUNDED).title().replace("_", "")
        head = f"logic {BUILT_IN.get(self.result, self.result)}" if self.result else "predicate"
        kinds = [BUILT_IN.get(kind, kind) for _, kind in self.parameters]
        if for_driver:
            return f'{head} "{name}"({", ".join(kinds)}) = "{self.name}";'
        return f'{head} {name}({", ".join(f"{kind} p{place}" for place, kind in enumerate(kinds))});'


def symbols_in(text: str) -> list[Symbol]:
    return [Symbol(name, tuple(re.findall(r"(\w+)\s?: (\w+)", parameters)), result) for name, parameters, result in SIGNATURE.findall(text)]


def free_names(facts: str) -> set[str]:
    names: set[str] = set()
    for goal in re.split(r"\bgoal \w+:", facts)[1:]:
        bound = " ".join(re.findall(r"\b(?:forall|exists|let)\s([\w\s,]+)", goal))
        names |= set(re.findall(r"\w+'?", goal)) - set(re.findall(r"\w+", bound))
    return names


def module(text: str, name: str) -> str:
    found = re.search(rf"^module {name}\n(.*?)^end$", text, re.M | re.S)
    if not found:
        raise Refusal(f"there is no module {name}")
    return found[1]


def folder(on: Bench, name: str) -> Path:
    """Where `write` puts the theory that WP loads, its declarations in ACSL, and the driver that binds the two."""
    return on.folder / name


def without(names: set[str], facts: str) -> str:
    """Drops each goal that mentions one of those symbols."""
    return "".join(goal for goal in re.split(r"(?=^  goal )", facts, flags=re.M) if not free_names(goal) & names)


def symbols(on: Bench, name: str) -> list[Symbol]:
    def is_used(path: Path) -> bool:
        of_bound = "bound" in (path.stem, path.parent.name)
        return (of_bound or path.name in SHARED_WITH_BOUND) if name == "bound" else not of_bound
    return [symbol for path in filter(is_used, mathematics.definitions(on.root)) for symbol in symbols_in(mathematics.parsed(on, path))]


def arithmetic(text: str) -> str:
    found = re.search(r"^module Cfloat\n.*?^end$", text, re.M | re.S)
    if not found:
        raise Refusal("there is no theory Cfloat")
    return found[0]


def without_bits(model: str) -> str:
    """WP gets no definition of is_double, as it gets none of any other symbol."""
    return model.replace("use Bits", f"predicate {OF_MODEL} real")


def write(on: Bench, name: str) -> None:
    files, scalar_modules = FACTS[name]
    scalars_file = on.root / "proofs/math/scalars.mlw"
    defined = symbols(on, name)
    scalar_text = "".join(module(mathematics.parsed(on, scalars_file), each) for each in scalar_modules)
    scalars, scalar_types = symbols_in(scalar_text), re.findall(r"^  type (\w+)", scalar_text, re.M)
    replaced = {symbol.name.removeprefix(ROUNDED) for symbol in defined if name == "rounded" and symbol.name.startswith(ROUNDED)}
    facts = [without(replaced, re.sub(r"^  use .*$|\(\*(?s:.*?)\*\)", "", module((on.root / f"proofs/facts/{file}.mlw").read_text(), r"\w+"), flags=re.M))
             for file in files]
    used = free_names("".join(facts))
    opaque = [symbol for symbol in defined if symbol.name in used and symbol not in scalars]
    for symbol in *opaque, *scalars:
        if sum(other.name == symbol.name for other in defined) > 1:
            raise Refusal(f"{symbol.name} is defined twice in the mathematics")
    types = sorted({kind for symbol in opaque for kind in symbol.types()} - {*BUILT_IN, *scalar_types})

    libraries = ["int.Int", "int.MinMax", "real.RealInfix", "real.Abs" if name == "bound" else "Products", *["real.FromInt"] * ("from_int" in used)]
    target = folder(on, name)
    target.mkdir()
    if name in ARITHMETIC:
        libraries.append("frama_c_wp.cfloat.Cfloat")
        shutil.copytree(Path(answer("frama-c", "-print-share-path")) / "wp", target / "share", copy_function=shutil.copyfile)
        (target / "share/why3/frama_c_wp/cfloat.mlw").write_text(without_bits(arithmetic(mathematics.parsed(on, on.root / ARITHMETIC[name]))))
    (target / "facts.mlw").write_text("\n".join([
        scalars_file.read_text(), (on.root / "proofs/math/products.mlw").read_text(), "module Facts",
        *(f"use {each}" for each in libraries), *(f"use export {each}" for each in scalar_modules),
        *(f"type {kind}" for kind in types), *(symbol.in_why3() for symbol in opaque if symbol.name != OF_MODEL),
        *(re.sub(r"^  goal ", "  axiom ", text, flags=re.M) for text in facts), "end\n"]))
    (target / "vocabulary.h").write_text("\n".join([
        "/*@ axiomatic Vocabulary {", *(f"type {kind};" for kind in types + scalar_types),
        *(symbol.in_acsl(False) for symbol in scalars + opaque), "} */\n"]))
    # WP loads a library only for a goal that uses it, and a goal on doubles alone needs the facts about rnd.
    (target / "facts.driver").write_text("\n".join([
        "library cfloat:" if name in ARITHMETIC else "library values:", 'why3.file += "facts.mlw:Facts";', *(f'type "{kind}" = "{kind}";' for kind in types + scalar_types),
        *(symbol.in_acsl(True) for symbol in scalars + opaque), ""]))
