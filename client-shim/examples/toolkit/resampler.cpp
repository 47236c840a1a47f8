#include "client-shim/examples/toolkit/resampler.h"

#include <algorithm>
#include <cmath>

namespace telegl::examples {
namespace {

constexpr double display_gamma = 2.2;

// The weight of a transparent pixel: too little to tint its neighbours, yet enough that a wholly
// transparent area keeps its colour, which formats without alpha show.
constexpr double least_weight = 1e-9;

const std::array<double, 256> linear = [] {
  std::array<double, 256> table{};
  for (int level = 0; level < 256; ++level) table[level] = std::pow(level / 255.0, display_gamma);
  return table;
}();

uint8_t to_byte(double value) { return static_cast<uint8_t>(std::lround(value * 255)); }

// Calls visit(index, share) for each of `to` new cells that old cell `cell` of `from` overlaps.
void for_each_overlap(int cell, int64_t from, int64_t to, auto visit) {
  const int64_t begin = cell * to;
  const int64_t end = begin + to;
  for (int64_t index = begin / from; index * from < end; ++index) {
    const int64_t overlap = std::min(end, (index + 1) * from) - std::max(begin, index * from);
    visit(index, static_cast<double>(overlap) / from);
  }
}

void accumulate(std::array<double, 4>& sum, const std::array<double, 4>& term, double share) {
  for (int channel = 0; channel < 4; ++channel) sum[channel] += term[channel] * share;
}

}  // namespace

Size fit(Size size, Size bounds) {
  const double scale = std::min(1.0 * bounds.width / size.width, 1.0 * bounds.height / size.height);
  auto scaled = [&](int length) { return std::max(1, static_cast<int>(std::lround(length * scale))); };
  return {scaled(size.width), scaled(size.height)};
}

Picture resample(const Picture& picture, Size size) {
  Resampler resampler(picture.size(), size);
  const size_t width = picture.size().width;
  for (int y = 0; y < picture.size().height; ++y) resampler.add(y, {&picture.at(0, y), width});
  return resampler.result();
}

Resampler::Resampler(Size from, Size to) : from_(from), to_(to), row_(to.width), sums_(to.area()) {}

void Resampler::add(int y, std::span<const Color> pixels, int first_x, int step) {
  std::ranges::fill(row_, Sum{});
  for (int x = first_x; const Color& pixel : pixels) {
    const double weight = pixel.alpha / 255.0 + least_weight;
    const Sum term{linear[pixel.red] * weight, linear[pixel.green] * weight, linear[pixel.blue] * weight,
                   weight};
    for_each_overlap(x, from_.width, to_.width,
                     [&](int64_t column, double share) { accumulate(row_[column], term, share); });
    x += step;
  }
  for_each_overlap(y, from_.height, to_.height, [&](int64_t row, double share) {
    for (int x = 0; x < to_.width; ++x) accumulate(sums_[row * to_.width + x], row_[x], share);
  });
}

Picture Resampler::result() const {
  Picture picture(to_);
  std::ranges::transform(sums_, picture.data(), [](const Sum& sum) {
    auto encode = [&](int channel) { return to_byte(std::pow(sum[channel] / sum[3], 1 / display_gamma)); };
    return Color{encode(0), encode(1), encode(2), to_byte(sum[3])};
  });
  return picture;
}

}  // namespace telegl::examples
