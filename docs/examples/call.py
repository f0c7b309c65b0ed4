"""Solves with the Python module."""

import codls

solution = codls.lstsq([[2, 2, -3], [3, 3, -1], [4, 4, -5], [-1, -1, -2]], [1, 0, 0, 0])
print(f"rank {solution.rank}:", *(f"{value:.4f}" for value in solution.x))
