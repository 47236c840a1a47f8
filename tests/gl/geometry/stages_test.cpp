// Transform feedback, geometry shaders, layers, and what lies between them and the fragments.
#include <span>

#include "fixture.h"

namespace telegl::test {
namespace {

using PrimitiveStages = CoreTest;
using testing::ElementsAre;

constexpr const char* give_id = "flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(0); }";
// Vertices 0 to 2 cover the window.
constexpr const char* cover =
    "void main() { gl_Position = vec4(gl_VertexID % 3 == 1 ? 3 : -1, gl_VertexID % 3 == 2 ? 3 : -1, 0, 1); }";

// It takes many jobs, which several threads run in any order.
TEST_F(PrimitiveStages, CaptureInTheOrderOfTheDrawAndStopAtAWholePrimitive) {
  use({.vertex = give_id, .captured = {"id"}});
  constexpr int vertices = 20000;
  std::vector<GLint> expected;
  for (int instance = 0; instance < 2; ++instance)
    for (int first = 0; first + 2 < vertices; ++first)
      expected.insert(expected.end(), {first + first % 2, first + 1 - first % 2, first + 2});
  expected.resize(expected.size() - 30);
  const GLuint generated = count_of(GL_PRIMITIVES_GENERATED, [&] {
    const auto draw = [] { glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, vertices, 2); };
    EXPECT_TRUE(capture(GL_TRIANGLES, 3, draw, expected.size() + 2) == expected);
  });
  EXPECT_EQ(generated, 2u * (vertices - 2));
}

TEST_F(PrimitiveStages, CaptureNothingWhilePausedAndDrawAsManyVerticesAsTheyCaptured) {
  use({.vertex = give_id, .captured = {"id"}});
  GLuint feedback = 0;
  glGenTransformFeedbacks(1, &feedback);
  glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
  const auto draw_again = [&] { glDrawTransformFeedback(GL_POINTS, feedback); };
  EXPECT_GL_ERROR(draw_again(), GL_INVALID_OPERATION);
  const auto draw_with_pause = [] {
    glDrawArrays(GL_POINTS, 0, 2);
    glPauseTransformFeedback();
    glDrawArrays(GL_LINES, 2, 2);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 4, 1);
  };
  EXPECT_THAT(capture(GL_POINTS, 1, draw_with_pause), ElementsAre(0, 1, 4));
  EXPECT_EQ(count_of(GL_PRIMITIVES_GENERATED, draw_again), 3u);
}

TEST_F(PrimitiveStages, CaptureOnlyTheirOwnKindOfPrimitive) {
  const GLuint program = use({.vertex = give_id, .captured = {"id"}});
  EXPECT_GL_ERROR(glBeginTransformFeedback(GL_LINES), GL_INVALID_OPERATION);
  capture(GL_LINES, 2, [&] {
    EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
    EXPECT_GL_ERROR(glUseProgram(0), GL_INVALID_OPERATION);
    EXPECT_GL_ERROR(glLinkProgram(program), GL_INVALID_OPERATION);
    EXPECT_GL_ERROR(glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0), GL_INVALID_OPERATION);
  });
}

TEST_F(PrimitiveStages, GiveAGeometryShaderAStripsNeighboursAsTheSpecificationNumbersThem) {
  use({.vertex = give_id,
       .geometry = "layout(triangles_adjacency) in; layout(points, max_vertices = 6) out; flat in int id[];"
                   "flat out int seen; void main() { for (int i = 0; i < 6; ++i) { seen = id[i] + 1; "
                   "EmitVertex(); } }",
       .captured = {"seen"}});
  EXPECT_THAT(capture(GL_POINTS, 1, [] { glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 10); }),
              ElementsAre(1, 2, 3, 7, 5, 4, 5, 1, 3, 6, 7, 9, 5, 3, 7, 10, 9, 8));
  const std::vector strip = capture(
      GL_POINTS, 1, [] { glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 0, 5004); }, 15000);
  ASSERT_EQ(strip.size(), 15000u);
  for (int n = 2; n < 2499; n += 2)
    ASSERT_THAT(std::span(strip).subspan(size_t{6} * n, 6),
                ElementsAre(2 * n + 1, 2 * n - 1, 2 * n + 3, 2 * n + 7, 2 * n + 5, 2 * n + 4));
  EXPECT_GL_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
}

TEST_F(PrimitiveStages, EndAStripWhereTheShaderDoesAndEmitNoMoreThanItsLimit) {
  use({.vertex = give_id,
       .geometry =
           "layout(points) in; layout(line_strip, max_vertices = 5) out; flat out int seen;"
           "void main() { for (int i = 0; i < 9; ++i) { seen = 10 * gl_PrimitiveIDIn + i; EmitVertex();"
           "  if (i == gl_PrimitiveIDIn) EndPrimitive(); } }",
       .captured = {"seen"}});
  EXPECT_THAT(capture(GL_LINES, 2, [] { glDrawArrays(GL_POINTS, 7, 2); }),
              ElementsAre(1, 2, 2, 3, 3, 4, 10, 11, 12, 13, 13, 14));
}

TEST_F(PrimitiveStages, SendEachPrimitiveToItsLayer) {
  GLuint texture = 0, framebuffer = 0;
  glGenTextures(1, &texture), glGenFramebuffers(1, &framebuffer);
  glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R8, 4, 1, 3, 0, GL_RED, GL_UNSIGNED_BYTE, nullptr);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
  use({cover,
       "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; void main() { for (int i = 0; i "
       "< 3; ++i) {"
       "  gl_Position = gl_in[i].gl_Position; gl_PrimitiveID = gl_PrimitiveIDIn; gl_Layer = 3 - "
       "gl_PrimitiveIDIn % 5; EmitVertex(); } }",
       "out vec4 color; void main() { color = vec4(gl_PrimitiveID) / 255.0; }"});
  glDrawArrays(GL_TRIANGLES, 0, 24);
  std::array<GLubyte, 12> texels{};
  glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RED, GL_UNSIGNED_BYTE, texels.data());
  EXPECT_THAT(texels, ElementsAre(3, 3, 3, 3, 7, 7, 7, 7, 6, 6, 6, 6));
}

TEST_F(PrimitiveStages, NumberPrimitivesThatShareTheirVertices) {
  use({cover, nullptr, "out vec4 color; void main() { color = vec4(gl_PrimitiveID) / 255.0; }"});
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 9);
  EXPECT_EQ(window(), Image(side, side, {6, 6, 6, 6}));
}

TEST_F(PrimitiveStages, InterpolateEachVaryingInItsOwnWay) {
  use(
      {"flat out float one; noperspective out float linear; out float usual; void main() {"
       "  one = 0.2 * (gl_VertexID + 1); linear = usual = gl_VertexID == 1 ? 2 : 0;"
       "  gl_Position = gl_VertexID == 1 ? vec4(9, -3, 0, 3) : vec4(-1, gl_VertexID == 2 ? 3 : -1, 0, 1); }",
       nullptr,
       "flat in float one; noperspective in float linear; in float usual; out vec4 color;"
       "void main() { color = vec4(one, linear, usual, 1); }"});
  glDrawArrays(GL_TRIANGLES, 0, 3);
  EXPECT_EQ(pixel_at(24, 3), (Color{153, 195, 87, 255}));
  glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  EXPECT_EQ(pixel_at(24, 3)[0], 51);
}

TEST_F(PrimitiveStages, ClipByTheDistancesThatAreEnabled) {
  use(
      {"void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1);"
       "  gl_ClipDistance[0] = -1.0; gl_ClipDistance[2] = gl_Position.x; gl_ClipDistance[7] = gl_Position.y "
       "- 0.5; }",
       nullptr, white_fragments});
  glEnable(GL_CLIP_DISTANCE2), glEnable(GL_CLIP_DISTANCE7);
  EXPECT_EQ(count_of(GL_SAMPLES_PASSED, [] { glDrawArrays(GL_TRIANGLES, 0, 3); }), 16u * 8);
}

TEST_F(PrimitiveStages, ClipDepthsAsClipControlAndTheDepthClampSay) {
  use(
      {"void main() { vec2 at = vec2(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1); gl_Position = "
       "vec4(at, 2 * at.y, 1); }",
       nullptr, white_fragments});
  const auto draw = [] { glDrawArrays(GL_TRIANGLES, 0, 3); };
  EXPECT_EQ(count_of(GL_SAMPLES_PASSED, draw), 16u * side);
  clear_to({});
  glEnable(GL_CULL_FACE);
  glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  draw();
  EXPECT_EQ(window(), Image(side, side).with(Image(side, 8, {255, 255, 255, 255}), 0, 8));
  glEnable(GL_DEPTH_CLAMP);
  EXPECT_EQ(count_of(GL_SAMPLES_PASSED, draw), 1u * side * side);
}

TEST_F(PrimitiveStages, DrawAndClearNothingWhenDiscardedOrWhenTheConditionFails) {
  use({cover, nullptr, white_fragments});
  const auto draw_and_clear = [] { glDrawArrays(GL_TRIANGLES, 0, 3), clear_to(red); };
  GLuint query = 0;
  glGenQueries(1, &query);
  glEnable(GL_RASTERIZER_DISCARD);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
  EXPECT_EQ(count_of(GL_PRIMITIVES_GENERATED, draw_and_clear), 1u);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glDisable(GL_RASTERIZER_DISCARD);
  glBeginConditionalRender(query, GL_QUERY_NO_WAIT);
  draw_and_clear();
  glEndConditionalRender();
  EXPECT_EQ(window(), Image(side, side));
  EXPECT_EQ(count_of(GL_ANY_SAMPLES_PASSED, draw_and_clear), 1u);
  EXPECT_EQ(window(), Image(side, side, red));
}

TEST_F(PrimitiveStages, AreTimedByOneClock) {
  GLuint query = 0;
  GLint64 before = 0, between = 0, after = 0;
  glGenQueries(1, &query);
  glGetInteger64v(GL_TIMESTAMP, &before);
  const GLuint elapsed = count_of(GL_TIME_ELAPSED, [&] { glQueryCounter(query, GL_TIMESTAMP); });
  glGetInteger64v(GL_TIMESTAMP, &after);
  glGetQueryObjecti64v(query, GL_QUERY_RESULT, &between);
  EXPECT_LT(before, between);
  EXPECT_LT(between, after);
  EXPECT_LT(elapsed, after - before);
  EXPECT_GL_ERROR(glBeginQuery(GL_TIME_ELAPSED, query), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace telegl::test
