// The pixels of glBlitFramebuffer (OpenGL 3.0 §4.3.3).
#pragma once

#include "render-core/state/context/context.h"

namespace telegl {

class ThreadPool;

// All drawing has been done. A pixel whose source lies outside the read framebuffer stays as it is.
void run_blit(const state::Context& gl, const state::Blit& blit, ThreadPool& threads);

}  // namespace telegl
