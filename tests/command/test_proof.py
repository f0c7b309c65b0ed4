"""The guards of the proof."""

import os
import re
import shutil
import subprocess
import sys

from harness import ROOT, Case
from pages import run_commands


class Lessons(Case):
    def test_commands(self):
        """[R34] the commands of the lessons that call the provers print what the pages show"""
        self.assertGreater(run_commands(self, of_proof=True), 2)

    def test_contract_assignment(self):
        """[R34] the solved contract passes its marking; an empty, a weak or a vacuous one does not, and nor does other code"""
        lessons = ROOT / "docs/lessons"
        solved = (lessons / "pivot_solved.c").read_text()
        self.assertEqual(self.call(sys.executable, lessons / "mark_contract.py", lessons / "pivot_solved.c").stdout, "Pass.\n")
        for text, fault in [((lessons / "pivot.c").read_text(), "assigns"),
                            (re.sub(r"    ensures .*\n", "", solved), "no_entry_is_larger"),
                            (solved.replace("requires 0 < n", "requires 0 < n < 0"), "not proved: first_largest_requires"),
                            (solved.replace("/*@ requires", "/*@ admit requires n < 0; requires"), "admits a precondition"),
                            (solved.replace("    return best;", "    /*@ admit n < 0; */ return best;"), "not proved"),
                            ("/*@ axiomatic A { axiom wish: \\false; } */" + solved, "axiom wish"),
                            (solved.replace("x[i] > x[best]", "x[i] >= x[best]"), "code has been changed")]:
            self.assertIn(fault, self.call(sys.executable, lessons / "mark_contract.py", self.file("mine.c", text), status=1).stdout)


class Proof(Case):
    def setUp(self):
        super().setUp()
        for folder in "src", "spec", "proofs":
            shutil.copytree(ROOT / folder, self.dir / folder)

    def edit(self, name, right, wrong):
        text = (self.dir / name).read_text()
        self.assertIn(right, text)
        (self.dir / name).write_text(text.replace(right, wrong, 1))

    def append(self, name, text):
        with open(self.dir / name, "a") as file:
            file.write(text)

    def faults(self, *names, status=1, **options):
        output = self.call(sys.executable, "proofs/scripts/prove.py", "out", *names, status=status, **options).stdout
        return output[output.index("faults: "):]

    def test_other_version(self):
        """[R35] another version of Frama-C is named, before anything else can fail"""
        (self.dir / self.file("frama-c", "#!/bin/sh\necho '30.0 (Zinc)'\n")).chmod(0o755)
        env = {**os.environ, "PATH": f"{self.dir}:{os.environ['PATH']}"}
        self.assertRegex(self.call("make", "prove", f"BUILD={self.dir}", cwd=ROOT, env=env, status=2).stderr, "need Frama-C 25.* 30.0")

    def test_contracts(self):
        """[R35] the proof fails on an open goal, a missing contract or variant, and a contradiction"""
        self.append("src/core/core.c", r"""
            int bare(int x) { return x / 2; }
            /*@ assigns \nothing; */ int overflows(int x) { return x + 1; }
            /*@ assigns \nothing; */ void spins(int x) { /*@ loop assigns \nothing; */ while (x) {} }
            /*@ requires x < x; assigns \nothing; */ int absurd(int x) { return x; }
        """)
        self.assertRegex(self.faults("bare"), "No 'assigns' specification for function 'bare'|bare has no assigns clause")
        faults = self.faults("overflows", "spins", "absurd", "quick")
        self.assertRegex(faults, "smoke test absurd")
        self.assertIn("goal overflows_assert_rte_signed_overflow is not proved", faults)
        self.assertIn("goal spins_terminates is not proved", faults)

    def test_contradictions(self):
        """[R35] a contradiction is found even if it needs a prover, is in one branch, and stands among all the facts"""
        self.edit("src/core/vector.c", "x.at[i] *= factor;", "if (hi - i < -lo) { x.at[i] = 0.0; } x.at[i] *= factor;")
        self.edit("src/bound/upper.c", "    return 1.0 / x;", "    if (x <= -1.0) { x = 1.0; }\n    return 1.0 / x;")
        faults = self.faults("vector_scale", "inverse", "quick")
        for function, proof in ("vector_scale", "plain-values"), ("vector_scale", "plain-rounding"), ("inverse", "bound-rounding"):
            self.assertRegex(faults, rf"smoke test {function}\w* failed \({proof}\)")

    def test_assumptions(self):
        """[R35] the proof fails on whatever is assumed, however it is spelt"""
        self.append("src/core/core.c", r"""
            #define GLUE(a, b) a##b
            /*@ axiomatic Wishes { GLUE(axi, om) wish: 1 > 0; } */
            /*@ assigns \nothing; */ int admits(int x) { /*@ GLUE(ad, mit) faith: x < 9; */ return x + 1; }
            /*@ assigns \nothing; */ int labels(int x) { /*@ assert rte: EXACTLY(x == 1); */ return x; }
            /*@ assigns \nothing; */ int elsewhere(void);
            /*@ assigns \nothing; */ int calls(void) { return elsewhere(); }
            /*@ assigns \nothing; */ double rounded(void) { return 0x1.00000000000001p+0; }
            /*@ assigns *x; */ void folds(int *x) { const double tiny = 0x1p-600; if (tiny * tiny > 0.0) { *x = 0; } }
        """)
        self.edit("spec/tuned.h", "#define NONZERO", "/*@ lemma hope: \\forall integer j; ColumnStart(j, 1) == 0; */\n#define NONZERO")
        self.append("proofs/math/sums.mlw", "module More axiom free: false end\n")
        self.edit("proofs/facts/tuned.mlw", "  goal ", "  constant more: int\n  goal ")
        faults = self.faults("admits", "labels", "folds", "lemmas", "quick")
        for fault in ("the axiom wish is not allowed", "faith is assumed", "labels_assert_rte is assumed", "elsewhere has no body",
                      "folds_assert_rte_mem_access", "the constant 0x1.00000000000001p+0 is not", "lemma_hope is not proved (tuned-values)", "sums.mlw: 'axiom'", "tuned.mlw: 'function'"):
            self.assertIn(fault, faults)

    def test_admitted_precondition(self):
        """[R35] a precondition that no caller has to prove is refused"""
        self.append("src/core/core.c", r"/*@ admit requires x < 9; assigns \nothing; */ int trusts(int x) { return x + 1; }" + "\n")
        self.assertIn("trusts admits a precondition", self.faults("trusts"))

    def test_model_of_rounding(self):
        """[R35 R46 R48] the proof fails if a model of rounding promises more, or if an operation escapes it"""
        self.edit("spec/rounding.mlw", "<=. 0x1.0p-53 *. size x", "<=. 0x1.0p-99 *. size x")
        self.edit("spec/bound.mlw", "fits_in x 0x1.0p53", "fits_in x 0x1.0p64")
        self.edit("proofs/provers/cfloat.mlw", "= rnd (x +. y)", "= x +. y\n  axiom exact: forall x. rnd x = x")
        faults = self.faults("products.mlw")
        for fault in "rounding.mlw: 'axiom'", "bound.mlw: 'axiom'", "cfloat.mlw lacks `function add_f64", "cfloat.mlw: `axiom exact":
            self.assertIn(fault, faults)

    def test_shared_names(self):
        """[R35] a false lemma cannot hide behind a lemma or a file of the same name"""
        self.append("proofs/math/products.mlw", "module A lemma twice: false end\nmodule B lemma twice: 1 = 1 end\n")
        self.assertIn("twice is the name of both", self.faults("products.mlw"))
        self.append("proofs/math/sums.mlw", "module C lemma hidden: false end\n")
        self.append("proofs/math/rounding/sums.mlw", "module D lemma shown: 1 = 1 end\n")
        self.assertIn("sums.mlw is the name of both", self.faults("sums.mlw"))

    def test_other_code(self):
        """[R35] the proof fails if the compiler, or the other build, gets other code than was proved"""
        self.edit("src/core/vector.c", "x.at[k] = value;", "\n#ifdef CODLS_PLAIN\nx.at[k] = value;\n#else\nx.at[k] = -value;\n#endif\n")
        self.edit("src/core/vector.c", "x.at[i] *= factor;", "\n#ifdef __OPTIMIZE__\nx.at[i] = 0.0;\n#else\nx.at[i] *= factor;\n#endif\n")
        self.append("src/core/core.c", "#ifndef __FRAMAC__\nint hidden(void) { return 0; }\n#endif\n")
        faults = self.faults("vector_set", "quick")
        for fault in "vector_set_ensures_value is not proved (tuned-values)", "vector_scale is not seen", "hidden is not seen":
            self.assertIn(fault, faults)
        self.assertNotIn("not proved (plain", faults)

    def test_library(self):
        """[R35 R47] the proof of the easy calls fails on a stray write, on the heap, and on a wish about the core"""
        self.edit("src/bound/arrays.h", "i < count; i++) {\n        x[i]", "i <= count; i++) {\n        x[i]")
        self.edit("src/lib/copies.h", "    double sval[3];", "    free(NULL);\n    double sval[3];")
        shutil.copy(self.dir / "spec/entries.h", self.dir / "spec/wishes.h")
        self.edit("spec/wishes.h", "    ensures size:", "    ensures wish: \\result > 0;\n    ensures size:")
        self.edit("proofs/programs/library.c", "spec/entries.h", "spec/wishes.h")
        faults = self.faults("fill", "quick")
        for fault in "fill_assert_rte_mem_access is not proved", "solve_copies uses the heap", "codls_workspace_size is not that of":
            self.assertIn(fault, faults)

    def test_bound_and_narrow_machine(self):
        """[R35 R48 R54] the bound's proof fails without eta and on an overflow; the 32-bit proof fails on what holds only for 64 bits"""
        self.edit("src/bound/upper.c", "(x + FLOOR) * UP", "x * UP")
        self.edit("src/bound/upper.c", "    return 1.0 / x;", "    const double unused = (x * x) * x;\n    return 1.0 / x;")
        self.append("src/core/core.c", r"""
            /*@ assigns \nothing; */ ptrdiff_t twice(int x) { return (ptrdiff_t)2 * x; }
            /*@ assigns \nothing; ensures low: \result < 128; */ int code(char c) { return c; }
        """)
        faults = self.faults("above", "inverse", "twice", "code", "32", "quick")
        for fault in "above_ensures_above is not", "inverse_assert_codls_no_overflow", "code_ensures_low is not proved (plain-safety-32)":
            self.assertIn(fault, faults)
        self.assertRegex(faults, r"twice_assert_rte_signed_overflow\w* is not proved \(plain-safety-32\)")
        self.assertNotIn("(plain-safety)", faults)

    def test_hints_and_infinity(self):
        """[R35 R48] the bound's proof fails on a hint that changes the plain build, and on minus infinity as a bound"""
        self.edit("src/bound/hints.h", "#define KEEP_LOOP\n", "#define KEEP_LOOP if (0)\n")
        self.edit("src/bound/errors.c", "own = INFINITE", "own = -INFINITE")
        faults = self.faults("entry_error", "quick")
        self.assertRegex(faults, "square_in_lanes is not seen by the prover as it is compiled .*in the plain build")
        self.assertIn("entry_error_ensures_bound is not proved", faults)

    def test_shared_goals(self):
        """[R35] a check that the proof of the values leaves out must be proved without floating point"""
        run = self.call(sys.executable, "-c", """if True:
            from guards import all_claims_closed
            from workbench import Goal
            from wp import Claim, Proof
            for prover in "cvc4", "cvc5-no-products":
                print(all_claims_closed([
                    Claim(Proof("tuned", False), "f", "f_check", "run-time check", "x", (Goal("", "f", "f_check", prover),), True),
                    Claim(Proof("tuned", True), "f", "f_check", "run-time check", "x", (), False)]))
            """, cwd=self.dir / "proofs/scripts")
        self.assertEqual(run.stdout, "['f_check is assumed, but no goal proves it (tuned-values)']\n[]\n")

    def test_new_fact(self):
        """[R34 R35] the worked example of the manual: a fact helps WP, and is a fault until Why3 has proved it"""
        fact, lemma = re.findall(r"^   ```\n +(.*)\n   ```", (ROOT / "proofs/README.md").read_text(), re.M)
        self.edit("src/core/condition.c", "vector_dot(x_max, w,", "vector_dot(w, x_max,")
        self.edit("proofs/facts/plain.mlw", "  goal dot_square", f"  {fact}\n  goal dot_square")
        self.assertEqual(self.faults("condition_extend", "plain.mlw"), "faults: 1.\nFAULT: goal dot_commutes is not proved (plain.mlw)\n")
        self.edit("proofs/math/plain_model.mlw", "  let lemma dot_square", f"  {lemma}\n  let lemma dot_square")
        self.faults("plain.mlw", "plain_model.mlw", status=0)

    def test_under_load(self):
        """[R35] a crashed prover is not remembered, and busy cores do not change the result"""
        (self.dir / "broken").mkdir()
        for prover in "cvc5", "cvc4", "z3":
            (self.dir / self.file(f"broken/{prover}", "#!/bin/sh\nkill -ABRT $$\n")).chmod(0o755)
        self.faults("vector_scale", "products.mlw", env={**os.environ, "PATH": f"{self.dir}/broken:{os.environ['PATH']}"})
        self.assertEqual(list(self.dir.glob("out/cache/*")), [])
        for _ in range(os.cpu_count()):
            spinner = subprocess.Popen(["timeout", "300", "sh", "-c", "while :; do :; done"])
            self.addCleanup(spinner.wait)
            self.addCleanup(spinner.terminate)
        self.faults("vector_scale", "products.mlw", status=0)
        self.assertNotEqual(list(self.dir.glob("out/cache/*")), [])
        self.assertNotRegex((ROOT / "proofs/provers/why3.conf").read_text(), "tlimit|-T:")
