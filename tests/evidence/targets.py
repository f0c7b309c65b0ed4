"""The core on other machines: a bare Cortex-M7, and AArch64 under QEMU."""

import re

from runs import BUILDS, CORE, EXACT, ROOT, WORK, run

CORTEX = ["-mcpu=cortex-m7", "-mthumb", "-mfpu=fpv5-d16", "-mfloat-abi=hard", "-ffreestanding", "-Os"]
ALLOWED_SYMBOLS = {"sqrt", "fabs", "copysign", "memcpy", "memset"}


def deepest_stack(call_graph: str) -> tuple[int, list[str]]:
    """The costliest chain of calls in GCC's -fcallgraph-info. Library routines count as 0."""
    frames = re.findall(r'title: "([^"]+)" label: "[^"]*\\n(\d+) bytes \(([^)]+)\)', call_graph)
    if any(kind != "static" for _, _, kind in frames):
        raise SystemExit("a stack frame of the core has no fixed size")
    sizes = {name: int(size) for name, size, _ in frames}
    calls = set(re.findall(r'sourcename: "([^"]+)" targetname: "([^"]+)"', call_graph))

    def deepest(name: str) -> tuple[int, list[str]]:
        chains = [deepest(callee) for caller, callee in calls if caller == name]
        below = max(chains) if chains else (0, list[str]())
        return sizes.get(name, 0) + below[0], [name.split(":")[-1], *below[1]]

    return deepest("codls_mb02qd")


def cortex_m7(build: str) -> str:
    target = WORK / "cortex.o"
    run("arm-none-eabi-gcc", *CORTEX, *EXACT, *BUILDS[build], "-Wall", "-Wextra", "-Wconversion", "-Werror",
        "-fcallgraph-info=su", "-c", CORE, "-o", target)
    code, data, zeroed = run("arm-none-eabi-size", target).splitlines()[1].split()[:3]
    undefined = re.findall(r"U (\w+)", run("arm-none-eabi-nm", "-u", target))
    if not set(undefined) <= ALLOWED_SYMBOLS or (data, zeroed) != ("0", "0"):
        raise SystemExit(f"the core needs {undefined}, and has {data} + {zeroed} bytes of data")
    stack, chain = deepest_stack(target.with_suffix(".ci").read_text())
    return (f"The {build} build, compiled but not run, with `{' '.join(CORTEX + EXACT + BUILDS[build])}`.\n\n"
            f"- Code: {code} bytes. Writable data: none.\n"
            f"- Stack: at most {stack} bytes, plus that of the library routines, on {' > '.join(chain)}.\n"
            f"- Undefined symbols: {', '.join(undefined)}.")


def aarch64(build: str) -> str:
    sources = [CORE, ROOT / "tests/tools/digest.c", ROOT / "tests/support/random.c"]
    digests = []
    for compiler, *launcher in ["gcc"], ["aarch64-linux-gnu-gcc", "qemu-aarch64"]:
        run(compiler, "-O3", *EXACT, *BUILDS[build], "-static", "-Isrc", *sources, "-lm", "-o", WORK / "digest")
        digests.append(run(*launcher, WORK / "digest").split())
    if len({*digests[0], *digests[1]}) != 1:
        raise SystemExit(f"the bits differ: {digests}")
    return (f"In the {build} build, the hash of all outputs of `tests/tools/digest.c` is {digests[0][0]} on "
            f"{run('uname', '-m').strip()}, and {digests[1][0]} on AArch64 under QEMU.")
