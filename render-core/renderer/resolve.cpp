#include "render-core/renderer/resolve.h"

#include <cstring>

#include "render-core/pixels/field_values.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/renderer/resolve.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/color_codec-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

static_assert(limits::samples == 4);

// As many whole vectors of RGBA8 or RGB8 as a row has. Returns how many bytes that was.
size_t resolve_bytes(const std::byte* first, ptrdiff_t sample_stride, const ImageView& row) {
  size_t at = 0;
  for (const size_t end = size_t{4} * row.size.width; at + 4 * lanes <= end; at += 4 * lanes) {
    Words even = splat(0x00020002u), odd = even;
    for (int sample = 0; sample < limits::samples; ++sample) {
      const Words pixels = load_pixels<4>(first + sample * sample_stride + at).word[0];
      even += pixels & 0x00FF00FFu;
      odd += hn::ShiftRight<8>(pixels) & 0x00FF00FFu;
    }
    store_pixels<4>({(hn::ShiftRight<2>(even) & 0x00FF00FFu) | (hn::ShiftLeft<6>(odd) & 0xFF00FF00u)},
                    row.data + at);
  }
  if (at > 0) fast_paths::note(FastPath::byte_resolve);
  return at;
}

HWY_INLINE PixelBits fixed_point_mean(const std::byte* first, ptrdiff_t sample_stride,
                                      const PixelFormat& format) {
  uint64_t pixels[limits::samples]{}, mean = 0;
  for (int sample = 0; sample < limits::samples; ++sample)
    std::memcpy(&pixels[sample], first + sample * sample_stride, format.bytes());
  for (const Field field : format.fields) {
    uint64_t sum = 2;
    for (const uint64_t pixel : pixels) sum += pixel >> field.offset & field.maximum();
    mean |= sum / 4 << field.offset;
  }
  return mean;
}

// For floats, signed fractions and sRGB.
template <size_t Bytes>
void resolve_colors(const std::byte* first, ptrdiff_t sample_stride, const ImageView& row) {
  const PixelFormat format = row.format;
  for (size_t at = 0, end = Bytes * row.size.width; at < end; at += lanes * Bytes) {
    const size_t length = std::min(lanes * Bytes, end - at);
    std::byte part[lanes * Bytes]{};
    const auto quarter = [&](int sample) INLINED {
      const std::byte* from = first + sample * sample_stride + at;
      if (length < sizeof part) from = static_cast<std::byte*>(std::memcpy(part, from, length));
      return decode_colors(load_pixels<Bytes>(from), format) * splat(0.25f);
    };
    Floats4 mean = splat4({});
    for (int pair = 0; pair < limits::samples; pair += 2) mean = mean + (quarter(pair) + quarter(pair + 1));
    store_pixels(encode_colors<Bytes>(with_one_nan(mean), format),
                 length < sizeof part ? part : row.data + at);
    if (length < sizeof part) std::memcpy(row.data + at, part, length);
  }
}

void resolve_row(const std::byte* first, ptrdiff_t sample_stride, const ImageView& row) {
  const PixelFormat format = row.format;
  const size_t end = format.row_bytes(row.size.width);
  if (is_integer(format.numeric)) return void(std::memcpy(row.data, first, end));
  if (!has_fixed_point_word(format) || format.color_space == ColorSpace::srgb) {
    static constexpr decltype(&resolve_row) by_size[] = {
        resolve_colors<1>, resolve_colors<2>, resolve_colors<4>, resolve_colors<8>, resolve_colors<16>};
    return by_size[std::countr_zero(format.bytes())](first, sample_stride, row);
  }
  const bool has_bytes = format == formats::rgba8 || format == formats::rgb8;
  for (size_t at = has_bytes ? resolve_bytes(first, sample_stride, row) : 0; at < end; at += format.bytes())
    store_pixel(fixed_point_mean(first + at, sample_stride, format), format, row.data + at);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(resolve_row);

void resolve(const RenderTarget& samples, const Rect& region, const ImageView& mean, ThreadPool& threads) {
  constexpr int band_rows = 16;
  const ImageView first = samples.view.crop(region);
  threads.parallel_for((region.size.height + band_rows - 1) / band_rows, [&](int band) {
    for (int y = band * band_rows; y < std::min((band + 1) * band_rows, region.size.height); ++y)
      HWY_DYNAMIC_DISPATCH(resolve_row)
    (first.row(y), samples.sample_stride, mean.crop({{0, y}, {region.size.width, 1}}).as(first.format));
  });
}

}  // namespace telegl
#endif
