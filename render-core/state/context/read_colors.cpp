#include "render-core/state/context/read_colors.h"

#include <algorithm>

namespace telegl::state {
namespace {

constexpr FormatAndType read_as_565{GL_RGB, GL_UNSIGNED_SHORT_5_6_5};

GLenum type_that_holds(const PixelFormat& format) {
  const int bits = std::ranges::max(format.fields, {}, &Field::bits).bits;
  if (is_float(format.numeric)) return bits > 16 ? GL_FLOAT : GL_HALF_FLOAT;
  if (bits == 10 && format.fields[alpha].bits == 2) return GL_UNSIGNED_INT_2_10_10_10_REV;
  if (is_signed(format.numeric)) return bits > 16 ? GL_INT : bits > 8 ? GL_SHORT : GL_BYTE;
  return bits > 16 ? GL_UNSIGNED_INT : bits > 8 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
}

GLenum format_that_holds(const PixelFormat& format) {
  const bool integers = format.has_integer_colors();
  if (format.base != BaseFormat::rgb || format.fields[blue].bits != 0)
    return integers ? GL_RGBA_INTEGER : GL_RGBA;
  if (format.fields[green].bits != 0) return integers ? GL_RG_INTEGER : GL_RG;
  return integers ? GL_RED_INTEGER : GL_RED;
}

}  // namespace

const Attachment& read_colors(const Context& gl) {
  return gl.read_framebuffer->first_of(gl.pixel_modes.read_buffer);
}

Result<> require_colors_like(const Context& gl, const PixelFormat& wanted) {
  const bool has_integers = read_colors(gl).format.has_integer_colors();
  if (has_integers == wanted.has_integer_colors()) return {};
  return invalid_operation("the colour buffer holds {}integers, unlike the format",
                           has_integers ? "" : "no ");
}

// OES_read_format in ES 1.1. Programs take later versions' for the best that there is, so it loses no bits.
FormatAndType implementation_read_format(const Context& gl) {
  const PixelFormat& source = read_colors(gl).format;
  if (gl.profile.api == Api::gles1 || source == packed_format(BaseFormat::rgb, {5, 6, 5, 0}))
    return read_as_565;
  if (source == formats::r11_g11_b10f) return {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV};
  return {format_that_holds(source), type_that_holds(source)};
}

}  // namespace telegl::state
