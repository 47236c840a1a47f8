// The one pixel pipeline: load, stages, store (OpenGL 1.5 §3.6.4, §3.6.5 and §4.3.2).
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/pixels/transfer_options.h"

namespace telegl {

class ThreadPool;

// Converts `source` into `destination`, which has the size of the result and does not overlap it, touching no
// other memory. Colours and colour indices become colours, clamped and rounded to nearest; depths become
// depths; indices become indices. Bits outside the destination's `fields`, those of a stencil index among
// them, may be overwritten. Large images are split across `threads`.
void transfer(const ConstImageView& source, const ImageView& destination, const TransferOptions& options,
              ThreadPool& threads);

// The same for the part of the result that starts at `corner`, whose x is a multiple of 8. The imaging
// stages may make the result smaller than the source, or discard it and leave `destination` alone.
void transfer_part(const ConstImageView& source, Point corner, const ImageView& destination,
                   const TransferOptions& options, ThreadPool& threads);

}  // namespace telegl
