// Which GLSL a shader is written in, and what the implementation offers it.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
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

// The first version of each language that has a feature.
struct Since {
  static constexpr int never = 1000;
  int desktop = 0;
  int es = 0;
};
inline constexpr Since desktop_only{0, Since::never}, es_only{Since::never, 0};

enum class Extension : uint8_t { draw_buffers, shader_texture_lod, texture_rectangle, standard_derivatives };

struct ExtensionRow {
  std::string_view name;
  Since since;
  bool starts_enabled = false;
};
inline constexpr std::array<ExtensionRow, 4> extension_table{{
    {"GL_ARB_draw_buffers", desktop_only, true},
    {"GL_ARB_shader_texture_lod", desktop_only},
    {"GL_ARB_texture_rectangle", desktop_only, true},  // It is older than #extension, so programs do not ask.
    {"GL_OES_standard_derivatives", es_only},
}};

struct Dialect {
  bool has(Since since) const { return version >= (is_es ? since.es : since.desktop); }
  bool has(Extension extension) const { return extensions[static_cast<size_t>(extension)]; }
  std::string name() const {
    const std::string digits = std::to_string(version);
    return (is_es ? "GLSL ES " : "GLSL ") + digits.substr(0, 1) + '.' + digits.substr(1);
  }

  Stage stage = Stage::vertex;
  bool is_es = false;
  int version = 110;
  std::bitset<extension_table.size()> extensions;  // Those that are enabled.
};

// The values of the built-in constants, which also bound what links.
struct Resources {
  int lights = 8;
  int clip_planes = 6;
  int texture_units = 8;  // Of the fixed-function stages, with as many sets of coordinates.
  int vertex_attributes = 16;
  int uniform_components = 16384;  // For each stage.
  int varying_components = 128;
  int samplers = 32;  // For each stage.
  int combined_samplers = 64;
  int draw_buffers = 4;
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
  bool has_desktop = true;
  bool has_es = false;
  Resources resources;
};

}  // namespace telegl::glsl
