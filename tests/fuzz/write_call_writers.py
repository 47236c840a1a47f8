"""Usage: write_call_writers.py GL_XML CALL_TABLE OUTPUT

Writes a function for each record in the call table, which adds it to a batch with a fuzzer's choice of arguments."""

import sys
from collections.abc import Iterator
from pathlib import Path

from generator.registry import Registry
from generator.table import Api, Argument, Call, read_api
from write_random_calls import Enums

# Where gl.xml suggests nothing, or too little.
POOLS = {"internalformat": "InternalFormat", "internalFormat": "InternalFormat"}


def value(call: Call, argument: Argument, enums: Enums) -> str:
    parameter = next((p for p in call.command.parameters if p.name == argument.name), None)
    if parameter and (call.command.name, argument.name) in enums.groups:
        if pool := POOLS.get(argument.name) or enums.pool(call, parameter):
            return f"writer.name(pool::{pool})"
    if argument.name == "target":
        return "writer.name(pool::BufferTargetARB)"
    if argument.name in ("param", "params") and not call.name.startswith("PixelStore"):
        return f"writer.setting<{argument.element}>(pool::Values)"
    return f"writer.choices.number<{argument.element}>()"


def writer(call: Call, enums: Enums) -> Iterator[str]:
    yield f"  {{wire::Opcode::{call.name}, [](CallWriter& writer) {{"
    for argument in call.arguments:
        if not argument.is_payload:
            yield f"    const {argument.element} {argument.name} = {value(call, argument, enums)};"
    for argument in call.arguments:
        if argument.image:
            yield f"    const auto {argument.name} = writer.image(({argument.image}).bytes());"
        elif argument.count:
            yield f"    if (int64_t({argument.count}) > CallWriter::most_elements) return;"
            element = "uint8_t" if argument.element == "std::byte" else argument.element
            draw = value(call, argument, enums).replace("std::byte", element)
            yield f"    const auto {argument.name} ="
            yield f"        writer.array<{element}>({argument.count}, [&] {{ return {draw}; }});"
    yield f"    writer.script({', '.join([f'wire::Opcode::{call.name}', *(a.name for a in call.arguments)])});\n  }}}},"


def source(api: Api, enums: Enums) -> Iterator[str]:
    yield '#include "render-core/state/handlers.h"\n#include "tests/fuzz/calls/call_writer.h"'
    yield "namespace telegl::fuzz {\nusing namespace state;\nusing namespace state::sizes;\nnamespace pool {"
    for group, values in enums.members.items():
        yield f"constexpr GLenum {group}[] = {{{', '.join(map(hex, sorted(values)))}}};"
    yield "}\nconst std::span<const GLenum> every_enum = pool::Any;"
    yield "const std::map<wire::Opcode, void (*)(CallWriter&)> record_writers = {"
    for call in api.records:
        if not call.has("takes"):
            yield from writer(call, enums)
    yield "};\n}"


def main() -> None:
    gl_xml, table, output = map(Path, sys.argv[1:])
    api = read_api(Registry(gl_xml), table)
    output.write_text("\n".join(source(api, Enums(gl_xml, api))) + "\n")


if __name__ == "__main__":
    main()
