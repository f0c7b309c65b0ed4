"""The calls of the C library."""

from __future__ import annotations

import ctypes
import math
import operator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Doubles, Matrix, Result, answer, check_rcond, points, problem, row_weights, tolerances

_NO_MEMORY = 2
_library = ctypes.CDLL(str(Path(__file__).with_name("libcodls.so")))


@dataclass(frozen=True, eq=False)
class Solution(Result):
    """The result of lstsq."""

    x: Doubles
    """The shortest x that makes |a x - b| least: n entries if b is a vector, and otherwise n rows."""
    rank: int
    """The number of columns that were taken as independent."""
    error: Doubles
    """An estimate, on the safe side, of the error of each entry of x. It is infinite if x could not be refined."""
    columns: tuple[int, ...] = ()
    """The columns that were kept, counted from 0, in rising order."""
    basic: bool = False
    """Whether x is 0 for every other column, because the shortest x would use the rounding of a and fit worse."""
    bound: Optional[Doubles] = None
    """The proved bound on the error of each entry of x, for these columns. It is infinite where nothing can be proved."""


def _fields(kind: type, names: str) -> list[tuple[str, type]]:
    return [(name, kind) for name in names.split()]


class _Problem(ctypes.Structure):
    _fields_ = [*_fields(ctypes.c_int, "m n nrhs"), *_fields(ctypes.c_void_p, "a b weights"), ("rcond", ctypes.c_double),
                *_fields(ctypes.c_void_p, "a_low b_low weights_low"), ("uncertainty", ctypes.c_double),
                *_fields(ctypes.c_void_p, "a_tolerance b_tolerance"), *_fields(ctypes.c_int, "per_entry points"), ("at", ctypes.c_void_p)]


class _Solution(ctypes.Structure):
    _fields_ = [*_fields(ctypes.c_void_p, "x error columns"), *_fields(ctypes.c_int, "rank basic"), ("rcond", ctypes.c_double),
                *_fields(ctypes.c_void_p, "bound prediction_bound"), ("sigma", ctypes.c_double * 2), ("improve", ctypes.c_int)]


def _address(array: Optional[NDArray[Any]]) -> Optional[int]:
    return None if array is None else array.ctypes.data


def _above(x: Any) -> Any:
    """Makes up for a few roundings."""
    return np.nextafter(x * (1 + 2.0**-50), np.inf)


def _call(name: str, given: _Problem, found: _Solution) -> None:
    info = getattr(_library, name)(ctypes.byref(given), ctypes.byref(found))
    if info == _NO_MEMORY:
        raise MemoryError("codls could not allocate its workspace")
    if info != 0:  # the arguments have been checked
        raise OverflowError("the solution is too large for a double: rescale the data, or raise rcond")


class _Posed:
    """The library's struct for this data. A number that no double holds goes in as a pair, whose low parts are kept alive here."""

    def __init__(self, a: Matrix, b: Matrix, weights: Optional[Matrix], uncertainty: float):
        (m, n), sides = a.doubles.shape, b.doubles.shape[1]
        parts = [a.low_parts(), b.low_parts(), weights.low_parts() if weights else (None, 0.0)]
        self.lows, errors = [low for low, _ in parts], [error for _, error in parts]
        self.problem = _Problem(m, n, sides, _address(a.doubles), _address(b.doubles), _address(weights.doubles if weights else None), 0,
                                *map(_address, self.lows), _above(uncertainty + sum(errors)) if any(errors) else uncertainty)


def lstsq(a: ArrayLike, b: ArrayLike, rcond: Optional[float] = None, weights: Optional[ArrayLike] = None, bound: bool = True) -> Solution:
    """Solves min |a x - b|, with the bits of the library's codls_fit. Unless `bound` is False, it also proves a bound on the error.

    The rank is the one that remains if each entry of a may move by a few roundings, whatever the units of its rows and
    columns. With `rcond`, a column is dropped instead if it would bring the least singular value down to `rcond` times the
    largest, with all columns at norm 1. With `weights`, one for each row, the sum of the weights times the squares of the
    residuals is made least. Fractions, decimals and long integers count to 32 digits. Raises OverflowError if x is beyond the doubles.
    """
    check_rcond(rcond)
    left, right = problem(a, b)
    posed = _Posed(left, right, row_weights(weights, left), 0)
    posed.problem.rcond = 0 if rcond is None else max(float(rcond), math.ulp(0))  # to the library, 0 is the default
    x, error, proved = (np.zeros((posed.problem.n, posed.problem.nrhs), order="F") for _ in range(3))
    columns = np.zeros(len(x), np.intc)
    found = _Solution(_address(x), _address(error), _address(columns), bound=_address(proved if bound else None))
    _call("codls_fit", posed.problem, found)
    return Solution(right.shaped(x), found.rank, right.shaped(error), tuple(sorted(int(j) - 1 for j in columns[:found.rank])),
                    bool(found.basic), right.shaped(proved) if bound else None)


def _with_evaluation(of_exact_product: Doubles, at: Matrix, x: Doubles, error: Doubles) -> Doubles:
    """Widens the bounds of predictions by the rounding of at @ x, in any order, and by that of `at` and x themselves."""
    sizes, terms = abs(at.doubles.T), len(x) + 4
    reach = _above(abs(x) + error) if at.is_rounded() else abs(x)
    with np.errstate(all="ignore"):
        rounding = terms * (2.0**-52 * (sizes @ reach) + math.ulp(0) * (1 + sizes.sum(1)[:, None] + reach.sum(0)))
        widened: Doubles = np.nan_to_num(_above(of_exact_product + rounding), nan=np.inf, posinf=np.inf)
    return widened


def bound(a: ArrayLike, b: ArrayLike, x: ArrayLike, rank: Optional[int] = None, uncertainty: float = 0,
          a_tolerance: ArrayLike = 0, b_tolerance: ArrayLike = 0, at: Optional[ArrayLike] = None) -> Doubles:
    """A guaranteed bound on the error of each entry of x, from the proved checker. It is infinite where nothing can be proved.

    The error is the distance to the shortest least-squares solution at that `rank`. The default is the full rank,
    min(m, n), at which a matrix with dependent columns gets no finite bound: give its rank. If a has more independent
    columns than `rank`, the others are first projected on `rank` of them, which need not be those that lstsq kept.
    For its own x, lstsq gives the bound.

    The bound holds for all data whose entries are each off by at most `uncertainty` times their size, plus their tolerance.
    The tolerances are absolute, and broadcast against a and b. With `at`, a row or a matrix of rows like those of a, it
    bounds the error of the prediction at @ x instead.
    """
    left, right = problem(a, b)
    judged, (m, n) = answer(x, left, right), left.doubles.shape
    if not uncertainty >= 0:
        raise ValueError(f"uncertainty must be 0 or more, not {uncertainty}")
    kept = min(m, n) if rank is None else operator.index(rank)
    if not 0 <= kept <= min(m, n):
        raise ValueError(f"rank must be from 0 to {min(m, n)}, not {rank}")
    posed = _Posed(left, right, None, float(uncertainty) if float(uncertainty) >= uncertainty else _above(float(uncertainty)))
    of_a, of_b = tolerances("a_tolerance", a_tolerance, left), tolerances("b_tolerance", b_tolerance, right)
    asked = None if at is None else points(at, left)
    rows = np.zeros((0, n)) if asked is None else np.asfortranarray(asked.doubles.T)
    given = posed.problem
    given.a_tolerance, given.b_tolerance, given.per_entry, given.points, given.at = _address(of_a), _address(of_b), 1, len(rows), _address(rows)
    error, predicted = np.zeros(judged.doubles.shape, order="F"), np.zeros((len(rows), given.nrhs), order="F")
    _call("codls_check", given, _Solution(_address(judged.doubles), rank=kept, bound=_address(error), prediction_bound=_address(predicted)))
    if asked is not None:
        widened = _with_evaluation(predicted, asked, judged.doubles, error)
        return judged.shaped(widened)[0 if asked.is_vector else ...]
    if judged.is_rounded():
        error = np.nextafter(error + np.nan_to_num(np.spacing(abs(judged.doubles))), np.inf)
    return judged.shaped(error)
