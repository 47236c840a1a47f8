#include "client-shim/x11/side_connection.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <unistd.h>
#include <xcb/shm.h>
#include <xcb/xcbext.h>

#include <system_error>
#include <thread>
#include <utility>

#include "client-shim/connection/log.h"

namespace telegl::shim::x11 {
namespace {

bool is_unix_socket(int descriptor) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  return getsockname(descriptor, reinterpret_cast<sockaddr*>(&address), &size) == 0 &&
         address.ss_family == AF_UNIX;
}

// Version 1.2 takes memory as a descriptor. The number of a System V segment could name someone else's memory
// to an X server behind a tunnel or outside a container.
bool takes_shared_memory(xcb_connection_t* xcb) {
  if (!is_unix_socket(xcb_get_file_descriptor(xcb)) || !has_extension(xcb, xcb_shm_id)) return false;
  const auto version = ask(xcb, xcb_shm_query_version_reply, xcb_shm_query_version);
  return version && std::pair<int, int>(version->major_version, version->minor_version) >= std::pair(1, 2);
}

int make_wake_descriptor() {
  const int descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  if (descriptor < 0) throw std::system_error(errno, std::generic_category(), "cannot show frames");
  return descriptor;
}

}  // namespace

std::shared_ptr<SideConnection> SideConnection::open(const std::string& display_name) {
  struct Open {
    std::mutex mutex;
    std::map<std::string, std::weak_ptr<SideConnection>> by_name;
  };
  Open& open = per_process<Open>();
  const std::lock_guard lock(open.mutex);
  if (auto known = open.by_name[display_name].lock(); known && !known->has_ended()) return known;

  // The thread keeps the connection until its last user has gone and its last job has run.
  auto served = make_process_owned<SideConnection>();
  const BlockedSignals blocked;
  std::thread([served, display_name] { served->serve(display_name); }).detach();
  std::shared_ptr<SideConnection> used(served.get(), [served, origin = Origin()](SideConnection*) mutable {
    if (!origin.is_inherited()) std::exchange(served, nullptr)->close();
  });
  open.by_name[display_name] = used;
  return used;
}

SideConnection::SideConnection() : wake_descriptor_(make_wake_descriptor()) {}

SideConnection::~SideConnection() {
  private_wake_descriptor_.reset();
  ::close(wake_descriptor_);
}

void SideConnection::close() {
  (std::unique_lock(mutex_), is_closing_ = true);
  wake();
}

void SideConnection::wake() const { eventfd_write(wake_descriptor_, 1); }

void SideConnection::serve(const std::string& display_name) {
  pthread_setname_np(pthread_self(), "telegl-x11");
  const std::unique_ptr<xcb_connection_t, void (*)(xcb_connection_t*)> xcb(
      xcb_connect(display_name.c_str(), nullptr), xcb_disconnect);
  try {
    if (xcb_connection_has_error(xcb.get())) throw std::runtime_error("it refuses a second connection");
    const CloseOnFork private_descriptor(xcb_get_file_descriptor(xcb.get()));
    can_share_memory_ = takes_shared_memory(xcb.get());
    (std::unique_lock(mutex_), xcb_ = xcb.get());
    pollfd sources[] = {{wake_descriptor_, POLLIN}, {xcb_get_file_descriptor(xcb.get()), POLLIN}};
    while (!xcb_connection_has_error(xcb.get())) {
      if (run_next_job()) continue;
      if (const std::lock_guard lock(mutex_); is_closing_ && jobs_.empty()) break;
      poll(sources, std::size(sources), -1);
      if (eventfd_t count = 0; sources[0].revents != 0) eventfd_read(wake_descriptor_, &count);
    }
  } catch (const std::exception& error) {
    log_line("each swap will wait for the X server " + display_name + ": " + error.what());
  }
  std::deque<Job> dropped;  // Only once the mutex is free, since what they own may post others.
  const std::lock_guard lock(mutex_);
  dropped.swap(jobs_);
  xcb_ = nullptr;
  has_ended_ = true;
  progressed_.notify_all();
}

bool SideConnection::run_next_job() {
  std::unique_lock lock(mutex_);
  receive();
  if (jobs_.empty()) return false;
  const Job job = std::move(jobs_.front());
  jobs_.pop_front();
  lock.unlock();
  job(xcb_);
  const unsigned fence = xcb_get_input_focus(xcb_).sequence;
  xcb_flush(xcb_);
  (std::unique_lock(mutex_), fences_.push_back(fence));
  return true;
}

SideConnection::Ticket SideConnection::post(Job job) {
  std::unique_lock lock(mutex_);
  if (!has_ended_) jobs_.push_back(std::move(job));
  const Ticket ticket = ++posted_;
  lock.unlock();
  wake();
  return ticket;
}

bool SideConnection::wait(Ticket ticket, xcb_connection_t* program, std::chrono::duration<double> patience) {
  const auto is_settled = [&] { return done_ >= ticket || done_ < held_up_until_ || has_ended_; };
  std::unique_lock lock(mutex_);
  if (!progressed_.wait_for(lock, patience / 2, is_settled)) {
    lock.unlock();
    // An X server that is busy, or that another client has grabbed, keeps this waiting too.
    if (program) ask(program, xcb_get_input_focus_reply, xcb_get_input_focus);
    lock.lock();
    if (!progressed_.wait_for(lock, patience / 2, is_settled)) held_up_until_ = posted_;
  }
  return done_ >= ticket;
}

bool SideConnection::is_held_up() {
  const std::lock_guard lock(mutex_);
  return done_ < held_up_until_ || has_ended_;
}

bool SideConnection::has_ended() {
  const std::lock_guard lock(mutex_);
  return has_ended_;
}

std::shared_ptr<SideConnection::WindowState> SideConnection::watch(xcb_window_t window, Size size) {
  std::unique_lock lock(mutex_);
  receive();  // The events of an earlier window with the same id.
  std::erase_if(windows_, [](const auto& entry) { return entry.second.expired(); });
  auto state = windows_[window].lock();
  if (!state || state->destroyed) windows_[window] = state = std::make_shared<WindowState>(WindowState{size});
  lock.unlock();
  post([this, window, state](xcb_connection_t* xcb) {
    const uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE;
    xcb_change_window_attributes(xcb, window, XCB_CW_EVENT_MASK, &events);
    measure(xcb, window, *state);
  });
  return state;
}

SideConnection::WindowState SideConnection::latest(const WindowState& watched) {
  const std::lock_guard lock(mutex_);
  receive();
  return watched;
}

void SideConnection::measure(xcb_connection_t* xcb, xcb_window_t window, WindowState& watched) {
  const uint64_t resizes = latest(watched).resizes;
  const auto geometry = ask(xcb, xcb_get_geometry_reply, xcb_get_geometry, window);
  const std::lock_guard lock(mutex_);
  if (!geometry)
    watched.destroyed |= !xcb_connection_has_error(xcb);
  else if (watched.resizes == resizes)  // Otherwise events have begun to tell, and may be newer.
    watched.size = {geometry->width, geometry->height};
}

bool SideConnection::repaint(WindowState& watched, const void* painter) {
  const std::lock_guard lock(mutex_);
  return std::exchange(watched.painter, painter) == painter;
}

// Whoever reads the socket deals with all that was in it, since nothing will wake the thread for that.
void SideConnection::receive() {
  if (!xcb_) return;
  if (const Owned<xcb_generic_event_t> event{xcb_poll_for_event(xcb_)}) take_event(*event);
  const Ticket before = done_;
  for (void* reply = nullptr;
       !fences_.empty() && xcb_poll_for_reply(xcb_, fences_.front(), &reply, nullptr) && reply;
       fences_.pop_front(), ++done_)
    std::free(reply);
  while (const Owned<xcb_generic_event_t> event{xcb_poll_for_queued_event(xcb_)}) take_event(*event);
  if (done_ != before) progressed_.notify_all();
}

// Errors come this way too. They are about drawables that the program has destroyed, and frames that it has
// taken over, and are dropped.
void SideConnection::take_event(const xcb_generic_event_t& event) {
  const auto state_of = [&](xcb_window_t window) {
    const auto entry = windows_.find(window);
    return entry != windows_.end() ? entry->second.lock() : nullptr;
  };
  if (event.response_type == XCB_CONFIGURE_NOTIFY) {
    const auto& change = reinterpret_cast<const xcb_configure_notify_event_t&>(event);
    if (const auto state = state_of(change.window)) {
      state->size = {change.width, change.height};
      ++state->resizes;
    }
  } else if (event.response_type == XCB_EXPOSE) {
    if (const auto state = state_of(reinterpret_cast<const xcb_expose_event_t&>(event).window))
      state->painter = nullptr;
  } else if (event.response_type == XCB_DESTROY_NOTIFY) {
    if (const auto state = state_of(reinterpret_cast<const xcb_destroy_notify_event_t&>(event).window))
      state->destroyed = true;
  }
}

}  // namespace telegl::shim::x11
