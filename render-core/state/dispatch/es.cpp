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
Result<> check_definition(GLenum internal_format, int border) {
  if (!is_base_format(internal_format))
    return invalid_value("internalformat {} is not accepted", Enum{internal_format});
  if (border != 0) return invalid_value("OpenGL ES has no texture borders");
  return {};
}

Values bits_of(const Matrix& matrix) { return std::bit_cast<std::array<int32_t, 16>>(matrix.elements); }

}  // namespace

// §2.12.2: the two faces have one material.
Result<> check_es_set_material(const Context&, GLenum face, GLenum /*pname*/, const Parameters&) {
  if (face != GL_FRONT_AND_BACK) return not_accepted("face", face);
  return {};
}

Result<> check_es_tex_image_2d(const Context&, GLenum /*target*/, int /*level*/, int internal_format,
                               int /*width*/, int /*height*/, int border, GLenum format, GLenum type,
                               Pixels) {
  const auto stored = static_cast<GLenum>(internal_format);
  TRY(check_pixels(format, type));
  TRY(check_definition(stored, border));
  if (stored != format)
    return invalid_operation("internalformat {} is not format {}", Enum{stored}, Enum{format});
  return {};
}

Result<> check_es_tex_sub_image_2d(const Context&, GLenum /*target*/, int /*level*/, int /*xoffset*/,
                                   int /*yoffset*/, int /*width*/, int /*height*/, GLenum format, GLenum type,
                                   Pixels) {
  return check_pixels(format, type);
}

// Table 3.9: a copy may drop components, but cannot add one that the colour buffer lacks.
Result<> check_es_copy_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/,
                                    GLenum internal_format, int /*x*/, int /*y*/, int /*width*/,
                                    int /*height*/, int border) {
  TRY(check_definition(internal_format, border));
  if (internal_format != GL_RGB && internal_format != GL_LUMINANCE && !gl.read_framebuffer->config.alpha)
    return invalid_operation("{} needs a colour buffer with alpha", Enum{internal_format});
  return {};
}

// §4.3.1.
Result<> check_es_read_pixels(const Context&, int /*x*/, int /*y*/, int /*width*/, int /*height*/,
                              GLenum format, GLenum type) {
  TRY(check_pixels(format, type));
  if (format == GL_RGBA && type == GL_UNSIGNED_BYTE) return {};
  if (format == second_read_format && type == second_read_type) return {};
  return invalid_operation("OpenGL ES does not read {} as {}", Enum{format}, Enum{type});
}

std::optional<Values> query_es(Context& gl, GLenum pname) {
  if (gl.profile.api != Api::gles1) return std::nullopt;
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
