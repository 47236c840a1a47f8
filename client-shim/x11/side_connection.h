// The shim's own connection to an X server, and the thread that serves it. Frames arrive while the program is
// busy or idle, so they cannot use its Xlib display.
//
// While the program holds a grab (XGrabServer), the X server answers no other connection, and lets none be
// made. So only this connection's own thread ever waits for it without limit. Any thread may post work to it.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "client-shim/connection/host_process.h"
#include "client-shim/x11/requests.h"
#include "render-core/maths/rect.h"

namespace telegl::shim::x11 {

class SideConnection {
 public:
  using Job = std::function<void(xcb_connection_t*)>;
  using Ticket = uint64_t;  // Jobs are numbered from 1, and run in order.

  struct WindowState {
    Size size;
    bool destroyed = false;
    const void* painter = nullptr;  // Whose last frame it shows, if none of that has been lost.
    uint64_t resizes = 0;           // How many events have given its size.
  };

  // Shared by all who name the same display. It does not wait for the X server.
  static std::shared_ptr<SideConnection> open(const std::string& display_name);
  SideConnection();
  ~SideConnection();

  // For a job to ask.
  bool can_share_memory() const { return can_share_memory_; }

  Ticket post(Job job);
  // Returns true once the X server has carried out the job's requests, and false if the connection is held
  // up. That is what it is taken to be if the X server answers on `program`, the program's own connection,
  // and yet not on this one within `patience`.
  bool wait(Ticket ticket, xcb_connection_t* program, std::chrono::duration<double> patience);
  // It stays so until the jobs that it had then are done, or for ever if it has ended: been refused, or
  // broken.
  bool is_held_up();
  bool has_ended();

  // From now on, and while the result lives, events keep the window's state up to date.
  std::shared_ptr<WindowState> watch(xcb_window_t window, Size size);
  // The state after the events that have arrived. It does not wait.
  WindowState latest(const WindowState& watched);
  // Brings the state up to date by a round trip on `xcb`, for when events cannot have.
  void measure(xcb_connection_t* xcb, xcb_window_t window, WindowState& watched);
  // Makes `painter` the window's, and returns whether it already was.
  bool repaint(WindowState& watched, const void* painter);

 private:
  void serve(const std::string& display_name);
  bool run_next_job();
  void wake() const;
  void close();
  // For these two the caller holds the mutex.
  void receive();
  void take_event(const xcb_generic_event_t& event);

  const int wake_descriptor_;
  std::optional<CloseOnFork> private_wake_descriptor_{wake_descriptor_};
  bool can_share_memory_ = false;

  std::mutex mutex_;  // Guards all below, and the states of the windows.
  std::condition_variable progressed_;
  xcb_connection_t* xcb_ = nullptr;  // While it is connected.
  std::deque<Job> jobs_;
  std::deque<unsigned> fences_;  // The sequence number of a request that follows each job that has run.
  Ticket posted_ = 0, done_ = 0, held_up_until_ = 0;
  bool is_closing_ = false, has_ended_ = false;
  std::map<xcb_window_t, std::weak_ptr<WindowState>> windows_;
};

}  // namespace telegl::shim::x11
