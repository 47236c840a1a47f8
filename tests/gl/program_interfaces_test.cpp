// What a program of OpenGL 3.3 says of its uniform blocks, outputs and captured varyings, and that the server
// agrees.
#include "geometry/fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;

using ProgramInterfaces = CoreTest;

void draw_a_point() { glDrawArrays(GL_POINTS, 0, 1); }

TEST_F(ProgramInterfaces, TakeAndGiveUnsignedUniforms) {
  const GLuint program = use({.vertex = "uniform uvec2 u[2]; uniform bool b; out uint sum; void main() { sum "
                                        "= u[1].y - u[0].x + uint(b); }",
                              .captured = {"sum"}});
  const GLint location = glGetUniformLocation(program, "u");
  const GLuint given[] = {3, 4, 5, 0xFFFFFFF0};
  glUniform2uiv(location, 2, given);
  glUniform1ui(glGetUniformLocation(program, "b"), 7);
  EXPECT_GL_ERROR(glUniform2i(location, 1, 2), GL_INVALID_OPERATION);
  std::array<GLuint, 2> taken{};
  glGetUniformuiv(program, location + 1, taken.data());
  EXPECT_THAT(taken, ElementsAre(5, 0xFFFFFFF0));
  EXPECT_THAT(capture<GLuint>(GL_POINTS, 1, draw_a_point), ElementsAre(0xFFFFFFEE));
}

TEST_F(ProgramInterfaces, DescribeAndBindUniformBlocks) {
  const GLuint program = use({.vertex = "uniform Idle { int i; }; uniform B { int a; ivec2 v[2]; } b[2]; out "
                                        "int r; void main() { r = b[1].v[1].y; }",
                              .captured = {"r"}});
  EXPECT_EQ(program_parameter(program, GL_ACTIVE_UNIFORM_BLOCKS), 3);
  const GLuint second = glGetUniformBlockIndex(program, "B[1]");
  EXPECT_EQ(glGetUniformBlockIndex(program, "b"), GL_INVALID_INDEX);
  const auto block_parameter = [&](GLuint block, GLenum name) {
    GLint value = -99;
    glGetActiveUniformBlockiv(program, block, name, &value);
    return value;
  };
  EXPECT_EQ(block_parameter(second, GL_UNIFORM_BLOCK_DATA_SIZE), 48);
  EXPECT_EQ(block_parameter(second, GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER), GL_TRUE);
  EXPECT_EQ(
      block_parameter(glGetUniformBlockIndex(program, "Idle"), GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER),
      GL_FALSE);

  const char* names[] = {"B.a", "B.v[0]", "B.a[0]"};
  std::array<GLuint, 3> indices{};
  glGetUniformIndices(program, 3, names, indices.data());
  std::array<GLint, 3> offsets{-1, -1, -1};
  EXPECT_GL_ERROR(glGetActiveUniformsiv(program, 3, indices.data(), GL_UNIFORM_OFFSET, offsets.data()),
                  GL_INVALID_VALUE);
  EXPECT_EQ(offsets[0], -1);
  glGetActiveUniformsiv(program, 2, indices.data(), GL_UNIFORM_OFFSET, offsets.data());
  EXPECT_THAT(offsets, ElementsAre(0, 16, -1));
  EXPECT_EQ(glGetUniformLocation(program, "B.a"), -1);

  glUniformBlockBinding(program, second, 5);
  EXPECT_EQ(block_parameter(second, GL_UNIFORM_BLOCK_BINDING), 5);
  EXPECT_GL_ERROR(glUniformBlockBinding(program, 3, 0), GL_INVALID_VALUE);
  glBindBufferBase(GL_UNIFORM_BUFFER, 5,
                   bind_new_buffer<GLint>(GL_UNIFORM_BUFFER, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}));
  EXPECT_THAT(capture(GL_POINTS, 1, draw_a_point), ElementsAre(9));
}

TEST_F(ProgramInterfaces, BindOutputsAtTheNextLink) {
  const GLuint program = use(
      {.vertex =
           "void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }",
       .fragment = "out vec4 red, green; void main() { red = vec4(1, 0, 0, 1); green = vec4(0, 1, 0, 1); }"});
  glBindFragDataLocation(program, 0, "green");
  EXPECT_GL_ERROR(glBindFragDataLocationIndexed(program, 1, 1, "red"), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glBindFragDataLocation(program, 0, "gl_FragColor"), GL_INVALID_OPERATION);
  EXPECT_EQ(glGetFragDataLocation(program, "green"), 1);
  glLinkProgram(program);
  EXPECT_EQ(glGetFragDataLocation(program, "green"), 0);
  EXPECT_EQ(glGetFragDataIndex(program, "red"), 0);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  std::array<GLubyte, 4> pixel{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel.data());
  EXPECT_THAT(pixel, ElementsAre(0, 255, 0, 255));
}

TEST_F(ProgramInterfaces, DescribeTheirGeometryAndWhatTheyCapture) {
  const GLuint program =
      use({.vertex = "void main() {}",
           .geometry = "layout(lines_adjacency) in; layout(triangle_strip, max_vertices = "
                       "7) out; out ivec2 pairs[2]; void main() { gl_Position = vec4(0); }",
           .captured = {"gl_Position", "pairs"},
           .mode = GL_SEPARATE_ATTRIBS});
  EXPECT_EQ(program_parameter(program, GL_GEOMETRY_INPUT_TYPE), GL_LINES_ADJACENCY);
  EXPECT_EQ(program_parameter(program, GL_GEOMETRY_OUTPUT_TYPE), GL_TRIANGLE_STRIP);
  EXPECT_EQ(program_parameter(program, GL_GEOMETRY_VERTICES_OUT), 7);
  EXPECT_EQ(program_parameter(program, GL_TRANSFORM_FEEDBACK_BUFFER_MODE), GL_SEPARATE_ATTRIBS);
  std::array<GLchar, 16> name{};
  GLsizei size = 0;
  GLenum type = 0;
  glGetTransformFeedbackVarying(program, 1, name.size(), nullptr, &size, &type, name.data());
  EXPECT_EQ(std::tuple(std::string(name.data()), size, type), std::tuple("pairs", 2, GLenum{GL_INT_VEC2}));
  EXPECT_GL_ERROR(program_parameter(use({"void main() {}"}), GL_GEOMETRY_VERTICES_OUT), GL_INVALID_OPERATION);
}

TEST_F(ProgramInterfaces, HaveNoBinaries) {
  const GLuint program = use({"void main() {}"});
  EXPECT_EQ(get_integer(GL_NUM_PROGRAM_BINARY_FORMATS), 0);
  GLenum format = 0;
  EXPECT_GL_ERROR(glGetProgramBinary(program, 4, nullptr, &format, &format), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glProgramBinary(program, 1, "none", 4), GL_INVALID_ENUM);
  EXPECT_FALSE(program_parameter(program, GL_LINK_STATUS));
}

}  // namespace
}  // namespace telegl::test
