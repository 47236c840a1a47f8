"""Joins the call table to gl.xml. The table's own header explains its syntax."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .registry import LEGACY, Command, Parameter, Registry, Version, read_version

CALL_ATTRIBUTES = {
    "list", "proxy", "compiled", "inside", "vertex", "changes", "batched", "draws", "shared", "local", "wait",
    "readback", "custom", "as", "count", "image", "address", "takes", "handler", "pixels", "optional", "own",
    "halves", "alters", "deletes", "nests", "es", "sends", "uniforms",
}
FORM_ATTRIBUTES = {"normalized", "fill", "drop", "packed"}

WIRE_TYPES = {
    "GLbitfield": "uint32_t", "GLboolean": "uint8_t", "GLbyte": "int8_t", "GLdouble": "double",
    "GLenum": "uint32_t", "GLfloat": "float", "GLint": "int32_t", "GLshort": "int16_t", "GLsizei": "int32_t",
    "GLubyte": "uint8_t", "GLuint": "uint32_t", "GLushort": "uint16_t", "void": "std::byte",
    "GLintptr": "int64_t", "GLsizeiptr": "int64_t", "GLhandleARB": "uint32_t", "GLint64": "int64_t",
    "GLuint64": "uint64_t", "GLchar": "char",
}


class TableError(Exception):
    pass


@dataclass(frozen=True)
class Argument:
    """An input of a call, as it crosses the wire."""

    name: str
    element: str  # The type of the number, or of each element of the payload.
    count: str = ""  # For an array: a C++ expression for its length.
    image: str = ""  # For an image: a C++ expression for its layout.
    is_free: bool = False  # An array of any length, which the handler checks.
    is_address: bool = False  # A pointer that is kept and not followed.

    @property
    def is_payload(self) -> bool:
        return bool(self.count or self.image or self.is_free)

    @property
    def wire_type(self) -> str:
        return f"std::span<const {self.element}>" if self.is_payload else self.element


@dataclass(frozen=True)
class Call:
    opcode: int
    command: Command
    attributes: dict[str, str]

    def has(self, *attributes: str) -> bool:
        return any(attribute in self.attributes for attribute in attributes)

    @property
    def name(self) -> str:
        return self.command.short_name

    @property
    def handler(self) -> str:
        words = re.findall(r"[123]D|[A-Z][a-z]*(?:\d(?!D)[a-z]*)*", self.name)
        return self.attributes.get("as") or self.attributes.get("handler") or "_".join(words).lower()

    @property
    def output(self) -> Parameter | None:
        outputs = (parameter for parameter in self.command.parameters if parameter.is_output)
        return None if self.has("address") else next(outputs, None)

    @property
    def is_query(self) -> bool:
        """The name that a call such as glCreateShader returns is no answer: the shim chooses it, and sends it."""
        return bool(self.output or self.command.returns != "void") and (self.has("local") or not self.has("sends"))

    @property
    def arguments(self) -> list[Argument]:
        if self.has("takes", "sends"):
            scalars = _typed_names(self.attributes.get("own" if self.has("own") else "sends", ""))
            arrays = _typed_names(self.attributes.get("takes", ""))
            return [*(Argument(name, WIRE_TYPES[element]) for name, element in scalars),
                    *(Argument(name, WIRE_TYPES[element], is_free=True) for name, element in arrays)]
        if self.has("halves"):
            numbers = [self._argument(parameter) for parameter in self.command.parameters if not parameter.is_pointer]
            image = [] if self.output else [self._argument(self.command.parameters[-1])]
            return [*numbers, Argument("part", "uint32_t"), *image]
        return [self._argument(parameter) for parameter in self.command.parameters if parameter != self.output]

    @property
    def image(self) -> Argument | None:
        """The image that the server can take from the unpack buffer: that of a call which has just one."""
        images = [argument for argument in self.arguments if argument.image]
        return images[0] if len(images) == 1 else None

    def is_contents(self, argument: Argument) -> bool:
        """Whether it holds pixels, vertices or a buffer's bytes, without which the call still changes its state."""
        return argument.element == "std::byte" and (bool(argument.image) or self.has("optional", "takes"))

    def _argument(self, parameter: Parameter) -> Argument:
        element = WIRE_TYPES[parameter.element]
        if not parameter.is_pointer:
            return Argument(parameter.name, element)
        if self.has("address"):
            return Argument(parameter.name, "uint64_t", is_address=True)
        if self.has("image"):
            return Argument(parameter.name, "std::byte", image=self.attributes["image"])
        count = self.attributes.get("count", parameter.length)
        if not count or "COMPSIZE" in count:
            raise TableError(f"{self.command.name} needs a count for {parameter.name}")
        return Argument(parameter.name, element, count=re.sub(r"^(\w+)\*", r"int64_t{\1}*", count))


@dataclass(frozen=True)
class Form:
    command: Command
    target: Command
    attributes: dict[str, str]


@dataclass
class Profile:
    api: str  # As gl.xml names it.
    version: Version
    is_lenient: bool
    is_core: bool
    features: list[str] = field(default_factory=list)

    def follows(self, other: "Profile") -> bool:
        return (self.api, self.is_core) == (other.api, other.is_core) and self.version >= other.version


@dataclass
class Api:
    registry: Registry
    features: list[str] = field(default_factory=list)
    profiles: dict[str, Profile] = field(default_factory=dict)  # In the order of their numbers.
    calls: list[Call] = field(default_factory=list)
    own_records: list[Call] = field(default_factory=list)
    forms: list[Form] = field(default_factory=list)
    handwritten: list[Command] = field(default_factory=list)
    leads_to: dict[str, str] = field(default_factory=dict)  # The call that a form or a handwritten entry point makes.

    def named_by_desktop(self, kind: str) -> list[str]:
        """Each "command" or "enum" of the highest desktop profile."""
        compatible = (each for each in self.profiles.values() if each.api == "gl" and not each.is_core)
        highest = max(compatible, key=lambda each: each.version)
        return self.registry.required(highest.features, kind, "gl")

    def features_by_call(self) -> dict[str, list[str]]:
        """For each call, the features that have an entry point which makes it."""
        served = self.entry_points()
        features: dict[str, list[str]] = {}
        for feature in self.features:
            names = {served[name].name for name in self.registry.required([feature], "command") if name in served}
            for name in names | {self.leads_to[name] for name in names if name in self.leads_to}:
                features.setdefault(name, []).append(feature)
        return features

    @property
    def records(self) -> list[Call]:
        """All that has an opcode."""
        return self.calls + self.own_records

    def entry_points(self) -> dict[str, Command]:
        """Each name that a program may ask for, and the command that serves it."""
        commands = [call.command for call in self.calls] + [form.command for form in self.forms] + self.handwritten
        served = {command.name: command for command in commands}
        for name in self.registry.required(self.features, "command"):
            alias = self.registry.original_name(name)
            if alias in served:
                served.setdefault(name, served[alias])
        return served

    def add_row(self, words: list[str]) -> None:
        kind, name, *rest = words
        if kind == "profile":
            self._add_profile(int(name), *rest)
        elif kind == "offer" and (version := self.registry.version_of(name)):
            self._add_version(name, *version)
        elif kind == "offer":
            self._add_extension(name, _read_attributes(rest, {"since"}).get("since"))
        elif kind == "shim":
            self.handwritten.append(self.registry.commands[name])
            self.leads_to.update((name, target) for target in rest)
        elif kind == "form":
            self._add_forms(name, rest[0], _read_attributes(rest[1:], FORM_ATTRIBUTES))
        elif kind == "record":
            attributes = _read_attributes(rest[1:], CALL_ATTRIBUTES)
            pairs = _typed_names(attributes["own"])
            parameters = tuple(Parameter(parameter, element, element, "") for parameter, element in pairs)
            self.own_records.append(Call(self._free(name), Command(rest[0], "void", parameters, ""), attributes))
        else:
            attributes = _read_attributes(rest, CALL_ATTRIBUTES)
            if not attributes.keys() & {"changes", "draws", "batched", "vertex", "local", "readback"}:
                raise TableError(f"{name} does not say how it bears on drawing")
            self.calls.append(Call(self._free(kind), self.registry.commands[name], attributes))

    def _free(self, opcode: str) -> int:
        if any(call.opcode == int(opcode) for call in self.records):
            raise TableError(f"opcode {opcode} is taken")
        return int(opcode)

    def _add_profile(self, number: int, name: str, api: str, version: str, *attributes: str) -> None:
        if number != len(self.profiles) or self.features:
            raise TableError("profiles come first, and in the order of their numbers")
        marks = _read_attributes(list(attributes), {"lenient", "core"})
        self.profiles[name] = Profile(api, read_version(version), "lenient" in marks, "core" in marks)

    def _add_version(self, name: str, api: str, version: Version) -> None:
        profiles = [each for each in self.profiles.values() if each.api == api and each.version >= version]
        self._add_feature(name, profiles)
        if api == "gl":
            self._add_feature(name + LEGACY, [each for each in profiles if not each.is_core])

    def _add_extension(self, name: str, since: str | None) -> None:
        earliest = [self.profiles[each] for each in (since.split(",") if since else list(self.profiles)[:1])]
        self._add_feature(name, [each for each in self.profiles.values() if any(map(each.follows, earliest))])

    def _add_feature(self, name: str, profiles: list[Profile]) -> None:
        self.features.append(name)
        for profile in profiles:
            profile.features.append(name)

    def _add_forms(self, pattern: str, target: str, attributes: dict[str, str]) -> None:
        served = self.entry_points()
        commands = self.registry.commands
        for name in self.registry.required(self.features, "command"):
            match = re.fullmatch(pattern, name)
            if match and name not in served and self.registry.original_name(name) == name:
                self.forms.append(Form(commands[name], commands[match.expand(target)], attributes))
                self.leads_to[name] = match.expand(target)


def _typed_names(text: str) -> list[list[str]]:
    """The pairs of NAME:TYPE,.."""
    return [pair.split(":") for pair in text.split(",") if pair]


def _read_attributes(words: list[str], known: set[str]) -> dict[str, str]:
    attributes = {key: value for key, _, value in (word.partition("=") for word in words)}
    if unknown := attributes.keys() - known:
        raise TableError(f"unknown attribute {min(unknown)}")
    return attributes


def read_rows(table: Path) -> Iterator[tuple[str, list[str]]]:
    """The place and the words of each row, with those of the files that it includes."""
    for number, line in enumerate(table.read_text(encoding="utf-8-sig").splitlines(), start=1):
        words = line.partition("#")[0].split()
        if words[:1] == ["include"]:
            yield from read_rows(table.parent / words[1])
        elif words:
            yield f"{table}:{number}", words


def read_api(registry: Registry, table: Path) -> Api:
    api = Api(registry)
    for place, words in read_rows(table):
        try:
            api.add_row(words)
        except (TableError, KeyError, ValueError) as error:
            raise TableError(f"{place}: {error!r}") from error
    return api
