// Defining, changing, copying and reading texture images (OpenGL 1.5 §3.8.1, §3.8.2, §6.1.3, §6.1.4).
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<TextureImage*> image_at(Context& gl, TextureTarget target, int level) {
  if (level < 0 || level >= limits::texture_levels)
    return invalid_value("level {} is not from 0 to {}", level, limits::texture_levels - 1);
  return &gl.texture(target).faces[0][level];
}

// For a call whose name says how many dimensions its target has.
Result<TextureTarget> target_with(int dimensions, GLenum name) {
  const TextureTarget target = TRY(texture_target(name));
  if (target.dimensions() != dimensions) return not_accepted("target", name);
  return target;
}

Result<TextureImage*> real_image(Context& gl, int dimensions, GLenum target, int level) {
  if (is_proxy(target)) return not_accepted("target", target);
  return image_at(gl, TRY(target_with(dimensions, target)), level);
}

// The image that a sub-image call changes, which must hold all of `region`.
Result<TextureImage*> image_around(Context& gl, int dimensions, GLenum target, int level,
                                   const Rect& region) {
  TextureImage* image = TRY(real_image(gl, dimensions, target, level));
  if (region.size.width < 0 || region.size.height < 0)
    return invalid_value("size {} is negative", region.size);
  if (!image->defined) return invalid_operation("level {} has not been defined", level);
  if (!image->bounds().contains(region))
    return invalid_value("{} does not fit in {}", region, image->bounds());
  return image;
}

// What a defining call asks for. Width and height include the border.
struct Definition {
  int dimensions;
  int level;
  GLenum internal_format;
  Size size;
  int border;
};

// An image without storage. It may be too large, which is no error for a proxy.
Result<TextureImage> describe_image(const Definition& wanted) {
  constexpr GLenum by_component_count[] = {GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_RGB, GL_RGBA};
  const GLenum name = wanted.internal_format;
  const InternalFormat* format = find_internal_format(name - 1 < 4 ? by_component_count[name - 1] : name);
  if (!format) return invalid_value("internalformat {} is not accepted", Enum{name});
  if (wanted.border != 0 && wanted.border != 1)
    return invalid_value("border {} is not 0 or 1", wanted.border);

  const Point border{wanted.border, wanted.dimensions > 1 ? wanted.border : 0};
  for (const auto& [argument, extent, edge] : {std::tuple{"width", wanted.size.width, border.x},
                                               std::tuple{"height", wanted.size.height, border.y}}) {
    if (extent < 0) return invalid_value("{} {} is negative", argument, extent);
    if (extent != 0 && extent < 2 * edge)
      return invalid_value("{} {} has no room for the border", argument, extent);
  }
  return TextureImage{.defined = true,
                      .size = wanted.size,
                      .border = border,
                      .internal_format = name,
                      .format = format->format};
}

Result<> require_room(const TextureImage& image, int level) {
  const int most = limits::texture_size >> level;
  const Size inner = image.inner_size();
  if (inner.width > most || inner.height > most)
    return invalid_value("size {} is over level {}'s limit of {} a side, border aside", image.size, level,
                         most);
  return {};
}

// Storage that is about to be overwritten whole need not be new and zeroed, if the old has the right shape.
std::shared_ptr<Storage> storage_for(Context& gl, const TextureImage& image, const TextureImage& old,
                                     bool overwritten) {
  if (overwritten && old.storage && old.size == image.size && old.format == image.format) return old.storage;
  return gl.renderer.allocate(image.size, image.format, image.depth);
}

Result<ClientFormat> texel_format(GLenum format, GLenum type) {
  if (format == GL_STENCIL_INDEX) return not_accepted("format", format);
  if (format == GL_DEPTH_COMPONENT) return invalid_operation("format {} needs a depth texture", Enum{format});
  return client_format(format, type);
}

Result<> tex_image(Context& gl, GLenum target_name, const Definition& wanted, GLenum format, GLenum type,
                   Pixels pixels) {
  const TextureTarget target = TRY(target_with(wanted.dimensions, target_name));
  TextureImage& slot = *TRY(image_at(gl, target, wanted.level));
  TextureImage image = TRY(describe_image(wanted));
  const ImageLayout layout{image.size, TRY(texel_format(format, type))};
  if (target.proxy) {
    slot = require_room(image, wanted.level) ? image : TextureImage{.internal_format = 0};
    return {};
  }
  TRY(require_room(image, wanted.level));
  image.storage = storage_for(gl, image, slot, !pixels.empty());
  if (!pixels.empty()) gl.renderer.write_texture(gl, layout, pixels, image, image.bounds().origin);
  slot = std::move(image);
  return {};
}

Result<> tex_sub_image(Context& gl, const TextureImage& image, const Rect& region, GLenum format, GLenum type,
                       Pixels pixels) {
  const ImageLayout layout{region.size, TRY(texel_format(format, type))};
  if (!pixels.empty()) gl.renderer.write_texture(gl, layout, pixels, image, region.origin);
  return {};
}

// Texels whose source lies outside the window are zero.
Result<> copy_tex_image(Context& gl, GLenum target, const Definition& wanted, Point corner) {
  TextureImage& slot = *TRY(real_image(gl, wanted.dimensions, target, wanted.level));
  if (wanted.internal_format - 1 < 4)
    return invalid_value("internalformat {} is a component count, which a copy does not accept",
                         wanted.internal_format);
  TextureImage image = TRY(describe_image(wanted));
  TRY(require_room(image, wanted.level));
  TRY(require_buffer(*gl.read_framebuffer, image.format.base));

  const Rect source{corner, image.size};
  image.storage = storage_for(gl, image, slot, gl.read_framebuffer->bounds().contains(source));
  gl.renderer.copy_to_texture(gl, source, image, image.bounds().origin);
  slot = std::move(image);
  return {};
}

// Texels whose source lies outside the window stay as they are.
Result<> copy_tex_sub_image(Context& gl, int dimensions, GLenum target, int level, Point offset,
                            const Rect& source) {
  const TextureImage& image = *TRY(image_around(gl, dimensions, target, level, {offset, source.size}));
  TRY(require_buffer(*gl.read_framebuffer, image.format.base));
  gl.renderer.copy_to_texture(gl, source, image, offset);
  return {};
}

}  // namespace

ImageLayout sizes::texture_layout(GLenum target, Size size, GLenum format, GLenum type) {
  if (is_proxy(target) || std::max(size.width, size.height) > limits::texture_size + 2) return {};
  return image_layout(size, format, type);
}

Result<> tex_image_1d(Context& gl, GLenum target, int level, int internal_format, int width, int border,
                      GLenum format, GLenum type, Pixels pixels) {
  return tex_image(gl, target, {1, level, static_cast<GLenum>(internal_format), {width, 1}, border}, format,
                   type, pixels);
}

Result<> tex_image_2d(Context& gl, GLenum target, int level, int internal_format, int width, int height,
                      int border, GLenum format, GLenum type, Pixels pixels) {
  return tex_image(gl, target, {2, level, static_cast<GLenum>(internal_format), {width, height}, border},
                   format, type, pixels);
}

Result<> tex_sub_image_1d(Context& gl, GLenum target, int level, int xoffset, int width, GLenum format,
                          GLenum type, Pixels pixels) {
  const Rect region{{xoffset, 0}, {width, 1}};
  return tex_sub_image(gl, *TRY(image_around(gl, 1, target, level, region)), region, format, type, pixels);
}

Result<> tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int width,
                          int height, GLenum format, GLenum type, Pixels pixels) {
  const Rect region{{xoffset, yoffset}, {width, height}};
  return tex_sub_image(gl, *TRY(image_around(gl, 2, target, level, region)), region, format, type, pixels);
}

Result<> copy_tex_image_1d(Context& gl, GLenum target, int level, GLenum internal_format, int x, int y,
                           int width, int border) {
  return copy_tex_image(gl, target, {1, level, internal_format, {width, 1}, border}, {x, y});
}

Result<> copy_tex_image_2d(Context& gl, GLenum target, int level, GLenum internal_format, int x, int y,
                           int width, int height, int border) {
  return copy_tex_image(gl, target, {2, level, internal_format, {width, height}, border}, {x, y});
}

Result<> copy_tex_sub_image_1d(Context& gl, GLenum target, int level, int xoffset, int x, int y, int width) {
  return copy_tex_sub_image(gl, 1, target, level, {xoffset, 0}, {{x, y}, {width, 1}});
}

Result<> copy_tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int x, int y,
                               int width, int height) {
  return copy_tex_sub_image(gl, 2, target, level, {xoffset, yoffset}, {{x, y}, {width, height}});
}

Result<ImageLayout> get_tex_image(Context& gl, GLenum target, int level, GLenum format, GLenum type) {
  if (is_proxy(target)) return not_accepted("target", target);
  const TextureImage& image = *TRY(image_at(gl, TRY(texture_target(target)), level));
  if (format == GL_COLOR_INDEX) return not_accepted("format", format);
  const ImageLayout layout{image.size, TRY(texel_format(format, type))};
  if (!image.size.empty()) gl.renderer.read_texture(image, layout.format.pixel);
  return layout;
}

Result<Values> get_tex_level_parameter(Context& gl, GLenum target, int level, GLenum pname) {
  const TextureImage& image = *TRY(image_at(gl, TRY(texture_target(target)), level));
  const PixelFormat& format = image.format;
  const bool intensity = format.base == BaseFormat::intensity;
  switch (pname) {
    case GL_TEXTURE_WIDTH: return image.size.width;
    case GL_TEXTURE_HEIGHT: return image.size.height;
    case GL_TEXTURE_BORDER: return image.border.x;
    case GL_TEXTURE_INTERNAL_FORMAT: return image.internal_format;
    case GL_TEXTURE_RED_SIZE: return format.is_luminance() || intensity ? 0 : format.fields[red].bits;
    case GL_TEXTURE_GREEN_SIZE: return format.fields[green].bits;
    case GL_TEXTURE_BLUE_SIZE: return format.fields[blue].bits;
    case GL_TEXTURE_ALPHA_SIZE: return format.fields[alpha].bits;
    case GL_TEXTURE_LUMINANCE_SIZE: return format.is_luminance() ? format.fields[red].bits : 0;
    case GL_TEXTURE_INTENSITY_SIZE: return intensity ? format.fields[red].bits : 0;
    default: return not_accepted("pname", pname);
  }
}

}  // namespace telegl::state
