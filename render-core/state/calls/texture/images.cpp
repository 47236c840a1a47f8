// Texture images from and to a program's memory (OpenGL 1.5 §3.8.1, §3.8.2, §6.1.4).
#include <algorithm>
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<ClientFormat> texel_format(const Context& gl, GLenum format, GLenum type) {
  if (format == GL_STENCIL_INDEX) return not_accepted("format", format);
  return client_format(gl.profile, format, type);
}

Result<> require_same_kind(const TextureImage& image, const ClientFormat& client, GLenum format) {
  if ((client.pixel.base == BaseFormat::depth) != (image.format.base == BaseFormat::depth) ||
      client.pixel.has_integer_colors() != image.format.has_integer_colors())
    return invalid_operation("format {} does not go with internal format {}", Enum{format},
                             Enum{image.internal_format});
  return {};
}

// Of `depth` layers of `size`, which only the calls of three dimensions set apart in a program's memory.
ImageLayout layers_layout(const ImageSlot& slot, Size size, int depth, const ClientFormat& format) {
  return {
      {size.width, size.height * depth}, format, call_dimensions(slot.target.kind) == 3 ? size.height : 0};
}

// The last three arguments of a call that takes an image.
struct Upload {
  GLenum format;
  GLenum type;
  Pixels pixels;
};

Imaging imaging_of_upload(const Context& gl, const ImageSlot& slot, const Upload& upload) {
  Result<ClientFormat> client = client_format(upload.format, upload.type);
  if (client && (client->pixel.base == BaseFormat::depth || client->pixel.has_integer_colors())) return {};
  return imaging_of(gl, is_array(slot.target.kind) ? 3 : dimensions_of(slot.target.kind));
}

// `box` has the size of the upload, which `imaging` may reduce.
void write_texels(Context& gl, const TextureImage& image, const TexelBox& box, const ClientFormat& format,
                  Pixels pixels, const Imaging& imaging) {
  if (pixels.empty()) return;
  const auto [width, height] = box.rect.size;
  gl.renderer->write_texture(gl, {{width, height * box.depth}, format, height}, pixels, image, box.offset(),
                             imaging);
}

Result<> tex_image(Context& gl, const ImageSlot& slot, const Definition& wanted, const Upload& upload) {
  const TextureKind kind = slot.target.kind;
  const Imaging imaging = imaging_of_upload(gl, slot, upload);
  Definition convolved = wanted;
  convolved.size = imaging.result_size(wanted.size);
  convolved.stored_format = es_effective_format(gl.profile, wanted.internal_format, upload.type);
  TextureImage image = TRY(describe_image(gl, kind, convolved));
  const ClientFormat format = TRY(texel_format(gl, upload.format, upload.type));
  TRY(require_same_kind(image, format, upload.format));
  TRY(require_encodable(image));
  if (!image.format.is_color() && kind == TextureKind::cube && !gl.profile.has_version_3())
    return invalid_operation("before version 3, a cube does not take an image of depths");
  if (slot.target.proxy) {
    try_on_proxy(slot, image);
    return {};
  }
  TRY(require_within_byte_limit(slot, image));
  TRY(require_mutable(*slot.texture));

  give_storage(gl, image, slot.image(), !upload.pixels.empty());
  write_texels(gl, image,
               in_layers(kind, {{image.bounds().origin, wanted.size}, -image.depth_border, wanted.depth}),
               format, upload.pixels, imaging);
  slot.image() = std::move(image);
  update_mipmaps(gl, slot);
  return {};
}

Result<> tex_sub_image(Context& gl, const ImageSlot& slot, const TexelBox& named, const Upload& upload) {
  const ClientFormat format = TRY(texel_format(gl, upload.format, upload.type));
  const Imaging imaging = imaging_of_upload(gl, slot, upload);
  const TexelBox box = in_layers(slot.target.kind, named);
  TRY(require_part(slot, {{box.rect.origin, imaging.result_size(box.rect.size)}, box.layer, box.depth}));
  TRY(require_same_kind(slot.image(), format, upload.format));
  TRY(require_encodable(slot.image()));
  write_texels(gl, slot.image(), box, format, upload.pixels, imaging);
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
  const bool fits = target == GL_TEXTURE_2D_ARRAY
                        ? most <= limits::texture_size + 2 && depth <= limits::array_layers
                        : most <= limits::volume_size + 2;
  if (is_proxy(target) || least < 0 || !fits) return {};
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
  const ClientFormat client = TRY(texel_format(gl, format, type));
  if (!image.defined) return ImageLayout{};
  TRY(require_same_kind(image, client, format));
  if (client.pixel.is_depth_stencil() && !image.format.is_depth_stencil())
    return invalid_operation("internal format {} has no stencil values", Enum{image.internal_format});
  if (!image.empty()) gl.renderer->read_texture(image, client);
  return layers_layout(slot, image.size, image.depth, client);
}

}  // namespace telegl::state
