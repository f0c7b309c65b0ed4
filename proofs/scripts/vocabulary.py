"""Hands the mathematics to WP, so that each symbol and each fact is written once.

A build's facts are the goals of its files in ../facts. WP gets the same text as axioms, about symbols that have the
same names and types as in ../math, but no definitions. The definitions are thus a model of the axioms. Only the
scalar modules keep theirs. ACSL knows each symbol in camel case: is_root is IsRoot."""

import re
from dataclasses import dataclass
from pathlib import Path

import mathematics
from workbench import Bench, Refusal

# The files of facts and the scalar modules of each build.
BUILDS = {"plain": (("plain",), ("Scalars",)), "tuned": (("plain", "tuned"), ("Scalars", "TunedScalars"))}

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
        name = self.name.title().replace("_", "")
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


def folder(on: Bench, build: str) -> Path:
    """Where `write` puts the theory that WP loads, its declarations in ACSL, and the driver that binds the two."""
    return on.folder / build


def write(on: Bench, build: str) -> None:
    names, scalar_modules = BUILDS[build]
    paths = [on.root / f"proofs/facts/{name}.mlw" for name in names]
    scalars_file = on.root / "proofs/math/scalars.mlw"
    defined = [symbol for path in mathematics.definitions(on.root) for symbol in symbols_in(mathematics.parsed(on, path))]
    scalar_text = "".join(module(mathematics.parsed(on, scalars_file), name) for name in scalar_modules)
    scalars, scalar_types = symbols_in(scalar_text), re.findall(r"^  type (\w+)", scalar_text, re.M)
    used = free_names("".join(mathematics.parsed(on, path) for path in paths))
    opaque = [symbol for symbol in defined if symbol.name in used and symbol not in scalars]
    for symbol in *opaque, *scalars:
        if sum(other.name == symbol.name for other in defined) > 1:
            raise Refusal(f"{symbol.name} is defined twice in the mathematics")
    types = sorted({kind for symbol in opaque for kind in symbol.types()} - {*BUILT_IN, *scalar_types})

    facts = [re.sub(r"^  use .*$", "", module(path.read_text(), r"\w+"), flags=re.M) for path in paths]
    libraries = ["int.Int", "int.MinMax", "real.RealInfix", "Products", *["real.FromInt"] * ("from_int" in used)]
    target = folder(on, build)
    target.mkdir()
    (target / "facts.mlw").write_text("\n".join([
        scalars_file.read_text(), (on.root / "proofs/math/products.mlw").read_text(), "module Facts",
        *(f"use {name}" for name in libraries), *(f"use export {name}" for name in scalar_modules),
        *(f"type {kind}" for kind in types), *(symbol.in_why3() for symbol in opaque),
        *(re.sub(r"^  goal ", "  axiom ", text, flags=re.M) for text in facts), "end\n"]))
    (target / "vocabulary.h").write_text("\n".join([
        "/*@ axiomatic Vocabulary {", *(f"type {kind};" for kind in types + scalar_types),
        *(symbol.in_acsl(False) for symbol in scalars + opaque), "} */\n"]))
    (target / "facts.driver").write_text("\n".join([
        "library values:", 'why3.file += "facts.mlw:Facts";', *(f'type "{kind}" = "{kind}";' for kind in types + scalar_types),
        *(symbol.in_acsl(True) for symbol in scalars + opaque), ""]))
