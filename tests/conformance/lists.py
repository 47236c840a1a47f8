"""Reads the lists of piglit cases and of known failures."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """The run cannot start, or cannot be trusted."""


@dataclass(frozen=True)
class Case:
    name: str
    command: tuple[str, ...]
    headless: bool = False  # It runs on surfaceless EGL, and not in a window.
    may_skip: bool = False  # Nothing says what it needs, so a skip means that it needs more than is offered.


def read_pairs(file: Path, second: str) -> list[tuple[str, str]]:
    """Returns each line's name and what follows its tab. Blank lines and # comments are skipped."""
    try:
        lines = file.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise Failure(f"cannot read {file}: {getattr(error, 'strerror', error)}") from error
    pairs = []
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        name, _, rest = line.strip().partition("\t")
        if not rest.strip():
            raise Failure(f"{file}:{number}: expected a name, a tab and {second}")
        pairs.append((name.strip(), rest.strip()))
    return pairs


def read_cases(files: list[Path]) -> list[Case]:
    cases: dict[str, Case] = {}
    for file in files:
        for name, command in read_pairs(file, "a command"):
            try:
                case = Case(name, (*shlex.split(command), "-auto"))
            except ValueError as error:
                raise Failure(f"{file}: the command of {name} cannot be read: {error}") from error
            if cases.setdefault(name, case) != case:
                raise Failure(f"{file}: {name} is listed twice, with different commands")
    return list(cases.values())


def matching(cases: list[Case], patterns: list[str]) -> list[Case]:
    """Returns the cases whose name matches any of the patterns, or all if there are none."""
    try:
        wanted = [re.compile(pattern, re.IGNORECASE) for pattern in patterns or [""]]
    except re.error as error:
        raise Failure(f"{error.pattern!r} is not a regular expression: {error}") from error
    return [case for case in cases if any(pattern.search(case.name) for pattern in wanted)]
