// Draws ramped triangles straight into the buffers, where that is all that their fragments need.

// Highway includes this once for each target.
#if defined(TELEGL_PAINTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PAINTER_INL_H
#undef TELEGL_PAINTER_INL_H
#else
#define TELEGL_PAINTER_INL_H
#endif

#include "render-core/fragment/depth-inl.h"
#include "render-core/fragment/packed_interpolation-inl.h"
#include "render-core/fragment/writer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A strip must not reach into the next tile, which is another thread's, nor past a buffer's padding.
HWY_INLINE int last_strip(const FragmentProgram& program, Box tile) {
  return std::min<int>(tile.right, (program.raster.polygon_area.right + 3) & -4) - static_cast<int>(lanes);
}

// The last tile of a row may be too narrow.
HWY_INLINE bool can_paint(const FragmentProgram& program, Box tile) {
  return program.routine.paints_ramps && last_strip(program, tile) >= tile.left;
}

// Finds the rows in which a small triangle can touch a strip. Each edge bounds them from below or above.
class RowFinder {
 public:
  HWY_INLINE explicit RowFinder(const Primitive& triangle) : bounds_(triangle.bounds) {
    using Four = int32_t __attribute__((vector_size(16)));
    const auto& [e, f, g] = triangle.corners;
    const Four slopes{e.x, f.x, g.x, g.x}, values{e.y, f.y, g.y, g.y};
    const Edges b = __builtin_convertvector(slopes >> 16, Edges), zero{};
    a_ = __builtin_convertvector(slopes << 16 >> 16, Edges);
    greatest_ = __builtin_convertvector(values, Edges) + (a_ > 0 ? a_ : zero) * float{lanes - 1};
    rise_ = -1 / (b == 0 ? zero + 1 : b);
    // These round outwards. An upright edge bounds nothing.
    to_bottom_ = b > 0 ? zero + 0.875f : zero - 1e12f;
    to_top_ = b < 0 ? zero + 1.125f : zero + 1e12f;
  }

  HWY_INLINE std::pair<int, int> rows_of_strip(int x) const {
    // The sum is exact, since a small triangle's edge functions stay below 2^24.
    const Edges crossing = (greatest_ + a_ * static_cast<float>(x - bounds_.left)) * rise_;
    const Edges low = crossing + to_bottom_, high = crossing + to_top_;
    const auto row = [&](float height) INLINED {
      return bounds_.bottom + static_cast<int>(std::min(std::max(height, 0.f), 1e3f));
    };
    return {row(std::max(std::max(low[0], low[1]), low[2])),
            row(std::min(std::min(high[0], high[1]), high[2]))};
  }

 private:
  using Edges = Tuple::Register;

  Box bounds_;
  Edges a_, greatest_, rise_, to_bottom_, to_top_;
};

// A triangle of a fine mesh has a dozen pixels, which fill less than half of the blocks that they touch. So
// this goes up strips that are a vector wide and start where the triangle does, and queues nothing.
template <bool TestsDepth, bool Blends>
class Painter {
 public:
  HWY_INLINE Painter(const FragmentProgram& program, Box tile)
      : colors_(program.outputs[0].target.view),
        depths_(program.tests.depth.view),
        writer_(program.outputs[0]),
        test_(program.tests),
        last_strip_(last_strip(program, tile)) {}

  // `box` is the part of the triangle's bounds that lies in the tile.
  HWY_INLINE void paint(const Primitive& triangle, Box box) const {
    // For one strip, trying every row is quicker than working out which to try.
    if (box.right - box.left <= static_cast<int>(lanes))
      return strip(triangle, box, box.left, box.bottom, box.top);
    const RowFinder finder(triangle);
    for (int x = box.left; x < box.right; x += lanes) {
      const auto [bottom, top] = finder.rows_of_strip(x);
      strip(triangle, box, x, std::max<int>(bottom, box.bottom), std::min<int>(top, box.top));
    }
  }

 private:
  HWY_INLINE void strip(const Primitive& triangle, Box box, int start, int bottom, int top) const {
    const int left = std::min(start, last_strip_);
    const Integers columns = hn::Iota(integers, 0) + left;
    const Integers beyond = (columns - start) | (splat(box.right - 1) - columns);

    const Words places = join_halves(columns - triangle.bounds.left, splat(bottom - triangle.bounds.bottom));
    struct Walk {
      Integers value, per_row;
    };
    const auto walk = [&](const Point& edge) INLINED {
      const Integers slope = splat(edge.x);
      return Walk{dot_halves(as_words(slope), places) + edge.y, hn::ShiftRight<16>(slope)};
    };
    Walk e = walk(triangle.corners[0]), f = walk(triangle.corners[1]), g = walk(triangle.corners[2]);
    RampColors color(triangle.ramp, columns, splat(bottom));
    const DepthPlane plane(triangle);
    Offsets offsets{to_floats(columns) - triangle.origin_x, splat(bottom - triangle.origin_y)};

    std::byte* color_row = colors_.row(bottom) + 4 * left;
    std::byte* depth_row = TestsDepth ? depths_.row(bottom) + 4 * left : nullptr;
    for (int rows = top - bottom; rows > 0; --rows) {
      Mask passes = as_mask((e.value | f.value | g.value | beyond) > splat(-1));
      if constexpr (TestsDepth) passes = test_.apply(RowWords{depth_row}, plane, offsets, passes);
      writer_.write(RowWords{color_row}, passes, [&](Words old) INLINED {
        return Blends ? writer_.blend(color.packed(), old) : color.bytes();
      });
      e.value += e.per_row, f.value += f.per_row, g.value += g.per_row;
      color.climb();
      offsets.y = offsets.y + 1;
      color_row += colors_.stride;
      if constexpr (TestsDepth) depth_row += depths_.stride;
    }
  }

  ImageView colors_, depths_;
  Writer writer_;
  NearerTest test_;
  int last_strip_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
