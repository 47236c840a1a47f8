#include "x_server.h"

#include <GL/gl.h>

#include <map>
#include <stdexcept>
#include <utility>

namespace telegl::test {
namespace {

int last_error = Success;

std::vector<std::string> xvfb_command(XKind kind) {
  const std::string depth = kind == XKind::sixteen_bit  ? "16"
                            : kind == XKind::eight_bit  ? "8"
                            : kind == XKind::thirty_bit ? "30"
                                                        : "24";
  std::vector<std::string> command = {"Xvfb",     "-displayfd", "1", "-nolisten",        "tcp",
                                      "-noreset", "-screen",    "0", "1024x768x" + depth};
  if (kind != XKind::full) command.insert(command.end(), {"-extension", "GLX"});
  if (kind == XKind::bare) command.insert(command.end(), {"-extension", "MIT-SHM"});
  return command;
}

}  // namespace

XServer& XServer::of_kind(XKind kind) {
  static std::map<XKind, XServer> servers;
  return servers.try_emplace(kind, kind).first->second;
}

// `telegl run` has hidden the drivers without which Xvfb leaves GLX out.
XServer::XServer(XKind kind)
    : process_(xvfb_command(kind), {{"LIBGL_DRIVERS_PATH", std::nullopt},
                                    {"LD_LIBRARY_PATH", std::nullopt},
                                    {"__GLX_VENDOR_LIBRARY_NAME", std::nullopt}}) {
  eventually([&] { return process_.output().ends_with('\n') || !process_.running(); });
  name_ = ":" + process_.output().substr(0, process_.output().find('\n'));
  if (process_.running()) observer_ = XOpenDisplay(name_.c_str());
  if (!observer_) throw std::runtime_error("Xvfb did not start. It wrote:\n" + process_.errors());
}

XServer::~XServer() {
  XCloseDisplay(observer_);
  process_.kill(SIGTERM);  // Which lets it remove its socket.
  process_.wait();
}

uint32_t color_at(Display* display, Drawable drawable, int x, int y) {
  XImage* image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
  if (!image) throw std::runtime_error("the X server gave no image");
  const unsigned long pixel = XGetPixel(image, 0, 0);
  XDestroyImage(image);
  const Visual& visual = *DefaultVisual(display, 0);
  const auto channel = [&](unsigned long mask) { return static_cast<uint32_t>((pixel & mask) * 255 / mask); };
  return channel(visual.red_mask) << 16 | channel(visual.green_mask) << 8 | channel(visual.blue_mask);
}

XTest::XTest() {
  XSetErrorHandler([](Display*, XErrorEvent* error) { return last_error = error->error_code; });
}

XTest::~XTest() {
  EXPECT_EQ(take_error(), Success);
  XCloseDisplay(display);
}

Window XTest::make_window(VisualID visual, int width, int height) const {
  XVisualInfo wanted{.visualid = visual};
  int count = 0;
  XVisualInfo* info = XGetVisualInfo(display, VisualIDMask, &wanted, &count);
  if (!info) throw std::runtime_error("the screen has no such visual");
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes{.colormap = XCreateColormap(display, root, info->visual, AllocNone)};
  const Window window = XCreateWindow(display, root, 0, 0, width, height, 0, info->depth, InputOutput,
                                      info->visual, CWColormap | CWBackPixel | CWBorderPixel, &attributes);
  XFree(info);
  XMapWindow(display, window);
  return window;
}

Pixmap XTest::make_pixmap(int width, int height) const {
  return XCreatePixmap(display, DefaultRootWindow(display), width, height, DefaultDepth(display, 0));
}

int XTest::take_error() const {
  XSync(display, False);
  return std::exchange(last_error, Success);
}

void clear_to(uint32_t color) {
  glClearColor((color >> 16) / 255.F, (color >> 8 & 0xFF) / 255.F, (color & 0xFF) / 255.F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

void fill(uint32_t color, int x, int y, int width, int height) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(x, y, width, height);
  clear_to(color);
  glDisable(GL_SCISSOR_TEST);
}

}  // namespace telegl::test
