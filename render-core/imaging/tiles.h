// Runs a transfer in which pixels are not independent: one that convolves them or gathers statistics.
#pragma once

#include "render-core/pixels/conversion.h"

namespace telegl {

class ThreadPool;

// Makes the part of the result that starts at `corner` and has the size of `destination`.
void transfer_in_tiles(const Conversion& conversion, const ConstImageView& source, Point corner,
                       const ImageView& destination, ThreadPool& threads);

}  // namespace telegl
