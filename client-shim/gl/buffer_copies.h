// The shim's copies of buffer objects, and how they are kept equal to the server's. The caller holds the
// lock of the shared objects.
#pragma once

#include "client-shim/gl/context.h"
#include "render-core/state/objects/buffer.h"

namespace telegl::shim {

// Waits for the server only if the copy is stale. `target` is where the buffer is bound, or 0.
wire::Bytes contents(Context& context, state::Buffer& buffer, GLenum target = 0);

// Tells the server of a change to the copy of the buffer that is bound to `target`.
void send_range(Context& context, const state::Buffer& buffer, GLenum target, state::ByteRange range);

}  // namespace telegl::shim
