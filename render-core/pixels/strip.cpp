#include "render-core/pixels/strip.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/strip.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

template <size_t Bytes>
HWY_INLINE void load_vector(const std::array<Field, 4>& fields, const std::byte* from, Strip& strip,
                            size_t x) {
  const Pixels<Bytes> pixels = load_pixels<Bytes>(from);
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = fields[channel];
    if (field.bits == 0) continue;
    const Words word = pixels.word[Bytes > 4 ? field.offset / 32 : 0];
    const Words value = hn::ShiftRightSame(word, field.offset % 32) & hn::Set(words, field.maximum());
    hn::Store(value, words, &strip.planes[channel][x]);
  }
}

template <size_t Bytes>
HWY_INLINE void store_vector(const std::array<Field, 4>& fields, const Strip& strip, size_t x,
                             std::byte* to) {
  Pixels<Bytes> pixels;
  for (Words& word : pixels.word) word = hn::Zero(words);
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    const Field field = fields[channel];
    if (field.bits == 0) continue;
    const Words value = hn::Load(words, &strip.planes[channel][x]) & hn::Set(words, field.maximum());
    pixels.word[Bytes > 4 ? field.offset / 32 : 0] |= hn::ShiftLeftSame(value, field.offset % 32);
  }
  store_pixels(pixels, to);
}

template <size_t Bytes>
void load_fields(const PixelLayout& layout, const std::byte* pixels, Strip& strip) {
  const std::array<Field, 4> fields = layout.fields;
  const size_t count = strip.count;
  size_t x = 0;
  for (; x + lanes <= count; x += lanes) load_vector<Bytes>(fields, pixels + x * Bytes, strip, x);
  if (x == count) return;
  std::byte rest[lanes * Bytes]{};
  std::memcpy(rest, pixels + x * Bytes, (count - x) * Bytes);
  load_vector<Bytes>(fields, rest, strip, x);
}

template <size_t Bytes>
void store_fields(const PixelLayout& layout, const Strip& strip, std::byte* pixels) {
  const std::array<Field, 4> fields = layout.fields;
  const size_t count = strip.count;
  size_t x = 0;
  for (; x + lanes <= count; x += lanes) store_vector<Bytes>(fields, strip, x, pixels + x * Bytes);
  if (x == count) return;
  std::byte rest[lanes * Bytes];
  store_vector<Bytes>(fields, strip, x, rest);
  std::memcpy(pixels + x * Bytes, rest, (count - x) * Bytes);
}

std::byte bitmap_bit(size_t x) { return std::byte{0x80} >> (x % 8); }

void load_bitmap(const PixelLayout& layout, const std::byte* pixels, Strip& strip) {
  for (int channel = 0; channel < 4; ++channel) {
    if (layout.fields[channel].bits == 0) continue;
    for (size_t x = 0; x < hwy::RoundUpTo(strip.count, lanes); ++x)
      strip.planes[channel][x] = x < strip.count && (pixels[x / 8] & bitmap_bit(x)) != std::byte{} ? 1 : 0;
  }
}

// Bits past the end of the row keep their values.
void store_bitmap(const PixelLayout& /*layout*/, const Strip& strip, std::byte* pixels) {
  for (size_t x = 0; x < strip.count; ++x) {
    pixels[x / 8] &= ~bitmap_bit(x);
    if (strip.planes[0][x] % 2 != 0) pixels[x / 8] |= bitmap_bit(x);
  }
}

struct Accessors {
  Loader load;
  Storer store;
};

template <size_t Bytes>
constexpr Accessors accessors{load_fields<Bytes>, store_fields<Bytes>};

Accessors find_accessors(const PixelLayout& layout) {
  switch (layout.bytes()) {
    case 1: return accessors<1>;
    case 2: return accessors<2>;
    case 3: return accessors<3>;
    case 4: return accessors<4>;
    case 6: return accessors<6>;
    case 8: return accessors<8>;
    case 12: return accessors<12>;
    case 16: return accessors<16>;
    default: return {load_bitmap, store_bitmap};
  }
}

Loader find_loader(const PixelLayout& layout) { return find_accessors(layout).load; }
Storer find_storer(const PixelLayout& layout) { return find_accessors(layout).store; }

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_loader);
HWY_EXPORT(find_storer);

Loader choose_loader(const PixelLayout& layout) { return HWY_DYNAMIC_DISPATCH(find_loader)(layout); }
Storer choose_storer(const PixelLayout& layout) { return HWY_DYNAMIC_DISPATCH(find_storer)(layout); }

}  // namespace telegl
#endif
