// Texture objects and their images: internal formats, pixel transfer, proxies and sheer size.
#include <cmath>

#include "fixture.h"

namespace telegl::test {
namespace {

using Texture = PictureTest;
using Texel = std::array<GLushort, 4>;

// The bits of red, green, blue, alpha, luminance and intensity (OpenGL 1.5 table 3.16).
struct InternalFormat {
  GLenum name;
  std::array<int, 6> bits;
};

constexpr std::array<int, 6> la(int luminance, int alpha) { return {0, 0, 0, alpha, luminance, 0}; }
constexpr std::array<int, 6> intensity(int bits) { return {0, 0, 0, 0, 0, bits}; }

// clang-format off
constexpr InternalFormat internal_formats[] = {
    {GL_ALPHA, la(0, 8)}, {GL_ALPHA4, la(0, 4)}, {GL_ALPHA8, la(0, 8)}, {GL_ALPHA12, la(0, 12)},
    {GL_ALPHA16, la(0, 16)},
    {GL_LUMINANCE, la(8, 0)}, {GL_LUMINANCE4, la(4, 0)}, {GL_LUMINANCE8, la(8, 0)},
    {GL_LUMINANCE12, la(12, 0)}, {GL_LUMINANCE16, la(16, 0)},
    {GL_LUMINANCE_ALPHA, la(8, 8)}, {GL_LUMINANCE4_ALPHA4, la(4, 4)}, {GL_LUMINANCE6_ALPHA2, la(6, 2)},
    {GL_LUMINANCE8_ALPHA8, la(8, 8)}, {GL_LUMINANCE12_ALPHA4, la(12, 4)},
    {GL_LUMINANCE12_ALPHA12, la(12, 12)}, {GL_LUMINANCE16_ALPHA16, la(16, 16)},
    {GL_INTENSITY, intensity(8)}, {GL_INTENSITY4, intensity(4)}, {GL_INTENSITY8, intensity(8)},
    {GL_INTENSITY12, intensity(12)}, {GL_INTENSITY16, intensity(16)},
    {GL_RGB, {8, 8, 8}}, {GL_R3_G3_B2, {3, 3, 2}}, {GL_RGB4, {4, 4, 4}}, {GL_RGB5, {5, 5, 5}},
    {GL_RGB8, {8, 8, 8}}, {GL_RGB10, {10, 10, 10}}, {GL_RGB12, {12, 12, 12}}, {GL_RGB16, {16, 16, 16}},
    {GL_RGBA, {8, 8, 8, 8}}, {GL_RGBA2, {2, 2, 2, 2}}, {GL_RGBA4, {4, 4, 4, 4}}, {GL_RGB5_A1, {5, 5, 5, 1}},
    {GL_RGBA8, {8, 8, 8, 8}}, {GL_RGB10_A2, {10, 10, 10, 2}}, {GL_RGBA12, {12, 12, 12, 12}},
    {GL_RGBA16, {16, 16, 16, 16}}};
// clang-format on
static_assert(std::size(internal_formats) == 38);

// What glGetTexImage gives for `image` once it is stored in `format` (tables 3.15 and 6.1).
std::vector<Texel> quantized(const Image& image, const InternalFormat& format) {
  std::vector<Texel> texels;
  for (const Color& pixel : image.pixels) {
    Texel& texel = texels.emplace_back(Texel{0, 0, 0, 65535});
    for (int channel = 0; channel < 4; ++channel) {
      const int bits = format.bits[channel] + (channel == 0 ? format.bits[4] + format.bits[5] : 0);
      const double most = (1 << bits) - 1;
      if (bits > 0) texel[channel] = std::lround(std::round(pixel[channel] / 255.0 * most) / most * 65535);
    }
  }
  return texels;
}

std::vector<Texel> deep_texels() {
  std::vector<Texel> texels(level_parameter(GL_TEXTURE_WIDTH) * level_parameter(GL_TEXTURE_HEIGHT));
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_SHORT, texels.data());
  return texels;
}

TEST_F(Texture, EveryInternalFormatHoldsExactlyTheBitsNamedHoweverItIsFilled) {
  constexpr GLenum sizes[] = {GL_TEXTURE_RED_SIZE,   GL_TEXTURE_GREEN_SIZE,     GL_TEXTURE_BLUE_SIZE,
                              GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_INTENSITY_SIZE};
  const Image patch = Image::noise(5, 3, 2);
  for (const InternalFormat& format : internal_formats) {
    SCOPED_TRACE(testing::Message() << "format 0x" << std::hex << format.name);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, format.name, 0, 0, side, side, 1);
    EXPECT_EQ(level_parameter(GL_TEXTURE_INTERNAL_FORMAT), static_cast<GLint>(format.name));
    for (int index = 0; index < 6; ++index) EXPECT_EQ(level_parameter(sizes[index]), format.bits[index]);
    EXPECT_EQ(deep_texels(), quantized(picture, format));

    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 9, 8, 19, 7);
    glTexSubImage2D(GL_TEXTURE_2D, 0, -1, 20, 5, 3, GL_RGBA, GL_UNSIGNED_BYTE, patch.pixels.data());
    const Image changed = picture.with(picture.crop(9, 8, 19, 7), 3, 1).with(patch, 0, 21);
    EXPECT_EQ(deep_texels(), quantized(changed, format));

    define_texture(patch, 0, 0, format.name);
    EXPECT_EQ(deep_texels(), quantized(patch, format));
  }
}

// Every way for colours to travel applies the transfer modes that `set_modes` sets, and gives `expected`.
class PixelTransfer : public PictureTest {
 protected:
  void expect_everywhere(void (*set_modes)(), Color (*transfer)(Color)) {
    Image expected = picture;
    for (Color& pixel : expected.pixels) pixel = transfer(pixel);
    define_texture(picture, 1);
    set_modes();
    EXPECT_EQ(window(), expected);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, side, side, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 0, 0, side, side);
    define_texture(picture, 2);
    glDrawBuffer(GL_FRONT);
    glCopyPixels(0, 0, side, side, GL_COLOR);
    glDrawBuffer(GL_BACK);
    draw_image(picture);

    for (const GLenum scale : {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE}) glPixelTransferf(scale, 1);
    for (const GLenum mode : {GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS, GL_MAP_COLOR})
      glPixelTransferf(mode, 0);
    for (const int level : {0, 1, 2}) EXPECT_EQ(texture_image(level), expected) << "level " << level;
    EXPECT_EQ(window(), expected);
    glReadBuffer(GL_FRONT);
    EXPECT_EQ(window(), expected);
  }
};

GLubyte clamped(int value) { return std::clamp(value, 0, 255); }

TEST_F(PixelTransfer, ScalesThenAddsTheBiasThenClamps) {
  expect_everywhere(
      [] {
        glPixelTransferf(GL_RED_SCALE, 2);
        glPixelTransferf(GL_GREEN_SCALE, 3);
        glPixelTransferf(GL_GREEN_BIAS, -1);
        glPixelTransferi(GL_BLUE_SCALE, -1);
        glPixelTransferi(GL_BLUE_BIAS, 1);
        glPixelTransferf(GL_ALPHA_BIAS, 0.2F);
      },
      [](Color c) {
        return Color{clamped(2 * c[0]), clamped(3 * c[1] - 255), clamped(255 - c[2]), clamped(c[3] + 51)};
      });
}

TEST_F(PixelTransfer, LooksUpTheMapsAfterScalingAndClamping) {
  expect_everywhere(
      [] {
        constexpr GLfloat falling[] = {1, 0.2F};
        constexpr GLfloat out_of_range[] = {-3, 7};
        constexpr GLushort constant[] = {0x4040};
        glPixelTransferf(GL_RED_SCALE, 2);
        glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, falling);
        glPixelMapfv(GL_PIXEL_MAP_G_TO_G, 2, out_of_range);
        glPixelMapusv(GL_PIXEL_MAP_B_TO_B, 1, constant);
        glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
      },
      [](Color c) {
        return Color{clamped(c[0] < 64 ? 255 : 51), clamped(c[1] < 128 ? 0 : 255), 0x40, 0};
      });
}

TEST_F(PixelTransfer, KeepsItsPrecisionUntilTheTexelIsStored) {
  clear_to({1, 0, 0, 0});
  glPixelTransferf(GL_RED_SCALE, 0.25F);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 0, 0, 1, 1, 0);
  glPixelTransferf(GL_RED_SCALE, 1);
  EXPECT_EQ(deep_texels().at(0), (Texel{64, 0, 0, 0}));
}

TEST_F(PixelTransfer, ShiftsOffsetsAndMapsColorIndices) {
  constexpr GLfloat ramp[] = {0, 0.2F, 0.4F, 1};
  constexpr GLubyte indices[] = {0, 1, 2, 3};
  glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, ramp);
  glPixelTransferi(GL_INDEX_SHIFT, 1);
  glPixelTransferi(GL_INDEX_OFFSET, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 1, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices);
  EXPECT_EQ(texture_image().pixels, (std::vector<Color>{{0, 51}, {0, 255}, {0, 51}, {0, 255}}));
}

TEST_F(Texture, ObjectsKeepTheirOwnImagesAndParameters) {
  GLuint names[2];
  glGenTextures(2, names);
  EXPECT_FALSE(glIsTexture(names[0]));
  for (const int index : {0, 1}) {
    glBindTexture(GL_TEXTURE_2D, names[index]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP + index);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, index, 0, 4, 4, 0);
  }
  EXPECT_GL_ERROR(glBindTexture(GL_TEXTURE_1D, names[0]), GL_INVALID_OPERATION);
  for (const int index : {0, 1}) {
    glBindTexture(GL_TEXTURE_2D, names[index]);
    EXPECT_GL_ERROR(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_LINEAR), GL_INVALID_ENUM);
    GLint wrap = 0;
    glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, &wrap);
    EXPECT_EQ(wrap, GL_CLAMP + index);
    EXPECT_EQ(texture_image(), picture.crop(index, 0, 4, 4));
  }
  glDeleteTextures(2, names);
  EXPECT_FALSE(glIsTexture(names[1]));
  EXPECT_EQ(get_integer(GL_TEXTURE_BINDING_2D), 0);
  EXPECT_EQ(texture_image(), Image(0, 0));
}

TEST_F(Texture, AnImageWithoutPixelsIsZeroed) {
  define_texture(picture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  EXPECT_EQ(texture_image(), Image(side, side));
}

TEST_F(Texture, OneDimensionalImagesAreUploadedAndChanged) {
  const Image row = picture.crop(0, 0, 6, 1);
  glTexImage1D(GL_TEXTURE_1D, 0, 4, 6, 1, GL_RGBA, GL_UNSIGNED_BYTE, row.pixels.data());
  glTexSubImage1D(GL_TEXTURE_1D, 0, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, red.data());
  EXPECT_EQ(texture_image(0, GL_TEXTURE_1D), row.with(Image(1, 1, red), 5, 0));
}

TEST_F(Texture, AProxySaysWhetherAnImageWouldFitAndDefinesNothing) {
  const int largest = get_integer(GL_MAX_TEXTURE_SIZE);
  for (const auto& [level, width, fits] :
       {std::tuple{0, largest, true}, {0, largest + 1, false}, {0, INT_MAX, false}, {1, largest, false}}) {
    glTexImage2D(GL_PROXY_TEXTURE_2D, level, GL_RGB5, width, 4, 0, GL_RGBA, GL_FLOAT, nullptr);
    glTexImage1D(GL_PROXY_TEXTURE_1D, level, GL_RGB5, width, 0, GL_RGBA, GL_FLOAT, nullptr);
    for (const GLenum proxy : {GL_PROXY_TEXTURE_1D, GL_PROXY_TEXTURE_2D}) {
      EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH, level, proxy), fits ? width : 0);
      EXPECT_EQ(level_parameter(GL_TEXTURE_RED_SIZE, level, proxy), fits ? 5 : 0);
    }
  }
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH), 0);
}

TEST_F(Texture, ARefusedUploadReadsNothingAndChangesNothing) {
  define_texture(picture);
  const auto* unreadable = reinterpret_cast<const void*>(8);
  const auto upload = [&](int size, GLenum format, GLenum type) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, size, size, 0, format, type, unreadable);
  };
  EXPECT_GL_ERROR(upload(INT_MAX, GL_RGBA, GL_FLOAT), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(upload(4, GL_RGBA8, GL_FLOAT), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(upload(4, GL_RGBA, GL_BITMAP), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(upload(4, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glTexSubImage2D(GL_TEXTURE_2D, 0, INT_MAX, 0, 2, 2, GL_RGBA, GL_FLOAT, unreadable),
                  GL_INVALID_VALUE);
  EXPECT_EQ(texture_image(), picture);
}

TEST_F(Texture, ACopyLargeEnoughToBeSplitAcrossThreadsIsWhole) {
  const Image large = Image::noise(1024, 512);
  open_window(large.width, large.height);
  draw_image(large);
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 3, 1, 1001, 509, 0);
  EXPECT_TRUE(texture_image() == large.crop(3, 1, 1001, 509));
}

TEST_F(Texture, AnImageOf256MebibytesGoesThereAndBack) {
  constexpr int size = 8192;
  constexpr uint32_t odd_step = 0x9E3779B1;  // No two texels are alike.
  std::vector<uint32_t> texels(size_t{size} * size);
  for (uint32_t value = 0; uint32_t & texel : texels) texel = value += odd_step;
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  texels.assign(texels.size(), 0);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels.data());
  size_t wrong = 0;
  for (uint32_t value = 0; const uint32_t texel : texels) wrong += texel != (value += odd_step);
  EXPECT_EQ(wrong, 0U);
}

}  // namespace
}  // namespace telegl::test
