// The accumulation buffer (OpenGL 1.5 §4.2.4).
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/state/context/context.h"

namespace telegl {

class ThreadPool;

uint64_t accumulation_pixel(const Color& color);

// `colors` is the read buffer's part of `area`, for an operation that reads it.
void run_accumulation(const state::Context& gl, state::AccumulationOperation operation, float value,
                      const Rect& area, const ConstImageView& colors, ThreadPool& threads);

}  // namespace telegl
