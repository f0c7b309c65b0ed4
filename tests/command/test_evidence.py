"""The guards of the dossier."""

import sys

from harness import ROOT, Case

sys.path.append(str(ROOT / "tests/evidence"))
import traceability


class Guards(Case):
    def test_matrix(self):
        """[R35] the matrix fails on a requirement without evidence, and on an unknown one"""
        requirements = "| R1 | one | f: good |\n| R2 | two | |\n"
        log = "PASS suite: [R2] a test\n"
        proved = {"f_ensures_good": True}
        self.assertEqual(traceability.matrix(requirements, log, proved)[1], [])
        for test_log, goals, fault in [
                (log.replace("PASS", "SKIP"), proved, "R2 has no evidence"),
                (log + "PASS suite: [R9] other\n", proved, "a test names the unknown requirement R9"),
                (log + "PASS suite: other\n", proved, "the test 'other' names no requirement"),
                (log, {"f_ensures_good": False}, "R1: `f`: good is not proved"),
                (log, {}, "R1: `f`: good is not proved")]:
            self.assertEqual(traceability.matrix(requirements, test_log, goals)[1], [fault])

