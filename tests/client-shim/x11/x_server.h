// An Xvfb of the test's own, and a connection through which to see what is on its screen.
#pragma once

#include <gmock/gmock.h>

#include <cstdint>

#include "tests/support/child_process.h"

// After GoogleTest, whose names Xlib's macros would replace.
#include <X11/Xlib.h>
#include <X11/Xutil.h>

namespace telegl::test {

// 0xRRGGBB. These survive a 16-bit screen unchanged.
inline constexpr uint32_t black = 0x000000;
inline constexpr uint32_t red = 0xFF0000;
inline constexpr uint32_t green = 0x00FF00;
inline constexpr uint32_t blue = 0x0000FF;
inline constexpr uint32_t yellow = 0xFFFF00;

enum class XKind {
  full,
  bare,         // Without GLX and MIT-SHM, as a thin client's may be.
  sixteen_bit,  // Without GLX too.
  eight_bit,    // With colour maps.
  thirty_bit,
};

// Counting from the top.
uint32_t color_at(Display* display, Drawable drawable, int x, int y);

class XServer {
 public:
  // Started on first use, and shared by the tests that follow.
  static XServer& of_kind(XKind kind);
  explicit XServer(XKind kind);
  ~XServer();

  const std::string& name() const { return name_; }
  // It is asked on a connection that no GL program uses.
  uint32_t color_at(Drawable drawable, int x, int y) const {
    return test::color_at(observer_, drawable, x, y);
  }
  uint32_t screen_color_at(int x, int y) const { return color_at(DefaultRootWindow(observer_), x, y); }

 private:
  ChildProcess process_;
  std::string name_;
  Display* observer_ = nullptr;
};

inline auto every_x_kind() { return testing::Values(XKind::full, XKind::bare, XKind::sixteen_bit); }

// Gives a test a display of its own, and keeps the X errors that it raises.
class XTest : public testing::TestWithParam<XKind> {
 protected:
  XTest();
  ~XTest() override;

  // Mapped, at the screen's corner.
  Window make_window(VisualID visual, int width, int height) const;
  Pixmap make_pixmap(int width, int height) const;
  // The code of the last error since this was last asked, or Success.
  int take_error() const;

  XServer& server = XServer::of_kind(GetParam());
  Display* display = XOpenDisplay(server.name().c_str());
};

void clear_to(uint32_t color);
// Counting from the bottom, as GL does.
void fill(uint32_t color, int x, int y, int width, int height);

}  // namespace telegl::test
