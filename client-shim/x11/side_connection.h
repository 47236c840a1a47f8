// The shim's own connection to an X server. Frames arrive on a thread that the program knows nothing of, so
// they cannot use its Xlib display; and errors on this connection never reach its handler.
// Any thread may use it.
#pragma once

#include <xcb/xcb.h>

#include <cstdlib>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "client-shim/connection/host_process.h"
#include "render-core/state/rect.h"

namespace telegl::shim::x11 {

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};
template <class T>
using Owned = std::unique_ptr<T, Free>;

class SideConnection {
 public:
  struct WindowState {
    Size size;
    bool destroyed = false;
    const void* painter = nullptr;  // Whose last frame it shows, if none of that has been lost.
  };

  // Shared by all who name the same display. Throws std::runtime_error if the X server refuses it.
  static std::shared_ptr<SideConnection> open(const std::string& display_name);
  explicit SideConnection(const std::string& display_name);

  xcb_connection_t* xcb() const { return xcb_.get(); }
  bool can_share_memory() const { return can_share_memory_; }

  // The reply, or null after an error.
  template <class Reply, class Cookie>
  Owned<Reply> await(Reply* (*get_reply)(xcb_connection_t*, Cookie, xcb_generic_error_t**),
                     Cookie cookie) const {
    xcb_generic_error_t* error = nullptr;
    Owned<Reply> reply(get_reply(xcb(), cookie, &error));
    std::free(error);
    return reply;
  }
  auto ask(auto get_reply, auto request, auto... arguments) const {
    return await(get_reply, request(xcb(), arguments...));
  }

  // From now on, and while the result lives, events keep the window's state up to date.
  std::shared_ptr<WindowState> watch(xcb_window_t window);
  // The state after the events that have arrived. It does not wait.
  WindowState latest(const WindowState& watched);
  // The same after a round trip.
  WindowState measure(xcb_window_t window, WindowState& watched);

  // Makes `painter` the window's, and returns whether it already was.
  bool repaint(WindowState& watched, const void* painter);

  // Refreshes a second of the screen's fastest monitor. Zero for one that has none, such as Xvfb.
  double refresh_rate(xcb_window_t window) const;

 private:
  bool has(xcb_extension_t& extension) const;
  void take_events();

  std::unique_ptr<xcb_connection_t, void (*)(xcb_connection_t*)> xcb_;
  std::optional<CloseOnFork> private_descriptor_;
  bool can_share_memory_ = false;
  std::mutex mutex_;  // Guards the map and the states in it.
  std::map<xcb_window_t, std::weak_ptr<WindowState>> windows_;
};

}  // namespace telegl::shim::x11
