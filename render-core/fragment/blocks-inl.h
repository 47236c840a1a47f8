// What all fragment stages need: a block's pixels, and its place in its primitive.

// Highway includes this once for each target.
#if defined(TELEGL_BLOCKS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_BLOCKS_INL_H
#undef TELEGL_BLOCKS_INL_H
#else
#define TELEGL_BLOCKS_INL_H
#endif

#include "render-core/fragment/fragment_queue.h"
#include "render-core/vector/planes-inl.h"
#include "render-core/vector/quads-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

inline constexpr size_t queue_blocks = plane_vectors;

// Multiplies one sample's coverage into that of all.
inline constexpr uint64_t every_sample = 0x0001'0001'0001'0001;
HWY_INLINE uint32_t sample_coverage(const Block& block, int sample) {
  return block.coverage >> (16 * sample) & every_lane;
}
HWY_INLINE Mask covered_sample(const Block& block, int sample) {
  return mask_of(block.coverage >> (16 * sample));
}
// A bit for each lane that has any sample covered.
HWY_INLINE uint32_t covered_lanes(const Block& block) {
  const uint64_t pairs = block.coverage | block.coverage >> 32;
  return (pairs | pairs >> 16) & every_lane;
}

// From a primitive's origin to each pixel. The sums are exact, so they do not depend on the block.
struct Offsets {
  Floats x, y;

  HWY_INLINE Floats along(Slope slope) const { return x * slope.x + y * slope.y; }
  HWY_INLINE Offsets to_sample(int sample) const {
    constexpr float subpixel = 1.f / subpixels;
    return {x + sample_offsets[sample].x * subpixel, y + sample_offsets[sample].y * subpixel};
  }
};
HWY_INLINE Offsets offsets_of_first_block(const Primitive& primitive) {
  return {to_floats(lane_x()) - primitive.origin_x, to_floats(lane_y()) - primitive.origin_y};
}
HWY_INLINE Offsets move_to(const Block& block, const Offsets& first) {
  return {first.x + to_floats(splat(block.x)), first.y + to_floats(splat(block.y))};
}
HWY_INLINE Offsets offsets_of(const Block& block) {
  return move_to(block, offsets_of_first_block(*block.primitive));
}

// Calls visit(primitive, for_each_block) for each run of blocks that share a primitive. It works out what
// they have in common, and then calls for_each_block with a function of a block's place, the block and its
// offsets.
HWY_INLINE void for_each_primitive(FragmentQueue& queue, const auto& visit) {
  const size_t count = queue.count;
  queue.blocks[count].primitive = nullptr;
  for (size_t i = 0; i < count;) {
    const Primitive& primitive = *queue.blocks[i].primitive;
    visit(primitive, [&](const auto& each) INLINED {
      const Offsets first = offsets_of_first_block(primitive);
      do {
        each(i, queue.blocks[i], move_to(queue.blocks[i], first));
      } while (queue.blocks[++i].primitive == &primitive);
    });
  }
}

// The pixels of glDrawPixels that fall in a block.
HWY_INLINE Floats4 image_pixels(const FragmentImage& image, const Block& block) {
  const std::byte* first =
      image.data + (block.y - image.origin.y) * image.stride + (block.x - image.origin.x) * sizeof(Vector4);
  return load_tuples([&](size_t lane) INLINED {
    return first + lane / block_width * image.stride + lane % block_width * sizeof(Vector4);
  });
}

// A block of one sample of a buffer with 32-bit pixels.
struct BlockWords {
  HWY_INLINE BlockWords(const RenderTarget& buffer, const Block& block, int sample = 0)
      : first(buffer.view.row(block.y) + 4 * block.x + sample * buffer.sample_stride),
        stride(buffer.view.stride) {}

  HWY_INLINE Words load() const {
    return load_block([this](size_t row) INLINED { return first + row * stride; });
  }
  HWY_INLINE void store(Words pixels) const {
    store_block(pixels, [this](size_t row) INLINED { return first + row * stride; });
  }

  std::byte* first;
  ptrdiff_t stride;
};

// A vector of one row of such a buffer.
struct RowWords {
  HWY_INLINE Words load() const { return hn::LoadU(words, reinterpret_cast<const uint32_t*>(first)); }
  HWY_INLINE void store(Words pixels) const { hn::StoreU(pixels, words, reinterpret_cast<uint32_t*>(first)); }

  std::byte* first;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
