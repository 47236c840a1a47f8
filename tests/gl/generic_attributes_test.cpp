// Generic vertex attributes, from current values, arrays and display lists.
#include <sys/mman.h>

#include "traced_points.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class GenericAttributes : public GlTest {
 protected:
  static Floats current_value(GLuint index) {
    Floats value{};
    glGetVertexAttribfv(index, GL_CURRENT_VERTEX_ATTRIB, value.data());
    return value;
  }
  static GLint array_parameter(GLuint index, GLenum name) {
    GLint value = -99;
    glGetVertexAttribiv(index, name, &value);
    return value;
  }
  static void enable_array(GLuint index, const void* data, GLint size = 1, GLenum type = GL_FLOAT,
                           bool normalized = false) {
    glVertexAttribPointer(index, size, type, normalized, 0, data);
    glEnableVertexAttribArray(index);
  }
  static std::vector<Floats> two_points() {
    return traced_points([] { glDrawArrays(GL_POINTS, 0, 2); });
  }

  static constexpr float first[] = {1, 2}, second[] = {10, 20};
};

TEST_F(GenericAttributes, FormsFillInComponentsAndNormalizeOnlyIfTheirNamesSaySo) {
  EXPECT_EQ(current_value(15), (Floats{0, 0, 0, 1}));
  glVertexAttrib2s(15, 3, -4);
  EXPECT_EQ(current_value(15), (Floats{3, -4, 0, 1}));
  const GLubyte bytes[] = {255, 0, 51, 255};
  glVertexAttrib4ubv(15, bytes);
  EXPECT_EQ(current_value(15), (Floats{255, 0, 51, 255}));
  glVertexAttrib4Nubv(15, bytes);
  EXPECT_EQ(current_value(15), (Floats{1, 0, 0.2F, 1}));
}

TEST_F(GenericAttributes, BadArgumentsAreRefused) {
  void* pointer = nullptr;
  EXPECT_GL_ERROR(glVertexAttrib1f(16, 0), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glEnableVertexAttribArray(16), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glVertexAttribPointer(1, 5, GL_FLOAT, false, 0, first), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glVertexAttribPointer(1, 4, GL_FLOAT, false, -1, first), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glVertexAttribPointer(1, 4, GL_2_BYTES, false, 0, first), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glGetVertexAttribPointerv(1, GL_VERTEX_ARRAY_POINTER, &pointer), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(current_value(0), GL_INVALID_OPERATION);
}

TEST_F(GenericAttributes, ArraysAreQueriedSavedAndLoseDeletedBuffers) {
  glBindBuffer(GL_ARRAY_BUFFER, 7);
  glVertexAttribPointer(3, 2, GL_FLOAT, true, 24, reinterpret_cast<void*>(8));
  glEnableVertexAttribArray(3);
  glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
  glVertexAttribPointer(3, 4, GL_SHORT, false, 0, nullptr);
  glDisableVertexAttribArray(3);
  glPopClientAttrib();
  for (const auto& [name, value] : {std::pair{GL_VERTEX_ATTRIB_ARRAY_ENABLED, 1},
                                    {GL_VERTEX_ATTRIB_ARRAY_SIZE, 2},
                                    {GL_VERTEX_ATTRIB_ARRAY_TYPE, GL_FLOAT},
                                    {GL_VERTEX_ATTRIB_ARRAY_NORMALIZED, 1},
                                    {GL_VERTEX_ATTRIB_ARRAY_STRIDE, 24},
                                    {GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, 7}})
    EXPECT_EQ(array_parameter(3, name), value) << name;
  void* pointer = nullptr;
  glGetVertexAttribPointerv(3, GL_VERTEX_ATTRIB_ARRAY_POINTER, &pointer);
  EXPECT_EQ(pointer, reinterpret_cast<void*>(8));
  const GLuint buffer = 7;
  glDeleteBuffers(1, &buffer);
  EXPECT_EQ(array_parameter(3, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING), 0);
}

TEST_F(GenericAttributes, AnArrayIsNormalizedIfTheProgramSaysSo) {
  use_tracing_shader("one");
  const GLubyte bytes[] = {255, 51, 0, 255};
  enable_array(0, first);
  enable_array(1, bytes, 2, GL_UNSIGNED_BYTE, true);
  EXPECT_THAT(two_points(), ElementsAre(is_near({1, 0.2F, 0, 1}), is_near({0, 1, 0, 1})));
  enable_array(1, bytes, 2, GL_UNSIGNED_BYTE, false);
  EXPECT_THAT(two_points(), ElementsAre(Floats{255, 51, 0, 1}, Floats{0, 255, 0, 1}));
}

TEST_F(GenericAttributes, TheArrayOfAttributeZeroTakesThePlaceOfTheVertexArray) {
  use_tracing_shader("gl_Vertex");
  EXPECT_THAT(two_points(), IsEmpty());
  const float positions[] = {5, 6, 7, 8};
  glVertexPointer(2, GL_FLOAT, 0, positions);
  glEnableClientState(GL_VERTEX_ARRAY);
  EXPECT_THAT(two_points(), ElementsAre(Floats{5, 6, 0, 1}, Floats{7, 8, 0, 1}));
  enable_array(0, first);
  EXPECT_THAT(two_points(), ElementsAre(Floats{1, 0, 0, 1}, Floats{2, 0, 0, 1}));
  glUseProgram(0);
  EXPECT_EQ(two_points().size(), 2);
}

TEST_F(GenericAttributes, AShaderNeedsNoArrayForAttributeZero) {
  use_tracing_shader("vec4(7)");
  EXPECT_EQ(two_points().size(), 2);
  use_tracing_shader("gl_Vertex + gl_MultiTexCoord0.x");
  glVertexAttrib4f(0, 10, 0, 0, 0);
  glTexCoordPointer(1, GL_FLOAT, 0, first);
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  EXPECT_THAT(two_points(), ElementsAre(Floats{11, 1, 1, 1}, Floats{12, 2, 2, 2}));
}

TEST_F(GenericAttributes, EveryWayOfGivingVerticesAgreesInAListAndOutside) {
  enable_array(0, first);
  enable_array(1, second);
  const std::function<void()> ways[] = {
      [] { glDrawArrays(GL_POINTS, 0, 2); }, [] { glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, "\0\1"); },
      [] { glBegin(GL_POINTS), glArrayElement(0), glArrayElement(1), glEnd(); },
      [] {
        glBegin(GL_POINTS);
        for (size_t i = 0; i < 2; ++i) glVertexAttrib1f(1, second[i]), glVertexAttrib1f(0, first[i]);
        glEnd();
      }};
  const auto expected = ElementsAre(Floats{1, 10, 0, 0}, Floats{2, 20, 0, 0});
  for (const std::function<void()>& way : ways) {
    use_tracing_shader("0");  // A list keeps what this one does not read.
    glNewList(1, GL_COMPILE), way(), glEndList();
    use_tracing_shader("zero.x, one.x, 0, 0");
    EXPECT_THAT(traced_points(way), expected);
    glVertexAttrib1f(1, 0);
    EXPECT_THAT(traced_points([] { glCallList(1); }), expected);
  }
}

TEST_F(GenericAttributes, ArraysThatTheVertexStageDoesNotReadAreLeftAlone) {
  void* const unreadable = mmap(nullptr, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  enable_array(0, first);
  enable_array(1, unreadable);
  enable_array(2, nullptr);
  EXPECT_EQ(two_points().size(), 2);
  glColorPointer(4, GL_FLOAT, 0, unreadable);
  glEnableClientState(GL_COLOR_ARRAY);
  use_tracing_shader("zero");
  EXPECT_THAT(two_points(), ElementsAre(Floats{1, 0, 0, 1}, Floats{2, 0, 0, 1}));
  munmap(unreadable, 4096);
}

TEST_F(GenericAttributes, AShaderThatReadsNoArrayGetsItsVerticesUpToALimit) {
  use_tracing_shader("one");
  enable_array(0, first);
  glVertexAttrib2f(1, 3, 4);
  EXPECT_THAT(two_points(), ElementsAre(Floats{3, 4, 0, 1}, Floats{3, 4, 0, 1}));
  EXPECT_GL_ERROR(glDrawArrays(GL_POINTS, 0, INT_MAX), GL_OUT_OF_MEMORY);
}

TEST_F(GenericAttributes, InOpenGlEsAttributeZeroHasACurrentValueAndNeedsNoArray) {
  ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
  config = choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8}).at(0);
  ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, 1, EGL_HEIGHT, 1}), context({EGL_CONTEXT_CLIENT_VERSION, 2})));
  use_new_program(
      "attribute vec4 color, place; varying vec4 v;"
      "void main() { v = color; gl_Position = place; gl_PointSize = 1.0; }",
      "varying lowp vec4 v; void main() { gl_FragColor = v; }");
  glVertexAttrib2f(0, 0, 1);
  EXPECT_EQ(current_value(0), (Floats{0, 1, 0, 1}));
  const GLint middle = 0;
  enable_array(1, &middle, 1, GL_FIXED);
  glDrawArrays(GL_POINTS, 0, 1);
  EXPECT_EQ(pixel_at(), green);
}

TEST_F(GenericAttributes, TheRasterPositionGoesThroughTheVertexShader) {
  use_new_program(
      "attribute vec4 shift; void main() { gl_Position = gl_Vertex + shift; gl_FrontColor = vec4(0, 1, 0, 1);"
      "gl_FrontSecondaryColor = vec4(0.5); gl_TexCoord[3] = vec4(7); gl_FogFragCoord = 9.0; }",
      nullptr);
  const auto query = [](GLenum name) {
    Floats value{};
    glGetFloatv(name, value.data());
    return value;
  };
  glVertexAttrib4f(1, 0.5, 0, 0, 0);
  glRasterPos2f(0, -0.5);
  glBitmap(1, 1, 0, 0, 2, 0, reinterpret_cast<const GLubyte*>("\x80"));
  EXPECT_EQ(pixel_at(24, 8), green);
  EXPECT_EQ(query(GL_CURRENT_RASTER_POSITION), (Floats{26, 8, 0.5, 1}));
  EXPECT_EQ(query(GL_CURRENT_RASTER_SECONDARY_COLOR)[0], 0.5);
  EXPECT_EQ(query(GL_CURRENT_RASTER_DISTANCE)[0], 9);
  glActiveTexture(GL_TEXTURE3);
  EXPECT_EQ(query(GL_CURRENT_RASTER_TEXTURE_COORDS), (Floats{7, 7, 7, 7}));
  glRasterPos2f(0.75, 0);
  EXPECT_FALSE(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
}

}  // namespace
}  // namespace telegl::test
