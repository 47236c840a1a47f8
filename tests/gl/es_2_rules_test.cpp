// What OpenGL ES 2.0 and its extensions accept, refuse and report.
#include "by_name.h"
#include "shaders.h"

namespace telegl::test {
namespace {

class Es2Rules : public GlTest {
 protected:
  void SetUp() override {
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): GlTest would make a context of desktop OpenGL.
    ASSERT_NO_FATAL_FAILURE(EglTest::SetUp());
    ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
    config = choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_ALPHA_SIZE, 8}).at(0);
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, side, EGL_HEIGHT, side}), context({EGL_CONTEXT_CLIENT_VERSION, 2})));
  }

  static void define(GLenum format, GLenum type = GL_UNSIGNED_BYTE, const void* pixels = nullptr) {
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), 4, 4, 0, format, type, pixels);
  }

  // These two attach to framebuffer object 1, and return its status.
  static GLenum attach_texture(GLenum point, GLenum format, GLenum type = GL_UNSIGNED_BYTE,
                               const void* pixels = nullptr) {
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindTexture(GL_TEXTURE_2D, point);
    define(format, type, pixels);
    glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, point, 0);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER);
  }
  static GLenum attach_renderbuffer(GLenum point, GLenum format, int size = 4) {
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    glBindRenderbuffer(GL_RENDERBUFFER, point);
    glRenderbufferStorage(GL_RENDERBUFFER, format, size, size);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, point);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER);
  }

  static constexpr GLenum complete = GL_FRAMEBUFFER_COMPLETE;
};

TEST_F(Es2Rules, SaysWhatItIs) {
  EXPECT_THAT(string(GL_VERSION), testing::StartsWith("OpenGL ES 2.0 "));
  EXPECT_EQ(string(GL_SHADING_LANGUAGE_VERSION), "OpenGL ES GLSL ES 1.00");
  EXPECT_THAT(string(GL_EXTENSIONS), testing::Not(testing::HasSubstr("GL_ARB_")));
  EXPECT_EQ(query(eglQueryContext, eglGetCurrentContext(), EGL_CONTEXT_CLIENT_VERSION), 2);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1}), EGL_BAD_MATCH);
  EXPECT_EQ(get_integer(GL_MAX_VARYING_VECTORS), 32);
  EXPECT_EQ(get_integer(GL_MAX_VERTEX_UNIFORM_VECTORS), 4096);
  EXPECT_EQ(get_integer(GL_SHADER_COMPILER), GL_TRUE);
  EXPECT_EQ(get_integer(GL_NUM_SHADER_BINARY_FORMATS), 0);
  EXPECT_EQ(get_integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 4);
}

TEST_F(Es2Rules, AStencilMaskReadsAsTheNearestNumberOfEachType) {
  GLfloat mask = 0;
  glGetFloatv(GL_STENCIL_BACK_VALUE_MASK, &mask);
  EXPECT_EQ(mask, 0x1p32F);
  EXPECT_EQ(get_integer(GL_STENCIL_WRITEMASK), INT32_MAX);
}

TEST_F(Es2Rules, RefusesTheFixedFunctionStages) {
  EXPECT_GL_ERROR(glMatrixMode(GL_MODELVIEW), GL_INVALID_OPERATION);
  for (const GLenum name : {GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_LIGHT0, GL_ALPHA_TEST, GL_POINT_SPRITE,
                            GL_VERTEX_PROGRAM_POINT_SIZE, GL_MULTISAMPLE}) {
    EXPECT_GL_ERROR(glEnable(name), GL_INVALID_ENUM) << name;
    EXPECT_GL_ERROR(get_integer(name), GL_INVALID_ENUM) << name;
  }
  EXPECT_GL_ERROR(glDrawArrays(GL_QUAD_STRIP, 0, 4), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glClear(GL_ACCUM_BUFFER_BIT), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(get_integer(GL_MAX_VARYING_FLOATS), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glActiveTexture(GL_TEXTURE0 + 63), GL_NO_ERROR);
}

TEST_F(Es2Rules, WidePointsAndLinesAreCutAtTheViewportWhereverTheirCentresLie) {
  use_new_program("attribute vec4 p; void main() { gl_Position = p; gl_PointSize = 6.0; }",
                  "void main() { gl_FragColor = vec4(1, 0, 0, 1); }");
  glViewport(8, 8, 16, 16);
  glLineWidth(6);
  // A point one pixel to the right of the viewport, and a line one below it.
  const GLfloat positions[] = {1.125, 0, -2, -1.125, 2, -1.125};
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, positions);
  glEnableVertexAttribArray(0);
  glDrawArrays(GL_POINTS, 0, 1);
  glDrawArrays(GL_LINES, 1, 2);
  EXPECT_EQ(window(), Image(side, side).with(Image(2, 6, red), 22, 13).with(Image(16, 2, red), 8, 8));
}

TEST_F(Es2Rules, ATextureKeepsTheFormatThatItIsGiven) {
  const Image image(4, 4);
  const auto change = [&](GLenum format, GLenum type) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, format, type, image.pixels.data());
  };
  EXPECT_GL_ERROR(define(GL_RGBA, GL_FLOAT), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(define(GL_RGBA, GL_UNSIGNED_SHORT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_DEPTH_COMPONENT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define_texture(image, 0, 0, GL_RGBA8), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define(GL_RGB), GL_NO_ERROR);
  EXPECT_GL_ERROR(change(GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(change(GL_RGB, GL_UNSIGNED_SHORT_5_6_5), GL_NO_ERROR);
}

TEST_F(Es2Rules, ACopyMayDropComponentsButAddsNone) {
  const auto copy = [](GLenum format) { glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 0, 0, 4, 4, 0); };
  ASSERT_EQ(attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA4), complete);
  EXPECT_GL_ERROR(copy(GL_DEPTH_COMPONENT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(copy(GL_LUMINANCE_ALPHA), GL_NO_ERROR);
  ASSERT_EQ(attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB565), complete);
  EXPECT_GL_ERROR(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(copy(GL_ALPHA), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(copy(GL_LUMINANCE), GL_NO_ERROR);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB565, 0);
  EXPECT_GL_ERROR(copy(GL_RGBA), GL_INVALID_FRAMEBUFFER_OPERATION);
}

TEST_F(Es2Rules, CompressedAndDepthImagesGetNoMipmaps) {
  const std::array<GLubyte, 8> block{};
  const auto compressed = [&](GLenum format, int border) {
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, border, 8, block.data());
  };
  EXPECT_GL_ERROR(compressed(GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, 0), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(compressed(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(compressed(GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 0), GL_NO_ERROR);
  EXPECT_GL_ERROR(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT), GL_NO_ERROR);
  EXPECT_GL_ERROR(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
}

TEST_F(Es2Rules, TakesAndGivesBgra) {
  const Image bgra(4, 4, {10, 20, 30, 40});
  ASSERT_EQ(attach_texture(GL_COLOR_ATTACHMENT0, GL_BGRA, GL_UNSIGNED_BYTE, bgra.pixels.data()), complete);
  EXPECT_EQ(pixel_at(), (Color{30, 20, 10, 40}));
  Color read{};
  glReadPixels(0, 0, 1, 1, GL_BGRA, GL_UNSIGNED_BYTE, read.data());
  EXPECT_EQ(read, bgra.at(0, 0));
}

TEST_F(Es2Rules, TheSecondFormatForReadingFollowsTheBuffer) {
  GLushort packed[2]{};
  const auto read_565 = [&] { glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, packed); };
  EXPECT_EQ(get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_BYTE);
  EXPECT_GL_ERROR(read_565(), GL_INVALID_OPERATION);
  ASSERT_EQ(attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB565), complete);
  EXPECT_EQ(get_integer(GL_GREEN_BITS), 6);
  EXPECT_EQ(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), GL_RGB);
  EXPECT_EQ(get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_UNSIGNED_SHORT_5_6_5);
  clear_to({255, 4, 0, 0});
  read_565();
  EXPECT_EQ(packed[0], 0xF820);
}

TEST_F(Es2Rules, AFramebufferNeedsRgbImagesOfOneSize) {
  constexpr GLenum incomplete_dimensions = 0x8CD9;
  for (const GLenum format : {GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA})
    EXPECT_EQ(attach_texture(GL_COLOR_ATTACHMENT0, format), GLenum{GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT});
  EXPECT_EQ(attach_texture(GL_COLOR_ATTACHMENT0, GL_RGB), complete);
  EXPECT_EQ(attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 8), incomplete_dimensions);
  EXPECT_EQ(attach_texture(GL_DEPTH_ATTACHMENT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8), complete);
  for (const GLenum format : {GL_RGBA, GL_DEPTH_COMPONENT, GL_RGB10_A2})
    EXPECT_GL_ERROR(glRenderbufferStorage(GL_RENDERBUFFER, format, 1, 1), GL_INVALID_ENUM);
}

TEST_F(Es2Rules, ReportsLessOfFramebuffersThanDesktopOpenGl) {
  GLint value = 0;
  const auto ask = [&](GLenum pname) {
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, pname, &value);
  };
  EXPECT_GL_ERROR(ask(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_INVALID_OPERATION);
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  EXPECT_GL_ERROR(ask(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NO_ERROR);
  EXPECT_GL_ERROR(ask(GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), GL_INVALID_ENUM);
  glBindRenderbuffer(GL_RENDERBUFFER, 1);
  glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_INTERNAL_FORMAT, &value);
  EXPECT_EQ(value, GL_RGBA4);
}

TEST_F(Es2Rules, DiscardsBuffersByTheNamesThatTheFramebufferHas) {
  const auto discard = [](GLenum name) { call("glDiscardFramebufferEXT", GL_FRAMEBUFFER, 1, &name); };
  EXPECT_GL_ERROR(discard(GL_DEPTH), GL_NO_ERROR);
  EXPECT_GL_ERROR(discard(GL_DEPTH_ATTACHMENT), GL_INVALID_ENUM);
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  EXPECT_GL_ERROR(discard(GL_DEPTH), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(discard(GL_DEPTH_ATTACHMENT), GL_NO_ERROR);
}

TEST_F(Es2Rules, MapsAWholeBufferOnlyForWriting) {
  glBindBuffer(GL_ARRAY_BUFFER, 1);
  glBufferData(GL_ARRAY_BUFFER, 4, nullptr, GL_STATIC_DRAW);
  GLint access = 0;
  glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_ACCESS, &access);
  EXPECT_EQ(access, GL_WRITE_ONLY);
  EXPECT_GL_ERROR(call<void*>("glMapBufferOES", GL_ARRAY_BUFFER, GL_READ_ONLY), GL_INVALID_ENUM);
  *call<Color*>("glMapBufferOES", GL_ARRAY_BUFFER, GL_WRITE_ONLY) = red;
  EXPECT_TRUE(call<GLboolean>("glUnmapBufferOES", GL_ARRAY_BUFFER));
  EXPECT_EQ(
      *call<Color*>("glMapBufferRangeEXT", GL_ARRAY_BUFFER, GLintptr{0}, GLsizeiptr{4}, GL_MAP_READ_BIT),
      red);
}

TEST_F(Es2Rules, TheNumberOfClipPlanesMayBeAskedForThoughNoneCanBeEnabled) {
  GLint planes = 0;
  EXPECT_GL_ERROR(glGetIntegerv(GL_MAX_CLIP_PLANES, &planes), GL_NO_ERROR);
  EXPECT_GL_ERROR(glEnable(GL_CLIP_PLANE0), GL_INVALID_ENUM);
}

}  // namespace
}  // namespace telegl::test
