// Where a multisampled pixel's samples lie.
#pragma once

#include <array>

#include "render-core/maths/rect.h"
#include "render-core/state/api/limits.h"

namespace telegl {

// The standard rotated grid, in subpixels from the pixel's centre.
inline constexpr std::array<Point, limits::samples> sample_offsets{
    {{-32, -96}, {96, -32}, {-96, 32}, {32, 96}}};

}  // namespace telegl
