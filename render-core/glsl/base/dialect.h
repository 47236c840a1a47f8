// Which GLSL a shader is written in, and what the implementation offers it.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace telegl::glsl {

// In the order of the pipeline.
enum class Stage : uint8_t {
  vertex,
  tessellation_control,
  tessellation_evaluation,
  geometry,
  fragment,
  compute
};
inline constexpr size_t stage_count = 6;

constexpr std::string_view name_of(Stage stage) {
  return std::array<std::string_view, stage_count>{"vertex",
                                                   "tessellation control",
                                                   "tessellation evaluation",
                                                   "geometry",
                                                   "fragment",
                                                   "compute"}[static_cast<size_t>(stage)];
}

enum class Extension : uint8_t {
  draw_buffers,
  shader_texture_lod,
  texture_rectangle,
  standard_derivatives,
  compatibility,
  draw_instanced,
  explicit_attrib_location,
  fragment_coord_conventions,
  shader_bit_encoding,
  shading_language_packing,
  texture_multisample,
  uniform_buffer_object,
  texture_array,
};

// The first version of each language that has a feature, and the extension that gives it to earlier ones.
struct Since {
  static constexpr int never = 1000;
  int desktop = 0;
  int es = 0;
  std::optional<Extension> extension;
};
inline constexpr Since desktop_only{0, Since::never}, es_only{Since::never, 0};
// With integers that have bits, "in" and "out", "switch" and texture().
inline constexpr Since version_3{130, 300};
inline constexpr Since uniform_blocks{140, 300, Extension::uniform_buffer_object};
inline constexpr Since varying_blocks{150, Since::never};
inline constexpr Since explicit_locations{330, 300, Extension::explicit_attrib_location};
inline constexpr Since window_conventions{150, Since::never, Extension::fragment_coord_conventions};

struct ExtensionRow {
  std::string_view name;
  Since offered;  // By the highest version that the context has of the shader's language.
  bool starts_enabled = false;
};
inline constexpr std::array<ExtensionRow, 13> extension_table{{
    {"GL_ARB_draw_buffers", desktop_only, true},
    {"GL_ARB_shader_texture_lod", desktop_only},
    {"GL_ARB_texture_rectangle", desktop_only, true},  // It is older than #extension, so programs do not ask.
    {"GL_OES_standard_derivatives", es_only},
    {"GL_ARB_compatibility", {330, Since::never}},
    {"GL_ARB_draw_instanced", {330, Since::never}},
    {"GL_ARB_explicit_attrib_location", {330, Since::never}},
    {"GL_ARB_fragment_coord_conventions", {330, Since::never}},
    {"GL_ARB_shader_bit_encoding", {330, Since::never}},
    {"GL_ARB_shading_language_packing", {330, Since::never}},
    {"GL_ARB_texture_multisample", {330, Since::never}},
    {"GL_ARB_uniform_buffer_object", {330, Since::never}},
    {"GL_EXT_texture_array", {330, Since::never}},
}};

struct Dialect {
  bool has(const Since& since) const {
    return version >= (is_es ? since.es : since.desktop) || (since.extension && has(*since.extension));
  }
  bool has(Extension extension) const { return extensions[static_cast<size_t>(extension)]; }
  bool is_es_3() const { return is_es && version >= 300; }
  std::string name() const {
    const std::string digits = std::to_string(version);
    return (is_es ? "GLSL ES " : "GLSL ") + digits.substr(0, 1) + '.' + digits.substr(1);
  }

  Stage stage = Stage::vertex;
  bool is_es = false;
  int version = 110;
  bool sees_fixed_functions = true;  // It is of the compatibility profile, or older than the profiles.
  std::bitset<extension_table.size()> extensions;  // Those that are enabled.
};

// The values of the built-in constants, which also bound what links.
struct Resources {
  int lights = 8;
  int clip_planes = 8;
  int texture_units = 8;  // Of the fixed-function stages, with as many sets of coordinates.
  int vertex_attributes = 16;
  int uniform_components = 16384;  // For each stage.
  int varying_components = 128;
  int samplers = 32;  // For each stage.
  int combined_samplers = 96;
  int draw_buffers = 8;
  int dual_source_draw_buffers = 1;
  int uniform_blocks = 16;  // For each stage.
  int uniform_block_bytes = 65536;
  int geometry_vertices = 256;
  int geometry_components = 1024;  // Of all the vertices that one invocation emits.
  int min_texel_offset = -8;
  int max_texel_offset = 7;
  // Of transform feedback.
  int interleaved_components = 128;
  int separate_components = 4;
  int separate_varyings = 4;
};

// What the context that compiles a shader accepts.
struct Environment {
  int desktop_version = 120;  // The highest of each language, or 0.
  int es_version = 0;
  bool is_core = false;
  Resources resources;
};

}  // namespace telegl::glsl
