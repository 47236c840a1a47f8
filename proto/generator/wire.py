"""Writes the wire's part: opcodes, the engine's interface and the decoder."""

from collections.abc import Iterator

from .table import Api, Call


def wire_parameters(call: Call) -> str:
    return ", ".join(f"{argument.wire_type} {argument.name}" for argument in call.arguments)


def opcodes(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <cstdint>\nnamespace telegl::wire {\nenum class Opcode : uint16_t {"
    yield from (f"  {call.name} = {call.opcode}," for call in api.records)
    yield "};\n}"


def calls(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "proto/objects.h"\nnamespace telegl::wire {'
    yield "class Calls {\n public:\n  virtual ~Calls() = default;"
    yield from (f"  virtual void {call.name}({wire_parameters(call)}) = 0;" for call in api.records)
    yield "};\n}"


def _decoding(call: Call) -> Iterator[str]:
    """Statements that read the arguments from `reader`. Numbers alone are checked for room all at once."""
    if any(argument.is_payload for argument in call.arguments):
        for argument in call.arguments:
            kind = "payload" if argument.is_payload else "number"
            yield f"const auto {argument.name} = reader.{kind}<{argument.element}>();"
    elif call.arguments:
        size = " + ".join(f"sizeof({argument.element})" for argument in call.arguments)
        yield f"const std::byte* next = reader.take({size}).data();"
        yield from (f"const auto {argument.name} = load<{argument.element}>(next);" for argument in call.arguments)


def decoder(api: Api) -> Iterator[str]:
    yield '#include <string>\n#include "proto/batch_reader.h"\n#include "proto/calls.h"'
    yield "namespace telegl::wire {\nnamespace {\ntemplate <class T> T load(const std::byte*& next) {"
    yield "  T value;\n  std::memcpy(&value, next, sizeof value);\n  next += sizeof value;\n  return value;\n}"
    yield "[[noreturn, gnu::noinline]] void reject(uint16_t opcode) {"
    yield '  throw ProtocolError("a batch holds the unknown opcode " + std::to_string(opcode));\n}\n}'
    yield "[[gnu::flatten]] void BatchReader::run_next(Calls& calls) {"
    yield "  using Decoder = void (*)(BatchReader&, Calls&);\n  static constexpr Decoder decoders[] = {"
    by_opcode = {call.opcode: call for call in api.records}
    for call in map(by_opcode.get, range(max(by_opcode) + 1)):
        if call is None:
            yield "    nullptr,"
            continue
        hot = " __attribute__((flatten))" if call.has("vertex", "inside") else ""
        yield f"    []([[maybe_unused]] BatchReader& reader, Calls& to){hot} {{"
        yield from (f"      {statement}" for statement in _decoding(call))
        yield f"      to.{call.name}({', '.join(argument.name for argument in call.arguments)});\n    }},"
    yield "  };\n  const auto opcode = number<uint16_t>();"
    yield "  if (opcode >= std::size(decoders) || !decoders[opcode]) reject(opcode);"
    yield "  decoders[opcode](*this, calls);\n}\n}"
