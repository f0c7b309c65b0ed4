"""Least squares in fractions. It shares no code with the product."""

import math
from fractions import Fraction

import numpy as np


def reduced(rows, width):
    """The rows that are not 0 after Gauss and Jordan, with pivots in the first `width` columns."""
    done = []
    for j in range(width):
        pivot = next((row for row in rows if row[j]), None)
        if pivot:
            rows.remove(pivot)
            pivot = [value / pivot[j] for value in pivot]
            rows, done = (
                [[value - row[j] * other for value, other in zip(row, pivot)] for row in part] for part in (rows, done)
            )
            done.append(pivot)
    return done


def shortest(a, b, weights=1):
    """The least-squares solution of least norm, and the rank."""
    a, n = np.array(a, object) + Fraction(0), len(a[0])
    weighted = a.T * np.array(weights, object)
    equations = np.array(reduced(np.c_[weighted.dot(a), weighted.dot(b)].tolist(), n), object)
    left = equations[:, :n]
    return left.T.dot([row[-1] for row in reduced(np.c_[left.dot(left.T), equations[:, n]].tolist(), len(left))]), len(
        left
    )


def true_digits(x, right):
    error = abs(Fraction(x) / right - 1)
    return min(16, max(0, -math.log10(error))) if error else 16


def residual(a, b, x, weights=1):
    """The norm of b - a x, with each square times its weight."""
    r = np.array(b, object) - np.array(a, object).dot([Fraction(value) for value in x])
    return math.sqrt((r * r * np.array(weights, object)).sum())
