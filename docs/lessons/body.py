"""Prints functions of the plain core without their proof annotations. Usage: body.py NAME..."""

import re
import sys
from pathlib import Path

SOURCE = "".join(path.read_text() for path in Path(__file__).resolve().parents[2].glob("src/core/*.c"))

for name in sys.argv[1:]:
    found = re.search(rf"^\w.*\b{name}\(.*(?:\n.*)*?\n\}}$", SOURCE, re.M)
    if not found:
        sys.exit(f"the plain core has no function {name}")
    print(re.sub(r" */\*@.*?\*/\n", "", found[0], flags=re.S))
