// Pixels that contexts share through EGLImages, and surfaces of other colours than linear bytes.
#include "targets.h"

namespace telegl::test {
namespace {

class EglImages : public TargetTest {
 protected:
  EGLImage image_of(EGLenum target, uintptr_t name, std::vector<EGLAttrib> attributes = {}) const {
    attributes.push_back(EGL_NONE);
    return eglCreateImage(display, eglGetCurrentContext(), target, reinterpret_cast<EGLClientBuffer>(name),
                          attributes.data());
  }

  static void attach_as_texture(EGLImage image, GLuint name) {
    glBindTexture(GL_TEXTURE_2D, name);
    EGL_FUNCTION(glEGLImageTargetTexture2DOES)(GL_TEXTURE_2D, image);
    glFramebufferTexture2D(GL_FRAMEBUFFER, first, GL_TEXTURE_2D, name, 0);
  }
};

TEST_F(EglImages, ContextsThatShareNothingElseSeeEachOthersDrawing) {
  EGLContext owner = eglGetCurrentContext();
  EGLImage image = image_of(EGL_GL_RENDERBUFFER, add_buffer(first, GL_RGBA8));
  clear_to(red);
  switch_to_es_3();
  attach_as_texture(image, 5);
  EXPECT_TRUE(eglDestroyImage(display, image));
  EXPECT_EQ(bytes_in(), red);
  clear_to(green);
  EXPECT_GL_ERROR(attach_as_texture(image, 6), GL_INVALID_VALUE);
  ASSERT_TRUE(bind(pbuffer(), owner));
  EXPECT_EQ(bytes_in(), green);
}

TEST_F(EglImages, RedefiningATextureLeavesItsSiblingsAlone) {
  glBindTexture(GL_TEXTURE_2D, 1);
  define_texture(Image(4, 4, red));
  EGLImage image = image_of(EGL_GL_TEXTURE_2D, 1);
  EXPECT_EGL_ERROR(image_of(EGL_GL_TEXTURE_2D, 1), EGL_BAD_ACCESS);
  define_texture(Image(4, 4, green));
  add_buffer(first, GL_RGBA4);
  EGL_FUNCTION(glEGLImageTargetRenderbufferStorageOES)(GL_RENDERBUFFER, image);
  EXPECT_EQ(bytes_in(), red);
  EXPECT_NE(image_of(EGL_GL_TEXTURE_2D, 1), EGL_NO_IMAGE);
}

TEST_F(EglImages, ASliceOfAVolumeIsSampledAsAFlatTexture) {
  glBindTexture(GL_TEXTURE_3D, 1);
  const Color slices[] = {red, green, red};
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, slices);
  EXPECT_EGL_ERROR(image_of(EGL_GL_TEXTURE_3D, 1, {EGL_GL_TEXTURE_ZOFFSET, 3}), EGL_BAD_PARAMETER);
  attach_as_texture(image_of(EGL_GL_TEXTURE_3D, 1, {EGL_GL_TEXTURE_ZOFFSET, 1}), 2);
  EXPECT_EQ(texture_image(), Image(1, 1, green));
  add_buffer(first, GL_RGBA8);
  glEnable(GL_TEXTURE_2D);
  cover();
  EXPECT_EQ(bytes_in(), green);
}

TEST_F(EglImages, ASourceMustExistAndHaveOneSample) {
  glBindTexture(GL_TEXTURE_2D, 1);
  define_texture(Image(4, 4));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  EXPECT_EGL_ERROR(image_of(EGL_GL_TEXTURE_2D, 0), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(image_of(EGL_GL_TEXTURE_3D, 1), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(image_of(EGL_GL_TEXTURE_2D, 1, {EGL_GL_TEXTURE_LEVEL, 1}), EGL_BAD_MATCH);
  EXPECT_EGL_ERROR(image_of(EGL_GL_RENDERBUFFER, add_buffer(first, GL_RGBA8, 4)), EGL_BAD_PARAMETER);
  EXPECT_EGL_ERROR(eglDestroyImage(display, &config), EGL_BAD_PARAMETER);
}

using SurfaceColors = TargetTest;

TEST_F(SurfaceColors, AnSrgbSurfaceEncodes) {
  ASSERT_TRUE(eglBindAPI(EGL_OPENGL_ES_API));
  EGLSurface surface = pbuffer({EGL_WIDTH, 2, EGL_HEIGHT, 2, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB});
  EXPECT_EQ(query(eglQuerySurface, surface, EGL_GL_COLORSPACE), EGL_GL_COLORSPACE_SRGB);
  ASSERT_TRUE(bind(surface, context({EGL_CONTEXT_MAJOR_VERSION, 3})));
  clear_to({51, 0, 255, 51});
  EXPECT_EQ(pixel_at(), (Color{124, 0, 255, 51}));
}

TEST_F(SurfaceColors, DeepConfigsComeOnlyWhenAskedForAndKeepTheirBits) {
  EXPECT_EQ(query(eglGetConfigAttrib, choose({EGL_RED_SIZE, 1}).at(0), EGL_RED_SIZE), 8);
  const std::pair<Attributes, float> cases[] = {
      {{EGL_BUFFER_SIZE, 16, EGL_CONFIG_CAVEAT, EGL_SLOW_CONFIG}, 9 / 31.f},
      {{EGL_BUFFER_SIZE, 30, EGL_CONFIG_CAVEAT, EGL_SLOW_CONFIG}, 307 / 1023.f},
      {{EGL_RED_SIZE, 16}, 19661 / 65535.f},
      {{EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT}, 0x1.334p-2f}};
  for (const auto& [attributes, stored] : cases) {
    config = choose(attributes).at(0);
    open_window(side, side);
    glColor3f(0.300001, 0, 0);
    cover();
    EXPECT_FLOAT_EQ(floats_in(GL_BACK)[0], stored);
    EXPECT_EGL_ERROR(pbuffer({EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB}), EGL_BAD_MATCH);
  }
}

TEST_F(SurfaceColors, AContextReportsTheFlagsThatItWasAskedFor) {
  switch_context(EGL_OPENGL_API,
                 {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2, EGL_CONTEXT_OPENGL_DEBUG,
                  EGL_TRUE, EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE});
  EXPECT_EQ(get_integer(GL_CONTEXT_FLAGS),
            GL_CONTEXT_FLAG_DEBUG_BIT | GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
  EXPECT_EGL_ERROR(context({EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                            EGL_CONTEXT_OPENGL_PROFILE_MASK, 3}),
                   EGL_BAD_MATCH);
}

}  // namespace
}  // namespace telegl::test
