"""Usage: write_random_calls.py GL_XML CALL_TABLE OUTPUT

Writes a function for each call in the table, which makes it with random arguments."""

import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from generator.registry import Parameter, Registry
from generator.table import Api, Call, read_api


class Enums:
    """The offered enums that gl.xml's groups suggest for each parameter."""

    def __init__(self, gl_xml: Path, api: Api) -> None:
        root = ElementTree.parse(gl_xml).getroot()
        offered = {name for name in api.registry.required(api.features, "enum") if api.registry.enums[name] < 1 << 32}
        self.members: dict[str, set[int]] = {"Any": {api.registry.enums[name] for name in offered}}
        for node in root.findall("enums/enum"):
            if node.attrib["name"] in offered:
                for group in node.get("group", "Any").split(","):
                    self.members.setdefault(group, set()).add(int(node.attrib["value"], 0))
        self.groups = {
            (command.findtext("proto/name", ""), parameter.findtext("name", "")): parameter.get("group", "")
            for command in root.findall("commands/command") for parameter in command.findall("param")
        }
        for group in ("Any", "GetPName"):  # No two readings of the clock agree.
            self.members[group].discard(api.registry.enums["GL_TIMESTAMP"])
        # Filters, wrap modes and the like: what no parameter names can only be the value of a pname.
        named = {self.groups[call.command.name, p.name] for call in api.calls for p in call.command.parameters}
        self.members["Values"] = set().union(
            *(values for group, values in self.members.items() if group not in named and len(values) < 10))

    def pool(self, call: Call, parameter: Parameter) -> str:
        group = self.groups[call.command.name, parameter.name]
        if group in self.members and parameter.element != "GLboolean":
            return group
        return "Any" if parameter.element == "GLenum" else ""


def argument(call: Call, parameter: Parameter, enums: Enums) -> str:
    element = parameter.element
    if parameter.is_output:
        return f"trial.output<{element}>()"
    if parameter.name in ("program", "shader", "obj") and parameter.element != "GLenum":
        return "trial.object()"
    if call.name == "ShaderSource" and parameter.is_pointer:
        return "trial.shader_strings()" if element == "GLchar" else "static_cast<const GLint*>(nullptr)"
    if parameter.declared.count("*") == 2:
        return "trial.array<const void*>([&] { return trial.zeros(); })"
    if element == "void":
        return "trial.zeros()"
    # Numbers that decide how much memory a call touches stay small.
    sizes_memory = (call.name.startswith("PixelStore") or call.has("takes")
                    or any(p.is_pointer for p in call.command.parameters))
    if pool := enums.pool(call, parameter):
        draw = f"trial.name(pool::{pool})"
    elif parameter.name in ("param", "params") and not call.name.startswith("PixelStore"):
        draw = f"trial.name_or_number<{element}>(pool::Values)"
    elif sizes_memory:
        draw = f"trial.small<{element}>()"
    else:
        draw = f"trial.number<{element}>()"
    if parameter.is_pointer:
        return f"trial.array<{element}>([&] {{ return {draw}; }})"
    return f"static_cast<{element}>({draw})"


def random_call(call: Call, enums: Enums) -> Iterator[str]:
    parameters = call.command.parameters
    inputs = [parameter for parameter in parameters if not parameter.is_output]
    made = f"shim::entry::{call.name}({', '.join(parameter.name for parameter in parameters)})"
    asked = f"trial.ask_server({', '.join([f'uint16_t{{{call.opcode}}}', *(p.name for p in inputs)])})"
    # The server never hears of vertex arrays, but for the vertices that a draw takes from them.
    if call.has("local") and not call.is_query:
        return
    if call.name == "LinkProgram":
        kind, body = "sent", f"{made};"
    elif call.name == "IsSampler":  # A name is a sampler once it is generated, which only the shim knows.
        kind, body = "unsent", f"{made};"
    elif call.has("takes") or call.has("sends") and call.has("local"):
        kind, body = "unsent", f"{made};"
    elif not call.has("local", "readback", "wait"):
        kind, body = "sent", f"{made};"
    elif call.has("wait", "halves") or call.name.startswith("Gen") or any(parameter.is_pointer for parameter in inputs):
        kind, body = "unsent", f"{made};"
    elif call.has("readback"):  # The shim sends it only if there are pixels to fetch.
        kind, body = "sent", f"{made}; {asked};"
    elif call.name == "GetPolygonStipple":  # The server answers with tight rows.
        kind, body = "query", f"trial.pack_tightly(); {made}; trial.compare(mask, {asked});"
    elif call.output:
        kind, body = "query", f"{made}; trial.compare({call.output.name}, {asked});"
    else:
        kind, body = "query", f"const auto result = {made}; trial.compare_result(result, {asked});"
    yield f'  {{"{call.command.name}", RandomCall::{kind}, []([[maybe_unused]] Trial& trial) {{'
    yield from (f"    const auto {parameter.name} = {argument(call, parameter, enums)};" for parameter in parameters)
    yield f"    {body}"
    yield f"  }}, &state::call::{call.name}::traits}},"


def source(api: Api, enums: Enums) -> Iterator[str]:
    yield '#include "client-shim/gl/entry_points.h"\n#include "render-core/state/handlers.h"'
    yield '#include "tests/agreement/trial.h"'
    yield "namespace telegl::test {\nnamespace pool {"
    for group, values in enums.members.items():
        yield f"constexpr GLenum {group}[] = {{{', '.join(map(hex, sorted(values)))}}};"
    yield "}\nconst std::span<const GLenum> every_enum = pool::Any;\nconst std::vector<RandomCall> random_calls = {"
    for call in api.calls:
        yield from random_call(call, enums)
    yield "};\n}"


def main() -> None:
    gl_xml, table, output = map(Path, sys.argv[1:])
    api = read_api(Registry(gl_xml), table)
    output.write_text("\n".join(source(api, Enums(gl_xml, api))) + "\n")


if __name__ == "__main__":
    main()
