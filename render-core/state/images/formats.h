// The tables that turn GL's names for formats and types into PixelFormats.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <optional>
#include <span>

#include "render-core/state/api/profile.h"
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

// One of those, or any other of desktop OpenGL but the generic compressed formats. Null if there is none.
const InternalFormat* find_internal_format(GLenum name);
// Null unless the profile has it. OpenGL ES has rules of its own, which refuse more.
const InternalFormat* find_internal_format(const Profile& profile, GLenum name);

// What a texture stores for a generic compressed format, under the name that queries report. Null if `name`
// is not such a format.
const InternalFormat* find_generic_compressed_format(const Profile& profile, GLenum name);

// What a renderbuffer stores: a colour-renderable, depth or stencil format. Null for any other name.
const InternalFormat* find_renderbuffer_format(const Profile& profile, GLenum name);

// Whether an internal format leaves its resolution to the implementation.
bool is_unsized(GLenum name);
// Of an uncompressed image, which was defined with the internal format `name`.
bool is_color_renderable(const Profile& profile, GLenum name, const PixelFormat& format);
// As GL_TEXTURE_RED_TYPE and GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE report it.
GLenum component_type(const PixelFormat& format);

// What the pixels of a client `format` hold, whatever their type. Nothing if the name is unknown.
std::optional<BaseFormat> client_base_format(GLenum format);

// The layout of client memory that a `format` and `type` pair describes (OpenGL 1.5 §3.6.4).
struct ClientFormat {
  PixelFormat pixel;
  int element_bytes = 0;  // The unit of byte swapping: one component, or one packed pixel.
};
Result<ClientFormat> client_format(GLenum format, GLenum type);
// Refuses the names that the profile lacks too.
Result<ClientFormat> client_format(const Profile& profile, GLenum format, GLenum type);

}  // namespace telegl::state
