"""The plain core and the bound on other machines, under QEMU; the self-test; and what docs/embedding.md says of both."""

import platform
import re
from concurrent.futures import ThreadPoolExecutor

from harness import ROOT, Case

PAGE = (ROOT / "docs/embedding.md").read_text()
LIBRARY = [ROOT / "src" / name for name in ("core/core.c", "bound/bound.c", "bound/helper.c")]
SELF_TEST = [ROOT / "src/selftest/selftest.c", ROOT / "tests/targets/run.c"]
PROGRAM = [*SELF_TEST, ROOT / "tests/support/digest.c", ROOT / "tests/support/random.c"]
EXACT = ["-std=c11", "-ffp-contract=off", "-fno-math-errno", f"-I{ROOT}/src"]
PLAIN = [*EXACT, "-DCODLS_PLAIN"]
STRICT = ["-Wall", "-Wextra", "-Wconversion", "-Werror"]
ENTRIES = "codls_mb02qd", "codls_bound_helper", "codls_bound_work", "codls_check_work"

BOARDS = {"Cortex-M7": ("mps2-an500", "-mcpu=cortex-m7", "-mfpu=fpv5-d16"), "Cortex-M4F": ("mps2-an386", "-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16")}
SYSTEMS = {"AArch64": "aarch64", "RISC-V": "riscv64"}
ARITHMETIC = "__aeabi_dadd", "__aeabi_dsub", "__aeabi_dmul", "__aeabi_ddiv", "sqrt"
# The frames of newlib's sqrt, of the software arithmetic below it, and of the meter.
OUTSIDE_STACK = 160


def deepest_stack(call_graph, entry):
    """The costliest chain of calls in GCC's -fcallgraph-info. Library routines count as 0."""
    frames = re.findall(r'title: "([^"]+)" label: "[^"]*\\n(\d+) bytes \(([^)]+)\)', call_graph)
    assert all(kind == "static" for _, _, kind in frames)
    sizes = {name: int(size) for name, size, _ in frames}
    calls = set(re.findall(r'sourcename: "([^"]+)" targetname: "([^"]+)"', call_graph))
    deepest = lambda name: sizes.get(name, 0) + max((deepest(callee) for caller, callee in calls if caller == name), default=0)
    return deepest(entry)


def formula(entry, m, n, nrhs, rank):
    """The count of operations as the page gives it. A second formula is for a rank below N."""
    if entry == "codls_check_work":  # as digest.c calls it: with low parts and two points
        return 2 * formula("codls_bound_work", m, n, nrhs, rank) + 2 * formula("each point", m, n, nrhs, rank)
    parts = re.findall(rf"^\| `?{entry}`? \| `([^`]*)` \|", PAGE, re.M)
    text = " + ".join(parts if rank < n else parts[:1])
    return eval(re.sub(r"(?<=[\w)]) (?=[\w(])", " * ", text), {"M": m, "N": n, "NRHS": nrhs, "RANK": rank, "K": min(m, n)})


class Targets(Case):
    def on_board(self, name):
        """What the program prints, and the sizes and call graphs of the library."""
        board, *processor = BOARDS[name]
        folder = self.dir / name
        folder.mkdir()
        compiler = ["arm-none-eabi-gcc", *processor, "-mthumb", "-mfloat-abi=hard", "-Os", *PLAIN]
        self.call(*compiler, *STRICT, "-ffreestanding", "-fcallgraph-info=su", "-c", *LIBRARY, cwd=folder)
        objects = [path.with_suffix(".o").name for path in LIBRARY]
        soft = name == "Cortex-M4F"
        self.call(*compiler, *["-DCOUNT_OPERATIONS"] * soft, *PROGRAM, ROOT / "tests/targets/board.c", ROOT / "tests/targets/meter.c", *objects,
                  "--specs=rdimon.specs", "-Wl,--section-start=.vectors=0", *(f"-Wl,--wrap={each}" for each in ENTRIES + ARITHMETIC * soft),
                  "-lm", cwd=folder)
        printed = self.call("qemu-system-arm", "-machine", board, "-nographic", "-monitor", "none", "-serial", "none", "-semihosting",
                            "-kernel", "a.out", cwd=folder).stdout
        undefined = set(re.findall(r"U (\w+)", self.call("arm-none-eabi-nm", "-u", *objects, cwd=folder).stdout))
        self.assertLessEqual({name for name in undefined if not name.startswith(("__aeabi_", "codls_"))}, {"sqrt", "fabs", "copysign", "memcpy", "memset"})
        sizes = [[int(word) for word in line.split()[:3]] for line in self.call("arm-none-eabi-size", *objects, cwd=folder).stdout.splitlines()[1:]]
        self.assertEqual([size[1:] for size in sizes], [[0, 0]] * 3)  # no writable data
        core, checker, helper = (size[0] for size in sizes)
        return printed, dict(zip(ENTRIES, (core, helper, checker, checker))), "".join(path.read_text() for path in folder.glob("*.ci"))

    def on_system(self, system, flags):
        program = f"{system}-{len(flags)}"
        self.call(f"{system}-linux-gnu-gcc", "-O2", *flags, "-static", *PROGRAM, *LIBRARY, "-lm", "-o", program)
        return self.call(*[f"qemu-{system}"] * (system != platform.machine()), f"./{program}").stdout

    def check_costs(self, name, printed, code, graph):
        calls = [(entry, *map(int, numbers.split())) for entry, numbers in re.findall(r"^call (\w+) (.*)", printed, re.M)]
        for entry in ENTRIES:
            ours = [call[1:] for call in calls if call[0] == entry]
            promised, used = deepest_stack(graph, entry), max(call[-1] for call in ours)
            self.assertGreater(len(ours), 20)
            self.assertTrue(0.8 * promised <= used <= promised + OUTSIDE_STACK, (name, entry, used, promised))
            row = re.search(rf"^\| {name} \| `{entry}` \| ([\d.]+) kB \| (\d+) bytes \|", PAGE, re.M)
            print(f"| {name} | `{entry}` | {code[entry]} bytes of code | stack of {promised}, and {used} in the run |")
            with self.subTest(row[0]):
                self.assertTrue(0.8 * float(row[1]) <= code[entry] / 1000 <= float(row[1]) and 0.8 * int(row[2]) <= used <= int(row[2]))
                self.assertLessEqual(promised, int(row[2]))
            if name == "Cortex-M4F":
                share = max(operations / formula(entry, *sizes) for *sizes, operations, _ in ours)
                print(f"| {name} | `{entry}` | {len(ours)} calls | at most {share:.0%} of the count of operations |")
                with self.subTest(entry):
                    self.assertLessEqual(share, 1)
                    self.assertIn(f"{share:.0%} for `{entry}`", PAGE)
        for row in *ENTRIES[:3], "each point":
            self.assertIn(f"` | {formula(row, 8, 3, 1, 3):,} |", PAGE)

    def test_same_bits(self):
        """[R19 R54 R55] a Cortex-M7, a Cortex-M4F, AArch64 and RISC-V give the host's bits, within the stated stack and operations"""
        with ThreadPoolExecutor(2) as pool:
            boards = dict(zip(BOARDS, pool.map(self.on_board, BOARDS)))
            host = self.on_system(platform.machine(), PLAIN)
            systems = list(pool.map(lambda system: self.on_system(system, PLAIN), SYSTEMS.values()))
        self.assertRegex(host, r"^self-test 0\n[0-9a-f]{16}\n$")
        for name, printed in zip([*BOARDS, *SYSTEMS], [*(board[0] for board in boards.values()), *systems]):
            self.assertEqual(re.sub(r"call .*\n", "", printed), host, name)
            print(f"| {name} | the self-test passes | digest {host.split()[-1]} | as on the host |")
        for name, board in boards.items():
            self.check_costs(name, *board)

    def test_tuned_bits(self):
        """[R19] the tuned build has the host's bits on AArch64, and builds for a bare Cortex-M7"""
        self.assertEqual(self.on_system("aarch64", EXACT), self.on_system(platform.machine(), EXACT))
        self.call("arm-none-eabi-gcc", *BOARDS["Cortex-M7"][1:], "-mthumb", "-mfloat-abi=hard", "-Os", *EXACT, *STRICT, "-ffreestanding", "-c", LIBRARY[0])
        self.assertLess(int(self.call("arm-none-eabi-size", "core.o").stdout.split()[6]), 16000)

    def self_test(self, compiler, *flags, launcher=(), arguments=()):
        self.call(compiler, *PLAIN, *flags, "-DSELF_TEST_ONLY", *SELF_TEST, ROOT / "tests/support/arithmetic.c", *LIBRARY, "-lm")
        return int(self.call(*launcher, "./a.out", *arguments).stdout.split()[-1])

    def test_self_test_fails(self):
        """[R56] the self-test names a case when built with contraction or with -ffast-math, or run with subnormals flushed"""
        unguarded = "-U__FAST_MATH__", "-U__ASSOCIATIVE_MATH__", "-U__RECIPROCAL_MATH__", "-U__FINITE_MATH_ONLY__"
        self.assertEqual(self.self_test("aarch64-linux-gnu-gcc", "-O2", "-ffp-contract=fast", "-static", launcher=["qemu-aarch64"]), 1)
        for compiler in "gcc", "clang":
            self.assertGreater(self.self_test(compiler, "-O2", "-ffast-math", *unguarded), 0)
        self.assertGreater(self.self_test("clang", "-O2", "-fassociative-math", "-freciprocal-math", "-fno-signed-zeros"), 0)
        self.assertEqual(self.self_test("clang", "-O1", "-DCODLS_NO_BOUND"), 0)
        if platform.machine() == "x86_64":
            self.assertEqual(self.self_test("gcc", "-O0", arguments=["flushed"]), 3)

    def test_self_test_covers(self):
        """[R56] the self-test takes every branch of the plain core, and needs no heap and no I/O"""
        self.call("gcc", *PLAIN, "-O0", "--coverage", "-c", LIBRARY[0])
        self.call("gcc", *PLAIN, ROOT / "tests/targets/outcomes.c", "core.o", *LIBRARY[1:], "-lgcov", "-lm")
        for outcome in self.call("./a.out").stdout.splitlines():
            self.assertIn(outcome, (ROOT / "src/selftest/cases.h").read_text())
        counts = re.findall(r"^branch +\d+ (.*)", self.call("gcov", "-b", "-c", "-t", "core.o").stdout, re.M)
        self.assertGreater(len(counts), 200)
        self.assertEqual([count for count in counts if not re.match("taken [1-9]", count)], [])
        self.call("gcc", *PLAIN, *STRICT, "-fno-stack-protector", "-c", SELF_TEST[0])
        self.assertLessEqual(set(self.call("nm", "-u", "-j", "selftest.o").stdout.split()), {*ENTRIES, "memcpy", "memset"})
