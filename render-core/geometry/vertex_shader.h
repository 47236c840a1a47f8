// Shades and projects a job's vertices, a vector at a time (OpenGL 2.1 §2.11 to §2.15).
#pragma once

#include "render-core/geometry/assembly.h"

namespace telegl {

// The planes that a vertex lies outside, a bit for each.
namespace outside {
inline constexpr uint32_t sides = 0xF;  // Left, right, bottom and top.
inline constexpr uint32_t near = 0x10;
inline constexpr uint32_t near_or_far = 0x30;
inline constexpr int first_user_plane = 6;
inline constexpr uint32_t user_planes = 0x3FC0;
inline constexpr uint32_t guard_band = 0xF0000;   // Its four sides are set together.
inline constexpr uint32_t the_finite = 0x100000;  // A coordinate is infinite or NaN.

// A primitive whose vertices all share one of these cannot be seen.
inline constexpr uint32_t any_real_plane = sides | near_or_far | user_planes;
}  // namespace outside

// By Slot. It is all that the later stages know of a vertex.
struct ShadedVertices {
  Vector4 clip_position(Slot slot) const {
    return {clip[0][slot], clip[1][slot], clip[2][slot], clip[3][slot]};
  }

  // Only the job's own vertices have these.
  std::array<Scratch<float>, 4> clip;
  std::array<Scratch<double>, limits::clip_planes> clip_distances;  // For the planes that are enabled.
  Scratch<float> point_sizes;  // Before they are clamped, if any point may be drawn.
  Scratch<float> edge_flags;   // If any polygon may be drawn as an outline.

  // Clipping adds to these.
  Scratch<Vector4> positions;  // Window x, y and z, and 1 over clip w.
  Scratch<uint32_t> outcodes;
  Scratch<Vector4> varyings;
  uint32_t outside_any;
  uint32_t outside_all;
};

void shade_vertices(const DrawCall& draw, const Assembly& assembly, ShadedVertices& shaded);

// Only runs the vertex shader. Each vertex becomes its outputs, in fours.
void run_vertex_shader(const DrawCall& draw, const Assembly& assembly, Scratch<Vector4>& vertices);

}  // namespace telegl
