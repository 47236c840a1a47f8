// S3TC images: what blocks mean, that they come back as they went, and how good the encoder's are.
#include <cstdlib>

#include "fixture.h"

namespace telegl::test {
namespace {

using CompressedTexture = PictureTest;
using Blocks = std::vector<uint64_t>;

constexpr GLenum dxt1 = GL_COMPRESSED_RGB_S3TC_DXT1_EXT, dxt1_alpha = GL_COMPRESSED_RGBA_S3TC_DXT1_EXT;
constexpr GLenum dxt3 = GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, dxt5 = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;

void define_blocks(GLenum format, int width, int height, const Blocks& blocks) {
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, width, height, 0, static_cast<int>(8 * blocks.size()),
                         blocks.data());
}

Blocks texture_blocks() {
  Blocks blocks(level_parameter(GL_TEXTURE_COMPRESSED_IMAGE_SIZE) / 8);
  glGetCompressedTexImage(GL_TEXTURE_2D, 0, blocks.data());
  return blocks;
}

TEST_F(CompressedTexture, BlocksDecodeAsTheExtensionSays) {
  // Codes 0 to 3 along the first row, from red to blue and from blue to red.
  constexpr uint64_t falling = 0xE4'001F'F800, rising = 0xE4'F800'001F;
  const struct {
    GLenum format;
    Blocks blocks;
    std::vector<Color> row;
  } cases[] = {
      {dxt1, {falling}, {{255, 0, 0, 255}, {0, 0, 255, 255}, {170, 0, 85, 255}, {85, 0, 170, 255}}},
      {dxt1, {rising}, {{0, 0, 255, 255}, {255, 0, 0, 255}, {128, 0, 128, 255}, {0, 0, 0, 255}}},
      {dxt1_alpha, {rising}, {{0, 0, 255, 255}, {255, 0, 0, 255}, {128, 0, 128, 255}, {0, 0, 0, 0}}},
      {dxt3, {0xF810, rising}, {{0, 0, 255, 0}, {255, 0, 0, 17}, {85, 0, 170, 136}, {170, 0, 85, 255}}},
      {dxt5,
       {uint64_t{07210} << 16 | 0x0046, falling},
       {{255, 0, 0, 70}, {0, 0, 255, 0}, {170, 0, 85, 60}, {85, 0, 170, 10}}},
      {dxt5,
       {uint64_t{07652} << 16 | 0x3C0A, falling},
       {{255, 0, 0, 20}, {0, 0, 255, 50}, {170, 0, 85, 0}, {85, 0, 170, 255}}},
  };
  for (const auto& [format, blocks, row] : cases) {
    define_blocks(format, 4, 1, blocks);
    EXPECT_EQ(texture_image().pixels, row) << format;
  }
}

TEST_F(CompressedTexture, BlocksComeBackExactlyWhateverThePixelStoreModes) {
  for (const GLenum mode :
       {GL_UNPACK_SKIP_ROWS, GL_UNPACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS, GL_PACK_SWAP_BYTES})
    glPixelStorei(mode, 3);
  std::mt19937_64 random(1);
  Blocks blocks(12);
  for (uint64_t& half : blocks) half = random();
  glNewList(1, GL_COMPILE);
  define_blocks(dxt5, 10, 7, blocks);
  glEndList();
  glCallList(1);
  blocks[10] = 1;
  blocks[11] = 2;
  glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 8, 4, 2, 3, dxt5, 16, &blocks[10]);
  EXPECT_EQ(texture_blocks(), blocks);
}

TEST_F(CompressedTexture, ACopyIsEncodedCloselyAndReadsAsItsBlocksDecode) {
  Image ramp(18, 10);
  for (int i = 0; Color & color : ramp.pixels) {
    const auto step = static_cast<uint8_t>(i % ramp.width * 6 + i / ramp.width * 3);
    color = {step, static_cast<uint8_t>(200 - step), 90, static_cast<uint8_t>(i++ % 5 == 0 ? 0 : 255)};
  }
  draw_image(ramp);
  for (const GLenum format : {dxt1, dxt1_alpha, dxt3, dxt5}) {
    glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 0, 0, ramp.width, ramp.height, 0);
    const Image decoded = texture_image();
    int worst = 0;
    for (size_t i = 0; i < ramp.pixels.size(); ++i) {
      Color wanted = ramp.pixels[i];
      if (format == dxt1) wanted[3] = 255;
      if (format == dxt1_alpha && wanted[3] == 0) wanted = {};
      for (size_t channel = 0; channel < 4; ++channel)
        worst = std::max(worst, std::abs(decoded.pixels[i][channel] - wanted[channel]));
    }
    EXPECT_LE(worst, 10) << format;
    define_blocks(format, ramp.width, ramp.height, texture_blocks());
    EXPECT_EQ(texture_image(), decoded) << format;
  }
}

TEST_F(CompressedTexture, WhatDoesNotFitTheBlocksIsRefused) {
  const Blocks blocks{1, 2, 3, 4};
  define_blocks(dxt1, 8, 8, blocks);
  EXPECT_GL_ERROR(define_blocks(dxt1, 12, 8, blocks), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(define_blocks(GL_COMPRESSED_RGB, 8, 8, blocks), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 0, 0, 4, 4), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 3), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, dxt1, 0, 0, 6, 6, 1), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyTexImage1D(GL_TEXTURE_1D, 0, dxt1, 0, 0, 4, 0), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, dxt3, 16, blocks.data()),
                  GL_INVALID_OPERATION);
  EXPECT_EQ(texture_blocks(), blocks);
}

TEST_F(CompressedTexture, AGenericFormatLosesNothing) {
  define_texture(picture, 0, 0, GL_COMPRESSED_RGBA);
  EXPECT_EQ(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), GL_RGBA);
  EXPECT_EQ(level_parameter(GL_TEXTURE_COMPRESSED), GL_FALSE);
  EXPECT_EQ(texture_image(), picture);
}

}  // namespace
}  // namespace telegl::test
