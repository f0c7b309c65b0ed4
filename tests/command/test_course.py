"""The course does what its pages say. test_docs.py runs their commands."""

import re
import subprocess
import sys

from harness import CODLS, EXAMPLES, ROOT, Case

LESSONS = ROOT / "docs/lessons"


def tokens(code):
    return "".join(re.sub(r"/\*.*?\*/", "", code, flags=re.S).split())


class Course(Case):
    def test_assignments(self):
        """[R34] the solution of each assignment gets the marks that its page promises"""
        head, *rows = [re.findall(r"\| ([^|]+?) (?=\|)", line) for line in (LESSONS / "assignments.md").read_text().splitlines() if line.startswith("| ")]
        problems = [re.match(r"\[(.*?)\]", cell)[1] for cell in head[1:]]
        self.assertEqual(len({tuple(row[1:]) for row in rows}), 4)
        for method, (_, *marks) in zip(["normal", "gram-schmidt", "reflectors", "pivoting"], rows, strict=True):
            for problem, mark in zip(problems, marks, strict=True):
                x = subprocess.run([sys.executable, LESSONS / "solutions.py", method, EXAMPLES / problem], capture_output=True, text=True, check=False)
                if x.returncode:
                    self.assertEqual((mark, x.stderr), ("no pass", "the method breaks down: it divides by 0\n"), (method, problem))
                    continue
                audit = subprocess.run([CODLS.parent / "plain/codls", "audit", EXAMPLES / problem, "--response", "b", "--solution", "-"],
                                       input=x.stdout, capture_output=True, text=True, check=False)
                self.assertIn(audit.returncode, {"pass": [0], "no pass": [1, 3]}[mark], (method, problem, audit.stdout))

    def test_bodies(self):
        """[R34] body.py prints every function of the plain core as it is compiled, under its comment"""
        source = "".join(path.read_text() for path in ROOT.glob("src/core/*.c"))
        names = re.findall(r"^\w[^\n(]*?(\w+)\(", source, re.M)
        printed = self.call(sys.executable, LESSONS / "body.py", *names).stdout
        self.assertEqual(tokens(printed), tokens(re.sub(r"^#.*", "", source, flags=re.M)))
        self.assertNotIn("@", printed)
        self.assertIn("/* x -= w u. */\nstatic void vector_subtract(", printed)

    def test_edits_count(self):
        """[R34] an edit of a file that the lessons show rebuilds the command that they run"""
        plan = self.call("make", "-n", "-W", "src/core/substitute.c", "course", cwd=ROOT).stdout
        self.assertRegex(plan, r"(?s)-DCODLS_PLAIN -c src/core/core\.c.*-o build/plain/codls")
