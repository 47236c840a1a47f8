// Defining and using evaluators (OpenGL 1.5 §5.1).
#include "render-core/quota/work_owner.h"
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

struct MapName {
  int dimensions = 0;  // 0 for a name that is no map's.
  size_t target = 0;

  explicit MapName(GLenum name) {
    for (const GLenum first : {GL_MAP1_COLOR_4, GL_MAP2_COLOR_4}) {
      if (name - first >= evaluator_targets.size()) continue;
      dimensions = first == GL_MAP1_COLOR_4 ? 1 : 2;
      target = name - first;
    }
  }
  int components() const { return evaluator_targets[target].components; }
  EvaluatorMap& in(Context& gl) const { return gl.evaluator_maps[dimensions - 1][target]; }
};

bool is_order(int order) { return order >= 1 && order <= limits::evaluator_order; }

Result<> require_axis(const EvaluatorAxis& axis, int stride, int components) {
  if (axis.from == axis.to) return invalid_value("the domain starts and ends at {}", axis.to);
  if (!is_order(axis.count))
    return invalid_value("order {} is not from 1 to {}", axis.count, limits::evaluator_order);
  if (stride < components)
    return invalid_value("stride {} is less than a point's {} values", stride, components);
  return {};
}

Result<> define_map(Context& gl, const MapName& name, EvaluatorMap map, std::span<const float> values) {
  if (gl.active_texture != 0) return invalid_operation("the active texture is not GL_TEXTURE0");
  const size_t components = name.components();
  map.points.assign(values.size() / components, {0, 0, 0, 1});
  for (size_t i = 0; i < values.size(); ++i) map.points[i / components][i % components] = values[i];
  name.in(gl) = std::move(map);
  return {};
}

Result<EvaluatorAxis> grid_axis(int steps, float from, float to) {
  if (steps < 1) return invalid_value("the number of steps, {}, is not positive", steps);
  return EvaluatorAxis{steps, from, to};
}

// Grid points from `first` to `last`.
struct Stretch {
  int64_t first;
  int64_t last;

  int64_t count() const { return std::max<int64_t>(last - first + 1, 0); }
};

// Whether there are any vertices to make.
Result<bool> check_mesh(Context& gl, Stretch i, Stretch j) {
  TRY(require_drawable(gl));
  if (static_cast<double>(i.count()) * static_cast<double>(j.count()) > limits::mesh_points)
    return invalid_value("the mesh is over the limit of {} points", limits::mesh_points);
  return gl.renderer->draws() && i.count() > 0 && j.count() > 0;
}

// One primitive for each of `outer`, in which `emit` is called for each of `inner`.
Result<> sweep(Context& gl, GLenum mode, Stretch outer, Stretch inner, auto emit) {
  for (int64_t a = outer.first; a <= outer.last; ++a) {
    TRY(begin(gl, mode));
    for (int64_t b = inner.first; b <= inner.last; ++b) {
      checkpoint();
      emit(a, b);
    }
    TRY(end(gl));
  }
  return {};
}

void evaluate_grid1(Context& gl, int64_t i) { evaluate_vertex(gl, 1, gl.evaluators.grid1.grid_point(i), 0); }
void evaluate_grid2(Context& gl, int64_t i, int64_t j) {
  evaluate_vertex(gl, 2, gl.evaluators.grid2_u.grid_point(i), gl.evaluators.grid2_v.grid_point(j));
}

}  // namespace

int sizes::map_count(GLenum target, int u_order, int v_order) {
  const MapName name(target);
  return name.dimensions != 0 && is_order(u_order) && is_order(v_order)
             ? u_order * v_order * name.components()
             : 0;
}

Result<> map1f(Context& gl, GLenum target, float u1, float u2, int stride, int order,
               std::span<const float> points) {
  const MapName name(target);
  if (name.dimensions != 1) return not_accepted("target", target);
  const EvaluatorMap map{.u = {order, u1, u2}};
  TRY(require_axis(map.u, stride, name.components()));
  return define_map(gl, name, map, points);
}

Result<> map2f(Context& gl, GLenum target, float u1, float u2, int u_stride, int u_order, float v1, float v2,
               int v_stride, int v_order, std::span<const float> points) {
  const MapName name(target);
  if (name.dimensions != 2) return not_accepted("target", target);
  const EvaluatorMap map{.u = {u_order, u1, u2}, .v = {v_order, v1, v2}};
  TRY(require_axis(map.u, u_stride, name.components()));
  TRY(require_axis(map.v, v_stride, name.components()));
  return define_map(gl, name, map, points);
}

Result<Values> get_map(Context& gl, GLenum target, GLenum query) {
  const MapName name(target);
  if (name.dimensions == 0) return not_accepted("target", target);
  const auto& [u, v, points] = name.in(gl);
  std::vector<float> values;
  switch (query) {
    case GL_ORDER: return name.dimensions == 1 ? Values(u.count) : Values(std::array{u.count, v.count});
    case GL_DOMAIN: return name.dimensions == 1 ? Values{u.from, u.to} : Values{u.from, u.to, v.from, v.to};
    case GL_COEFF:
      for (const Vector4& point : points)
        values.insert(values.end(), point.begin(), point.begin() + name.components());
      return values;
    default: return not_accepted("query", query);
  }
}

Result<> map_grid1f(Context& gl, int steps, float u1, float u2) {
  gl.evaluators.grid1 = TRY(grid_axis(steps, u1, u2));
  return {};
}

Result<> map_grid2f(Context& gl, int u_steps, float u1, float u2, int v_steps, float v1, float v2) {
  const EvaluatorAxis u = TRY(grid_axis(u_steps, u1, u2));
  gl.evaluators.grid2_v = TRY(grid_axis(v_steps, v1, v2));
  gl.evaluators.grid2_u = u;
  return {};
}

Result<> eval_coord1f(Context& gl, float u) {
  evaluate_vertex(gl, 1, u, 0);
  return {};
}

Result<> eval_coord2f(Context& gl, float u, float v) {
  evaluate_vertex(gl, 2, u, v);
  return {};
}

Result<> eval_point1(Context& gl, int i) {
  evaluate_grid1(gl, i);
  return {};
}

Result<> eval_point2(Context& gl, int i, int j) {
  evaluate_grid2(gl, i, j);
  return {};
}

Result<> eval_mesh1(Context& gl, GLenum mode, int i1, int i2) {
  TRY(one_of("mode", mode, {PolygonMode::point, PolygonMode::line}));
  if (!TRY(check_mesh(gl, {i1, i2}, {0, 0}))) return {};
  return sweep(gl, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP, {0, 0}, {i1, i2},
               [&](int64_t, int64_t i) { evaluate_grid1(gl, i); });
}

Result<> eval_mesh2(Context& gl, GLenum mode, int i1, int i2, int j1, int j2) {
  TRY(one_of("mode", mode, {PolygonMode::point, PolygonMode::line, PolygonMode::fill}));
  const Stretch columns{i1, i2}, rows{j1, j2};
  if (!TRY(check_mesh(gl, columns, rows))) return {};
  const auto along_row = [&](int64_t j, int64_t i) { evaluate_grid2(gl, i, j); };
  if (mode == GL_POINT) return sweep(gl, GL_POINTS, rows, columns, along_row);
  if (mode == GL_LINE) {
    TRY(sweep(gl, GL_LINE_STRIP, rows, columns, along_row));
    return sweep(gl, GL_LINE_STRIP, columns, rows, [&](int64_t i, int64_t j) { evaluate_grid2(gl, i, j); });
  }
  return sweep(gl, GL_QUAD_STRIP, {rows.first, rows.last - 1}, columns, [&](int64_t j, int64_t i) {
    evaluate_grid2(gl, i, j);
    evaluate_grid2(gl, i, j + 1);
  });
}

}  // namespace telegl::state
