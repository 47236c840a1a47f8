// The viewport, the matrices and clip planes (OpenGL 1.5 §2.11, §2.12).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// Null unless `mode` names one of the matrices that assembly programs have to themselves.
MatrixStack* program_matrix_stack(Context& gl, GLenum mode) {
  const size_t index = mode - GL_MATRIX0_ARB;
  const bool exists = index < gl.assembly.matrices.size() && gl.profile.has(Feature::ARB_vertex_program);
  return exists ? &gl.assembly.matrices[index] : nullptr;
}

Matrix matrix_of(auto elements) {
  Matrix matrix;
  std::ranges::transform(elements, matrix.elements.begin(), [](auto e) { return static_cast<float>(e); });
  return matrix;
}

Result<> load(Context& gl, const Matrix& matrix) {
  TRY(current_matrix_stack(gl))->top = matrix;
  return {};
}

Result<> multiply(Context& gl, const Matrix& matrix) {
  return load(gl, TRY(current_matrix_stack(gl))->top * matrix);
}

Result<> require_volume(double left, double right, double bottom, double top, double near, double far) {
  if (left == right) return invalid_value("left and right are both {}", left);
  if (bottom == top) return invalid_value("bottom and top are both {}", top);
  if (near == far) return invalid_value("zNear and zFar are both {}", far);
  return {};
}

Result<ClipPlane*> named_clip_plane(Context& gl, GLenum name) {
  if (name - GL_CLIP_PLANE0 >= static_cast<GLenum>(gl.profile.clip_planes()))
    return not_accepted("plane", name);
  return &gl.transform.clip_planes[name - GL_CLIP_PLANE0];
}

}  // namespace

Result<MatrixStack*> current_matrix_stack(Context& gl) {
  const MatrixMode mode = gl.transform.matrix_mode;
  if (mode == MatrixMode::modelview) return &gl.modelview;
  if (mode == MatrixMode::projection) return &gl.projection;
  if (mode == MatrixMode::color) return &gl.imaging.matrices;
  if (MatrixStack* stack = program_matrix_stack(gl, static_cast<GLenum>(mode))) return stack;
  TRY(require_fixed_function_unit(gl));
  return &gl.texture_unit().matrices;
}

Result<> viewport(Context& gl, int x, int y, int width, int height) {
  if (width < 0 || height < 0) return invalid_value("size {} is negative", Size{width, height});
  gl.viewport.rect = {{x, y},
                      {std::min(width, limits::surface_size), std::min(height, limits::surface_size)}};
  return {};
}

Result<> depth_range(Context& gl, double near, double far) {
  gl.viewport.near = clamp_to_unit(near);
  gl.viewport.far = clamp_to_unit(far);
  return {};
}

Result<> matrix_mode(Context& gl, GLenum mode) {
  using enum MatrixMode;
  if (!program_matrix_stack(gl, mode)) TRY(one_of("mode", mode, {modelview, projection, texture, color}));
  gl.transform.matrix_mode = static_cast<MatrixMode>(mode);
  return {};
}

Result<> clip_plane(Context& gl, GLenum plane, std::span<const double> equation) {
  ClipPlane& target = *TRY(named_clip_plane(gl, plane));
  target.equation = gl.modelview.top.transform_plane({equation[0], equation[1], equation[2], equation[3]});
  return {};
}

Result<Values> get_clip_plane(Context& gl, GLenum plane) {
  return TRY(named_clip_plane(gl, plane))->equation;
}

Result<> load_identity(Context& gl) { return load(gl, {}); }
Result<> load_matrixf(Context& gl, std::span<const float> m) { return load(gl, matrix_of(m)); }
Result<> load_matrixd(Context& gl, std::span<const double> m) { return load(gl, matrix_of(m)); }
Result<> mult_matrixf(Context& gl, std::span<const float> m) { return multiply(gl, matrix_of(m)); }
Result<> mult_matrixd(Context& gl, std::span<const double> m) { return multiply(gl, matrix_of(m)); }

Result<> load_transpose_matrixf(Context& gl, std::span<const float> m) {
  return load(gl, matrix_of(m).transposed());
}
Result<> load_transpose_matrixd(Context& gl, std::span<const double> m) {
  return load(gl, matrix_of(m).transposed());
}
Result<> mult_transpose_matrixf(Context& gl, std::span<const float> m) {
  return multiply(gl, matrix_of(m).transposed());
}
Result<> mult_transpose_matrixd(Context& gl, std::span<const double> m) {
  return multiply(gl, matrix_of(m).transposed());
}

Result<> push_matrix(Context& gl) {
  MatrixStack& stack = *TRY(current_matrix_stack(gl));
  if (stack.depth() == stack.max_depth)
    return refuse(GL_STACK_OVERFLOW, "the stack is full at {} matrices", {stack.max_depth});
  stack.below.push_back(stack.top);
  return {};
}

Result<> pop_matrix(Context& gl) {
  MatrixStack& stack = *TRY(current_matrix_stack(gl));
  if (stack.below.empty()) return refuse(GL_STACK_UNDERFLOW, "the stack has only one matrix");
  stack.top = stack.below.back();
  stack.below.pop_back();
  return {};
}

Result<> rotatef(Context& gl, float degrees, float x, float y, float z) {
  return multiply(gl, Matrix::rotation(degrees, x, y, z));
}

Result<> scalef(Context& gl, float x, float y, float z) {
  return multiply(gl, Matrix::from_rows({{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}}));
}

Result<> translatef(Context& gl, float x, float y, float z) {
  return multiply(gl, Matrix::from_rows({{{1, 0, 0, x}, {0, 1, 0, y}, {0, 0, 1, z}, {0, 0, 0, 1}}}));
}

Result<> frustum(Context& gl, double l, double r, double b, double t, double n, double f) {
  if (n <= 0 || f <= 0) return invalid_value("zNear {} and zFar {} must both be positive", n, f);
  TRY(require_volume(l, r, b, t, n, f));
  return multiply(gl, Matrix::from_rows({{{2 * n / (r - l), 0, (r + l) / (r - l), 0},
                                          {0, 2 * n / (t - b), (t + b) / (t - b), 0},
                                          {0, 0, -(f + n) / (f - n), -2 * f * n / (f - n)},
                                          {0, 0, -1, 0}}}));
}

Result<> ortho(Context& gl, double l, double r, double b, double t, double n, double f) {
  TRY(require_volume(l, r, b, t, n, f));
  return multiply(gl, Matrix::from_rows({{{2 / (r - l), 0, 0, -(r + l) / (r - l)},
                                          {0, 2 / (t - b), 0, -(t + b) / (t - b)},
                                          {0, 0, -2 / (f - n), -(f + n) / (f - n)},
                                          {0, 0, 0, 1}}}));
}

}  // namespace telegl::state
