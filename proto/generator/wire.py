"""Writes the wire's part: opcodes, the engine's interface and the decoder."""

from collections.abc import Iterator

from .table import Api, Call


def wire_parameters(call: Call) -> str:
    return ", ".join(f"{argument.wire_type} {argument.name}" for argument in call.arguments)


def opcodes(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <cstdint>\nnamespace telegl::wire {\nenum class Opcode : uint16_t {"
    yield from (f"  {call.name} = {call.opcode}," for call in api.calls)
    yield "};\n}"


def calls(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "proto/objects.h"\nnamespace telegl::wire {'
    yield "class Calls {\n public:\n  virtual ~Calls() = default;"
    yield from (f"  virtual void {call.name}({wire_parameters(call)}) = 0;" for call in api.calls)
    yield "};\n}"


def decoder(api: Api) -> Iterator[str]:
    yield '#include <string>\n#include "proto/batch_reader.h"\n#include "proto/calls.h"'
    yield "void telegl::wire::BatchReader::run_next(Calls& calls) {"
    yield "  switch (const auto opcode = number<uint16_t>()) {"
    for call in api.calls:
        yield f"    case {call.opcode}: {{"
        for argument in call.arguments:
            reader = "payload" if argument.is_payload else "number"
            yield f"      const auto {argument.name} = {reader}<{argument.element}>();"
        yield f"      return calls.{call.name}({', '.join(argument.name for argument in call.arguments)});\n    }}"
    yield '    default: throw ProtocolError("a batch holds the unknown opcode " + std::to_string(opcode));'
    yield "  }\n}"
