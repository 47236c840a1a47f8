// The groups of state that drawing depends on, by which a context tells its renderer what has changed.
#pragma once

#include <cstdint>

namespace telegl::state {

// A set of groups. Current attributes, the raster position and vertex arrays are in none: each draw reads
// them.
enum class Changes : uint16_t {
  none = 0,
  matrices = 1 << 0,       // The modelview, projection and texture matrices.
  vertices = 1 << 1,       // Lighting, normals, clip planes and generated coordinates.
  viewport = 1 << 2,       // With the depth range and the scissor.
  rasterization = 1 << 3,  // Points, lines, polygons and multisampling.
  textures = 1 << 4,       // Bindings, images, parameters and environments.
  fog = 1 << 5,            // With the colour sum.
  tests = 1 << 6,          // Alpha, stencil and depth, with their write masks, and occlusion queries.
  outputs = 1 << 7,        // Blending, logical operations and colour masks.
  framebuffer = 1 << 8,    // Its images, and the choice of draw buffers.
  program = 1 << 9,        // The programmable stages, and the units that their samplers name.
  uniforms = 1 << 10,
  all = (1 << 11) - 1,
};

constexpr Changes operator|(Changes a, Changes b) {
  return static_cast<Changes>(static_cast<uint16_t>(a) | static_cast<uint16_t>(b));
}
constexpr Changes& operator|=(Changes& a, Changes b) { return a = a | b; }
constexpr bool overlap(Changes a, Changes b) {
  return (static_cast<uint16_t>(a) & static_cast<uint16_t>(b)) != 0;
}

}  // namespace telegl::state
