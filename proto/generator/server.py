"""Writes the server's part: the calls of the engine that runs on the render core."""

from collections.abc import Iterator

from .table import Api, Call
from .wire import wire_parameters


def _body(call: Call) -> Iterator[str]:
    if image := call.image:
        yield "std::vector<std::byte> tight;"
        unpack = f'runner_.unpack_image("{call.command.name}", {image.image}, {image.name}, tight)'
        yield f"if (runner_.context->pixel_buffer_offset && !{unpack}) return;"
    method = "read_back" if call.has("readback") else "run"
    yield f"runner_.{method}<call::{call.name}>({', '.join(argument.name for argument in call.arguments)});"


def core_calls(api: Api) -> Iterator[str]:
    yield '#include "proto/calls.h"\n#include "server/engine/call_runner.h"\nnamespace telegl {\nnamespace {'
    yield "using namespace state;"
    yield "class CoreCalls final : public wire::Calls {\n public:"
    yield "  explicit CoreCalls(CallRunner& runner) : runner_(runner) {}"
    for call in api.records:
        yield f"  void {call.name}({wire_parameters(call)}) override {{"
        yield from (f"    {statement}" for statement in _body(call))
        yield "  }"
    yield " private:\n  CallRunner& runner_;\n};\n}"
    yield "std::unique_ptr<wire::Calls> make_core_calls(CallRunner& runner) {"
    yield "  return std::make_unique<CoreCalls>(runner);\n}\n}"
