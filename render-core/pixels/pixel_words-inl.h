// Moves a vector's worth of pixels of any size between unaligned memory and vectors of 32-bit words.

// Highway includes this once for each target.
#if defined(TELEGL_PIXEL_WORDS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PIXEL_WORDS_INL_H
#undef TELEGL_PIXEL_WORDS_INL_H
#else
#define TELEGL_PIXEL_WORDS_INL_H
#endif

#include <cstddef>
#include <cstring>

#include "render-core/vector/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Lane i of word[w] holds bits 32w and up of pixel i. What lies beyond the pixel's size loads as zero.
template <size_t Bytes>
struct Pixels {
  static constexpr size_t word_count = (Bytes + 3) / 4;
  Words word[word_count];
};

// Three-byte pixels fill three quarters of a vector: its lower half and the quarter above.
inline constexpr hn::Half<hn::Repartition<uint8_t, WordTag> > half_vector;
inline constexpr hn::Half<hn::Half<hn::Repartition<uint8_t, WordTag> > > quarter_vector;

// Bytes cannot be shuffled across 16-byte blocks, so each block first gets the three words it needs.
HWY_INLINE Words load_triples(const uint8_t* from) {
  alignas(64) static constexpr uint32_t word_order[] = {0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0};
  alignas(16) static constexpr uint32_t byte_order[] = {0x80020100, 0x80050403, 0x80080706, 0x800B0A09};
  const auto upper = hn::ZeroExtendVector(half_vector, hn::LoadU(quarter_vector, from + 2 * lanes));
  Words triples = hn::BitCast(words, hn::Combine(vector_bytes, upper, hn::LoadU(half_vector, from)));
  if constexpr (lanes > 4) triples = hn::TableLookupLanes(triples, hn::SetTableIndices(words, word_order));
  return hn::TableLookupBytesOr0(triples, hn::LoadDup128(words, byte_order));
}

HWY_INLINE void store_triples(Words pixels, uint8_t* to) {
  alignas(16) static constexpr uint32_t byte_order[] = {0x04020100, 0x09080605, 0x0E0D0C0A, 0};
  alignas(64) static constexpr uint32_t word_order[] = {0,  1,  2,  4,  5, 6, 8 % lanes, 9 % lanes,
                                                        10, 12, 13, 14, 0, 0, 0,         0};
  Words triples = hn::TableLookupBytes(pixels, hn::LoadDup128(words, byte_order));
  if constexpr (lanes > 4) triples = hn::TableLookupLanes(triples, hn::SetTableIndices(words, word_order));
  const auto bytes = hn::BitCast(vector_bytes, triples);
  hn::StoreU(hn::LowerHalf(half_vector, bytes), half_vector, to);
  hn::StoreU(hn::LowerHalf(quarter_vector, hn::UpperHalf(half_vector, bytes)), quarter_vector,
             to + 2 * lanes);
}

inline constexpr hn::Rebind<uint8_t, WordTag> one_byte_each;
inline constexpr hn::Rebind<uint16_t, WordTag> two_bytes_each;

// Highway's plain C++ reaches interleaved lanes through typed pointers, and pixels need not be aligned.
template <size_t Bytes>
inline constexpr bool needs_aligned_copy = HWY_TARGET == HWY_EMU128&& Bytes > 4;

template <size_t Bytes>
HWY_INLINE Pixels<Bytes> load_pixels(const std::byte* from) {
  alignas(uint32_t) [[maybe_unused]] std::byte aligned[lanes * Bytes];
  if constexpr (needs_aligned_copy<Bytes>)
    from = static_cast<std::byte*>(std::memcpy(aligned, from, sizeof aligned));
  const auto* as_bytes = reinterpret_cast<const uint8_t*>(from);
  const auto* as_words = reinterpret_cast<const uint32_t*>(from);
  Pixels<Bytes> pixels;
  Words* word = pixels.word;
  if constexpr (Bytes == 1) word[0] = hn::PromoteTo(words, hn::LoadU(one_byte_each, as_bytes));
  if constexpr (Bytes == 2) {
    const auto pairs = hn::LoadU(half_vector, as_bytes);
    word[0] = hn::PromoteTo(words, hn::BitCast(two_bytes_each, pairs));
  }
  if constexpr (Bytes == 3) word[0] = load_triples(as_bytes);
  if constexpr (Bytes == 4) word[0] = hn::BitCast(words, hn::LoadU(vector_bytes, as_bytes));
  if constexpr (Bytes == 6) {
    hn::Vec<decltype(two_bytes_each)> first, second, third;
    hn::LoadInterleaved3(two_bytes_each, reinterpret_cast<const uint16_t*>(from), first, second, third);
    word[0] = hn::PromoteTo(words, first) | hn::ShiftLeft<16>(hn::PromoteTo(words, second));
    word[1] = hn::PromoteTo(words, third);
  }
  if constexpr (Bytes == 8) hn::LoadInterleaved2(words, as_words, word[0], word[1]);
  if constexpr (Bytes == 12) hn::LoadInterleaved3(words, as_words, word[0], word[1], word[2]);
  if constexpr (Bytes == 16) hn::LoadInterleaved4(words, as_words, word[0], word[1], word[2], word[3]);
  return pixels;
}

template <size_t Bytes>
HWY_INLINE void store_pixels(const Pixels<Bytes>& pixels, std::byte* destination) {
  alignas(uint32_t) [[maybe_unused]] std::byte aligned[lanes * Bytes];
  std::byte* to = destination;
  if constexpr (needs_aligned_copy<Bytes>) to = aligned;
  auto* as_bytes = reinterpret_cast<uint8_t*>(to);
  auto* as_words = reinterpret_cast<uint32_t*>(to);
  const Words* word = pixels.word;
  if constexpr (Bytes == 1) hn::StoreU(hn::TruncateTo(one_byte_each, word[0]), one_byte_each, as_bytes);
  if constexpr (Bytes == 2)
    hn::StoreU(hn::BitCast(half_vector, hn::TruncateTo(two_bytes_each, word[0])), half_vector, as_bytes);
  if constexpr (Bytes == 3) store_triples(word[0], as_bytes);
  if constexpr (Bytes == 4) hn::StoreU(hn::BitCast(vector_bytes, word[0]), vector_bytes, as_bytes);
  if constexpr (Bytes == 6) {
    hn::StoreInterleaved3(
        hn::TruncateTo(two_bytes_each, word[0]), hn::TruncateTo(two_bytes_each, hn::ShiftRight<16>(word[0])),
        hn::TruncateTo(two_bytes_each, word[1]), two_bytes_each, reinterpret_cast<uint16_t*>(to));
  }
  if constexpr (Bytes == 8) hn::StoreInterleaved2(word[0], word[1], words, as_words);
  if constexpr (Bytes == 12) hn::StoreInterleaved3(word[0], word[1], word[2], words, as_words);
  if constexpr (Bytes == 16) hn::StoreInterleaved4(word[0], word[1], word[2], word[3], words, as_words);
  if constexpr (needs_aligned_copy<Bytes>) std::memcpy(destination, aligned, sizeof aligned);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
