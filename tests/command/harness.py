"""What the tests of the command share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
CODLS = Path(os.environ.get("CODLS", ROOT / "build/codls")).resolve()
MODULE = ROOT / "build/python"
DATA = Path(os.environ.get("DATA", ROOT.parent / "shared/data")).resolve()
NIST = Path(os.environ.get("NIST", "/usr/share/gretl/data/nist"))  # Debian's gretl-data
EXAMPLES = ROOT / "docs/examples"
EXAMPLE = EXAMPLES / "example.dat"
EXAMPLE_X = np.array([[-1, -31], [-1, -31], [-24, -58]]) / 294

# The backward error that docs/audit.md allows a small problem, times a condition number of 50.
SMALL = 1e-12

needs_data = unittest.skipUnless(DATA.is_dir(), "no public data sets: set DATA, see tests/command/test_data.py")

# A sanitizer must not end in a status that the command uses. A make that a test starts is its own.
os.environ["ASAN_OPTIONS"] = os.environ["UBSAN_OPTIONS"] = "exitcode=99"
for variable in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS"):
    os.environ.pop(variable, None)


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.dir = Path(folder.name)

    def file(self, name, content):
        (self.dir / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def table(self, content, *options):
        """The arguments for a table whose response is y. A slash ends a line."""
        return self.file("t", content.replace(" / ", "\n") + "\n"), "--response", "y", *options

    def call(self, *command, status=0, **options):
        run = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                             errors="replace", timeout=600, **{"cwd": self.dir, **options})
        self.assertEqual(run.returncode, status, f"{command}\n{run.stdout}\n{run.stderr}")
        return run

    def codls(self, *arguments, **options):
        run = self.call(CODLS, *arguments, **options)
        self.stderr = run.stderr
        return run.stdout

    def json(self, *arguments, **options):
        return json.loads(self.codls(*arguments, "--json", **options))

    def refused(self, message, *arguments, **options):
        self.assertEqual(self.codls(*arguments, status=2, **options), "")
        self.assertRegex(self.stderr, message)

    def close(self, found, expected):
        self.assertEqual(np.shape(found), np.shape(expected))
        np.testing.assert_allclose(found, expected, rtol=0, atol=SMALL * np.abs(expected).max(initial=0))
