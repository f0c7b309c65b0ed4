"""The calls of the C library."""

from __future__ import annotations

import ctypes
import math
import operator
import sys
from dataclasses import dataclass
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Optional

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Doubles, Matrix, answer, problem

_NO_MEMORY = 2
_library = ctypes.CDLL(str(Path(__file__).with_name("_libcodls" + EXTENSION_SUFFIXES[0])))


@dataclass(frozen=True)
class Solution:
    """The result of lstsq."""

    x: Doubles
    """The shortest x that makes |a x - b| least: n entries if b is a vector, and otherwise n rows."""
    rank: int
    """The number of columns that were taken as independent."""
    error: Doubles
    """An estimate, on the safe side, of the error of each entry of x. It is infinite if refinement does not converge."""


def _check(info: int) -> None:
    if info == _NO_MEMORY:
        raise MemoryError("codls could not allocate its workspace")
    if info != 0:  # the arguments have been checked
        raise OverflowError("the solution is too large for a double: rescale the data, or raise rcond")


def _refined(a: Matrix, b: Matrix, rcond: float) -> Solution:
    (m, n), sides = a.doubles.shape, b.doubles.shape[1]
    x, error, rank = np.zeros((n, sides), order="F"), np.zeros((n, sides), order="F"), ctypes.c_int()
    _check(_library.codls_solve_refined(m, n, sides, a.doubles.ctypes, b.doubles.ctypes, ctypes.c_double(rcond),
                                        x.ctypes, ctypes.byref(rank), error.ctypes))
    return Solution(b.shaped(x), rank.value, b.shaped(error))


def lstsq(a: ArrayLike, b: ArrayLike, rcond: Optional[float] = None) -> Solution:
    """Solves min |a x - b| for the data as doubles, with the bits of the library's codls_solve_refined.

    A column is dropped if it would bring the least singular value down to `rcond` times the largest, once the columns
    have been brought to one size. The default is max(m, n) * 2**-52. Raises OverflowError if x is beyond the doubles.
    """
    if rcond is not None and not 0 <= rcond <= 1:
        raise ValueError(f"rcond must be from 0 to 1, not {rcond}")
    return _refined(*problem(a, b), -1 if rcond is None else float(rcond))


def _above(x: float) -> float:
    """Makes up for a few roundings."""
    return math.nextafter(x * (1 + 2.0**-50), math.inf)


def bound(a: ArrayLike, b: ArrayLike, x: ArrayLike, rank: Optional[int] = None, uncertainty: float = 0) -> Doubles:
    """A guaranteed bound on the error of each entry of x, from the proved checker. It is infinite where nothing can be proved.

    The error is the distance to the shortest least-squares solution at that `rank`, which by default is the one that
    lstsq finds. If a has more independent columns than that, the others are first projected on `rank` of them.
    The bound holds for all data whose entries are each within a relative `uncertainty` of those of a and b.
    """
    left, right = problem(a, b)
    judged, (m, n) = answer(x, left, right), left.doubles.shape
    if not uncertainty >= 0:
        raise ValueError(f"uncertainty must be 0 or more, not {uncertainty}")
    kept = _refined(left, Matrix(right.given, np.zeros((m, 1)), False), -1).rank if rank is None else operator.index(rank)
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
