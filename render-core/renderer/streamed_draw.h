// Draws whose primitives are needed before they are clipped: by a geometry shader, by transform feedback, or
// to find their layers. Their shaders run at once and on all threads, for a bounded number of jobs at a time.
#pragma once

#include <functional>

#include "render-core/geometry/draw_call.h"
#include "render-core/state/objects/transform_feedback.h"
#include "render-core/threads/thread_pool.h"

namespace telegl {

// Calls `take` with the draw's primitives, in order. They last until it returns.
void stream_draw(const DrawCall& draw, std::span<const state::Run> runs, ThreadPool& threads,
                 const std::function<void(std::span<PrimitiveStream>)>& take);

// Returns how many primitives there was room for.
uint64_t capture_primitives(const DrawCall& draw, const PrimitiveStream& stream, state::Capture& capture);

// Calls `take` with jobs that each hold primitives of one layer, in their order within it.
void split_by_layer(const DrawCall& draw, PrimitiveStream& stream,
                    const std::function<void(const GeometryJob&, uint32_t layer)>& take);

}  // namespace telegl
