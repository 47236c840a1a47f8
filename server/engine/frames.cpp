#include "server/engine/frames.h"

namespace telegl {
namespace {

// By wire::FrameFormat.
constexpr PixelFormat pixel_formats[] = {
    {.base = BaseFormat::rgba, .bits = 32, .fields = {{{16, 8}, {8, 8}, {0, 8}, {24, 8}}}},
    formats::rgba8,
    {.base = BaseFormat::rgb, .bits = 24, .fields = {{{0, 8}, {8, 8}, {16, 8}}}},
    {.base = BaseFormat::rgb, .bits = 16, .fields = {{{11, 5}, {5, 6}, {0, 5}}}},
    {BaseFormat::color_index, Encoding::unsigned_integer, 8, {{{0, 8}}}},
};

}  // namespace

wire::Readback make_frame(const ConstImageView& colors, wire::FrameFormat format, ThreadPool& threads) {
  if (colors.format.is_color() == (format == wire::FrameFormat::index8))
    throw wire::ProtocolError("a frame holds colour indices if and only if its surface does");
  if (colors.size.empty()) return {};
  const auto [width, height] = colors.size;
  const PixelFormat& pixel = pixel_formats[static_cast<size_t>(format)];
  const size_t row_bytes = wire::frame_row_bytes(format, width);
  // Padding is zeroed, or it would show the client what the memory last held.
  auto rows = row_bytes == pixel.row_bytes(width)
                  ? std::make_unique_for_overwrite<std::byte[]>(row_bytes * height)
                  : std::make_unique<std::byte[]>(row_bytes * height);
  const ImageView frame{rows.get(), static_cast<ptrdiff_t>(row_bytes), colors.size, pixel};
  transfer(colors, frame.flipped(), {}, threads);
  return {{0, 0, width, height}, row_bytes, std::move(rows)};
}

}  // namespace telegl
