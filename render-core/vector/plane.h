// Values for many lanes, laid out for vectors to load whole.
#pragma once

#include <cstddef>

namespace telegl {

// More spends less on starting each stage, and fewer leave more of the first-level cache free.
inline constexpr size_t plane_lanes = 512;
// The narrowest vector has four lanes.
inline constexpr size_t most_plane_vectors = plane_lanes / 4;

// A vector of the first component, one of the second and so on, and then the same for the next lanes.
template <size_t Components>
struct Plane {
  alignas(64) float values[Components * plane_lanes];
};

}  // namespace telegl
