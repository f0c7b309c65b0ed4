"""Linear least squares of any rank, with evidence.

lstsq   solves, to about 15 digits in each entry, and proves a bound on their errors.
bound   gives a guaranteed bound on the error of any solver's answer, or of a prediction from it.
exact   solves in fractions.
audit   judges any solver's answer, and counts its correct digits.

Each takes a matrix `a` of m rows and n columns, and a vector `b` of m entries or a matrix of m rows. They may be lists or
arrays of any real type, and are left intact. A wrong shape, NaN, infinity or complex data raises ValueError.
`exact` and `audit` run the command `codls`, which is installed separately.
"""

from ._command import Audit, ExactSolution, audit, exact
from ._library import Solution, bound, lstsq

__all__ = ["Audit", "ExactSolution", "Solution", "audit", "bound", "exact", "lstsq"]
