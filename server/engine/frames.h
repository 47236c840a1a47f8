// Turns a colour buffer into a frame.
#pragma once

#include "proto/engine.h"
#include "render-core/pixels/transfer.h"

namespace telegl {

// Converts and flips in one pass. Throws wire::ProtocolError if `colors` holds indices.
wire::Readback make_frame(const ConstImageView& colors, wire::FrameFormat format, ThreadPool& threads);

}  // namespace telegl
