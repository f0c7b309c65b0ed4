"""Output files: written whole or not at all, and as Unix tools write them."""

import os
import resource
import signal
import struct
import subprocess

import numpy as np

from harness import CODLS, EXAMPLE, Case

NOBODY = 65534


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))


class Output(Case):
    def setUp(self):
        super().setUp()
        self.x = self.codls("solve", EXAMPLE, "-o", "-")

    def test_output_reads_back(self):
        """[R29] -o writes digits that read back exactly"""
        x = self.json("solve", EXAMPLE, "-o", "x.csv")["x"]
        self.assertEqual(np.loadtxt(self.dir / "x.csv", delimiter=",").tolist(), x)
        for name in "-", "/dev/stdout":
            self.assertEqual(self.codls("solve", EXAMPLE, "-o", name), (self.dir / "x.csv").read_text())
        self.codls("solve", EXAMPLE, "-o", "x.mtx")
        identity = self.file("i", "1 0 0\n0 1 0\n0 0 1\n")
        self.assertEqual(self.json("solve", identity, "x.mtx")["x"], x)
        self.assertEqual(self.json("solve", identity, "x.csv")["x"], x)

    def test_output_is_whole(self):
        """[R29] a failure leaves the old file, and an input is never overwritten"""
        old = self.dir / self.file("x.csv", "1,2\n")
        old.chmod(0o640)
        self.refused("bad:1", "solve", self.file("bad", "x\n"), "--response", 1, "-o", old)
        self.refused("overwrite an input", "solve", old, "--response", 1, "-o", "./x.csv")
        self.refused("x.csv: not written", "solve", EXAMPLE, "-o", old, preexec_fn=small_files)
        self.refused("not written: No such file", "solve", EXAMPLE, "-o", "missing/x.csv")
        self.assertEqual((old.read_text(), sorted(os.listdir(self.dir))), ("1,2\n", ["bad", "x.csv"]))
        (self.dir / "link").symlink_to(old)
        self.codls("solve", EXAMPLE, "-o", "link")
        self.assertEqual((old.read_text().count("\n"), old.stat().st_mode & 0o777), (3, 0o640))

    def test_descriptors_and_pipes(self):
        """[R29] an open descriptor is written where it stands, and a named pipe is not replaced"""
        self.file("log", "old\n")
        self.call("sh", "-c", f'"{CODLS}" solve "{EXAMPLE}" -o /dev/fd/3 3>>log')
        self.assertEqual((self.dir / "log").read_text(), "old\n" + self.x)
        self.assertIn("Bad file descriptor", self.call("sh", "-c", f'"{CODLS}" solve "{EXAMPLE}" -o /dev/fd/3 3<log', status=2).stderr)
        os.mkfifo(self.dir / "pipe")
        with subprocess.Popen(["timeout", "60", "cat", "pipe"], cwd=self.dir, stdout=subprocess.PIPE, text=True) as reader:
            self.codls("solve", EXAMPLE, "-o", "pipe")
            self.assertEqual(reader.stdout.read(), self.x)

    def test_links_and_names(self):
        """[R29] a symbolic link is written through, and the other name of a hard link keeps the old file"""
        (self.dir / "sub").mkdir()
        (self.dir / "sub/dangling").symlink_to("new")
        (self.dir / "second").hardlink_to(self.dir / self.file("first", "old\n"))
        self.refused("second: not written", "solve", EXAMPLE, "-o", "second", preexec_fn=small_files)
        self.assertEqual((self.dir / "first").read_text(), "old\n")
        self.file("first", "long\n" * 99)
        for name, other in ("sub/dangling", "sub/new"), ("second", "second"), ("n" * 248, "n" * 248):
            self.codls("solve", EXAMPLE, "-o", name)
            self.assertEqual((self.dir / other).read_text(), self.x)
        self.assertTrue((self.dir / "sub/dangling").is_symlink())
        self.assertEqual((self.dir / "first").read_text(), "long\n" * 99)
        self.refused("not written: .*too long", "solve", EXAMPLE, "-o", "n" * 254)

    def test_owners(self):
        """[R29] owner and mode are kept, and a file in a closed folder is left as it is"""
        root = os.geteuid() == 0
        (self.dir / "closed").mkdir()
        path = self.dir / self.file("closed/x", "old\n")
        path.chmod(0o606)
        if root:
            os.chown(path, NOBODY, NOBODY)
        before = path.stat()
        self.codls("solve", EXAMPLE, "-o", path)
        self.assertEqual((path.stat().st_uid, path.stat().st_gid, path.stat().st_mode), (before.st_uid, before.st_gid, before.st_mode))
        path.write_text("old\n")
        path.parent.chmod(0o555)
        self.addCleanup(path.parent.chmod, 0o755)
        # Root is not bound by modes until it gives that power up.
        bound = ["setpriv", "--bounding-set=-dac_override,-fowner,-chown"] * root
        self.assertIn("not written: Permission denied", self.call(*bound, CODLS, "solve", EXAMPLE, "-o", path, status=2).stderr)
        self.assertEqual(path.read_text(), "old\n")

    def test_npy(self):
        """[R29] a name that ends in .npy gets NumPy's format, or nothing if doubles cannot hold X"""
        for options in [], ["--exact"]:
            x = self.json("solve", EXAMPLE, "-o", "x.npy", *options)["x"]
            self.assertEqual(np.load(self.dir / "x.npy").tolist(), x)
        self.assertEqual(self.json("solve", EXAMPLE, "-o", "x.npy", "--bits", 99)["x"], np.load(self.dir / "x.npy").tolist())
        self.assertIn("x.npy: warning: a .npy file holds doubles", self.stderr)
        self.refused("y.npy: not written", "solve", "-", "--response", 2, "--exact", "-o", "y.npy", input="1e-300 1e300\n")

    def test_access_lists(self):
        """[R29] a folder's default access list opens no old file to others, and governs a new one"""
        def entries(*parts):
            return struct.pack("<I", 2) + b"".join(struct.pack("<HHI", tag, rights, who) for tag, rights, who in parts)

        anyone = 0xffffffff
        shared = entries((1, 6, anyone), (2, 4, NOBODY), (4, 4, anyone), (16, 4, anyone), (32, 0, anyone))
        plain, listed = (self.dir / self.file(name, "old\n") for name in ("plain", "listed"))
        plain.chmod(0o640)
        try:
            os.setxattr(listed, "system.posix_acl_access", shared)
            os.setxattr(self.dir, "system.posix_acl_default", shared)
        except OSError:
            self.skipTest("this file system has no access lists")
        for name, lists in ("plain", []), ("listed", [shared]), ("new", [shared]):
            self.codls("solve", EXAMPLE, "-o", name, umask=0o022)
            path = self.dir / name
            self.assertEqual((path.read_text(), path.stat().st_mode & 0o777), (self.x, 0o640))
            self.assertEqual([os.getxattr(path, key) for key in os.listxattr(path) if "acl" in key], lists)

    def test_write_only(self):
        """[R29] a file that cannot be read back loses nothing to a limit on size"""
        bound = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] * (os.geteuid() == 0)
        (self.dir / "other").hardlink_to(self.dir / self.file("x", ""))
        for old in "old\n", "long\n" * 99:
            self.file("x", old)
            (self.dir / "x").chmod(0o200)
            self.assertIn("not written", self.call(*bound, CODLS, "solve", EXAMPLE, "-o", "x", preexec_fn=small_files, status=2).stderr)
            (self.dir / "x").chmod(0o600)
            self.assertEqual((self.dir / "x").read_text(), old)

    def test_interrupt(self):
        """[R29] an interrupt in the middle of writing leaves no temporary file"""
        self.file("hook.c", "#include <signal.h>\nint fsync(int file) { (void)file; return raise(SIGINT); }\n")
        self.call("gcc", "-shared", "-fPIC", "hook.c", "-o", "hook.so")
        (self.dir / "out").mkdir()
        env = {**os.environ, "LD_PRELOAD": str(self.dir / "hook.so"), "ASAN_OPTIONS": "verify_asan_link_order=0"}
        self.codls("solve", EXAMPLE, "-o", "out/x", env=env, status=-signal.SIGINT,
                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.assertEqual([(path.name, path.read_text()) for path in (self.dir / "out").iterdir()], [("x", self.x)])

    def test_killed(self):
        """[R29] a kill in the middle of writing leaves a file with a hard link whole"""
        self.file("hook.c", "#include <signal.h>\nint fsync(int file) { (void)file; return raise(SIGKILL); }\n")
        self.call("gcc", "-shared", "-fPIC", "hook.c", "-o", "hook.so")
        (self.dir / "other").hardlink_to(self.dir / self.file("x", "old\n"))
        env = {**os.environ, "LD_PRELOAD": str(self.dir / "hook.so"), "ASAN_OPTIONS": "verify_asan_link_order=0"}
        self.codls("solve", EXAMPLE, "-o", "x", env=env, status=-signal.SIGKILL)
        self.assertEqual([(self.dir / name).read_text() for name in ("x", "other")], ["old\n"] * 2)

    def test_refused_at_the_start(self):
        """[R29] a place that cannot be written is refused before the problem is even read"""
        self.refused("^codls: nodir/p: not written: No such file.*\n$", "audit", "absent", "--html", "nodir/p")
        self.refused("not written: Is a directory", "solve", "absent", "-o", ".")
