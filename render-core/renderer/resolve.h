// Takes the mean of a multisampled colour buffer's samples (OpenGL 1.5 §4.1.11).
#pragma once

#include "render-core/fragment/fragment_program.h"

namespace telegl {

class ThreadPool;

// `mean` has the layout of the samples, and the size of `region`. Integers come from the first sample,
// and samples whose format says sRGB are averaged as linear values.
void resolve(const RenderTarget& samples, const Rect& region, const ImageView& mean, ThreadPool& threads);

}  // namespace telegl
