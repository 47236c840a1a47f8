// Snapshots of the state that vertices and primitives depend on.
#pragma once

#include "render-core/memory/arena.h"
#include "render-core/primitives/primitive.h"
#include "render-core/primitives/varyings.h"
#include "render-core/shader/run/bound_stage.h"
#include "render-core/state/pipeline/fragment_state.h"
#include "render-core/state/pipeline/raster_state.h"

namespace telegl {

// The matrices, which change more often than anything else.
struct Transforms {
  Matrix to_clip;
  Matrix to_eye;
  Matrix normal_to_eye;                                        // It rescales too, if that is enabled.
  uint8_t textured_units = 0;                                  // Those whose matrices it has taken.
  std::array<const Matrix*, limits::texture_units> texture{};  // Null for the identity.
};

// An enabled light, with what can be worked out once.
struct PreparedLight {
  state::Light light;  // Its directions are of unit length.
  bool is_positional;
  bool attenuates;
  bool is_spot;
  bool has_specular;
  float spot_cosine;
  Vector4 halfway;  // Between a distant light and a distant viewer.
};

// The outputs that the last shader before the rasterizer is compiled for. `clipping` is the clip vertex, or a
// distance for each plane that is enabled. Four for each slot of varyings follow, and then those that are
// captured.
namespace vertex_output {
inline constexpr size_t position = 0, clipping = 4, point_size = clipping + limits::clip_planes,
                        layer = point_size + 1, varyings = point_size + 4;
}

// How a geometry shader is joined to the vertex shader.
struct GeometryLinkage {
  struct Input {
    static constexpr uint16_t primitive_id = UINT16_MAX;
    uint16_t vertex;
    uint16_t output;  // The vertex shader's.
  };

  std::span<const Input> inputs;
  state::Topology topology;
  uint32_t most_vertices;
};

// One of the first two is set.
struct VertexStage {
  const shader::BoundStage& last_shader() const { return *(geometry_shader ? geometry_shader : shader); }

  const Transforms* transforms = nullptr;
  const shader::BoundStage* shader = nullptr;
  const shader::BoundStage* geometry_shader = nullptr;
  const GeometryLinkage* linkage = nullptr;
};

struct GeometryProgram {
  VaryingSlots varyings;
  SlotSet sprite_slots;  // Those in which a point sprite has its own coordinates.
  bool makes_ramps = false;
  state::AttributeSet inputs;
  bool needs_eye = false;
  bool normalizes = false;
  bool clamps_colors = true;
  bool is_streamed = false;  // Its primitives go through a PrimitiveStream.
  bool has_layers = false;

  // From normalized device coordinates to the window's.
  std::array<float, 3> viewport_scale;
  std::array<float, 3> viewport_offset;
  bool viewport_in_guard_band;
  std::span<const Vector4> clip_planes;
  bool clips_position = false;      // They are in clip coordinates, for a shader that has no gl_ClipVertex.
  bool has_clip_distances = false;  // The shader gives those, and only the number of the planes counts.
  float near_plane = -1;            // Its z, in units of w.
  bool clips_depth = true;

  bool lights_vertices = false;
  bool color_index = false;
  bool local_viewer = false;
  bool separate_specular = false;
  Color scene_ambient;
  state::ColorMaterial color_material;
  std::span<const PreparedLight> lights;

  state::FogSource fog_source;
  std::array<const std::array<state::TexGen, 4>*, limits::texture_units> generation{};  // Null for none.

  bool flat = false;
  bool first_vertex_provokes = false;
  bool multisamples = false;
  state::PointState point;
  state::LineState line;
  state::PolygonState polygon;  // With multisampling, neither it nor the line is smooth.
  float depth_scale;            // What a depth of 1 is in the depth buffer.
  // OpenGL ES's way: a wide point or line is scissored to the viewport, and does not vanish when its centre
  // leaves.
  bool scissors_points_and_lines = false;
  Box drawable_area;
  Box polygon_area;  // Scissoring to the viewport is what clips a polygon inside the guard band.

  bool culls(state::Face face) const { return polygon.culls && includes(polygon.culled, face); }
  // Whether some polygons may be drawn as lines or points.
  bool has_outlines() const {
    return (!culls(state::front_face) && polygon.mode[state::front_face] != state::PolygonMode::fill) ||
           (!culls(state::back_face) && polygon.mode[state::back_face] != state::PolygonMode::fill);
  }
  // The constant part of the polygon offset, in the depth buffer's units. Near 2^24, a float resolves two.
  float constant_depth_offset() const { return 2 * polygon.offset_units; }
};

}  // namespace telegl
