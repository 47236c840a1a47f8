// Converts the red, green and blue of colours between sRGB and linear values, as blending does.
#pragma once

#include <span>

#include "render-core/maths/matrix.h"

namespace telegl {

void decode_srgb(std::span<Vector4> colors);
void encode_srgb(std::span<Vector4> colors);

}  // namespace telegl
