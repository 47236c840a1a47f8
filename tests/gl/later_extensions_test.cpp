// Swizzles, sRGB textures, several draw buffers, mapped ranges, and pbuffers as textures.
#include <cmath>
#include <cstring>

#include "fixture.h"

namespace telegl::test {
namespace {

class LaterExtensions : public GlTest {
 protected:
  static Color sampled() {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glEnable(GL_TEXTURE_2D);
    glTexCoord2f(0.5, 0.5);
    glRecti(0, 0, 1, 1);
    return window(1, 1).at(0, 0);
  }
};

TEST_F(LaterExtensions, ASwizzleRearrangesATexel) {
  define_texture(Image(1, 1, {10, 20, 30, 40}));
  const GLint order[] = {GL_ALPHA, GL_ONE, GL_RED, GL_GREEN};
  glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, order);
  EXPECT_EQ(sampled(), (Color{40, 255, 10, 20}));
  EXPECT_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_RGB), GL_INVALID_ENUM);
}

TEST_F(LaterExtensions, SrgbColoursAreDecodedWhenSampledAndNotWhenRead) {
  for (int value = 0; value < 256; value += 5) {
    const auto byte = static_cast<GLubyte>(value);
    const Image image(1, 1, {byte, byte, byte, byte});
    define_texture(image, 0, 0, GL_SRGB8_ALPHA8);
    const double c = value / 255.0, linear = c > 0.04045 ? std::pow((c + 0.055) / 1.055, 2.4) : c / 12.92;
    const Color color = sampled();
    EXPECT_NEAR(color[0], 255 * linear, 0.51) << value;
    EXPECT_EQ(color[3], byte);
    EXPECT_EQ(texture_image(), image);
  }
}

TEST_F(LaterExtensions, SrgbTexelsAreDecodedBeforeTheyAreFiltered) {
  define_texture(Image(2, 1, {0, 0, 0, 255}).with(Image(1, 1, {255, 255, 255, 255}), 1, 0), 0, 0, GL_SRGB8);
  EXPECT_NEAR(sampled()[0], 127.5, 0.5);
}

TEST_F(LaterExtensions, AGenericCompressedSrgbFormatIsDecodedAndReportedAsItsBase) {
  define_texture(Image(1, 1, {128, 128, 128, 255}), 0, 0, GL_COMPRESSED_SRGB);
  EXPECT_NEAR(sampled()[0], 55, 0.5);
  GLint format = 0;
  glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT, &format);
  EXPECT_EQ(format, GL_RGB);
}

TEST_F(LaterExtensions, EveryDrawBufferGetsTheColours) {
  glBindFramebuffer(GL_FRAMEBUFFER, 1);
  const GLenum formats[] = {GL_RGBA8, GL_RGBA16, GL_RGBA8};
  for (GLuint i = 0; i < 3; ++i) {
    glBindRenderbuffer(GL_RENDERBUFFER, i + 1);
    glRenderbufferStorage(GL_RENDERBUFFER, formats[i], side, side);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_RENDERBUFFER, i + 1);
  }
  const GLenum chosen[] = {GL_COLOR_ATTACHMENT1, GL_NONE, GL_COLOR_ATTACHMENT0};
  glDrawBuffers(3, chosen);
  EXPECT_EQ(get_integer(GL_DRAW_BUFFER2), GL_COLOR_ATTACHMENT0);
  glColor4ubv(green.data());
  glRecti(0, 0, side, side);
  for (GLuint i = 0; i < 3; ++i) {
    glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
    EXPECT_EQ(window(), Image(side, side, i < 2 ? green : Color{})) << i;
  }
  const GLenum twice[] = {GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1};
  EXPECT_GL_ERROR(glDrawBuffers(2, twice), GL_INVALID_OPERATION);
}

TEST_F(LaterExtensions, WhatIsWrittenToAMappedRangeReachesTheServer) {
  const Image before = Image::noise(4, 1);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
  for (const GLbitfield hint : {0, GL_MAP_INVALIDATE_RANGE_BIT}) {
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 16, before.pixels.data(), GL_STREAM_DRAW);
    std::memcpy(glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 8, 4, GL_MAP_WRITE_BIT | hint), red.data(), 4);
    EXPECT_TRUE(glUnmapBuffer(GL_PIXEL_UNPACK_BUFFER));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    EXPECT_EQ(texture_image(), before.with(Image(1, 1, red), 2, 0));
  }
  EXPECT_GL_ERROR(glMapBufferRange(GL_PIXEL_UNPACK_BUFFER, 13, 4, GL_MAP_READ_BIT), GL_INVALID_VALUE);
}

TEST_F(LaterExtensions, APbufferIsATextureUntilThatIsRedefined) {
  EGLSurface first = eglGetCurrentSurface(EGL_DRAW);
  EGLContext current = eglGetCurrentContext();
  EGLSurface source = pbuffer({EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_TEXTURE_FORMAT, EGL_TEXTURE_RGBA,
                               EGL_TEXTURE_TARGET, EGL_TEXTURE_2D});
  ASSERT_TRUE(bind(source, current));
  clear_to(green);
  ASSERT_TRUE(bind(first, current));
  ASSERT_TRUE(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  EXPECT_EGL_ERROR(eglBindTexImage(display, source, EGL_BACK_BUFFER), EGL_BAD_ACCESS);
  EXPECT_EQ(sampled(), green);
  define_texture(Image(4, 4, red));
  ASSERT_TRUE(eglBindTexImage(display, source, EGL_BACK_BUFFER));
  EXPECT_EQ(texture_image(), Image(4, 4, green));
  ASSERT_TRUE(eglReleaseTexImage(display, source, EGL_BACK_BUFFER));
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH), 0);
}

}  // namespace
}  // namespace telegl::test
