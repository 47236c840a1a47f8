// Turns glClear and glClearBuffer into the bits that each buffer is to get (OpenGL 3.3 §4.2.3).
#pragma once

#include "render-core/raster/clear.h"
#include "render-core/state/context/context.h"

namespace telegl {

// Every layer of a layered buffer is cleared, though another buffer may have fewer (§4.4.7).
int cleared_layers(const state::Framebuffer& framebuffer);

Clear take_clear(const state::Context& gl, const state::ClearedBuffers& buffers, int layer);

}  // namespace telegl
