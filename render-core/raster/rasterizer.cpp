#include "render-core/raster/rasterizer.h"

#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/raster/rasterizer.cpp"
#include <hwy/foreach_target.h>

#include "render-core/raster/painter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// Up to this width, trying every block is quicker than working out which to try.
constexpr int narrow_width = 16;

// For the pixel i columns and j rows from a corner, value + a i + b j is negative outside the edge.
// Pixels are whole numbers of subpixels apart, so dropping the fraction changes no sign.
template <int Samples>
struct Edge {
  // A pixel on a left or bottom edge is inside, so two primitives that share an edge share no pixel.
  HWY_INLINE Edge(Point start, int a, int b, Point corner, bool widened) : a(a), b(b) {
    int64_t exact =
        int64_t{a} * (corner.x * subpixels - start.x) + int64_t{b} * (corner.y * subpixels - start.y);
    exact -= 2 * a + (b > 0) <= 0;
    if (widened) exact += (int64_t{std::abs(a)} + std::abs(b)) * (subpixels / 2);
    for (int sample = 0; sample < Samples; ++sample) {
      const Point offset = Samples > 1 ? sample_offsets[sample] : Point{};
      const int64_t pixels = (exact + int64_t{a} * offset.x + int64_t{b} * offset.y) >> limits::subpixel_bits;
      // An edge that is this far away stays on the same side of the whole tile.
      value[sample] = static_cast<int>(std::clamp<int64_t>(pixels, -(1 << 30), 1 << 30));
    }
  }

  // The greatest value in the first column of the row of blocks that starts `row` rows up.
  HWY_INLINE int greatest(int row) const {
    return *std::ranges::max_element(value) + b * row + std::max(b, 0) * (block_height - 1);
  }
  HWY_INLINE bool admits_all(Size size) const {
    return *std::ranges::min_element(value) + std::min(a, 0) * size.width + std::min(b, 0) * size.height >= 0;
  }
  HWY_INLINE Integers in_first_block() const { return lane_x() * a + lane_y() * b + value[0]; }

  int a, b;
  std::array<int, Samples> value;
};

// The rows of blocks that a primitive may cover in one tile.
class Scan {
 public:
  HWY_INLINE Scan(const Primitive& primitive, Box box, const FragmentProgram& program, FragmentQueue& queue)
      : primitive_(primitive),
        program_(program),
        queue_(queue),
        box_(box),
        corner_{box.left & -block_width, box.bottom & -block_height},
        size_{box.right - corner_.x, box.top - corner_.y},
        columns_(~uint64_t{0} >> (64 - (box.right - box.left)) << (box.left - corner_.x)) {}

  template <int Samples>
  HWY_INLINE void outline() {
    const auto& [p, q, r] = primitive_.corners;
    const bool widened = primitive_.kind.outline == Outline::wide_triangle;
    const auto edge = [&](Point start, Point from, Point to) INLINED {
      return Edge<Samples>(start, from.y - to.y, to.x - from.x, corner_, widened);
    };
    const bool band = primitive_.kind.outline == Outline::band;
    const std::array edges{edge(p, p, q), band ? edge(r, q, p) : edge(q, q, r),
                           band ? edge(r, q, p) : edge(r, r, p)};
    if (size_.width <= narrow_width) {
      for (int row = 0; row < size_.height; row += block_height) test_row(edges, row, 0, size_.width);
    } else if (std::ranges::all_of(edges, [&](const auto& e) { return e.admits_all(size_); })) {
      box();
    } else {
      spans(edges);
    }
  }

  HWY_INLINE void box() {
    if (box_.left != corner_.x || box_.bottom != corner_.y || size_.width % block_width != 0 ||
        size_.height % block_height != 0) {
      for (int row = 0; row < size_.height; row += block_height)
        append_row(row, 0, size_.width, [&](int) INLINED { return all_samples(every_lane); });
      return;
    }
    const Box box = box_;
    const uint64_t coverage = all_samples(every_lane);
    for (int y = box.bottom; y < box.top; y += block_height) {
      if (queue_.count + size_.width / block_width > queue_blocks) queue_.run(program_);
      Block* block = queue_.blocks + queue_.count;
      for (int x = box.left; x < box.right; x += block_width) *block++ = {&primitive_, x, y, coverage};
      queue_.count = block - queue_.blocks;
    }
  }

  void bitmap(const FragmentImage& bits) {
    for (int row = 0; row < size_.height; row += block_height) {
      append_row(row, 0, size_.width, [&](int column) {
        uint32_t set = 0;
        for (uint32_t inside = inside_box(row, column); inside != 0; inside &= inside - 1) {
          const int lane = std::countr_zero(inside);
          const int x = corner_.x + column + column_of(lane) - primitive_.corners[0].x;
          const int y = corner_.y + row + row_of(lane) - primitive_.corners[0].y;
          set |= (std::to_integer<uint32_t>(bits.data[y * bits.stride + x / 8]) >> (7 - x % 8) & 1) << lane;
        }
        return all_samples(set);
      });
    }
  }

 private:
  HWY_INLINE uint64_t all_samples(uint32_t lanes_covered) const {
    return lanes_covered * (program_.raster.samples > 1 ? every_sample : 1);
  }

  // The first column of each of a block's rows that lie in the box.
  HWY_INLINE uint32_t rows_in_box(int row) const {
    const int below = std::max(box_.bottom - corner_.y - row, 0),
              rows = std::min(size_.height - row, block_height);
    return first_column & ((1u << (block_width * rows)) - (1u << (block_width * below)));
  }
  HWY_INLINE uint32_t inside_box(int row, int column) const {
    return (columns_ >> column & ((1u << block_width) - 1)) * rows_in_box(row);
  }

  // Every block is written and only those that cover something are counted, which leaves nothing to
  // mispredict.
  HWY_INLINE void append_row(int row, int begin, int end, const auto& coverage_at) {
    if (queue_.count + (end - begin + block_width - 1) / block_width > queue_blocks) queue_.run(program_);
    Block* block = queue_.blocks + queue_.count;
    const int y = corner_.y + row;
    const uint64_t rows = rows_in_box(row) * every_sample;
    uint64_t columns = columns_ >> begin;
    for (int column = begin; column < end; column += block_width, columns >>= block_width) {
      const uint64_t coverage = coverage_at(column) & (columns & ((1u << block_width) - 1)) * rows;
      *block = {&primitive_, corner_.x + column, y, coverage};
      block += coverage != 0;
    }
    queue_.count = block - queue_.blocks;
  }

  template <int Samples>
  HWY_INLINE void test_row(const std::array<Edge<Samples>, 3>& edges, int row, int begin, int end) {
    const auto& [e, f, g] = edges;
    const auto at_start = [&](const Edge<Samples>& edge)
                              INLINED { return edge.in_first_block() + (edge.a * begin + edge.b * row); };
    Integers u = at_start(e), v = at_start(f), w = at_start(g);
    append_row(row, begin, end, [&](int) INLINED {
      const auto inside = [](Integers values) INLINED { return sign_bits(values) ^ every_lane; };
      uint64_t coverage = inside(u | v | w);
      for (int sample = 1; sample < Samples; ++sample) {
        const auto shift = [&](const Edge<Samples>& edge)
                               INLINED { return edge.value[sample] - edge.value[0]; };
        coverage |= uint64_t{inside((u + shift(e)) | (v + shift(f)) | (w + shift(g)))} << (16 * sample);
      }
      u = u + e.a * block_width, v = v + f.a * block_width, w = w + g.a * block_width;
      return Samples > 1 ? coverage : all_samples(coverage);
    });
  }

  // Rejects the blocks of each row that lie wholly outside an edge, with a pixel to spare for rounding.
  template <int Samples>
  HWY_INLINE void spans(const std::array<Edge<Samples>, 3>& edges) {
    std::array<float, 3> run{};
    for (size_t i = 0; i < 3; ++i) run[i] = edges[i].a != 0 ? -1.f / static_cast<float>(edges[i].a) : -1e9f;
    for (int row = 0; row < size_.height; row += block_height) {
      float begin = 0, end = static_cast<float>(size_.width);
      for (size_t i = 0; i < 3; ++i) {
        const float crossing = static_cast<float>(edges[i].greatest(row)) * run[i];
        if (edges[i].a >= 0)
          begin = std::max(begin, crossing - 1);
        else
          end = std::min(end, crossing + 2);
      }
      if (begin < end) test_row(edges, row, static_cast<int>(begin) & -block_width, static_cast<int>(end));
    }
  }

  const Primitive& primitive_;
  const FragmentProgram& program_;
  FragmentQueue& queue_;
  Box box_;
  Point corner_;      // Of the first block.
  Size size_;         // From there.
  uint64_t columns_;  // A bit for each that lies in the box.
  static_assert(tile_size <= 64);
};

// Most triangles come this way, and cost a dozen instructions a block. Unless `Scissors`, the blocks that
// reach outside the box hold none of the triangle there, and so need no mask.
template <bool Scissors>
HWY_INLINE void scan_small_triangle(const Primitive& primitive, Box box, const FragmentProgram& program,
                                    FragmentQueue& queue) {
  const int left = box.left & -block_width, bottom = box.bottom & -block_height;
  const int columns = (box.right - left + block_width - 1) / block_width;
  const Words places = as_words(((lane_x() + (left - primitive.bounds.left)) & 0xFFFF) |
                                hn::ShiftLeft<16>(lane_y() + (bottom - primitive.bounds.bottom)));
  struct Walk {
    Integers value, per_column, per_row;
  };
  const auto walk = [&](size_t n) INLINED {
    const Words slope = splat(static_cast<uint32_t>(primitive.corners[n].x));
    return Walk{dot_halves(slope, places) + primitive.corners[n].y,
                dot_halves(slope, splat(uint32_t{block_width})),
                dot_halves(slope, splat(uint32_t{block_height} << 16))};
  };
  Walk e = walk(0), f = walk(1), g = walk(2);

  Block* block = queue.blocks + queue.count;
  for (int y = bottom; y < box.top; y += block_height) {
    if (block + columns > queue.blocks + queue_blocks) [[unlikely]] {
      queue.count = block - queue.blocks;
      queue.run(program);
      block = queue.blocks;
    }
    Integers u = e.value, v = f.value, w = g.value;
    for (int x = left, right = box.right; x < right; x += block_width) {
      Integers outside = u | v | w;
      if constexpr (Scissors) {
        const Integers column = lane_x() + x, row = lane_y() + y;
        outside |= (column - box.left) | (row - box.bottom) | (splat(box.right - 1) - column) |
                   (splat(box.top - 1) - row);
      }
      uint64_t coverage = sign_bits(outside) ^ every_lane;
      if (Scissors && program.raster.samples > 1) coverage *= every_sample;
      *block = {&primitive, x, y, coverage};
      block += coverage != 0;
      u += e.per_column, v += f.per_column, w += g.per_column;
    }
    e.value += e.per_row, f.value += f.per_row, g.value += g.per_row;
  }
  queue.count = block - queue.blocks;
}

template <int Samples>
HWY_NOINLINE void scan(const PrimitiveBatch& batch, const Primitive& primitive, Box box,
                       FragmentQueue& queue) {
  Scan scan(primitive, box, *batch.program, queue);
  switch (primitive.kind.outline) {
    case Outline::small_triangle: return scan_small_triangle<true>(primitive, box, *batch.program, queue);
    case Outline::box: return scan.box();
    case Outline::bitmap: return scan.bitmap(batch.image);
    default: return scan.outline<Samples>();
  }
}

template <bool TestsDepth, bool Blends>
HWY_NOINLINE void paint_or_scan(const PrimitiveBatch& batch, Point tile, FragmentQueue& queue) {
  const Box tile_box = Bins::box_of_tile(tile);
  const Painter<TestsDepth, Blends> painter(*batch.program, tile_box);
  bool has_painted = false;
  for (const size_t index : batch.bins.in(tile)) {
    const Primitive& primitive = batch.primitives[index];
    const Box box = primitive.bounds.intersection(tile_box);
    if (primitive.kind.ramped) [[likely]] {
      if (queue.count > 0) queue.run(*batch.program);
      painter.paint(primitive, box);
      has_painted = true;
    } else {
      scan<1>(batch, primitive, box, queue);
    }
  }
  queue.has_drawn |= has_painted;
  if (has_painted) fast_paths::note(FastPath::painter);
}

void scan_all(const PrimitiveBatch& batch, Point tile, FragmentQueue& queue) {
  const FragmentProgram& program = *batch.program;
  const Box tile_box = Bins::box_of_tile(tile), area = tile_box.intersection(program.raster.polygon_area);
  const bool needs_no_masks = program.raster.samples == 1 && (area.left | area.right) % block_width == 0 &&
                              (area.bottom | area.top) % block_height == 0;
  for (const size_t index : batch.bins.in(tile)) {
    const Primitive& primitive = batch.primitives[index];
    const Box box = primitive.bounds.intersection(tile_box);
    if (needs_no_masks && primitive.kind.outline == Outline::small_triangle) [[likely]]
      scan_small_triangle<false>(primitive, box, program, queue);
    else
      program.raster.multisamples ? scan<limits::samples>(batch, primitive, box, queue)
                                  : scan<1>(batch, primitive, box, queue);
  }
}

void rasterize_tile(const PrimitiveBatch& batch, Point tile) {
  FragmentQueue queue;
  queue.layout = *batch.layout;
  queue.varyings = batch.varyings;
  queue.coverage_parameters = batch.coverage_parameters;
  queue.image = batch.image;
  const FragmentProgram& program = *batch.program;
  static constexpr decltype(&scan_all) painting[2][2] = {
      {paint_or_scan<false, false>, paint_or_scan<false, true>},
      {paint_or_scan<true, false>, paint_or_scan<true, true>}};
  if (can_paint(program, Bins::box_of_tile(tile)))
    painting[program.tests.depth.exists()][program.outputs[0].blends](batch, tile, queue);
  else
    scan_all(batch, tile, queue);
  queue.run(program);
  if (queue.has_drawn) program.invalidate_solid_tiles(tile);
  if (queue.samples_passed > 0)
    batch.program->tests.samples_passed->fetch_add(queue.samples_passed, std::memory_order_relaxed);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(rasterize_tile);

void rasterize(const PrimitiveBatch& batch, Point tile) { HWY_DYNAMIC_DISPATCH(rasterize_tile)(batch, tile); }

}  // namespace telegl
#endif
