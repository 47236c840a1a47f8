#include "client-shim/examples/feedback/window.h"

#include <GL/glx.h>

#include <stdexcept>

namespace telegl::examples {
namespace {

using OwnedDisplay = std::unique_ptr<Display, decltype(&XCloseDisplay)>;

class X11Window final : public GlWindow {
 public:
  X11Window(OwnedDisplay owned, Size size, const char* title) : display_(std::move(owned)) {
    Display* display = display_.get();
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None};
    const std::unique_ptr<XVisualInfo, decltype(&XFree)> visual(
        glXChooseVisual(display, DefaultScreen(display), wanted), XFree);
    context_ = visual ? glXCreateContext(display, visual.get(), nullptr, True) : nullptr;
    if (!context_) throw std::runtime_error("GLX offers no double-buffered context with a depth buffer");

    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes{.event_mask = KeyPressMask,
                                    .colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    window_ = XCreateWindow(display, root, 0, 0, size.width, size.height, 0, visual->depth, InputOutput,
                            visual->visual, CWEventMask | CWColormap | CWBorderPixel, &attributes);
    XSizeHints fixed{.flags = PMinSize | PMaxSize,
                     .min_width = size.width,
                     .min_height = size.height,
                     .max_width = size.width,
                     .max_height = size.height};
    XSetWMNormalHints(display, window_, &fixed);
    Atom close_request = XInternAtom(display, "WM_DELETE_WINDOW", False);
    XSetWMProtocols(display, window_, &close_request, 1);
    XStoreName(display, window_, title);
    XMapWindow(display, window_);
    glXMakeCurrent(display, window_, context_);
  }

  ~X11Window() override {
    glXMakeCurrent(display_.get(), None, nullptr);
    glXDestroyContext(display_.get(), context_);
  }

  bool swap() override {
    glXSwapBuffers(display_.get(), window_);
    XEvent event;
    return !XCheckTypedEvent(display_.get(), KeyPress, &event) &&
           !XCheckTypedEvent(display_.get(), ClientMessage, &event);
  }

 private:
  OwnedDisplay display_;
  GLXContext context_ = nullptr;
  Window window_ = None;
};

}  // namespace

std::unique_ptr<GlWindow> GlWindow::open(Size size, const char* title) {
  OwnedDisplay display(XOpenDisplay(nullptr), XCloseDisplay);
  return display ? std::make_unique<X11Window>(std::move(display), size, title) : nullptr;
}

}  // namespace telegl::examples
