#include "render-core/geometry/primitive_setup.h"

#include <cmath>

#include "render-core/geometry/triangle_setup.h"

namespace telegl {
namespace {

constexpr int half = subpixels / 2;

// NaN becomes `low`.
float clamp(float value, float low, float high) { return value > low ? std::min(value, high) : low; }
int nearest(double value) { return static_cast<int>(std::lrint(value)); }

Point snap(const Vector4& window) {
  const auto place = [](float at) { return nearest(clamp(at, guard_low, guard_high) * subpixels) - half; };
  return {place(window[0]), place(window[1])};
}

// The first pixel whose centre is at or after a place.
int pixel_from(int place) { return (place + subpixels - 1) >> limits::subpixel_bits; }
Point pixel_from(Point place) { return {pixel_from(place.x), pixel_from(place.y)}; }

// §3.4.1, the diamond-exit rule. Along a line's major axis, this is the first pixel whose diamond the line
// has yet to leave when it is at `point`. The specification breaks ties by nudging the line left, and a
// little down.
int first_diamond_not_left(Point point, bool x_major, bool rising) {
  const Point pixel = pixel_from({point.x - half, point.y - half});
  const int dx = point.x - pixel.x * subpixels, dy = point.y - pixel.y * subpixels;
  const bool inside = std::abs(dx) + std::abs(dy) - (dx > 0) < half;
  const bool past_centre = ((x_major ? dx : dy) > 0) == rising;
  return (x_major ? pixel.x : pixel.y) + (inside || !past_centre ? 0 : rising ? 1 : -1);
}

}  // namespace

void PrimitiveSetup::polygon(std::span<const Slot> vertices, const Parent& parent) {
  for (size_t n = 2; n < vertices.size(); ++n)
    list_.waiting_triangles.push_back({{vertices[0], vertices[n - 1], vertices[n]}, parent.provoking, 0});
}

void PrimitiveSetup::flush() {
  if (list_.waiting_triangles.size() == 0) return;
  set_up_triangles(draw_, shaded_, list_.waiting_triangles.items(), list_.primitives);
  list_.waiting_triangles.clear();
}

Primitive PrimitiveSetup::start(Slot vertex, const Parent& parent) {
  flush();
  const Vector4& window = shaded_.positions[vertex];
  const Point place = snap(window);
  const uint32_t stride = draw_.varyings.size;
  return {.corners = {place},
          .origin_x = static_cast<float>(place.x) / subpixels,
          .origin_y = static_cast<float>(place.y) / subpixels,
          .depth = window[2] * program_.depth_scale + parent.depth_offset,
          .kind = {.back_facing = parent.face == state::back_face},
          .vertices = {vertex * stride, vertex * stride, vertex * stride},
          .provoking = parent.provoking * stride};
}

void PrimitiveSetup::set_coverage_rule(Primitive& primitive, CoverageRule coverage_rule,
                                       std::initializer_list<Vector4> parameters) {
  primitive.kind.coverage_rule = coverage_rule;
  primitive.kind.parameters = list_.coverage_parameters.size();
  std::ranges::copy(parameters, list_.coverage_parameters.extend(parameters.size()));
}

void PrimitiveSetup::add(const Primitive& primitive, Point low, Point high) {
  const Rect bounds = Rect{low, {high.x - low.x, high.y - low.y}}.intersection(program_.drawable_area.rect());
  if (bounds.empty()) return;
  Primitive& added = *list_.primitives.extend(1) = primitive;
  added.bounds = Box::of(bounds);
}

void PrimitiveSetup::add_quad(Primitive primitive, const std::array<Point, 4>& corners) {
  for (size_t n = 2; n < 4; ++n) {
    const auto [p, q, r] = primitive.corners = {corners[0], corners[n - 1], corners[n]};
    add(primitive, pixel_from({std::min({p.x, q.x, r.x}) - half, std::min({p.y, q.y, r.y}) - half}),
        pixel_from({std::max({p.x, q.x, r.x}) + half, std::max({p.y, q.y, r.y}) + half}));
  }
}

// ARB_point_sprite: three copies of the vertex stand at the centre, one size to the right, and one size along
// t.
void PrimitiveSetup::make_sprite(Primitive& point, float size) {
  const VaryingLayout& layout = draw_.varyings;
  const uint32_t original = point.vertices[0];
  constexpr std::array<Vector4, 3> coordinates{{{0.5, 0.5, 0, 1}, {1.5, 0.5, 0, 1}, {0.5, 1.5, 0, 1}}};
  for (size_t n = 0; n < 3; ++n) {
    point.vertices[n] = shaded_.varyings.size();
    shaded_.positions.extend(1);
    Vector4* copy = shaded_.varyings.extend(layout.size);
    std::copy_n(&shaded_.varyings[original], layout.size, copy);
    for (size_t slot = 0; slot < layout.size; ++slot)
      if (program_.sprite_slots.contains(slot)) copy[slot] = coordinates[n];
  }
  point.barycentrics.weight = {Slope{1 / size, 0},
                               Slope{0, (program_.point.sprite_origin_is_upper ? -1 : 1) / size}};
}

void PrimitiveSetup::point(Slot vertex, const Parent& parent) {
  const state::PointState& state = program_.point;
  Primitive point = start(vertex, parent);
  float size =
      clamp(clamp(shaded_.point_sizes[vertex], state.min_size, state.max_size), 0, limits::point_size);
  float opacity = 1;
  if (program_.multisamples && size < state.fade_threshold) {
    opacity = size * size / (state.fade_threshold * state.fade_threshold);
    size = std::min(state.fade_threshold, limits::point_size);
  }
  const bool is_round = !state.sprite && (state.smooth || program_.multisamples);
  if (!is_round && !program_.multisamples)
    size = std::max(state.sprite ? size : std::floor(size + 0.5f), 1.f);
  if (!program_.sprite_slots.empty()) make_sprite(point, size);
  if (is_round) set_coverage_rule(point, CoverageRule::disc, {{size / 2, opacity, 0, 0}});

  // Equations 3.2 and 3.3 come to the pixels whose centres lie in the square, or on its right or top.
  const auto [x, y] = point.corners[0];
  const int reach = nearest(size * half) + (is_round ? half : 0);
  if (state.sprite && program_.multisamples)
    return add_quad(
        point,
        {{{x - reach, y - reach}, {x + reach, y - reach}, {x + reach, y + reach}, {x - reach, y + reach}}});
  point.kind.outline = Outline::box;
  add(point, pixel_from({x - reach + 1, y - reach + 1}), pixel_from({x + reach + 1, y + reach + 1}));
}

// Equations 3.5 to 3.7, where t grows by `progress` from the origin.
void PrimitiveSetup::interpolate(Primitive& line, Slot from, Slot to, Slope progress) const {
  const Vector4 &a = shaded_.positions[from], &b = shaded_.positions[to];
  const auto times = [&](float change) { return Slope{progress.x * change, progress.y * change}; };
  const float nearness = b[3] / a[3];
  line.depth_slope = times((b[2] - a[2]) * program_.depth_scale);
  line.barycentrics.divisor = times(nearness - 1);
  line.barycentrics.weight[0] = times(nearness);
  line.vertices[1] = to * draw_.varyings.size;
}

void PrimitiveSetup::line(Slot from, Slot to, const Parent& parent) {
  const Primitive line = start(from, parent);
  program_.line.smooth || program_.multisamples ? rectangular_line(line, from, to)
                                                : aliased_line(line, from, to);
  if (program_.line.stippled) stipple_count_ = std::fmod(stipple_count_, 16 * program_.line.stipple_factor);
}

// §3.4.2: a wide line is a thin one, moved to its lower side and repeated along the minor axis.
void PrimitiveSetup::aliased_line(Primitive line, Slot from, Slot to) {
  const Point a = line.corners[0], b = snap(shaded_.positions[to]);
  const bool x_major = std::abs(b.x - a.x) >= std::abs(b.y - a.y);
  const int extent = x_major ? b.x - a.x : b.y - a.y;
  const bool rising = extent > 0;
  const int width = nearest(std::floor(clamp(program_.line.width, 1, limits::line_width) + 0.5f));
  const auto moved = [&](Point p, int minor) {
    return x_major ? Point{p.x, p.y + minor} : Point{p.x + minor, p.y};
  };
  const int first = first_diamond_not_left(moved(a, (1 - width) * half), x_major, rising);
  const int last = first_diamond_not_left(moved(b, (1 - width) * half), x_major, rising);
  const int length = rising ? last - first : first - last;
  if (extent == 0 || length <= 0) return;

  const auto along = [&](float change) { return x_major ? Slope{change, 0} : Slope{0, change}; };
  interpolate(line, from, to, along(float{subpixels} / static_cast<float>(extent)));
  if (program_.line.stippled) {
    const float sign = rising ? 1 : -1, origin = x_major ? line.origin_x : line.origin_y;
    const float count =
        static_cast<float>(stipple_count_) + 0.5f + sign * (origin - static_cast<float>(first));
    set_coverage_rule(line, CoverageRule::line, {{along(sign).x, along(sign).y, 0, 0}, {count, 0, 0, 0}});
    stipple_count_ += length;
  }

  const int to_right = (x_major == rising ? -width : width) * half;
  line.corners = {moved(a, to_right), moved(b, to_right), moved(a, -to_right)};
  line.kind.outline = Outline::band;
  const int begin = rising ? first : last + 1;
  const auto [low, high] = x_major ? std::minmax(a.y, b.y) : std::minmax(a.x, b.x);
  const int bottom = pixel_from(low - width * half) - 1, top = pixel_from(high + width * half) + 1;
  x_major ? add(line, {begin, bottom}, {begin + length, top})
          : add(line, {bottom, begin}, {top, begin + length});
}

// §3.4.2 and §3.4.4: a smooth or multisampled line is a rectangle around its segment.
void PrimitiveSetup::rectangular_line(Primitive line, Slot from, Slot to) {
  const Point a = line.corners[0], b = snap(shaded_.positions[to]);
  const double dx = b.x - a.x, dy = b.y - a.y, span = std::sqrt(dx * dx + dy * dy);
  if (span == 0) return;
  const auto x = static_cast<float>(dx / span), y = static_cast<float>(dy / span),
             length = static_cast<float>(span / subpixels);
  const float half_width = std::min(program_.line.width, limits::line_width) / 2;
  interpolate(line, from, to, {x / length, y / length});
  set_coverage_rule(line, CoverageRule::line,
                    {{x, y, half_width, length}, {static_cast<float>(stipple_count_), 0, 0, 0}});
  stipple_count_ += length;

  const float margin = program_.multisamples ? 0 : 0.5f;  // For the pixels that it only touches.
  const Point ahead{nearest(x * margin * subpixels), nearest(y * margin * subpixels)};
  const Point left{nearest(-y * (half_width + margin) * subpixels),
                   nearest(x * (half_width + margin) * subpixels)};
  const auto corner = [&](Point end, int forwards, int leftwards) {
    return Point{end.x + forwards * ahead.x + leftwards * left.x,
                 end.y + forwards * ahead.y + leftwards * left.y};
  };
  add_quad(line, {corner(a, -1, -1), corner(b, 1, -1), corner(b, 1, 1), corner(a, -1, 1)});
}

}  // namespace telegl
