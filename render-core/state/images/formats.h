// The tables that turn GL's names for formats and types into PixelFormats.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <span>

#include "render-core/state/api/result.h"
#include "render-core/state/images/pixel_format.h"

namespace telegl::state {

struct InternalFormat {
  GLenum name;
  PixelFormat format;  // Of a compressed format, that of its decoded texels.
  Compression compression = Compression::none;

  bool is_compressed() const { return compression != Compression::none; }
};

// The 38 formats of the glCopyTexImage2D man page.
std::span<const InternalFormat> internal_formats();

// One of those, or a depth, S3TC or sRGB format. Null if `name` is none of them.
const InternalFormat* find_internal_format(GLenum name);

// Whether an internal format has stencil values, which lie beside its depths as formats::stencil8.
constexpr bool has_stencil(GLenum name) { return name == GL_DEPTH_STENCIL || name == GL_DEPTH24_STENCIL8; }

// Whether an internal format's colours are decoded when they are sampled (EXT_texture_sRGB).
constexpr bool is_srgb(GLenum name) {
  return name >= GL_SRGB && name <= GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT;
}

// The layout of client memory that a `format` and `type` pair describes (OpenGL 1.5 §3.6.4).
struct ClientFormat {
  PixelFormat pixel;
  int element_bytes = 0;     // The unit of byte swapping: one component, or one packed pixel.
  bool has_stencil = false;  // GL_DEPTH_STENCIL: the same pixels are formats::stencil8 too.
};
Result<ClientFormat> client_format(GLenum format, GLenum type);

}  // namespace telegl::state
