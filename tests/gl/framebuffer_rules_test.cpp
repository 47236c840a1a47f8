// Layers, and what OpenGL 3.3 and OpenGL ES 3.0 accept of framebuffer objects and blits.
#include "targets.h"

namespace telegl::test {
namespace {

class FramebufferRules : public TargetTest {
 protected:
  static GLuint new_array(GLenum format, int layers) {
    GLuint name = 0;
    glGenTextures(1, &name);
    glBindTexture(GL_TEXTURE_2D_ARRAY, name);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, format, target_side, target_side, layers);
    return name;
  }
};

TEST_F(FramebufferRules, AClearReachesEveryLayerOfEachLayeredBuffer) {
  const GLuint tall = new_array(GL_RGBA8, 3);
  glFramebufferTexture(GL_FRAMEBUFFER, first, tall, 0);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, new_array(GL_DEPTH_COMPONENT24, 2), 0);
  EXPECT_EQ(attachment_parameter(first, GL_FRAMEBUFFER_ATTACHMENT_LAYERED), GL_TRUE);
  clear_to(green);

  glFramebufferTextureLayer(GL_FRAMEBUFFER, first, tall, 0, 1);
  EXPECT_EQ(status(), GLenum{GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS});
  glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, 0, 0);
  clear_to(red);
  for (int layer = 0; layer < 3; ++layer) {
    glFramebufferTextureLayer(GL_FRAMEBUFFER, first, tall, 0, layer);
    EXPECT_EQ(bytes_in(), layer == 1 ? red : green) << layer;
  }
  glFramebufferTextureLayer(GL_FRAMEBUFFER, first, tall, 0, 3);
  EXPECT_EQ(status(), GLenum{GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT});
}

TEST_F(FramebufferRules, ACubeIsSixLayersOnceItsFacesAreAlike) {
  glBindTexture(GL_TEXTURE_CUBE_MAP, 1);
  glFramebufferTexture(GL_FRAMEBUFFER, first, 1, 0);
  for (GLenum face = 0; face < 6; ++face) {
    EXPECT_EQ(status(), GLenum{GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT});
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 nullptr);
  }
  clear_to(red);
  EXPECT_EQ(texture_image(0, GL_TEXTURE_CUBE_MAP_NEGATIVE_Z), Image(2, 2, red));
  EXPECT_GL_ERROR(glFramebufferTextureLayer(GL_FRAMEBUFFER, first, 1, 0, 0), GL_INVALID_OPERATION);
}

TEST_F(FramebufferRules, EachLayerOfAMultisampleArrayHasSamplesOfItsOwn) {
  glBindTexture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 1);
  glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 4, GL_RGBA8, target_side, target_side, 2,
                          GL_FALSE);
  for (const int layer : {1, 0}) {
    glFramebufferTextureLayer(GL_FRAMEBUFFER, first, 1, 0, layer);
    clear_to(layer == 1 ? red : green);
  }
  glFramebufferTextureLayer(GL_FRAMEBUFFER, first, 1, 0, 1);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  blit();
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, get_integer(GL_READ_FRAMEBUFFER_BINDING));
  add_buffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 4);  // Its samples have fixed locations.
  EXPECT_EQ(status(), GLenum{GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE});
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  EXPECT_EQ(pixel_at(), red);
}

TEST_F(FramebufferRules, IntegersBlitOnlyToTheirLikeAndUnfiltered) {
  add_buffer(first, GL_RGBA32I);
  const Integers integers{-300, 300, 5, 1};
  glClearBufferiv(GL_COLOR, 0, integers.data());
  bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
  for (const GLenum format : {GL_RGBA8, GL_RGBA32UI}) {
    add_buffer(first, format);
    EXPECT_GL_ERROR(blit(), GL_INVALID_OPERATION);
  }
  add_buffer(first, GL_RGBA8I);
  EXPECT_GL_ERROR(blit(GL_COLOR_BUFFER_BIT, GL_LINEAR), GL_INVALID_OPERATION);
  blit();
  follow_drawing();
  EXPECT_EQ(integers_in(), (Integers{-128, 127, 5, 1}));
}

TEST_F(FramebufferRules, FloatDepthsBlitWithOrWithoutStencilBesideThem) {
  add_buffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8);
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.7, 9);
  bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
  add_buffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
  EXPECT_GL_ERROR(blit(GL_DEPTH_BUFFER_BIT), GL_INVALID_OPERATION);
  add_buffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F);
  add_buffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8);
  blit(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  follow_drawing();
  EXPECT_EQ(read<float>(GL_NONE, GL_DEPTH_COMPONENT, GL_FLOAT), 0.7f);
  EXPECT_EQ(read<GLuint>(GL_NONE, GL_STENCIL_INDEX, GL_UNSIGNED_INT), 9u);
}

TEST_F(FramebufferRules, ACoreProfileTakesOnlyGeneratedNamesAndHasNoAccumulation) {
  switch_to_core();
  EXPECT_GL_ERROR(glBindFramebuffer(GL_FRAMEBUFFER, 77), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBindRenderbuffer(GL_RENDERBUFFER, 77), GL_INVALID_OPERATION);
  add_buffer(first, GL_R8);
  draw_to({first, first + 1});  // The second has no image, and needs none.
  EXPECT_GL_ERROR(glEnable(GL_VERTEX_ARRAY), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glClear(GL_ACCUM_BUFFER_BIT), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glClampColor(GL_CLAMP_VERTEX_COLOR, GL_TRUE), GL_INVALID_ENUM);
  clear_to(red);
  EXPECT_EQ(bytes_in(), red);
}

TEST_F(FramebufferRules, Es3HasItsOwnDrawBuffersAndRenderbuffers) {
  switch_to_es_3();
  EXPECT_GL_ERROR(draw_to({GL_NONE, first + 1}), GL_NO_ERROR);
  EXPECT_GL_ERROR(draw_to({first + 1}), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glReadBuffer(GL_FRONT), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glReadBuffer(GL_BACK), GL_INVALID_OPERATION);
  for (const GLenum format : {GL_RGBA, GL_RGBA8_SNORM, GL_RGB32F, GL_RGBA16, GL_SRGB8})
    EXPECT_GL_ERROR(add_buffer(first, format), GL_INVALID_ENUM) << format;
  EXPECT_GL_ERROR(add_buffer(first, GL_RGBA8I, 1), GL_INVALID_OPERATION);
  add_buffer(first, GL_RGBA8);
  add_buffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16);
  add_buffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8);
  EXPECT_EQ(status(), GLenum{GL_FRAMEBUFFER_UNSUPPORTED});
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  EXPECT_GL_ERROR(draw_to({GL_BACK}), GL_NO_ERROR);
  EXPECT_GL_ERROR(draw_to({GL_BACK, GL_NONE}), GL_INVALID_OPERATION);
  EXPECT_EQ(attachment_parameter(GL_BACK, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE), 8);
}

TEST_F(FramebufferRules, Es3ResolvesOnlyInPlaceAndIntoTheSameFormat) {
  switch_to_es_3();
  add_buffer(first, GL_RGBA8);
  EXPECT_GL_ERROR(blit(), GL_INVALID_OPERATION);  // Onto itself.
  add_buffer(first, GL_RGBA8, 4);
  bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
  add_buffer(first, GL_RGBA8, 4);
  EXPECT_GL_ERROR(blit(), GL_INVALID_OPERATION);
  add_buffer(first, GL_RGBA4);
  EXPECT_GL_ERROR(blit(), GL_INVALID_OPERATION);
  add_buffer(first, GL_RGBA8);
  EXPECT_GL_ERROR(glBlitFramebuffer(0, 0, 2, 2, 1, 1, 3, 3, GL_COLOR_BUFFER_BIT, GL_NEAREST),
                  GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(blit(), GL_NO_ERROR);
}

TEST_F(FramebufferRules, AFormatSaysHowManySamplesItTakes) {
  const auto answer = [](GLenum format, GLenum name, int room = 2) {
    std::array values{-1, -1};
    glGetInternalformativ(GL_RENDERBUFFER, format, name, room, values.data());
    return values;
  };
  EXPECT_EQ(answer(GL_RGBA8I, GL_SAMPLES), (std::array{4, -1}));
  EXPECT_EQ(answer(GL_RGBA8, GL_SAMPLES, 0), (std::array{-1, -1}));
  EXPECT_GL_ERROR(answer(GL_RGB9_E5, GL_SAMPLES), GL_INVALID_ENUM);
  switch_to_es_3();
  EXPECT_EQ(answer(GL_RGBA8I, GL_NUM_SAMPLE_COUNTS), (std::array{0, -1}));
  EXPECT_EQ(answer(GL_DEPTH24_STENCIL8, GL_NUM_SAMPLE_COUNTS), (std::array{1, -1}));
}

TEST_F(FramebufferRules, InvalidatingChecksItsNamesAndKeepsThePixels) {
  add_buffer(first, GL_RGBA8);
  clear_to(green);
  const GLenum names[] = {first, GL_DEPTH_STENCIL_ATTACHMENT, GL_COLOR, first + 8};
  EXPECT_GL_ERROR(glInvalidateFramebuffer(GL_FRAMEBUFFER, 2, names), GL_NO_ERROR);
  EXPECT_GL_ERROR(glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, names + 2), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, names + 3), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glInvalidateSubFramebuffer(GL_FRAMEBUFFER, 1, names, 0, 0, -1, 1), GL_INVALID_VALUE);
  EXPECT_EQ(bytes_in(), green);
}

}  // namespace
}  // namespace telegl::test
