"""Calls the installed library through ctypes."""

import ctypes

import numpy as np

matrix = np.ctypeslib.ndpointer(np.float64, flags="F_CONTIGUOUS")
codls = ctypes.CDLL("libcodls.so.1")
codls.codls_solve.argtypes = [ctypes.c_int, ctypes.c_int, ctypes.c_int, matrix, matrix,
                              ctypes.c_double, matrix, ctypes.POINTER(ctypes.c_int)]
codls.codls_info_text.restype = ctypes.c_char_p

a = np.array([[2, 2, -3], [3, 3, -1], [4, 4, -5], [-1, -1, -2]], dtype=np.float64, order="F")
b = np.array([1.0, 0, 0, 0])
x = np.empty(3)
rank = ctypes.c_int()
info = codls.codls_solve(4, 3, 1, a, b, -1.0, x, ctypes.byref(rank))
if info != 0:
    raise SystemExit(codls.codls_info_text(info).decode())
print(f"rank {rank.value}:", *(f"{value:.4f}" for value in x))
