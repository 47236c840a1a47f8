// The one pixel pipeline: load, stages, store (OpenGL 1.5 §3.6.4, §3.6.5 and §4.3.2).
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/pixel_transfer.h"

namespace telegl {

class ThreadPool;

struct TransferOptions {
  // Null where GL applies none, as in glGetTexImage.
  const PixelOperations* operations = nullptr;
  // Luminance from the client goes to red, green and blue. Otherwise it goes to red alone (table 6.1).
  bool spread_luminance = false;
  // Luminance for glReadPixels is the sum of red, green and blue. Otherwise it is red (table 3.15).
  bool sum_luminance = false;
};

// Converts `source` into `destination`, which has the same size and does not overlap it, touching no
// other memory. Colours and colour indices become colours, clamped to [0, 1] and rounded to nearest;
// depths become depths; indices become indices. Large images are split across `threads`.
void transfer(const ConstImageView& source, const ImageView& destination, const TransferOptions& options,
              ThreadPool& threads);

}  // namespace telegl
