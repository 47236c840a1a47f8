// A vector as a block of pixels: 4x4, 4x2 or 2x2, a row after another. It is made of whole 2x2 quads.
// Highway includes this once for each target.
#if defined(TELEGL_QUADS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_QUADS_INL_H
#undef TELEGL_QUADS_INL_H
#else
#define TELEGL_QUADS_INL_H
#endif

#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

inline constexpr int block_width = lanes > 4 ? 4 : 2;
inline constexpr int block_height = lanes / block_width;
// A bit for the first lane of each row.
inline constexpr uint32_t first_column = every_lane / ((1u << block_width) - 1);

// Where each lane lies in its block.
HWY_INLINE Integers lane_x() { return hn::Iota(integers, 0) & (block_width - 1); }
HWY_INLINE Integers lane_y() { return hn::ShiftRight<block_width / 2>(hn::Iota(integers, 0)); }
constexpr int column_of(size_t lane) { return static_cast<int>(lane % block_width); }
constexpr int row_of(size_t lane) { return static_cast<int>(lane / block_width); }

// Of 32-bit pixels, whose rows start at row_at(0) and so on.
HWY_INLINE Words load_block(const auto& row_at) {
  if constexpr (block_width == 4) return load_segments(row_at);
  return as_words(make_lanes<hn::Repartition<uint64_t, WordTag>>(
      [&](size_t row) INLINED { return load_unaligned<uint64_t>(row_at(row)); }));
}

HWY_INLINE void store_block(Words pixels, const auto& row_at) {
  if constexpr (block_width == 4) return store_segments(pixels, row_at);
  constexpr hn::Half<WordTag> half;
  hn::StoreU(hn::LowerHalf(half, pixels), half, reinterpret_cast<uint32_t*>(row_at(0)));
  hn::StoreU(hn::UpperHalf(half, pixels), half, reinterpret_cast<uint32_t*>(row_at(1)));
}

// Quads are counted a row of them after another.
inline constexpr size_t block_quads = lanes / 4;
constexpr size_t quad_of(size_t lane) { return row_of(lane) / 2 * 2 + column_of(lane) / 2; }
constexpr size_t place_in_quad(size_t lane) { return row_of(lane) % 2 * 2 + column_of(lane) % 2; }
// A bit for each of its lanes.
constexpr uint32_t lanes_of_quad(size_t quad) {
  return (3u | 3u << block_width) << (quad % 2 * 2 + quad / 2 * 8);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
