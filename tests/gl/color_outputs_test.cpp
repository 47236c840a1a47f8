// What OpenGL 3.3 adds between a fragment's colours and the buffers: clamps, sRGB, indexed state and clears.
#include "targets.h"

namespace telegl::test {
namespace {

using ColorOutputs = TargetTest;

TEST_F(ColorOutputs, EachClampActsAtItsOwnStage) {
  add_buffer(first, GL_RGBA32F);
  glColor4f(2, -1, 0.5, 1);
  const Floats whole{2, -1, 0.5, 1}, clamped{1, 0, 0.5, 1};
  cover();
  EXPECT_EQ(floats_in(), clamped);
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FIXED_ONLY);
  cover();
  EXPECT_EQ(floats_in(), whole);
  glClampColor(GL_CLAMP_READ_COLOR, GL_TRUE);
  EXPECT_EQ(floats_in(), clamped);
  glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
  glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
  cover();
  EXPECT_EQ(floats_in(), clamped);
  EXPECT_GL_ERROR(glClampColor(GL_CLAMP_READ_COLOR, GL_RGBA), GL_INVALID_ENUM);
}

TEST_F(ColorOutputs, TheClearColourIsClampedOnlyByItsBufferAndInQueriesByTheFragmentClamp) {
  const auto clear_value = [] {
    Floats value{};
    glGetFloatv(GL_COLOR_CLEAR_VALUE, value.data());
    return value;
  };
  glClearColor(3, -2, 0.25, 1);
  add_buffer(first, GL_RGBA8);
  EXPECT_EQ(clear_value(), (Floats{1, 0, 0.25, 1}));
  add_buffer(first, GL_RGBA16F);
  EXPECT_EQ(clear_value(), (Floats{3, -2, 0.25, 1}));
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_EQ(floats_in(), (Floats{3, -2, 0.25, 1}));
}

TEST_F(ColorOutputs, TheVertexClampIsSavedWithLightingAndTheOthersWithTheColourBuffer) {
  glPushAttrib(GL_COLOR_BUFFER_BIT);
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
  glClampColor(GL_CLAMP_READ_COLOR, GL_FALSE);
  glPopAttrib();
  EXPECT_EQ(get_integer(GL_CLAMP_VERTEX_COLOR), GL_FALSE);
  EXPECT_EQ(get_integer(GL_CLAMP_READ_COLOR), GL_FIXED_ONLY);
  glPushAttrib(GL_LIGHTING_BIT);
  glClampColor(GL_CLAMP_VERTEX_COLOR, GL_TRUE);
  glPopAttrib();
  EXPECT_EQ(get_integer(GL_CLAMP_VERTEX_COLOR), GL_FALSE);
}

TEST_F(ColorOutputs, SrgbIsEncodedOnlyWhileItIsEnabledAndAlwaysInEs) {
  add_buffer(first, GL_SRGB8_ALPHA8);
  EXPECT_EQ(attachment_parameter(first, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING), GL_SRGB);
  glColor4f(0.2, 0.2, 1, 0.2);
  cover();
  EXPECT_EQ(bytes_in(), (Color{51, 51, 255, 51}));
  glEnable(GL_FRAMEBUFFER_SRGB);
  cover();
  EXPECT_EQ(bytes_in(), (Color{124, 124, 255, 51}));
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
  cover();
  EXPECT_EQ(bytes_in(), (Color{170, 170, 255, 102}));

  switch_to_es_3();
  add_buffer(first, GL_SRGB8_ALPHA8);
  clear_to({51, 51, 255, 51});
  EXPECT_EQ(bytes_in(), (Color{124, 124, 255, 51}));
  bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
  add_buffer(first, GL_RGBA8);
  blit();
  follow_drawing();
  EXPECT_EQ(bytes_in(), (Color{51, 51, 255, 51}));
}

TEST_F(ColorOutputs, EachOfEightDrawBuffersHasItsOwnBlendingAndMask) {
  std::vector<GLenum> points;
  for (GLenum i = 0; i < 8; ++i) add_buffer(points.emplace_back(first + 7 - i), GL_RGBA8);
  draw_to(points);
  clear_to({10, 10, 10, 10});
  glBlendFunc(GL_ONE, GL_ONE);
  glEnablei(GL_BLEND, 7);
  glColorMaski(6, GL_FALSE, GL_TRUE, GL_FALSE, GL_TRUE);
  glColor4ub(20, 20, 20, 20);
  cover();
  EXPECT_EQ(bytes_in(first), (Color{30, 30, 30, 30}));
  EXPECT_EQ(bytes_in(first + 1), (Color{10, 20, 10, 20}));
  EXPECT_EQ(bytes_in(first + 7), (Color{20, 20, 20, 20}));

  EXPECT_FALSE(glIsEnabled(GL_BLEND));
  glPushAttrib(GL_ENABLE_BIT);
  glDisable(GL_BLEND);
  EXPECT_FALSE(glIsEnabledi(GL_BLEND, 7));
  glPopAttrib();
  EXPECT_TRUE(glIsEnabledi(GL_BLEND, 7));
  Integers mask{};
  glGetIntegeri_v(GL_COLOR_WRITEMASK, 6, mask.data());
  EXPECT_EQ(mask, (Integers{0, 1, 0, 1}));
  EXPECT_GL_ERROR(glEnablei(GL_BLEND, 8), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glEnablei(GL_DEPTH_TEST, 0), GL_INVALID_ENUM);
}

TEST_F(ColorOutputs, AShaderGivesIntegersAndFloatsAtOnce) {
  add_buffer(first, GL_RGBA16I);
  add_buffer(first + 1, GL_RGBA16F);
  draw_to({first, first + 1});
  glEnable(GL_ALPHA_TEST);  // It is skipped, since the first buffer holds integers.
  glAlphaFunc(GL_NEVER, 0);
  cover_with("layout(location = 0) out ivec4 a; layout(location = 1) out vec4 b;",
             "a = ivec4(-7, 70000, 3, 0); b = vec4(-7, 9, 0.5, 0);");
  EXPECT_EQ(integers_in(), (Integers{-7, 32767, 3, 0}));
  EXPECT_EQ(floats_in(first + 1), (Floats{-7, 9, 0.5, 0}));
}

TEST_F(ColorOutputs, ASecondColourWeighsTheBlendOfOneDrawBuffer) {
  for (const GLenum format : {GL_RGBA8, GL_RGBA16F}) {
    add_buffer(first, format);
    clear_to({200, 200, 200, 200});
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_COLOR);
    cover_with("layout(location = 0) out vec4 a; layout(location = 0, index = 1) out vec4 b;",
               "a = vec4(0.4); b = vec4(1, 0.5, 0, 0.5);");
    EXPECT_EQ(bytes_in(), (Color{51, 151, 251, 151}));
  }
  draw_to({first, first + 1});
  EXPECT_GL_ERROR(cover(), GL_INVALID_OPERATION);
}

TEST_F(ColorOutputs, ClearBufferClearsOneBufferAndLeavesTheClearValuesAlone) {
  add_buffer(first, GL_RGBA32F);
  add_buffer(first + 1, GL_RGBA32I);
  add_buffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH32F_STENCIL8);
  draw_to({first + 1, first});
  const Integers integers{INT_MIN, INT_MAX, 16777217, -1};
  const Floats floats{-5, 1e30, 0.1, 2};
  glClearBufferiv(GL_COLOR, 0, integers.data());
  glClearBufferfv(GL_COLOR, 1, floats.data());
  glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.3, 0x1A5);
  EXPECT_EQ(integers_in(first + 1), integers);
  EXPECT_EQ(floats_in(), floats);
  EXPECT_EQ(read<float>(GL_NONE, GL_DEPTH_COMPONENT, GL_FLOAT), 0.3f);
  EXPECT_EQ(read<GLuint>(GL_NONE, GL_STENCIL_INDEX, GL_UNSIGNED_INT), 0xA5u);
  EXPECT_EQ(get_integer(GL_STENCIL_CLEAR_VALUE), 0);
  EXPECT_GL_ERROR(glClearBufferfv(GL_STENCIL, 0, floats.data()), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glClearBufferfv(GL_DEPTH, 1, floats.data()), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glClearBufferfv(GL_COLOR, 8, floats.data()), GL_INVALID_VALUE);
}

TEST_F(ColorOutputs, TheSampleMaskKeepsItsSamples) {
  add_buffer(first, GL_RGBA16F, 4);
  std::array<float, 2> position{};
  glGetMultisamplefv(GL_SAMPLE_POSITION, 0, position.data());
  EXPECT_EQ(position, (std::array{0.375f, 0.125f}));
  EXPECT_GL_ERROR(glGetMultisamplefv(GL_SAMPLE_POSITION, 4, position.data()), GL_INVALID_VALUE);
  glEnable(GL_SAMPLE_MASK);
  glSampleMaski(0, 0b1101);
  cover();
  bind_new_framebuffer(GL_DRAW_FRAMEBUFFER);
  add_buffer(first, GL_RGBA16F);
  blit();
  follow_drawing();
  EXPECT_EQ(floats_in(), (Floats{0.75, 0.75, 0.75, 0.75}));
  EXPECT_GL_ERROR(glSampleMaski(1, 0), GL_INVALID_VALUE);
}

}  // namespace
}  // namespace telegl::test
