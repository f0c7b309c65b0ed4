"""Reads lcov's totals and enforces the gate. Usage: coverage_gate.py CORE.info REST.info"""

import re
import sys
from pathlib import Path


def count(path: str, kind: str) -> tuple[int, int]:
    """The lines (DA) or branches (BRDA) that were reached, and all of them."""
    hits = re.findall(rf"^{kind}:(?:\d+,)+?(\d+|-)$", Path(path).read_text(), re.M)
    return sum(hit not in ("0", "-") for hit in hits), len(hits)


def main(core: str, rest: str) -> int:
    met = True
    for title, path, kind, least in (("library lines", core, "DA", 100), ("library branches", core, "BRDA", 100),
                                     ("other lines", rest, "DA", 95)):
        reached, total = count(path, kind)
        print(f"{title}: {reached} of {total} ({100 * reached / total:.1f}%), at least {least}% required")
        met = met and 100 * reached >= least * total
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
