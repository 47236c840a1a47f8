"""Chooses piglit's cases from its own profiles: all that need no more than what a driver offers."""

import ast
import gzip
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

from lists import Case, Failure
from piglit import Driver, execute, find_piglit


@dataclass(frozen=True)
class Features:
    """What a context offers, or what a case needs of one."""

    version: float
    glsl_version: float
    extensions: frozenset[str]

    def covers(self, needs: "Features") -> bool:
        """An extension whose name follows a ! must be absent."""
        return (needs.version <= self.version and needs.glsl_version <= self.glsl_version
                and all((name.lstrip("!") in self.extensions) != name.startswith("!") for name in needs.extensions))


def version_in(text: str) -> float:
    number = re.search(r"\d\.\d+", text)
    return float(number[0]) if number else 0


def offer_of(driver: Driver, api: str) -> Features:
    command = ["wflinfo", "--platform=surfaceless_egl", f"--api={api}", "--verbose", "--format=json"]
    status, output = execute(command, driver, {}, 60)
    if status != 0 or driver.name not in output:
        raise Failure(f"there is no {api} context on {driver.name}. wflinfo wrote:\n{output}")
    strings = json.JSONDecoder().raw_decode(output, output.index("{"))[0]["OpenGL"]
    return Features(version_in(strings["version string"]), version_in(strings["shading language version string"]),
                    frozenset(strings["extensions"]))


def read_profile(piglit: Path, profile: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yields each case's name and its options, whose values are Python literals."""
    with gzip.open(piglit / f"tests/{profile}.xml.gz") as file:
        for test in ElementTree.parse(file).getroot():
            options = test.findall("option")
            yield test.attrib["name"], {option.attrib["name"]: option.attrib["value"] for option in options}


def assembly_case(options: dict[str, str], piglit: Path) -> tuple[list[str], Features]:
    language, file = ast.literal_eval(options["type_"]), ast.literal_eval(options["filename"])
    extension = {"ARBvp1.0": "GL_ARB_vertex_program", "ARBfp1.0": "GL_ARB_fragment_program"}[language]
    others = re.findall(r"# REQUIRE (\w+)", (piglit / file).read_text(errors="replace"))
    return ["asmparsertest", language, file, "-auto"], Features(0, 0, frozenset([extension, *others]))


def glsl_case(options: dict[str, str]) -> tuple[list[str], Features]:
    command = ast.literal_eval(options["command"])
    extensions = [*ast.literal_eval(options.get("extensions", "[]")), *(word for word in command if word[0] == "!")]
    if command[0].startswith("shader_runner"):
        command += ["-auto", "-fbo"]
    return command, Features(float(options.get("api_version", 0)), float(options.get("shader_version", 0)),
                             frozenset(extensions))


def is_offered(name: str, desktop: Features, embedded: Features) -> bool:
    """Whether a case of the opengl profile is filed under a version or an extension that is offered, or under none."""
    top, group, *_ = name.split("@")
    if top != "spec":
        return top != "wgl"
    if group.startswith(("!opengl", "glsl-")):
        offer = embedded if re.search("[ -]es[ -]", group) else desktop
        return version_in(group) <= (offer.glsl_version if group.startswith("glsl-") else offer.version)
    return group.startswith("egl") or f"gl_{group}" in map(str.lower, desktop.extensions | embedded.extensions)


def script_extensions(file: Path) -> frozenset[str]:
    """The profile leaves out those that a script indents."""
    section = re.search(r"^\[require\](.*?)^\[", file.read_text(errors="replace"), re.MULTILINE | re.DOTALL)
    return frozenset(re.findall(r"^\s*(!?GL_(?!MAX_|NUM_)\w+)\s*$", section[1] if section else "", re.MULTILINE))


def api_command(options: dict[str, str]) -> tuple[str, ...]:
    """The profile gives some files from the folder tests/."""
    words = ast.literal_eval(options["command"])
    return (*(f"tests/{word}" if word.startswith("spec/") else word for word in words), "-auto")


def cases_for(driver: Driver) -> list[Case]:
    piglit, desktop, embedded = find_piglit(), offer_of(driver, "gl"), offer_of(driver, "gles3")
    cases = [Case(name, api_command(options), may_skip=True)
             for name, options in read_profile(piglit, "opengl") if is_offered(name, desktop, embedded)]
    for profile in ("shader", "glslparser"):
        for name, options in read_profile(piglit, profile):
            command, needs = glsl_case(options) if "command" in options else assembly_case(options, piglit)
            offer = embedded if "gles" in options.get("api", "") else desktop
            if offer.covers(needs) and command[0].startswith("shader_runner"):
                needs = replace(needs, extensions=script_extensions(piglit / command[1]))
            if offer.covers(needs):
                cases.append(Case(name, tuple(command), headless=True))
    return sorted(cases, key=lambda case: case.name)
