// Where OpenGL ES differs from desktop OpenGL by more than which calls and enums it has.
#pragma once

#include <optional>
#include <span>

#include "render-core/state/api/es_names.h"
#include "render-core/state/dispatch/call.h"

namespace telegl::state {

// The state that ES alone has, or has differently. Nothing in another API.
std::optional<Values> query_es(Context& gl, GLenum pname);

// What OpenGL ES 3.0 stores for an unsized internal format that is given pixels of `type` (its table 3.12).
// GL_NONE for a sized one, and in other profiles.
GLenum es_effective_format(const Profile& profile, GLenum internal_format, GLenum type);

// Every one that it has: the ten paletted formats, or the four of S3TC and what version 3 adds.
std::vector<GLenum> es_compressed_formats(const Profile& profile);

// OES_compressed_paletted_texture, whose glCompressedTexImage2D defines levels 0 to -`level`.
bool is_paletted(GLenum format);
Result<> paletted_tex_image(Context& gl, GLenum target, int level, GLenum format, Size size, int border,
                            int64_t byte_count, std::span<const std::byte> data);

}  // namespace telegl::state
