// What the render core hands back for a call that reads.
#pragma once

#include <memory>

#include "render-core/maths/rect.h"
#include "render-core/state/images/pixel_format.h"

namespace telegl {

// `part` of the image that the call asked for, in tight rows.
struct Readback {
  Rect part;
  PixelFormat format;
  std::shared_ptr<const std::byte[]> rows;
};

}  // namespace telegl
