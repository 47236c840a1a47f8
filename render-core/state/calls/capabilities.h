// The flags that glEnable sets.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// Null if `name` is neither a capability nor a vertex array.
const bool* find_flag(Context& gl, GLenum name);

// Copies what GL_ENABLE_BIT covers.
void copy_capabilities(const AttributeGroups& from, AttributeGroups& to);

}  // namespace telegl::state
