// What shaders read from the textures of OpenGL 3.3.
#include <numeric>

#include "fixture.h"

namespace telegl::test {
namespace {

using TextureSampling = TextureTest;

template <class T>
std::vector<T> counting(size_t count) {
  std::vector<T> values(count);
  std::iota(values.begin(), values.end(), T{});
  return values;
}

TEST_F(TextureSampling, GivesEveryKindOfFloatUnclamped) {
  bind_new_texture(GL_TEXTURE_2D, GL_LINEAR);
  const float texels[] = {4, 0.5, 96, -2, 8, 1.5, 32, -4};
  for (const auto& [format, mean] : {std::pair{GL_RGBA32F, Floats{6, 1, 64, -3}},
                                     {GL_RGBA16F, {6, 1, 64, -3}},
                                     {GL_RG16F, {6, 1, 0, 1}},
                                     {GL_R11F_G11F_B10F, {6, 1, 64, 1}},
                                     {GL_RGB9_E5, {6, 1, 64, 1}}}) {
    glTexImage2D(GL_TEXTURE_2D, 0, format, 2, 1, 0, GL_RGBA, GL_FLOAT, texels);
    EXPECT_EQ(evaluate("sampler2D", "texture(s, vec2(0.5))"), mean) << format;
  }
}

TEST_F(TextureSampling, AnInfiniteNeighbourWithoutWeightChangesNothing) {
  bind_new_texture(GL_TEXTURE_2D, GL_LINEAR);
  const float texels[] = {3, INFINITY};
  for (const GLint format : {GL_R16F, GL_R32F}) {
    glTexImage2D(GL_TEXTURE_2D, 0, format, 2, 1, 0, GL_RED, GL_FLOAT, texels);
    EXPECT_EQ(evaluate("sampler2D", "texture(s, vec2(0.25, 0.5))")[0], 3);
  }
}

TEST_F(TextureSampling, IntegersComeAsTheyAreAndOnlyUnfiltered) {
  bind_new_texture(GL_TEXTURE_2D, GL_NEAREST);
  const GLshort texel[] = {-300, 7};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RG16I, 1, 1, 0, GL_RG_INTEGER, GL_SHORT, texel);
  EXPECT_EQ(evaluate("isampler2D", "texture(s, vec2(2))"), (Floats{-300, 7, 0, 1}));
  const GLint border[] = {-70000, 5, 0, 0};
  glTexParameterIiv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, border);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
  EXPECT_EQ(evaluate_again(), (Floats{-32768, 5, 0, 1}));
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  EXPECT_EQ(evaluate_again(), (Floats{0, 0, 0, 1}));
}

TEST_F(TextureSampling, AnArrayHasTheNearestLayerAtEveryLevel) {
  bind_new_texture(GL_TEXTURE_2D_ARRAY);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_R32F, 2, 2, 3, 0, GL_RED, GL_FLOAT, counting<float>(12).data());
  glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
  EXPECT_EQ(evaluate("sampler2DArray",
                     "texture(s, vec3(0.75, 0.25, 0.6)).r, texture(s, vec3(0.25, 0.25, 9)).r,"
                     "texture(s, vec3(0.25, 0.75, -1)).r, textureLod(s, vec3(0.5, 0.5, 2), 1.).r"),
            (Floats{5, 8, 2, 9.5}));
  EXPECT_EQ(evaluate("sampler2DArray", "textureSize(s, 1), texelFetch(s, ivec3(1, 1, 2), 0).r"),
            (Floats{1, 1, 3, 11}));

  bind_new_texture(GL_TEXTURE_1D_ARRAY, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_R32F, 4, 3, 0, GL_RED, GL_FLOAT, counting<float>(12).data());
  EXPECT_EQ(evaluate("sampler1DArray",
                     "textureSize(s, 0), texture(s, vec2(0.3, 2)).r, texelFetch(s, ivec2(3, 1), 0).r"),
            (Floats{4, 3, 9, 7}));
}

TEST_F(TextureSampling, OffsetsComeBeforeWrapping) {
  bind_new_texture(GL_TEXTURE_2D, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, 4, 4, 0, GL_RED, GL_FLOAT, counting<float>(16).data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  EXPECT_EQ(
      evaluate(
          "sampler2D",
          "textureOffset(s, vec2(0.1), ivec2(1, 2)).r, textureOffset(s, vec2(0.1), ivec2(-1, -1)).r,"
          "textureOffset(s, vec2(0.1), ivec2(6, 7)).r, texelFetchOffset(s, ivec2(3), 0, ivec2(-1, -2)).r"),
      (Floats{9, 3, 14, 6}));
}

TEST_F(TextureSampling, AFetchOutsideTheTextureGivesZeros) {
  bind_new_texture(GL_TEXTURE_2D, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, red.data());
  EXPECT_EQ(evaluate("sampler2D", "texelFetch(s, ivec2(0), 0)"), (Floats{1, 0, 0, 1}));
  for (const std::string place :
       {"ivec2(1, 0), 0", "ivec2(0, -1), 0", "ivec2(0), 1", "ivec2(0), -1", "ivec2(1 << 31), 99"})
    EXPECT_EQ(evaluate("sampler2D", "texelFetch(s, " + place + ")"), Floats{}) << place;
}

TEST_F(TextureSampling, ABufferTextureFollowsItsBuffer) {
  bind_new_texture(GL_TEXTURE_BUFFER);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RG16UI, bind_new_buffer(GL_TEXTURE_BUFFER, counting<GLushort>(7)));
  EXPECT_EQ(evaluate("usamplerBuffer", "texelFetch(s, 2).rg, texelFetch(s, 3).r, textureSize(s)"),
            (Floats{4, 5, 0, 3}));
  const GLushort changed = 900;
  glDrawArrays(GL_POINTS, 0, 1);
  glBufferSubData(GL_TEXTURE_BUFFER, 8, 2, &changed);
  EXPECT_EQ(evaluate_again(), (Floats{900, 5, 0, 3}));
  glBufferData(GL_TEXTURE_BUFFER, 0, nullptr, GL_STATIC_DRAW);
  EXPECT_EQ(evaluate_again(), Floats{});
}

TEST_F(TextureSampling, EachSampleOfEachLayerCanBeFetched) {
  const GLuint texture = bind_new_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
  glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, GL_R32F, 1, 1, 2, GL_TRUE);
  EXPECT_EQ(level_parameter(GL_TEXTURE_SAMPLES, 0, GL_TEXTURE_2D_MULTISAMPLE_ARRAY), 4);
  evaluate("sampler2D", "7");
  glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
  glEnable(GL_SAMPLE_MASK);
  glSampleMaski(0, 0b0100);
  glDrawArrays(GL_POINTS, 0, 1);
  glDisable(GL_SAMPLE_MASK);
  EXPECT_EQ(evaluate("sampler2DMSArray",
                     "texelFetch(s, ivec3(0, 0, 1), 2).r, texelFetch(s, ivec3(0, 0, 1), 1).r,"
                     "texelFetch(s, ivec3(0), 2).r, textureSize(s).z"),
            (Floats{7, 0, 0, 2}));
}

TEST_F(TextureSampling, ASeamlessCubeBlendsEachFaceWithItsNeighboursAsTheyAreNow) {
  bind_new_texture(GL_TEXTURE_CUBE_MAP, GL_LINEAR);
  glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_R32F, 2, 2);
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_CUBE_MAP, wrap, GL_CLAMP_TO_EDGE);
  const std::vector<float> texels = counting<float>(24);
  for (int face = 0; face < 6; ++face)
    glTexSubImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 0, 0, 2, 2, GL_RED, GL_FLOAT,
                    &texels[4 * face]);
  // On the edges of +z with +x, -y and -x, and at the corner of +x, +y and +z.
  const std::string edges =
      "texture(s, vec3(1, 0.5, 1)).r, texture(s, vec3(0.5, -1, 1)).r, texture(s, vec3(-1, -0.5, 1)).r, "
      "round(3 * texture(s, vec3(1)).r)";
  EXPECT_EQ(evaluate("samplerCube", edges), (Floats{17, 19, 18, 3 * 17}));
  glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  EXPECT_EQ(evaluate_again(), (Floats{(17 + 0) / 2.F, (19 + 13) / 2.F, (18 + 7) / 2.F, 17 + 0 + 11}));
  glTexSubImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, 0, 0, 1, 1, GL_RED, GL_FLOAT, &texels[3]);
  EXPECT_EQ(evaluate_again()[0], (17 + 3) / 2.F);
}

TEST_F(TextureSampling, DepthsAreRedOrComparedInCubesAndArrays) {
  const float depths[] = {0.25, 0.75};
  bind_new_texture(GL_TEXTURE_2D_ARRAY, GL_NEAREST);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, 1, 1, 2, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
               depths);
  EXPECT_EQ(evaluate("sampler2DArray", "texture(s, vec3(1))"), (Floats{0.75, 0, 0, 1}));
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  EXPECT_EQ(evaluate("sampler2DArrayShadow",
                     "texture(s, vec4(0, 0, 0, 0.5)), texture(s, vec4(0, 0, 1, 0.5)), 0, 0"),
            (Floats{0, 1}));

  bind_new_texture(GL_TEXTURE_CUBE_MAP, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  for (int face = 0; face < 6; ++face)
    glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_DEPTH_COMPONENT24, 1, 1, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, &depths[face % 2]);
  EXPECT_EQ(
      evaluate("samplerCubeShadow", "texture(s, vec4(1, 0, 0, 0.5)), texture(s, vec4(0, -1, 0, 0.5)), 0, 0"),
      (Floats{0, 1}));
}

TEST_F(TextureSampling, ASamplerObjectOverridesItsUnitUntilItIsDeleted) {
  bind_new_texture(GL_TEXTURE_2D);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, 2, 1, 0, GL_RED, GL_FLOAT, counting<float>(2).data());
  EXPECT_EQ(evaluate("sampler2D", "texture(s, vec2(0.5))")[0], 0);  // It lacks a mipmap.
  GLuint sampler = 0;
  glGenSamplers(1, &sampler);
  glBindSampler(0, sampler);
  glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  EXPECT_EQ(evaluate_again()[0], 0.5);
  glDeleteSamplers(1, &sampler);
  EXPECT_EQ(get_integer(GL_SAMPLER_BINDING), 0);
  EXPECT_EQ(evaluate_again()[0], 0);
}

TEST_F(TextureSampling, SrgbIsMixedAsLinearColoursUnlessDecodingIsSkipped) {
  bind_new_texture(GL_TEXTURE_2D);
  const Color texels[] = {{0, 0, 0, 0}, {255, 255, 255, 254}};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 2, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  glGenerateMipmap(GL_TEXTURE_2D);
  EXPECT_EQ(texture_image(1).at(0, 0), (Color{188, 188, 188, 127}));
  EXPECT_NEAR(evaluate("sampler2D", "textureLod(s, vec2(0.5), 1.)")[0], 0.503, 0.001);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
  EXPECT_NEAR(evaluate_again()[0], 188 / 255., 1e-6);
}

TEST_F(GlTest, FixedFunctionsSampleTheFormatsOfVersion3) {
  bind_new_texture(GL_TEXTURE_2D, GL_LINEAR);
  glEnable(GL_TEXTURE_2D);
  const float texels[] = {1, 0.25, 0.75, 1, 1, 0.25, 0.75, 1};
  for (const auto& [format, color] : {std::pair{GL_R8, Color{255, 0, 0, 255}},
                                      {GL_RG8, {255, 64, 0, 255}},
                                      {GL_RG16_SNORM, {255, 64, 0, 255}},
                                      {GL_RGBA32F, {255, 64, 191, 255}},
                                      {GL_R11F_G11F_B10F, {255, 64, 191, 255}},
                                      {GL_RGB9_E5, {255, 64, 191, 255}},
                                      {GL_LUMINANCE16F_ARB, {255, 255, 255, 255}}}) {
    glTexImage2D(GL_TEXTURE_2D, 0, format, 2, 1, 0, GL_RGBA, GL_FLOAT, texels);
    glRecti(0, 0, 1, 1);
    EXPECT_EQ(window(1, 1).at(0, 0), color) << format;
  }
}

}  // namespace
}  // namespace telegl::test
