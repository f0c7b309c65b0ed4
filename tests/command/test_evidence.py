"""The guards of the proof and of the dossier."""

import os
import re
import shutil
import subprocess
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

    def test_proof(self):
        """[R35] the proof fails on an open goal, a missing contract or variant, and a contradiction"""
        for folder in "src", "spec", "proofs":
            shutil.copytree(ROOT / folder, self.dir / folder)
        with open(self.dir / "src/core/core.c", "a") as core:
            core.write(r"""
                int bare(int x) { return x / 2; }
                /*@ assigns \nothing; */ int partial(int x) { return x / 2; }
                /*@ terminates \true; assigns \nothing; */ int overflows(int x) { return x + 1; }
                /*@ terminates \true; assigns \nothing; */ void spins(int x) { /*@ loop assigns \nothing; */ while (x) {} }
                /*@ requires x < x; terminates \true; assigns \nothing; */ int absurd(int x) { return x; }
                #ifndef __FRAMAC__
                int hidden(void) { return 0; }
                #endif
            """)
        with open(self.dir / "proofs/math/sums.mlw", "a") as sums:
            sums.write("module More axiom free: false end\n")
        for functions, *faults in [
                (["bare"], "No 'assigns' specification for function 'bare'"),
                (["absurd"], "[Failed] Smoke-test typed_real_values_plain_absurd"),
                (["partial", "overflows", "spins"], "partial has no contract with a terminates clause",
                 "goal overflows_assert_rte_signed_overflow is not", "goal spins_terminates is not",
                 "hidden is not seen", "core.c: '__FRAMAC__'", "sums.mlw: 'axiom'")]:
            run = self.call(sys.executable, "proofs/prove.py", "out", *functions, status=1)
            for fault in faults:
                self.assertIn(fault, run.stdout + run.stderr)

    def test_facts(self):
        """[R35] the proof fails on a false lemma, and on a fact for WP that the model has not proved"""
        for folder in "src", "spec", "proofs":
            shutil.copytree(ROOT / folder, self.dir / folder)
        identities = self.dir / "proofs/math/identities.mlw"
        identities.write_text(identities.read_text().replace("a *. c +. b *. c }", "a *. c -. b *. c }"))
        run = self.call(sys.executable, "proofs/prove.py", "out", "identities.mlw", status=1)
        self.assertIn("goal distribute_ is not proved", run.stdout)
        run = self.call(sys.executable, "-c", "import guards; print(*guards.unproved_facts([]))", cwd=self.dir / "proofs")
        self.assertIn("the fact solution_holds is not proved", run.stdout)
        self.assertIn("the fact advanced_moved is not proved", run.stdout)

    def test_shared_goals(self):
        """[R35] a goal that the proof of the values leaves out must be proved without floating point"""
        run = self.call(sys.executable, "-c", """if True:
            import guards, wp
            print(*guards.not_for_any_numbers([
                wp.Goal("tuned-safety", "f", name, prover, True) for name, prover in [
                    ("f_assert_rte_mem_access", "CVC5"), ("f_loop_assigns", "CVC4"), ("f_assigns", "Brisk"), ("f_ensures_x", "CVC5")]]))
            """, cwd=ROOT / "proofs")
        self.assertEqual(re.findall(r"goal (\w+)", run.stdout), ["f_assert_rte_mem_access", "f_loop_assigns"])

    def test_proof_under_load(self):
        """[R35] a crashed prover is not remembered, and busy cores do not change the result"""
        prove = sys.executable, ROOT / "proofs/prove.py", "out", "vector_scale"
        (self.dir / "broken").mkdir()
        for prover in "cvc5", "cvc4", "z3":
            (self.dir / self.file(f"broken/{prover}", "#!/bin/sh\nkill -ABRT $$\n")).chmod(0o755)
        self.call(*prove, status=1, env={**os.environ, "PATH": f"{self.dir}/broken:{os.environ['PATH']}"})
        self.assertEqual(list(self.dir.glob("out/cache/*/*")), [])
        for _ in range(os.cpu_count()):
            spinner = subprocess.Popen(["timeout", "300", "sh", "-c", "while :; do :; done"])
            self.addCleanup(spinner.wait)
            self.addCleanup(spinner.terminate)
        self.assertIn("faults: 0", self.call(*prove).stdout)
        self.assertNotEqual(list(self.dir.glob("out/cache/*/*")), [])
        self.assertNotRegex((ROOT / "proofs/why3.conf").read_text(), "tlimit|-T:")
