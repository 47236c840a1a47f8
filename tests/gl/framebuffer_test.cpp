// Clearing buffers, and drawing, reading and copying rectangles of pixels (OpenGL 1.5 §3.6, §4.2, §4.3).
#include "fixture.h"

namespace telegl::test {
namespace {

using Clear = PictureTest;
using PixelRectangle = PictureTest;
using testing::Each;

TEST_F(GlTest, ANewWindowIsZeroed) {
  EXPECT_EQ(window(), Image(side, side));
  EXPECT_THAT(window_values<GLuint>(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT), Each(0U));
  EXPECT_THAT(window_values<GLuint>(GL_STENCIL_INDEX, GL_UNSIGNED_INT), Each(0U));
}

TEST_F(Clear, StaysInsideAnEnabledScissorBox) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(INT_MAX, INT_MAX, INT_MAX, INT_MAX);
  clear_to(green);
  glScissor(-2, 3, 9, INT_MAX);
  EXPECT_GL_ERROR(glScissor(0, 0, -1, 1), GL_INVALID_VALUE);
  clear_to(red);
  EXPECT_EQ(window(), picture.with(Image(7, side, red), 0, 3));
  glDisable(GL_SCISSOR_TEST);
  clear_to(green);
  EXPECT_EQ(window(), Image(side, side, green));
}

TEST_F(Clear, ClampsItsColorAndObeysTheColorMask) {
  glColorMask(GL_TRUE, GL_FALSE, GL_FALSE, GL_TRUE);
  glClearColor(7, 1, 1, -7);
  glClear(GL_COLOR_BUFFER_BIT);
  Image expected = picture;
  for (Color& pixel : expected.pixels) pixel = {255, pixel[1], pixel[2], 0};
  EXPECT_EQ(window(), expected);
}

TEST_F(Clear, TouchesOnlyTheBuffersNamedAndTheBitsUnmasked) {
  glClearDepth(0.2);
  glClearStencil(0x1F0);
  glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glClearDepth(1);
  glClearStencil(0x0F);
  glStencilMask(0x3C);
  glClear(GL_STENCIL_BUFFER_BIT);
  glDepthMask(GL_FALSE);
  glClear(GL_DEPTH_BUFFER_BIT);
  EXPECT_GL_ERROR(glClear(GL_COLOR_BUFFER_BIT | 1), GL_INVALID_VALUE);
  EXPECT_THAT(window_values<GLushort>(GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT), Each(0x3333));
  EXPECT_THAT(window_values<GLubyte>(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE), Each(0xCC));
  EXPECT_EQ(window(), picture);
}

TEST_F(Clear, WritesTheDrawBuffers) {
  for (const auto& [buffer, front, back] : {std::tuple{GL_FRONT, red, green},
                                            {GL_BACK, green, red},
                                            {GL_FRONT_AND_BACK, red, red},
                                            {GL_NONE, green, green}}) {
    glDrawBuffer(GL_FRONT_AND_BACK);
    clear_to(green);
    glDrawBuffer(buffer);
    EXPECT_GL_ERROR(glDrawBuffer(GL_RIGHT), GL_INVALID_OPERATION);
    clear_to(red);
    glReadBuffer(GL_FRONT);
    EXPECT_EQ(pixel_at(), front);
    glReadBuffer(GL_BACK);
    EXPECT_GL_ERROR(glReadBuffer(GL_RGBA), GL_INVALID_ENUM);
    EXPECT_EQ(pixel_at(), back);
  }
}

TEST_F(PixelRectangle, IsDrawnAtTheTransformedRasterPositionAndClipped) {
  const Image patch = Image::noise(9, 9, 2);
  glPushMatrix();
  glTranslatef(20, 2, 0);
  glScalef(2, 3, 1);
  draw_image(patch, 4, 1);
  glPopMatrix();
  draw_image(patch, 1, 2);
  EXPECT_EQ(window(), picture.with(patch, 28, 5).with(patch, 1, 2));
  EXPECT_GL_ERROR(glPopMatrix(), GL_STACK_UNDERFLOW);
}

TEST_F(PixelRectangle, IsNotDrawnAtAnInvalidRasterPosition) {
  draw_image(Image(8, 8, red), -1, 0);
  glCopyPixels(8, 8, 8, 8, GL_COLOR);
  EXPECT_FALSE(get_integer(GL_CURRENT_RASTER_POSITION_VALID));
  EXPECT_EQ(window(), picture);
}

TEST_F(PixelRectangle, ObeysTheScissorBoxAndTheColorMask) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(2, 3, 4, 5);
  glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
  draw_image(Image(side, side, green));
  Image patch = picture.crop(2, 3, 4, 5);
  for (Color& pixel : patch.pixels) pixel[1] = 255;
  EXPECT_EQ(window(), picture.with(patch, 2, 3));
}

TEST_F(PixelRectangle, IsMagnifiedAndMirroredByTheZoom) {
  const Image patch = picture.crop(0, 0, 4, 3);
  Image zoomed(8, 9);
  for (int y = 0; y < 9; ++y)
    for (int x = 0; x < 8; ++x) zoomed.at(x, y) = patch.at(x / 2, 2 - y / 3);
  glPixelZoom(2, -3);
  draw_image(patch, 5, 20);
  glRasterPos2i(16, 30);
  glCopyPixels(0, 0, 4, 3, GL_COLOR);
  EXPECT_EQ(window(), picture.with(zoomed, 5, 11).with(zoomed, 16, 21));
}

TEST_F(PixelRectangle, ExtremeZoomsCoverNothingOrEverything) {
  glPixelZoom(0, 0);
  draw_image(Image(2, 2, red));
  EXPECT_EQ(window(), picture);
  glPixelZoom(1e30F, 1e30F);
  draw_image(picture);
  EXPECT_EQ(window(), Image(side, side, picture.at(0, 0)));
}

TEST_F(PixelRectangle, ACopyMayOverlapItsSource) {
  for (const auto& [x, y] : {std::pair{6, 7}, {2, 3}, {5, 4}}) {
    draw_image(picture);
    glRasterPos2i(x, y);
    glCopyPixels(4, 4, 20, 20, GL_COLOR);
    EXPECT_EQ(window(), picture.with(picture.crop(4, 4, 20, 20), x, y));
  }
}

TEST_F(PixelRectangle, StencilIndicesAreShiftedOffsetMappedAndCopied) {
  constexpr GLubyte indices[] = {0, 1, 2, 3};
  constexpr GLuint map[] = {40, 30, 20, 10};
  glPixelTransferi(GL_INDEX_OFFSET, 1);
  glDrawPixels(4, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, indices);
  glPixelTransferi(GL_INDEX_OFFSET, 0);
  glPixelTransferi(GL_INDEX_SHIFT, -1);
  glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 4, map);
  glPixelTransferi(GL_MAP_STENCIL, GL_TRUE);
  glRasterPos2i(4, 0);
  glCopyPixels(0, 0, 4, 1, GL_STENCIL);
  glPixelTransferi(GL_MAP_STENCIL, GL_FALSE);
  glPixelTransferi(GL_INDEX_SHIFT, 0);
  std::vector<GLubyte> row = window_values<GLubyte>(GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
  row.resize(9);
  EXPECT_EQ(row, (std::vector<GLubyte>{1, 2, 3, 4, 40, 30, 30, 20, 0}));
  EXPECT_EQ(window(), picture);
}

TEST_F(PixelRectangle, DepthsAreScaledAndBiasedAsTheyAreRead) {
  glClearDepth(0.5);
  glClear(GL_DEPTH_BUFFER_BIT);
  glPixelTransferf(GL_DEPTH_SCALE, 0.5F);
  glPixelTransferf(GL_DEPTH_BIAS, 0.125F);
  EXPECT_THAT(window_values<float>(GL_DEPTH_COMPONENT, GL_FLOAT), Each(testing::FloatNear(0.375F, 1e-6F)));
}

TEST_F(PixelRectangle, ReadingOutsideTheWindowLeavesMemoryAlone) {
  Image image(8, 8, red);
  for (const int far : {INT_MIN, INT_MAX})
    glReadPixels(far, far, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
  glReadPixels(-3, side - 2, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data());
  EXPECT_EQ(image, Image(8, 8, red).with(picture, 3, 2 - side));
}

TEST_F(PixelRectangle, AbsurdSizesChangeNothing) {
  Color pixel = red;
  EXPECT_GL_ERROR(glDrawPixels(-1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glDrawPixels(INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, &pixel), GL_OUT_OF_MEMORY);
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, INT_MIN, GL_RGBA, GL_UNSIGNED_BYTE, &pixel), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyPixels(0, 0, 1, -1, GL_COLOR), GL_INVALID_VALUE);
  EXPECT_GL_ERROR(glCopyPixels(1, 1, 1, 1, GL_RGBA), GL_INVALID_ENUM);
  for (const int corner : {INT_MIN, 0, INT_MAX}) glCopyPixels(corner, corner, INT_MAX, INT_MAX, GL_COLOR);
  EXPECT_EQ(pixel, red);
  EXPECT_EQ(window(), picture);
}

TEST_F(PixelRectangle, NeedsTheBufferThatItNames) {
  config = choose({}).at(0);
  open_window(4, 4);
  float value = 0;
  EXPECT_GL_ERROR(glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &value), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_FLOAT, &value), GL_INVALID_OPERATION);
  EXPECT_GL_ERROR(glCopyPixels(0, 0, 1, 1, GL_DEPTH), GL_INVALID_OPERATION);
}

}  // namespace
}  // namespace telegl::test
