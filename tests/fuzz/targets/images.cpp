// The codecs of images and bulk data. Each must survive anything, and give back exactly what was encoded.
#include <vector>

#include "proto/compression.h"
#include "proto/piece_cache.h"
#include "proto/tile_codec.h"
#include "render-core/state/handlers.h"
#include "render-core/state/images/client_image.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {
namespace {

// Exactly as large as its contents, so that a sanitizer sees any step outside.
using Block = std::vector<std::byte>;

Block block_of(const std::string& text) {
  const wire::Bytes bytes = std::as_bytes(std::span(text));
  return {bytes.begin(), bytes.end()};
}

void damage(std::string& bytes, Choices& choices) {
  for (int changes = 1 + choices.below(3); changes > 0 && !bytes.empty(); --changes)
    bytes[choices.below(bytes.size())] = choices.raw<char>();
}

void try_tiles(Choices& choices) {
  const int unit = 1 + choices.below(4);
  const wire::ImageShape shape{static_cast<size_t>(unit * (1 + choices.below(150))), 1 + choices.below(100),
                               unit};
  const std::string before = choices.filler(shape.bytes());
  std::string after = choices.one_in(2) ? before : choices.filler(shape.bytes());
  damage(after, choices);
  const Block previous = block_of(before), image = block_of(after);
  Block canvas = previous;
  for (wire::TileEncoder encoder(shape, image.data(), previous.data()); !encoder.done();) {
    const wire::TilePart part = encoder.next_part();
    wire::apply_tiles(shape, part.rectangles, block_of(part.data), canvas.data());
  }
  require(canvas == image, "tiles restore the image");

  std::vector<wire::Region> rectangles(choices.below(4));
  uint32_t bytes = choices.one_in(8);
  for (auto& [x, y, width, height] : rectangles) {
    for (int32_t* number : {&x, &y, &width, &height}) *number = choices.number<int32_t>();
    bytes += static_cast<uint32_t>(width) * static_cast<uint32_t>(height) * unit;
  }
  wire::apply_tiles(shape, rectangles, block_of(choices.filler(bytes % 100'000)), canvas.data());
}

void try_compression(Choices& choices) {
  const Block data = block_of(choices.filler(choices.below(5000)) + choices.bytes(choices.below(200)));
  std::optional<std::string> frame = wire::compress(data, choices.number<uint64_t>());
  std::string scratch;
  if (frame) {
    require(std::ranges::equal(wire::Blob(*frame, data.size()).bytes(scratch), data),
            "zstd restores the data");
    damage(*frame, choices);
  }
  const std::string sent = frame ? *frame : choices.bytes(choices.below(100));
  const wire::Blob blob(sent, choices.one_in(2) ? data.size() : choices.number<uint32_t>());
  require(blob.size() <= wire::max_part_bytes, "data is no larger than a part");
  Block buffer(blob.size());
  if (!buffer.empty()) blob.copy_to(buffer.data());
}

void try_pieces(Choices& choices) {
  const size_t capacity = choices.below(4000);
  wire::PieceCache client(capacity), server(capacity);
  for (int messages = choices.below(12); messages > 0; --messages) {
    std::string data;
    std::vector<wire::Piece> pieces(choices.below(4));
    for (wire::Piece& piece : pieces) {
      data += choices.bytes(choices.below(4));
      const std::string content(wire::Piece::min_bytes * (1 + choices.below(3)),
                                static_cast<char>(choices.below(4)));
      piece = {static_cast<uint32_t>(data.size()), static_cast<uint32_t>(content.size()),
               wire::hash_of(block_of(content))};
      data += content;
    }
    const Block sent = block_of(client.withhold(block_of(data), pieces));
    if (pieces.empty() || !choices.one_in(8)) {
      require(server.restore(sent, pieces) == data, "the two caches stay in step");
      continue;
    }
    wire::Piece& piece = pieces[choices.below(pieces.size())];
    (choices.one_in(2) ? piece.offset : piece.size) += choices.number<uint32_t>();
    piece.known ^= choices.one_in(2);
    require(server.restore(sent, pieces).size() <= wire::max_part_bytes, "pieces make no more than a part");
    return;
  }
}

void try_pixel_store(Choices& choices) {
  const auto [format, type] = choices.among<std::pair<GLenum, GLenum>>({{GL_RGB, GL_UNSIGNED_BYTE},
                                                                        {GL_RGBA, GL_FLOAT},
                                                                        {GL_COLOR_INDEX, GL_BITMAP},
                                                                        {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
                                                                        {GL_LUMINANCE_ALPHA, GL_SHORT}});
  const int layer_rows = 1 + choices.below(6), layers = choices.below(4);
  state::ImageLayout layout = state::sizes::image_layout(
      {8 * (1 + choices.below(4)), layer_rows * std::max(layers, 1)}, format, type);
  layout.layer_rows = layers > 0 ? layer_rows : 0;
  const auto mode = [&] { return choices.number<int>() & INT32_MAX; };
  const state::PixelStore store{
      choices.one_in(2), choices.one_in(2), mode(), mode(), mode(), 1 << choices.below(4), mode(), mode()};
  const state::ClientImage image(layout, store);
  if (image.extent() > 1 << 18) return;
  const Block tight = block_of(choices.filler(layout.bytes()));
  Block memory(image.extent()), again(tight.size());
  image.scatter(tight.data(), {{}, layout.size}, memory.data());
  image.gather(memory.data(), 0, layout.size.height, again.data());
  const bool overlaps = (store.row_length > 0 && store.row_length < layout.size.width) ||
                        (store.image_height > 0 && store.image_height < layout.layer_rows);
  require(overlaps || again == tight, "unpacking undoes packing");
}

}  // namespace

void try_input(Choices& choices) try {
  choices.among({try_tiles, try_compression, try_pieces, try_pixel_store})(choices);
} catch (const wire::ProtocolError& error) {
  require(*error.what() != '\0', "a refusal names its cause");
}

}  // namespace telegl::fuzz
