// Sees the floats that a vertex stage computes: it puts them in a texture coordinate, which feedback returns.
#pragma once

#include "shaders.h"

namespace telegl::test {

using Floats = std::array<float, 4>;

// The first texture coordinate of each point that `draw` makes.
std::vector<Floats> traced_points(const auto& draw) {
  constexpr size_t most_points = 2048, floats_each = 12;
  std::vector<float> values(most_points * floats_each);
  glFeedbackBuffer(static_cast<GLsizei>(values.size()), GL_3D_COLOR_TEXTURE, values.data());
  glRenderMode(GL_FEEDBACK);
  draw();
  std::vector<Floats> points(std::max(glRenderMode(GL_RENDER), 0) / floats_each);
  for (size_t i = 0; i < points.size(); ++i)
    std::copy_n(&values[(i + 1) * floats_each - 4], 4, points[i].begin());
  return points;
}

inline void draw_point() {
  glBegin(GL_POINTS);
  glVertex2f(0, 0);
  glEnd();
}

inline Floats traced_point() { return traced_points(draw_point).at(0); }

inline auto is_near(const Floats& expected) {
  return testing::Pointwise(testing::FloatNear(1e-5F), expected);
}

// Its points are in the middle of the window. The attributes `zero` and `one` have those indices.
inline GLuint use_tracing_shader(const std::string& expression) {
  const std::string source =
      "#version 120\nattribute vec4 zero, one; void main() { gl_Position = vec4(0, 0, 0, 1);"
      "gl_TexCoord[0] = vec4(" +
      expression + "); }";
  const GLuint program = new_program(source.c_str(), nullptr);
  glBindAttribLocation(program, 0, "zero");
  glBindAttribLocation(program, 1, "one");
  glLinkProgram(program);
  EXPECT_TRUE(program_parameter(program, GL_LINK_STATUS)) << text_from(glGetProgramInfoLog, program);
  glUseProgram(program);
  return program;
}

}  // namespace telegl::test
