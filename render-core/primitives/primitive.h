// A point, line or triangle that is set up for the rasterizer.
#pragma once

#include <array>
#include <cstdint>

#include "render-core/maths/matrix.h"
#include "render-core/maths/rect.h"
#include "render-core/state/api/limits.h"
#include "render-core/state/pipeline/sample_positions.h"

namespace telegl {

// Positions are whole numbers of subpixels from the centre of pixel (0, 0).
inline constexpr int subpixels = 1 << limits::subpixel_bits;

// Geometry is clipped to this band of window coordinates, and scissored within it. It is narrow enough that
// an edge function changes by less than 2^30 across a tile.
inline constexpr int guard_low = -4096;
inline constexpr int guard_high = limits::surface_size + 4096;

// A rectangle of a framebuffer's pixels, in eight bytes. Its right and top are just outside it.
struct Box {
  int16_t left = 0, bottom = 0, right = 0, top = 0;

  static Box of(const Rect& rect) {
    return {static_cast<int16_t>(rect.left()), static_cast<int16_t>(rect.bottom()),
            static_cast<int16_t>(rect.right()), static_cast<int16_t>(rect.top())};
  }
  Rect rect() const { return {{left, bottom}, {right - left, top - bottom}}; }
  bool empty() const { return left >= right || bottom >= top; }

  Box intersection(Box other) const {
    return {std::max(left, other.left), std::max(bottom, other.bottom), std::min(right, other.right),
            std::min(top, other.top)};
  }
  // The smallest that holds both.
  Box hull(Box other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(left, other.left), std::min(bottom, other.bottom), std::max(right, other.right),
            std::max(top, other.top)};
  }
};

// Which pixels of its bounds a primitive covers.
enum class Outline : uint8_t {
  triangle,        // Those inside `corners`, which run anticlockwise.
  small_triangle,  // Likewise, but each of `corners` holds the edge that starts there: see small_extent.
  wide_triangle,   // Also those that it only touches.
  band,            // Those left of the line from corner 0 to 1, and right of its parallel through corner 2.
  box,             // All.
  bitmap,          // Those whose bits are set in the batch's bitmap, which starts at pixel `corners[0]`.
};

// A triangle that spans fewer subpixels has its edges worked out by set-up, in 32 bits. An edge is a and b in
// the halves of x, and c in y, where a i + b j + c is negative outside it, i columns and j rows into the
// bounds.
inline constexpr int small_extent = 100 * subpixels;

// What decides how much of a pixel a primitive covers, beyond its outline: stipples and antialiasing.
enum class CoverageRule : uint8_t {
  plain,
  polygon,  // It may be stippled or smooth.
  line,     // Its parameters are {direction x, y, half width, length} and {stipple count at the origin}.
  disc,     // Its parameters are {radius, opacity}, around the origin.
};

// How a quantity changes from one pixel to the next.
struct Slope {
  float x = 0;
  float y = 0;
};

// The barycentric coordinate of vertex i + 1 at a fragment is weight[i] / divisor, where the weights are 0 at
// the primitive's origin and the divisor is 1. That is perspective-correct, and needs no set-up for each
// varying.
struct Barycentrics {
  Slope divisor;
  std::array<Slope, 2> weight;
};

// A colour that is linear on the screen. Each half of a word is a byte's value with 8 bits of fraction, and
// wraps round: only the pixels inside the triangle need make sense.
struct Ramp {
  static constexpr float one = 255 * 256;
  // It carries half a step, so that dropping the low bytes rounds, and an error cannot take it below zero.
  static constexpr int lift = 128;

  struct Pair {
    uint32_t at_zero, per_column, per_row;
  } red_blue, green_alpha;
};

struct PrimitiveKind {
  Outline outline : 3;
  CoverageRule coverage_rule : 2;
  bool back_facing : 1;
  uint32_t parameters : 24;  // Where those of its coverage rule are among the batch's.
  bool ramped : 1;           // It has a ramp in place of barycentrics and varyings.
};

// It is laid out in groups of 16 bytes, which triangle set-up writes whole.
struct alignas(16) Primitive {
  std::array<Point, 3> corners;
  Box bounds;  // Scissored.

  // Slopes start from here: the first vertex, in pixels from the centre of pixel (0, 0).
  float origin_x = 0;
  float origin_y = 0;
  float depth = 0;  // In units of the depth buffer.
  PrimitiveKind kind{};

  Slope depth_slope;
  union {
    Barycentrics barycentrics{};
    Ramp ramp;
  };

  // Where the vertices' varyings start.
  std::array<uint32_t, 3> vertices{};
  uint32_t provoking = 0;  // Likewise.
};
static_assert(sizeof(Primitive) == 96);

}  // namespace telegl
