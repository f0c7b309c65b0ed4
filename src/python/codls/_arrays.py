"""Checks the caller's data, and copies it into the library's layout."""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]


class Result:
    """A record that holds arrays. Two are equal if all their entries are."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(map(np.array_equal, vars(self).values(), vars(other).values()))


def _fraction(value: Any) -> Fraction:
    if isinstance(value, (numbers.Integral, np.bool_)):
        return Fraction(int(value))
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    if hasattr(value, "_mpf_"):  # mpmath's and SymPy's floats
        negative, significand, exponent, _ = value._mpf_
        return Fraction(int(-significand if negative else significand)) * Fraction(2) ** int(exponent)
    raise ValueError(f"the exact value of a {type(value).__name__} cannot be read: convert it to a Fraction")


@dataclass(frozen=True)
class Matrix:
    """An argument as a matrix. A vector is one column."""

    given: NDArray[Any]
    doubles: Doubles  # by columns
    is_vector: bool

    def fractions(self) -> list[list[Fraction]]:
        """The given numbers, exactly."""
        return [list(map(_fraction, row)) for row in self.given]

    def is_rounded(self) -> bool:
        """Whether a finite number has changed on its way to a double."""
        kind, size = self.given.dtype.kind, self.given.dtype.itemsize
        if (kind == "f" and size <= 8) or (kind in "biu" and bool((abs(self.doubles) < 2.0**53).all())):
            return False
        if kind == "O" and set(map(type, self.given.flat)) == {float}:
            return False
        finite = Matrix(np.where(np.isfinite(self.doubles), self.given, 0), np.nan_to_num(self.doubles, posinf=0, neginf=0), False)
        return bool(finite.fractions() != finite.doubles.tolist())

    def low_parts(self) -> tuple[Optional[Doubles], float]:
        """What the doubles leave out of finite numbers, if anything; and how far a pair may still be off, against its size."""
        if not self.is_rounded():
            return None, 0.0
        rests = np.array(self.fractions(), object) - np.vectorize(Fraction, otypes=[object])(self.doubles)
        least = float(abs(self.doubles[rests != 0]).min())  # a low part may underflow
        return np.asfortranarray(rests, np.float64), 2.0**-105 + (math.ulp(0) / least if least else math.inf)

    def is_single(self) -> bool:
        """Whether every number came as a float32."""
        return self.given.size > 0 and all(isinstance(value, np.float32) for value in self.given.flat)

    def shaped(self, result: NDArray[Any]) -> NDArray[Any]:
        """A result with a column for each of these, as a vector if this was one."""
        return result[:, 0] if self.is_vector else result


def _unrounded(data: Any) -> NDArray[Any]:
    """NumPy would round a long integer that stands beside a float, in one list or in the columns of a data frame."""
    if isinstance(data, (list, tuple)):
        return np.array(data, dtype=object)
    given = np.asarray(data)
    is_frame = hasattr(data, "dtypes") and hasattr(data, "astype")
    return np.asarray(data.astype(object)) if is_frame and given.dtype.kind == "f" and (abs(given) >= 2.0**53).any() else given


def matrix(name: str, data: ArrayLike, may_be_vector: bool = True, must_be_finite: bool = True) -> Matrix:
    parts = data if isinstance(data, (list, tuple)) else [data]
    if any(isinstance(part, np.ma.MaskedArray) and part.mask.any() for part in parts):
        raise ValueError(f"{name} has masked entries")
    try:
        given = _unrounded(data)
    except ValueError as error:
        raise ValueError(f"{name} is not a matrix: {error}") from None
    kinds = set(map(type, given.flat)) if given.dtype.kind == "O" else {given.dtype.type}
    if type(np.ma.masked) in kinds:
        raise ValueError(f"{name} has masked entries")
    for kind in kinds:
        if issubclass(kind, (list, tuple, np.ndarray)):
            raise ValueError(f"{name} is not a matrix: its rows differ in length")
        if issubclass(kind, np.timedelta64) or not issubclass(kind, (numbers.Real, Decimal, np.bool_)):
            raise ValueError(f"{name} must hold real numbers, not {'complex ones' if issubclass(kind, numbers.Complex) else kind.__name__}")
    if given.ndim != 2 and not (may_be_vector and given.ndim == 1):
        raise ValueError(f"{name} must be a {'vector or a ' * may_be_vector}matrix, but has the shape {given.shape}")
    if max(given.shape) >= 2**31:
        raise ValueError(f"{name} has the shape {given.shape}, and the library counts only to 2^31")
    is_vector = given.ndim == 1
    given = given[:, None] if is_vector else given
    try:
        with np.errstate(over="ignore", under="ignore"):
            doubles = np.require(given, np.float64, ["F", "A"])
    except OverflowError:
        raise ValueError(f"{name} holds a number that is too large for a double") from None
    if must_be_finite and not np.isfinite(doubles).all():
        i, j = np.argwhere(~np.isfinite(doubles))[0]
        raise ValueError(f"{name}[{i if is_vector else f'{i}, {j}'}] is {'NaN' if np.isnan(doubles[i, j]) else 'infinite as a double'}")
    return Matrix(given, doubles, is_vector)


def problem(a: ArrayLike, b: ArrayLike) -> tuple[Matrix, Matrix]:
    left, right = matrix("a", a, may_be_vector=False), matrix("b", b)
    if len(left.doubles) != len(right.doubles):
        raise ValueError(f"a has {len(left.doubles)} rows, but b has {len(right.doubles)}")
    return left, right


def row_weights(weights: Optional[ArrayLike], a: Matrix) -> Optional[Matrix]:
    if weights is None:
        return None
    found = matrix("weights", weights)
    if found.doubles.shape != (len(a.doubles), 1):
        raise ValueError(f"weights must have one entry for each of the {len(a.doubles)} rows, but has the shape {np.shape(weights)}")
    if (found.doubles < 0).any():
        raise ValueError(f"weights[{np.argmax(found.doubles < 0)}] is negative")
    return found


def tolerances(name: str, tolerance: ArrayLike, data: Matrix) -> Optional[Doubles]:
    """One for each entry of the data, rounded up; or None if all are 0."""
    given, shape = _unrounded(tolerance), data.shaped(data.doubles).shape
    found = matrix(name, given.reshape(-1))
    if (found.doubles < 0).any():
        raise ValueError(f"{name} must not be negative")
    safe = np.nextafter(found.doubles, np.inf) if found.is_rounded() else found.doubles
    try:
        spread = np.broadcast_to(safe.reshape(given.shape), shape)
    except ValueError:
        raise ValueError(f"{name} has the shape {given.shape}, which does not broadcast to {shape}") from None
    return np.asfortranarray(spread.reshape(data.doubles.shape)) if safe.any() else None


def points(at: ArrayLike, a: Matrix) -> Matrix:
    """The rows at which to predict, as columns, so that a vector is one row."""
    found, n = matrix("at", at), a.doubles.shape[1]
    turned = found if found.is_vector else Matrix(found.given.T, found.doubles.T, False)
    if len(turned.doubles) != n:
        raise ValueError(f"at must have {n} entries in a row, as a has, but has the shape {np.shape(at)}")
    return turned


def check_rcond(rcond: Optional[float]) -> None:
    if rcond is not None and not 0 <= rcond <= 1:
        raise ValueError(f"rcond must be from 0 to 1, not {rcond}")


def answer(x: ArrayLike, a: Matrix, b: Matrix) -> Matrix:
    """Solvers do return NaN, so here that is a wrong answer and no error."""
    found, wanted = matrix("x", x, must_be_finite=False), (a.doubles.shape[1], b.doubles.shape[1])
    if found.doubles.shape != wanted:
        raise ValueError(f"x must have the shape {wanted[:1] if b.is_vector else wanted}, but has {np.shape(found.shaped(found.doubles))}")
    return found
