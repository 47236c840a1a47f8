// The formats that OpenGL ES takes for textures, copies and reads (ES 2.0 §3.6.2, §3.7, §4.3.1; ES 3.0 §3.8.3
// to §3.8.6, §4.3.2). It converts between few.
#include <algorithm>

#include "render-core/state/dispatch/es.h"
#include "render-core/state/dispatch/es_formats.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// EXT_read_format_bgra.
constexpr FormatAndType bgra_reads[] = {{GL_BGRA, GL_UNSIGNED_BYTE},
                                        {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV},
                                        {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV}};

Result<> require_known(const Context& gl, FormatAndType pixels) {
  if (!es_has(gl.profile, {.format = pixels.format})) return not_accepted("format", pixels.format);
  if (!es_has(gl.profile, {.type = pixels.type})) return not_accepted("type", pixels.type);
  return {};
}

Result<> require_combination(const Context& gl, std::optional<GLenum> internal_format, FormatAndType pixels) {
  const auto [format, type] = pixels;
  if (es_has(gl.profile, {internal_format, format, type})) return {};
  if (!es_has(gl.profile, {.format = format, .type = type}))
    return invalid_operation("type {} does not go with format {}", Enum{type}, Enum{format});
  return invalid_operation("internalformat {} does not take {} of {}", Enum{*internal_format}, Enum{format},
                           Enum{type});
}

Result<> require_no_border(int border) {
  if (border != 0) return invalid_value("OpenGL ES has no texture borders");
  return {};
}

Result<> check_definition(const Context& gl, GLenum internal_format, int border) {
  if (!es_has(gl.profile, {.internal_format = internal_format}))
    return invalid_value("internalformat {} is not accepted", Enum{internal_format});
  return require_no_border(border);
}

// EXT_texture_compression_s3tc: its formats take the pixels that their base formats do.
GLenum upload_format(const Context& gl, GLenum name) {
  if (name < GL_COMPRESSED_RGB_S3TC_DXT1_EXT || name > GL_COMPRESSED_RGBA_S3TC_DXT5_EXT ||
      !gl.profile.has_enum(name))
    return name;
  return name == GL_COMPRESSED_RGB_S3TC_DXT1_EXT ? GL_RGB : GL_RGBA;
}

Result<> check_upload(const Context& gl, GLenum name, int border, FormatAndType pixels) {
  const GLenum internal_format = upload_format(gl, name);
  TRY(require_known(gl, pixels));
  TRY(check_definition(gl, internal_format, border));
  return require_combination(gl, internal_format, pixels);
}

// The image whose format a change is held to. Null in ES 1.1, and where the handler will find no image.
const TextureImage* changed_image(const Context& gl, GLenum target_name, int level) {
  Result<TextureTarget> target = texture_target(target_name);
  if (gl.profile.api == Api::gles1 || !target || level < 0 || level >= limits::texture_levels) return nullptr;
  const TextureImage& image = gl.texture_unit().bound[target->kind]->faces[target->face][level];
  return image.defined ? &image : nullptr;
}

Result<> check_change(const Context& gl, GLenum target, int level, FormatAndType pixels) {
  TRY(require_known(gl, pixels));
  const TextureImage* image = changed_image(gl, target, level);
  return require_combination(
      gl, image ? std::optional(upload_format(gl, image->internal_format)) : std::nullopt, pixels);
}

// ES 2.0 table 3.9, ES 3.0 table 3.15: a copy may drop components, but cannot add one or change their kind.
Result<> require_copy_to(const Context& gl, const InternalFormat& wanted) {
  const PixelFormat& to = wanted.format;
  const Enum name{wanted.name};
  if (!to.is_color() || wanted.is_compressed())
    return invalid_operation("OpenGL ES does not copy to an image of {}", name);
  const Attachment& source = read_colors(gl);
  if (!source.exists()) return {};
  for (size_t channel = 0; channel < 4; ++channel)
    if (to.fields[channel].bits != 0 && source.format.fields[channel].bits == 0)
      return invalid_operation("{} needs a colour buffer with {}", name,
                               std::array{"red", "green", "blue", "alpha"}[channel]);
  if (to.numeric != source.format.numeric)
    return invalid_operation("{} holds another kind of number than the colour buffer", name);
  if (gl.profile.has_version_3() && to.color_space != source.encoding)
    return invalid_operation("only one of {} and the colour buffer is sRGB", name);
  return {};
}

// ES 3.0 §3.8.5: a defining copy keeps the colour buffer's resolution, and no unsized format has more than 8
// bits.
Result<> require_same_resolution(const Context& gl, const InternalFormat& wanted) {
  const Attachment& source = read_colors(gl);
  for (size_t channel = 0; source.exists() && channel < 4; ++channel) {
    const int has = source.format.fields[channel].bits, takes = wanted.format.fields[channel].bits;
    if (is_unsized(wanted.name) ? has > 8 : takes != 0 && takes != has)
      return invalid_operation("{} does not have the colour buffer's {} bits in a component",
                               Enum{wanted.name}, has);
  }
  return {};
}

Result<> check_sub_copy(const Context& gl, GLenum target, int level) {
  const TextureImage* image = changed_image(gl, target, level);
  return image ? require_copy_to(gl, {image->internal_format, image->format, image->compression})
               : Result<>{};
}

bool has_compressed(const Context& gl, GLenum name) {
  return std::ranges::count(es_compressed_formats(gl.profile), name) > 0;
}

Result<> check_storage(const Context& gl, GLenum internal_format) {
  if (es_has(gl.profile, {.internal_format = internal_format})) return {};
  if (has_compressed(gl, internal_format) && internal_format != es::etc1_rgb8) return {};
  return not_accepted("internalformat", internal_format);
}

// What any colour buffer of a numeric class can be read as.
FormatAndType general_read_format(NumericClass numeric) {
  if (is_integer(numeric))
    return {GL_RGBA_INTEGER, static_cast<GLenum>(is_signed(numeric) ? GL_INT : GL_UNSIGNED_INT)};
  return {GL_RGBA, static_cast<GLenum>(is_float(numeric) ? GL_FLOAT : GL_UNSIGNED_BYTE)};
}

}  // namespace

Result<> check_es_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/, int internal_format,
                               int /*width*/, int /*height*/, int border, GLenum format, GLenum type,
                               Pixels) {
  return check_upload(gl, internal_format, border, {format, type});
}

Result<> check_es_tex_image_3d(const Context& gl, GLenum /*target*/, int /*level*/, int internal_format,
                               int /*width*/, int /*height*/, int /*depth*/, int border, GLenum format,
                               GLenum type, Pixels) {
  return check_upload(gl, internal_format, border, {format, type});
}

Result<> check_es_tex_sub_image_2d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                   int /*yoffset*/, int /*width*/, int /*height*/, GLenum format, GLenum type,
                                   Pixels) {
  return check_change(gl, target, level, {format, type});
}

Result<> check_es_tex_sub_image_3d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                   int /*yoffset*/, int /*zoffset*/, int /*width*/, int /*height*/,
                                   int /*depth*/, GLenum format, GLenum type, Pixels) {
  return check_change(gl, target, level, {format, type});
}

Result<> check_es_copy_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/,
                                    GLenum internal_format, int /*x*/, int /*y*/, int /*width*/,
                                    int /*height*/, int border) {
  if (gl.profile.has_version_3() && !es_has(gl.profile, {.internal_format = internal_format}))
    return not_accepted("internalformat", internal_format);
  TRY(check_definition(gl, internal_format, border));
  const InternalFormat& wanted = *find_internal_format(gl.profile, internal_format);
  TRY(require_copy_to(gl, wanted));
  return gl.profile.has_version_3() ? require_same_resolution(gl, wanted) : Result<>{};
}

Result<> check_es_copy_tex_sub_image_2d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                        int /*yoffset*/, int /*x*/, int /*y*/, int /*width*/,
                                        int /*height*/) {
  return check_sub_copy(gl, target, level);
}

Result<> check_es_copy_tex_sub_image_3d(const Context& gl, GLenum target, int level, int /*xoffset*/,
                                        int /*yoffset*/, int /*zoffset*/, int /*x*/, int /*y*/, int /*width*/,
                                        int /*height*/) {
  return check_sub_copy(gl, target, level);
}

// A paletted format has rules of its own.
Result<> check_es_compressed_tex_image_2d(const Context& gl, GLenum /*target*/, int /*level*/,
                                          GLenum internal_format, int /*width*/, int /*height*/, int border,
                                          int /*bytes*/, Pixels) {
  if (!has_compressed(gl, internal_format)) return not_accepted("internalformat", internal_format);
  return is_paletted(internal_format) ? Result<>{} : require_no_border(border);
}

Result<> check_es_compressed_tex_image_3d(const Context& gl, GLenum /*target*/, int /*level*/,
                                          GLenum internal_format, int /*width*/, int /*height*/,
                                          int /*depth*/, int border, int /*bytes*/, Pixels) {
  if (!has_compressed(gl, internal_format)) return not_accepted("internalformat", internal_format);
  if (internal_format == es::etc1_rgb8) return invalid_operation("ETC1 has no arrays");
  return require_no_border(border);
}

Result<> check_es_tex_storage_2d(const Context& gl, GLenum /*target*/, int /*levels*/, GLenum internal_format,
                                 int /*width*/, int /*height*/) {
  return check_storage(gl, internal_format);
}

Result<> check_es_tex_storage_3d(const Context& gl, GLenum /*target*/, int /*levels*/, GLenum internal_format,
                                 int /*width*/, int /*height*/, int /*depth*/) {
  return check_storage(gl, internal_format);
}

// ES 2.0 §3.7.11, ES 3.0 §3.8.10.5, and OES_depth_texture.
Result<> check_es_generate_mipmap(const Context& gl, GLenum target) {
  const Texture& texture = *gl.texture_unit().bound[TRY(object_target(target))];
  const TextureImage& base =
      texture.faces[0][std::min(texture.level_limits().base, limits::texture_levels - 1)];
  const bool suits = is_unsized(base.internal_format) ||
                     (is_color_renderable(gl.profile, base.internal_format, base.format) &&
                      !base.format.has_integer_colors());
  if (base.is_compressed() || !base.format.is_color() || !suits)
    return invalid_operation("OpenGL ES makes no mipmaps of {}", Enum{base.internal_format});
  return {};
}

Result<> check_es_read_pixels(const Context& gl, int /*x*/, int /*y*/, int /*width*/, int /*height*/,
                              GLenum format, GLenum type) {
  const FormatAndType wanted{format, type};
  const NumericClass numeric = read_colors(gl).format.numeric;
  if (wanted == general_read_format(numeric) || wanted == implementation_read_format(gl)) return {};
  if (is_normalized(numeric) && gl.profile.has(Feature::EXT_read_format_bgra) &&
      std::ranges::count(bgra_reads, wanted))
    return {};
  TRY(require_known(gl, wanted));
  if (gl.profile.has_version_3()) TRY(require_source(gl, BaseFormat::rgba));
  return invalid_operation("OpenGL ES does not read {} as {}", Enum{format}, Enum{type});
}

}  // namespace telegl::state
