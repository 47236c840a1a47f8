#include "render-core/imaging/byte_convolution.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>
#include <vector>

#include "render-core/state/images/imaging.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/imaging/byte_convolution.cpp"
#include <hwy/foreach_target.h>

#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// Of floats. So many sums at once share each term's set-up, and hide the latency of the additions.
constexpr size_t sums_at_once = 8;
constexpr size_t step = sums_at_once * lanes;
static_assert(4 * ByteConvolution::widest % step == 0);

// Pixels of four floats from 0 to 255, in the order of their bytes.
struct alignas(64) Row {
  float values[4 * (ByteConvolution::widest + limits::filter_size)];
};

struct alignas(16) Term {
  Color weights;
  const float* samples;  // For the first pixel of a row of the result.
};

// Hands `take` each step's sums.
HWY_INLINE void weigh(std::span<const Term> terms, size_t count, const auto& take) {
  for (size_t x = 0; x < count; x += step) {
    Floats sums[sums_at_once];
    const auto add = [&](const Term& term, bool first) INLINED {
#pragma GCC unroll 8
      for (size_t sum = 0; sum < sums_at_once; ++sum) {
        const Floats weights = hn::LoadDup128(floats, &term.weights[sum * lanes % 4]);
        const Floats product = hn::LoadU(floats, term.samples + x + sum * lanes) * weights;
        sums[sum] = first ? product : sums[sum] + product;
      }
    };
    add(terms.front(), true);
    for (const Term& term : terms.subspan(1)) add(term, false);
    take(x, sums);
  }
}

class Column {
 public:
  Column(const Conversion& conversion, const ConstImageView& source, Point corner, int width)
      : conversion_(conversion),
        imaging_(*conversion.imaging),
        source_(source),
        count_(size_t{4} * width),
        length_(width + imaging_.filter->size.width - 1),
        next_(imaging_.first_sample(corner)),
        border_(in_byte_order([&](int channel) { return imaging_.convolution.border_color[channel] * 255; })),
        rows_(imaging_.filter->size.height) {
    const ConvolutionFilter& filter = *imaging_.filter;
    if (imaging_.separable) {
      row_terms_ = terms_of(0, {filter.size.width, 1}, &unweighed_);
      ring_terms_ = terms_of(filter.size.width, {1, filter.size.height}, rows_.data());
    } else {
      ring_terms_ = terms_of(0, filter.size, rows_.data());
    }
    for (size_t row = 1; row < rows_.size(); ++row) take_row();
  }

  void next_row(std::byte* pixels) {
    take_row();
    alignas(64) uint8_t rest[step];
    auto* bytes = reinterpret_cast<uint8_t*>(pixels);
    const size_t whole = count_ / step * step;
    weigh(ring_terms_, count_, [&](size_t x, const Floats* sums) INLINED {
      uint8_t* to = x < whole ? bytes + x : rest;
#pragma GCC unroll 2
      for (size_t sum = 0; sum < sums_at_once; sum += 4) store_as_bytes(sums + sum, to + sum * lanes);
    });
    if (whole < count_) std::memcpy(bytes + whole, rest, count_ - whole);
    climb();
  }

 private:
  Color in_byte_order(const auto& value_of) const {
    Color values{};
    for (int channel = 0; channel < 4; ++channel)
      if (conversion_.uses(channel))
        values[conversion_.source.fields[channel].offset / 8] = value_of(channel);
    return values;
  }

  std::vector<Term> terms_of(int first, Size size, const Row* rows) const {
    std::vector<Term> terms;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const Color weights = in_byte_order([&](int channel) {
          return imaging_.filter->weight(first, size, {x, y}, channel);
        });
        if (weights != Color{}) terms.push_back({weights, &rows[y].values[4 * x]});
      }
    }
    if (terms.empty()) terms.push_back({{}, rows->values});
    return terms;
  }

  // The source pixels under the filter, with the border where they lie outside the image.
  void load_row(int y, Row& row) const {
    const bool constant = imaging_.convolution.border_mode == BorderMode::constant;
    const auto fill = [&](int begin, int end, const float* color) {
      for (int x = begin; x < end; ++x) std::copy_n(color, 4, &row.values[4 * x]);
    };
    const int top = source_.size.height - 1;
    if (constant && (y < 0 || y > top)) return fill(0, length_, border_.data());

    // Of the row, [begin, end) lies in the image.
    const int begin = std::max(-next_.x, 0);
    const auto end = static_cast<int>(std::min<int64_t>(length_, int64_t{source_.size.width} - next_.x));
    const auto start_of = [&](int line) {
      return reinterpret_cast<const uint8_t*>(source_.pixel({next_.x + begin, std::clamp(line, 0, top)}));
    };
    const uint8_t* bytes = start_of(y);
    const uint8_t* later = start_of(y + 2);  // The processor's own prefetcher cannot follow rows so short.
    float* values = &row.values[4 * begin];
    const size_t count = size_t{4} * (end - begin);
    for (size_t x = 0; x < count + 63; x += 64) __builtin_prefetch(later + x);
    constexpr hn::Rebind<uint8_t, WordTag> narrow;
    size_t x = 0;
#pragma GCC unroll 4
    for (; x + lanes <= count; x += lanes)
      hn::StoreU(to_floats(hn::PromoteTo(integers, hn::LoadU(narrow, bytes + x))), floats, values + x);
    for (; x < count; ++x) values[x] = bytes[x];
    fill(0, begin, constant ? border_.data() : values);
    fill(end, length_, constant ? border_.data() : values + count - 4);
  }

  // Moves each term up a row of the ring.
  void climb() {
    constexpr ptrdiff_t row_floats = sizeof(Row) / sizeof(float);
    const ptrdiff_t lap = (std::ssize(rows_) - 1) * row_floats;
    for (Term& term : ring_terms_) term.samples += term.samples < rows_.back().values ? row_floats : -lap;
  }

  // Replaces the oldest row of the ring.
  void take_row() {
    Row& row = rows_[oldest_];
    oldest_ = oldest_ + 1 < rows_.size() ? oldest_ + 1 : 0;
    load_row(next_.y++, imaging_.separable ? unweighed_ : row);
    if (!imaging_.separable) return;
    weigh(row_terms_, count_, [&](size_t x, const Floats* sums) INLINED {
#pragma GCC unroll 8
      for (size_t sum = 0; sum < sums_at_once; ++sum)
        hn::Store(sums[sum], floats, row.values + x + sum * lanes);
    });
  }

  const Conversion& conversion_;
  const Imaging& imaging_;
  const ConstImageView& source_;
  size_t count_;  // Of the floats in a row of the result.
  int length_;    // Of the source pixels under such a row.
  Point next_;    // The first source pixel of the next row to be taken.
  Color border_;
  std::vector<Term> row_terms_;   // A separable filter's row is applied on the way into the ring,
  std::vector<Term> ring_terms_;  // and its column, or the whole of another filter, on the way out.
  std::vector<Row> rows_;
  size_t oldest_ = 0;
  Row unweighed_{};
};

void convolve(const Conversion& conversion, const ConstImageView& source, Point corner,
              const ImageView& destination) {
  fast_paths::note(FastPath::byte_convolution);
  Column column(conversion, source, corner, destination.size.width);
  for (int y = 0; y < destination.size.height; ++y) {
    const std::byte* later = destination.row(std::min(y + 2, destination.size.height - 1));
    for (int x = 0; x < 4 * destination.size.width; x += 64) __builtin_prefetch(later + x, 1);
    column.next_row(destination.row(y));
  }
}

ByteConvolution::Kernel find_byte_convolution() { return convolve; }

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_byte_convolution);

ByteConvolution::Kernel ByteConvolution::choose(const Conversion& conversion) {
  const Imaging& imaging = *conversion.imaging;
  if (!imaging.filter || imaging.matrix || !conversion.only_filters_or_mixes()) return nullptr;
  // Then any sum fits an integer, even that of a separable filter of the largest size.
  const auto is_within = [](const Color& color, float limit) {
    return std::ranges::all_of(color, [=](float value) { return std::abs(value) <= limit; });
  };
  const bool suits = conversion.keeps_bytes_in_place() && is_within(imaging.convolution.border_color, 1) &&
                     std::ranges::all_of(imaging.filter->weights,
                                         [&](const Color& weights) { return is_within(weights, 64); });
  return suits ? HWY_DYNAMIC_DISPATCH(find_byte_convolution)() : nullptr;
}

}  // namespace telegl
#endif
