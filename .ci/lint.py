"""Runs every linter over the named files, or over the whole repository. `./dev lint` calls it."""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
STAMPS = BUILD / "lint"
CLANG_TIDY = "clang-tidy-16"  # Version 14 cannot parse the ranges of libstdc++ 12.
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


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def findings_of(command: list[str]) -> str:
    """Runs a linter, and returns what it said if it found fault."""
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if result.returncode == 0:
        return ""
    findings = re.sub(re.escape(str(BUILD)) + r"(/roots/[^/]+|\S*/\.\.)/", "", result.stdout.decode(errors="replace"))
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
    """Lists the built units whose source is written by hand, or joins such sources."""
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
        if source in inputs and (source.parent.name == "Unity" or not source.is_relative_to(BUILD.resolve()))
    ]


def units_covering(files: list[Path]) -> list[Unit]:
    """Picks the units of the sources in `files`, and a unit that includes each header they leave out."""
    units = translation_units()
    chosen = [unit for unit in units if any(file.suffix == ".cpp" for file in set(files).intersection(unit.inputs))]
    covered = {file for unit in chosen for file in unit.inputs}
    for unit in sorted(units, key=lambda unit: len(unit.inputs)):
        if (set(files) - covered).intersection(unit.inputs):
            chosen.append(unit)
            covered.update(unit.inputs)
    return chosen


def clang_tidy_passes(files: list[Path]) -> bool:
    """Checks each unit unless it has already passed with the same inputs, flags and checks."""
    if not files:
        return True
    folders = "|".join(sorted(path.parent.name for path in ROOT.glob("*/CMakeLists.txt")))
    our_headers = rf"(^{re.escape(str(ROOT))}|/build/roots/[^/]+|/\.\.)/({folders})/"
    command = [CLANG_TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"--header-filter={our_headers}"]
    tool = output_of(CLANG_TIDY, "--version") + " ".join(command)

    def stamp(unit: Unit) -> Path:
        contents = b"".join(digest(file) for file in [ROOT / ".clang-tidy", *unit.inputs])
        return STAMPS / hashlib.sha256((tool + unit.command).encode() + contents).hexdigest()

    def check(unit: Unit) -> bool:
        findings = findings_of([*command, str(unit.source), "--", *unit.flags, *FEWER_TARGETS])
        print(findings, end="", flush=True)
        if not findings:
            stamp(unit).touch()
        return not findings

    os.environ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"  # Huge pages: far fewer faults in a large AST.
    STAMPS.mkdir(exist_ok=True)
    units = units_covering(files)
    # The largest go first, so that no core is left to finish a long one alone.
    stale = sorted((unit for unit in units if not stamp(unit).exists()), key=lambda unit: -len(unit.inputs))
    print(f"lint: clang-tidy checks {len(stale)} units; {len(units) - len(stale)} are unchanged", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return all(list(pool.map(check, stale)))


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
