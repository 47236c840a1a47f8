// Names the scalars that go into a stage and come out of it, whatever a shader calls them.
#pragma once

#include <compare>
#include <cstdint>

namespace telegl::shader {

enum class Port : uint8_t {
  none,       // An output that is always 0.
  attribute,  // Four components for each state::Attribute.
  position,
  clip_vertex,
  point_size,
  // From one stage to the next.
  color,  // The primary, then the secondary.
  back_color,
  fog_coordinate,
  texture_coordinate,
  varying,  // By glsl::Varying::offset.
  centroid_varying,
  // Of fragments.
  window_position,  // With the clip w.
  front_facing,
  point_coordinate,
  fragment_color,  // Four components for each draw buffer.
  depth,
  discarded,
};

struct Signal {
  auto operator<=>(const Signal&) const = default;

  Port port = Port::none;
  uint16_t component = 0;
};

}  // namespace telegl::shader
