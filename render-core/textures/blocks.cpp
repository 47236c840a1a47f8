#include "render-core/textures/blocks.h"

#include <algorithm>
#include <cstring>

#include "render-core/textures/codecs.h"
#include "render-core/threads/thread_pool.h"

namespace telegl {
namespace {

using codecs::block_side;
using codecs::Texel;
using codecs::Tile;

constexpr size_t channel_block_bytes = 8;

Tile decode_block(const std::byte* block, Compression compression, bool is_signed) {
  if (compression.codec <= Codec::dxt5) return codecs::decode_s3tc(block, compression);
  if (compression.codec != Codec::rgtc && compression.codec != Codec::eac)
    return codecs::decode_etc2(block, compression.codec);
  const auto decode = compression.codec == Codec::rgtc ? codecs::decode_rgtc : codecs::decode_eac;
  Tile tile{};
  for (size_t channel = 0; channel < compression.block_bytes / channel_block_bytes; ++channel)
    decode(block + channel * channel_block_bytes, is_signed, channel, tile);
  return tile;
}

void encode_block(const Tile& tile, Compression compression, bool is_signed, std::byte* block) {
  if (compression.codec != Codec::rgtc) return codecs::encode_s3tc(tile, compression, block);
  for (size_t channel = 0; channel < compression.block_bytes / channel_block_bytes; ++channel)
    codecs::encode_rgtc(tile, is_signed, channel, block + channel * channel_block_bytes);
}

// Calls visit(the block's texels, where its bytes start) for every block of an image of `size`.
void for_each_block(Size size, Compression compression, ThreadPool& threads, const auto& visit) {
  constexpr int band_blocks = 256;  // More spend less on dealing out work, and fewer share it more evenly.
  const int columns = compression.blocks_over(size).width, rows = compression.blocks_over(size).height;
  if (size.empty()) return;
  const int band_rows = std::max(band_blocks / columns, 1);
  threads.parallel_for((rows - 1) / band_rows + 1, [&](int band) {
    for (int row = band * band_rows; row < std::min((band + 1) * band_rows, rows); ++row) {
      for (int column = 0; column < columns; ++column) {
        const Rect whole{{column * block_side, row * block_side}, {block_side, block_side}};
        visit(whole.intersection({{}, size}), Point{column * compression.block_bytes, row});
      }
    }
  });
}

}  // namespace

// A block over the image's edge repeats the texels that it has.
void encode_blocks(const ConstImageView& texels, Compression compression, const ImageView& blocks,
                   ThreadPool& threads) {
  for_each_block(texels.size, compression, threads, [&](const Rect& part, Point start) {
    const ConstImageView source = texels.crop(part);
    Tile tile{};
    for (int i = 0; Texel & texel : tile) {
      const Point at{i % block_side % part.size.width, i / block_side % part.size.height};
      std::memcpy(&texel, source.pixel(at), texels.format.bytes());
      ++i;
    }
    encode_block(tile, compression, is_signed(texels.format.numeric), blocks.pixel(start));
  });
}

void decode_blocks(const ConstImageView& blocks, Compression compression, const ImageView& texels,
                   ThreadPool& threads) {
  for_each_block(texels.size, compression, threads, [&](const Rect& part, Point start) {
    const Tile tile = decode_block(blocks.pixel(start), compression, is_signed(texels.format.numeric));
    const ImageView destination = texels.crop(part);
    const size_t bytes = texels.format.bytes();
    for (int y = 0; y < part.size.height; ++y) {
      const Texel* row = &tile[size_t{block_side} * y];
      if (bytes == sizeof(Texel))
        std::memcpy(destination.row(y), row, part.size.width * sizeof(Texel));
      else
        for (int x = 0; x < part.size.width; ++x) std::memcpy(destination.pixel({x, y}), row + x, bytes);
    }
  });
}

}  // namespace telegl
