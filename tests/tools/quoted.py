"""Fails unless a page quotes the results in a log of the tests. Usage: quoted.py LOG PAGE"""

import re
import sys
from pathlib import Path


def main(log: str, page: str) -> int:
    results = re.findall(r"^Of \d+ problems.*\n|(?:^\|.*\n)+", Path(log).read_text(), re.M)
    missing = [result for result in results if result not in Path(page).read_text()]
    if missing or not results:
        print(f"{page} does not have these results:\n\n" + "\n".join(missing))
    return 1 if missing or not results else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
