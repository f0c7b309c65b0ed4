"""Checks the formulas of the pages as GitHub treats them: Markdown is rendered first, and TeX is then found in the result."""

import html
import json
import os
import re
import subprocess

INLINE = re.compile(r"\$([^$\n]+)\$")
RENDER = """const katex = require("katex");
for (const [tex, displayMode] of JSON.parse(require("fs").readFileSync(0))) {
    try { katex.renderToString(tex, {displayMode, strict: "error"}); } catch (error) { console.log(error.message); }
}"""


def formulas_and_faults(text):
    """Each formula, with whether it is displayed; and where GitHub's rules are broken."""
    displays = re.findall(r"^ *```math\n(.*?)^ *```", text, re.S | re.M)
    prose = re.sub(r"^ *```.*?^ *```|`[^`\n]*`", " ", text, flags=re.S | re.M)
    rendered = subprocess.run(["cmark-gfm", "-e", "table", "-e", "strikethrough"], input=text, capture_output=True, text=True, check=True).stdout
    survivors = INLINE.findall(html.unescape(re.sub(r"<code.*?</code>", " ", rendered, flags=re.S)))
    faults = ["$$ in place of a math fence"] * ("$$" in prose) + ["a lone $"] * ("$" in INLINE.sub("", prose))
    for found in INLINE.finditer(prose):
        before, after = prose[found.start() - 1], prose[found.end()]
        if found[1] not in survivors:
            faults.append(f"Markdown changes {found[0]}")
        if before not in " \n(" or after.isalnum() or found[1] != found[1].strip():
            faults.append(f"{found[0]} does not stand free")
    formulas = [(tex, True) for tex in displays] + [(tex, False) for tex in INLINE.findall(prose)]
    faults += [f"GitHub does not render {tex}" for tex, _ in formulas if re.search(r"\\operatorname|\\\||\\\\(?!\n)|<[A-Za-z]", tex)]
    return formulas, faults


def errors_of_tex(formulas):
    return subprocess.run(["node", "-e", RENDER], input=json.dumps(formulas), env={**os.environ, "NODE_PATH": "/usr/share/nodejs"},
                          capture_output=True, text=True, check=True).stdout.splitlines()
