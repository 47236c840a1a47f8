// Where OpenGL ES differs from desktop OpenGL by more than which calls and enums it has.
#pragma once

#include <optional>
#include <span>

#include "render-core/state/api/es_names.h"
#include "render-core/state/dispatch/call.h"

namespace telegl::state {

// The state that ES alone has, or has differently. Nothing in another API.
std::optional<Values> query_es(Context& gl, GLenum pname);

// The last two arguments that say how pixels lie in a program's memory.
struct FormatAndType {
  GLenum format;
  GLenum type;
  bool operator==(const FormatAndType&) const = default;
};

// What glReadPixels takes beside RGBA bytes.
FormatAndType implementation_read_format(const Context& gl);

// Every one that it has: the ten paletted formats, or the four of S3TC.
std::vector<GLenum> es_compressed_formats(const Profile& profile);

// OES_compressed_paletted_texture, whose glCompressedTexImage2D defines levels 0 to -`level`.
bool is_paletted(GLenum format);
Result<> paletted_tex_image(Context& gl, GLenum target, int level, GLenum format, Size size, int border,
                            int64_t byte_count, std::span<const std::byte> data);

}  // namespace telegl::state
