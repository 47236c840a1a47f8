#include "server/engine/thumbnail.h"

#include <algorithm>

namespace telegl {

// A pixel is the mean of a few of the rows that it covers, so the cost hardly grows with the height.
wire::Readback make_thumbnail(const ConstImageView& colors, int longest_side, ThreadPool& threads) {
  if (colors.size.empty() || !colors.format.is_color()) return {};
  constexpr int channels = 3, source_channels = 4, most_rows = 4;
  const int factor = (std::max(colors.size.width, colors.size.height) - 1) / longest_side + 1;
  const int width = std::max(colors.size.width / factor, 1),
            height = std::max(colors.size.height / factor, 1);
  const Size cell{std::min(factor, colors.size.width), std::min({factor, colors.size.height, most_rows})};
  const Size band{width * cell.width, cell.height};

  const size_t row_bytes = width * channels;
  const std::shared_ptr<std::byte[]> rows = std::make_unique<std::byte[]>(row_bytes * height);
  std::vector<std::byte> source(band.area() * source_channels);
  for (int y = 0; y < height; ++y) {
    transfer(colors.crop({{0, y * factor}, band}), ImageView::tight(source.data(), band, formats::rgba8), {},
             threads);
    for (size_t byte = 0; byte < row_bytes; ++byte) {
      const std::byte* corner = &source[byte / channels * cell.width * source_channels + byte % channels];
      int64_t sum = cell.area() / 2;
      for (int row = 0; row < cell.height; ++row)
        for (int x = 0; x < cell.width; ++x)
          sum += std::to_integer<int>(corner[(row * band.width + x) * source_channels]);
      rows.get()[(height - 1 - y) * row_bytes + byte] = static_cast<std::byte>(sum / cell.area());
    }
  }
  return {{0, 0, width, height}, row_bytes, rows, channels};
}

}  // namespace telegl
