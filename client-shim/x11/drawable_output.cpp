// Asks for the frames of a window or a pixmap, and keeps the number that are on their way in bounds.
#include <X11/Xlib-xcb.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <thread>
#include <utility>

#include "client-shim/connection/traffic.h"
#include "client-shim/gl/binding.h"
#include "client-shim/x11/drawables.h"
#include "client-shim/x11/painter.h"

namespace telegl::shim::x11 {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// With two frames on their way, one is drawn while the other is shown. A long link gets one more for each
// `frame_period` of its round trip, for as long as the oldest is no more than `most_lateness` overdue.
// They are added gradually, since the first frames are large and the link's speed is not yet known.
constexpr size_t fewest_frames = 2, most_frames = 8;
constexpr Seconds frame_period = 12ms, most_lateness = 50ms;
// Anyone may draw over a window without our hearing of it, so this often all of a frame is shown.
constexpr auto repaint_period = 250ms;
// How long the side connection may lag behind the program's before it is taken to be held up by a grab. Less
// freezes the desktop for less, and more seldom mistakes a busy machine for a grab, which costs a frame's
// work.
constexpr Seconds least_patience = 100ms;

class DrawableOutput final : public Output, public std::enable_shared_from_this<DrawableOutput> {
 public:
  DrawableOutput(::Display* display, const DrawableInfo& drawable)
      : display_(display),
        display_xcb_(XGetXCBConnection(display)),
        drawable_(drawable),
        side_(SideConnection::open(XDisplayString(display))),
        painter_(std::make_shared<Painter>(side_, drawable)) {
    if (!drawable.is_window) return;
    window_ = side_->watch(drawable.id, drawable.size);
    refresh_rate_ = refresh_rate(display, drawable.id);
    measure();
  }

  wire::FrameFormat format() const override { return drawable_.format.value_or(wire::FrameFormat::index8); }
  Size known_size() override { return window_ ? side_->latest(*window_).size : drawable_.size; }
  bool gone() override { return window_ && side_->latest(*window_).destroyed; }

  void leave_window_system() override { display_ = nullptr; }

  Size measure() override {
    catch_up_with_program();
    // Events come before the answer to any later request.
    if (window_ && (side_->is_held_up() || !wait_for(side_->post([](xcb_connection_t*) {}))))
      measure_on_program_connection();
    return known_size();
  }

  void throttle(Seconds round_trip) override {
    swapped_ = Clock::now();
    // It may have resized the window, or taken a grab that would keep this frame off the screen.
    if (next_request() != last_.next_request) measure();
    const size_t window = std::min(
        fewest_frames + std::min(static_cast<size_t>(round_trip / frame_period), landed_ / 2), most_frames);
    while (flights_.size() >= fewest_frames) {
      const Flight& oldest = flights_.front();
      const bool is_late = Clock::now() - oldest.start > round_trip + most_lateness;
      if (flights_.size() < window && !is_late && !frame_ring_[0].block &&
          !(std::unique_lock(mutex_), oldest.has_arrived))
        break;
      land_oldest();
    }
    if (window_ && side_->is_held_up()) measure_on_program_connection();
  }

  void pace(int refreshes) override {
    if (refreshes == 0 || refresh_rate_ == 0) return;
    const Seconds interval(refreshes / refresh_rate_);
    last_swap_ = std::max(Clock::now(), last_swap_ + std::chrono::duration_cast<Clock::duration>(interval));
    std::this_thread::sleep_until(last_swap_);
  }

  void show(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size) override {
    const auto frame = std::make_shared<Frame>();
    frame->size = size;
    frame->row_bytes = wire::frame_row_bytes(format(), size.width);
    frame->pixel_bytes = wire::frame_pixel_bytes(format());
    const bool is_held_up = side_->is_held_up();
    frame->is_taken_over = is_held_up;
    FrameRequest request{{surface, source, format()}, size.width, size.height};
    request.wants_whole = !shows_last_frame(surface, size) || is_held_up;
    if (window_) offer_reply_buffer(connection, frame->row_bytes * size.height, request);
    frame->block = request.reply_buffer;
    request.receiver = std::make_shared<Arrival>(
        shared_from_this(), flights_.emplace_back(Flight{frame, swapped_, Clock::now()}));
    present_after_pending_calls(connection, request);
    // Nothing tells a program when a pixmap is ready, and many use it straight after glFlush. And only the
    // program's own thread can draw a frame that is taken over.
    if (!window_ || is_held_up) finish();
  }

  void finish() override {
    while (!flights_.empty()) land_oldest();
  }

 private:
  struct Flight {
    std::shared_ptr<Frame> frame;
    Clock::time_point swapped;
    Clock::time_point start;
    bool has_arrived = false;
    bool is_whole = false;
    SideConnection::Ticket ticket = 0;
  };

  // Frames take turns in two, so that the server fills one while the X server reads the other.
  struct SharedFrame {
    std::shared_ptr<SharedBlock> block;
    uint32_t filled_in = 0;  // The number of the frame that it holds.
  };

  struct Arrival final : FrameReceiver {
    Arrival(std::shared_ptr<DrawableOutput> output, Flight& flight)
        : output(std::move(output)), flight(flight) {}

    void changed(const wire::Region& part, const std::byte* rows) override {
      output->painter_->add(*flight.frame, part, rows);
    }
    void end(bool whole) override {
      const auto ticket = whole && !flight.frame->is_taken_over ? output->painter_->post(flight.frame) : 0;
      if (whole) Traffic::of_process().note_frame_shown(Clock::now() - flight.swapped);
      std::unique_lock lock(output->mutex_);
      flight.has_arrived = true;
      flight.is_whole = whole;
      flight.ticket = ticket;
      lock.unlock();
      output->arrived_.notify_all();
    }

    std::shared_ptr<DrawableOutput> output;
    Flight& flight;
  };

  // Null once the program has closed it.
  xcb_connection_t* program_connection() const { return display_ ? display_xcb_ : nullptr; }

  bool wait_for(SideConnection::Ticket ticket) {
    return side_->wait(ticket, program_connection(), patience_);
  }

  void measure_on_program_connection() {
    if (xcb_connection_t* program = program_connection()) side_->measure(program, drawable_.id, *window_);
  }

  // A frame must not overtake what the program has asked of X, such as mapping or clearing the window.
  // A program that only draws with GL has asked nothing, and pays nothing.
  void catch_up_with_program() {
    ::Display* display = display_;
    if (display && XLastKnownRequestProcessed(display) + 1 != XNextRequest(display)) XSync(display, False);
  }

  unsigned long next_request() const {
    ::Display* display = display_;
    return display ? XNextRequest(display) : 0;
  }

  // Whether it is enough to show what has changed.
  bool shows_last_frame(wire::SurfaceId surface, Size size) {
    const LastFrame now{surface, size, next_request()};
    if (now.surface != last_.surface || now.size != last_.size) {
      finish();
      frame_ring_ = {};
    }
    const bool is_intact = window_ && side_->repaint(*window_, this);
    if (std::exchange(last_, now) == now && is_intact && Clock::now() - last_repaint_ < repaint_period)
      return true;
    last_repaint_ = Clock::now();
    return false;
  }

  void offer_reply_buffer(Connection& connection, size_t bytes, FrameRequest& request) {
    if (!frame_ring_[0].block) {
      for (SharedFrame& slot : frame_ring_) slot = {connection.shared_block(bytes)};
      if (!frame_ring_[1].block) frame_ring_ = {};
      if (!frame_ring_[0].block) return;
      finish();
      request.wants_whole = true;
    }
    SharedFrame& slot = frame_ring_[++shared_frames_ % frame_ring_.size()];
    request.reply_buffer = slot.block;
    request.presentation.age = slot.filled_in != 0 ? shared_frames_ - slot.filled_in : 0;
    slot.filled_in = shared_frames_;
  }

  const Flight& await_oldest() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [&] { return flights_.front().has_arrived; });
    return flights_.front();
  }

  void land_oldest() {
    const Flight& oldest = await_oldest();
    if (oldest.frame->is_taken_over || !wait_for(oldest.ticket)) return take_over();
    painter_->recycle(*oldest.frame);
    flights_.pop_front();
    ++landed_;
  }

  // Lands every frame on the program's own connection, which is the one that a grab of its own leaves
  // working.
  void take_over() {
    for (const Flight& flight : flights_) flight.frame->is_taken_over = true;
    xcb_connection_t* program = program_connection();
    if (program) painter_->revoke(program);
    for (; !flights_.empty(); flights_.pop_front()) {
      const Flight& oldest = await_oldest();
      const auto start = Clock::now();
      if (program && oldest.is_whole) painter_->paint_now(program, *oldest.frame);
      // A distant X server may simply need that long for each of the frames that are on their way.
      patience_ = least_patience + 2 * fewest_frames * Seconds(Clock::now() - start);
    }
  }

  struct LastFrame {
    wire::SurfaceId surface = 0;
    Size size;
    unsigned long next_request = 0;  // Of the program's own to the X server.
    bool operator==(const LastFrame&) const = default;
  };

  std::atomic<::Display*> display_;
  xcb_connection_t* const display_xcb_;
  const DrawableInfo drawable_;
  const std::shared_ptr<SideConnection> side_;
  const std::shared_ptr<Painter> painter_;
  std::shared_ptr<SideConnection::WindowState> window_;  // Null for a pixmap.
  double refresh_rate_ = 0;
  std::atomic<Seconds> patience_{least_patience};
  Clock::time_point last_swap_;
  Clock::time_point swapped_ = Clock::now();  // When the program asked for the next frame.
  Clock::time_point last_repaint_;
  LastFrame last_;
  std::array<SharedFrame, fewest_frames> frame_ring_;
  uint32_t shared_frames_ = 0;
  size_t landed_ = 0;

  std::mutex mutex_;  // Guards what the connection's thread writes in a flight.
  std::condition_variable arrived_;
  std::deque<Flight> flights_;
};

}  // namespace

std::shared_ptr<Output> make_output(::Display* display, const DrawableInfo& drawable) {
  return make_process_owned<DrawableOutput>(display, drawable);
}

}  // namespace telegl::shim::x11
