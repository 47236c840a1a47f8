// Makes a small picture of a colour buffer.
#pragma once

#include "proto/engine.h"
#include "render-core/transfer/transfer.h"

namespace telegl {

// In RGB from the top row down, shrunk by a whole factor. Empty for colour indices, which have no palette
// here.
wire::Readback make_thumbnail(const ConstImageView& colors, int longest_side, ThreadPool& threads);

}  // namespace telegl
