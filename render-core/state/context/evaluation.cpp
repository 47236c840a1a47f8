// Turns the coordinates of glEvalCoord into a vertex (OpenGL 1.5 §5.1).
#include <cmath>

#include "render-core/state/context/context.h"

namespace telegl::state {
namespace {

using Exact = std::array<double, 4>;

// The Bernstein polynomials of an axis at one place, and their derivatives.
struct Basis {
  Basis(const EvaluatorAxis& axis, float place) {
    const double extent = double{axis.to} - axis.from;
    const double t = (double{place} - axis.from) / extent;
    weights[0] = 1;
    slopes[0] = 0;
    for (int degree = 1; degree < axis.count; ++degree) {
      weights[degree] = 0;
      for (int i = degree; i >= 0; --i) {
        const double before = i > 0 ? weights[i - 1] : 0;
        slopes[i] = degree * (before - weights[i]) / extent;
        weights[i] = t * before + (1 - t) * weights[i];
      }
    }
  }

  using Factors = std::array<double, limits::evaluator_order>;
  Factors weights;
  Factors slopes;
};

Exact combine(const EvaluatorMap& map, const Basis::Factors& along_u, const Basis::Factors& along_v) {
  Exact sum{};
  const Vector4* point = map.points.data();
  for (int i = 0; i < map.u.count; ++i)
    for (int j = 0; j < map.v.count; ++j, ++point)
      for (int c = 0; c < 4; ++c) sum[c] += along_u[i] * along_v[j] * (*point)[c];
  return sum;
}

Vector4 value_at(const EvaluatorMap& map, int components, float u, float v) {
  const Exact sum = combine(map, Basis(map.u, u).weights, Basis(map.v, v).weights);
  Vector4 value{0, 0, 0, 1};
  for (int c = 0; c < components; ++c) value[c] = static_cast<float>(sum[c]);
  return value;
}

// The derivatives are those of the projected point, but for a common factor of w squared.
Vector4 normal_at(const EvaluatorMap& map, float u, float v) {
  const Basis along_u(map.u, u), along_v(map.v, v);
  const Exact point = combine(map, along_u.weights, along_v.weights);
  Exact a = combine(map, along_u.slopes, along_v.weights), b = combine(map, along_u.weights, along_v.slopes);
  for (int c = 0; c < 3; ++c) {
    a[c] = a[c] * point[3] - a[3] * point[c];
    b[c] = b[c] * point[3] - b[3] * point[c];
  }
  const double x = a[1] * b[2] - a[2] * b[1], y = a[2] * b[0] - a[0] * b[2], z = a[0] * b[1] - a[1] * b[0];
  const double length = std::sqrt(x * x + y * y + z * z);
  const auto unit = [length](double component) {
    return static_cast<float>(length > 0 ? component / length : 0);
  };
  return {unit(x), unit(y), unit(z), 1};
}

}  // namespace

void evaluate_vertex(Context& gl, int dimensions, float u, float v) {
  if (!gl.vertices.is_open()) return;
  AttributeSet done;
  std::array<AttributeValue, 4> displaced;  // Colour, index, normal and texture coordinates.
  size_t displaced_count = 0;
  const auto set_for_now = [&](Attribute attribute, const Vector4& value) {
    displaced[displaced_count++] = {attribute, gl.current[attribute]};
    gl.set_attribute(attribute, value);
    done.insert(attribute);
  };

  std::optional<Vector4> position;
  for (size_t target = evaluator_targets.size(); target-- > 0;) {
    const auto [attribute, components] = evaluator_targets[target];
    if (!gl.evaluators.enabled[dimensions - 1][target] || done.contains(attribute)) continue;
    const EvaluatorMap& map = gl.evaluator_maps[dimensions - 1][target];
    if (attribute != Attribute::position) {
      set_for_now(attribute, value_at(map, components, u, v));
      continue;
    }
    position = value_at(map, components, u, v);
    done.insert(attribute);
    if (dimensions == 2 && gl.evaluators.auto_normal) set_for_now(Attribute::normal, normal_at(map, u, v));
  }
  if (position) gl.add_vertex(*position);
  for (const AttributeValue& old : std::span(displaced).first(displaced_count)) gl.apply(old);
}

}  // namespace telegl::state
