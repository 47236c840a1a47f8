// GLX through the system's libGL, on real X servers.
#include <thread>

#include "glx_fixture.h"

namespace telegl::test {
namespace {

INSTANTIATE_TEST_SUITE_P(OnEachServer, Glx, every_x_kind());

TEST_P(Glx, IsThereWhetherOrNotTheXServerHasIt) {
  int unused = 0;
  EXPECT_EQ(XQueryExtension(display, "GLX", &unused, &unused, &unused), GetParam() == XKind::full);
  int major = 0;
  int minor = 0;
  EXPECT_TRUE(glXQueryVersion(display, &major, &minor));
  EXPECT_EQ(std::pair(major, minor), std::pair(1, 4));
  EXPECT_TRUE(GLX_FUNCTION(glXQueryExtension)(display, nullptr, nullptr));
  EXPECT_STREQ(glXGetClientString(display, GLX_VENDOR), "telegl");
}

TEST_P(Glx, ConfigsAreTheSmallestThatFit) {
  const auto sizes = [&](GLXFBConfig of) {
    return std::vector{attribute(of, GLX_DOUBLEBUFFER), attribute(of, GLX_ALPHA_SIZE),
                       attribute(of, GLX_DEPTH_SIZE), attribute(of, GLX_STENCIL_SIZE),
                       attribute(of, GLX_ACCUM_RED_SIZE)};
  };
  EXPECT_EQ(sizes(choose({})), (std::vector{0, 0, 0, 0, 0}));
  EXPECT_EQ(sizes(choose({GLX_DEPTH_SIZE, 16, GLX_DOUBLEBUFFER, True})), (std::vector{1, 0, 24, 0, 0}));
  EXPECT_EQ(sizes(choose({GLX_ALPHA_SIZE, 1, GLX_ACCUM_BLUE_SIZE, 1})), (std::vector{0, 8, 0, 0, 16}));
  EXPECT_EQ(choose({GLX_STEREO, True}), nullptr);
  EXPECT_EQ(choose({0x7777, 1, GLX_RGBA, True}), choose({}));
}

TEST_P(Glx, VisualsKeepTheirBuffersEvenWhenTheyAreOneVisual) {
  int deep[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1, None};
  int flat[] = {GLX_RGBA, None};
  const std::pair<XVisualInfo*, int> visuals[] = {{glXChooseVisual(display, 0, deep), 1},
                                                  {glXChooseVisual(display, 0, flat), 0}};
  for (const auto& [visual, is_deep] : visuals) {
    ASSERT_TRUE(glXMakeCurrent(display, make_window(visual->visualid, 8, 8),
                               glXCreateContext(display, visual, nullptr, True)));
    EXPECT_EQ(integer(GL_DEPTH_BITS), 24 * is_deep);
    EXPECT_EQ(integer(GL_DOUBLEBUFFER), is_deep);
    XFree(visual);
  }
}

// The larger size takes several messages.
TEST_P(Glx, TheLastSwapIsShownUprightWithNoFurtherCall) {
  for (const auto& [width, height] : {std::pair(33, 20), std::pair(1001, 700)}) {
    const Window window = bound_window(width, height);
    for (const uint32_t color : {green, yellow, green, yellow, blue}) {
      clear_to(color);
      fill(red, 0, 0, 1, 1);
      glXSwapBuffers(display, window);
    }
    const int bottom = height - 1;
    ASSERT_TRUE(eventually([&] { return server.color_at(window, 1, bottom) == blue; }));
    EXPECT_EQ(server.color_at(window, 0, bottom), red);
    EXPECT_EQ(server.color_at(window, width - 1, 0), blue);
  }
}

TEST_P(Glx, TheScreenIsNeverMoreThanTwoFramesBehind) {
  const Window window = bound_window(600, 600);
  for (int frame = 0; frame < 30; ++frame) {
    clear_to(black);
    fill(red, 0, 599, frame + 1, 1);
    glXSwapBuffers(display, window);
    if (frame >= 2) {
      ASSERT_EQ(server.color_at(window, frame - 2, 0), red) << frame;
    }
  }
}

TEST_P(Glx, ShowingNeitherReadsNorChangesState) {
  const Window window = bound_window();
  clear_to(green);
  glPixelStorei(GL_PACK_ROW_LENGTH, 3);
  glPixelTransferf(GL_GREEN_SCALE, 0);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, 0, 0, 0);
  GLuint hits[4];
  glSelectBuffer(4, hits);
  glRenderMode(GL_SELECT);
  glXSwapBuffers(display, window);
  glXWaitGL();
  EXPECT_EQ(glRenderMode(GL_RENDER), 0);
  EXPECT_EQ(server.color_at(window, 30, 10), green);
  EXPECT_EQ(integer(GL_PACK_ROW_LENGTH), 3);
  EXPECT_EQ(integer(GL_READ_BUFFER), GL_BACK);
  EXPECT_EQ(glGetError(), GL_NO_ERROR);
}

TEST_P(Glx, OnlyDrawingToTheFrontIsShownWithoutASwap) {
  const Window window = bound_window();
  clear_to(red);
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), black);
  glDrawBuffer(GL_FRONT);
  clear_to(green);
  glDrawBuffer(GL_BACK);
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), green);
  glPushAttrib(GL_COLOR_BUFFER_BIT);
  glDrawBuffer(GL_FRONT);
  clear_to(blue);
  glPopAttrib();
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), blue);
}

TEST_P(Glx, ASingleBufferedWindowIsShownByFlush) {
  config = choose({GLX_DOUBLEBUFFER, False});
  const Window window = bound_window();
  clear_to(yellow);
  glFlush();
  EXPECT_TRUE(eventually([&] { return server.color_at(window, 5, 5) == yellow; }));
}

TEST_P(Glx, TheFirstFrameAfterAResizeFillsTheWindow) {
  const Window window = bound_window();
  XResizeWindow(display, window, 200, 100);
  glViewport(0, 0, 200, 100);
  clear_to(green);
  glFinish();  // So that the frame cannot be drawn after the swap has noticed the size.
  glXSwapBuffers(display, window);
  glFinish();
  EXPECT_EQ(server.color_at(window, 199, 0), green);

  XResizeWindow(display, window, 10, 10);
  EXPECT_EQ(query(window, GLX_WIDTH), 10U);
  fill(red, 0, 9, 1, 1);
  glXSwapBuffers(display, window);
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), red);
}

TEST_P(Glx, AResizeIsFollowedWithoutGlViewport) {
  const Window window = bound_window();
  XResizeWindow(display, window, 90, 80);
  EXPECT_TRUE(eventually([&] {
    clear_to(blue);
    glXSwapBuffers(display, window);
    return server.color_at(window, 89, 79) == blue;
  }));
}

TEST_P(Glx, APixmapHasItsPictureAfterFlush) {
  const Pixmap pixmap = make_pixmap(7, 5);
  bind(glXCreatePixmap(display, config, pixmap, nullptr));
  clear_to(blue);
  fill(red, 6, 0, 1, 1);
  glFlush();
  EXPECT_EQ(server.color_at(pixmap, 0, 0), blue);
  EXPECT_EQ(server.color_at(pixmap, 6, 4), red);
}

TEST_P(Glx, PixelsAreCopiedFromTheReadDrawable) {
  const GLXPbuffer pbuffer = make_pbuffer(4, 4);
  GLXContext context = bind(pbuffer);
  clear_to(yellow);
  const Window window = make_window(attribute(config, GLX_VISUAL_ID), 4, 4);
  const GLXWindow drawable = glXCreateWindow(display, config, window, nullptr);
  ASSERT_TRUE(glXMakeContextCurrent(display, drawable, pbuffer, context));
  glCopyPixels(0, 0, 4, 4, GL_COLOR);
  glXSwapBuffers(display, drawable);
  glFinish();
  EXPECT_EQ(server.color_at(window, 3, 3), yellow);
}

TEST_P(Glx, AWindowMayBeDestroyedUnderItsFrames) {
  const Window window = bound_window();
  glXSwapBuffers(display, window);
  XDestroyWindow(display, window);
  for (int frame = 0; frame < 4; ++frame) glXSwapBuffers(display, window);
  glFinish();
  EXPECT_EQ(take_error(), Success);
  EXPECT_FALSE(glXMakeCurrent(display, window, make_context()));
  EXPECT_EQ(take_error(), code_of(bad_drawable));
}

TEST_P(Glx, AContextIsCurrentInOneThreadAtATime) {
  const GLXPbuffer pbuffer = make_pbuffer(4, 4);
  GLXContext context = bind(pbuffer);
  std::thread([&] { EXPECT_FALSE(glXMakeCurrent(display, pbuffer, context)); }).join();
  EXPECT_EQ(take_error(), BadAccess);
  glXMakeCurrent(display, None, nullptr);
  std::thread([&] { EXPECT_TRUE(glXMakeCurrent(display, pbuffer, context)); }).join();
  EXPECT_TRUE(glXMakeCurrent(display, pbuffer, context));
}

TEST_P(Glx, CopyingAContextTakesTheGroupsInTheMask) {
  const Window window = bound_window();
  glClearColor(0, 1, 0, 1);
  glEnable(GL_SCISSOR_TEST);
  glScissor(0, 0, 0, 0);
  GLXContext copy = make_context();
  glXCopyContext(display, glXGetCurrentContext(), copy, GL_COLOR_BUFFER_BIT);
  ASSERT_TRUE(glXMakeCurrent(display, window, copy));
  EXPECT_FALSE(glIsEnabled(GL_SCISSOR_TEST));
  glClear(GL_COLOR_BUFFER_BIT);
  glXSwapBuffers(display, window);
  glFinish();
  EXPECT_EQ(server.color_at(window, 0, 0), green);
  glXCopyContext(display, make_context(), copy, GL_ALL_ATTRIB_BITS);
  EXPECT_EQ(take_error(), BadAccess);
}

TEST_P(Glx, AFontsListsDrawWhatXDraws) {
  constexpr int width = 24;
  constexpr int height = 16;
  constexpr int baseline = 4;
  const Font font = XLoadFont(display, "fixed");
  const Pixmap expected = make_pixmap(width, height);
  XGCValues values{.font = font};
  GC pen = XCreateGC(display, expected, GCFont, &values);
  XFillRectangle(display, expected, pen, 0, 0, width, height);
  XSetForeground(display, pen, WhitePixel(display, 0));
  XDrawString(display, expected, pen, 0, height - baseline, "Q g!", 4);
  XFreeGC(display, pen);

  const Window window = bound_window(width, height);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 99);
  glXUseXFont(font, ' ', 96, 1000 + ' ');
  EXPECT_EQ(integer(GL_UNPACK_ROW_LENGTH), 99);
  clear_to(black);
  glRasterPos2f(-1, -1 + 2.F * baseline / height);
  glListBase(1000);
  glCallLists(4, GL_UNSIGNED_BYTE, "Q g!");
  glXSwapBuffers(display, window);
  glFinish();
  for (int y = 0; y < height; ++y)
    for (int x = 0; x < width; ++x)
      ASSERT_EQ(server.color_at(window, x, y), server.color_at(expected, x, y)) << x << "," << y;

  glNewList(1, GL_COMPILE);
  glXUseXFont(font, ' ', 1, 2);
  EXPECT_EQ(take_error(), code_of(bad_context_state));
}

TEST_P(Glx, MakesAContextOfTheApiAndVersionThatAreAskedFor) {
  const Window window = make_window(attribute(config, GLX_VISUAL_ID), 4, 4);
  const auto version_for = [&](int profile, int major) {
    const int attributes[] = {GLX_CONTEXT_PROFILE_MASK_ARB, profile, GLX_CONTEXT_MAJOR_VERSION_ARB, major,
                              None};
    GLXContext context = GLX_FUNCTION(glXCreateContextAttribsARB)(display, config, nullptr, True, attributes);
    EXPECT_TRUE(glXMakeCurrent(display, window, context));
    glXDestroyContext(display, context);
    return std::string(reinterpret_cast<const char*>(glGetString(GL_VERSION)));
  };
  EXPECT_THAT(version_for(GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB, 2),
              testing::StartsWith("3.3 (Compatibility"));
  EXPECT_THAT(version_for(GLX_CONTEXT_ES_PROFILE_BIT_EXT, 1), testing::StartsWith("OpenGL ES-CM 1.1 "));
  EXPECT_THAT(version_for(GLX_CONTEXT_ES_PROFILE_BIT_EXT, 2), testing::StartsWith("OpenGL ES 2.0 "));
  EXPECT_THAT(version_for(GLX_CONTEXT_ES_PROFILE_BIT_EXT, 3), testing::StartsWith("OpenGL ES 3.0 "));
}

TEST_P(Glx, RefusesContextsThatItCannotMake) {
  const std::pair<std::vector<int>, int> refusals[] = {
      {{GLX_CONTEXT_MAJOR_VERSION_ARB, 4, None}, code_of(bad_fbconfig)},
      {{GLX_CONTEXT_MINOR_VERSION_ARB, 9, None}, BadMatch},
      {{GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT, None},
       code_of(bad_profile)},
      {{GLX_CONTEXT_FLAGS_ARB, 64, None}, BadValue},
      {{GLX_RENDER_TYPE, GLX_COLOR_INDEX_TYPE, None}, BadMatch}};
  for (const auto& [attributes, error] : refusals) {
    EXPECT_EQ(GLX_FUNCTION(glXCreateContextAttribsARB)(display, config, nullptr, True, attributes.data()),
              nullptr);
    EXPECT_EQ(take_error(), error) << attributes[0];
  }
}

TEST_P(Glx, RefusesDrawablesThatItCannotMake) {
  const Window window = make_window(attribute(config, GLX_VISUAL_ID), 4, 4);
  const GLXWindow drawable = glXCreateWindow(display, config, window, nullptr);
  glXCreateWindow(display, config, window, nullptr);
  EXPECT_EQ(take_error(), BadAlloc);
  glXCreatePixmap(display, config, window, nullptr);
  EXPECT_EQ(take_error(), BadPixmap);
  glXCreatePixmap(display, config, XCreatePixmap(display, window, 4, 4, 1), nullptr);
  EXPECT_EQ(take_error(), BadMatch);
  make_pbuffer(1 << 20, 1);
  EXPECT_EQ(take_error(), BadAlloc);
  glXDestroyPbuffer(display, drawable);
  EXPECT_EQ(take_error(), code_of(bad_pbuffer));
}

TEST_P(Glx, TheThreeSwapControlsSetOneInterval) {
  EXPECT_EQ(GLX_FUNCTION(glXSwapIntervalSGI)(1), GLX_BAD_CONTEXT);
  const Window window = bound_window();
  EXPECT_EQ(GLX_FUNCTION(glXSwapIntervalSGI)(0), GLX_BAD_VALUE);
  EXPECT_EQ(GLX_FUNCTION(glXSwapIntervalSGI)(2), Success);
  EXPECT_EQ(GLX_FUNCTION(glXGetSwapIntervalMESA)(), 2);
  EXPECT_EQ(GLX_FUNCTION(glXSwapIntervalMESA)(0), Success);
  EXPECT_EQ(query(window, GLX_SWAP_INTERVAL_EXT), 0U);
  GLX_FUNCTION(glXSwapIntervalEXT)(display, window, 3);
  EXPECT_EQ(query(window, GLX_SWAP_INTERVAL_EXT), 3U);
  GLX_FUNCTION(glXSwapIntervalEXT)(display, window, -1);
  EXPECT_EQ(take_error(), BadValue);
}

}  // namespace
}  // namespace telegl::test
