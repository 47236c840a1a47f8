// A current context on a real server, and shorthand for the images that GL tests draw and read back.
#pragma once

#include <bit>
#include <climits>
#include <random>

#include "../client-shim/egl/fixture.h"

#define EXPECT_GL_ERROR(call, error) EXPECT_EQ((call, glGetError()), GLenum{error})

namespace telegl::test {

// Rows of RGBA8, bottom first.
struct Image {
  int width = 0;
  int height = 0;
  std::vector<Color> pixels;

  Image(int width, int height, Color color = {})
      : width(width), height(height), pixels(size_t{1} * width * height, color) {}

  static Image noise(int width, int height, unsigned seed = 1) {
    Image image(width, height);
    std::mt19937 random(seed);
    for (Color& pixel : image.pixels) pixel = std::bit_cast<Color>(static_cast<uint32_t>(random()));
    return image;
  }

  bool holds(int x, int y) const { return x >= 0 && x < width && y >= 0 && y < height; }
  Color& at(int x, int y) { return pixels.at(size_t{1} * y * width + x); }
  Color at(int x, int y) const { return pixels.at(size_t{1} * y * width + x); }

  // A copy with the lower left corner of `patch` at (x, y). What falls outside is dropped.
  Image with(const Image& patch, int x, int y) const {
    Image result = *this;
    for (int row = 0; row < patch.height; ++row)
      for (int column = 0; column < patch.width; ++column)
        if (holds(x + column, y + row)) result.at(x + column, y + row) = patch.at(column, row);
    return result;
  }

  // What lies outside this image is zero.
  Image crop(int x, int y, int columns, int rows) const { return Image(columns, rows).with(*this, -x, -y); }

  bool operator==(const Image&) const = default;
  friend void PrintTo(const Image& image, std::ostream* out) {
    *out << image.width << "x" << image.height << " " << testing::PrintToString(image.pixels);
  }
};

inline GLint get_integer(GLenum name) {
  GLint value = -99;
  glGetIntegerv(name, &value);
  return value;
}

inline GLint level_parameter(GLenum name, int level = 0, GLenum target = GL_TEXTURE_2D) {
  GLint value = -99;
  glGetTexLevelParameteriv(target, level, name, &value);
  return value;
}

// A whole level of the bound texture, border included.
inline Image texture_image(int level = 0, GLenum target = GL_TEXTURE_2D) {
  Image image(level_parameter(GL_TEXTURE_WIDTH, level, target),
              level_parameter(GL_TEXTURE_HEIGHT, level, target));
  glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
  return image;
}

inline void define_texture(const Image& image, int level = 0, int border = 0, GLint format = GL_RGBA8) {
  glTexImage2D(GL_TEXTURE_2D, level, format, image.width, image.height, border, GL_RGBA, GL_UNSIGNED_BYTE,
               image.pixels.data());
}

inline void draw_image(const Image& image, int x = 0, int y = 0) {
  glRasterPos2i(x, y);
  glDrawPixels(image.width, image.height, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
}

// A square RGBA window with depth and stencil, in which object coordinates are window coordinates.
// A test fails if it leaves a GL error behind.
class GlTest : public EglTest {
 protected:
  static constexpr int side = 32;

  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(EglTest::SetUp());
    open_window(side, side);
  }

  void TearDown() override {
    glFinish();
    EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
    EglTest::TearDown();
  }

  // Makes a new context current, on a new surface of `config`.
  void open_window(int width, int height) {
    ASSERT_TRUE(bind(pbuffer({EGL_WIDTH, width, EGL_HEIGHT, height}), context()));
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, width, 0, height, -1, 1);
    glMatrixMode(GL_MODELVIEW);
  }

  static Image window(int width = side, int height = side) {
    Image image(width, height);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
    return image;
  }

  // One number for each pixel, of a format such as GL_STENCIL_INDEX.
  template <class T>
  static std::vector<T> window_values(GLenum format, GLenum type) {
    std::vector<T> values(side * side);
    glReadPixels(0, 0, side, side, format, type, values.data());
    return values;
  }
};

// The window starts with a noisy picture in it.
class PictureTest : public GlTest {
 protected:
  void SetUp() override {
    ASSERT_NO_FATAL_FAILURE(GlTest::SetUp());
    draw_image(picture);
  }

  const Image picture = Image::noise(side, side);
};

}  // namespace telegl::test
