// What OpenGL 1.2 to 1.5 and their extensions add to vertices, arrays and the fragment operations.
#include <functional>
#include <numeric>

#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using VertexExtensionsTest = GlTest;

#define EXTENSION(type, name) reinterpret_cast<type>(eglGetProcAddress(name))

template <size_t Count>
std::array<GLfloat, Count> get_floats(GLenum name) {
  std::array<GLfloat, Count> values{};
  glGetFloatv(name, values.data());
  return values;
}

TEST_F(VertexExtensionsTest, AreListedAndHaveTheirOwnNamesForCalls) {
  EXPECT_THAT(reinterpret_cast<const char*>(glGetString(GL_EXTENSIONS)), HasSubstr("GL_ARB_window_pos "));
  glDepthRange(0.5, 1);
  glScalef(3, 3, 3);
  EXTENSION(PFNGLWINDOWPOS3FARBPROC, "glWindowPos3fARB")(-4, 5, 0.5f);
  EXPECT_THAT(get_floats<4>(GL_CURRENT_RASTER_POSITION), ElementsAre(-4, 5, 0.75f, 1));
  EXTENSION(PFNGLVERTEXPOINTEREXTPROC, "glVertexPointerEXT")(3, GL_SHORT, 10, 99, nullptr);
  EXPECT_EQ(get_integer(GL_VERTEX_ARRAY_STRIDE), 10);
}

TEST_F(VertexExtensionsTest, EachValueIsSavedWithItsGroup) {
  const auto stencil_face = EXTENSION(PFNGLACTIVESTENCILFACEEXTPROC, "glActiveStencilFaceEXT");
  const struct {
    GLbitfield group;
    GLenum name;
    GLint value;
    std::function<void()> set;
  } rows[] = {
      {GL_COLOR_BUFFER_BIT, GL_BLEND_EQUATION, GL_MIN, [] { glBlendEquation(GL_MIN); }},
      {GL_COLOR_BUFFER_BIT, GL_BLEND_DST_ALPHA, GL_DST_COLOR,
       [] { glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_DST_COLOR); }},
      {GL_POINT_BIT, GL_POINT_SIZE_MIN, 3, [] { glPointParameteri(GL_POINT_SIZE_MIN, 3); }},
      {GL_ENABLE_BIT, GL_POINT_SPRITE, 1, [] { glEnable(GL_POINT_SPRITE); }},
      {GL_CURRENT_BIT, GL_CURRENT_FOG_COORD, 6, [] { glFogCoordd(6); }},
      {GL_TEXTURE_BIT, GL_ACTIVE_TEXTURE, GL_TEXTURE7, [] { glActiveTexture(GL_TEXTURE7); }},
      {GL_STENCIL_BUFFER_BIT, GL_ACTIVE_STENCIL_FACE_EXT, GL_BACK, [&] { stencil_face(GL_BACK); }},
  };
  for (const auto& [group, name, value, set] : rows) {
    const GLint initial = get_integer(name);
    glPushAttrib(group);
    set();
    EXPECT_EQ(get_integer(name), value) << name;
    glPopAttrib();
    EXPECT_EQ(get_integer(name), initial) << name;
  }
}

TEST_F(VertexExtensionsTest, EachUnitHasItsOwnCoordinatesArrayAndMatrix) {
  const GLshort coordinates[] = {1, 2, 3, 4, 5, 6};
  glClientActiveTexture(GL_TEXTURE5);
  glTexCoordPointer(3, GL_SHORT, 0, coordinates);
  glEnable(GL_TEXTURE_COORD_ARRAY);
  glArrayElement(1);
  EXPECT_THAT(get_floats<4>(GL_CURRENT_TEXTURE_COORDS), ElementsAre(0, 0, 0, 1));
  glActiveTexture(GL_TEXTURE5);
  EXPECT_THAT(get_floats<4>(GL_CURRENT_TEXTURE_COORDS), ElementsAre(4, 5, 6, 1));

  std::array<GLfloat, 16> rows{};
  std::iota(rows.begin(), rows.end(), 0);
  glMatrixMode(GL_TEXTURE);
  glLoadTransposeMatrixf(rows.data());
  EXPECT_EQ(get_floats<16>(GL_TEXTURE_MATRIX)[1], 4);
  EXPECT_EQ(get_floats<16>(GL_TRANSPOSE_TEXTURE_MATRIX), rows);
  EXPECT_EQ(get_integer(GL_MAX_TEXTURE_COORDS), get_integer(GL_MAX_TEXTURE_UNITS));
  EXPECT_EQ(get_integer(GL_MAX_VERTEX_ATTRIBS), 16);
  EXPECT_GL_ERROR(glClientActiveTexture(GL_TEXTURE0 + get_integer(GL_MAX_TEXTURE_UNITS)), GL_INVALID_ENUM);
}

TEST_F(VertexExtensionsTest, TheSecondaryColourIsAddedAndThenBlended) {
  glClearColor(1, 1, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glEnable(GL_COLOR_SUM);
  glEnable(GL_BLEND);
  glBlendColor(1, 0, 1, 1);
  glBlendFunc(GL_CONSTANT_COLOR, GL_ONE);
  glBlendEquation(GL_FUNC_REVERSE_SUBTRACT);
  glColor4ub(10, 20, 30, 40);
  glSecondaryColor3ub(1, 2, 3);
  glRecti(0, 0, side, side);
  EXPECT_EQ(window(), Image(side, side, {244, 255, 222, 215}));
}

TEST_F(VertexExtensionsTest, ManyDrawsAreMadeAllOrNone) {
  const GLfloat points[] = {0.5f, 0.5f, 1.5f, 0.5f, 2.5f, 0.5f};
  const GLint first[] = {0, 2};
  const GLsizei count[] = {1, 1}, bad_count[] = {1, -1};
  const Color white{255, 255, 255, 255};
  glVertexPointer(2, GL_FLOAT, 0, points);
  glEnableClientState(GL_VERTEX_ARRAY);
  EXPECT_GL_ERROR(glMultiDrawArrays(GL_POINTS, first, bad_count, 2), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glDrawRangeElements(GL_POINTS, 1, 0, 1, GL_UNSIGNED_INT, first), GL_INVALID_VALUE);
  EXPECT_THAT(window(3, 1).pixels, ElementsAre(Color{}, Color{}, Color{}));
  glMultiDrawArrays(GL_POINTS, first, count, 2);
  EXPECT_THAT(window(3, 1).pixels, ElementsAre(white, Color{}, white));
}

}  // namespace
}  // namespace telegl::test
