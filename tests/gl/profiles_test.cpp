// The strict OpenGL 1.1 profile, and OpenGL ES 1.1.
#include <cstdlib>
#include <functional>
#include <string>

#include "by_name.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using testing::StartsWith;

class Strict : public GlTest {
 protected:
  void SetUp() override {
    setenv("TELEGL_GL", "1.1", 1);
    GlTest::SetUp();
  }
  void TearDown() override {
    unsetenv("TELEGL_GL");
    GlTest::TearDown();
  }
};

TEST_F(Strict, IsVersion11WithImagingAlone) {
  EXPECT_THAT(string(GL_VERSION), StartsWith("1.1 "));
  EXPECT_EQ(string(GL_EXTENSIONS), "GL_ARB_imaging");
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MINOR_VERSION, 2}), EGL_BAD_MATCH);
  EXPECT_GL_ERROR(glBlendEquation(GL_MIN), GL_NO_ERROR);
}

TEST_F(Strict, RefusesLaterCallsAndEnums) {
  EXPECT_GL_ERROR(glActiveTexture(GL_TEXTURE0), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glMultiTexCoord2f(GL_TEXTURE0, 0, 0), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glEnable(GL_RESCALE_NORMAL), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(get_integer(GL_MAX_TEXTURE_UNITS), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glDrawPixels(1, 1, GL_BGRA, GL_UNSIGNED_BYTE, &red), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP), GL_NO_ERROR);
  glNewList(1, GL_COMPILE);
  EXPECT_GL_ERROR(glDrawRangeElements(GL_POINTS, 0, 0, 0, GL_UNSIGNED_BYTE, nullptr), GL_INVALID_OPERATION);
  glEndList();
}

TEST_F(Strict, RefusesWhatTheManualPagesDoAndTheDefaultAllows) {
  const auto copy = [](GLenum target, GLenum format, int width, int height, int border) {
    return [=] { glCopyTexImage2D(target, 0, format, 0, 0, width, height, border); };
  };
  const auto sub_copy = [](int border, int x, int y) {
    return [=] {
      define_texture(Image(4 + 2 * border, 4 + 2 * border), 0, border);
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, x, y, 2, 2);
    };
  };
  const struct {
    std::function<void()> make;
    GLenum strict;
    GLenum standard = GL_NO_ERROR;
  } rulings[] = {
      {copy(GL_TEXTURE_2D, GL_RGB, 10, 6, 1), GL_NO_ERROR},
      {copy(GL_TEXTURE_2D, GL_RGB, 0, 0, 0), GL_NO_ERROR},
      {copy(GL_TEXTURE_2D, GL_RGB, 8, 8, 1), GL_INVALID_VALUE},
      {copy(GL_TEXTURE_2D, GL_RGB, 6, 8, 0), GL_INVALID_VALUE},
      {copy(GL_TEXTURE_2D, GL_RGB, 8, 6, 0), GL_INVALID_VALUE},
      {[] { define_texture(Image(3, 4)); }, GL_INVALID_VALUE},
      {sub_copy(0, -1, 0), GL_INVALID_VALUE},
      {sub_copy(0, 0, -1), GL_INVALID_VALUE},
      {sub_copy(1, -1, -1), GL_NO_ERROR},
      {sub_copy(1, -2, 0), GL_INVALID_VALUE},
      {copy(GL_TEXTURE_CUBE_MAP_POSITIVE_X, GL_RGB, 8, 8, 0), GL_INVALID_ENUM},
      {copy(GL_TEXTURE_RECTANGLE, GL_RGB, 8, 8, 0), GL_INVALID_ENUM},
      {copy(GL_TEXTURE_2D, GL_DEPTH_COMPONENT, 8, 8, 0), GL_INVALID_VALUE},
      {copy(GL_TEXTURE_2D, GL_DEPTH_COMPONENT24, 8, 8, 0), GL_INVALID_VALUE},
      {copy(GL_TEXTURE_2D, 3, 8, 8, 0), GL_INVALID_VALUE, GL_INVALID_VALUE},
      {copy(GL_TEXTURE_2D, GL_FOG, 8, 8, 0), GL_INVALID_VALUE, GL_INVALID_VALUE},
  };
  for (const auto& row : rulings) EXPECT_GL_ERROR(row.make(), row.strict) << "ruling " << &row - rulings;
  unsetenv("TELEGL_GL");
  open_window(side, side);
  for (const auto& row : rulings) EXPECT_GL_ERROR(row.make(), row.standard) << "ruling " << &row - rulings;
}

TEST_F(Strict, CopiesAsTheDefaultDoes) {
  const Image picture = Image::noise(side, side);
  draw_image(picture);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side - 4, -1, 10, 6, 1);
  const Image defined = picture.crop(side - 4, -1, 10, 6);
  EXPECT_EQ(texture_image(), defined);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, -1, -1, side - 1, 5, 3, 3);
  EXPECT_EQ(texture_image(), defined.with(picture.crop(side - 1, 5, 1, 3), 0, 0));

  clear_to({43, 42, 128, 255});
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA2, 0, 0, 1, 1, 0);
  EXPECT_EQ(texture_image(), Image(1, 1, {85, 0, 170, 255}));
}

constexpr GLfixed one = 1 << 16;
constexpr GLenum point_size_array = 0x8B9C;

class Es : public GlTest {
 protected:
  void SetUp() override {
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): GlTest would make a context of desktop OpenGL.
    ASSERT_NO_FATAL_FAILURE(EglTest::SetUp());
    ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, side, EGL_HEIGHT, side}), context()));
    call("glOrthox", 0, side * one, 0, side * one, -one, one);
  }

  // Draws the bound texture, a texel to a pixel, and returns that part of the picture.
  static Image textured(int width, int height) {
    const GLbyte corners[] = {0, 0, 1, 0, 0, 1, 1, 1};
    glVertexPointer(2, GL_BYTE, 0, corners);
    glTexCoordPointer(2, GL_BYTE, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    call("glTexParameterx", GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glEnable(GL_TEXTURE_2D);
    glPushMatrix();
    call("glScalex", width * one, height * one, one);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    glPopMatrix();
    return window(width, height);
  }
};

TEST_F(Es, SaysWhatItIs) {
  EXPECT_THAT(string(GL_VERSION), StartsWith("OpenGL ES-CM 1.1 "));
  for (const char* name : {"read_format", "compressed_paletted_texture", "point_size_array", "point_sprite"})
    EXPECT_THAT(string(GL_EXTENSIONS), testing::HasSubstr(std::string("GL_OES_") + name));
  EXPECT_THAT(string(GL_EXTENSIONS), testing::Not(testing::HasSubstr("GL_ARB_")));
  EXPECT_EQ(query(eglQueryContext, eglGetCurrentContext(), EGL_CONTEXT_CLIENT_TYPE), EGL_OPENGL_ES_API);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_CLIENT_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1}), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_OPENGL_PROFILE_MASK, 1}), EGL_BAD_ATTRIBUTE);
}

TEST_F(Es, RefusesWhatOnlyDesktopOpenGlHas) {
  const auto define = [](GLint internal_format, GLenum format, GLenum type, int border) {
    glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 4, 4, border, format, type, nullptr);
  };
  GLubyte pixel[16];
  EXPECT_GL_ERROR(glBegin(GL_POINTS), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glDrawArrays(GL_QUADS, 0, 4), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glEnable(GL_TEXTURE_1D), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glMaterialf(GL_FRONT, GL_SHININESS, 1), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glVertexPointer(2, GL_INT, 0, pixel), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glColorPointer(3, GL_FLOAT, 0, pixel), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define(GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 0), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define(GL_RGB, GL_RGBA, GL_UNSIGNED_BYTE, 0), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_RGB, GL_RGB, GL_FLOAT, 0), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(define(GL_RGB, GL_RGB, GL_UNSIGNED_BYTE, 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_ALPHA, GL_UNSIGNED_BYTE, pixel), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT),
                               get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), pixel),
                  GL_NO_ERROR);
}

TEST_F(GlTest, RefusesWhatOnlyEsHas) {
  EXPECT_GL_ERROR(glVertexPointer(2, GL_FIXED, 0, nullptr), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glVertexPointer(2, GL_BYTE, 0, nullptr), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glEnableClientState(point_size_array), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(call("glPointSizePointerOES", GL_FLOAT, 0, nullptr), GL_INVALID_OPERATION);
}

TEST_F(Es, FixedPointScalesNumbersAndNotEnums) {
  std::array<GLfixed, 4> got{};
  const std::array<GLfixed, 4> color{one / 4, one / 2, 0, one};
  call("glFogxv", GL_FOG_COLOR, color.data());
  call("glGetFixedv", GL_FOG_COLOR, got.data());
  EXPECT_EQ(got, color);
  call("glFogx", GL_FOG_END, 5 * one);
  call("glFogx", GL_FOG_MODE, GL_EXP2);
  EXPECT_EQ(get_integer(GL_FOG_END), 5);
  EXPECT_EQ(get_integer(GL_FOG_MODE), GL_EXP2);
  call("glTexEnvx", GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
  call("glGetTexEnvxv", GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, got.data());
  EXPECT_EQ(got[0], GL_ADD);

  glLoadIdentity();
  const GLfloat plane[] = {1, -2, 0.5, 0};
  call("glClipPlanef", GL_CLIP_PLANE0, +plane);
  call("glGetClipPlanex", GL_CLIP_PLANE0, got.data());
  EXPECT_THAT(got, ElementsAre(one, -2 * one, one / 2, 0));
}

TEST_F(Es, PointsTakeTheirSizesFromAnArrayWhileItIsEnabled) {
  const GLfixed centers[] = {4 * one, 4 * one, 20 * one, 20 * one}, sizes[] = {2 * one, 6 * one};
  glVertexPointer(2, GL_FIXED, 0, centers);
  call("glPointSizePointerOES", GL_FIXED, 0, +sizes);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(point_size_array);
  call("glColor4x", one, 0, 0, one);
  glDrawArrays(GL_POINTS, 0, 2);
  const Image wanted = Image(side, side).with(Image(2, 2, red), 3, 3).with(Image(6, 6, red), 17, 17);
  EXPECT_EQ(window(), wanted);
  glDisableClientState(point_size_array);
  call("glPointSizex", 4 * one);
  glDrawArrays(GL_POINTS, 0, 1);
  EXPECT_EQ(window(), wanted.with(Image(4, 4, red), 2, 2));
}

TEST_F(Es, APalettedImageDefinesEveryLevel) {
  // Sixteen colours of 5, 6 and 5 bits, then levels of 2x2 and 1x1 with the first index in the high bits.
  std::array<GLubyte, 35> data{0x00, 0xF8, 0xE0, 0x07};
  data[32] = 0x01, data[33] = 0x00, data[34] = 0x10;
  const auto define = [&](int level, int bytes) {
    glCompressedTexImage2D(GL_TEXTURE_2D, level, GL_PALETTE4_R5_G6_B5_OES, 2, 2, 0, bytes, data.data());
  };
  EXPECT_GL_ERROR(define(-1, 34), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define(1, 34), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define(-1, 35), GL_NO_ERROR);
  EXPECT_EQ(textured(2, 2), Image(2, 2, red).with(Image(1, 1, green), 1, 0));
  EXPECT_EQ(textured(1, 1), Image(1, 1, green));
}

}  // namespace
}  // namespace telegl::test
