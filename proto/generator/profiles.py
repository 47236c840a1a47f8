"""Writes what a context may be: the features, the profiles made of them, and each call's checks against those."""

import re
from collections.abc import Iterable, Iterator

from .table import Api, Profile

# By gl.xml's name for an API: what errors call it, and how its GL_VERSION starts.
API_NAMES = {"gl": ("OpenGL", ""), "gles1": ("OpenGL ES", "OpenGL ES-CM "), "gles2": ("OpenGL ES", "OpenGL ES ")}


def feature_set(names: Iterable[str]) -> str:
    return "{" + ", ".join(f"Feature::{name.removeprefix('GL_')}" for name in names) + "}"


def features(api: Api) -> Iterator[str]:
    yield "#pragma once\n#include <cstddef>\n#include <cstdint>\nnamespace telegl::state {"
    yield "enum class Feature : uint16_t {"
    yield from (f"  {name.removeprefix('GL_')}," for name in api.features)
    yield f"}};\ninline constexpr size_t feature_count = {len(api.features)};\n}}"


def _extensions(api: Api, profile: Profile) -> list[str]:
    return sorted(feature for feature in profile.features if not api.registry.version_of(feature))


def _profile(api: Api, number: int, profile: Profile) -> Iterator[str]:
    major, minor = profile.version
    api_name, prefix = API_NAMES[profile.api]
    name = f"desktop {api_name}" if number == 0 else f"{api_name} {major}.{minor}"  # As the first release had it.
    name += " core" if profile.is_core else ""
    kind = " (Core Profile)" if profile.is_core else " (Compatibility Profile)" if profile.version >= (3, 2) else ""
    yield f"  {{.api = Api::{profile.api}, .version = {{{major}, {minor}}},"
    yield f"   .features = {feature_set(profile.features)},"
    yield f'   .is_lenient = {str(profile.is_lenient).lower()}, .is_core = {str(profile.is_core).lower()},'
    yield f'   .number = {number}, .name = "{name}",'
    yield f'   .version_string = "{prefix}{major}.{minor}{kind} telegl " TELEGL_VERSION,'
    yield f'   .extension_string = "{" ".join(_extensions(api, profile))}", .extensions = extensions_{number}}},'


def _features_by_enum(api: Api) -> dict[int, list[str]]:
    table: dict[int, list[str]] = {}
    for feature in api.features:
        # A bit of a mask is no enum, though GL_COLOR_BUFFER_BIT has the value of GL_LIGHT0.
        names = (name for name in api.registry.required([feature], "enum") if not re.search("_BIT(_[A-Z]+)?$", name))
        for value in {api.registry.enums[name] for name in names}:
            if value < 1 << 32:
                table.setdefault(value, []).append(feature)
    return table


def tables(api: Api) -> Iterator[str]:
    yield '#include "render-core/state/api/profile.h"\nnamespace telegl::state {'
    for number, profile in enumerate(api.profiles.values()):
        names = ", ".join(f'"{name}"' for name in _extensions(api, profile))
        yield f"constexpr const char* extensions_{number}[] = {{{names}}};"
    yield "constexpr Profile profile_rows[] = {"
    for number, profile in enumerate(api.profiles.values()):
        yield from _profile(api, number, profile)
    yield "};\nconstinit const std::span<const Profile> offered_profiles = profile_rows;"
    yield "constexpr OfferedEnum enum_rows[] = {"
    yield from (f"  {{{value:#x}, {feature_set(names)}}}," for value, names in sorted(_features_by_enum(api).items()))
    yield "};\nconstinit const std::span<const OfferedEnum> offered_enums = enum_rows;\n}"
