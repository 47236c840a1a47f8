"""Reads what the generator needs from Khronos's gl.xml."""

import re
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

# Extensions that programs ask for, but that gl.xml lacks or knows only by another name.
UNLISTED = {"GL_EXT_texture_edge_clamp", "GL_OES_EGL_sync"}
# Ends the name of the part of a version that the core profile lacks. The version's own name stands for the rest.
LEGACY = "_LEGACY"

Version = tuple[int, int]


def read_version(text: str) -> Version:
    major, minor = text.split(".")
    return int(major), int(minor)


@dataclass(frozen=True)
class Parameter:
    name: str
    declared: str  # The whole C type, such as "const GLfloat *".
    element: str  # The type without const and pointer.
    length: str  # gl.xml's len attribute, or "".

    @property
    def is_pointer(self) -> bool:
        return "*" in self.declared

    @property
    def is_output(self) -> bool:
        return self.is_pointer and not self.declared.startswith("const")


@dataclass(frozen=True)
class Command:
    name: str
    returns: str
    parameters: tuple[Parameter, ...]
    alias: str  # The command that this one is another name for, or "".

    @property
    def short_name(self) -> str:
        return self.name.removeprefix("gl")


def _declared_type(node: ElementTree.Element) -> str:
    return "".join(node.itertext()).removesuffix(node.findtext("name", "")).strip()


def _read_command(node: ElementTree.Element) -> Command:
    prototype = node.findall("proto")[0]
    parameters = tuple(
        Parameter(p.findtext("name", ""), _declared_type(p), p.findtext("ptype", "void"), p.get("len", ""))
        for p in node.findall("param")
    )
    aliases = [alias.attrib["name"] for alias in node.findall("alias")]
    return Command(prototype.findtext("name", ""), _declared_type(prototype), parameters, "".join(aliases[:1]))


class Registry:
    def __init__(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        self.commands = {command.name: command for command in map(_read_command, root.findall("commands/command"))}
        self.enums = {node.attrib["name"]: int(node.attrib["value"], 0) for node in root.findall("enums/enum")}
        self._features = {
            node.attrib["name"]: node for node in root.findall("feature") + root.findall("extensions/extension")
        }
        legacy = root.findall("feature/remove/*")
        legacy += root.findall("feature[@api='gl']/require[@profile='compatibility']/*")
        self._legacy = {node.attrib["name"] for node in legacy}

    def version_of(self, feature: str) -> tuple[str, Version] | None:
        """The API and number of a feature that is a version, and None for an extension."""
        node = self._features.get(feature.removesuffix(LEGACY))
        if node is None or node.tag != "feature":
            return None
        return node.attrib["api"], read_version(node.attrib["number"])

    def original_name(self, name: str) -> str:
        """The command that `name` is another name for, or `name`. gl.xml leaves out those that GLX tells apart."""
        command = self.commands[name]
        core = self.commands.get(re.sub("(ARB|EXT|OES)$", "", name), command)
        return command.alias or (core.name if len(core.parameters) == len(command.parameters) else name)

    def required(self, features: list[str], kind: str, api: str | None = None) -> list[str]:
        """The names of each "command" or "enum" that comes with `features`, in order: in `api`, or else in any."""
        names = (
            node.attrib["name"]
            for feature in features if feature not in UNLISTED
            for block in self._features[feature.removesuffix(LEGACY)].findall("require")
            if api is None or block.get("api", api) == api
            for node in block.findall(kind)
            if not feature.startswith("GL_VERSION_") or "_ES_" in feature
            or (node.attrib["name"] in self._legacy) == feature.endswith(LEGACY)
        )
        return list(dict.fromkeys(names))
