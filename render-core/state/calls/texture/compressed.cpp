// Texture images as compressed blocks (OpenGL 3.3 §3.8.5, §6.1.4).
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> require_compressed(const Context& gl, const char* argument, GLenum name) {
  const InternalFormat* format = find_internal_format(gl.profile, name);
  if (!format || !format->is_compressed()) return not_accepted(argument, name);
  return {};
}

// The last two arguments of a call that takes blocks.
struct Blocks {
  int bytes;
  Pixels data;
};

Result<> require_byte_count(int given, const TexelBox& box, Compression compression) {
  const int64_t blocks = compression.blocks_over(box.rect.size).area() * box.depth;
  const int block_bytes = compression.block_bytes;
  if (given % block_bytes != 0 || given / block_bytes != blocks)
    return invalid_value("imageSize {} is not {} blocks of {} bytes", given, blocks, block_bytes);
  return {};
}

void write_layers_of_blocks(Context& gl, Pixels blocks, const TextureImage& image, const TexelBox& box) {
  if (blocks.empty()) return;
  const size_t layer_bytes = blocks.size() / box.depth;
  for (int layer = 0; layer < box.depth; ++layer)
    gl.renderer->write_blocks(blocks.subspan(layer * layer_bytes, layer_bytes), image, box.rect,
                              box.layer + layer);
}

Result<> compressed_tex_image(Context& gl, const ImageSlot& slot, const Definition& wanted,
                              const Blocks& blocks) {
  TRY(require_compressed(gl, "internalformat", wanted.internal_format));
  TextureImage image = TRY(describe_image(gl, slot.target.kind, wanted));
  if (slot.target.proxy) {
    try_on_proxy(slot, image);
    return {};
  }
  const TexelBox whole{image.bounds(), 0, image.depth};
  TRY(require_within_byte_limit(slot, image));
  TRY(require_byte_count(blocks.bytes, whole, image.compression));
  TRY(require_mutable(*slot.texture));

  give_storage(gl, image, slot.image(), !blocks.data.empty());
  write_layers_of_blocks(gl, blocks.data, image, whole);
  slot.image() = std::move(image);
  update_mipmaps(gl, slot);
  return {};
}

Result<> compressed_tex_sub_image(Context& gl, const ImageSlot& slot, const TexelBox& box, GLenum format,
                                  const Blocks& blocks) {
  const TextureImage& image = slot.image();
  if ((gl.profile.has(Feature::OES_compressed_paletted_texture) && is_paletted(format)) ||
      (gl.profile.is_es() && format == es::etc1_rgb8))
    return invalid_operation("an image of {} cannot be changed in part", Enum{format});
  TRY(require_compressed(gl, "format", format));
  TRY(require_part(slot, box));
  if (format != image.internal_format)
    return invalid_operation("format {} is not the image's, {}", Enum{format}, Enum{image.internal_format});
  TRY(require_byte_count(blocks.bytes, box, image.compression));

  write_layers_of_blocks(gl, blocks.data, image, box);
  if (!box.rect.empty() && box.depth > 0) update_mipmaps(gl, slot);
  return {};
}

Refusal only_two_dimensional(GLenum format) {
  return invalid_enum("format {} is not for this call: only two-dimensional images are compressed",
                      Enum{format});
}

}  // namespace

// No level has more bytes of blocks than it may have of texels.
ImageLayout sizes::compressed_layout(GLenum target, int bytes) {
  return is_proxy(target) || bytes < 0 || bytes > limits::texture_level_bytes ? ImageLayout{}
                                                                              : ImageLayout::raw({bytes, 1});
}

Result<> compressed_tex_image_1d(Context&, GLenum, int, GLenum internal_format, int, int, int, Pixels) {
  return only_two_dimensional(internal_format);
}

Result<> compressed_tex_image_2d(Context& gl, GLenum target, int level, GLenum internal_format, int width,
                                 int height, int border, int bytes, Pixels blocks) {
  if (gl.profile.has(Feature::OES_compressed_paletted_texture) && is_paletted(internal_format))
    return paletted_tex_image(gl, target, level, internal_format, {width, height}, border, bytes, blocks);
  return compressed_tex_image(gl, TRY(find_slot(gl, 2, target, level)),
                              {internal_format, {width, height}, border}, {bytes, blocks});
}

Result<> compressed_tex_image_3d(Context& gl, GLenum target, int level, GLenum internal_format, int width,
                                 int height, int depth, int border, int bytes, Pixels blocks) {
  if (!gl.profile.has_version_3()) return only_two_dimensional(internal_format);
  return compressed_tex_image(gl, TRY(find_slot(gl, 3, target, level)),
                              {internal_format, {width, height}, border, depth}, {bytes, blocks});
}

Result<> compressed_tex_sub_image_1d(Context&, GLenum, int, int, int, GLenum format, int, Pixels) {
  return only_two_dimensional(format);
}

Result<> compressed_tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset,
                                     int width, int height, GLenum format, int bytes, Pixels blocks) {
  return compressed_tex_sub_image(gl, TRY(find_real_slot(gl, 2, target, level)),
                                  {{{xoffset, yoffset}, {width, height}}}, format, {bytes, blocks});
}

Result<> compressed_tex_sub_image_3d(Context& gl, GLenum target, int level, int xoffset, int yoffset,
                                     int zoffset, int width, int height, int depth, GLenum format, int bytes,
                                     Pixels blocks) {
  if (!gl.profile.has_version_3()) return only_two_dimensional(format);
  return compressed_tex_sub_image(gl, TRY(find_real_slot(gl, 3, target, level)),
                                  {{{xoffset, yoffset}, {width, height}}, zoffset, depth}, format,
                                  {bytes, blocks});
}

Result<ImageLayout> get_compressed_tex_image(Context& gl, GLenum target, int level) {
  const TextureImage& image = TRY(find_real_slot(gl, any_dimensions, target, level)).image();
  if (!image.is_compressed()) return invalid_operation("level {} is not compressed", level);
  if (!image.empty()) gl.renderer->read_blocks(image);
  const Size layer = block_rows(image.size, image.compression);
  return ImageLayout::raw({layer.width, layer.height * image.depth});
}

}  // namespace telegl::state
