// The state that turns points, lines and polygons into fragments (OpenGL 1.5 §3.2 to §3.5).
#pragma once

#include "render-core/state/pipeline/geometry_state.h"

namespace telegl::state {

struct PointState {
  float size = 1;
  bool smooth = false;
  float min_size = 0;
  float max_size = limits::point_size;
  float fade_threshold = 1;
  std::array<float, 3> attenuation{1, 0, 0};
  bool sprite = false;
  bool sprite_origin_is_upper = true;  // Whether t is 0 at a sprite's top.
  bool size_from_shader = false;       // GL_VERTEX_PROGRAM_POINT_SIZE.
  std::array<bool, limits::texture_units> replaces_coordinates{};
};

struct LineState {
  float width = 1;
  bool smooth = false;
  bool stippled = false;
  uint16_t stipple_pattern = 0xFFFF;
  int stipple_factor = 1;
};

enum class PolygonMode : GLenum { point = GL_POINT, line = GL_LINE, fill = GL_FILL };
enum class Winding : GLenum { clockwise = GL_CW, counterclockwise = GL_CCW };

struct PolygonState {
  bool culls = false;
  Faces culled = Faces::back;
  Winding front = Winding::counterclockwise;
  bool smooth = false;
  bool stippled = false;
  std::array<PolygonMode, 2> mode{PolygonMode::fill, PolygonMode::fill};  // By Face.
  float offset_factor = 0;
  float offset_units = 0;
  bool offsets_points = false;
  bool offsets_lines = false;
  bool offsets_fill = false;
};

// Rows from the bottom. Bit n of a row is for the columns where x mod 32 is n.
using PolygonStipple = std::array<uint32_t, 32>;

struct MultisampleState {
  bool enabled = true;
  bool alpha_to_coverage = false;
  bool alpha_to_one = false;
  bool sample_coverage = false;
  float coverage_value = 1;
  bool coverage_inverted = false;
  bool has_sample_mask = false;
  uint32_t sample_mask = ~0u;
};

}  // namespace telegl::state
