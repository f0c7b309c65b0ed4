"""Runs the tests of the command: run.py [MODULE...], without their test_ prefix.

The docstring of a test begins with the requirements that it checks."""

import sys
import unittest
from pathlib import Path


class Result(unittest.TestResult):
    def startTest(self, test):
        super().startTest(test)
        self.before = len(self.failures) + len(self.errors), len(self.skipped)

    def stopTest(self, test):
        failed = len(self.failures) + len(self.errors) > self.before[0]
        skipped = len(self.skipped) > self.before[1]
        status = "FAIL" if failed else "SKIP" if skipped else "PASS"
        self.statuses.append(status)
        why = f" ({self.skipped[-1][1]})" if skipped else ""
        print(f"{status} {test.__module__[5:]}: {test.shortDescription()}{why}", flush=True)


SLOW = {"builds", "lab", "proof", "targets"}  # other goals of make name them
names = sys.argv[1:] or sorted({path.stem[5:] for path in Path(__file__).parent.glob("test_*.py")} - SLOW)
result = Result()
result.statuses = []
unittest.defaultTestLoader.loadTestsFromNames([f"test_{name}" for name in names]).run(result)
for test, trace in result.failures + result.errors:
    print(f"\n{test}\n{trace}")
passed, failed, skipped = map(result.statuses.count, ("PASS", "FAIL", "SKIP"))
print(f"command: {passed} passed, {failed} failed, {skipped} skipped")
sys.exit(not result.wasSuccessful())
