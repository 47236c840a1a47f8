// Colour-index contexts. The expected values are worked out from OpenGL 1.5 and GLX 1.4.
#include <array>
#include <vector>

#include "x_server.h"

// After GoogleTest, as Xlib is.
#include <GL/glx.h>

namespace telegl::test {
namespace {

using testing::ElementsAre;

// A current pbuffer of 4 by 1 pixels, in which object coordinates are window coordinates.
class ColorIndex : public XTest {
 protected:
  void SetUp() override {
    const int wanted[] = {GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT, GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None};
    int count = 0;
    GLXFBConfig* configs = glXChooseFBConfig(display, 0, wanted, &count);
    ASSERT_GT(count, 0);
    config = configs[0];
    XFree(configs);
    const int size[] = {GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 1, None};
    context = glXCreateNewContext(display, config, GLX_COLOR_INDEX_TYPE, nullptr, True);
    ASSERT_TRUE(glXMakeCurrent(display, glXCreatePbuffer(display, config, size), context));
    ASSERT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "telegl");
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, 4, 0, 1, -10, 10);
    glMatrixMode(GL_MODELVIEW);
    glRasterPos2i(0, 0);
  }

  void TearDown() override {
    EXPECT_EQ(glGetError(), GLenum{GL_NO_ERROR});
    glXMakeCurrent(display, None, nullptr);
  }

  static std::array<GLuint, 4> indices() {
    std::array<GLuint, 4> row{};
    glReadPixels(0, 0, 4, 1, GL_COLOR_INDEX, GL_UNSIGNED_INT, row.data());
    return row;
  }
  static void draw(std::array<GLuint, 4> row) {
    glDrawPixels(4, 1, GL_COLOR_INDEX, GL_UNSIGNED_INT, row.data());
  }
  static void paint(int x, float index) {
    glIndexf(index);
    glRecti(x, 0, x + 1, 1);
  }
  static void set_map(GLenum map, std::vector<float> values) {
    glPixelMapfv(map, static_cast<int>(values.size()), values.data());
  }

  GLXFBConfig config = nullptr;
  GLXContext context = nullptr;
};

TEST_P(ColorIndex, QueriesDescribeIt) {
  for (const auto& [name, wanted] :
       {std::pair{GL_INDEX_MODE, 1}, {GL_RGBA_MODE, 0}, {GL_INDEX_BITS, 8}, {GL_RED_BITS, 0}}) {
    GLint value = -1;
    glGetIntegerv(name, &value);
    EXPECT_EQ(value, wanted) << name;
  }
}

TEST_P(ColorIndex, IndicesAreRoundedAndThenWrap) {
  glClearIndex(256 + 7);
  glClear(GL_COLOR_BUFFER_BIT);
  paint(0, 41.75), paint(1, 300), paint(2, -1);
  EXPECT_THAT(indices(), ElementsAre(42, 44, 255, 7));
}

TEST_P(ColorIndex, ShadingInterpolatesIndices) {
  const GLfloat corners[] = {0, 0, 4, 0, 4, 1, 0, 1};
  const GLshort values[] = {0, 400, 400, 16};
  glVertexPointer(2, GL_FLOAT, 0, corners);
  glIndexPointer(GL_SHORT, 0, values);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_INDEX_ARRAY);
  glShadeModel(GL_FLAT);
  glDrawArrays(GL_QUADS, 0, 4);
  EXPECT_THAT(indices(), testing::Each(16));
  glShadeModel(GL_SMOOTH);
  glBegin(GL_LINES);
  glIndexi(240), glVertex2f(4, 0.5), glIndexi(0), glVertex2f(0, 0.5);
  glEnd();
  EXPECT_THAT(indices(), ElementsAre(30, 90, 150, 210));
}

TEST_P(ColorIndex, MasksAndLogicOperationsWorkOnBits) {
  draw({0xAA, 0xAA, 0xAA, 0xAA});
  glIndexMask(0x0F);
  paint(0, 0x55);
  glEnable(GL_INDEX_LOGIC_OP);
  glLogicOp(GL_XOR);
  paint(1, 0x33);
  glIndexMask(~0U);
  paint(2, 0x33);
  EXPECT_THAT(indices(), ElementsAre(0xA5, 0xA9, 0x99, 0xAA));
  glIndexMask(0xF0);
  glClear(GL_COLOR_BUFFER_BIT);
  EXPECT_THAT(indices(), ElementsAre(5, 9, 9, 0xA));
}

TEST_P(ColorIndex, WhatIsForColoursHasNoEffect) {
  const GLubyte texel[4] = {};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
  glAlphaFunc(GL_NEVER, 0);
  glBlendFunc(GL_ZERO, GL_ZERO);
  glLogicOp(GL_CLEAR);
  glColorMask(false, false, false, false);
  for (const GLenum capability : {GL_TEXTURE_2D, GL_ALPHA_TEST, GL_BLEND, GL_COLOR_LOGIC_OP})
    glEnable(capability);
  draw({1, 2, 3, 4});
  paint(0, 99);
  EXPECT_THAT(indices(), ElementsAre(99, 2, 3, 4));
  glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texel);
  EXPECT_EQ(glGetError(), GLenum{GL_INVALID_OPERATION});
}

// §2.14.5: a + d (1 - s) (diffuse - a) + s (specular - a), where a light weighs 0.30 R + 0.59 G + 0.11 B.
TEST_P(ColorIndex, LightingMovesAlongTheMaterialsRamp) {
  const GLfloat ramp[] = {10, 110, 210}, none[] = {0, 0, 0, 1}, only_red[] = {1, 0, 0, 1};
  glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, ramp);
  glEnable(GL_LIGHTING);
  paint(0, 0);
  glEnable(GL_LIGHT0);
  glLightfv(GL_LIGHT0, GL_SPECULAR, none);
  glNormal3f(0.6, 0, 0.8);
  paint(1, 0);
  glNormal3f(0, 0, 1);
  glLightfv(GL_LIGHT0, GL_SPECULAR, only_red);
  paint(2, 0);
  glLightfv(GL_LIGHT0, GL_DIFFUSE, only_red);
  glRasterPos2i(3, 0);
  const GLubyte dot = 0x80;
  glBitmap(1, 1, 0, 0, 0, 0, &dot);
  EXPECT_THAT(indices(), ElementsAre(10, 90, 10 + 70 + 60, 10 + 21 + 60));
}

// §3.10: i + (1 - f) i_fog.
TEST_P(ColorIndex, FogAddsItsIndex) {
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogf(GL_FOG_END, 4);
  glFogf(GL_FOG_INDEX, 40);
  for (int x = 0; x < 3; ++x, glTranslatef(0, 0, -1)) paint(x, 100);
  glRasterPos2i(3, 0);
  draw({5, 0, 0, 0});
  EXPECT_THAT(indices(), ElementsAre(100, 110, 120, 45));  // The raster position is over 4 from the eye.
}

TEST_P(ColorIndex, TransfersShiftOffsetAndMap) {
  glPixelTransferi(GL_INDEX_SHIFT, 1);
  glPixelTransferi(GL_INDEX_OFFSET, 3);
  draw({0, 1, 2, 200});  // Becomes 3, 5, 7 and 403 - 256.
  EXPECT_THAT(indices(), ElementsAre(9, 13, 17, 297));
  glPixelTransferi(GL_INDEX_SHIFT, 0);
  glPixelTransferi(GL_INDEX_OFFSET, 0);
  set_map(GL_PIXEL_MAP_I_TO_I, {0, 21, 0, 23});
  glPixelTransferi(GL_MAP_COLOR, true);
  glRasterPos2i(2, 0);
  glCopyPixels(0, 0, 2, 1, GL_COLOR);
  glPixelTransferi(GL_MAP_COLOR, false);
  EXPECT_THAT(indices(), ElementsAre(3, 5, 23, 21));
}

TEST_P(ColorIndex, ColoursComeOutThroughTheMaps) {
  draw({0, 1, 2, 7});
  set_map(GL_PIXEL_MAP_I_TO_R, {0, 0.2, 0.4, 0.6});
  set_map(GL_PIXEL_MAP_I_TO_G, {1, 0});
  set_map(GL_PIXEL_MAP_I_TO_A, {0.8});
  glPixelTransferi(GL_INDEX_OFFSET, 1);
  glPixelTransferf(GL_RED_SCALE, 0);  // Which is for colours that were never indices.
  using Texels = std::array<GLubyte, 16>;
  Texels got{};
  glReadPixels(0, 0, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, got.data());
  EXPECT_EQ(got, (Texels{51, 0, 0, 204, 102, 255, 0, 204, 153, 0, 0, 204, 0, 255, 0, 204}));
  glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 4, 1, 0);
  glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 0, 1, 1);
  glPixelTransferf(GL_RED_SCALE, 1);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, got.data());
  EXPECT_EQ(got, (Texels{153, 0, 0, 204, 102, 255, 0, 204, 153, 0, 0, 204, 0, 255, 0, 204}));
}

TEST_P(ColorIndex, FeedbackGivesOneNumberForAColour) {
  std::array<GLfloat, 5> buffer{};
  glFeedbackBuffer(buffer.size(), GL_3D_COLOR, buffer.data());
  glRenderMode(GL_FEEDBACK);
  glIndexi(77);
  glBegin(GL_POINTS), glVertex2f(1, 0.5), glEnd();
  EXPECT_EQ(glRenderMode(GL_RENDER), 5);
  EXPECT_THAT(buffer, ElementsAre(GL_POINT_TOKEN, 1, 0.5, 0.5, 77));
}

TEST_P(ColorIndex, AWindowOfColoursDoesNotMatch) {
  int attributes[] = {None};
  EXPECT_EQ(glXChooseVisual(display, 0, attributes), nullptr);
  EXPECT_FALSE(glXMakeCurrent(display, make_window(DefaultVisual(display, 0)->visualid, 4, 4), context));
  EXPECT_EQ(take_error(), BadMatch);
}

INSTANTIATE_TEST_SUITE_P(TrueColorScreen, ColorIndex, testing::Values(XKind::full));

class IndexedWindow : public XTest {};

TEST_P(IndexedWindow, ShowsItsIndices) {
  int attributes[] = {GLX_BUFFER_SIZE, 8, GLX_DOUBLEBUFFER, None};
  XVisualInfo* visual = glXChooseVisual(display, 0, attributes);
  ASSERT_NE(visual, nullptr);
  EXPECT_EQ(visual->c_class, PseudoColor);
  const Window window = make_window(visual->visualid, 33, 2);
  ASSERT_TRUE(glXMakeCurrent(display, window, glXCreateContext(display, visual, nullptr, True)));
  XFree(visual);
  glClearIndex(200);
  glClear(GL_COLOR_BUFFER_BIT);
  glIndexi(17);
  glRectf(-1, -1, 1, 0);
  glXSwapBuffers(display, window);
  glXWaitGL();
  XImage* image = XGetImage(display, window, 0, 0, 33, 2, AllPlanes, ZPixmap);
  EXPECT_EQ(XGetPixel(image, 0, 0), 200);
  EXPECT_EQ(XGetPixel(image, 32, 1), 17);
  XDestroyImage(image);
  glXMakeCurrent(display, None, nullptr);
}

INSTANTIATE_TEST_SUITE_P(EightBitScreen, IndexedWindow, testing::Values(XKind::eight_bit));

}  // namespace
}  // namespace telegl::test
