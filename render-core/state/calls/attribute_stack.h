// Saving, restoring and copying groups of state (OpenGL 1.5 §6.1.15).
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// glXCopyContext: as if `from` had pushed the groups of `mask`, and `to` had popped them.
void copy_attributes(const Context& from, Context& to, GLbitfield mask);

}  // namespace telegl::state
