#include "render-core/geometry/triangle_setup.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/geometry/triangle_setup.cpp"
#include <hwy/foreach_target.h>

#include "render-core/geometry/ramps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

struct Corner {
  Integers x, y;  // In subpixels.
  Floats depth;
  Floats reciprocal_w;
};

HWY_INLINE Corner snap(const Floats4& window) {
  const auto place = [](Floats at) INLINED {
    return nearest_integers(clamp(at, guard_low, guard_high) * float{subpixels}) - subpixels / 2;
  };
  return {place(window.x), place(window.y), window.z, window.w};
}

// a d - b c, with the right sign however thin the triangle is. Floats give its magnitude, and where that
// is small, integers that have wrapped round give it exactly.
HWY_INLINE Floats determinant(Integers a, Integers b, Integers c, Integers d) {
  const Floats rough = to_floats(a) * to_floats(d) - to_floats(b) * to_floats(c);
  const Integers wrapped = as_integers(as_words(a) * as_words(d) - as_words(b) * as_words(c));
  return select(hn::Abs(rough) < splat(0x1p30f), to_floats(wrapped), rough);
}

// The pixels along one axis that can be covered.
struct Range {
  HWY_INLINE Range(Integers a, Integers b, Integers c, int margin, int low, int high) {
    const Integers least = hn::Min(hn::Min(a, b), c), most = hn::Max(hn::Max(a, b), c);
    first = hn::Max(hn::ShiftRight<limits::subpixel_bits>(least + (subpixels - 1 - margin)), splat(low));
    end = hn::Min(hn::ShiftRight<limits::subpixel_bits>(most + (subpixels - 1 + margin)), splat(high));
    extent = most - least;
    middle = hn::ShiftRight<limits::subpixel_bits + 1>(least + most + subpixels);
  }
  HWY_INLINE Mask is_small() const { return as_mask(extent < splat(small_extent)); }

  Integers first, end;
  Integers extent;  // In subpixels, and like `middle` regardless of the scissor.
  Integers middle;
};

struct Points {
  Integers x, y;
};

// See small_extent. Ties go as they do for the rasterizer's other edges.
HWY_INLINE Points small_edge(const Points& from, const Points& to, const Points& corner) {
  const Integers a = from.y - to.y, b = to.x - from.x;
  const Integers loses_ties =
      hn::VecFromMask(integers, a + a - hn::VecFromMask(integers, b > splat(0)) < splat(1));
  const Integers exact =
      dot_halves(join_halves(a, b), join_halves(corner.x - from.x, corner.y - from.y)) + loses_ties;
  return {as_integers(join_halves(a, b)), hn::ShiftRight<limits::subpixel_bits>(exact)};
}

void set_up(const DrawCall& draw, const ShadedVertices& shaded, std::span<const Element> triangles,
            Scratch<Primitive>& primitives) {
  const GeometryProgram& program = *draw.program;
  const state::PolygonState& polygon = program.polygon;
  const Box area = program.polygon_area;
  const int margin = program.multisamples || polygon.smooth ? subpixels / 2 : 0;
  const uint32_t front_if_positive = polygon.front == state::Winding::counterclockwise ? 0 : every_lane;
  const uint32_t keeps_front = program.culls(state::front_face) ? 0 : every_lane;
  const uint32_t keeps_back = program.culls(state::back_face) ? 0 : every_lane;
  const Outline outline = polygon.smooth ? Outline::wide_triangle : Outline::triangle;
  const VaryingLayout& layout = draw.varyings;
  const uint32_t stride = layout.size;
  constexpr size_t color_slot = VaryingSlots::primary_color;
  const bool has_flat_color = layout.flat.contains(color_slot);
  const size_t back_color = layout.place_of(color_slot, true);
  const Vector4* positions = &shaded.positions[0];

  Primitive* const start = primitives.reserve(triangles.size());
  Primitive* next = start;
  for (size_t first = 0; first < triangles.size(); first += lanes) {
    const size_t count = std::min(lanes, triangles.size() - first);
    const Element* elements = &triangles[first];
    const auto corner = [&](size_t n) INLINED {
      return snap(load_tuples(
          [&](size_t lane) INLINED { return positions + elements[lane < count ? lane : 0].vertices[n]; }));
    };
    const Corner p = corner(0), q = corner(1), r = corner(2);
    const Floats twice_area = determinant(q.x - p.x, q.y - p.y, r.x - p.x, r.y - p.y);
    const Mask clockwise = as_mask(twice_area < splat(0.f));
    const Range columns(p.x, q.x, r.x, margin, area.left, area.right),
        rows(p.y, q.y, r.y, margin, area.bottom, area.top);
    const uint32_t back = bits_of(clockwise) ^ front_if_positive;
    const uint32_t kept =
        bits_of(both(twice_area != splat(0.f), both(columns.first < columns.end, rows.first < rows.end))) &
        ((back & keeps_back) | (~back & keeps_front)) & ((1u << count) - 1);
    if (kept == 0) continue;

    // The barycentrics of q and r on the screen, for each pixel along x and y.
    const Floats scale = float{subpixels} / twice_area;
    const Floats qx = to_floats(r.y - p.y) * scale, qy = to_floats(p.x - r.x) * scale;
    const Floats rx = to_floats(p.y - q.y) * scale, ry = to_floats(q.x - p.x) * scale;

    const Floats to_q = (q.depth - p.depth) * program.depth_scale,
                 to_r = (r.depth - p.depth) * program.depth_scale;
    const Floats depth_x = qx * to_q + rx * to_r, depth_y = qy * to_q + ry * to_r;
    Floats depth = p.depth * program.depth_scale;
    if (polygon.offsets_fill)
      depth = depth + (at_least(hn::Abs(depth_x), hn::Abs(depth_y)) * polygon.offset_factor +
                       program.constant_depth_offset());
    const Floats near_q = q.reciprocal_w / p.reciprocal_w, near_r = r.reciprocal_w / p.reciprocal_w;

    // Those that were culled all go to the place after the last.
    Primitive* places[lanes];
    Primitive* const spare = next + std::popcount(kept);
    for (size_t lane = 0, taken = 0; lane < lanes; taken += kept >> lane++ & 1)
      places[lane] = kept >> lane & 1 ? next + taken : spare;
    const auto put = [&](size_t group, auto a, auto b, auto c, auto d) INLINED {
      store_tuples({as_floats(a), as_floats(b), as_floats(c), as_floats(d)}, [&](size_t lane) INLINED {
        return reinterpret_cast<std::byte*>(places[lane]) + 16 * group;
      });
    };
    const Points u{p.x, p.y}, v{select(clockwise, r.x, q.x), select(clockwise, r.y, q.y)},
        w{select(clockwise, q.x, r.x), select(clockwise, q.y, r.y)};
    const Mask is_small = margin == 0 ? both(columns.is_small(), rows.is_small()) : no_lanes();
    const Points origin{hn::ShiftLeft<limits::subpixel_bits>(columns.first),
                        hn::ShiftLeft<limits::subpixel_bits>(rows.first)};
    const auto edge_or_corner = [&](const Points& from, const Points& to) INLINED {
      const Points edge = small_edge(from, to, origin);
      return Points{select(is_small, edge.x, from.x), select(is_small, edge.y, from.y)};
    };
    const Points e = edge_or_corner(u, v), f = edge_or_corner(v, w), g = edge_or_corner(w, u);
    put(0, e.x, e.y, f.x, f.y);
    put(1, g.x, g.y, columns.first | hn::ShiftLeft<16>(rows.first),
        columns.end | hn::ShiftLeft<16>(rows.end));
    const Floats origin_x = to_floats(p.x) * (1.f / subpixels), origin_y = to_floats(p.y) * (1.f / subpixels);
    put(2, origin_x, origin_y, depth, splat(0));

    Floats divisor_x = qx * (near_q - 1) + rx * (near_r - 1),
           divisor_y = qy * (near_q - 1) + ry * (near_r - 1);
    Floats4 weights{qx * near_q, qy * near_q, rx * near_r, ry * near_r};
    uint32_t ramped = 0;
    if (program.makes_ramps && margin == 0) {
      const auto color = [&](size_t n) INLINED {
        return load_tuples([&](size_t lane) INLINED {
          const Element& element = elements[lane < count ? lane : 0];
          return &shaded.varyings[(has_flat_color ? element.provoking : element.vertices[n]) * stride +
                                  (back >> lane & 1) * back_color];
        });
      };
      const Floats nearest = at_least(at_least(near_q, near_r), splat(1.f)),
                   farthest = at_most(at_most(near_q, near_r), splat(1.f));
      const Ramps ramps(
          {origin_x, origin_y, qx, qy, rx, ry, columns.middle, rows.middle,
           hn::ShiftRight<limits::subpixel_bits>(columns.extent + rows.extent), nearest / farthest - 1},
          color(0), color(1), color(2));
      const Mask suit = both(ramps.suit, is_small);
      const auto overlay = [&](Floats& value, Words word)
                               INLINED { value = select(suit, as_floats(word), value); };
      overlay(divisor_x, ramps.red_blue.at_zero), overlay(divisor_y, ramps.red_blue.per_column);
      overlay(weights.x, ramps.red_blue.per_row), overlay(weights.y, ramps.green_alpha.at_zero);
      overlay(weights.z, ramps.green_alpha.per_column), overlay(weights.w, ramps.green_alpha.per_row);
      ramped = bits_of(suit);
    }
    put(3, depth_x, depth_y, divisor_x, divisor_y);
    put(4, weights.x, weights.y, weights.z, weights.w);

    const uint32_t small = bits_of(is_small);
    for (uint32_t rest = kept; rest != 0; rest &= rest - 1, ++next) {
      const int lane = std::countr_zero(rest);
      const Element& element = elements[lane];
      const bool is_back = back >> lane & 1;
      next->kind = PrimitiveKind{small >> lane & 1 ? Outline::small_triangle : outline, CoverageRule::polygon,
                                 is_back, 0, (ramped >> lane & 1) != 0};
      next->vertices = {element.vertices[0] * stride, element.vertices[1] * stride,
                        element.vertices[2] * stride};
      next->provoking = element.provoking * stride;
    }
  }
  primitives.extend(next - start);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(set_up);

void set_up_triangles(const DrawCall& draw, const ShadedVertices& shaded, std::span<const Element> triangles,
                      Scratch<Primitive>& primitives) {
  HWY_DYNAMIC_DISPATCH(set_up)(draw, shaded, triangles, primitives);
}

}  // namespace telegl
#endif
