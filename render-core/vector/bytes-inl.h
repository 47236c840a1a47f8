// Work on single bytes that x86 does quickly, and for which Highway has no name. The transpositions exist
// only where TELEGL_HAS_BYTE_VECTORS.

// Highway includes this once for each target.
#if defined(TELEGL_BYTES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_BYTES_INL_H
#undef TELEGL_BYTES_INL_H
#else
#define TELEGL_BYTES_INL_H
#endif

#include "render-core/vector/arithmetic-inl.h"

#define TELEGL_HAS_BYTE_VECTORS (HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4)

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

#if TELEGL_HAS_BYTE_VECTORS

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

#endif

// Rounds values that fit an integer, clamps them to [0, 255], and makes them the bytes of words.
HWY_INLINE Words join_as_bytes(Floats a, Floats b, Floats c, Floats d) {
#if TELEGL_HAS_BYTE_VECTORS
  return transpose_bytes(saturate_to_bytes(a, b, c, d));
#else
  const auto byte = [](Floats value) INLINED { return as_words(clamp(nearest_integers(value), 0, 255)); };
  return byte(a) | hn::ShiftLeft<8>(byte(b)) | hn::ShiftLeft<16>(byte(c)) | hn::ShiftLeft<24>(byte(d));
#endif
}

// Rounds and clamps four vectors likewise, and stores them one after another.
HWY_INLINE void store_as_bytes(const Floats* values, uint8_t* to) {
#if TELEGL_HAS_BYTE_VECTORS
  const Words bytes = saturate_in_order(values[0], values[1], values[2], values[3]);
  hn::StoreU(hn::BitCast(vector_bytes, bytes), vector_bytes, to);
#else
  constexpr hn::Rebind<uint8_t, WordTag> narrow;
  for (size_t index = 0; index < 4; ++index)
    hn::StoreU(hn::DemoteTo(narrow, nearest_integers(values[index])), narrow, to + index * lanes);
#endif
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
