"""Writes the state machine's part: what each handler looks like, and the names of enums."""

from collections.abc import Iterator

from .table import PROFILES, Api, Call


def _parameter_types(call: Call) -> list[str]:
    types = ["Pixels" if argument.image else argument.wire_type for argument in call.arguments]
    if call.has("as") and not call.output and not call.has("takes"):
        types[-1] = "const Parameters&"
    return types


def _declarations(call: Call) -> Iterator[str]:
    if call.has("vertex"):
        return
    if call.has("readback"):
        result = "Result<ImageLayout>"
    elif call.output or call.command.returns != "void" or call.has("own") and call.has("wait"):
        result = "Result<Values>"
    else:
        result = "Result<>"
    yield f"{result} {call.handler}({', '.join(['Context&', *_parameter_types(call)])});"
    if call.has("compiled"):
        yield f"bool compile_{call.handler}({', '.join(['ListBuilder&', *_parameter_types(call)])});"


def _changes(call: Call) -> str:
    return " | ".join(f"Changes::{group}" for group in call.attributes.get("changes", "none").split(","))


def _profile_bits(call: Call, calls_by_profile: list[set[str]]) -> int:
    """A bit for each Profile. A call that no profile offers yet is in the standard one."""
    if call.has("own"):
        return 0b111
    standard, strict, es = (call.command.name in calls for calls in calls_by_profile)
    es |= strict and call.has("vertex")  # They draw nothing without glBegin, and so are spared the check.
    return (standard or not es) | strict << 1 | es << 2


def _enum_argument_bits(call: Call) -> int:
    """An unknown internal format is GL_INVALID_VALUE, which is the handler's to raise."""
    enums = {p.name for p in call.command.parameters if p.declared == "GLenum" and p.name != "internalformat"}
    return sum(1 << place for place, argument in enumerate(call.arguments) if argument.name in enums)


def handlers(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "render-core/state/dispatch/call.h"\n#include "render-core/state/dispatch/vertex_values.h"'
    yield "namespace telegl::state {"
    yield from dict.fromkeys(line for call in api.records for line in _declarations(call))
    yield "namespace call {"
    calls_by_profile = [api.calls_of(profile) for profile in PROFILES]
    for call in api.records:
        follows_vertices = str(not call.has("batched", "vertex")).lower()
        traits = {
            "listed": call.has("list", "vertex"),
            "proxy": call.has("proxy"),
            "inside": call.has("inside", "vertex"),
            "vertex": call.has("vertex"),
            "shared": call.has("shared", "alters"),
            "alters": call.has("alters"),
            "retried": not call.has("local", "readback", "wait", "nests"),
            "unpacks": call.image is not None,
        }
        fields = [f'.name = "{call.command.name}"', f".opcode = {call.opcode}"]
        fields += [f".follows_vertices = {follows_vertices}", f".changes = {_changes(call)}"]
        fields += [f".{name} = true" for name, present in traits.items() if present]
        fields += [f".profiles = {_profile_bits(call, calls_by_profile)}"]
        fields += [f".enum_arguments = {_enum_argument_bits(call)}"]
        yield f"struct {call.name} {{\n  static constexpr CallTraits traits{{{', '.join(fields)}}};"
        yield f"  static constexpr auto handler = &{call.handler};"
        if call.has("list"):
            compiler = f"&compile_{call.handler}" if call.has("compiled") else "nullptr"
            yield f"  static constexpr auto compiler = {compiler};"
        yield "};"
    yield "}\n}"


def enum_names(api: Api) -> Iterator[str]:
    # Later versions too, since a refused enum is often one of theirs. Small numbers have too many names.
    versions = ["GL_VERSION_1_2", "GL_VERSION_1_3", "GL_VERSION_1_4", "GL_VERSION_1_5", "GL_VERSION_3_0"]
    names: dict[int, str] = {}
    for name in api.registry.required(api.features + versions, "enum"):
        if 0x100 <= api.registry.enums[name] < 1 << 32 and not name.endswith(("_BIT", "_BITS")):
            names.setdefault(api.registry.enums[name], name)
    yield '#include "render-core/state/api/result.h"'
    yield "const char* telegl::state::enum_name(GLenum value) {\n  switch (value) {"
    yield from (f'    case {value:#x}: return "{name}";' for value, name in names.items())
    yield "    default: return nullptr;\n  }\n}"


def extensions(api: Api) -> Iterator[str]:
    yield '#include "render-core/state/api/extensions.h"'
    yield "const telegl::state::Extensions telegl::state::offered_extensions{"
    for profile, names in api.offers.items():
        yield f'  .{profile} = "{" ".join(sorted({name for name in names if "_VERSION_" not in name}))}",'
    yield "};"


def offered_enums(api: Api) -> Iterator[str]:
    yield '#include "render-core/state/dispatch/admission.h"'
    yield "std::span<const GLenum> telegl::state::offered_enums(Profile profile) {"
    for profile in PROFILES:
        values = {api.registry.enums[name] for name in api.named_by(profile, "enum")}
        yield f"  static constexpr GLenum {profile}[] = {{{', '.join(hex(v) for v in sorted(values) if v < 1 << 32)}}};"
    yield f"  static constexpr std::span<const GLenum> all[] = {{{', '.join(PROFILES)}}};"
    yield "  return all[static_cast<size_t>(profile)];\n}"
