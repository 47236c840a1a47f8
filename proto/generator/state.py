"""Writes the state machine's part: handlers' declarations, validators, the replay of lists, and the names of enums."""

from collections.abc import Iterator

from .profiles import feature_set
from .table import Api, Call, TableError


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
    elif call.is_query or call.has("own") and call.has("wait"):
        result = "Result<Values>"
    else:
        result = "Result<>"
    yield f"{result} {call.handler}({', '.join(['Context&', *_parameter_types(call)])});"
    if call.has("compiled"):
        yield f"bool compile_{call.handler}({', '.join(['ListBuilder&', *_parameter_types(call)])});"
    if call.has("es"):
        yield f"Result<> check_es_{call.handler}({', '.join(['const Context&', *_parameter_types(call)])});"
    if any(_checks(call)):
        yield f"Result<> validate_{call.name}({', '.join(['const Context&', *_parameter_types(call)])});"


def _checks(call: Call) -> Iterator[str]:
    """What a profile that is not lenient requires of a call's arguments."""
    if call.has("vertex"):
        return
    # An unknown internal format is GL_INVALID_VALUE, which is the handler's to raise.
    enums = {p.name for p in call.command.parameters if p.declared == "GLenum" and p.name != "internalformat"}
    names = [argument.name for argument in call.arguments]
    yield from (f"TRY(require_in_profile(gl, {name}));" for name in names if name in enums)
    if _parameter_types(call)[-1:] == ["const Parameters&"]:
        yield f"TRY(require_value_in_profile(gl, {names[-2]}, {names[-1]}));"
    if call.has("es"):
        yield f"if (gl.profile.is_es()) return check_es_{call.handler}({', '.join(['gl', *names])});"


def _changes(call: Call) -> str:
    return " | ".join(f"Changes::{group}" for group in call.attributes.get("changes", "none").split(","))


def _features(call: Call, features_by_call: dict[str, list[str]]) -> str:
    features = features_by_call.get(call.command.name, [])
    # A vertex call draws nothing without glBegin, so OpenGL ES need not refuse those of 1.1, and none pays for a check.
    if call.has("own") or call.has("vertex") and {"GL_VERSION_1_0_LEGACY", "GL_VERSION_1_1_LEGACY"} & set(features):
        return "FeatureSet::all()"
    if not features:
        raise TableError(f"no version or extension that is offered has {call.command.name}")
    return feature_set(features)


def handlers(api: Api) -> Iterator[str]:
    yield '#pragma once\n#include "render-core/state/dispatch/call.h"'
    yield '#include "render-core/state/dispatch/vertex_values.h"'
    yield "namespace telegl::state {"
    yield from dict.fromkeys(line for call in api.records for line in _declarations(call))
    yield "namespace call {"
    features_by_call = api.features_by_call()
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
        fields += [f".features = {_features(call, features_by_call)}"]
        yield f"struct {call.name} {{\n  static constexpr CallTraits traits{{{', '.join(fields)}}};"
        yield f"  static constexpr auto handler = &{call.handler};"
        if any(_checks(call)):
            yield f"  static constexpr auto validator = &validate_{call.name};"
        if call.has("list"):
            compiler = f"&compile_{call.handler}" if call.has("compiled") else "nullptr"
            yield f"  static constexpr auto compiler = {compiler};"
        yield "};"
    yield "}\n}"


def enum_names(api: Api) -> Iterator[str]:
    # Small numbers have too many names.
    names: dict[int, str] = {}
    for name in api.registry.required(api.features, "enum"):
        if 0x100 <= api.registry.enums[name] < 1 << 32 and not name.endswith(("_BIT", "_BITS")):
            names.setdefault(api.registry.enums[name], name)
    yield '#include "render-core/state/api/result.h"'
    yield "const char* telegl::state::enum_name(GLenum value) {\n  switch (value) {"
    yield from (f'    case {value:#x}: return "{name}";' for value, name in names.items())
    yield "    default: return nullptr;\n  }\n}"


def validators(api: Api) -> Iterator[str]:
    yield '#include "render-core/state/dispatch/perform.h"\nnamespace telegl::state {'
    for call in api.records:
        if checks := list(_checks(call)):
            pairs = zip(_parameter_types(call), call.arguments, strict=True)
            parameters = "".join(f", [[maybe_unused]] {kind} {argument.name}" for kind, argument in pairs)
            yield f"Result<> validate_{call.name}(const Context& gl{parameters}) {{"
            yield from (f"  {check}" for check in checks)
            yield "  return {};\n}"
    yield "}"


def listed_calls(api: Api) -> Iterator[str]:
    calls = [call for call in api.records if call.has("list")]
    yield '#include "render-core/state/lists/replay.h"\n#include "render-core/state/dispatch/perform.h"'
    yield "namespace telegl::state {\nvoid replay(Context& gl, const CallRecord& record) {\n  switch (record.opcode) {"
    yield from (f"    case {call.opcode}: return execute_recorded<call::{call.name}>(gl, record);" for call in calls)
    yield "  }\n}\nconst char* listed_call_name(uint16_t opcode) {\n  switch (opcode) {"
    yield from (f'    case {call.opcode}: return "{call.command.name}";' for call in calls)
    yield '    default: return "";\n  }\n}\n}'
