// Writes the code that turns a texel's bits into numbers.
#pragma once

#include "render-core/shader/ir/arithmetic.h"
#include "render-core/state/images/pixel_format.h"
#include "render-core/state/pipeline/fragment_state.h"

namespace telegl::shader {

// What lies beyond a smaller texel comes along.
using TexelWords = std::array<Int, 4>;
// By Channel. A field that the format lacks is 0, and one of integers holds their bits.
using Fields = std::array<Float, 4>;

Fields decode(const TexelWords& texel, const PixelFormat& format, bool is_srgb);

// OpenGL 2.1 §3.8.14. A reference is first rounded as the texture's depths were.
Truth compare(state::Comparison comparison, Float reference, Float depth, const PixelFormat& format);

}  // namespace telegl::shader
