"""Prints Kahan's matrix of order 40 as a table, with its row sums as a last column."""

N = 40
COSINE = 0.4
SINE = 0.916515138991168

height = 1.0
for i in range(N):
    # The columns shrink by a millionth each, so that pivoting finds no ties and moves nothing.
    row = [0.0 if j < i else height * (1 if j == i else -COSINE) * (1 - j * 1e-6) for j in range(N)]
    total = 0.0
    for entry in row:
        total += entry
    print(",".join(repr(entry) for entry in [*row, total]))
    height *= SINE
