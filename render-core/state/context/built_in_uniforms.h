// The fixed-function state that shaders read as uniforms, such as gl_ModelViewMatrix (GLSL 1.20 §7.5).
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// Brings those of the executable up to date, and returns whether any has changed. `changes` are the groups
// that have changed since it last drew in this context, or include Changes::program if that is not known.
bool refresh_built_in_uniforms(const Context& gl, Executable& executable, Changes changes);

// Whether any of them depends on the current materials.
bool reads_materials(Executable& executable);

}  // namespace telegl::state
