#include "render-core/imaging/convolution.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace telegl {

Convolution::Convolution(const Conversion& conversion, const Pipeline& pipeline, const ConstImageView& source,
                         const Rect& column)
    : conversion_(conversion),
      imaging_(*conversion.imaging),
      pipeline_(pipeline),
      source_(source),
      width_(column.size.width),
      next_(imaging_.first_sample(column.origin)),
      ring_(imaging_.filter->size.height) {
  for (int channel = 0; channel < 4; ++channel)
    if (conversion.uses(channel)) choose_terms(channel);
  for (size_t row = 1; row < ring_.size(); ++row) take_row();
}

void Convolution::choose_terms(int channel) {
  const ConvolutionFilter& filter = *imaging_.filter;
  const auto add = [&](Terms& terms, int first, Size size) {
    for (int y = 0; y < size.height; ++y)
      for (int x = 0; x < size.width; ++x)
        if (const float weight = filter.weight(first, size, {x, y}, channel); weight != 0)
          terms[channel].push_back({{x, y}, weight});
  };
  if (imaging_.separable) {
    add(row_terms_, 0, {filter.size.width, 1});
    add(ring_terms_, filter.size.width, {1, filter.size.height});
  } else {
    add(ring_terms_, 0, filter.size);
  }
}

void Convolution::load_row(int y, Strip& row) const {
  const auto& [enabled, definition, mode, border] = imaging_.convolution;
  const int length = static_cast<int>(width_) + imaging_.filter->size.width - 1;
  const int nearest_y = std::clamp(y, 0, source_.size.height - 1);
  if (y != nearest_y && mode == BorderMode::constant) {
    for (int channel = 0; channel < 4; ++channel)
      std::fill_n(row.planes[channel], length, std::bit_cast<uint32_t>(border[channel]));
    return;
  }

  // Of the row, [begin, end) lies in the image. A bitmap is loaded from the start of a byte.
  const int begin = std::max(-next_.x, 0);
  const auto end = static_cast<int>(std::min<int64_t>(length, int64_t{source_.size.width} - next_.x));
  const int skipped = source_.format.bits < 8 ? (next_.x + begin) % 8 : 0;
  row.count = skipped + end - begin;
  const std::byte* pixels = source_.row(nearest_y) + source_.format.row_bytes(next_.x + begin - skipped);
  pipeline_.load(pixels, row);
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion_.uses(channel)) continue;
    uint32_t* plane = row.planes[channel];
    if (begin != skipped) std::memmove(plane + begin, plane + skipped, (end - begin) * sizeof *plane);
    const auto outside = [&](int edge) {
      return mode == BorderMode::constant ? std::bit_cast<uint32_t>(border[channel]) : plane[edge];
    };
    std::fill(plane, plane + begin, outside(begin));
    std::fill(plane + end, plane + length, outside(end - 1));
  }
}

void Convolution::take_row() {
  Strip& row = ring_[oldest_];
  load_row(next_.y++, imaging_.separable ? unweighed_ : row);
  if (imaging_.separable) weigh(row_terms_, {&unweighed_, 1}, 0, row);
  oldest_ = (oldest_ + 1) % ring_.size();
}

void Convolution::weigh(const Terms& terms, std::span<const Strip> rows, size_t lowest, Strip& result) const {
  std::array<Tap, size_t{limits::filter_size} * limits::filter_size> taps;
  for (int channel = 0; channel < 4; ++channel) {
    if (!conversion_.uses(channel)) continue;
    std::ranges::transform(terms[channel], taps.begin(), [&](const Term& term) {
      const size_t row = lowest + term.at.y;
      return Tap{&rows[row < rows.size() ? row : row - rows.size()].planes[channel][term.at.x], term.weight};
    });
    imaging_kernels().weigh(std::span(taps).first(terms[channel].size()), width_, result.planes[channel]);
  }
  result.count = width_;
}

void Convolution::next_row(Strip& result) {
  take_row();
  weigh(ring_terms_, ring_, oldest_, result);
}

}  // namespace telegl
