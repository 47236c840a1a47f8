// The formats that OpenGL ES takes for textures and reads (ES 2.0 §3.6.2, §3.7, §4.3.1). It converts between
// none.
#include <algorithm>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// Table 3.4, and what the extensions add to it.
struct TexturePixels : FormatAndType {
  FeatureSet features = FeatureSet::all();
};
constexpr TexturePixels texture_pixels[] = {
    {{GL_RGBA, GL_UNSIGNED_BYTE}},
    {{GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4}},
    {{GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1}},
    {{GL_RGB, GL_UNSIGNED_BYTE}},
    {{GL_RGB, GL_UNSIGNED_SHORT_5_6_5}},
    {{GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE}},
    {{GL_LUMINANCE, GL_UNSIGNED_BYTE}},
    {{GL_ALPHA, GL_UNSIGNED_BYTE}},
    {{GL_BGRA, GL_UNSIGNED_BYTE}, {Feature::EXT_texture_format_BGRA8888}},
    {{GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT}, {Feature::OES_depth_texture}},
    {{GL_DEPTH_COMPONENT, GL_UNSIGNED_INT}, {Feature::OES_depth_texture}},
    {{GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8}, {Feature::OES_packed_depth_stencil}},
};

constexpr FormatAndType rgba_bytes{GL_RGBA, GL_UNSIGNED_BYTE};
constexpr FormatAndType rgb565{GL_RGB, GL_UNSIGNED_SHORT_5_6_5};
// EXT_read_format_bgra.
constexpr FormatAndType bgra_reads[] = {{GL_BGRA, GL_UNSIGNED_BYTE},
                                        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV},
                                        {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV}};

// Whether the context has a row of that table with these. One that is left out may be any.
bool has_pixels(const Context& gl, std::optional<GLenum> format, std::optional<GLenum> type) {
  return std::ranges::any_of(texture_pixels, [&](const TexturePixels& row) {
    return row.format == format.value_or(row.format) && row.type == type.value_or(row.type) &&
           row.features.intersects(gl.profile.features);
  });
}

Result<> require_known(const Context& gl, GLenum format, GLenum type) {
  if (!has_pixels(gl, format, std::nullopt)) return not_accepted("format", format);
  if (!has_pixels(gl, std::nullopt, type)) return not_accepted("type", type);
  return {};
}

Result<> require_pair(const Context& gl, GLenum format, GLenum type) {
  if (has_pixels(gl, format, type)) return {};
  return invalid_operation("type {} does not go with format {}", Enum{type}, Enum{format});
}

Result<> require_same_format(GLenum stored, GLenum format) {
  if (stored == format) return {};
  return invalid_operation("internalformat {} is not format {}", Enum{stored}, Enum{format});
}

Result<> require_no_border(int border) {
  if (border != 0) return invalid_value("OpenGL ES has no texture borders");
  return {};
}

// §3.7.1.
Result<> check_definition(const Context& gl, GLenum internal_format, int border) {
  if (!has_pixels(gl, internal_format, std::nullopt))
    return invalid_value("internalformat {} is not accepted", Enum{internal_format});
  return require_no_border(border);
}

const Attachment& color_source(const Context& gl) {
  return gl.read_framebuffer->first_of(gl.pixel_modes.read_buffer);
}

// Table 3.9: a copy may drop components, but cannot add one that the colour buffer lacks.
Result<> require_copy_to(const Context& gl, GLenum format) {
  const std::optional<BaseFormat> base = client_base_format(format);
  if (!base || base == BaseFormat::depth)
    return invalid_operation("OpenGL ES does not copy to an image of {}", Enum{format});
  const Attachment& source = color_source(gl);
  if (format != GL_RGB && format != GL_LUMINANCE && source.exists() && source.format.fields[alpha].bits == 0)
    return invalid_operation("{} needs a colour buffer with alpha", Enum{format});
  return {};
}

// The image whose format ES 2.0 holds a change to. Null in ES 1.1, and where the handler will find no image.
const TextureImage* changed_image(const Context& gl, GLenum target_name, int level) {
  Result<TextureTarget> target = texture_target(target_name);
  if (gl.profile.api == Api::gles1 || !target || level < 0 || level >= limits::texture_levels) return nullptr;
  const TextureImage& image = gl.texture_unit().bound[target->kind]->faces[target->face][level];
  return image.defined ? &image : nullptr;
}

}  // namespace

Result<> check_es_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/, int internal_format,
                               int /*width*/, int /*height*/, int border, GLenum format, GLenum type,
                               Pixels) {
  const auto stored = static_cast<GLenum>(internal_format);
  TRY(require_known(gl, format, type));
  TRY(check_definition(gl, stored, border));
  TRY(require_same_format(stored, format));
  return require_pair(gl, format, type);
}

Result<> check_es_tex_sub_image_2d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                   int /*yoffset*/, int /*width*/, int /*height*/, GLenum format, GLenum type,
                                   Pixels) {
  TRY(require_known(gl, format, type));
  TRY(require_pair(gl, format, type));
  const TextureImage* image = changed_image(gl, target, level);
  return image ? require_same_format(image->internal_format, format) : Result<>{};
}

Result<> check_es_copy_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/,
                                    GLenum internal_format, int /*x*/, int /*y*/, int /*width*/,
                                    int /*height*/, int border) {
  TRY(check_definition(gl, internal_format, border));
  return require_copy_to(gl, internal_format);
}

Result<> check_es_copy_tex_sub_image_2d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                        int /*yoffset*/, int /*x*/, int /*y*/, int /*width*/,
                                        int /*height*/) {
  const TextureImage* image = changed_image(gl, target, level);
  return image ? require_copy_to(gl, image->internal_format) : Result<>{};
}

// §3.7.3. A paletted format has rules of its own.
Result<> check_es_compressed_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/,
                                          GLenum internal_format, int /*width*/, int /*height*/, int border,
                                          int /*bytes*/, Pixels) {
  if (!std::ranges::count(es_compressed_formats(gl.profile), internal_format))
    return not_accepted("internalformat", internal_format);
  return is_paletted(internal_format) ? Result<>{} : require_no_border(border);
}

// §3.7.11, and OES_depth_texture.
Result<> check_es_generate_mipmap(const Context& gl, GLenum target) {
  const TextureImage& base = gl.texture_unit().bound[TRY(object_target(target))]->faces[0][0];
  if (base.is_compressed() || !base.format.is_color())
    return invalid_operation("OpenGL ES makes no mipmaps of {}", Enum{base.internal_format});
  return {};
}

// OES_read_format in ES 1.1. Programs take ES 2.0's for the best that there is, so there it loses no bits.
FormatAndType implementation_read_format(const Context& gl) {
  const PixelFormat& source = color_source(gl).format;
  return gl.profile.api == Api::gles1 || (source.base == BaseFormat::rgb && source.bits == 16) ? rgb565
                                                                                               : rgba_bytes;
}

Result<> check_es_read_pixels(const Context& gl, int /*x*/, int /*y*/, int /*width*/, int /*height*/,
                              GLenum format, GLenum type) {
  const FormatAndType wanted{format, type};
  if (wanted == rgba_bytes || wanted == implementation_read_format(gl)) return {};
  if (gl.profile.has(Feature::EXT_read_format_bgra) && std::ranges::count(bgra_reads, wanted)) return {};
  TRY(require_known(gl, format, type));
  return invalid_operation("OpenGL ES does not read {} as {}", Enum{format}, Enum{type});
}

}  // namespace telegl::state
