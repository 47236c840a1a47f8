#include "render-core/state/dispatch/es.h"

#include <algorithm>
#include <bit>

#include "render-core/state/context/read_colors.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Values bits_of(const Matrix& matrix) { return std::bit_cast<std::array<int32_t, 16>>(matrix.elements); }

}  // namespace

// ES 1.1 §2.12.2: the two faces have one material.
Result<> check_es_set_material(const Context&, GLenum face, GLenum /*pname*/, const Parameters&) {
  if (face != GL_FRONT_AND_BACK) return not_accepted("face", face);
  return {};
}

std::optional<Values> query_es(Context& gl, GLenum pname) {
  if (!gl.profile.is_es()) return std::nullopt;
  switch (pname) {
    case GL_IMPLEMENTATION_COLOR_READ_FORMAT: return implementation_read_format(gl).format;
    case GL_IMPLEMENTATION_COLOR_READ_TYPE: return implementation_read_format(gl).type;
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS: return es_compressed_formats(gl.profile).size();
    case GL_COMPRESSED_TEXTURE_FORMATS: return es_compressed_formats(gl.profile);
    case es::modelview_matrix_bits: return bits_of(gl.modelview.top);
    case es::projection_matrix_bits: return bits_of(gl.projection.top);
    case es::texture_matrix_bits: return bits_of(gl.texture_unit().matrices.top);
    default: return std::nullopt;
  }
}

}  // namespace telegl::state
