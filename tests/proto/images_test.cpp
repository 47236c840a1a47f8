// Tiles and the cache of pieces.
#include <gtest/gtest.h>

#include <random>

#include "proto/piece_cache.h"
#include "proto/stream.h"
#include "proto/tile_codec.h"

namespace telegl::wire {
namespace {

Bytes bytes_in(const std::string& text) { return std::as_bytes(std::span(text)); }

TEST(Tiles, ACanvasFollowsAnySequenceOfImages) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const int unit = 1 + trial % 4, columns = 1 + static_cast<int>(random() % (trial < 8 ? 5000 : 200));
    const ImageShape shape{static_cast<size_t>(columns) * unit, 1 + static_cast<int>(random() % 100), unit};
    std::vector<std::byte> canvas(shape.bytes()), previous, image = canvas;
    for (int frame = 0; frame < 4; ++frame, previous = image) {
      for (size_t changes = frame == 1 ? image.size() : random() % 5; changes > 0; --changes)
        image[random() % image.size()] = static_cast<std::byte>(random());
      size_t sent = 0;
      for (TileEncoder encoder(shape, image.data(), frame > 0 ? previous.data() : nullptr);
           !encoder.done();) {
        const TilePart part = encoder.next_part();
        ASSERT_LE(part.data.size(), distant_part_bytes);
        sent += part.data.size();
        apply_tiles(shape, part.rectangles, bytes_in(part.data), canvas.data());
      }
      ASSERT_TRUE(canvas == image) << "trial " << trial;
      EXPECT_TRUE(frame == 1 || sent <= size_t{4} * 32 * 32 * unit) << "trial " << trial;
    }
  }
}

TEST(Tiles, ThoseOutsideTheImageOrWithTheWrongDataAreRefused) {
  const ImageShape shape{16, 4, 4};
  std::vector<std::byte> canvas(shape.bytes());
  const std::string data(4, 'x');
  for (const Region& region :
       {Region{4, 0, 1, 1}, {0, 4, 1, 1}, {-1, 0, 1, 1}, {INT32_MAX, 0, 1, 1}, {0, 0, 2, 1}, {0, 0, 0, 0}})
    EXPECT_THROW(apply_tiles(shape, {&region, 1}, bytes_in(data), canvas.data()), ProtocolError);
  EXPECT_THROW(apply_tiles(shape, {}, bytes_in(data), canvas.data()), ProtocolError);
}

TEST(Pieces, BothEndsForgetTheSameOnes) {
  std::mt19937 random(1);
  PieceCache client(5000), server(5000);
  size_t known = 0;
  for (int message = 0; message < 500; ++message) {
    std::string data;
    std::vector<Piece> pieces;
    for (size_t count = random() % 4; count > 0; --count) {
      const size_t kind = random() % 12;
      const std::string bytes(kind == 0 ? 6000 : 256 + 40 * kind, static_cast<char>(kind));
      data += "record";
      pieces.push_back({static_cast<uint32_t>(data.size()), static_cast<uint32_t>(bytes.size()),
                        hash_of(bytes_in(bytes))});
      data += bytes;
    }
    const std::string sent = client.withhold(bytes_in(data), pieces);
    ASSERT_EQ(server.restore(bytes_in(sent), pieces), data);
    known += std::ranges::count(pieces, true, &Piece::known);
  }
  EXPECT_GT(known, 100U);
}

TEST(Pieces, OneThatWasNeverSentOrLiesOutsideIsRefused) {
  const std::string data(300, 'x');
  for (const Piece& piece : {Piece{0, 300, {}, true}, {1, 300}, {0, 1}, {UINT32_MAX, 300}})
    EXPECT_THROW(PieceCache(5000).restore(bytes_in(data), {&piece, 1}), ProtocolError);
}

}  // namespace
}  // namespace telegl::wire
