"""Other builds of the core, and the installed product."""

import ctypes
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy
from harness import CODLS, EXAMPLES, ROOT, Case

BUILD = CODLS.parent
ANSWER = "rank 2: -0.0034 -0.0034 -0.0816\n"
PUBLIC = {"codls_mb02qd", "codls_workspace_size", "codls_fit", "codls_solve", "codls_solve_refined", "codls_info_text", "mb02qd_",
          "codls_check", "codls_check_work", "codls_bound", "codls_bound_work", "codls_bound_helper", "codls_bound_workspace_size"}
EXACT = ["-std=c11", "-ffp-contract=off", "-fno-math-errno", "-fPIC"]


def solve(routine, iniper, a, b):
    (m, n), nrhs = a.shape, b.shape[1]
    a, b = numpy.array(a, order="F"), numpy.array(b, order="F")
    jpvt, rank, sval, dwork = numpy.zeros(n, "i"), ctypes.c_int(), numpy.zeros(3), numpy.zeros(4 * n + nrhs + 1)
    info = routine(ord("L"), iniper, m, n, nrhs, ctypes.c_double(1e-11), ctypes.c_double(0), a.ctypes, m, b.ctypes, len(b), None,
                   jpvt.ctypes, ctypes.byref(rank), sval.ctypes, dwork.ctypes, len(dwork))
    assert info == 0
    return rank.value, list(jpvt), b[:n]


class Builds(Case):
    def test_same_bits(self):
        """[R19] in each build, GCC and Clang, -O0 and -O3, each instruction set and eight alignments give the same bits"""
        self.call("gcc", "-O2", "-ffp-contract=off", "-c", f"-I{ROOT}/src", ROOT / "tests/support/digest.c", ROOT / "tests/support/random.c")

        def digest(*library):
            self.call("gcc", ROOT / "tests/tools/digest.c", "digest.o", "random.o", *library, "-lm", "-o", "digest")
            return self.call("./digest").stdout.split()

        ours = []
        builds = [["-O0"], ["-O3"]]
        for name in ("avx2", "avx512f") if platform.machine() == "x86_64" else ():
            if name in Path("/proc/cpuinfo").read_text().split():
                builds.append(["-O3", f"-m{name}", "-mfma"])
            else:
                print(f"skipped: this processor has no {name}")
        for core in [], ["-DCODLS_PLAIN"]:
            digests = []
            for compiler in "gcc", "clang":
                clones = [] if core else [["-O3"], ["-O3", "-DCODLS_NO_AVX512"]]  # the plain build has none
                for flags in [*clones, *(["-DCODLS_NO_CLONES", *flags] for flags in builds)]:
                    self.call(compiler, *flags, *core, *EXACT, "-c", ROOT / "src/core/core.c", ROOT / "src/bound/bound.c", ROOT / "src/bound/helper.c")
                    digests += digest("core.o", "bound.o", "helper.o")
            self.assertEqual(len(set(digests)), 1, (core, digests))
            ours.append(digests[0])
        self.assertIn(digest(BUILD / "libcodls.a")[0], ours)

    def test_refined_bits(self):
        """[R19 R42] the refined solution has the same bits with GCC and Clang, with and without vector instructions and FMA"""
        others = "core/core", "bound/bound", "bound/helper", "lib/bounded", "lib/easy"
        objects = [BUILD / f"obj/src/{name}.o" for name in others]
        found = set()
        for k, flags in enumerate([["gcc", "-O0"], ["gcc", "-O3"], ["clang", "-O3"], ["clang", "-O2", "-DCODLS_NO_CLONES"]]):
            self.call(*flags, *EXACT, "-shared", ROOT / "src/lib/refined.c", *objects, "-lm", "-o", f"{k}.so")
            routine, random, outputs = ctypes.CDLL(str(self.dir / f"{k}.so")).codls_solve_refined, numpy.random.default_rng(19), b""
            for m, n, rank in (150, 40, 40), (30, 70, 30), (90, 30, 11):
                a = numpy.asfortranarray(random.integers(-9, 9, (m, rank)) @ random.integers(-9, 9, (rank, n)) * 2.0 ** random.integers(0, 30, n))
                b, x, error = random.normal(size=m), numpy.zeros(n), numpy.zeros(n)
                self.assertEqual(routine(m, n, 1, a.ctypes, b.ctypes, ctypes.c_double(-1), x.ctypes, None, error.ctypes), 0)
                outputs += x.tobytes() + error.tobytes()
            found.add(outputs)
        self.assertEqual(len(found), 1)

    def test_builds_agree(self):
        """[R41] the plain and the tuned build find the same rank and pivots, and the same X within rounding"""
        solvers = []
        for name, core in ("tuned", []), ("plain", ["-DCODLS_PLAIN"]):
            self.call("gcc", "-O1", "-DCODLS_NO_CLONES", *core, *EXACT, "-shared", ROOT / "src/core/core.c", "-lm", "-o", f"{name}.so")
            solvers.append(ctypes.CDLL(str(self.dir / f"{name}.so")).codls_mb02qd)
        random = numpy.random.default_rng(41)
        for trial in range(400):
            m, n = (int(size) for size in random.integers(1, 260 if trial % 8 == 0 else 50, 2))
            rank = int(random.integers(1, min(m, n) + 1))
            # Random lengths of columns have no near-ties before the rank, and the gap at the rank is wide.
            a = numpy.linalg.qr(random.normal(size=(m, rank)))[0] @ numpy.linalg.qr(random.normal(size=(n, rank)))[0].T
            a *= random.uniform(0.5, 2, n)
            b = random.normal(size=(max(m, n), 5))
            (rank_1, pivots_1, x_1), (rank_2, pivots_2, x_2) = (solve(solver, b"NP"[trial % 2], a, b) for solver in solvers)
            self.assertEqual((rank_1, rank_2, pivots_1[:rank]), (rank, rank, pivots_2[:rank]))
            # The condition number is at most 4, and each build is backward stable.
            self.assertLess(numpy.linalg.norm(x_1 - x_2), 2 * (4 + 4 ** 2) * (m * n + 40) * 2.0 ** -53 * 2 * numpy.linalg.norm(b))

    def test_vectorised(self):
        """[R19] with GCC and with Clang, the core that the Makefile builds has vector kernels to choose from, and no fused multiply-add"""
        if platform.machine() != "x86_64":
            self.skipTest("not x86-64")
        for compiler in "gcc", "clang":
            core = self.dir / compiler / "obj/src/core/core.o"
            self.call("make", core, f"BUILD={self.dir / compiler}", f"CC={compiler}", "CFLAGS=-O3", "CORE=tuned", cwd=ROOT)
            code = self.call("objdump", "-d", core).stdout
            for clone, register in ("avx512f", "zmm"), ("avx2", "ymm"):
                bodies = "".join(re.findall(rf"<\w+\.{clone}[.\d]*>:\n(.*?)\n\n", code, re.S))
                self.assertTrue(re.search(rf"vmulpd .*%{register}", bodies), (compiler, clone))
            self.assertFalse(re.search("vfn?m(add|sub)", code))

    def test_thread_sanitizer(self):
        """[R33] under the thread sanitizer the loader chooses no kernel, which would crash the program at its start"""
        for compiler in "gcc", "clang":
            self.call(compiler, "-O1", "-fsanitize=thread", *EXACT, "-c", ROOT / "src/core/core.c")
            self.assertNotRegex(self.call("nm", "core.o").stdout, r" i |resolver")

    def test_fortran(self):
        """[R21] a Fortran program links against libcodls alone, and LD_PRELOAD replaces SLICOT"""
        self.call("gfortran", EXAMPLES / "call.f90", BUILD / "libcodls.a")
        self.assertEqual(self.call("./a.out").stdout, ANSWER)
        # With RCOND = 1 the original keeps a column, and we keep none.
        self.file("one.f90", (EXAMPLES / "call.f90").read_text().replace("2.3d-16", "1d0").replace("'N'", "'P'").replace("jpvt(3)", "jpvt(3) = 0"))
        self.call("gfortran", "one.f90", "-lslicot")
        self.assertIn("rank 1", self.call("./a.out").stdout)
        self.assertIn("rank 0", self.call("./a.out", env={**os.environ, "LD_PRELOAD": str(BUILD / "libcodls.so")}).stdout)

    def symbols(self, *arguments):
        return set(re.findall(r"^\w+ \w (\S+)", self.call("nm", "-g", "--defined-only", *arguments).stdout, re.M))

    def install_and_audit(self, source):
        prefix = self.dir / "prefix"
        self.call("make", "-j2", "install", f"PREFIX={prefix}", "CFLAGS=-O0", cwd=source)
        self.call("make", "install", "PREFIX=/usr", f"DESTDIR={self.dir}/stage", cwd=source)
        self.assertIn("prefix=/usr\n", (self.dir / "stage/usr/lib/pkgconfig/codls.pc").read_text())
        self.call("make", "uninstall", "PREFIX=/usr", f"DESTDIR={self.dir}/stage", cwd=source)
        self.assertEqual([path for path in (self.dir / "stage").rglob("*") if not path.is_dir()], [])
        shutil.rmtree(source)
        self.assertIn("Verdict: pass", self.call(prefix / "bin/codls", "audit", prefix / "share/codls/examples/example.dat").stdout)
        return prefix

    def test_install_from_archive(self):
        """[R33] installed from the archive, it serves C, C++ and Fortran"""
        self.call("make", "dist", f"BUILD={self.dir}", cwd=ROOT)
        archive = next(self.dir.glob("*.tar.gz"))
        self.call("tar", "xf", archive)
        prefix = self.install_and_audit(self.dir / archive.name.removesuffix(".tar.gz"))
        lib, examples = prefix / "lib", prefix / "share/codls/examples"
        self.assertEqual(self.symbols("-D", lib / "libcodls.so.1"), PUBLIC)
        self.assertEqual(self.symbols("-D", BUILD / "libcodls.so"), PUBLIC)
        self.assertEqual(self.symbols(BUILD / "libcodls.a"), PUBLIC)
        for name in self.symbols("-D", lib / "libcodls_mp.so.1") | self.symbols(lib / "libcodls_mp.a"):
            self.assertIn(name + "(", (prefix / "include/codls_mp.h").read_text())
        self.assertLessEqual(set(re.findall(r"NEEDED +(\w+)", self.call("objdump", "-p", lib / "libcodls.so").stdout)), {"libm", "libc"})
        env = {**os.environ, "PKG_CONFIG_PATH": str(lib / "pkgconfig"), "LD_LIBRARY_PATH": str(lib)}
        for name in "call.c", "call.cpp", "call.f90", "call_twin.c":
            command = (examples / name).read_text().splitlines()[0].strip("/*! ")
            self.assertEqual(self.call("sh", "-c", f"{command} && ./a.out", cwd=examples, env=env).stdout, ANSWER)
        moved = prefix.rename(self.dir / "moved")
        self.file("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.13)
            project(user C)
            find_package(codls 1.0 REQUIRED)
            foreach(kind codls static)
              add_executable(${{kind}} {EXAMPLES}/call.c)
              target_link_libraries(${{kind}} codls::${{kind}})
            endforeach()""")
        self.call("cmake", "-B", "cmake", f"-DCMAKE_PREFIX_PATH={moved}")
        self.call("cmake", "--build", "cmake")
        self.assertEqual([self.call(f"cmake/{kind}").stdout for kind in ("codls", "static")], [ANSWER] * 2)

    def test_python_module(self):
        """[R33 R57] in a fresh environment the module installs from its sdist, its wheel and a git URL, whatever CC says"""
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")
        python = self.dir / "env/bin/python"
        env = {**os.environ, "CC": "cc -ffast-math", "CFLAGS": "-Ofast", "PIP_NO_INDEX": "1", "PATH": "/usr/bin:/bin"}
        self.call("make", "dist", f"BUILD={self.dir}", cwd=ROOT)
        archive = next(self.dir.glob("*.tar.gz"))
        self.call("tar", "xf", archive)
        source = self.dir / archive.name.removesuffix(".tar.gz")
        self.call(python, "-m", "build", "--no-isolation", "--outdir", "dist", source / "src/python", env=env)
        shutil.rmtree(source)
        (wheel,), (sdist,) = self.dir.glob("dist/*-py3-none-linux_*.whl"), self.dir.glob("dist/*.tar.gz")
        for names in zipfile.ZipFile(wheel).namelist(), self.call("tar", "tf", sdist).stdout.split():
            self.assertIn("LICENSE", [name.split("/")[-1] for name in names])
        install = python, "-m", "pip", "install", "--force-reinstall", "--no-deps", "--no-build-isolation"
        test = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1] + "test_my_solver()"
        for origin in wheel, sdist, *[f"git+file://{ROOT}#subdirectory=src/python"] * (ROOT / ".git").exists():
            # The wheel has the vector kernels, which take long to compile.
            self.call(*install, origin, env={**env, "CC": f"{env['CC']} -DCODLS_NO_CLONES"})
            self.assertEqual(self.call(python, EXAMPLES / "call.py").stdout, ANSWER)
            self.call(python, "-c", "import codls; assert codls.lstsq([[1e-310]], [2e-310]).x[0] > 1.9")
            self.call(python, "-c", test, env={"PATH": ""})
        hidden = {**env, "CC": f"cc @{self.dir / self.file('flags', '-funsafe-math-optimizations')}"}
        self.assertIn("would link code that changes the arithmetic", self.call(*install, sdist, env=hidden, status=1).stderr)

    def test_other_systems(self):
        """[R33] the library runs with musl, linked statically, and whatever CC and CFLAGS say about arithmetic or profiles"""
        self.file("tiny.c", """#include <codls.h>
            int main(void) { double a[] = {1e-310, 0, 0, 2e-310}, b[] = {1e-310, 2e-310}, x[2]; int rank;
                             return codls_solve(2, 2, 1, a, b, -1, x, &rank) || rank != 2 || x[0] != 1 || x[1] != 1; }""")
        for k, (compiler, flags, *linking) in enumerate([
                ("musl-gcc", "-O1"), ("gcc", "-O1 -fstack-protector-all", "-static"), ("gcc", "-O1 -fstack-protector-strong", "-static"),
                ("clang", "-O1 -funsafe-math-optimizations"), ("gcc", "-Ofast -fassociative-math"),
                ("gcc -ffast-math", "-O0 -fsingle-precision-constant -mdaz-ftz"), ("clang -Ofast", "-O0"), ("gcc", "-O1 -fprofile-generate")]):
            self.call("make", "lib", f"BUILD={self.dir}/{k}", f"CC={compiler}", f"CFLAGS={flags}", cwd=ROOT)
            for source, output in (EXAMPLES / "call.c", ANSWER), ("tiny.c", ""):
                self.call(compiler.split()[0], *linking, source, f"-I{ROOT}/src", f"-L{k}", f"-Wl,-rpath,{k}", "-lcodls", "-lm")
                self.assertEqual(self.call("./a.out").stdout, output, (compiler, flags))

    def test_hidden_flags(self):
        """[R33] a flag that the Makefile cannot see, and that would flush subnormal numbers, stops the build; on x87 the core warns, and the checker refuses"""
        self.file("flags", "-ffast-math")
        made = subprocess.run(["make", "lib", f"BUILD={self.dir}/build", f"CFLAGS=@{self.dir}/flags"], cwd=ROOT, capture_output=True, text=True)
        self.assertNotEqual(made.returncode, 0)
        self.assertIn("would link code that changes the arithmetic", made.stderr)
        self.assertEqual(list((self.dir / "build").glob("*.so*")), [])
        if platform.machine() == "x86_64":
            self.assertIn("excess precision", self.call("gcc", "-mfpmath=387", *EXACT, "-fsyntax-only", ROOT / "src/core/core.c").stderr)
            refusal = self.call("gcc", "-mfpmath=387", *EXACT, "-fsyntax-only", ROOT / "src/bound/bound.c", status=1).stderr
            self.assertRegex(refusal, "error: .*excess precision.*-mfpmath=sse")

    def test_odd_prefixes(self):
        """[R33] CMake and pkg-config find a PREFIX that is relative, or has a space or a linked lib; a range of versions is honoured"""
        (self.dir / "linked").mkdir()
        (self.dir / "deep/elsewhere").mkdir(parents=True)
        (self.dir / "linked/lib").symlink_to(self.dir / "deep/elsewhere")
        for k, name in enumerate(["relative", "R & D", "linked"]):
            prefix = self.dir / name
            self.call("make", "install-lib", f"BUILD={self.dir}/build", "CFLAGS=-O0", "LDLIBS=-Wl,-rpath,/from-ldlibs",
                      f"PREFIX={os.path.relpath(prefix, ROOT) if name == 'relative' else prefix}", cwd=ROOT)
            self.assertIn("/from-ldlibs", self.call("objdump", "-p", prefix / "lib/libcodls.so").stdout)
            flags = self.call("pkg-config", "--cflags", "--libs", "codls", env={**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")})
            self.assertEqual(shlex.split(flags.stdout), [f"-I{prefix}/include", f"-L{prefix}/lib", "-lcodls", "-lm"])
            self.file("CMakeLists.txt", f"""cmake_minimum_required(VERSION 3.19)
                project(user C)
                find_package(codls REQUIRED)
                set(ours ${{codls_VERSION}})
                add_executable(call {EXAMPLES}/call.c)
                target_link_libraries(call codls::codls)
                foreach(range 1.0...<1.2 1.0...1.1 1.0...<${{ours}} 1.0...${{ours}} 1.0...<99)
                  find_package(codls ${{range}} QUIET)
                  string(APPEND found ${{codls_FOUND}})
                endforeach()
                message(STATUS "found ${{found}}")""")
            self.assertIn("found 00011", self.call("cmake", "-B", f"cmake{k}", f"-DCMAKE_PREFIX_PATH={prefix}").stdout)
            self.call("cmake", "--build", f"cmake{k}")
            self.assertEqual(self.call(f"cmake{k}/call").stdout, ANSWER)

    def test_static_needs_no_gnu_tools(self):
        """[R33] where there is no shared library, as on macOS, `make lib` needs neither objcopy nor -soname"""
        commands = self.call("make", "install-lib", "SHARED=", "OBJCOPY=false", "CC=clang", "CFLAGS=-O1 -DCODLS_NO_CLONES",
                             f"BUILD={self.dir}", f"PREFIX={self.dir}/x", cwd=ROOT).stdout
        self.assertNotRegex(commands, "soname|install -D")
        self.assertEqual(self.symbols(self.dir / "x/lib/libcodls.a"), PUBLIC)

    def test_packages(self):
        """[R33] `make deps GOAL` asks only for what that goal needs"""
        def packages(goal):
            return re.search(r"for p in (.*?);", self.call("make", "-n", "deps", goal, f"BUILD={BUILD}", "MAKE=true", cwd=ROOT).stdout)[1]

        self.assertNotRegex(packages("demo"), "python|cunit|blas|clang|frama")
        self.assertNotRegex(packages("check"), "clang|frama|valgrind|eigen")
        self.assertIn("frama-c", packages("prove"))

    def test_packaging(self):
        """[R33] LIBDIR, a closed umask, a ~ in PREFIX and link-time optimisation do what packagers expect"""
        for compiler in "gcc", "clang":
            home = self.dir / compiler
            self.call("make", "-j2", "install", f"BUILD={home}/build", f"CC={compiler}", "CFLAGS=-O0 -flto", "PREFIX=~/x",
                      "LIBDIR=~/x/lib64", cwd=ROOT, env={**os.environ, "HOME": str(home)}, umask=0o077)
            lib = home / "x/lib64"
            self.assertEqual([path for path in (home / "x").rglob("*") if not path.stat().st_mode & 0o004], [])
            flags = self.call("pkg-config", "--libs", "codls", env={**os.environ, "PKG_CONFIG_PATH": str(lib / "pkgconfig")})
            self.assertIn(f"-L{lib} ", flags.stdout)
            self.assertEqual(self.symbols(lib / "libcodls.a"), PUBLIC)
            self.assertEqual(self.symbols(lib / "libcodls_mp.a"), self.symbols(BUILD / "libcodls_mp.a"))
            self.call(home / "x/bin/codls", "audit", EXAMPLES / "example.dat")
        self.call("gcc", EXAMPLES / "call_twin.c", f"-I{home}/x/include", lib / "libcodls_mp.a", "-lmpfr", "-lgmp")

    def test_install_from_git(self):
        """[R33] installed from a git URL, it audits the example"""
        if not (ROOT / ".git").exists():
            self.skipTest("not a git checkout")
        self.call("git", "clone", "-q", f"file://{ROOT}", "clone")
        self.assertTrue((self.install_and_audit(self.dir / "clone") / "share/man/man1/codls.1").exists())
