"""Draws the figures of the lessons from what the command prints. Usage: figures.py FOLDER"""

import math
import subprocess
import sys
from pathlib import Path
from typing import Any, Sequence

import matplotlib  # type: ignore[import]
from matplotlib.figure import Figure  # type: ignore[import]

import noise
from product import column, run
from solutions import normal

Point = Sequence[float]
BLUE, RED, GREEN, GREY = "#0072b2", "#d55e00", "#009e73", "#666666"


def arrow(axes: Any, start: Point, end: Point, colour: str, label: str, shift: Point) -> None:
    axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": colour, "lw": 1.8, "shrinkA": 0, "shrinkB": 0})
    axes.annotate(label, end, shift, textcoords="offset points", color=colour)


def plane(axes: Any, across: Point, up: Point) -> None:
    axes.set(xlim=across, ylim=up, aspect="equal")
    axes.axhline(0, color="#cccccc", lw=0.8, zorder=0)
    axes.axvline(0, color="#cccccc", lw=0.8, zorder=0)


def line(axes: Any, through: Point, direction: Point, label: str) -> None:
    axes.axline(through, [p + d for p, d in zip(through, direction)], color=GREY, ls="--", lw=1, label=label)


def projection(axes: Any) -> None:
    a, b = (3, 1), (1, 2)
    x = run("solve", list(zip(a, b)), "--mb02qd")["x"][0][0]
    fit = [x * entry for entry in a]
    plane(axes, (-0.4, 3.8), (-0.4, 2.5))
    line(axes, (0, 0), a, "the span of the column")
    arrow(axes, (0, 0), a, GREY, "$a$", (2, -14))
    arrow(axes, (0, 0), b, BLUE, "$b$", (-14, 2))
    arrow(axes, (0, 0), fit, GREEN, f"$ax$, with $x$ = {x:.3g}", (-4, -18))
    arrow(axes, fit, b, RED, "$r = b - ax$", (22, -44))


def reflector(axes: Any) -> None:
    columns = (3, 4), (1, 2)
    step = run("explain", [[*row, 1] for row in zip(*columns)])["q_reflectors"][0]
    v = step["v"]
    plane(axes, (-6, 5), (-1.5, 5))
    line(axes, (0, 0), (-v[1], v[0]), "the mirror")
    arrow(axes, (0, 0), v, GREY, "$v$", (4, -2))
    for name, colour, before, after in zip(("a", "x"), (BLUE, RED), columns, zip(*step["after"])):
        axes.plot(*zip(before, after), color=colour, ls=":", lw=1)
        arrow(axes, (0, 0), before, colour, f"${name}$", (0, 5))
        arrow(axes, (0, 0), after, colour, f"$H{name}$", (-12, -16) if name == "a" else (-14, 6))


def shortest(axes: Any) -> None:
    equation = [[3, 4, 10]]
    explained, basic = run("explain", equation), column(run("solve", equation, "--mb02qd", "--basic")["x"])
    x = column(explained["x"])
    plane(axes, (-1, 4), (-0.5, 3.3))
    line(axes, x, column(explained["null_basis"]), "all solutions of $3p + 4q = 10$")
    turn = [k * math.pi / 50 for k in range(101)]
    axes.plot([math.hypot(*x) * math.cos(t) for t in turn], [math.hypot(*x) * math.sin(t) for t in turn], color=BLUE, ls=":", lw=1)
    arrow(axes, (0, 0), x, BLUE, f"shortest: ({x[0]:.3g}, {x[1]:.3g})", (6, 4))
    arrow(axes, (0, 0), basic, RED, f"basic: ({basic[0]:.3g}, {basic[1]:.3g})", (6, 2))
    axes.set(xlabel="$p$", ylabel="$q$")


def threshold(axes: Any) -> None:
    table = subprocess.run([sys.executable, Path(__file__).parent.parent / "examples/kahan.py"], capture_output=True, text=True, check=True).stdout
    rows = [[float(cell) for cell in row.split(",")] for row in table.split()]
    audit, steps = run("audit", rows, "--rcond", "1e-5"), run("explain", rows, "--rcond", "1e-5")["steps"]
    for label, style, colour, values in (("singular values of $A$", "o", BLUE, audit["singular_values"]),
                                         ("diagonal of $R$", "s", RED, [step["norm"] for step in steps]),
                                         ("estimate smin", "v", GREEN, [step["smin"] for step in steps if "smin" in step])):
        axes.semilogy(range(1, len(values) + 1), values, style, color=colour, ms=3.5, label=label)
    axes.axhline(audit["rcond"] * audit["sval"][0], color="black", ls="--", lw=1, label="the solver's threshold")
    axes.set(xlabel="$k$", ylabel="size", ylim=(2e-9, 20))


def condition(axes: Any) -> None:
    """Two columns that differ by less and less, and a b that they nearly fit."""
    points: dict[str, list[Point]] = {"normal equations": [], "proved bound": [], "reflectors": []}
    for step in range(2, 28):
        d = 10 ** (-step / 2)
        first, second = [1 / 3, 2 / 7, 5 / 9, -3 / 11], [1 / 3 + d, 2 / 7 - d / 3, 5 / 9, -3 / 11 + d / 7]
        b = [0.7 * p + 1.9 * q for p, q in zip(first, second)]
        audit = run("audit", list(zip(first, second, b)), "--bounds")
        right, kappa = column(audit["reference_x"]), audit["singular_values"][0] / audit["singular_values"][1]
        errors = {"reflectors": math.dist(column(audit["x"]), right), "proved bound": math.hypot(*column(audit["bounds"]))}
        if kappa < 1e8:
            errors["normal equations"] = math.dist(normal([first, second], b), right)
        for name, error in errors.items():
            points[name].append((kappa, error / math.hypot(*right)))
    for (name, each), style, colour in zip(points.items(), "soo", (RED, GREEN, BLUE)):
        is_bound = name == "proved bound"
        axes.loglog(*zip(*each), style, color=colour, ms=9 if is_bound else 4, mfc="none" if is_bound else colour, label=name)
    axes.loglog((1, 1e14), (2**-53, 2**-53 * 1e14), color=BLUE, ls=":", lw=1, label=r"$\varepsilon \kappa$")
    axes.loglog((1, 1e8), (2**-53, 2**-53 * 1e16), color=RED, ls="--", lw=1, label=r"$\varepsilon \kappa^2$")
    axes.set(xlabel=r"condition number $\kappa$", ylabel="relative error of $x$")


def recovery(axes: Any) -> None:
    axes.plot(noise.SIGNAL, color="black", lw=2.5, alpha=0.3, label="the signal")
    for rcond, style, colour in (0.6, "s--", GREEN), (0.1, "o-", BLUE), (1e-3, "v:", RED):
        found = noise.recover(rcond)
        axes.plot(found.by_qr, style, color=colour, ms=3, lw=1, label=f"RCOND {rcond:g}: rank {found.rank}")
    axes.set(xlabel="$j$", ylabel="$x_j$", ylim=(-0.5, 1.8))


def main(folder: Path) -> None:
    matplotlib.rcParams.update({"font.size": 11, "svg.hashsalt": "codls", "axes.spines.top": False, "axes.spines.right": False})
    folder.mkdir(exist_ok=True)
    for draw, legend in ((projection, "upper right"), (reflector, "lower right"), (shortest, "upper right"),
                         (threshold, "lower left"), (condition, "lower right"), (recovery, "upper right")):
        figure = Figure(figsize=(5.2, 3.7), layout="constrained")
        axes = figure.add_subplot()
        draw(axes)
        axes.legend(loc=legend, fontsize=9.5)
        figure.savefig(folder / f"{draw.__name__}.png", dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    main(Path(sys.argv[1]))
