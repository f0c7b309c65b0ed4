"""Builds the module codls around its own copy of the library, with the flags that the Makefile gives that."""

import fnmatch
import os
import re
import shlex
import subprocess
from pathlib import Path

from setuptools import Extension, setup  # type: ignore[import]
from setuptools.command.build_ext import build_ext  # type: ignore[import]

ROOT = Path(__file__).resolve().parents[2]
SOURCES = [ROOT / "src/core/core.c", ROOT / "src/bound/bound.c", ROOT / "src/bound/helper.c", *sorted(ROOT.glob("src/lib/*.c"))]


def setting(file: str, pattern: str) -> str:
    found = re.search(pattern, (ROOT / file).read_text().replace("\\\n", ""), re.M)
    assert found, f"{file} has no match for {pattern}"
    return found[1]


class BuildLibrary(build_ext):  # type: ignore[misc]
    """The module loads a plain shared library, so Python's headers and compiler flags play no part. Nor does CFLAGS."""

    def build_extension(self, extension: Extension) -> None:
        unsafe = ["-Ofast", *setting("Makefile", r"^UNSAFE +:= (.*)").replace("%", "*").split()]
        compiler = [word for word in shlex.split(os.environ.get("CC", "cc")) if not any(fnmatch.fnmatch(word, flag) for flag in unsafe)]
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([*compiler, "-O3", *setting("Makefile", r"^EXACT +:= (.*)").split(), "-fPIC", "-shared",
                        *map(str, SOURCES), "-lm", "-o", str(target)], check=True)


setup(name="codls", version=setting("src/codls.h", r'^#define CODLS_VERSION "(.*)"'),
      description="Rank-deficient linear least squares, with proved bounds on the error", license="MIT",
      python_requires=">=3.9", install_requires=["numpy"], packages=["codls"], package_data={"codls": ["py.typed"]},
      ext_modules=[Extension("codls._libcodls", [])], cmdclass={"build_ext": BuildLibrary})
