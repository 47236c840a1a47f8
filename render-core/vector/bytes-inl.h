// Work on single bytes that x86 does quickly, and for which Highway has no name. Kernels that need it exist
// only where TELEGL_HAS_BYTE_VECTORS, and leave other targets to the general path.

// Highway includes this once for each target.
#if defined(TELEGL_BYTES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_BYTES_INL_H
#undef TELEGL_BYTES_INL_H
#else
#define TELEGL_BYTES_INL_H
#endif

#include "render-core/vector/arithmetic-inl.h"

#define TELEGL_HAS_BYTE_VECTORS (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4)

#if TELEGL_HAS_BYTE_VECTORS
HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Rounds values that fit an integer, and clamps them to [0, 255]. Each block of 16 bytes gets a word from
// the same block of each argument, in their order.
HWY_INLINE Words saturate_to_bytes(Floats a, Floats b, Floats c, Floats d) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_packus_epi16(_mm512_packs_epi32(_mm512_cvtps_epi32(a.raw), _mm512_cvtps_epi32(b.raw)),
                              _mm512_packs_epi32(_mm512_cvtps_epi32(c.raw), _mm512_cvtps_epi32(d.raw)))};
#elif HWY_TARGET == HWY_AVX2
  return {_mm256_packus_epi16(_mm256_packs_epi32(_mm256_cvtps_epi32(a.raw), _mm256_cvtps_epi32(b.raw)),
                              _mm256_packs_epi32(_mm256_cvtps_epi32(c.raw), _mm256_cvtps_epi32(d.raw)))};
#else
  return {_mm_packus_epi16(_mm_packs_epi32(_mm_cvtps_epi32(a.raw), _mm_cvtps_epi32(b.raw)),
                           _mm_packs_epi32(_mm_cvtps_epi32(c.raw), _mm_cvtps_epi32(d.raw)))};
#endif
}

// The same, with all of the first argument first, and so on.
HWY_INLINE Words saturate_in_order(Floats a, Floats b, Floats c, Floats d) {
  const Words blocks = saturate_to_bytes(a, b, c, d);
  if constexpr (lanes == 4) return blocks;
  constexpr int block_bits = lanes / 8;  // Of the number of a block.
  const Integers lane = hn::Iota(integers, 0);
  const Integers order = hn::ShiftLeft<2>(lane & int{lanes / 4 - 1}) + hn::ShiftRight<block_bits>(lane);
  return hn::TableLookupLanes(blocks, hn::IndicesFromVec(words, order));
}

// Takes each block as a matrix of 4x4 bytes. It turns four pixels into a word for each channel, and back.
HWY_INLINE Words transpose_bytes(Words blocks) {
  alignas(16) static constexpr uint32_t order[] = {0x0C080400, 0x0D090501, 0x0E0A0602, 0x0F0B0703};
  return hn::TableLookupBytes(blocks, hn::LoadDup128(words, order));
}

// Takes the same block of four vectors as a matrix of 4x4 words.
HWY_INLINE void transpose_words(Words& a, Words& b, Words& c, Words& d) {
  constexpr hn::Repartition<uint64_t, WordTag> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(words, a, b));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(words, a, b));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(words, c, d));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(words, c, d));
  a = as_words(hn::InterleaveLower(pairs, ab_low, cd_low));
  b = as_words(hn::InterleaveUpper(pairs, ab_low, cd_low));
  c = as_words(hn::InterleaveLower(pairs, ab_high, cd_high));
  d = as_words(hn::InterleaveUpper(pairs, ab_high, cd_high));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
