"""Writes the wire's part: opcodes, the engine's interface and the decoder."""

from collections.abc import Iterator

from .table import Api, Call


def wire_parameters(call: Call) -> str:
    return ", ".join(f"{argument.wire_type} {argument.name}" for argument in call.arguments)


def opcodes(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <cstdint>\nnamespace telegl::wire {\nenum class Opcode : uint16_t {"
    yield from (f"  {call.name} = {call.opcode}," for call in api.records)
    yield f"}};\ninline constexpr uint16_t highest_opcode = {max(call.opcode for call in api.records)};\n}}"


def calls(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "proto/objects.h"\nnamespace telegl::wire {'
    yield "class Calls {\n public:\n  virtual ~Calls() = default;"
    yield from (f"  virtual void {call.name}({wire_parameters(call)}) = 0;" for call in api.records)
    yield "};\n}"


def _decoding(call: Call) -> Iterator[str]:
    """Statements that read the arguments from `reader`. Numbers alone share one bounds check."""
    if any(argument.is_payload for argument in call.arguments):
        for argument in call.arguments:
            if call.is_contents(argument):
                kind = "image" if argument.image else "contents"
            else:
                kind = f"{'payload' if argument.is_payload else 'number'}<{argument.element}>"
            yield f"const auto {argument.name} = reader.{kind}();"
    elif call.arguments:
        size = " + ".join(f"sizeof({argument.element})" for argument in call.arguments)
        yield f"const std::byte* next = reader.take({size}).data();"
        yield from (f"const auto {argument.name} = load<{argument.element}>(next);" for argument in call.arguments)


def _payload_checks(call: Call) -> Iterator[str]:
    """Statements that hold each payload to its size. An image may be left out, and so may an optional array."""
    for argument in call.arguments:
        name = argument.name
        if argument.image:
            yield f"if (!{name}.empty()) check_payload({name}, {argument.image}.bytes());"
        elif argument.count:
            condition = f"if (!{name}.empty()) " if call.has("optional") else ""
            yield f"{condition}check_array({name}, {argument.count});"


def _vertex_loop(api: Api) -> Iterator[str]:
    """Statements that run the vertex calls that come next, with one bounds check each, and return the count."""
    calls = [call for call in api.calls if call.has("vertex") and not any(a.is_payload for a in call.arguments)]
    most_bytes = 2 + 8 * max(len(call.arguments) for call in calls)
    yield "  const std::byte *next = records_.data() + position_, *const end = records_.data() + records_.size();"
    yield "  size_t count = 1;"
    yield f"  for (; count < max_calls_at_once && end - next >= {most_bytes}; ++count) {{"
    yield "    switch (load<uint16_t>(next)) {"
    for call in calls:
        yield f"      case {call.opcode}: {{"
        yield from (f"        const auto {a.name} = load<{a.element}>(next);" for a in call.arguments)
        yield f"        calls.{call.name}({', '.join(a.name for a in call.arguments)});\n        continue;\n      }}"
    yield "    }\n    next -= sizeof(uint16_t);\n    break;\n  }"
    yield "  position_ = next - records_.data();\n  return count;"


def decoder(api: Api) -> Iterator[str]:
    yield '#include <string>\n#include "proto/calls.h"\n#include "render-core/state/dispatch/call.h"'
    yield '#include "server/decoder/batch_reader.h"\n#include "server/decoder/payload_checks.h"'
    yield "namespace telegl::wire {\nusing namespace state::sizes;"
    yield "namespace {\ntemplate <class T> T load(const std::byte*& next) {"
    yield "  T value;\n  std::memcpy(&value, next, sizeof value);\n  next += sizeof value;\n  return value;\n}"
    yield "[[noreturn, gnu::noinline]] void reject(uint16_t opcode) {"
    yield '  throw ProtocolError("a batch holds the unknown opcode " + std::to_string(opcode));\n}\n}'
    yield "[[gnu::flatten]] size_t BatchReader::run_next(Calls& calls) {"
    yield "  using Decoder = void (*)(BatchReader&, Calls&);\n  static constexpr Decoder decoders[] = {"
    by_opcode = {call.opcode: call for call in api.records}
    for call in map(by_opcode.get, range(max(by_opcode) + 1)):
        if call is None:
            yield "    nullptr,"
            continue
        hot = " __attribute__((flatten))" if call.has("vertex", "inside") else ""
        yield f"    []([[maybe_unused]] BatchReader& reader, Calls& to){hot} {{"
        yield from (f"      {statement}" for statement in (*_decoding(call), *_payload_checks(call)))
        yield f"      to.{call.name}({', '.join(argument.name for argument in call.arguments)});\n    }},"
    yield "  };\n  const auto opcode = number<uint16_t>();"
    yield "  if (opcode >= std::size(decoders) || !decoders[opcode]) reject(opcode);"
    yield "  decoders[opcode](*this, calls);"
    yield from _vertex_loop(api)
    yield "}\n}"
