// What all fragment stages need: a block's pixels, its place in its primitive, and its planes in the queue.

// Highway includes this once for each target.
#if defined(TELEGL_BLOCKS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_BLOCKS_INL_H
#undef TELEGL_BLOCKS_INL_H
#else
#define TELEGL_BLOCKS_INL_H
#endif

#include "render-core/fragment/fragment_queue.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

inline constexpr int block_width = HWY_MIN(lanes, 4);
inline constexpr int block_height = lanes / block_width;
inline constexpr size_t queue_blocks = FragmentQueue::capacity / lanes;

// Multiplies one sample's coverage into that of all.
inline constexpr uint64_t every_sample = 0x0001'0001'0001'0001;
HWY_INLINE uint32_t sample_coverage(const Block& block, int sample) {
  return block.coverage >> (16 * sample) & every_lane;
}
HWY_INLINE Mask covered_sample(const Block& block, int sample) {
  return mask_of(block.coverage >> (16 * sample));
}
HWY_INLINE Mask covered_pixels(const Block& block) {
  const uint64_t pairs = block.coverage | block.coverage >> 32;
  return mask_of(pairs | pairs >> 16);
}

// Where each lane lies in its block.
alignas(64) inline constexpr int32_t lane_columns[] = {0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
alignas(64) inline constexpr int32_t lane_rows[] = {0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
HWY_INLINE Integers lane_x() { return hn::Load(integers, lane_columns); }
HWY_INLINE Integers lane_y() { return hn::Load(integers, lane_rows); }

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

// A varying across a primitive: its base, plus a linear function over the primitive's divisor.
// Where the vertices have the same value, every fragment has exactly that.
struct Gradient {
  static HWY_INLINE Gradient of(const FragmentQueue& queue, const Primitive& primitive, size_t place,
                                uint32_t spread = ~0u) {
    const auto vertex = [&](size_t n) INLINED {
      return Tuple::of(queue.varyings[place + (primitive.vertices[n] & spread)]);
    };
    const Tuple first = vertex(0), to_b = vertex(1) - first, to_c = vertex(2) - first;
    const auto& [of_b, of_c] = primitive.barycentrics.weight;
    return {first, to_b * of_b.x + to_c * of_c.x, to_b * of_b.y + to_c * of_c.y};
  }
  // The primary colour, or with `place` 1 the secondary.
  static HWY_INLINE Gradient of_color(const FragmentQueue& queue, const Primitive& primitive,
                                      size_t place = 0) {
    return of(queue, primitive, primitive.colors + place, primitive.kind.flat ? 0 : ~0u);
  }

  HWY_INLINE Gradient scaled(float scale, float bias) const {
    return {base * scale + Tuple::of({bias, bias, bias, bias}), per_column * scale, per_row * scale};
  }
  HWY_INLINE Floats change(size_t i, const Offsets& offsets) const {
    return offsets.along({per_column[i], per_row[i]});
  }
  HWY_INLINE Floats at(size_t i, const Offsets& offsets, Floats reciprocal) const {
    return change(i, offsets) * reciprocal + base[i];
  }
  HWY_INLINE Floats4 at(const Offsets& offsets, const Primitive& primitive) const {
    const Floats reciprocal = 1.f / (offsets.along(primitive.barycentrics.divisor) + 1);
    return {at(0, offsets, reciprocal), at(1, offsets, reciprocal), at(2, offsets, reciprocal),
            at(3, offsets, reciprocal)};
  }

  Tuple base, per_column, per_row;
};

HWY_INLINE Floats4 load(const FragmentQueue::Plane<4>& plane, size_t block) {
  const float* values = plane.values + 4 * lanes * block;
  return {hn::Load(floats, values), hn::Load(floats, values + lanes), hn::Load(floats, values + 2 * lanes),
          hn::Load(floats, values + 3 * lanes)};
}
HWY_INLINE void store(const Floats4& color, FragmentQueue::Plane<4>& plane, size_t block) {
  float* values = plane.values + 4 * lanes * block;
  hn::Store(color.x, floats, values), hn::Store(color.y, floats, values + lanes);
  hn::Store(color.z, floats, values + 2 * lanes), hn::Store(color.w, floats, values + 3 * lanes);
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
    return load_segments([this](size_t row) INLINED { return first + row * stride; });
  }
  HWY_INLINE void store(Words pixels) const {
    store_segments(pixels, [this](size_t row) INLINED { return first + row * stride; });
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

// Pixels of up to 64 bits, in any format of unsigned fields.
struct PixelWords {
  Words low, high;

  HWY_INLINE Floats fraction(Field field, float absent) const {
    if (field.bits == 0) return splat(absent);
    const Words value =
        hn::ShiftRightSame(field.offset < 32 ? low : high, field.offset % 32) & field.maximum();
    return to_floats(value) * (1.f / static_cast<float>(field.maximum()));
  }
  HWY_INLINE Floats4 fractions(const PixelFormat& format) const {
    return {fraction(format.fields[red], 0), fraction(format.fields[green], 0),
            fraction(format.fields[blue], 0), fraction(format.fields[alpha], 1)};
  }
};

// Whether `value` stands to `reference` as `comparison` asks. Neither is NaN.
template <class V>
HWY_INLINE Mask compare(state::Comparison comparison, V value, V reference) {
  switch (comparison) {
    case state::Comparison::never: return no_lanes();
    case state::Comparison::less: return as_mask(value < reference);
    case state::Comparison::equal: return as_mask(value == reference);
    case state::Comparison::less_or_equal: return hn::Not(as_mask(value > reference));
    case state::Comparison::greater: return as_mask(value > reference);
    case state::Comparison::not_equal: return hn::Not(as_mask(value == reference));
    case state::Comparison::greater_or_equal: return hn::Not(as_mask(value < reference));
    default: return hn::Not(no_lanes());
  }
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
