// Puts frames into a window or a pixmap as they arrive, through shared memory or else down the connection.
#include <X11/Xlib.h>
#include <xcb/shm.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <cstring>
#include <thread>
#include <utility>

#include "client-shim/x11/drawables.h"
#include "client-shim/x11/shared_memory.h"

namespace telegl::shim::x11 {
namespace {

using Clock = std::chrono::steady_clock;

// More would hide a longer link, and show each frame later than the program thinks.
constexpr size_t max_frames_in_flight = 2;

class DrawableOutput final : public Output, public std::enable_shared_from_this<DrawableOutput> {
 public:
  DrawableOutput(::Display* display, const DrawableInfo& drawable)
      : display_(display), drawable_(drawable), side_(SideConnection::open(XDisplayString(display))) {
    xcb_create_gc(side_->xcb(), context_, drawable.id, 0, nullptr);
    if (!drawable.is_window) return;
    window_ = side_->watch(drawable.id);
    side_->measure(drawable.id, *window_);
    refresh_rate_ = side_->refresh_rate(drawable.id);
  }

  ~DrawableOutput() override {
    for (const Slot& slot : slots_)
      if (slot.fence) xcb_discard_reply(side_->xcb(), slot.fence->sequence);
    xcb_free_gc(side_->xcb(), context_);
    xcb_flush(side_->xcb());
  }

  Size known_size() override { return window_ ? side_->latest(*window_).size : drawable_.size; }
  bool gone() override { return window_ && side_->latest(*window_).destroyed; }

  void leave_window_system() override { display_ = nullptr; }

  Size measure() override {
    catch_up_with_program();
    return window_ ? side_->measure(drawable_.id, *window_).size : drawable_.size;
  }

  void wait_for_room() override {
    catch_up_with_program();
    wait_until_shown(slots_[next_slot_]);
  }

  void pace(int refreshes) override {
    if (refreshes == 0 || refresh_rate_ == 0) return;
    const std::chrono::duration<double> interval(refreshes / refresh_rate_);
    last_swap_ = std::max(Clock::now(), last_swap_ + std::chrono::duration_cast<Clock::duration>(interval));
    std::this_thread::sleep_until(last_swap_);
  }

  void show(Connection& connection, wire::SurfaceId surface, wire::FrameSource source, Size size) override {
    Slot& slot = slots_[std::exchange(next_slot_, (next_slot_ + 1) % slots_.size())];
    wait_until_shown(slot);
    const auto frame = std::make_shared<Frame>(shared_from_this(), slot, size);
    provide_memory(slot, frame->row_bytes * size.height);
    slot.arriving = true;
    connection.present({surface, source, frame_format()}, size.width, size.height, frame);
    // Nothing tells a program when a pixmap is ready, and many use it straight after glFlush.
    if (!window_) finish();
  }

  void finish() override {
    for (Slot& slot : slots_) wait_until_shown(slot);
  }

 private:
  // The place of one frame in flight. While it is `arriving`, the connection's thread has it.
  struct Slot {
    std::unique_ptr<SharedMemory> memory;
    bool arriving = false;
    std::optional<xcb_get_input_focus_cookie_t> fence;  // Its reply follows the drawing of the frame.
  };

  struct Frame final : FrameReceiver {
    Frame(std::shared_ptr<DrawableOutput> owner, Slot& slot, Size size)
        : output(std::move(owner)),
          slot(slot),
          size(size),
          row_bytes(wire::frame_row_bytes(output->frame_format(), size.width)) {}

    void rows(int32_t top, int32_t count, wire::Bytes pixels) override {
      if (slot.memory)
        std::memcpy(slot.memory->data() + top * row_bytes, pixels.data(), pixels.size());
      else
        output->put_rows(*this, top, count, pixels);
    }
    void end(bool whole) override { output->end_frame(*this, whole); }

    std::shared_ptr<DrawableOutput> output;
    Slot& slot;
    Size size;
    size_t row_bytes;
  };

  wire::FrameFormat frame_format() const { return drawable_.format.value_or(wire::FrameFormat::index8); }

  // A frame must not overtake what the program has asked of X, such as mapping or clearing the window.
  // A program that only draws with GL has asked nothing, and pays nothing.
  void catch_up_with_program() {
    ::Display* display = display_;
    if (display && XLastKnownRequestProcessed(display) + 1 != XNextRequest(display)) XSync(display, False);
  }

  void provide_memory(Slot& slot, size_t bytes) {
    if (!shares_memory_ || bytes == 0 ||
        (slot.memory && bytes <= slot.memory->size() && bytes > slot.memory->size() / 4))
      return;
    slot.memory.reset();
    slot.memory = SharedMemory::create(*side_, bytes);
    shares_memory_ = slot.memory != nullptr;
  }

  void wait_until_shown(Slot& slot) {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [&] { return !slot.arriving; });
    lock.unlock();
    if (const auto fence = std::exchange(slot.fence, std::nullopt))
      side_->await(xcb_get_input_focus_reply, *fence);
  }

  void put_rows(const Frame& frame, int top, int count, wire::Bytes pixels) const {
    xcb_connection_t* xcb = side_->xcb();
    if (xcb_connection_has_error(xcb)) return;
    constexpr size_t header_bytes = sizeof(xcb_put_image_request_t) + 4;  // With the length of a big request.
    const size_t room = size_t{4} * xcb_get_maximum_request_length(xcb) - header_bytes;
    const int most_rows = static_cast<int>(std::clamp<size_t>(room / frame.row_bytes, 1, count));
    for (int row = 0; row < count; row += most_rows) {
      const int rows = std::min(most_rows, count - row);
      xcb_put_image(xcb, XCB_IMAGE_FORMAT_Z_PIXMAP, drawable_.id, context_, frame.size.width, rows, 0,
                    top + row, 0, drawable_.depth, rows * frame.row_bytes,
                    reinterpret_cast<const uint8_t*>(&pixels[row * frame.row_bytes]));
    }
  }

  void end_frame(const Frame& frame, bool whole) {
    xcb_connection_t* xcb = side_->xcb();
    Slot& slot = frame.slot;
    if (whole) {
      const auto [width, height] = frame.size;
      if (slot.memory)
        xcb_shm_put_image(xcb, drawable_.id, context_, width, height, 0, 0, width, height, 0, 0,
                          drawable_.depth, XCB_IMAGE_FORMAT_Z_PIXMAP, false, slot.memory->id(), 0);
      slot.fence = xcb_get_input_focus(xcb);
      xcb_flush(xcb);
    }
    std::unique_lock lock(mutex_);
    slot.arriving = false;
    lock.unlock();
    arrived_.notify_all();
  }

  std::atomic<::Display*> display_;
  const DrawableInfo drawable_;
  const std::shared_ptr<SideConnection> side_;
  const xcb_gcontext_t context_ = xcb_generate_id(side_->xcb());
  std::shared_ptr<SideConnection::WindowState> window_;  // Null for a pixmap.
  bool shares_memory_ = side_->can_share_memory();
  double refresh_rate_ = 0;
  Clock::time_point last_swap_;

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::array<Slot, max_frames_in_flight> slots_;
  size_t next_slot_ = 0;
};

}  // namespace

std::shared_ptr<Output> make_output(::Display* display, const DrawableInfo& drawable) {
  return std::make_shared<DrawableOutput>(display, drawable);
}

}  // namespace telegl::shim::x11
