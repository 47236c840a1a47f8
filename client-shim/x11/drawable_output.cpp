// Asks for the frames of a window or a pixmap, and keeps the number that are on their way in bounds.
#include <X11/Xlib.h>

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

class DrawableOutput final : public Output, public std::enable_shared_from_this<DrawableOutput> {
 public:
  DrawableOutput(::Display* display, const DrawableInfo& drawable)
      : display_(display),
        drawable_(drawable),
        side_(SideConnection::open(XDisplayString(display))),
        painter_(side_, drawable) {
    if (!drawable.is_window) return;
    window_ = side_->watch(drawable.id);
    side_->measure(drawable.id, *window_);
    refresh_rate_ = side_->refresh_rate(drawable.id);
  }

  ~DrawableOutput() override {
    for (const Flight& flight : flights_)
      if (flight.fence) xcb_discard_reply(side_->xcb(), flight.fence->sequence);
  }

  Size known_size() override { return window_ ? side_->latest(*window_).size : drawable_.size; }
  bool gone() override { return window_ && side_->latest(*window_).destroyed; }

  void leave_window_system() override { display_ = nullptr; }

  Size measure() override {
    catch_up_with_program();
    return window_ ? side_->measure(drawable_.id, *window_).size : drawable_.size;
  }

  void wait_for_room(Seconds round_trip) override {
    swapped_ = Clock::now();
    catch_up_with_program();
    const size_t window = std::min(
        fewest_frames + std::min(static_cast<size_t>(round_trip / frame_period), landed_ / 2), most_frames);
    while (flights_.size() >= fewest_frames) {
      const Flight& oldest = flights_.front();
      const bool is_late = Clock::now() - oldest.start > round_trip + most_lateness;
      if (flights_.size() < window && !is_late && !rooms_[0].block &&
          !(std::unique_lock(mutex_), oldest.has_arrived))
        break;
      land_oldest();
    }
  }

  void pace(int refreshes) override {
    if (refreshes == 0 || refresh_rate_ == 0) return;
    const Seconds interval(refreshes / refresh_rate_);
    last_swap_ = std::max(Clock::now(), last_swap_ + std::chrono::duration_cast<Clock::duration>(interval));
    std::this_thread::sleep_until(last_swap_);
  }

  void show(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size) override {
    const wire::FrameFormat format = drawable_.format.value_or(wire::FrameFormat::index8);
    const FrameLayout layout{size, wire::frame_row_bytes(format, size.width),
                             static_cast<size_t>(wire::frame_pixel_bytes(format))};
    FrameRequest request{{surface, source, format}, size.width, size.height};
    request.wants_whole = !shows_last_frame(surface, size);
    if (window_) offer_room(connection, layout, request);
    request.receiver = std::make_shared<Frame>(
        shared_from_this(), flights_.emplace_back(Flight{swapped_, Clock::now()}), layout, request.room);
    present_after_pending_calls(connection, request);
    // Nothing tells a program when a pixmap is ready, and many use it straight after glFlush.
    if (!window_) finish();
  }

  void finish() override {
    while (!flights_.empty()) land_oldest();
  }

 private:
  struct Flight {
    Clock::time_point swapped;
    Clock::time_point start;
    bool has_arrived = false;
    std::optional<Fence> fence;
  };

  // Frames take turns in two, so that the server fills one while the X server reads the other.
  struct FrameRoom {
    std::shared_ptr<SharedBlock> block;
    uint32_t filled_in = 0;  // The number of the frame that it holds.
  };

  struct Frame final : FrameReceiver {
    Frame(std::shared_ptr<DrawableOutput> output, Flight& flight, const FrameLayout& layout,
          std::shared_ptr<SharedBlock> block)
        : output(std::move(output)), flight(flight), layout(layout), block(std::move(block)) {}

    void changed(const wire::Region& part, const std::byte* rows) override {
      output->painter_.add(layout, part, rows, block.get());
    }
    void end(bool whole) override {
      const auto fence = whole ? std::optional(output->painter_.end_frame(layout)) : std::nullopt;
      if (whole) Traffic::of_process().note_frame_shown(Clock::now() - flight.swapped);
      std::unique_lock lock(output->mutex_);
      flight.has_arrived = true;
      flight.fence = fence;
      lock.unlock();
      output->arrived_.notify_all();
    }

    std::shared_ptr<DrawableOutput> output;
    Flight& flight;
    FrameLayout layout;
    std::shared_ptr<SharedBlock> block;
  };

  // A frame must not overtake what the program has asked of X, such as mapping or clearing the window.
  // A program that only draws with GL has asked nothing, and pays nothing.
  void catch_up_with_program() {
    ::Display* display = display_;
    if (display && XLastKnownRequestProcessed(display) + 1 != XNextRequest(display)) XSync(display, False);
  }

  // Whether it is enough to show what has changed.
  bool shows_last_frame(wire::SurfaceId surface, Size size) {
    ::Display* display = display_;
    const LastFrame now{surface, size, display ? XNextRequest(display) : 0};
    if (now.surface != last_.surface || now.size != last_.size) {
      finish();
      rooms_ = {};
    }
    const bool is_intact = window_ && side_->repaint(*window_, this);
    if (std::exchange(last_, now) == now && is_intact && Clock::now() - last_repaint_ < repaint_period)
      return true;
    last_repaint_ = Clock::now();
    return false;
  }

  void offer_room(Connection& connection, const FrameLayout& layout, FrameRequest& request) {
    if (!rooms_[0].block) {
      for (FrameRoom& room : rooms_) room = {connection.shared_block(layout.row_bytes * layout.size.height)};
      if (!rooms_[1].block) rooms_ = {};
      if (!rooms_[0].block) return;
      finish();
      request.wants_whole = true;
    }
    FrameRoom& room = rooms_[++shared_frames_ % rooms_.size()];
    request.room = room.block;
    request.presentation.age = room.filled_in != 0 ? shared_frames_ - room.filled_in : 0;
    room.filled_in = shared_frames_;
  }

  void land_oldest() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [&] { return flights_.front().has_arrived; });
    lock.unlock();
    if (const auto fence = flights_.front().fence) side_->await(xcb_get_input_focus_reply, *fence);
    flights_.pop_front();
    ++landed_;
  }

  struct LastFrame {
    wire::SurfaceId surface = 0;
    Size size;
    unsigned long next_request = 0;  // Of the program's own to the X server.
    bool operator==(const LastFrame&) const = default;
  };

  std::atomic<::Display*> display_;
  const DrawableInfo drawable_;
  const std::shared_ptr<SideConnection> side_;
  Painter painter_;                                      // The connection's thread's own.
  std::shared_ptr<SideConnection::WindowState> window_;  // Null for a pixmap.
  double refresh_rate_ = 0;
  Clock::time_point last_swap_;
  Clock::time_point swapped_ = Clock::now();  // When the program asked for the next frame.
  Clock::time_point last_repaint_;
  LastFrame last_;
  std::array<FrameRoom, fewest_frames> rooms_;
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
