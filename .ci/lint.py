"""Runs every linter over the named files, or over the whole repository. `./dev lint` calls it."""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
STAMPS = BUILD / "lint"
CLANG_TIDY = "clang-tidy-16"  # Version 14 cannot parse the ranges of libstdc++ 12.
# Most of clang-tidy's time goes on library headers, so sources that have the same flags are checked together.
# Larger groups read the headers fewer times. Smaller ones share the cores better, and clash less often.
GROUP_SIZE = 12
# A kernel is checked as it is built for one vector target and for the portable one.
FEWER_TARGETS = ["-UHWY_DISABLED_TARGETS", "-DHWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3)"]


@dataclass
class Unit:
    """A translation unit, with every file that the compiler read for it."""

    source: Path
    command: str
    inputs: list[Path]

    @property
    def flags(self) -> tuple[str, ...]:
        words = shlex.split(self.command)
        return tuple(words[1:words.index("-o")])

    @property
    def stands_alone(self) -> bool:
        """Whether it includes itself, or sets a macro that the headers after it would read."""
        return bool(re.search(r"(?m)^#define (GL_|EGL_|HWY_TARGET_INCLUDE)", self.source.read_text()))


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def findings_of(command: list[str]) -> str:
    """Runs a linter, and returns what it said if it found fault."""
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode == 0:
        return ""
    findings = re.sub(re.escape(f"{BUILD}/roots/") + r"[^/]+/", "", result.stdout.decode(errors="replace"))
    return re.sub(r"(?m)^\d+ warnings? generated\.\n", "", findings) or f"{' '.join(command)} failed\n"


def passes(command: list[str], files: list[Path]) -> bool:
    findings = findings_of(command + [os.path.relpath(file, ROOT) for file in files]) if files else ""
    print(findings, end="", flush=True)
    return not findings


def repository_files() -> list[Path]:
    listing = output_of("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    return [ROOT / name for name in listing.split("\0") if (ROOT / name).is_file()]


def is_shell(file: Path) -> bool:
    with file.open("rb") as text:
        return file.suffix == ".sh" or bool(re.match(rb"#!.*\b(ba)?sh\b", text.readline(100)))


@functools.cache
def real_path(name: str) -> Path:
    """Resolves the links under build/roots through which headers are included."""
    return (BUILD / name).resolve()


@functools.cache
def digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


def translation_units() -> list[Unit]:
    """Lists the built units whose source is written by hand."""
    inputs: dict[Path, list[Path]] = {}
    for record in output_of("ninja", "-C", str(BUILD), "-t", "deps").split("\n\n"):
        # A record names an object file, then its source, then the headers.
        files = [real_path(line.strip()) for line in record.splitlines()[1:]]
        if files:
            inputs[files[0]] = files
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    commands = {real_path(entry["file"]): entry["command"] for entry in entries}
    return [
        Unit(source, command, inputs[source])
        for source, command in commands.items()
        if source in inputs and not source.is_relative_to(BUILD.resolve())
    ]


def units_covering(files: list[Path]) -> list[Unit]:
    """Picks the units of the sources in `files`, and a unit that includes each header they leave out."""
    units = translation_units()
    chosen = [unit for unit in units if unit.source in files]
    covered = {file for unit in chosen for file in unit.inputs}
    for unit in sorted(units, key=lambda unit: len(unit.inputs)):
        if (set(files) - covered).intersection(unit.inputs):
            chosen.append(unit)
            covered.update(unit.inputs)
    return chosen


def in_groups(units: list[Unit]) -> list[list[Unit]]:
    """The largest go first, so that no core is left to finish a long one alone."""
    alike: dict[object, list[Unit]] = {}
    for unit in sorted(units, key=lambda unit: unit.source):
        alike.setdefault(unit.source if unit.stands_alone else unit.flags, []).append(unit)
    groups = [members[start:start + GROUP_SIZE] for members in alike.values()
              for start in range(0, len(members), GROUP_SIZE)]
    return sorted(groups, key=lambda group: -sum(len(unit.inputs) for unit in group))


def clang_tidy_passes(files: list[Path]) -> bool:
    """Checks each unit unless it has already passed with the same inputs, flags and checks."""
    if not files:
        return True
    folders = "|".join(sorted(path.parent.name for path in ROOT.glob("*/CMakeLists.txt")))
    our_headers = f"^{re.escape(str(ROOT))}/(build/roots/[^/]+/)?({folders})/"
    command = [CLANG_TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--header-filter={our_headers}"]
    tool = output_of(CLANG_TIDY, "--version") + " ".join(command)

    def stamp(unit: Unit) -> Path:
        contents = b"".join(digest(file) for file in [ROOT / ".clang-tidy", *unit.inputs])
        return STAMPS / hashlib.sha256((tool + unit.command).encode() + contents).hexdigest()

    def check(group: list[Unit]) -> bool:
        with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=STAMPS) as joined:
            print(*(f'#include "{unit.source}"' for unit in group), sep="\n", file=joined, flush=True)
            source = joined.name if len(group) > 1 else str(group[0].source)
            findings = findings_of([*command, source, "--", *group[0].flags, *FEWER_TARGETS])
        if len(group) > 1 and "clang-diagnostic-error" in findings:
            # Two of them use one private name. Those that met it second make a group of their own.
            late = [unit for unit in group[1:] if re.search(f"{re.escape(str(unit.source))}:.*error: ", findings)]
            late = late or group[len(group) // 2:]
            return all([check([unit for unit in group if unit not in late]), check(late)])
        print(findings, end="", flush=True)
        faulty = {Path(name) for name in re.findall(r"(?m)^(.+?):\d+:\d+: error: ", findings)}
        if not findings or (faulty and faulty <= {unit.source for unit in group}):
            for unit in group:
                if unit.source not in faulty:
                    stamp(unit).touch()
        return not findings

    os.environ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"  # Huge pages: far fewer faults in a large AST.
    STAMPS.mkdir(exist_ok=True)
    units = units_covering(files)
    stale = [unit for unit in units if not stamp(unit).exists()]
    print(f"lint: clang-tidy checks {len(stale)} files; {len(units) - len(stale)} are unchanged", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return all(list(pool.map(check, in_groups(stale))))


def main(names: list[str]) -> int:
    files = [Path(name).resolve() for name in names] or repository_files()
    for file in files:
        if not file.is_file():
            sys.exit(f"lint: {file} is not a file")
    cpp = [file for file in files if file.suffix in (".c", ".cpp", ".h")]
    python = [file for file in files if file.suffix == ".py"]
    typed = [file for file in python if not re.fullmatch(r"test_.*|.*_test", file.stem)]
    verdicts = {
        "clang-format": passes(["clang-format-14", "--dry-run", "--Werror"], cpp),
        "flake8": passes(["flake8"], python),
        "mypy": passes(["mypy", "--strict", f"--cache-dir={STAMPS / 'mypy'}"], typed),
        "shellcheck": passes(["shellcheck"], [file for file in files if is_shell(file)]),
        "clang-tidy": clang_tidy_passes(cpp),
    }
    failed = [linter for linter, passed in verdicts.items() if not passed]
    print(f"lint: failed: {', '.join(failed)}" if failed else f"lint: {len(files)} files pass")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
