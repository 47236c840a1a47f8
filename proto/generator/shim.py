"""Writes the shim's part: the GL entry points and the table that finds them by name."""

from collections.abc import Iterator

from .registry import Command
from .table import Api, Argument, Call, Form


def _signature(command: Command) -> str:
    parameters = ", ".join(f"{parameter.declared} {parameter.name}" for parameter in command.parameters)
    return f"{command.returns} {command.short_name}({parameters})"


def _passed(argument: Argument) -> str:
    if argument.image:
        return f"Upload{{{argument.name}, {argument.image}}}"
    if argument.count:
        return f"array({argument.name}, {argument.count})"
    return f"address_of({argument.name})" if argument.is_address else argument.name


def _call_body(call: Call) -> str:
    arguments = list(map(_passed, call.arguments))
    condition = ""
    if call.output:
        arguments.insert(0, call.output.name)
    elif call.has("deletes"):
        arguments = [argument.name for argument in call.arguments]
    elif call.has("uniforms"):
        arguments[1] = "needed"
        arguments[-1] = arguments[-1].replace("count", "needed")
        condition = "if (const GLsizei needed = context->needed_uniforms(location, count); true) "
    elif call.has("pixels"):
        condition = f'if (const auto source = context->unpacked("{call.command.name}", {arguments[-1]})) '
        arguments[-1] = "*source"
    if call.has("readback"):
        method = "read_back"
    elif call.has("local") and call.output:
        method = "query_pixels" if call.has("pixels") else "query"
    elif call.has("local"):
        method = "run" if call.command.returns == "void" else "answer"
    else:
        method = "delete_objects" if call.has("deletes") else "submit"
    work = f"context->{method}<call::{call.name}>({', '.join(arguments)})"
    if call.command.returns == "void":
        return f"if (Context* context = Context::current()) {condition}{work};"
    return f"Context* context = Context::current(); return context ? {work} : 0;"


def _packed_form_body(form: Form) -> str:
    names = [parameter.name for parameter in form.command.parameters]
    word = f"{'*' if form.command.parameters[-1].is_pointer else ''}{names[-1]}"
    normalized = "normalized" if "normalized" in names else str("normalized" in form.attributes).lower()
    count = int(form.command.name.removesuffix("v")[-3])
    arguments = names[:names.index("type")] + [f"(*fields)[{index}]" for index in range(count)]
    if "fill" in form.attributes:
        arguments += form.attributes["fill"].split(",")[len(arguments):]
    unpacking = f'unpack_attribute("{form.command.name}", type, {normalized}, {word})'
    return f"if (const auto fields = {unpacking}) {form.target.short_name}({', '.join(arguments)});"


def _form_body(form: Form) -> str:
    if "packed" in form.attributes:
        return _packed_form_body(form)
    components: list[str] = []
    for parameter in form.command.parameters:
        if parameter.name == form.attributes.get("drop"):
            continue
        if parameter.is_pointer and not any(taken.is_pointer for taken in form.target.parameters):
            components += [f"{parameter.name}[{index}]" for index in range(int(parameter.length))]
        elif parameter.element == "GLfixed":
            components.append(f"state::Fixed{{{parameter.name}}}")
        else:
            components.append(parameter.name)
    if "normalized" in form.attributes:
        taken = zip(form.target.parameters, components)
        components = [f"normalized({value})" if parameter.element == "GLfloat" else value for parameter, value in taken]
    if "fill" in form.attributes:
        components += form.attributes["fill"].split(",")[len(components):]
    pairs = zip(form.target.parameters, components, strict=True)
    unused = f"static_cast<void>({form.attributes['drop']}); " if "drop" in form.attributes else ""
    arguments = ", ".join(f"static_cast<{parameter.declared}>({value})" for parameter, value in pairs)
    return f"{unused}{form.target.short_name}({arguments});"


def entry_declarations(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <GL/gl.h>\nnamespace telegl::shim::entry {"
    yield from (f"{_signature(command)};" for command in dict.fromkeys(api.entry_points().values()))
    yield "}"


def entry_points(api: Api) -> Iterator[str]:
    yield '#include "client-shim/gl/context.h"\n#include "client-shim/gl/entry_points.h"'
    yield '#include "client-shim/gl/packed_attributes.h"'
    yield "namespace telegl::shim::entry {\nnamespace call = state::call;\nusing namespace state::sizes;"
    yield "using state::normalized;"
    yield from (f"{_signature(c.command)} {{ {_call_body(c)} }}" for c in api.calls if not c.has("custom"))
    yield from (f"{_signature(form.command)} {{ {_form_body(form)} }}" for form in api.forms)
    yield "}\nvoid* telegl::shim::find_entry_point(std::string_view name) {"
    yield "  static const struct Row { std::string_view name; void* function; } rows[] = {"
    for name, command in sorted(api.entry_points().items()):
        yield f'    {{"{name}", reinterpret_cast<void*>(entry::{command.short_name})}},'
    yield "  };\n  const Row* row = std::ranges::lower_bound(rows, name, {}, &Row::name);"
    yield "  return row != std::end(rows) && row->name == name ? row->function : nullptr;\n}"
