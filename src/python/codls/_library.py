"""The calls of the C library."""

from __future__ import annotations

import ctypes
import math
import operator
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles, Matrix, Result, answer, check_rcond, problem, row_weights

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


class _Problem(ctypes.Structure):
    _fields_ = [("m", ctypes.c_int), ("n", ctypes.c_int), ("nrhs", ctypes.c_int), ("a", ctypes.c_void_p), ("b", ctypes.c_void_p),
                ("weights", ctypes.c_void_p), ("rcond", ctypes.c_double)]


class _Solution(ctypes.Structure):
    _fields_ = [("x", ctypes.c_void_p), ("error", ctypes.c_void_p), ("columns", ctypes.c_void_p),
                ("rank", ctypes.c_int), ("basic", ctypes.c_int), ("rcond", ctypes.c_double)]


def _check(info: int) -> None:
    if info == _NO_MEMORY:
        raise MemoryError("codls could not allocate its workspace")
    if info != 0:  # the arguments have been checked
        raise OverflowError("the solution is too large for a double: rescale the data, or raise rcond")


def _fit(a: Doubles, b: Matrix, rcond: Optional[float], weights: Optional[Doubles]) -> Solution:
    (m, n), sides = a.shape, b.doubles.shape[1]
    x, error, columns = np.zeros((n, sides), order="F"), np.zeros((n, sides), order="F"), np.zeros(n, np.intc)
    threshold = 0 if rcond is None else max(float(rcond), math.ulp(0))  # to the library, 0 is the default
    given = _Problem(m, n, sides, a.ctypes.data, b.doubles.ctypes.data, None if weights is None else weights.ctypes.data, threshold)
    found = _Solution(x.ctypes.data, error.ctypes.data, columns.ctypes.data)
    _check(_library.codls_fit(ctypes.byref(given), ctypes.byref(found)))
    return Solution(b.shaped(x), found.rank, b.shaped(error), tuple(sorted(int(j) - 1 for j in columns[:found.rank])), bool(found.basic))


def lstsq(a: ArrayLike, b: ArrayLike, rcond: Optional[float] = None, weights: Optional[ArrayLike] = None) -> Solution:
    """Solves min |a x - b| for the data as doubles, with the bits of the library's codls_fit.

    The rank is the one that remains if each entry of a may move by a few roundings, whatever the units of its rows and
    columns. With `rcond`, a column is dropped instead if it would bring the least singular value down to `rcond` times the
    largest, with all columns at norm 1. With `weights`, one for each row, the sum of the weights times the squares of the
    residuals is made least. Raises OverflowError if x is beyond the doubles.
    """
    check_rcond(rcond)
    left, right = problem(a, b)
    return _fit(left.doubles, right, rcond, row_weights(weights, left))


def _above(x: float) -> float:
    """Makes up for a few roundings."""
    return math.nextafter(x * (1 + 2.0**-50), math.inf)


def bound(a: ArrayLike, b: ArrayLike, x: ArrayLike, rank: Optional[int] = None, uncertainty: float = 0) -> Doubles:
    """A guaranteed bound on the error of each entry of x, from the proved checker. It is infinite where nothing can be proved.

    The error is the distance to the shortest least-squares solution at that `rank`. The default is the full rank,
    min(m, n), at which a matrix with dependent columns gets no finite bound: give its rank. If a has more independent
    columns than `rank`, the others are first projected on `rank` of them, so the bound is then for another problem.
    The bound holds for all data whose entries are each within a relative `uncertainty` of those of a and b.
    """
    left, right = problem(a, b)
    judged, (m, n) = answer(x, left, right), left.doubles.shape
    if not uncertainty >= 0:
        raise ValueError(f"uncertainty must be 0 or more, not {uncertainty}")
    kept = min(m, n) if rank is None else operator.index(rank)
    if not 0 <= kept <= min(m, n):
        raise ValueError(f"rank must be from 0 to {min(m, n)}, not {rank}")
    doubt = float(uncertainty) if float(uncertainty) >= uncertainty else _above(float(uncertainty))
    rounded = [data for data in (left, right) if data.is_rounded()]
    if rounded:  # by a relative 2**-53, unless a number has underflowed
        underflows = any(((abs(data.doubles) < sys.float_info.min) & (data.given != 0)).any() for data in rounded)
        doubt = math.inf if underflows else _above(doubt + 2.0**-53 * (1 + doubt))
    error = np.zeros(judged.doubles.shape, order="F")
    _check(_library.codls_bound(m, n, error.shape[1], left.doubles.ctypes, right.doubles.ctypes, judged.doubles.ctypes,
                                ctypes.c_double(doubt), kept, None, error.ctypes, None))
    if judged.is_rounded():
        error = np.nextafter(error + np.nan_to_num(np.spacing(abs(judged.doubles))), np.inf)
    return judged.shaped(error)
