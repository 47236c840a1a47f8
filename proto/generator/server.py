"""Writes the server's part: the calls of the engine that runs on the render core."""

from collections.abc import Iterator

from .table import Api, Argument, Call
from .wire import wire_parameters


def _checked(call: Call, argument: Argument) -> str:
    if argument == call.image:
        return "*unpacked"
    if argument.image:
        return f"checked_image({argument.name}, {argument.image})"
    if argument.count and call.has("optional"):
        return f"{argument.name}.empty() ? {argument.name} : checked_array({argument.name}, {argument.count})"
    if argument.count:
        return f"checked_array({argument.name}, {argument.count})"
    return argument.name


def _body(call: Call) -> Iterator[str]:
    method = "read_back" if call.has("readback") else "run"
    work = f"runner_.{method}<call::{call.name}>({', '.join(_checked(call, argument) for argument in call.arguments)});"
    if image := call.image:
        yield "std::vector<std::byte> tight;"
        yield f'const auto unpacked = runner_.image("{call.command.name}", {image.name}, {image.image}, tight);'
        yield f"if (unpacked) {work}"
    else:
        yield work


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
