// CoreRenderer's work on texture images.
#include <algorithm>
#include <optional>

#include "render-core/pixels/fill.h"
#include "render-core/renderer/core_renderer.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/textures/mipmap.h"
#include "render-core/textures/s3tc.h"

namespace telegl {
namespace {

using state::TextureImage;

// Rows of scratch memory for a transfer into one field. More spend less on setting up, and fewer stay cached.
constexpr int scratch_rows = 64;

// Unlike transfer(), it keeps the other bits of the destination's 32-bit pixels.
void transfer_field(const ConstImageView& source, const ImageView& destination,
                    const TransferOptions& options, ThreadPool& threads) {
  const Field field = destination.format.fields[0];
  const auto [width, height] = destination.size;
  Image scratch({width, std::min(height, scratch_rows)}, destination.format);
  for (int y = 0; y < height; y += scratch_rows) {
    const Rect band{{0, y}, {width, std::min(height - y, scratch_rows)}};
    const ImageView converted = scratch.view().crop({{}, band.size});
    transfer(source.crop(band), converted, options, threads);
    merge(converted, destination.crop(band), field.maximum() << field.offset);
  }
}

// The blocks that cover `region`, which starts on a block's corner.
ImageView blocks_of(const TextureImage& image, const Rect& region) {
  const Size before = state::block_rows({region.left(), region.bottom()}, image.compression);
  return ImageStorage::of(image.blocks)
      .layer(0)
      .crop({{before.width, before.height}, state::block_rows(region.size, image.compression)});
}

// Encodes the blocks that `changed` touches, and replaces their texels with what they decode to.
void compress(const TextureImage& image, const Rect& changed, ThreadPool& threads) {
  if (!image.is_compressed()) return;
  const Point corner{changed.left() / block_side * block_side, changed.bottom() / block_side * block_side};
  const Size size{blocks_across(static_cast<int>(changed.right()) - corner.x) * block_side,
                  blocks_across(static_cast<int>(changed.top()) - corner.y) * block_side};
  const Rect region = image.bounds().intersection({corner, size});
  encode_blocks(texels_of(image, region), image.compression, blocks_of(image, region), threads);
  decode_blocks(blocks_of(image, region), image.compression, texels_of(image, region), threads);
}

MipmapLevel level_of(const TextureImage& image) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  return {storage.layer(0),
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
  const Size size{layout.size.width, layout.layer_rows > 0 ? layout.layer_rows : layout.size.height};
  const TransferOptions options{
      .operations = &gl.pixel_operations, .spread_luminance = true, .imaging = &imaging};
  const Rect region{offset.point, imaging.result_size(size)};
  if (region.empty()) return;
  for (int layer = 0; layer < layout.size.height / size.height; ++layer) {
    const ConstImageView source = stack.crop({{0, layer * size.height}, size});
    const ImageView texels = texels_of(image, region, offset.layer + layer);
    if (!state::has_stencil(image.internal_format)) {
      transfer(source, texels, options, threads_);
      continue;
    }
    transfer_field(source, texels, options, threads_);
    if (layout.format.has_stencil)
      transfer_field(source.as(formats::stencil8), texels.as(formats::stencil8), options, threads_);
  }
  if (!imaging.sinks()) compress(image, region, threads_);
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
    transfer(pixels, snapshot.emplace(pixels.size, pixels.format).view(), {}, threads_);
    return snapshot->view();
  };
  const Rect region{source.relocate(inside, offset.point).origin, size};
  const ImageView texels = texels_of(image, region, offset.layer);
  const TransferOptions options{.operations = &gl.pixel_operations, .imaging = &imaging};
  std::optional<Image> snapshot;
  if (state::has_stencil(image.internal_format)) {
    transfer_field(pixels_of(BaseFormat::depth, snapshot), texels, options, threads_);
    transfer_field(pixels_of(BaseFormat::stencil, snapshot), texels.as(formats::stencil8), options, threads_);
  } else {
    transfer(pixels_of(image.format.base, snapshot), texels, options, threads_);
  }
  if (!imaging.sinks()) compress(image, region, threads_);
}

void CoreRenderer::read_texture(const TextureImage& image, const state::ClientFormat& format) {
  ImageStorage& storage = ImageStorage::of(image.storage);
  scheduler_->before_reading(storage);
  // Depths with stencil values are stored as the program wants them, so their four bytes go unchanged.
  const PixelFormat& stored = format.has_stencil ? formats::rgba8 : image.format;
  const PixelFormat& wanted = format.has_stencil ? formats::rgba8 : format.pixel;
  for (int layer = 0; layer < image.depth; ++layer)
    read_back(storage.layer(layer).as(stored), {0, layer * image.size.height}, wanted, {});
}

void CoreRenderer::write_blocks(state::Pixels blocks, const TextureImage& image, const Rect& region) {
  scheduler_->before_writing(ImageStorage::of(image.storage));
  const ImageView kept = blocks_of(image, region);
  transfer(ConstImageView::tight(blocks.data(), kept.size, kept.format), kept, {}, threads_);
  decode_blocks(kept, image.compression, texels_of(image, region), threads_);
}

void CoreRenderer::read_blocks(const TextureImage& image) {
  read_back(blocks_of(image, image.bounds()), {}, formats::raw_bytes, {});
}

// Levels are compressed last, so that none inherits another's loss.
void CoreRenderer::generate_mipmaps(std::span<const TextureImage> levels) {
  scheduler_->before_reading(ImageStorage::of(levels.front().storage));
  for (size_t level = 1; level < levels.size(); ++level) {
    scheduler_->before_writing(ImageStorage::of(levels[level].storage));
    reduce(level_of(levels[level - 1]), level_of(levels[level]), threads_);
  }
  for (const TextureImage& image : levels.subspan(1)) compress(image, image.bounds(), threads_);
}

}  // namespace telegl
