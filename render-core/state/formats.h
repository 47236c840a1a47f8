// The tables that turn GL's names for formats and types into PixelFormats.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <span>

#include "render-core/state/pixel_format.h"
#include "render-core/state/result.h"

namespace telegl::state {

struct InternalFormat {
  GLenum name;
  PixelFormat format;
};

// The 38 formats of the glCopyTexImage2D man page.
std::span<const InternalFormat> internal_formats();

// Null if `name` is none of them.
const InternalFormat* find_internal_format(GLenum name);

// The layout of client memory that a `format` and `type` pair describes (OpenGL 1.5 §3.6.4).
struct ClientFormat {
  PixelFormat pixel;
  int element_bytes = 0;  // The unit of byte swapping: one component, or one packed pixel.
};
Result<ClientFormat> client_format(GLenum format, GLenum type);

}  // namespace telegl::state
