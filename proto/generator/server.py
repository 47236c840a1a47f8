"""Writes the server's part: the calls of the engine that runs on the render core."""

from collections.abc import Iterator

from .table import Api, Argument
from .wire import wire_parameters


def _checked(argument: Argument) -> str:
    if argument.image:
        return f"checked_image({argument.name}, {argument.image})"
    if argument.count:
        return f"checked_array({argument.name}, {argument.count})"
    return argument.name


def core_calls(api: Api) -> Iterator[str]:
    yield '#include "proto/calls.h"\n#include "server/engine/call_runner.h"\nnamespace telegl {\nnamespace {'
    yield "using namespace state;"
    yield "class CoreCalls final : public wire::Calls {\n public:"
    yield "  explicit CoreCalls(CallRunner& runner) : runner_(runner) {}"
    for call in api.calls:
        yield f"  void {call.name}({wire_parameters(call)}) override {{"
        yield f"    runner_.run<call::{call.name}>({', '.join(map(_checked, call.arguments))});\n  }}"
    yield " private:\n  CallRunner& runner_;\n};\n}"
    yield "std::unique_ptr<wire::Calls> make_core_calls(CallRunner& runner) {"
    yield "  return std::make_unique<CoreCalls>(runner);\n}\n}"
