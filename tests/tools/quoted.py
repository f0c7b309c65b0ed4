"""Fails unless the pages quote the results in a log of the tests. Usage: quoted.py LOG PAGE..."""

import re
import sys
from pathlib import Path


def main(log: str, *pages: str) -> int:
    results = re.findall(r"^Of \d+ problems.*\n|(?:^\|.*\n)+", Path(log).read_text(), re.M)
    missing = [result for result in results if not any(result in Path(page).read_text() for page in pages)]
    if missing or not results:
        print(f"None of {pages} has these results:\n\n" + "\n".join(missing))
    return 1 if missing or not results else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
