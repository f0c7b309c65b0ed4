"""Makes a seeded sample of mechanical edits to the plain core, one at a time, and says which the proof lets pass.
Usage: sample.py OUTPUT_DIR [NUMBER...]"""

import random
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Iterator, NamedTuple

import vocabulary
import wp
from workbench import ROOT, WORKERS, bench, copy_of_project

SEED = 1
SIZE = 64

# Without the provers that take minutes to give up.
EFFORT = wp.Effort(smoke_tests=False, hasty=True, provers=frozenset({"z3-no-products", "z3-no-frames", "z3-no-quantifiers", "cvc5-no-products"}))

# An operator, a comparison or a bound, and a constant. clang-format puts spaces round each binary operator.
OPERATORS = {"+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "&&": "||", "||": "&&",
             "<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "=="}
CONSTANT = re.compile(r"(?<![\w.-])\d+(\.\d+)?(?![\w.])")


class Edit(NamedTuple):
    path: Path
    function: str
    start: int
    end: int
    text: str


def all_edits() -> Iterator[Edit]:
    for path in sorted(ROOT.glob("src/core/*.c")):
        code = re.sub(r"/\*.*?\*/", lambda comment: re.sub(r".", " ", comment[0]), path.read_text(), flags=re.S)
        for function in re.finditer(r"^\w[^(;]*?(\w+)\([^{;]*\n\{\n(.*?)^\}", code, re.M | re.S):
            body, offset, path_in_project = function[2], function.start(2), path.relative_to(ROOT)
            for word in re.finditer(r"\S+", body):
                if word[0] in OPERATORS:
                    yield Edit(path_in_project, function[1], offset + word.start(), offset + word.end(), OPERATORS[word[0]])
            for number in CONSTANT.finditer(body):
                greater = float(number[0]) + 1 if number[1] else int(number[0]) + 1
                yield Edit(path_in_project, function[1], offset + number.start(), offset + number.end(), str(greater))


def trial(edit: Edit, output: Path) -> tuple[bool, str]:
    """Whether the function is still proved, and a description of the edit."""
    with copy_of_project() as root:
        text = (root / edit.path).read_text()
        text = text[:edit.start] + edit.text + text[edit.end:]
        (root / edit.path).write_text(text)
        line = text.count("\n", 0, edit.start)
        with bench(root, output) as on:
            vocabulary.write(on, "plain")
            results = (wp.prove(on, wp.Proof("plain", of_values), [edit.function], EFFORT)
                       for of_values in (True, False))
            passes = all(goal.prover for result in results for claim in result.claims for goal in claim.goals)
    return passes, f"{edit.path}:{line + 1}, {edit.function}, with {edit.text}: {text.splitlines()[line].strip()}"


def main(output: Path, numbers: list[int]) -> None:
    edits = list(all_edits())
    sample = random.Random(SEED).sample(edits, SIZE)
    passed = 0
    with ThreadPoolExecutor(WORKERS) as pool:
        for number, (passes, text) in zip(numbers, pool.map(lambda number: trial(sample[number - 1], output), numbers)):
            print(f"{number}. {'PASSES' if passes else 'fails'}: {text}", flush=True)
            passed += passes
    print(f"Of {len(numbers)} edits, drawn from {len(edits)}, the proof passes {passed}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), [int(word) for word in sys.argv[2:]] or list(range(1, SIZE + 1)))
