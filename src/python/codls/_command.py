"""The calls of the command, which has the exact arithmetic."""

from __future__ import annotations

import json
import math
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Doubles, Matrix, Result, answer, check_rcond, problem, row_weights

_BAD_INPUT = 2
# What the command reads.
_MOST_DECADES = 610
_MOST_DIGITS = 2500


@dataclass(frozen=True, eq=False)
class ExactSolution(Result):
    """The result of exact."""

    x: NDArray[np.object_]
    """The shortest x that makes |a x - b| least, as fractions.Fraction."""
    rank: int
    """The exact rank of a."""


@dataclass(frozen=True, eq=False)
class Audit(Result):
    """The result of audit. It is true if the verdict is a pass."""

    verdict: str
    """One of "pass", "fail" and "ambiguous"."""
    digits: float
    """The correct digits of the worst entry of x, from 0 to 16."""
    reason: str
    """The verdict's reason, in a sentence or two."""
    entry_digits: Doubles
    """The correct digits of each entry."""

    def __bool__(self) -> bool:
        return self.verdict == "pass"


def _run(folder: str, *arguments: str) -> Any:
    command = shutil.which("codls")
    if not command:
        raise FileNotFoundError("codls.exact and codls.audit need the command `codls` on the PATH. To get it, run "
                                "`make deps all && sudo make install` in the source of codls.")
    run = subprocess.run([str(Path(command).absolute()), *arguments, "--json"], cwd=folder, capture_output=True, encoding="utf-8", check=False)
    if not run.stdout:
        raise (ValueError if run.returncode == _BAD_INPUT else RuntimeError)(run.stderr.strip() or f"codls ended with status {run.returncode}")
    return json.loads(run.stdout)


def _saved(folder: str, name: str, doubles: NDArray[Any]) -> str:
    np.save(Path(folder, name), doubles)
    return f"{name}.npy"


def _saved_exactly(folder: str, name: str, data: Matrix) -> tuple[str, Fraction]:
    """Returns the file, and the factor by which its numbers exceed the given ones.

    Numbers that are not doubles go as decimals: times their common denominator, and times the power of ten that brings
    them to the middle of the range of doubles, which is all that the command reads.
    """
    if not data.is_rounded():
        return _saved(folder, name, data.doubles), Fraction(1)
    rows = data.fractions()
    unit = math.lcm(*(value.denominator for row in rows for value in row))
    whole = [Decimal(int(value * unit)) for column in zip(*rows) for value in column]
    decades = [value.adjusted() for value in whole if value]
    if max(decades) - min(decades) > _MOST_DECADES:
        raise ValueError(f"the sizes of the numbers in {name} span more than {_MOST_DECADES} powers of ten")
    if max(decades) >= _MOST_DIGITS:
        raise ValueError(f"over their common denominator, the numbers in {name} have more than {_MOST_DIGITS} digits")
    shift = (max(decades) + min(decades)) // 2
    Path(folder, f"{name}.mtx").write_text(f"%%MatrixMarket matrix array real general\n{len(rows)} {len(rows[0])}\n"
                                           + "".join(f"{value}e{-shift}\n" for value in whole))
    return f"{name}.mtx", Fraction(unit, 10**shift)


def exact(a: ArrayLike, b: ArrayLike) -> ExactSolution:
    """The rank and the shortest least-squares solution, with no rounding at all.

    A float stands for its exact binary value, so 0.1 is not 1/10: give a Fraction or a Decimal for that.
    """
    left, right = problem(a, b)
    with tempfile.TemporaryDirectory() as folder:
        (a_file, a_unit), (b_file, b_unit) = _saved_exactly(folder, "a", left), _saved_exactly(folder, "b", right)
        result = _run(folder, "solve", a_file, b_file, "--exact")
    x = np.array([[_fraction(text) * a_unit / b_unit for text in row] for row in result["x_fractions"]], dtype=object)
    return ExactSolution(right.shaped(x.reshape(result["n"], result["nrhs"])), result["rank"])


def _fraction(text: str) -> Fraction:
    """By way of Decimal, since int() refuses more than 4,300 digits."""
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def audit(a: ArrayLike, b: ArrayLike, x: ArrayLike, digits: Optional[float] = None, any_solution: bool = False,
          weights: Optional[ArrayLike] = None, rcond: Optional[float] = None) -> Audit:
    """Judges x as the shortest least-squares solution for the data as doubles, as `codls audit` does.

    With `digits`, x passes if every entry has that many correct digits, and otherwise fails. Without it, x is held to
    what a stable solver attains in the precision of its type, float32 or double, and the verdict may be "ambiguous".
    An x that holds NaN fails. With `any_solution`, x need not be the shortest of the best fits. `weights` are as for lstsq.
    With `rcond`, the singular values up to `rcond` times the largest are dropped, as NumPy's lstsq does.
    """
    left, right = problem(a, b)
    judged, given_weights = answer(x, left, right), row_weights(weights, left)
    factors = given_weights.doubles if given_weights else None
    check_rcond(rcond)
    if digits is not None and not 0 <= digits <= 16:
        raise ValueError(f"digits must be from 0 to 16, not {digits}")
    options = [f"--{name}={float(value)!r}" for name, value in (("digits", digits), ("rcond", rcond)) if value is not None]
    options += ["--any-solution"] * bool(any_solution) + [f"--weights={left.doubles.shape[1] + 1}"] * (factors is not None)
    table = left.doubles if factors is None else np.hstack([left.doubles, factors])
    with tempfile.TemporaryDirectory() as folder:
        result = _run(folder, "audit", _saved(folder, "a", table), _saved(folder, "b", right.doubles), "--solution",
                      _saved(folder, "x", judged.doubles.astype(np.float32) if judged.is_single() else judged.doubles), *options)
    each = np.array(result["digits"], float).reshape(judged.doubles.shape)
    reason = result["reason"].replace("--any-solution", "any_solution=True")
    return Audit(result["verdict"], float(each.min(initial=16)), reason, judged.shaped(each))
