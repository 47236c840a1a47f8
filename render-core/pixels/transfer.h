// The one pixel pipeline: load, stages, store (OpenGL 1.5 §3.6.4, §3.6.5 and §4.3.2).
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/pixel_transfer.h"

namespace telegl {

class ThreadPool;
struct Imaging;

struct TransferOptions {
  // Null where GL applies none, as in glGetTexImage.
  const PixelOperations* operations = nullptr;
  // Luminance from the client goes to red, green and blue. Otherwise it goes to red alone (table 6.1).
  bool spread_luminance = false;
  // Luminance for glReadPixels is the sum of red, green and blue. Otherwise it is red (table 3.15).
  bool sum_luminance = false;
  // Only the entries of the imaging subset's tables go to floats without being clamped.
  bool clamp_floats = true;
  // Follows `operations` where the destination holds colours. Null for none.
  const Imaging* imaging = nullptr;
};

// Converts `source` into `destination`, which has the size of the result and does not overlap it, touching no
// other memory. Colours and colour indices become colours, clamped to [0, 1] and rounded to nearest;
// depths become depths; indices become indices. Large images are split across `threads`.
void transfer(const ConstImageView& source, const ImageView& destination, const TransferOptions& options,
              ThreadPool& threads);

// The same for the part of the result that starts at `corner`, whose x is a multiple of 8. The imaging
// stages may make the result smaller than the source, or discard it and leave `destination` alone.
void transfer_part(const ConstImageView& source, Point corner, const ImageView& destination,
                   const TransferOptions& options, ThreadPool& threads);

}  // namespace telegl
