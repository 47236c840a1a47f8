// Names the scalars that go into a stage and come out of it, whatever a shader calls them. Each is a float's
// bits, or else an integer's.
#pragma once

#include <compare>
#include <cstdint>
#include <tuple>

#include "render-core/glsl/base/qualifiers.h"

namespace telegl::shader {

using glsl::Interpolation;

enum class Port : uint8_t {
  none,       // An output that is always 0.
  attribute,  // Four components for each state::Attribute.
  vertex_id,
  instance_id,
  position,
  clip_vertex,
  point_size,
  layer,
  // From one stage to the next.
  color,  // The primary, then the secondary.
  back_color,
  fog_coordinate,
  texture_coordinate,
  clip_distance,
  primitive_id,
  varying,  // By glsl::Global::offset.
  // Of fragments.
  window_position,  // With the clip w.
  front_facing,
  point_coordinate,
  fragment_color,  // Four components for each draw buffer.
  second_color,    // For dual-source blending.
  depth,
  discarded,
};

struct Signal {
  // What to ask the stage before for.
  Signal plain() const { return {port, component}; }

  bool operator==(const Signal&) const = default;
  // The inputs of one port that are interpolated alike follow each other.
  auto operator<=>(const Signal& other) const {
    return std::tie(vertex, port, interpolation, is_centroid, component) <=>
           std::tie(other.vertex, other.port, other.interpolation, other.is_centroid, other.component);
  }

  Port port = Port::none;
  uint16_t component = 0;

  // Only of a fragment shader's inputs. Only a colour can be without an interpolation.
  Interpolation interpolation = Interpolation::none;
  bool is_centroid = false;
  // Only of a geometry shader's inputs.
  uint8_t vertex = 0;
};

}  // namespace telegl::shader
