// Texture images from and to a program's memory (OpenGL 1.5 §3.8.1, §3.8.2, §6.1.4).
#include <algorithm>
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<ClientFormat> texel_format(GLenum format, GLenum type) {
  if (format == GL_STENCIL_INDEX) return not_accepted("format", format);
  return client_format(format, type);
}

Result<> require_same_kind(const TextureImage& image, const ClientFormat& client, GLenum format) {
  if ((client.pixel.base == BaseFormat::depth) != (image.format.base == BaseFormat::depth))
    return invalid_operation("format {} does not go with internal format {}", Enum{format},
                             Enum{image.internal_format});
  return {};
}

ImageLayout layers_layout(const ImageSlot& slot, Size size, int depth, const ClientFormat& format) {
  const bool is_volume = slot.target.kind == TextureKind::three_dimensional;
  return {{size.width, size.height * depth}, format, is_volume ? size.height : 0};
}

// The last three arguments of a call that takes an image.
struct Upload {
  GLenum format;
  GLenum type;
  Pixels pixels;
};

Imaging imaging_of_upload(const Context& gl, const ImageSlot& slot, const Upload& upload) {
  if (client_base_format(upload.format) == BaseFormat::depth) return {};
  return imaging_of(gl, dimensions_of(slot.target.kind));
}

Result<> tex_image(Context& gl, const ImageSlot& slot, const Definition& wanted, const Upload& upload) {
  const TextureKind kind = slot.target.kind;
  const Imaging imaging = imaging_of_upload(gl, slot, upload);
  Definition convolved = wanted;
  convolved.size = imaging.result_size(wanted.size);
  TextureImage image = TRY(describe_image(gl, kind, convolved));
  const ClientFormat format = TRY(texel_format(upload.format, upload.type));
  TRY(require_same_kind(image, format, upload.format));
  if (!image.format.is_color() && (kind == TextureKind::three_dimensional || kind == TextureKind::cube))
    return invalid_operation("a cube or three-dimensional texture does not take an image of depths");
  if (slot.target.proxy) {
    try_on_proxy(slot, image);
    return {};
  }
  TRY(require_within_byte_limit(slot, image));

  give_storage(gl, image, slot.image(), !upload.pixels.empty());
  if (!upload.pixels.empty()) {
    gl.renderer->write_texture(gl, layers_layout(slot, wanted.size, wanted.depth, format), upload.pixels,
                               image, {image.bounds().origin, -image.depth_border}, imaging);
  }
  slot.image() = std::move(image);
  update_mipmaps(gl, slot);
  return {};
}

Result<> tex_sub_image(Context& gl, const ImageSlot& slot, const TexelBox& box, const Upload& upload) {
  const ClientFormat format = TRY(texel_format(upload.format, upload.type));
  const Imaging imaging = imaging_of_upload(gl, slot, upload);
  TRY(require_part(slot, {{box.rect.origin, imaging.result_size(box.rect.size)}, box.layer, box.depth}));
  TRY(require_same_kind(slot.image(), format, upload.format));
  if (!upload.pixels.empty()) {
    gl.renderer->write_texture(gl, layers_layout(slot, box.rect.size, box.depth, format), upload.pixels,
                               slot.image(), box.offset(), imaging);
  }
  if (!box.rect.empty() && box.depth > 0) update_mipmaps(gl, slot);
  return {};
}

}  // namespace

ImageLayout sizes::texture_layout(GLenum target, Size size, GLenum format, GLenum type) {
  constexpr int longest =
      limits::texture_size + 2 + limits::filter_size;  // With a border, and yet to be reduced.
  if (is_proxy(target) || std::max(size.width, size.height) > longest) return {};
  return image_layout(size, format, type);
}

ImageLayout sizes::volume_layout(GLenum target, Size size, int depth, GLenum format, GLenum type) {
  const auto [least, most] = std::minmax({size.width, size.height, depth});
  if (is_proxy(target) || least < 0 || most > limits::volume_size + 2) return {};
  ImageLayout layout = image_layout({size.width, size.height * depth}, format, type);
  layout.layer_rows = size.height;
  return layout;
}

Result<> tex_image_1d(Context& gl, GLenum target, int level, int internal_format, int width, int border,
                      GLenum format, GLenum type, Pixels pixels) {
  return tex_image(gl, TRY(find_slot(gl, 1, target, level)),
                   {static_cast<GLenum>(internal_format), {width, 1}, border}, {format, type, pixels});
}

Result<> tex_image_2d(Context& gl, GLenum target, int level, int internal_format, int width, int height,
                      int border, GLenum format, GLenum type, Pixels pixels) {
  return tex_image(gl, TRY(find_slot(gl, 2, target, level)),
                   {static_cast<GLenum>(internal_format), {width, height}, border}, {format, type, pixels});
}

Result<> tex_image_3d(Context& gl, GLenum target, int level, int internal_format, int width, int height,
                      int depth, int border, GLenum format, GLenum type, Pixels pixels) {
  return tex_image(gl, TRY(find_slot(gl, 3, target, level)),
                   {static_cast<GLenum>(internal_format), {width, height}, border, depth},
                   {format, type, pixels});
}

Result<> tex_sub_image_1d(Context& gl, GLenum target, int level, int xoffset, int width, GLenum format,
                          GLenum type, Pixels pixels) {
  return tex_sub_image(gl, TRY(find_real_slot(gl, 1, target, level)), {{{xoffset, 0}, {width, 1}}},
                       {format, type, pixels});
}

Result<> tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int width,
                          int height, GLenum format, GLenum type, Pixels pixels) {
  return tex_sub_image(gl, TRY(find_real_slot(gl, 2, target, level)), {{{xoffset, yoffset}, {width, height}}},
                       {format, type, pixels});
}

Result<> tex_sub_image_3d(Context& gl, GLenum target, int level, int xoffset, int yoffset, int zoffset,
                          int width, int height, int depth, GLenum format, GLenum type, Pixels pixels) {
  return tex_sub_image(gl, TRY(find_real_slot(gl, 3, target, level)),
                       {{{xoffset, yoffset}, {width, height}}, zoffset, depth}, {format, type, pixels});
}

Result<ImageLayout> get_tex_image(Context& gl, GLenum target, int level, GLenum format, GLenum type) {
  const ImageSlot slot = TRY(find_real_slot(gl, any_dimensions, target, level));
  const TextureImage& image = slot.image();
  if (format == GL_COLOR_INDEX) return not_accepted("format", format);
  const ClientFormat client = TRY(texel_format(format, type));
  if (!image.defined) return ImageLayout{};
  TRY(require_same_kind(image, client, format));
  if (client.pixel.is_depth_stencil() && !image.format.is_depth_stencil())
    return invalid_operation("internal format {} has no stencil values", Enum{image.internal_format});
  if (!image.empty()) gl.renderer->read_texture(image, client);
  return layers_layout(slot, image.size, image.depth, client);
}

}  // namespace telegl::state
