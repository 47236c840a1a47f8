// The rules and the state of OpenGL 3.3's textures and samplers.
#include "fixture.h"

namespace telegl::test {
namespace {

using TextureRules = TextureTest;

TEST_F(TextureRules, TheCoreProfileLacksBordersLegacyFormatsAndNamesOfAProgramsOwn) {
  EXPECT_GL_ERROR(glBindTexture(GL_TEXTURE_2D, 77), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 1, GL_RGBA, GL_FLOAT, nullptr),
                  GL_INVALID_VALUE);
  for (const GLint format : {4, GL_ALPHA, GL_LUMINANCE8, GL_INTENSITY16F_ARB, GL_COMPRESSED_LUMINANCE})
    EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, format, 1, 1, 0, GL_RGBA, GL_FLOAT, nullptr),
                    GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_R, GL_CLAMP), GL_INVALID_ENUM);
  EXPECT_EQ(get_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS), 96);
}

TEST_F(TextureRules, IntegersGoOnlyWithIntegers) {
  EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 1, 1, 0, GL_RED, GL_BYTE, nullptr),
                  GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, 1, 1, 0, GL_RED_INTEGER, GL_BYTE, nullptr),
                  GL_INVALID_OPERATION);
  const GLint texel[] = {-5, 2000, 17, 2};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB10_A2UI, 1, 1, 0, GL_RGBA_INTEGER, GL_INT, texel);
  EXPECT_THAT(texels_of<GLubyte>(GL_TEXTURE_2D, GL_BGRA_INTEGER, GL_UNSIGNED_BYTE, 4),
              testing::ElementsAre(17, 255, 0, 2));
  EXPECT_EQ(level_parameter(GL_TEXTURE_RED_TYPE), GL_UNSIGNED_INT);
  EXPECT_GL_ERROR(glGenerateMipmap(GL_TEXTURE_2D), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1), GL_INVALID_OPERATION);
}

TEST_F(TextureRules, StorageDefinesEveryLevelOnce) {
  EXPECT_GL_ERROR(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RG8, 8, 2, 5), GL_INVALID_OPERATION);
  bind_new_texture(GL_TEXTURE_2D_ARRAY);
  EXPECT_GL_ERROR(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RG, 8, 2, 5), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 5, GL_RG8, 8, 2, 50), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RG8, 8, 2, 2049), GL_INVALID_VALUE);
  glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, GL_RG8, 8, 2, 5);
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH, 2, GL_TEXTURE_2D_ARRAY), 2);
  EXPECT_EQ(level_parameter(GL_TEXTURE_DEPTH, 2, GL_TEXTURE_2D_ARRAY), 5);
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH, 3, GL_TEXTURE_2D_ARRAY), 0);
  EXPECT_GL_ERROR(glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, GL_RG8, 8, 2, 5), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RG8, 8, 2, 5, 0, GL_RG, GL_FLOAT, nullptr),
                  GL_INVALID_OPERATION);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 9);
  EXPECT_EQ(evaluate("sampler2DArray", "textureSize(s, 0), 0"), (Floats{2, 1, 5}));
}

TEST_F(TextureRules, SamplersKeepTheirParametersAndNeedGeneratedNames) {
  GLuint sampler = 0;
  glGenSamplers(1, &sampler);
  EXPECT_TRUE(glIsSampler(sampler));
  const std::array<GLuint, 4> border{0xFFFFFFFF, 0x7F800001, 2, 3};
  glSamplerParameterIuiv(sampler, GL_TEXTURE_BORDER_COLOR, border.data());
  std::array<GLuint, 4> kept{};
  glGetSamplerParameterIuiv(sampler, GL_TEXTURE_BORDER_COLOR, kept.data());
  EXPECT_EQ(kept, border);
  EXPECT_GL_ERROR(glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glSamplerParameteri(sampler + 1, GL_TEXTURE_WRAP_S, GL_REPEAT), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBindSampler(0, sampler + 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glBindSampler(96, sampler), GL_INVALID_VALUE);
}

TEST_F(TextureRules, BufferAndMultisampleTexturesTakeNoTexelsFromCalls) {
  EXPECT_GL_ERROR(glTexImage1D(GL_TEXTURE_BUFFER, 0, GL_R8, 1, 0, GL_RED, GL_FLOAT, nullptr),
                  GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_R8, 0, 0, 1, 1, 0), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 5, GL_R8, 1, 1, GL_TRUE),
                  GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGB9_E5, 1, 1, GL_TRUE),
                  GL_INVALID_ENUM);
  for (const GLenum format :
       {GL_RGB32F, GL_RGBA, GL_R8_SNORM, GL_RGBA4, GL_SRGB8_ALPHA8, GL_DEPTH_COMPONENT32F})
    EXPECT_GL_ERROR(glTexBuffer(GL_TEXTURE_BUFFER, format, 0), GL_INVALID_ENUM);
}

TEST_F(TextureRules, AnArrayKeepsTheBlocksOfEachLayer) {
  const std::array<GLubyte, 16> blocks{0x81, 0x7F, 0, 0, 0, 0, 0, 0, 0x10, 0x7F, 0xF8, 0, 0, 0, 0, 0};
  glCompressedTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_COMPRESSED_SIGNED_RED_RGTC1, 4, 1, 2, 0, 16,
                         blocks.data());
  EXPECT_THAT(texels_of<GLbyte>(GL_TEXTURE_2D_ARRAY, GL_RED, GL_BYTE, 8),
              testing::ElementsAre(-127, -127, -127, -127, 16, 127, 60, 16));
  std::array<GLubyte, 16> kept{};
  glGetCompressedTexImage(GL_TEXTURE_2D_ARRAY, 0, kept.data());
  EXPECT_EQ(kept, blocks);
  EXPECT_GL_ERROR(glCompressedTexImage3D(GL_TEXTURE_3D, 0, GL_COMPRESSED_RED_RGTC1, 4, 1, 2, 0, 16, nullptr),
                  GL_INVALID_OPERATION);
}

TEST_F(TextureRules, RgtcIsEncodedAndEtc2OnlyDecoded) {
  const std::vector<GLbyte> texels{-100, 40, -100, 5, 40, 5, 40, 40};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_SIGNED_RG_RGTC2, 4, 1, 0, GL_RG, GL_BYTE, texels.data());
  EXPECT_EQ(texels_of<GLbyte>(GL_TEXTURE_2D, GL_RG, GL_BYTE, 8), texels);
  EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG11_EAC, 4, 1, 0, GL_RG, GL_BYTE, nullptr),
                  GL_INVALID_OPERATION);

  // Alpha is 100 + 2 x -3. The halves are 0x11, 0x33, 0x55 plus 2, and 0x22, 0x44, 0x66 plus 5.
  const GLubyte block[] = {100, 0x20, 0, 0, 0, 0, 0, 0, 0x12, 0x34, 0x56, 0x04, 0, 0, 0, 0};
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA8_ETC2_EAC, 4, 4, 0, 16, block);
  EXPECT_EQ(texture_image().at(1, 3), (Color{0x13, 0x35, 0x57, 94}));
  EXPECT_EQ(texture_image().at(2, 0), (Color{0x27, 0x49, 0x6B, 94}));
}

TEST_F(TextureRules, InvalidationChecksItsBox) {
  const GLuint texture = bind_new_texture(GL_TEXTURE_CUBE_MAP);
  glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_R8, 2, 2);
  EXPECT_GL_ERROR(glInvalidateTexSubImage(texture, 0, 0, 0, 5, 2, 2, 1), GL_NO_ERROR);
  EXPECT_GL_ERROR(glInvalidateTexSubImage(texture, 0, 0, 0, 5, 2, 2, 2), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glInvalidateTexImage(texture + 1, 0), GL_INVALID_VALUE);
}

}  // namespace
}  // namespace telegl::test
