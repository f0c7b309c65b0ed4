"""Every option that a refusal advises gets the file read."""

import random
import re
import shlex
import subprocess

from harness import CODLS, Case
from test_dialects import write

HEADINGS = ["Load cell", "SKIP 25", "12 3", "1984", "Run 3, day 2", "7;8;9", "1,2", "-----"]
CELLS = ["x", "5%", "inf", "1.234", "1,234", "1 2", "1;2", "", "NA", "1e999", "2.5", "2,5", '"']


def damage(rng, text):
    lines = text.splitlines()
    for _ in range(rng.randint(1, 2)):
        k = rng.randrange(len(lines))
        kind = rng.random()
        if kind < 0.3:
            lines[:0] = rng.choices(HEADINGS, k=rng.randint(1, 4))
        elif kind < 0.9:
            lines[k] = re.sub(r"-?\d[\d.]*", lambda number: rng.choice(CELLS) if rng.random() < 0.4 else number[0], lines[k])
        else:
            lines[k] += rng.choice(",;\t ") + "7"
    return "\n".join(lines) + "\n"


class Remedies(Case):
    def test_following_works(self):
        """[R28] on damaged tables, from a pipe too, each piece of advice gets the file read"""
        def run(text, *options):
            return subprocess.run([CODLS, "solve", "-", *options], input=text, capture_output=True, text=True, check=False)

        advised = set()
        for seed in range(500):
            rng = random.Random(seed)
            whole = rng.choice(["1;2\n", "1\t2\n"]) * 4  # with no decimal mark of its own
            text, given = damage(rng, write(rng)[0] if seed % 4 else whole), ["--response", rng.choice(["1", "2", "c1"])]
            first = run(text, *given)
            self.assertIn(first.returncode, (0, 2), text)
            for advice in re.split(r"; (?=[a-z-])|\? ", first.stderr.splitlines()[-1])[1:] if first.returncode else ():
                options = shlex.split(" ".join(re.findall(r"--(?:header|skip-missing|(?:lines|columns|decimal|delimiter) (?:'.'|[^\s)]+))", advice)))
                self.assertEqual(bool(options), "--" in advice, advice)
                if options:
                    self.assertEqual(run(text, *given, *options).returncode, 0, f"{text}\n{first.stderr}")
                    advised.add(options[0])
        self.assertEqual(advised, {"--header", "--lines", "--skip-missing", "--columns", "--decimal", "--delimiter"})
