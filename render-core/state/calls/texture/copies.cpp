// Texture images from the framebuffer (OpenGL 1.5 §3.8.2).
#include <algorithm>
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/context/read_colors.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> require_sources(const Context& gl, const TextureImage& image) {
  TRY(require_source(gl, image.format.base));
  if (image.format.is_depth_stencil()) TRY(require_source(gl, BaseFormat::stencil));
  if (image.format.is_color()) TRY(require_colors_like(gl, image.format));
  return require_encodable(image);
}

// A copy to a layer is an image of two dimensions. The rows that go to a one-dimensional array are not.
Imaging imaging_of_copy(const Context& gl, const ImageSlot& slot, GLenum internal_format) {
  const InternalFormat* format = find_internal_format(internal_format);
  if (format && (!format->format.is_color() || format->format.has_integer_colors())) return {};
  const TextureKind kind = slot.target.kind;
  return imaging_of(gl, kind == TextureKind::one_dimensional_array ? 3 : std::min(dimensions_of(kind), 2));
}

void copy_texels(Context& gl, TextureKind kind, const Rect& source, const TextureImage& image,
                 TexelOffset offset, const Imaging& imaging) {
  if (kind != TextureKind::one_dimensional_array)
    return gl.renderer->copy_to_texture(gl, source, image, offset, imaging);
  const Rect inside = source.intersection(gl.read_framebuffer->bounds());
  for (int y = inside.bottom(); y < inside.top(); ++y)
    gl.renderer->copy_to_texture(gl, {{source.left(), y}, {source.size.width, 1}}, image,
                                 {{offset.point.x, 0}, offset.point.y + (y - source.bottom())}, imaging);
}

// Texels whose source lies outside the window are zero.
Result<> copy_tex_image(Context& gl, const ImageSlot& slot, GLenum internal_format, const Rect& source,
                        int border) {
  if (internal_format - 1 < 4)
    return invalid_value("internalformat {} is a component count, which a copy does not accept",
                         internal_format);
  const Imaging imaging = imaging_of_copy(gl, slot, internal_format);
  TextureImage image =
      TRY(describe_image(gl, slot.target.kind, {internal_format, imaging.result_size(source.size), border}));
  TRY(require_within_byte_limit(slot, image));
  TRY(require_sources(gl, image));
  TRY(require_mutable(*slot.texture));

  give_storage(gl, image, slot.image(), gl.read_framebuffer->bounds().contains(source));
  copy_texels(gl, slot.target.kind, source, image, {image.bounds().origin}, imaging);
  slot.image() = std::move(image);
  update_mipmaps(gl, slot);
  return {};
}

// Texels whose source lies outside the window stay as they are.
Result<> copy_tex_sub_image(Context& gl, const ImageSlot& slot, TexelOffset offset, const Rect& source) {
  const TextureImage& image = slot.image();
  const Imaging imaging = imaging_of_copy(gl, slot, image.internal_format);
  TRY(require_part(
      slot, in_layers(slot.target.kind, {{offset.point, imaging.result_size(source.size)}, offset.layer})));
  if (gl.profile.is_strict() && std::min(source.left(), source.bottom()) < -image.border.x)
    return invalid_value("x or y of {} is less than {}, which is minus the border", source.origin,
                         -image.border.x);
  TRY(require_sources(gl, image));

  copy_texels(gl, slot.target.kind, source, image, offset, imaging);
  if (!source.empty()) update_mipmaps(gl, slot);
  return {};
}

}  // namespace

Result<> copy_tex_image_1d(Context& gl, GLenum target, int level, GLenum internal_format, int x, int y,
                           int width, int border) {
  return copy_tex_image(gl, TRY(find_real_slot(gl, 1, target, level)), internal_format, {{x, y}, {width, 1}},
                        border);
}

Result<> copy_tex_image_2d(Context& gl, GLenum target, int level, GLenum internal_format, int x, int y,
                           int width, int height, int border) {
  return copy_tex_image(gl, TRY(find_real_slot(gl, 2, target, level)), internal_format,
                        {{x, y}, {width, height}}, border);
}

Result<> copy_tex_sub_image_1d(Context& gl, GLenum target, int level, int xoffset, int x, int y, int width) {
  return copy_tex_sub_image(gl, TRY(find_real_slot(gl, 1, target, level)), {{xoffset, 0}},
                            {{x, y}, {width, 1}});
}

Result<> copy_tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int x, int y,
                               int width, int height) {
  return copy_tex_sub_image(gl, TRY(find_real_slot(gl, 2, target, level)), {{xoffset, yoffset}},
                            {{x, y}, {width, height}});
}

Result<> copy_tex_sub_image_3d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int zoffset,
                               int x, int y, int width, int height) {
  return copy_tex_sub_image(gl, TRY(find_real_slot(gl, 3, target, level)), {{xoffset, yoffset}, zoffset},
                            {{x, y}, {width, height}});
}

}  // namespace telegl::state
