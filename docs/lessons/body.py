"""Prints functions of the plain core, each under its comment, without the proof annotations. Usage: body.py NAME..."""

import re
import sys
from pathlib import Path

FILES = sorted(Path(__file__).resolve().parents[2].glob("src/core/*.[ch]"))
# An annotation has lines of its own, or stands in a call or a list of parameters.
SOURCE = re.sub(r"^ */\*@.*?\*/\n| /\*@.*?\*/", "", "".join(path.read_text() for path in FILES), flags=re.S | re.M)

for name in sys.argv[1:]:
    head = rf"^\w[^\n(]*\b{name}\([^;{{]*"
    body = re.search(head + r"\{\n.*?^\}$", SOURCE, re.M | re.S)
    if not body:
        sys.exit(f"the plain core has no function {name}")
    comment = re.search(r"^(/\*(?:(?!\*/).)*\*/\n)" + head, SOURCE, re.M | re.S)
    print((comment[1] if comment else "") + body[0])
