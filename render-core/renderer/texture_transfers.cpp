// CoreRenderer's work on texture images.
#include <algorithm>
#include <optional>

#include "render-core/pixels/fill.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/textures/blocks.h"
#include "render-core/textures/mipmap.h"

namespace telegl {
namespace {

using state::TextureImage;

// Rows of scratch memory for a transfer into one field. More spend less on setting up, and fewer stay cached.
constexpr int scratch_rows = 64;

// Writes one aspect of a depth-stencil image. Unlike transfer(), it keeps the other.
void transfer_field(const ConstImageView& source, const ImageView& destination,
                    const TransferOptions& options, ThreadPool& threads) {
  const auto [width, height] = destination.size;
  Image scratch({width, std::min(height, scratch_rows)}, destination.format);
  for (int y = 0; y < height; y += scratch_rows) {
    const Rect band{{0, y}, {width, std::min(height - y, scratch_rows)}};
    const ImageView converted = scratch.view().crop({{}, band.size});
    transfer(source.crop(band), converted, options, threads);
    merge(converted, destination.crop(band), destination.format.fields[0].mask());
  }
}

// The blocks that cover `region`, which starts on a block's corner.
ImageView blocks_of(const TextureImage& image, const Rect& region, int layer) {
  const Size before = block_rows({region.left(), region.bottom()}, image.compression);
  return ImageStorage::of(image.blocks)
      .layer(layer)
      .crop({{before.width, before.height}, block_rows(region.size, image.compression)});
}

// Encodes the blocks that `changed` touches, and replaces their texels with what they decode to.
void compress(const TextureImage& image, const Rect& changed, int layer, ThreadPool& threads) {
  if (!image.is_compressed()) return;
  const int width = image.compression.block_width, height = image.compression.block_height;
  const Point corner{changed.left() / width * width, changed.bottom() / height * height};
  const Size blocks = image.compression.blocks_over(
      {static_cast<int>(changed.right()) - corner.x, static_cast<int>(changed.top()) - corner.y});
  const Size size{blocks.width * width, blocks.height * height};
  const Rect region = image.bounds().intersection({corner, size});
  const ImageView texels = texels_of(image, region, layer), kept = blocks_of(image, region, layer);
  encode_blocks(texels, image.compression, kept, threads);
  decode_blocks(kept, image.compression, texels, threads);
}

MipmapLevel level_of(const TextureImage& image) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  return {storage.layer(image.first_layer),
          storage.layer_stride(),
          image.depth,
          {image.border.x, image.border.y, image.depth_border}};
}

}  // namespace

void CoreRenderer::write_texture(const state::Context& gl, const state::ImageLayout& layout,
                                 state::Pixels pixels, const TextureImage& image, state::TexelOffset offset,
                                 const Imaging& imaging) {
  scheduler_->before_writing(ImageStorage::of(image.storage));
  const auto stack = ConstImageView::tight(pixels.data(), layout.size, layout.format.pixel);
  const Size size{layout.size.width, layout.layer_rows};
  const TransferOptions options{.operations = &gl.pixel_operations,
                                .spread_luminance = true,
                                .clamp = Clamp::to_format,
                                .imaging = &imaging};
  const Rect region{offset.point, imaging.result_size(size)};
  if (region.empty()) return;
  for (int layer = 0; layer < layout.size.height / size.height; ++layer) {
    const ConstImageView source = stack.crop({{0, layer * size.height}, size});
    const ImageView texels = texels_of(image, region, offset.layer + layer);
    if (!image.format.is_depth_stencil()) {
      transfer(source, texels, options, threads_);
      if (!imaging.sinks()) compress(image, region, offset.layer + layer, threads_);
      continue;
    }
    transfer_field(source, texels, options, threads_);
    if (source.format.is_depth_stencil())
      transfer_field(source.as(source.format.stencil_aspect()), texels.as(image.format.stencil_aspect()),
                     options, threads_);
  }
}

void CoreRenderer::copy_to_texture(const state::Context& gl, const Rect& source, const TextureImage& image,
                                   state::TexelOffset offset, const Imaging& imaging) {
  const Rect inside = source.intersection(gl.read_framebuffer->bounds());
  const Size size = imaging.result_size(inside.size);
  if (size.empty()) return;
  scheduler_->before_writing(ImageStorage::of(image.storage));

  // A buffer that is the image itself is read whole before any of it is written.
  const auto pixels_of = [&](BaseFormat kind, std::optional<Image>& snapshot) -> ConstImageView {
    const state::Attachment& buffer = source_attachment(gl, kind);
    const ConstImageView pixels = readable(*gl.read_framebuffer, buffer, inside);
    if (buffer.storage != image.storage) return pixels;
    transfer(pixels, snapshot.emplace(pixels.size, pixels.format).view(), {.clamp = Clamp::to_format},
             threads_);
    return snapshot->view();
  };
  const Rect region{source.relocate(inside, offset.point).origin, size};
  const ImageView texels = texels_of(image, region, offset.layer);
  const TransferOptions options{
      .operations = &gl.pixel_operations, .clamp = Clamp::to_format, .imaging = &imaging};
  std::optional<Image> snapshot;
  if (image.format.is_depth_stencil()) {
    transfer_field(pixels_of(BaseFormat::depth, snapshot), texels, options, threads_);
    transfer_field(pixels_of(BaseFormat::stencil, snapshot), texels.as(image.format.stencil_aspect()),
                   options, threads_);
  } else {
    transfer(pixels_of(image.format.base, snapshot), texels, options, threads_);
  }
  if (!imaging.sinks()) compress(image, region, offset.layer, threads_);
}

void CoreRenderer::read_texture(const TextureImage& image, const state::ClientFormat& format) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  scheduler_->before_reading(storage);
  const PixelFormat& wanted = format.pixel;
  // Only a texture that can hold values outside [0, 1] returns any.
  const Clamp clamp = is_unsigned(image.format.numeric) ? Clamp::to_unit : Clamp::to_format;
  for (int layer = 0; layer < image.depth; ++layer) {
    const ConstImageView texels = storage.layer(image.first_layer + layer).as(image.format);
    const Point corner{0, layer * image.size.height};
    if (!wanted.is_depth_stencil())
      read_back(texels, corner, wanted, {.clamp = clamp});
    else if (wanted == image.format)
      read_back_bits(texels, corner);
    else
      read_back(texels, texels.as(image.format.stencil_aspect()), corner, wanted, {});
  }
}

void CoreRenderer::write_blocks(state::Pixels blocks, const TextureImage& image, const Rect& region,
                                int layer) {
  scheduler_->before_writing(ImageStorage::of(image.storage));
  const ImageView kept = blocks_of(image, region, layer);
  transfer(ConstImageView::tight(blocks.data(), kept.size, kept.format), kept, {}, threads_);
  decode_blocks(kept, image.compression, texels_of(image, region, layer), threads_);
}

void CoreRenderer::read_blocks(const TextureImage& image) {
  for (int layer = 0; layer < image.depth; ++layer) {
    const ImageView blocks = blocks_of(image, image.bounds(), layer);
    read_back(blocks, {0, layer * blocks.size.height}, formats::raw_bytes, {});
  }
}

// Levels are compressed last, so that none inherits another's loss.
void CoreRenderer::generate_mipmaps(std::span<const TextureImage> levels, ColorSpace space) {
  scheduler_->before_reading(ImageStorage::of(levels.front().storage));
  for (size_t level = 1; level < levels.size(); ++level) {
    scheduler_->before_writing(ImageStorage::of(levels[level].storage));
    reduce(level_of(levels[level - 1]), level_of(levels[level]), threads_, space);
  }
  for (const TextureImage& image : levels.subspan(1))
    for (int layer = 0; layer < image.depth; ++layer) compress(image, image.bounds(), layer, threads_);
}

}  // namespace telegl
