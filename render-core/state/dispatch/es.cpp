#include "render-core/state/dispatch/es.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// OES_read_format: what glReadPixels takes beside RGBA bytes.
constexpr GLenum second_read_format = GL_RGB;
constexpr GLenum second_read_type = GL_UNSIGNED_SHORT_5_6_5;

bool is_base_format(GLenum format) { return format >= GL_ALPHA && format <= GL_LUMINANCE_ALPHA; }

// Table 3.4.
Result<> check_pixels(GLenum format, GLenum type) {
  if (!is_base_format(format)) return not_accepted("format", format);
  if (type != GL_UNSIGNED_BYTE && type != GL_UNSIGNED_SHORT_5_6_5 && type != GL_UNSIGNED_SHORT_4_4_4_4 &&
      type != GL_UNSIGNED_SHORT_5_5_5_1)
    return not_accepted("type", type);
  return {};
}

// §3.7.1.
Result<> check_definition(GLenum internal_format, GLenum border) {
  if (!is_base_format(internal_format))
    return invalid_value("internalformat {} is not accepted", Enum{internal_format});
  if (border != 0) return invalid_value("OpenGL ES has no texture borders");
  return {};
}

// Table 3.9: a copy drops components, and makes none up.
Result<> check_copy(const Context& gl, GLenum format) {
  if (format != GL_RGB && format != GL_LUMINANCE && !gl.read_framebuffer->config.alpha)
    return invalid_operation("{} needs a colour buffer with alpha", Enum{format});
  return {};
}

Values bits_of(const Matrix& matrix) { return std::bit_cast<std::array<int32_t, 16>>(matrix.elements); }

}  // namespace

Result<> check_es_call(const Context& gl, const CallTraits& call, std::span<const double> arguments) {
  const auto argument = [&](size_t place) { return static_cast<GLenum>(nearest<int64_t>(arguments[place])); };
  switch (call.opcode) {
    case call::Materialf::traits.opcode:
    case call::Materialfv::traits.opcode:
      if (argument(0) != GL_FRONT_AND_BACK) return not_accepted("face", argument(0));
      return {};
    case call::TexImage2D::traits.opcode:
      TRY(check_pixels(argument(6), argument(7)));
      TRY(check_definition(argument(2), argument(5)));
      if (argument(2) != argument(6))
        return invalid_operation("internalformat {} is not format {}", Enum{argument(2)}, Enum{argument(6)});
      return {};
    case call::TexSubImage2D::traits.opcode: return check_pixels(argument(6), argument(7));
    case call::CopyTexImage2D::traits.opcode:
      TRY(check_definition(argument(2), argument(7)));
      return check_copy(gl, argument(2));
    case call::ReadPixels::traits.opcode: {
      const GLenum format = argument(4), type = argument(5);
      TRY(check_pixels(format, type));
      if (format == GL_RGBA && type == GL_UNSIGNED_BYTE) return {};
      if (format == second_read_format && type == second_read_type) return {};
      return invalid_operation("OpenGL ES does not read {} as {}", Enum{format}, Enum{type});
    }
    default: return {};
  }
}

std::optional<Values> query_es(Context& gl, GLenum pname) {
  if (gl.profile != Profile::es_1_1) return std::nullopt;
  std::array<GLenum, GL_PALETTE8_RGB5_A1_OES - GL_PALETTE4_RGB8_OES + 1> paletted{};
  std::iota(paletted.begin(), paletted.end(), GL_PALETTE4_RGB8_OES);
  switch (pname) {
    case GL_IMPLEMENTATION_COLOR_READ_FORMAT: return second_read_format;
    case GL_IMPLEMENTATION_COLOR_READ_TYPE: return second_read_type;
    case GL_NUM_COMPRESSED_TEXTURE_FORMATS: return paletted.size();
    case GL_COMPRESSED_TEXTURE_FORMATS: return paletted;
    case es::modelview_matrix_bits: return bits_of(gl.modelview.top);
    case es::projection_matrix_bits: return bits_of(gl.projection.top);
    case es::texture_matrix_bits: return bits_of(gl.texture_unit().matrices.top);
    default: return std::nullopt;
  }
}

}  // namespace telegl::state
