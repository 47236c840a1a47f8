// Copies and reads between the formats of OpenGL 3.3, and the pairs that OpenGL ES 3.0 allows.
#include "../by_name.h"
#include "fixture.h"

namespace telegl::test {
namespace {

using testing::ElementsAre;
using FormatCopies = TextureTest;

void copy_to_new(GLenum internal_format) {
  bind_new_texture(GL_TEXTURE_2D);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, internal_format, 1, 1, 1, 1, 0);
}

TEST_F(FormatCopies, FloatsAreClampedOnlyToWhatTheTextureHolds) {
  for (const GLenum source : {GL_RGBA16F, GL_RGBA32F}) {
    bind_framebuffer_of(source);
    glClearBufferfv(GL_COLOR, 0, Floats{6, -2, 0.5, 3}.data());
    for (const auto& [format, texel] : {std::pair{GL_RGBA16F, Floats{6, -2, 0.5, 3}},
                                        {GL_RG32F, {6, -2, 0, 1}},
                                        {GL_R11F_G11F_B10F, {6, 0, 0.5, 1}},
                                        {GL_RGB9_E5, {6, 0, 0.5, 1}},
                                        {GL_RG8_SNORM, {1, -1, 0, 1}},
                                        {GL_RGBA8, {1, 0, 128 / 255.F, 1}}}) {
      copy_to_new(format);
      EXPECT_THAT(texels_of<Floats>(GL_TEXTURE_2D, GL_RGBA, GL_FLOAT, 1), ElementsAre(texel)) << format;
    }
  }
}

TEST_F(FormatCopies, IntegersAreClampedToTheirNewRange) {
  bind_framebuffer_of(GL_RGBA32I);
  call("glClearColorIiEXT", -70000, 300, 16777217, -1);
  glClear(GL_COLOR_BUFFER_BIT);
  copy_to_new(GL_RGBA32UI);
  EXPECT_THAT(texels_of<GLint>(GL_TEXTURE_2D, GL_RGBA_INTEGER, GL_INT, 4), ElementsAre(0, 300, 16777217, 0));
  copy_to_new(GL_RG8I);
  EXPECT_THAT(texels_of<GLint>(GL_TEXTURE_2D, GL_RGBA_INTEGER, GL_INT, 4), ElementsAre(-128, 127, 0, 1));
  EXPECT_GL_ERROR(copy_to_new(GL_RGBA8), GL_INVALID_OPERATION);
}

TEST_F(FormatCopies, FloatDepthsComeWithTheirStencilValues) {
  bind_framebuffer_of(GL_DEPTH32F_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT);
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25, 9);
  copy_to_new(GL_DEPTH32F_STENCIL8);
  EXPECT_THAT(texels_of<GLuint>(GL_TEXTURE_2D, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 2),
              ElementsAre(0x3E800000, 9));
  EXPECT_THAT(texels_of<GLuint>(GL_TEXTURE_2D, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 1),
              ElementsAre(0x40000009));
}

TEST_F(PictureTest, ACopyFillsOneLayerOfAnArrayOrALayerWithEachRow) {
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 4, 3, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glCopyTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 1, 0, 1, 5, 6, 3, 2);
  EXPECT_EQ(texels_of<Color>(GL_TEXTURE_2D_ARRAY, GL_RGBA, GL_UNSIGNED_BYTE, 24),
            Image(4, 6).with(picture.crop(5, 6, 3, 2), 1, 3).pixels);
  glCopyTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_RGBA8, -1, -2, 5, 6, 0);
  glCopyTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 2, 3, 9, 9, 2, 2);
  EXPECT_EQ(texture_image(0, GL_TEXTURE_1D_ARRAY),
            picture.crop(-1, -2, 5, 6).with(picture.crop(9, 9, 2, 2), 2, 3));
}

class Es3Formats : public GlTest {
 protected:
  void SetUp() override {
    // NOLINTNEXTLINE(bugprone-parent-virtual-call): GlTest would make a context of desktop OpenGL.
    ASSERT_NO_FATAL_FAILURE(EglTest::SetUp());
    ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
    config = choose({EGL_RENDERABLE_TYPE, EGL_OPENGL_ES3_BIT, EGL_ALPHA_SIZE, 8}).at(0);
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, side, EGL_HEIGHT, side}), context({EGL_CONTEXT_CLIENT_VERSION, 3})));
  }

  static void define(GLint internal_format, GLenum format, GLenum type) {
    glTexImage2D(GL_TEXTURE_2D, 0, internal_format, 2, 2, 0, format, type, nullptr);
  }
};

TEST_F(Es3Formats, UploadsFollowTheTable) {
  EXPECT_GL_ERROR(define(GL_RGB9_E5, GL_RGB, GL_HALF_FLOAT), GL_NO_ERROR);
  EXPECT_GL_ERROR(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGB, GL_UNSIGNED_BYTE, red.data()),
                  GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_LUMINANCE, GL_LUMINANCE, GL_FLOAT), GL_NO_ERROR);
  EXPECT_GL_ERROR(define(GL_RGBA32F, GL_RGBA, GL_HALF_FLOAT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_RGBA32UI, GL_RGBA_INTEGER, GL_INT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(define(GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT), GL_INVALID_VALUE);
}

TEST_F(Es3Formats, ACopyMayOnlyDropComponents) {
  struct Pairs {
    GLenum source;
    std::vector<GLenum> legal, illegal;
  };
  for (const auto& [source, legal, illegal] :
       {Pairs{GL_RGBA8,
              {GL_R8, GL_RGB8, GL_ALPHA, GL_RGBA},
              {GL_RGB565, GL_RGBA8UI, GL_SRGB8, GL_RGBA8_SNORM, GL_DEPTH_COMPONENT16}},
        Pairs{GL_RG8, {GL_R8, GL_LUMINANCE}, {GL_RGB8, GL_LUMINANCE_ALPHA}},
        Pairs{GL_SRGB8_ALPHA8, {GL_SRGB8}, {GL_RGBA8, GL_RGBA}}, Pairs{GL_RGB10_A2, {GL_RGB10_A2}, {GL_RGBA}},
        Pairs{GL_RGBA16F, {GL_RG16F}, {GL_RGBA32F, GL_RGBA, GL_RGB9_E5}},
        Pairs{GL_RG16I, {GL_R16I}, {GL_R16UI, GL_R32I}}}) {
    bind_framebuffer_of(source);
    for (const GLenum format : legal)
      EXPECT_GL_ERROR(copy_to_new(format), GL_NO_ERROR) << source << " to " << format;
    for (const GLenum format : illegal)
      EXPECT_GL_ERROR(copy_to_new(format), GL_INVALID_OPERATION) << source << " to " << format;
  }
}

TEST_F(Es3Formats, AReadTakesTheGeneralPairOrTheBuffersOwn) {
  bind_framebuffer_of(GL_RG16F);
  glClearBufferfv(GL_COLOR, 0, Floats{2, -1}.data());
  EXPECT_EQ(get_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), GL_RG);
  EXPECT_EQ(get_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), GL_HALF_FLOAT);
  GLuint halves = 0;
  glReadPixels(0, 0, 1, 1, GL_RG, GL_HALF_FLOAT, &halves);
  EXPECT_EQ(halves, 0xBC004000);
  Floats color{};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color.data());
  EXPECT_EQ(color, (Floats{2, -1, 0, 1}));
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &halves), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace telegl::test
