// The textures that came after OpenGL 1.1: volumes, cubes, rectangles and depths, and copies into each.

#include "fixture.h"

namespace telegl::test {
namespace {

using TextureTargets = PictureTest;

// The layers of the bound volume, one above the other.
Image volume_image() {
  const auto extent = [](GLenum name) { return level_parameter(name, 0, GL_TEXTURE_3D); };
  Image image(extent(GL_TEXTURE_WIDTH), extent(GL_TEXTURE_HEIGHT) * extent(GL_TEXTURE_DEPTH));
  glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
  return image;
}

void define_volume(int width, int height, int depth, int border, const Image& layers) {
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, width, height, depth, border, GL_RGBA, GL_UNSIGNED_BYTE,
               layers.pixels.data());
}

std::vector<GLuint> texture_words(GLenum target, GLenum format, GLenum type) {
  std::vector<GLuint> words(size_t{1} * level_parameter(GL_TEXTURE_WIDTH, 0, target) *
                            level_parameter(GL_TEXTURE_HEIGHT, 0, target));
  glGetTexImage(target, 0, format, type, words.data());
  return words;
}

TEST_F(TextureTargets, AVolumeKeepsItsBorderAndACopyChangesOneLayer) {
  const Image layers = Image::noise(6, 4 * 5, 2);
  define_volume(6, 4, 5, 1, layers);
  glCopyTexSubImage3D(GL_TEXTURE_3D, 0, -1, 0, -1, 3, 4, 2, 3);
  glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 1, -1, 3, 7, 8, 4, 2);
  EXPECT_GL_ERROR(glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 4, 0, 0, 1, 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, -2, 0, 0, 1, 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyTexSubImage3D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 0, 1, 1), GL_INVALID_ENUM);
  EXPECT_EQ(volume_image(),
            layers.with(picture.crop(3, 4, 2, 3), 0, 1).with(picture.crop(7, 8, 4, 2), 2, 16));
}

TEST_F(TextureTargets, ImageHeightAndSkipImagesApplyToVolumesAlone) {
  const Image memory = Image::noise(4, 20, 2);
  const Image layers = Image(4, 4).with(memory.crop(0, 6, 4, 2), 0, 0).with(memory.crop(0, 11, 4, 2), 0, 2);
  glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 5);
  glPixelStorei(GL_UNPACK_SKIP_IMAGES, 1);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  define_volume(4, 2, 2, 0, memory);
  EXPECT_EQ(volume_image(), layers);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 4, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, memory.pixels.data());

  glPixelStorei(GL_PACK_IMAGE_HEIGHT, 3);
  glPixelStorei(GL_PACK_SKIP_IMAGES, 2);
  EXPECT_EQ(texture_image(), memory.crop(0, 1, 4, 8));
  Image packed(4, 12);
  glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, packed.pixels.data());
  EXPECT_EQ(packed, Image(4, 12).with(layers.crop(0, 0, 4, 2), 0, 6).with(layers.crop(0, 2, 4, 2), 0, 9));
}

TEST_F(TextureTargets, ACopyChangesOnlyTheFaceNamed) {
  constexpr GLenum first = GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  for (int face = 0; face < 6; ++face) glCopyTexImage2D(first + face, 0, GL_RGBA, face, 0, 8, 8, 0);
  glCopyTexSubImage2D(first + 3, 0, 1, 2, 20, 21, 3, 4);
  for (int face = 0; face < 6; ++face) {
    const Image whole = picture.crop(face, 0, 8, 8);
    EXPECT_EQ(texture_image(0, first + face),
              face == 3 ? whole.with(picture.crop(20, 21, 3, 4), 1, 2) : whole);
  }
  EXPECT_GL_ERROR(glCopyTexImage2D(first, 0, GL_RGBA, 0, 0, 8, 4, 0), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 0, 0, 8, 8, 0), GL_INVALID_ENUM);
}

TEST_F(TextureTargets, ARectangleTakesCopiesButNoLevelsBordersOrRepeats) {
  constexpr GLenum target = GL_TEXTURE_RECTANGLE;
  glCopyTexImage2D(target, 0, GL_RGBA, 1, 2, 13, 7, 0);
  glCopyTexSubImage2D(target, 0, 10, 5, 0, 0, 3, 2);
  EXPECT_GL_ERROR(glCopyTexImage2D(target, 1, GL_RGBA, 0, 0, 4, 4, 0), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyTexImage2D(target, 0, GL_RGBA, 0, 0, 4, 4, 1), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_REPEAT), GL_INVALID_ENUM);
  EXPECT_GL_ERROR(glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR), GL_INVALID_ENUM);
  EXPECT_EQ(texture_image(0, target), picture.crop(1, 2, 13, 7).with(picture.crop(0, 0, 3, 2), 10, 5));
}

TEST_F(TextureTargets, DepthFormatsCopyFromTheDepthBuffer) {
  glClearDepth(0.3);
  glClear(GL_DEPTH_BUFFER_BIT);
  for (const GLenum target : {GL_TEXTURE_2D, GL_TEXTURE_RECTANGLE, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y}) {
    for (const auto& [format, bits] : {std::pair{GL_DEPTH_COMPONENT16, 16}, {GL_DEPTH_COMPONENT, 24}}) {
      glCopyTexImage2D(target, 0, format, 0, 0, 2, 2, 0);
      EXPECT_EQ(level_parameter(GL_TEXTURE_DEPTH_SIZE, 0, target), bits);
      for (const GLuint depth : texture_words(target, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT))
        EXPECT_NEAR(depth, 0.3 * UINT_MAX, 1 << (32 - bits));
    }
  }
  EXPECT_GL_ERROR(texture_words(GL_TEXTURE_2D, GL_RGBA, GL_UNSIGNED_BYTE), GL_INVALID_OPERATION);
}

TEST_F(TextureTargets, ADepthCopyNeedsADepthBuffer) {
  config = choose({}).at(0);
  open_window(side, side);
  ASSERT_EQ(get_integer(GL_DEPTH_BITS), 0);
  EXPECT_GL_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 2, 2, 0),
                  GL_INVALID_OPERATION);
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH), 0);
}

TEST_F(TextureTargets, DepthsAndStencilValuesShareAWord) {
  const auto stored = [] { return texture_words(GL_TEXTURE_2D, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8); };
  const std::vector<GLuint> words{0x12345678, 0x9ABCDEF0, 0x0FEDCBA9};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH24_STENCIL8, 3, 1, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
               words.data());
  EXPECT_EQ(stored(), words);

  const float nearest = 0;
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &nearest);
  glClearStencil(0x42);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 5, 5, 1, 1);
  EXPECT_EQ(stored(), (std::vector<GLuint>{0x78, 0x9ABCDEF0, 0xFFFFFF42}));
}

TEST_F(TextureTargets, ALevelOverAGibibyteIsRefused) {
  const auto fits = [](GLenum format, int size) {
    glTexImage3D(GL_PROXY_TEXTURE_3D, 0, format, size, size, size, 0, GL_RGBA, GL_FLOAT, nullptr);
    return level_parameter(GL_TEXTURE_DEPTH, 0, GL_PROXY_TEXTURE_3D) == size;
  };
  EXPECT_TRUE(fits(GL_ALPHA8, 1024));
  EXPECT_FALSE(fits(GL_ALPHA8, 1025));
  EXPECT_FALSE(fits(GL_ALPHA16, 1024));
  EXPECT_GL_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16, 16384, 16384, 0, GL_RGBA, GL_FLOAT, nullptr),
                  GL_OUT_OF_MEMORY);
}

TEST_F(TextureTargets, ChangingTheBaseLevelGeneratesTheOthers) {
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 2);
  define_texture(Image(8, 8, {0, 40, 80, 255}));
  EXPECT_EQ(texture_image(2), Image(2, 2, {0, 40, 80, 255}));
  EXPECT_EQ(level_parameter(GL_TEXTURE_WIDTH, 3), 0);

  draw_image(Image(4, 2, {200, 0, 80, 55}));
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 0, 0, 4, 2);
  EXPECT_EQ(texture_image(2), Image(2, 2, {0, 40, 80, 255}).with(Image(1, 1, {100, 20, 80, 155}), 1, 0));
}

TEST_F(TextureTargets, TheTextureGroupSavesCombinersAndParameters) {
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_ALPHA, GL_TEXTURE5);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, 3);
  glPushAttrib(GL_TEXTURE_BIT);
  glTexEnvi(GL_TEXTURE_ENV, GL_SRC2_ALPHA, GL_PREVIOUS);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, 1);
  glEnable(GL_TEXTURE_3D);
  glPopAttrib();
  GLint source = 0, level = 0;
  glGetTexEnviv(GL_TEXTURE_ENV, GL_SRC2_ALPHA, &source);
  glGetTexParameteriv(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, &level);
  EXPECT_EQ(source, GL_TEXTURE5);
  EXPECT_EQ(level, 3);
  EXPECT_FALSE(glIsEnabled(GL_TEXTURE_3D));
}

}  // namespace
}  // namespace telegl::test
