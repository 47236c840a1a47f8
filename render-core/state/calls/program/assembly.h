// What the shim's own entry points need of ARB_vertex_program and ARB_fragment_program.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

Result<AssemblyTarget*> assembly_target(Context& gl, GLenum target);

}  // namespace telegl::state
