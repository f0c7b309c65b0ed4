"""Prints the lab as one HTML file. Usage: assemble.py LIBRARY.wasm"""

import base64
import json
import subprocess
import sys
from pathlib import Path
from string import Template

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "docs/examples"
SCRIPTS = "numbers.js", "library.js", "page.js"


def example(name: str) -> str:
    return (EXAMPLES / name).read_text()


def with_intercept(table: str) -> str:
    return "".join(f"{'1' if k else 'intercept'},{line}\n" for k, line in enumerate(table.splitlines()))


def examples() -> list[tuple[str, str, str]]:
    """The title, the table and RCOND, if that is not the default."""
    kahan = subprocess.check_output([sys.executable, EXAMPLES / "kahan.py"], text=True)
    return [("One column is the sum of two others", example("dependent.csv"), ""),
            ("Lessons 1 and 12: two close columns", example("close.csv"), ""),
            ("Lessons 2 and 3: the case by hand", "3 1 1\n4 2 1\n", ""),
            ("Lesson 3: Kahan's matrix", kahan, "1e-5"),
            ("Lessons 4 and 8: one equation", "p q b\n3 4 10\n", ""),
            ("Lesson 5: the squared term", "1 0 1\n0 1e-6 0\n0 1e-16 1\n", ""),
            ("Lessons 6 and 10: timestamps", with_intercept(example("timestamps.csv")), ""),
            ("Lessons 6 and 9: a heavy row", example("heavy.csv"), ""),
            ("Lesson 6: the dummy trap", with_intercept(example("dummies.csv")), ""),
            ("Lesson 11: noise", "1 0 1.01\n0 0.001 0.011\n", "")]


def page(library: Path) -> str:
    contents = {"library": base64.b64encode(library.read_bytes()).decode(),
                "examples": [dict(zip(("title", "table", "rcond"), each)) for each in examples()]}
    return Template((HERE / "lab.html").read_text()).substitute(
        style=(HERE / "lab.css").read_text(), contents=json.dumps(contents),
        script="".join((HERE / name).read_text() for name in SCRIPTS))


if __name__ == "__main__":
    print(page(Path(sys.argv[1])), end="")
