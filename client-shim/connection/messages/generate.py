"""Writes the shim's message classes from protoc's description of renderer.proto.

Usage: generate.py DESCRIPTOR_SET HEADER SOURCE

The classes have the accessors that protoc's would have, and need no protobuf library: fields.h encodes them.
"""

import sys
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Kind, FileDescriptorSet  # type: ignore[import]

NOTICE = "// Generated from renderer.proto by client-shim/connection/messages/generate.py."
NAMESPACE = "namespace telegl::shim::v1 {"
SCALARS = {
    Kind.TYPE_BOOL: "bool", Kind.TYPE_INT32: "int32_t", Kind.TYPE_INT64: "int64_t", Kind.TYPE_UINT32: "uint32_t",
    Kind.TYPE_UINT64: "uint64_t", Kind.TYPE_FIXED64: "Fixed64", Kind.TYPE_DOUBLE: "double",
    Kind.TYPE_STRING: "std::string", Kind.TYPE_BYTES: "std::string",
}


def type_of(field: Any) -> str:
    if field.type in (Kind.TYPE_MESSAGE, Kind.TYPE_ENUM):
        return "v1::" + "::".join(field.type_name.split(".")[3:])
    if field.type not in SCALARS:
        sys.exit(f"the field {field.name} is a {Kind.Type.Name(field.type)}, which fields.h cannot encode")
    return SCALARS[field.type]


def enum_of(enum: Any) -> str:
    return f"enum {enum.name} : int32_t {{ {', '.join(f'{value.name} = {value.number}' for value in enum.value)} }};"


class Field:
    """One field's lines in its class, and in the class's write and read functions."""

    def __init__(self, message: Any, field: Any) -> None:
        name, kind, member = field.name, type_of(field), f"{field.name}_"
        is_message = field.type == Kind.TYPE_MESSAGE
        self.storage: list[str] = []
        self.write = f"write_field(out, {field.number}, {member});"
        self.read = f"case {field.number}: read_field(in, {member}); break;"
        if field.label == Kind.LABEL_REPEATED:
            self.storage = [f"std::vector<{kind}> {member};"]
            self.accessors = [
                f"const std::vector<{kind}>& {name}() const {{ return {member}; }}",
                f"{kind}* add_{name}() {{ return &{member}.emplace_back(); }}" if is_message else
                f"void add_{name}({kind} value) {{ {member}.push_back(std::move(value)); }}"]
        elif field.HasField("oneof_index"):
            choice = f"{message.oneof_decl[field.oneof_index].name}_"
            place = members_of(message, field.oneof_index).index(field) + 1
            held = f"std::get_if<{place}>(&{choice})"
            self.write = f"if (has_{name}()) write_value(out, {field.number}, {name}());"
            self.read = f"case {field.number}: read_field(in, *mutable_{name}()); break;"
            self.accessors = [
                f"bool has_{name}() const {{ return {choice}.index() == {place}; }}",
                f"const {kind}& {name}() const {{ return has_{name}() ? *{held} : absent<{kind}>; }}",
                f"{kind}* mutable_{name}() {{ return has_{name}() ? {held} : &{choice}.emplace<{place}>(); }}"]
        elif is_message:
            self.storage = [f"std::optional<{kind}> {member};"]
            self.accessors = [
                f"bool has_{name}() const {{ return {member}.has_value(); }}",
                f"const {kind}& {name}() const {{ return {member} ? *{member} : absent<{kind}>; }}",
                f"{kind}* mutable_{name}() {{ return {member} ? &*{member} : &{member}.emplace(); }}"]
        else:
            self.storage = [f"{kind} {member}{{}};"]
            result = {"std::string": "const std::string&", "Fixed64": "uint64_t"}.get(kind, kind)
            self.accessors = [
                f"static constexpr uint32_t {name}_tag = {field.number};",
                f"{result} {name}() const {{ return {member}; }}",
                f"void set_{name}({result} value) {{ {member} = {kind}(value); }}"]


def members_of(message: Any, oneof_index: int) -> list[Any]:
    return [field for field in message.field if field.HasField("oneof_index") and field.oneof_index == oneof_index]


def class_of(message: Any, fields: list[Field]) -> list[str]:
    public = [enum_of(enum) for enum in message.enum_type] + [line for field in fields for line in field.accessors]
    private = [line for field in fields for line in field.storage]
    for index, oneof in enumerate(message.oneof_decl):
        public.append(f"bool has_{oneof.name}() const {{ return {oneof.name}_.index() != 0; }}")
        kinds = ", ".join(map(type_of, members_of(message, index)))
        private.append(f"std::variant<std::monostate, {kinds}> {oneof.name}_;")
    public += ["void write(protozero::pbf_writer& out) const;", "void read(protozero::pbf_reader in);"]
    return [f"class {message.name} {{", " public:", *(f"  {line}" for line in public),
            " private:", *(f"  {line}" for line in private), "};", ""]


def functions_of(message: Any, fields: list[Field]) -> list[str]:
    return [f"void {message.name}::write([[maybe_unused]] protozero::pbf_writer& out) const {{",
            *(f"  {field.write}" for field in fields), "}", "",
            f"void {message.name}::read(protozero::pbf_reader in) {{", "  while (in.next()) switch (in.tag()) {",
            *(f"    {field.read}" for field in fields), "    default: in.skip();", "  }", "}", ""]


def main(descriptors: Path, header: Path, source: Path) -> None:
    file = FileDescriptorSet.FromString(descriptors.read_bytes()).file[0]
    messages = {message.name: message for message in file.message_type}
    needs = {name: sorted({field.type_name.split(".")[3] for field in message.field if field.type_name}
                          & messages.keys() - {name}) for name, message in messages.items()}
    classes = [NOTICE, "#pragma once", '#include "client-shim/connection/messages/fields.h"', NAMESPACE,
               *map(enum_of, file.enum_type)]
    functions = [NOTICE, f'#include "{header.name}"', NAMESPACE]
    for name in TopologicalSorter(needs).static_order():
        fields = [Field(messages[name], field) for field in messages[name].field]
        classes += class_of(messages[name], fields)
        functions += functions_of(messages[name], fields)
    header.write_text("\n".join([*classes, "}", ""]))
    source.write_text("\n".join([*functions, "}", ""]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
