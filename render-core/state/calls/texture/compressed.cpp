// Texture images as compressed blocks (OpenGL 1.5 §3.8.3, §6.1.4, EXT_texture_compression_s3tc).
#include <utility>

#include "render-core/state/calls/texture/definitions.h"
#include "render-core/state/dispatch/es.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> require_compressed(const char* argument, GLenum name) {
  const InternalFormat* format = find_internal_format(name);
  if (!format || !format->is_compressed()) return not_accepted(argument, name);
  return {};
}

Result<> require_byte_count(int given, Size size, Compression compression) {
  const int64_t blocks = compression.blocks_over(size).area();
  const int block_bytes = compression.block_bytes;
  if (given % block_bytes != 0 || given / block_bytes != blocks)
    return invalid_value("imageSize {} is not {} blocks of {} bytes", given, blocks, block_bytes);
  return {};
}

Refusal only_two_dimensional(GLenum format) {
  return invalid_enum("format {} is not for this call: only two-dimensional images are compressed",
                      Enum{format});
}

}  // namespace

ImageLayout sizes::compressed_layout(GLenum target, int bytes) {
  constexpr int64_t most =
      block_rows({limits::texture_size, limits::texture_size}, compressions::dxt5).area();
  return is_proxy(target) || bytes < 0 || bytes > most ? ImageLayout{} : ImageLayout::raw({bytes, 1});
}

Result<> compressed_tex_image_2d(Context& gl, GLenum target, int level, GLenum internal_format, int width,
                                 int height, int border, int bytes, Pixels blocks) {
  if (gl.profile.has(Feature::OES_compressed_paletted_texture) && is_paletted(internal_format))
    return paletted_tex_image(gl, target, level, internal_format, {width, height}, border, bytes, blocks);
  const ImageSlot slot = TRY(find_slot(gl, 2, target, level));
  TRY(require_compressed("internalformat", internal_format));
  TextureImage image = TRY(describe_image(gl, slot.target.kind, {internal_format, {width, height}, border}));
  if (slot.target.proxy) {
    try_on_proxy(slot, image);
    return {};
  }
  TRY(require_within_byte_limit(slot, image));
  TRY(require_byte_count(bytes, image.size, image.compression));

  give_storage(gl, image, slot.image(), !blocks.empty());
  if (!blocks.empty()) gl.renderer->write_blocks(blocks, image, image.bounds());
  slot.image() = std::move(image);
  update_mipmaps(gl, slot);
  return {};
}

Result<> compressed_tex_sub_image_2d(Context& gl, GLenum target, int level, int xoffset, int yoffset,
                                     int width, int height, GLenum format, int bytes, Pixels blocks) {
  const ImageSlot slot = TRY(find_real_slot(gl, 2, target, level));
  const TextureImage& image = slot.image();
  const Rect region{{xoffset, yoffset}, {width, height}};
  if (gl.profile.has(Feature::OES_compressed_paletted_texture) && is_paletted(format))
    return invalid_operation("a paletted image cannot be changed in part");
  TRY(require_compressed("format", format));
  TRY(require_part(slot, {region}));
  if (format != image.internal_format)
    return invalid_operation("format {} is not the image's, {}", Enum{format}, Enum{image.internal_format});
  TRY(require_byte_count(bytes, region.size, image.compression));

  if (!blocks.empty()) gl.renderer->write_blocks(blocks, image, region);
  if (!region.empty()) update_mipmaps(gl, slot);
  return {};
}

Result<> compressed_tex_image_1d(Context&, GLenum, int, GLenum internal_format, int, int, int, Pixels) {
  return only_two_dimensional(internal_format);
}
Result<> compressed_tex_image_3d(Context&, GLenum, int, GLenum internal_format, int, int, int, int, int,
                                 Pixels) {
  return only_two_dimensional(internal_format);
}
Result<> compressed_tex_sub_image_1d(Context&, GLenum, int, int, int, GLenum format, int, Pixels) {
  return only_two_dimensional(format);
}
Result<> compressed_tex_sub_image_3d(Context&, GLenum, int, int, int, int, int, int, int, GLenum format, int,
                                     Pixels) {
  return only_two_dimensional(format);
}

Result<ImageLayout> get_compressed_tex_image(Context& gl, GLenum target, int level) {
  const TextureImage& image = TRY(find_real_slot(gl, any_dimensions, target, level)).image();
  if (!image.is_compressed()) return invalid_operation("level {} is not compressed", level);
  if (!image.empty()) gl.renderer->read_blocks(image);
  return ImageLayout::raw(block_rows(image.size, image.compression));
}

}  // namespace telegl::state
