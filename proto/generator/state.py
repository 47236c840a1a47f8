"""Writes the state machine's part: what each handler looks like, and the names of enums."""

from collections.abc import Iterator

from .table import Api, Call


def _handler_declaration(call: Call) -> str:
    types = ["Pixels" if argument.image else argument.wire_type for argument in call.arguments]
    if call.has("as") and not call.output:
        types[-1] = "const Parameters&"
    if call.has("vertex"):
        result = "void"
    elif call.has("readback"):
        result = "Result<ImageLayout>"
    elif call.output or call.command.returns != "void":
        result = "Result<Values>"
    else:
        result = "Result<>"
    return f"{result} {call.handler}({', '.join(['Context&', *types])});"


def handlers(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "render-core/state/call.h"\nnamespace telegl::state {'
    yield from dict.fromkeys(map(_handler_declaration, api.calls))
    yield "namespace call {"
    for call in api.calls:
        traits = {
            "listed": call.has("list", "vertex"),
            "proxy": call.has("proxy"),
            "inside": call.has("inside", "vertex"),
            "vertex": call.has("vertex"),
            "query": call.has("local", "readback"),
            "matrix": call.has("matrix"),
            "batched": call.has("batched"),
        }
        flags = "".join(f", .{name} = true" for name, present in traits.items() if present)
        yield f"struct {call.name} {{"
        yield f'  static constexpr CallTraits traits{{.name = "{call.command.name}", .opcode = {call.opcode}{flags}}};'
        yield f"  static constexpr auto handler = &{call.handler};\n}};"
    yield "}\n}"


def enum_names(api: Api) -> Iterator[str]:
    # Later versions too, since a refused enum is often one of theirs. Small numbers have too many names.
    versions = ["GL_VERSION_1_2", "GL_VERSION_1_3", "GL_VERSION_1_4", "GL_VERSION_1_5", "GL_VERSION_3_0"]
    names: dict[int, str] = {}
    for name in api.registry.required(api.features + versions, "enum"):
        if api.registry.enums[name] >= 0x100 and not name.endswith(("_BIT", "_BITS")):
            names.setdefault(api.registry.enums[name], name)
    yield '#include "render-core/state/result.h"'
    yield "const char* telegl::state::enum_name(GLenum value) {\n  switch (value) {"
    yield from (f'    case {value:#x}: return "{name}";' for value, name in names.items())
    yield "    default: return nullptr;\n  }\n}"
