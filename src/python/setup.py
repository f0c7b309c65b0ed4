"""Builds the module codls around its own copy of the library, with the flags that the Makefile gives that."""

import fnmatch
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from typing import Any

from setuptools import Distribution, setup  # type: ignore[import]
from setuptools.command.build_ext import build_ext  # type: ignore[import]
from setuptools.command.sdist import sdist  # type: ignore[import]

HERE = Path(__file__).resolve().parent
# An sdist has what it needs of the project in this folder.
COPY = "libcodls"
ROOT = HERE / COPY if (HERE / COPY).is_dir() else HERE.parents[1]
NEEDED = "Makefile", "spec/*.h", "src/*.h", "src/core/**/*.[ch]", "src/bound/*.[ch]", "src/lib/**/*.[ch]"
COMPILED = "src/core/core.c", "src/bound/bound.c", "src/bound/helper.c", "src/lib/*.c"


def files(patterns: tuple[str, ...]) -> list[Path]:
    return [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def setting(file: str, pattern: str) -> str:
    found = re.search(pattern, (ROOT / file).read_text().replace("\\\n", ""), re.M)
    assert found, f"{file} has no match for {pattern}"
    return found[1]


def compile_library(target: Path) -> None:
    """Python's headers and compiler flags play no part, and nor does CFLAGS."""
    unsafe = ["-Ofast", *setting("Makefile", r"^UNSAFE +:= (.*)").replace("%", "*").split()]
    compiler = [word for word in shlex.split(os.environ.get("CC", "cc"))
                if not any(fnmatch.fnmatch(word, flag) for flag in unsafe)]
    command = [*compiler, "-O3", *setting("Makefile", r"^EXACT +:= (.*)").split(), "-fPIC", "-shared",
               *map(str, files(COMPILED)), "-lm", "-o", str(target)]
    # A wrapper or a response file can hide such a flag, so the compiler is asked what it would link.
    plan = subprocess.run([*command, "-###"], capture_output=True, text=True, check=False).stderr
    if re.search(setting("Makefile", r"^UNSAFE_OBJECTS := (.*)"), plan):
        raise SystemExit(f"{shlex.join(compiler)} would link code that changes the arithmetic of the whole process: "
                         "take -ffast-math and its kin out of its flags")
    target.parent.mkdir(parents=True, exist_ok=True)
    subprocess.run(command, check=True)


class BuildLibrary(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        compile_library(Path(HERE if self.inplace else self.build_lib, "codls/libcodls.so"))


class Sources(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, own_files: list[str]) -> None:
        super().make_release_tree(base_dir, own_files)
        for path in files(NEEDED):
            copy = Path(base_dir, COPY, path.relative_to(ROOT))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)


class ForOnePlatform(Distribution):  # type: ignore[misc]
    """The module loads a plain shared library, so its wheel serves every Python on the platform."""

    def has_ext_modules(self) -> bool:
        return True

    def get_command_class(self, command: str) -> Any:
        found = super().get_command_class(command)
        if command != "bdist_wheel":
            return found
        return type(command, (found,), {"get_tag": lambda wheel: ("py3", "none", found.get_tag(wheel)[2])})


setup(version=setting("src/codls.h", r'^#define CODLS_VERSION "(.*)"'), distclass=ForOnePlatform,
      cmdclass={"build_ext": BuildLibrary, "sdist": Sources})
