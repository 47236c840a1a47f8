// Gives a cube's faces borders from their neighbours, so that filtering within a face is seamless (OpenGL 3.3
// §3.8.10).
#pragma once

#include <array>

#include "render-core/pixels/image_view.h"

namespace telegl {

// Both are from +x to -z, and those of `bordered` are two texels larger each way. A border's corner is the
// mean of the three texels that meet there.
void copy_with_seams(const std::array<ConstImageView, 6>& faces, const std::array<ImageView, 6>& bordered);

}  // namespace telegl
