// The tables that turn GL's names for formats and types into PixelFormats.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <optional>
#include <span>

#include "render-core/state/api/result.h"
#include "render-core/state/images/compression.h"
#include "render-core/state/images/pixel_format.h"

namespace telegl::state {

struct InternalFormat {
  GLenum name;
  PixelFormat format;  // Of a compressed format, that of its decoded texels.
  Compression compression{};

  bool is_compressed() const { return compression.codec != Codec::none; }
};

// The 38 formats of the glCopyTexImage2D man page.
std::span<const InternalFormat> internal_formats();

// One of those, or a depth, S3TC or sRGB format. Null if `name` is none of them.
const InternalFormat* find_internal_format(GLenum name);

// What a texture stores for a generic compressed format, under the name that queries report. Null if `name`
// is not such a format.
const InternalFormat* find_generic_compressed_format(GLenum name);

// An internal format that only OpenGL ES has. Null for any other name.
const InternalFormat* find_es_format(GLenum name);

// What a renderbuffer stores: an uncompressed internal format, or a stencil format. Null for any other name.
const InternalFormat* find_renderbuffer_format(GLenum name);

// What the pixels of a client `format` hold, whatever their type. Nothing if the name is unknown.
std::optional<BaseFormat> client_base_format(GLenum format);

// The layout of client memory that a `format` and `type` pair describes (OpenGL 1.5 §3.6.4).
struct ClientFormat {
  PixelFormat pixel;
  int element_bytes = 0;  // The unit of byte swapping: one component, or one packed pixel.
};
Result<ClientFormat> client_format(GLenum format, GLenum type);

}  // namespace telegl::state
