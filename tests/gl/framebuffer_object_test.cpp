// Framebuffer objects, blits and multisampling.
#include <cmath>
#include <optional>

#include "fixture.h"

namespace telegl::test {
namespace {

GLuint bind_new_framebuffer(GLenum target = GL_FRAMEBUFFER) {
  GLuint name = 0;
  glGenFramebuffers(1, &name);
  glBindFramebuffer(target, name);
  return name;
}

GLuint attach_renderbuffer(GLenum point, GLenum format, int width, int height, int samples = 0) {
  GLuint name = 0;
  glGenRenderbuffers(1, &name);
  glBindRenderbuffer(GL_RENDERBUFFER, name);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
  return name;
}

// Texture 1, in a new framebuffer.
void attach_texture(const Image& image, int border = 0) {
  glBindTexture(GL_TEXTURE_2D, 1);
  define_texture(image, 0, border);
  bind_new_framebuffer();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
}

GLenum status() { return glCheckFramebufferStatus(GL_FRAMEBUFFER); }

using FramebufferObjects = PictureTest;

TEST_F(FramebufferObjects, TakeTheDrawingAndLeaveTheSurfaceAlone) {
  attach_texture(Image(8, 8, red));
  glColor3f(0, 1, 0);
  glRecti(2, 3, 6, 20);
  EXPECT_EQ(texture_image(), Image(8, 8, red).with(Image(4, 5, green), 2, 3));
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  EXPECT_EQ(window(), picture);
}

TEST_F(FramebufferObjects, DrawInsideATexturesBorder) {
  attach_texture(Image(7, 7, red), 1);
  glColor3f(0, 1, 0);
  glRecti(0, 0, side, side);
  EXPECT_EQ(texture_image(), Image(7, 7, red).with(Image(5, 5, green), 1, 1));
}

TEST_F(FramebufferObjects, DrawToOneLayerOrFace) {
  glBindTexture(GL_TEXTURE_3D, 1);
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 2, 2, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  bind_new_framebuffer();
  glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 1);
  clear_to(green);
  Image layers(2, 6);
  glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, layers.pixels.data());
  EXPECT_EQ(layers, Image(2, 6).with(Image(2, 2, green), 0, 2));
  glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0, 3);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);

  constexpr GLenum first = GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  glBindTexture(GL_TEXTURE_CUBE_MAP, 2);
  for (GLenum face = first; face < first + 6; ++face)
    glTexImage2D(face, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, first + 3, 2, 0);
  clear_to(red);
  for (GLenum face = first; face < first + 6; ++face)
    EXPECT_EQ(texture_image(0, face), Image(2, 2, face == first + 3 ? red : Color{}));
}

TEST_F(FramebufferObjects, FollowARedefinitionAndADeletion) {
  attach_texture(Image(4, 4));
  define_texture(Image(9, 5), 0, 0, GL_RGB5);
  EXPECT_EQ(get_integer(GL_RED_BITS), 5);
  clear_to(green);
  EXPECT_EQ(texture_image(), Image(9, 5, green));
  const GLuint texture = 1;
  glDeleteTextures(1, &texture);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
}

TEST_F(FramebufferObjects, SayWhyTheyAreIncompleteAndRefuseToBeUsed) {
  setenv("TELEGL_GL", "2.1", 1);  // Version 3 lets a draw buffer or the read buffer lack an image.
  open_window(side, side);
  unsetenv("TELEGL_GL");
  bind_new_framebuffer();
  EXPECT_GL_ERROR(glClear(GL_DEPTH_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
  EXPECT_GL_ERROR(glRecti(0, 0, 1, 1), GL_INVALID_FRAMEBUFFER_OPERATION);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4, 4);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_COMPLETE);
  glDrawBuffer(GL_COLOR_ATTACHMENT1);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER);
  glReadBuffer(GL_NONE);
  EXPECT_GL_ERROR(pixel_at(), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 2, 2, 0), GL_INVALID_OPERATION);
  attach_renderbuffer(GL_COLOR_ATTACHMENT3, GL_RGBA8, 4, 4, 4);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
  attach_renderbuffer(GL_COLOR_ATTACHMENT3, GL_STENCIL_INDEX8, 4, 4);
  EXPECT_EQ(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

TEST_F(FramebufferObjects, AreAsLargeAsTheirSmallestImage) {
  attach_texture(Image(8, 8, red));
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT, 16384, 3);
  clear_to(green);
  EXPECT_EQ(texture_image(), Image(8, 8, red).with(Image(8, 3, green), 0, 0));
  EXPECT_GL_ERROR(glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 16385, 1), GL_INVALID_VALUE);
}

TEST_F(FramebufferObjects, KeepTheirOwnChoiceOfBuffers) {
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  const GLuint name = bind_new_framebuffer();
  glDrawBuffer(GL_COLOR_ATTACHMENT2);
  EXPECT_GL_ERROR(glDrawBuffer(GL_BACK), GL_INVALID_OPERATION);
  glPopAttrib();
  EXPECT_EQ(get_integer(GL_DRAW_BUFFER), GL_COLOR_ATTACHMENT2);
  glDeleteFramebuffers(1, &name);
  EXPECT_EQ(get_integer(GL_DRAW_BUFFER), GL_BACK);
  EXPECT_GL_ERROR(glDrawBuffer(GL_COLOR_ATTACHMENT0), GL_INVALID_OPERATION);
}

TEST_F(FramebufferObjects, CopyOntoTheirOwnTextureAsIfAllWereReadFirst) {
  attach_texture(picture);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 3, 2, 0, 0, 25, 25);
  const Image shifted = picture.with(picture.crop(0, 0, 25, 25), 3, 2);
  EXPECT_EQ(texture_image(), shifted);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 9, 9, 0);
  EXPECT_EQ(window(9, 9), shifted.crop(1, 1, 9, 9));
}

TEST_F(FramebufferObjects, MovePackedDepthsAndStencilIndicesPastTheTests) {
  std::vector<GLuint> words(size_t{side} * side);
  std::ranges::generate(words, std::mt19937(2));
  const auto read = [] { return window_values<GLuint>(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8); };
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_NEVER);
  glDrawPixels(side, side, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words.data());
  EXPECT_EQ(read(), words);
  EXPECT_EQ(window(), picture);

  const GLuint name = bind_new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, side, side);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, side, side);
  EXPECT_GL_ERROR(read(), GL_INVALID_OPERATION);
  attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, side, side);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  glStencilMask(0x0F);
  glCopyPixels(0, 0, side, side, GL_DEPTH_STENCIL);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, name);
  for (GLuint& word : words) word &= ~0xF0u;
  EXPECT_EQ(read(), words);
}

// What OpenGL 3.0 §4.3.3 makes of one pixel. Nothing if its source lies outside.
std::optional<Color> blitted(const Image& source, const std::array<int, 8>& corners, bool linear, int x,
                             int y) {
  std::array<double, 2> at{x + 0.5, y + 0.5};
  for (size_t axis = 0; axis < 2; ++axis) {
    const double offset = at[axis] - corners[4 + axis], extent = corners[6 + axis] - corners[4 + axis];
    if (!(offset / extent > 0 && offset / extent < 1) || corners[axis] == corners[2 + axis]) return {};
    at[axis] = corners[axis] + offset * (corners[2 + axis] - corners[axis]) / extent;
    if (at[axis] < 0 || at[axis] >= source.width) return {};
  }
  if (!linear) return source.at(static_cast<int>(at[0]), static_cast<int>(at[1]));
  std::array<double, 4> sum{};
  const int left = static_cast<int>(std::floor(at[0] - 0.5)),
            bottom = static_cast<int>(std::floor(at[1] - 0.5));
  for (const int i : {left, left + 1}) {
    for (const int j : {bottom, bottom + 1}) {
      const double weight = (1 - std::abs(at[0] - 0.5 - i)) * (1 - std::abs(at[1] - 0.5 - j));
      const Color texel = source.at(std::clamp(i, 0, source.width - 1), std::clamp(j, 0, source.height - 1));
      for (size_t channel = 0; channel < 4; ++channel) sum[channel] += weight * texel[channel];
    }
  }
  Color color;
  std::ranges::transform(sum, color.begin(), [](double value) { return std::lround(value); });
  return color;
}

TEST_F(FramebufferObjects, BlitAsTheSpecificationSaysForRandomRectangles) {
  constexpr int size = 48;
  attach_texture(Image(size, size));
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  glEnable(GL_SCISSOR_TEST);
  glScissor(1, 2, size, size);
  std::mt19937 random(3);
  for (int trial = 0; trial < 200; ++trial) {
    std::array<int, 8> c{};
    std::ranges::generate(c, [&] { return static_cast<int>(random() % 64) - 8; });
    for (size_t axis = 0; axis < 2 && trial % 3 == 0; ++axis)
      c[6 + axis] = c[4 + axis] + (c[2 + axis] - c[axis]) * (random() % 2 ? 1 : -1);
    const bool linear = trial % 2;
    define_texture(Image(size, size, red));
    glBlitFramebuffer(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], GL_COLOR_BUFFER_BIT,
                      linear ? GL_LINEAR : GL_NEAREST);
    const Image result = texture_image();
    int worst = 0;
    for (int index = 0; index < size * size; ++index) {
      const int x = index % size, y = index / size;
      const Color expected = x < 1 || y < 2 ? red : blitted(picture, c, linear, x, y).value_or(red);
      for (size_t channel = 0; channel < 4; ++channel)
        worst = std::max(worst, std::abs(result.at(x, y)[channel] - expected[channel]));
    }
    ASSERT_LE(worst, linear ? 1 : 0) << testing::PrintToString(c);
  }
}

TEST_F(FramebufferObjects, BlitDepthsWithoutTouchingStencilIndices) {
  glClearDepth(1);
  glClearStencil(7);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  const GLuint name = bind_new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGB8, side, side);
  attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, side, side);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  EXPECT_GL_ERROR(glBlitFramebuffer(0, 0, 2, 2, 0, 0, 2, 2, GL_DEPTH_BUFFER_BIT, GL_LINEAR),
                  GL_INVALID_OPERATION);
  glBlitFramebuffer(0, 0, 2, 2, 0, 0, side, side, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, name);
  EXPECT_THAT(window_values<GLuint>(GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8), testing::Each(0xFFFFFF00));
}

// Green over red, up to the middle of row 4. Two samples of that row are covered.
Image draw_half_covered_row(int side) {
  clear_to(red);
  glColor3f(0, 1, 0);
  glRectf(0, 0, static_cast<float>(side), 4.5);
  return Image(side, side, red)
      .with(Image(side, 5, {128, 128, 0, 255}), 0, 0)
      .with(Image(side, 4, green), 0, 0);
}

using Multisampling = GlTest;

TEST_F(Multisampling, AnObjectIsResolvedByABlitAndByNothingElse) {
  bind_new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, side, side, 2);
  EXPECT_EQ(get_integer(GL_SAMPLES), 4);
  const Image expected = draw_half_covered_row(side);
  EXPECT_GL_ERROR(pixel_at(), GL_INVALID_OPERATION);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  EXPECT_GL_ERROR(glBlitFramebuffer(0, 0, 4, 4, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST),
                  GL_INVALID_OPERATION);
  glBlitFramebuffer(0, side, side, 0, 0, side, side, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBlitFramebuffer(0, 0, 1, side, 0, side, 1, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  EXPECT_EQ(window().crop(1, 0, side - 1, side), expected.crop(1, 0, side - 1, side));
  EXPECT_EQ(pixel_at(0, side - 5), expected.at(0, 4));
}

TEST_F(Multisampling, ASurfaceIsResolvedForReadsAndCopiesEvenWhenAnotherIsDrawnTo) {
  config = choose({EGL_ALPHA_SIZE, 8, EGL_SAMPLES, 4}).at(0);
  open_window(side, side);
  const Image expected = draw_half_covered_row(side);
  EXPECT_EQ(window(), expected);
  ASSERT_TRUE(eglMakeCurrent(display, pbuffer(), eglGetCurrentSurface(EGL_DRAW), eglGetCurrentContext()));
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, side, side, 0);
  EXPECT_EQ(texture_image(), expected);
}

TEST_F(Multisampling, SampleCoverageAndItsInverseShareTheSamples) {
  config = choose({EGL_SAMPLES, 4}).at(0);
  open_window(side, side);
  glEnable(GL_SAMPLE_COVERAGE);
  for (const bool invert : {false, true}) {
    glSampleCoverage(0.25, invert);
    glColor3f(!invert, invert, 0);
    glRecti(0, 0, side, side);
  }
  EXPECT_EQ(window(), Image(side, side, {64, 191, 0, 255}));
}

}  // namespace
}  // namespace telegl::test
