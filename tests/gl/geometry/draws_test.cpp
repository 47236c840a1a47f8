// Vertex array objects, instances, base vertices and restarts.
#include "fixture.h"

namespace telegl::test {
namespace {

using Draws = CoreTest;
using ClientArrayDraws = GlTest;
using testing::ElementsAre;

const Stages numbering{
    .vertex =
        "layout(location = 3) in int given; flat out ivec3 ids;"
        "void main() { ids = ivec3(gl_VertexID, gl_InstanceID, given); gl_Position = vec4(0); }",
    .captured = {"ids"}};

TEST_F(Draws, NeedAnArrayObjectWhoseNameWasGenerated) {
  EXPECT_GL_ERROR(glBindVertexArray(77), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBindBuffer(GL_ARRAY_BUFFER, 77), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glVertexAttribPointer(0, 4, GL_FLOAT, false, 0, &red), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glDrawArrays(GL_QUADS, 0, 4), GL_INVALID_ENUM);
  glBindVertexArray(0);
  EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
}

TEST_F(Draws, NumberVerticesAndInstancesAndStepThroughArraysByTheirDivisors) {
  use(numbering);
  bind_new_buffer<GLshort>(GL_ARRAY_BUFFER, {-7, 9});
  glVertexAttribIPointer(3, 1, GL_SHORT, 0, nullptr);
  glVertexAttribDivisor(3, 2);
  glEnableVertexAttribArray(3);
  EXPECT_THAT(capture(GL_POINTS, 3, [] { glDrawArraysInstanced(GL_POINTS, 5, 2, 3); }),
              ElementsAre(5, 0, -7, 6, 0, -7, 5, 1, -7, 6, 1, -7, 5, 2, 9, 6, 2, 9));
  EXPECT_THAT(capture(GL_POINTS, 3, [] { glDrawArraysInstanced(GL_POINTS, 0, 1, 5); }), testing::IsEmpty());
  EXPECT_GL_ERROR(glDrawArraysInstanced(GL_POINTS, 0, 1, -1), GL_INVALID_VALUE);
}

TEST_F(Draws, ShareNoVertexBetweenInstances) {
  use(numbering);
  glVertexAttribI1i(3, 4);
  bind_new_buffer<GLubyte>(GL_ELEMENT_ARRAY_BUFFER, {8, 8});
  EXPECT_THAT(
      capture(GL_POINTS, 3,
              [] { glDrawElementsInstancedBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, nullptr, 2, -3); }),
      ElementsAre(5, 0, 4, 5, 0, 4, 5, 1, 4, 5, 1, 4));
}

TEST_F(Draws, RestartBeforeTheBaseVertexIsAdded) {
  use({.vertex = "flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(0); }",
       .captured = {"id"}});
  std::vector<GLushort> indices(70, 9);
  std::ranges::copy(std::array{0, 1, 2, 9, 3, 9, 4, 5}, indices.begin() + 40);
  bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER, indices);
  glEnable(GL_PRIMITIVE_RESTART);
  glPrimitiveRestartIndex(9);
  EXPECT_THAT(capture(GL_LINES, 2,
                      [] { glDrawElementsBaseVertex(GL_LINE_STRIP, 70, GL_UNSIGNED_SHORT, nullptr, 7); }),
              ElementsAre(7, 8, 8, 9, 11, 12));
}

TEST_F(Draws, ReadABufferThatWasDeletedWhileItsArrayObjectWasNotBound) {
  use(numbering);
  const GLuint object = bind_new_array_object(),
               buffer = bind_new_buffer(GL_ARRAY_BUFFER, std::vector<GLint>(100000, 42));
  glVertexAttribIPointer(3, 1, GL_INT, 0, nullptr);
  glEnableVertexAttribArray(3);
  glBindVertexArray(0);
  glDeleteBuffers(1, &buffer);
  bind_new_buffer<GLint>(GL_ARRAY_BUFFER, {1});
  glBindVertexArray(object);
  EXPECT_THAT(capture(GL_POINTS, 3, [] { glDrawArrays(GL_POINTS, 99999, 1); }), ElementsAre(99999, 0, 42));
}

TEST_F(Draws, TakePackedAttributes) {
  use({.vertex = "in vec4 given; out vec4 same; void main() { same = given; gl_Position = vec4(0); }",
       .captured = {"same"}});
  constexpr GLuint word = 511 | 512 << 10 | 1 << 30;
  const auto draw = [] { glDrawArrays(GL_POINTS, 0, 1); };
  glVertexAttribP3ui(0, GL_INT_2_10_10_10_REV, false, word);
  EXPECT_THAT(capture<float>(GL_POINTS, 4, draw), ElementsAre(511, -512, 0, 1));
  bind_new_buffer<GLuint>(GL_ARRAY_BUFFER, {word});
  glVertexAttribPointer(0, GL_BGRA, GL_INT_2_10_10_10_REV, true, 0, nullptr);
  glEnableVertexAttribArray(0);
  EXPECT_THAT(capture<float>(GL_POINTS, 4, draw), ElementsAre(0, -1, 1, 1));
  EXPECT_GL_ERROR(glVertexAttribPointer(0, 3, GL_INT_2_10_10_10_REV, true, 0, nullptr), GL_INVALID_OPERATION);
}

TEST_F(ClientArrayDraws, SendOnlyTheVerticesBetweenRestartsAndTheInstancesElements) {
  use_new_program(
      "#version 130\nin vec2 step; void main() { gl_Position = ftransform() + vec4(step, 0, 0); }",
      "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
  const std::array<float, 4> places{1.5, 1.5, 3.5, 1.5}, steps{0, 0, 0, 0.5};
  const std::array<GLuint, 3> indices{10, UINT_MAX, 11};
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, places.data());
  const GLint step = glGetAttribLocation(get_integer(GL_CURRENT_PROGRAM), "step");
  glEnableVertexAttribArray(step);
  glVertexAttribPointer(step, 2, GL_FLOAT, false, 0, steps.data());
  glVertexAttribDivisor(step, 1);
  glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
  glDrawElementsInstancedBaseVertex(GL_POINTS, 3, GL_UNSIGNED_INT, indices.data(), 2, -10);
  const Image dot(1, 1, red);
  EXPECT_EQ(window(), Image(side, side).with(dot, 1, 1).with(dot, 3, 1).with(dot, 1, 9).with(dot, 3, 9));
}

}  // namespace
}  // namespace telegl::test
