#include "render-core/state/objects/render_mode.h"

#include "render-core/maths/numbers.h"

namespace telegl::state {

void ResultBuffer::add(double value) {
  if (std::ssize(values_) < std::min(size, limits::traced_values)) {
    values_.push_back(value);
  } else {
    overflowed_ = true;
  }
}

std::vector<double> ResultBuffer::take(size_t count) {
  std::vector<double> answer = std::exchange(values_, {});
  answer.insert(answer.begin(), std::exchange(overflowed_, false) ? -1 : static_cast<double>(count));
  return answer;
}

void Selection::line(const WindowVertex& from, const WindowVertex& to, bool) {
  point(from);
  point(to);
}

void Selection::polygon(std::span<const WindowVertex> vertices) {
  for (const WindowVertex& vertex : vertices) point(vertex);
}

void Selection::hit(float depth) {
  nearest_ = std::min(nearest_, clamp_to_unit(depth));
  farthest_ = std::max(farthest_, clamp_to_unit(depth));
}

void Selection::close_record() {
  if (nearest_ > farthest_) return;
  buffer.add(static_cast<double>(names.size()));
  buffer.add(std::round(double{std::exchange(nearest_, 1.0f)} * UINT32_MAX));
  buffer.add(std::round(double{std::exchange(farthest_, 0.0f)} * UINT32_MAX));
  for (const uint32_t name : names) buffer.add(name);
  ++records_;
}

std::vector<double> Selection::take() {
  try {
    close_record();
  } catch (const std::bad_alloc&) {
    names.clear();
    throw;
  }
  names.clear();
  return buffer.take(std::exchange(records_, 0));
}

void Feedback::line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) {
  add(resets_stipple ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN, from);
  add(to);
}

void Feedback::polygon(std::span<const WindowVertex> vertices) {
  buffer.add(GL_POLYGON_TOKEN);
  buffer.add(static_cast<double>(vertices.size()));
  for (const WindowVertex& vertex : vertices) add(vertex);
}

void Feedback::add(GLenum token, const WindowVertex& vertex) {
  buffer.add(token);
  add(vertex);
}

// Table 5.2.
void Feedback::add(const WindowVertex& vertex) {
  const auto add_first = [this](size_t count, const Vector4& values) {
    for (size_t i = 0; i < count; ++i) buffer.add(values[i]);
  };
  add_first(type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3, vertex.position);
  if (type >= GL_3D_COLOR) add_first(color_indices ? 1 : 4, vertex.color);
  if (type >= GL_3D_COLOR_TEXTURE) add_first(4, vertex.texture_coordinate);
}

}  // namespace telegl::state
