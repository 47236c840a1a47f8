#include "render-core/textures/mipmap.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "render-core/pixels/field_values.h"
#include "render-core/pixels/image.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/transfer/transfer.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/textures/mipmap.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"
#include "render-core/vector/srgb-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// Weights along one axis add up to this, and along all three to 2^24: a byte times that fits in a word.
constexpr uint32_t whole = 256;
constexpr int weight_bits = 24;

// For each texel along an axis of the smaller level, the two that it mixes and the second one's weight.
struct Taps {
  Taps(int larger, int smaller, int border, size_t unit) {
    const int64_t from = larger - 2 * border, to = smaller - 2 * border;
    for (int64_t i = -border; i < to + border; ++i) {
      const bool in_border = i < 0 || i == to;
      const int64_t centre =
          in_border ? (i < 0 ? 0 : (from + 1) * whole)
                    : (2 * i + 1) * from * (whole / 2) / to - whole / 2 + int64_t{border} * whole;
      weight.push_back(centre % whole);
      first.push_back(static_cast<int32_t>(centre / whole * unit));
      second.push_back(static_cast<int32_t>((centre + whole - 1) / whole * unit));
    }
    halves = border == 0 && from == 2 * to;
  }

  std::vector<int32_t> first, second;  // In multiples of `unit`.
  std::vector<uint32_t> weight;
  bool halves;
};

struct WeightedRow {
  const std::byte* texels;
  uint32_t weight;
};
using Rows = std::span<const WeightedRow>;

// These two do as many whole vectors of a row as there are, and return how many texels that was.

// The mean of 2x2 texels, whose four bytes are each a field or spare.
size_t halve_words(Rows rows, size_t width, std::byte* to) {
  size_t x = 0;
  for (; x + lanes <= width; x += lanes) {
    Words even = splat(0x00020002u), odd = even;
    for (const WeightedRow& row : rows.first<2>()) {
      for (const Words texels : load_pixels<8>(row.texels + 8 * x).word) {
        even += texels & 0x00FF00FFu;
        odd += hn::ShiftRight<8>(texels) & 0x00FF00FFu;
      }
    }
    store_pixels<4>({(hn::ShiftRight<2>(even) & 0x00FF00FFu) | (hn::ShiftLeft<6>(odd) & 0xFF00FF00u)},
                    to + 4 * x);
  }
  return x;
}

template <size_t Bytes>
size_t mix_bytes(Rows rows, const Taps& columns, std::byte* to) {
  size_t x = 0;
  for (; x + lanes <= columns.weight.size(); x += lanes) {
    const Words right_weight = hn::LoadU(words, &columns.weight[x]),
                left_weight = splat(whole) - right_weight;
    Words sums[Bytes];
    for (Words& sum : sums) sum = splat(1U << (weight_bits - 1));
    for (const WeightedRow& row : rows) {
      const auto* texels = reinterpret_cast<const uint32_t*>(row.texels);
      Words left = hn::GatherOffset(words, texels, hn::LoadU(integers, &columns.first[x]));
      Words right = hn::GatherOffset(words, texels, hn::LoadU(integers, &columns.second[x]));
      for (Words& sum : sums) {
        sum += ((left & 0xFFu) * left_weight + (right & 0xFFu) * right_weight) * splat(row.weight);
        left = hn::ShiftRight<8>(left);
        right = hn::ShiftRight<8>(right);
      }
    }
    Words mixed = hn::Zero(words);
    for (size_t byte = Bytes; byte-- > 0;)
      mixed = hn::ShiftLeft<8>(mixed) | hn::ShiftRight<weight_bits>(sums[byte]);
    store_pixels<Bytes>({mixed}, to + Bytes * x);
  }
  return x;
}

void mix_fields(Rows rows, const Taps& columns, size_t x, const PixelFormat& format, std::byte* to) {
  const auto load = [](const std::byte* from) {
    uint64_t texel = 0;
    std::memcpy(&texel, from, sizeof texel);
    return texel;
  };
  uint64_t mixed = 0;
  for (const Field field : format.fields) {
    if (field.bits == 0) continue;
    uint64_t sum = 1U << (weight_bits - 1);
    for (const WeightedRow& row : rows) {
      const uint64_t left = load(row.texels + columns.first[x]) >> field.offset & field.maximum();
      const uint64_t right = load(row.texels + columns.second[x]) >> field.offset & field.maximum();
      sum += (left * (whole - columns.weight[x]) + right * columns.weight[x]) * row.weight;
    }
    mixed |= sum >> weight_bits << field.offset;
  }
  std::memcpy(to + x * format.bytes(), &mixed, format.bytes());
}

// For any format but integers, by way of rows of floats.
class FloatMixer {
 public:
  FloatMixer(const ImageView& larger, const ImageView& smaller, ColorSpace space, ThreadPool& threads)
      : from_({larger.size.width, 1}, formats::rgba_float),
        to_({smaller.size.width, 1}, formats::rgba_float),
        format_(larger.format),
        is_srgb_(space == ColorSpace::srgb),
        threads_(threads) {}

  void reduce_row(Rows rows, const Taps& columns, std::byte* to) {
    const ImageView texels = from_.view(), sums = to_.view();
    const auto* texel = reinterpret_cast<const Tuple*>(texels.data);
    auto* sum = reinterpret_cast<Tuple*>(sums.data);
    std::fill_n(sum, sums.size.width, Tuple{});
    for (const WeightedRow& row : rows) {
      transfer(ConstImageView::tight(row.texels, texels.size, format_), texels, {.clamp = Clamp::to_format},
               threads_);
      if (is_srgb_) change_colors(texels, [](Floats color) INLINED { return srgb_to_linear(color); });
      const float share = static_cast<float>(row.weight) / (1 << weight_bits);
      for (int x = 0; x < sums.size.width; ++x) {
        const uint32_t weight = columns.weight[x];
        sum[x] = sum[x] + texel[columns.first[x] >> shift_] * (static_cast<float>(whole - weight) * share);
        if (weight != 0)  // The texel may be infinite.
          sum[x] = sum[x] + texel[columns.second[x] >> shift_] * (static_cast<float>(weight) * share);
      }
    }
    if (is_srgb_) change_colors(sums, [](Floats color) INLINED { return linear_to_srgb(color); });
    transfer(sums, ImageView::tight(to, sums.size, format_), {.clamp = Clamp::to_format}, threads_);
  }

 private:
  // Alpha stays as it is. An Image's rows extend to whole vectors.
  static HWY_INLINE void change_colors(const ImageView& row, const auto& change) {
    const Mask is_alpha = (hn::Iota(integers, 0) & 3) == splat(3);
    auto* values = reinterpret_cast<float*>(row.data);
    for (int i = 0; i < 4 * row.size.width; i += lanes) {
      const Floats color = hn::Load(floats, values + i);
      hn::Store(select(is_alpha, color, change(color)), floats, values + i);
    }
  }

  Image from_, to_;
  PixelFormat format_;
  int shift_ = std::countr_zero(format_.bytes());
  bool is_srgb_;
  ThreadPool& threads_;
};

void reduce_fixed_point_row(Rows rows, const Taps& columns, const PixelFormat& format, std::byte* to) {
  const size_t width = columns.weight.size();
  size_t x = 0;
  if (std::ranges::all_of(format.fields, [](Field field) {
        return field.bits == 0 || (field.bits == 8 && field.offset % 8 == 0);
      })) {
    const bool is_box = columns.halves && rows.size() == 2 && rows[0].weight == rows[1].weight;
    switch (format.bytes()) {
      case 1: x = mix_bytes<1>(rows, columns, to); break;
      case 2: x = mix_bytes<2>(rows, columns, to); break;
      default: x = is_box ? halve_words(rows, width, to) : mix_bytes<4>(rows, columns, to);
    }
    if (x > 0) fast_paths::note(is_box && format.bytes() == 4 ? FastPath::box_mipmap : FastPath::byte_mipmap);
  }
  for (; x < width; ++x) mix_fields(rows, columns, x, format, to);
}

void reduce_level(const MipmapLevel& larger, const MipmapLevel& smaller, ColorSpace space,
                  ThreadPool& threads) {
  constexpr int band_area = 1 << 14;  // More spend less on dealing out work, and fewer share it more evenly.
  const ImageView &from = larger.first_layer, &to = smaller.first_layer;
  const Taps columns(from.size.width, to.size.width, larger.border[0], from.format.bytes());
  const Taps rows(from.size.height, to.size.height, larger.border[1], 1);
  const Taps layers(larger.layers, smaller.layers, larger.border[2], 1);
  const auto both = [](const Taps& taps, int i) {
    return std::array{std::pair{taps.first[i], whole - taps.weight[i]},
                      std::pair{taps.second[i], taps.weight[i]}};
  };
  const int all_rows = to.size.height * smaller.layers, band_rows = std::max(band_area / to.size.width, 1);
  threads.parallel_for((all_rows - 1) / band_rows + 1, [&](int band) {
    std::optional<FloatMixer> mixer;
    if (!has_fixed_point_word(to.format) || space == ColorSpace::srgb)
      mixer.emplace(from, to, space, threads);
    for (int index = band * band_rows; index < std::min((band + 1) * band_rows, all_rows); ++index) {
      const int y = index % to.size.height, z = index / to.size.height;
      std::array<WeightedRow, 4> sources{};
      size_t count = 0;
      for (const auto& [layer, layer_weight] : both(layers, z))
        for (const auto& [row, row_weight] : both(rows, y))
          if (layer_weight * row_weight != 0)
            sources[count++] = {from.row(row) + layer * larger.layer_stride, layer_weight * row_weight};
      std::byte* row = to.row(y) + z * smaller.layer_stride;
      mixer ? mixer->reduce_row({sources.data(), count}, columns, row)
            : reduce_fixed_point_row({sources.data(), count}, columns, to.format, row);
    }
  });
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(reduce_level);

void reduce(const MipmapLevel& larger, const MipmapLevel& smaller, ThreadPool& threads, ColorSpace space) {
  HWY_DYNAMIC_DISPATCH(reduce_level)(larger, smaller, space, threads);
}

}  // namespace telegl
#endif
