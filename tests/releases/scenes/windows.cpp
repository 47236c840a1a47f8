// Scenes that need GLX: a window's frames, and the buffers that no EGL config has.
#include <GL/glx.h>

#include <stdexcept>
#include <string_view>

#include "scenes.h"

namespace telegl::scenes {
namespace {

// A context that is current, on a window the size of a sheet.
struct GlxWindow {
  explicit GlxWindow(std::vector<int> wanted) {
    wanted.push_back(None);
    visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted.data()) : nullptr;
    if (!visual) throw std::runtime_error("the X server has no visual for the scene");
    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes{.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    window = XCreateWindow(display, root, 0, 0, sheet_width, sheet_height, 0, visual->depth, InputOutput,
                           visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    context = glXCreateContext(display, visual, nullptr, True);
    if (!glXMakeCurrent(display, window, context) ||
        std::string_view(glXGetClientString(display, GLX_VENDOR)) != "telegl")
      throw std::runtime_error("telegl gives no GLX context");
    end_sheet();
  }

  ~GlxWindow() {
    glFinish();
    glXMakeCurrent(display, None, nullptr);
    glXDestroyContext(display, context);
    XFree(visual);
    XCloseDisplay(display);
  }

  void swap() const { glXSwapBuffers(display, window); }

  Display* display = XOpenDisplay(nullptr);
  XVisualInfo* visual = nullptr;
  Window window = None;
  GLXContext context = nullptr;
};

}  // namespace

void window_frames() {
  const GlxWindow shown({GLX_RGBA, GLX_DOUBLEBUFFER});
  // Most tiles keep one colour, and so are left out of later frames.
  const auto animate = [&] {
    for (const int x : {0, 0, 20, 70, 90}) {
      glClear(GL_COLOR_BUFFER_BIT);
      glViewport(x, x / 2, cell_side, cell_side);
      triangle();
      shown.swap();
    }
  };
  animate();
  XResizeWindow(shown.display, shown.window, 203, 131);
  glXWaitX();
  animate();
  glDrawBuffer(GL_FRONT);
  glRectf(-1, 0, 1, 1);
  glFinish();

  GLXContext copy = glXCreateContext(shown.display, shown.visual, nullptr, True);
  glColor3f(1, 1, 0);
  glXCopyContext(shown.display, shown.context, copy, GL_CURRENT_BIT);
  glXMakeCurrent(shown.display, shown.window, copy);
  glClear(GL_COLOR_BUFFER_BIT);
  square();
  shown.swap();
  glXDestroyContext(shown.display, copy);

  int count = 0;
  GLXFBConfig* configs =
      glXChooseFBConfig(shown.display, DefaultScreen(shown.display),
                        integers({GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_DOUBLEBUFFER, True, None}), &count);
  const GLXPbuffer pbuffer =
      glXCreatePbuffer(shown.display, *configs,
                       integers({GLX_PBUFFER_WIDTH, sheet_width, GLX_PBUFFER_HEIGHT, sheet_height, None}));
  XFree(configs);
  glXMakeCurrent(shown.display, pbuffer, shown.context);
  glDrawBuffer(GL_BACK);
  triangle();
  glXSwapBuffers(shown.display, pbuffer);
  glReadBuffer(GL_FRONT);
  read_pixels();
}

void accumulation() {
  const GlxWindow shown({GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ACCUM_RED_SIZE, 16});
  glClearAccum(0.1F, 0, 0.2F, 0);
  glClear(GL_ACCUM_BUFFER_BIT);
  glViewport(20, 20, 2 * cell_side, 2 * cell_side);
  for (int exposure = 0; exposure < 3; ++exposure) {
    glClear(GL_COLOR_BUFFER_BIT);
    glRotatef(20, 0, 0, 1);
    square();
    glAccum(GL_ACCUM, 0.3F);
  }
  glAccum(GL_MULT, 0.8F);
  glAccum(GL_ADD, 0.05F);
  glAccum(GL_RETURN, 1.1F);
  shown.swap();
}

// For a screen of 8 bits.
void color_indices() {
  const GlxWindow shown({GLX_DOUBLEBUFFER, GLX_BUFFER_SIZE, 8});
  glClearIndex(9);
  glClear(GL_COLOR_BUFFER_BIT);
  glIndexf(200);
  cell([] { square(); });
  cell([] { glIndexMask(0xF0), square(); });
  cell([] { glEnable(GL_INDEX_LOGIC_OP), glLogicOp(GL_XOR), square(); });
  cell([] {
    glPixelTransferi(GL_INDEX_OFFSET, 3);
    glDrawPixels(24, 24, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, pattern(6, 24).data());
  });
  cell([] {
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glMaterialfv(GL_FRONT, GL_COLOR_INDEXES, floats({16, 90, 120}));
    sphere();
  });
  read_pixels(GL_COLOR_INDEX, GL_UNSIGNED_BYTE);
  shown.swap();
}

}  // namespace telegl::scenes
