// Scenes of pixel rectangles, on their way in, out and across.
#include "scenes.h"

namespace telegl::scenes {
namespace {

void draw_pattern(int side = 24, int seed = 0) {
  glDrawPixels(side, side, GL_RGBA, GL_UNSIGNED_BYTE, pattern(side, side, seed).data());
}

void pattern_cell(const std::function<void()>& adjust) {
  cell([&] {
    adjust();
    draw_pattern();
  });
}

void color_tables() {
  const std::vector<uint8_t> entries = pattern(8, 1, 1);
  for (const GLenum table :
       {GL_COLOR_TABLE, GL_POST_CONVOLUTION_COLOR_TABLE, GL_POST_COLOR_MATRIX_COLOR_TABLE}) {
    pattern_cell([&] {
      glColorTableParameterfv(table, GL_COLOR_TABLE_SCALE, floats({0.5F, 1, 0.8F, 1}));
      glColorTableParameteriv(table, GL_COLOR_TABLE_BIAS, integers({0, 0, table == GL_COLOR_TABLE, 0}));
      glColorTable(table, GL_RGBA, 8, GL_RGBA, GL_UNSIGNED_BYTE, entries.data());
      glColorSubTable(table, 5, 2, GL_RGB, GL_UNSIGNED_BYTE, entries.data());
      glGetColorTable(table, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
      glEnable(table);
    });
  }
  pattern_cell([] {
    glCopyColorTable(GL_COLOR_TABLE, GL_RGB, 5, 6, 16);
    glCopyColorSubTable(GL_COLOR_TABLE, 3, 9, 12, 4);
    glEnable(GL_COLOR_TABLE);
  });
}

void convolutions() {
  static constexpr GLfloat weights[] = {0.1F, -0.2F, 0.1F, 0.3F, 0.6F, 0, -0.1F, 0.1F, 0.2F};
  for (const GLint border : {GL_REDUCE, GL_CONSTANT_BORDER, GL_REPLICATE_BORDER}) {
    pattern_cell([&] {
      glConvolutionFilter2D(GL_CONVOLUTION_2D, GL_LUMINANCE, 3, 3, GL_LUMINANCE, GL_FLOAT, weights);
      glConvolutionParameteri(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_MODE, border);
      glConvolutionParameterfv(GL_CONVOLUTION_2D, GL_CONVOLUTION_BORDER_COLOR, floats({1, 1, 0, 1}));
      glEnable(GL_CONVOLUTION_2D);
      glPixelTransferf(GL_POST_CONVOLUTION_GREEN_BIAS, 0.2F);
    });
  }
  glGetConvolutionFilter(GL_CONVOLUTION_2D, GL_LUMINANCE, GL_FLOAT, scratch());
  pattern_cell([] {
    glConvolutionParameterf(GL_SEPARABLE_2D, GL_CONVOLUTION_BORDER_MODE, GL_REPLICATE_BORDER);
    glConvolutionParameteriv(GL_SEPARABLE_2D, GL_CONVOLUTION_FILTER_SCALE, integers({2, 1, 2, 1}));
    glSeparableFilter2D(GL_SEPARABLE_2D, GL_RGB, 5, 2, GL_LUMINANCE, GL_FLOAT, weights, &weights[3]);
    glGetSeparableFilter(GL_SEPARABLE_2D, GL_RGB, GL_FLOAT, scratch(), scratch(), nullptr);
    glEnable(GL_SEPARABLE_2D);
  });
  pattern_cell([] {
    glCopyConvolutionFilter2D(GL_CONVOLUTION_2D, GL_RGB, 0, 0, 2, 2);
    glEnable(GL_CONVOLUTION_2D);
  });
  cell([] {
    glCopyConvolutionFilter1D(GL_CONVOLUTION_1D, GL_RGBA, 5, 6, 3);
    glGetConvolutionFilter(GL_CONVOLUTION_1D, GL_RGBA, GL_FLOAT, scratch());
    glConvolutionFilter1D(GL_CONVOLUTION_1D, GL_LUMINANCE, 3, GL_LUMINANCE, GL_FLOAT, &weights[2]);
    glEnable(GL_CONVOLUTION_1D);
    new_texture(GL_TEXTURE_1D, GL_NEAREST);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA, 10, 0, GL_RGBA, GL_UNSIGNED_BYTE, pattern(10, 1).data());
    glEnable(GL_TEXTURE_1D);
    square();
  });
}

}  // namespace

void pixel_rectangles() {
  pattern_cell([] {});
  pattern_cell([] { glPixelZoom(0.6F, 1.1F); });
  pattern_cell([] { glRasterPos2f(0.75F, 0.75F), glPixelZoom(-1, -1); });
  pattern_cell([] { glPixelTransferf(GL_RED_SCALE, 0.5F), glPixelTransferf(GL_BLUE_BIAS, 0.25F); });
  pattern_cell([] {
    constexpr GLuint greens[] = {~0U, 1U << 30};
    constexpr GLushort blues[] = {0, 60000, 20000, 40000};
    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 2, floats({0.9F, 0.2F}));
    glPixelMapuiv(GL_PIXEL_MAP_G_TO_G, 2, greens);
    glPixelMapusv(GL_PIXEL_MAP_B_TO_B, 4, blues);
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
  });
  pattern_cell([] { glEnable(GL_BLEND), glBlendFunc(GL_SRC_ALPHA, GL_ONE), use_pattern(GL_RGB, 1); });
  cell([] {
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 4, floats({0, 1, 0.3F, 0.6F}));
    glPixelTransferi(GL_INDEX_SHIFT, -2);
    glDrawPixels(24, 24, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, pattern(6, 24).data());
  });
  cell([] {
    glColor3f(1, 1, 0);
    glRasterPos2f(-0.8F, -0.5F);
    glBitmap(11, 14, 1, 2, 13, 3, pattern(1, 14).data());
    glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
    glBitmap(11, 14, 0, 0, 0, 0, pattern(1, 14).data());
  });
  cell([] {
    glEnable(GL_DEPTH_TEST);
    glDrawPixels(24, 24, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, pattern(24, 24).data());
    glDrawPixels(24, 24, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, pattern(6, 24).data());
    triangle();
  });
  cell([] {
    glEnable(GL_DEPTH_TEST);
    for (const GLenum buffer : {GL_DEPTH, GL_STENCIL}) glCopyPixels(4, 68, 20, 12, buffer);
  });
  pattern_cell([] { glWindowPos2i(110, 80); });
  read_pixels(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
  read_pixels(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT);
  read_pixels(GL_BGR, GL_UNSIGNED_BYTE, 61, 47);
  read_pixels(GL_LUMINANCE_ALPHA, GL_FLOAT, 40, 30);
  read_pixels(GL_RGB, GL_UNSIGNED_SHORT_5_6_5);
  glReadPixels(100, -7, 40, 30, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
}

void copies() {
  cell([] { draw_pattern(), triangle(); });
  cell([] { glCopyPixels(3, 5, 26, 22, GL_COLOR); });
  cell([] { glPixelZoom(2, 1.5F), glCopyPixels(9, 9, 12, 16, GL_COLOR); });
  cell([] { draw_pattern(), glCopyPixels(102, 7, 20, 20, GL_COLOR); });
  for (const GLenum format : {GL_RGBA, GL_RGB4, GL_LUMINANCE8_ALPHA8, GL_INTENSITY12}) {
    cell([&] {
      use_pattern();
      glPixelTransferf(GL_GREEN_SCALE, 0.7F);
      glCopyTexImage2D(GL_TEXTURE_2D, 0, format, 6, 4, 18, 10, 1);
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, -1, 2, 20, 11, 7, 5);
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
      square();
    });
  }
  cell([] {
    new_texture(GL_TEXTURE_1D);
    glCopyTexImage1D(GL_TEXTURE_1D, 0, GL_RGB, 2, 9, 16, 0);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 9, 12, 25, 5);
    glEnable(GL_TEXTURE_1D);
    square();
  });
  cell([] {
    glDrawBuffer(GL_FRONT);
    triangle();
    glDrawBuffer(GL_BACK);
    glReadBuffer(GL_FRONT);
    glCopyPixels(36, 68, 24, 24, GL_COLOR);
  });
}

void imaging() {
  color_tables();
  convolutions();
  pattern_cell([] {
    glMatrixMode(GL_COLOR);
    glRotatef(70, 1, 1, 1);
    glPixelTransferf(GL_POST_COLOR_MATRIX_RED_SCALE, 0.8F);
  });
  glMatrixMode(GL_COLOR);
  glLoadIdentity();
  pattern_cell([] {
    glHistogram(GL_HISTOGRAM, 16, GL_RGBA, GL_FALSE);
    glMinmax(GL_MINMAX, GL_RGBA, GL_FALSE);
    glEnable(GL_HISTOGRAM);
    glEnable(GL_MINMAX);
    draw_pattern(8, 1);
    glResetHistogram(GL_HISTOGRAM);
    glResetMinmax(GL_MINMAX);
  });
  glGetHistogram(GL_HISTOGRAM, GL_TRUE, GL_RGBA, GL_UNSIGNED_INT, scratch());
  glGetMinmax(GL_MINMAX, GL_FALSE, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
}

// Too large for a batch or a reply, and each sent twice, so that the second time its pieces are known.
void large_images() {
  for (const int seed : {0, 0, 1, 2, 0}) {
    cell([&] {
      use_pattern();
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 640, 480, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                   pattern(640, 480, seed).data());
      square(0.96F, 1);
      if (seed == 2) glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, scratch());
    });
    pattern_cell([] {});
    read_pixels();
  }
}

}  // namespace telegl::scenes
