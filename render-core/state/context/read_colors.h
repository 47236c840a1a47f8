// The colour buffer that reads and copies take their pixels from.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// It does not exist if none is chosen.
const Attachment& read_colors(const Context& gl);

// Refuses to turn integers into other colours, or the reverse (OpenGL 3.3 §4.3.2).
Result<> require_colors_like(const Context& gl, const PixelFormat& wanted);

// The last two arguments that say how pixels lie in a program's memory.
struct FormatAndType {
  GLenum format;
  GLenum type;
  bool operator==(const FormatAndType&) const = default;
};

// GL_IMPLEMENTATION_COLOR_READ_FORMAT and _TYPE.
FormatAndType implementation_read_format(const Context& gl);

}  // namespace telegl::state
