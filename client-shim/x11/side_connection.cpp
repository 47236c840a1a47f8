#include "client-shim/x11/side_connection.h"

#include <sys/socket.h>
#include <xcb/randr.h>
#include <xcb/shm.h>

#include <span>
#include <stdexcept>
#include <utility>

namespace telegl::shim::x11 {
namespace {

bool is_unix_socket(int descriptor) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  return getsockname(descriptor, reinterpret_cast<sockaddr*>(&address), &size) == 0 &&
         address.ss_family == AF_UNIX;
}

bool is_at_least(const auto& version, std::pair<int, int> wanted) {
  return version && std::pair<int, int>(version->major_version, version->minor_version) >= wanted;
}

}  // namespace

std::shared_ptr<SideConnection> SideConnection::open(const std::string& display_name) {
  struct Open {
    std::mutex mutex;
    std::map<std::string, std::weak_ptr<SideConnection>> by_name;
  };
  Open& open = per_process<Open>();
  const std::lock_guard lock(open.mutex);
  auto connection = open.by_name[display_name].lock();
  if (!connection || xcb_connection_has_error(connection->xcb()))
    open.by_name[display_name] = connection = make_process_owned<SideConnection>(display_name);
  return connection;
}

SideConnection::SideConnection(const std::string& display_name)
    : xcb_(xcb_connect(display_name.c_str(), nullptr), xcb_disconnect) {
  if (xcb_connection_has_error(xcb()))
    throw std::runtime_error("the X server " + display_name +
                             " refuses the second connection that frames need");
  private_descriptor_.emplace(xcb_get_file_descriptor(xcb()));
  // Version 1.2 takes memory as a descriptor. The number of a System V segment could name someone else's
  // memory to an X server behind a tunnel or outside a container.
  can_share_memory_ = is_unix_socket(xcb_get_file_descriptor(xcb())) && has(xcb_shm_id) &&
                      is_at_least(ask(xcb_shm_query_version_reply, xcb_shm_query_version), {1, 2});
}

bool SideConnection::has(xcb_extension_t& extension) const {
  const xcb_query_extension_reply_t* reply = xcb_get_extension_data(xcb(), &extension);
  return reply && reply->present;
}

std::shared_ptr<SideConnection::WindowState> SideConnection::watch(xcb_window_t window) {
  const uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_EXPOSURE;
  xcb_change_window_attributes(xcb(), window, XCB_CW_EVENT_MASK, &events);
  const std::lock_guard lock(mutex_);
  take_events();  // Those of an earlier window with the same id.
  std::erase_if(windows_, [](const auto& entry) { return entry.second.expired(); });
  auto state = windows_[window].lock();
  if (!state || state->destroyed) windows_[window] = state = std::make_shared<WindowState>();
  return state;
}

SideConnection::WindowState SideConnection::latest(const WindowState& watched) {
  const std::lock_guard lock(mutex_);
  take_events();
  return watched;
}

SideConnection::WindowState SideConnection::measure(xcb_window_t window, WindowState& watched) {
  const std::lock_guard lock(mutex_);
  if (const auto geometry = ask(xcb_get_geometry_reply, xcb_get_geometry, window))
    watched.size = {geometry->width, geometry->height};
  else
    watched.destroyed = true;
  take_events();  // The last of any that came before the reply agrees with it.
  return watched;
}

bool SideConnection::repaint(WindowState& watched, const void* painter) {
  const std::lock_guard lock(mutex_);
  return std::exchange(watched.painter, painter) == painter;
}

// Errors come this way too. They are about drawables that the program has destroyed, and are dropped.
void SideConnection::take_events() {
  const auto state_of = [&](xcb_window_t window) {
    const auto entry = windows_.find(window);
    return entry != windows_.end() ? entry->second.lock() : nullptr;
  };
  while (const Owned<xcb_generic_event_t> event{xcb_poll_for_event(xcb())}) {
    if (event->response_type == XCB_CONFIGURE_NOTIFY) {
      const auto& change = reinterpret_cast<const xcb_configure_notify_event_t&>(*event);
      if (const auto state = state_of(change.window)) state->size = {change.width, change.height};
    } else if (event->response_type == XCB_EXPOSE) {
      if (const auto state = state_of(reinterpret_cast<const xcb_expose_event_t&>(*event).window))
        state->painter = nullptr;
    } else if (event->response_type == XCB_DESTROY_NOTIFY) {
      const auto& end = reinterpret_cast<const xcb_destroy_notify_event_t&>(*event);
      if (const auto state = state_of(end.window)) state->destroyed = true;
    }
  }
}

double SideConnection::refresh_rate(xcb_window_t window) const {
  if (!has(xcb_randr_id) ||
      !is_at_least(ask(xcb_randr_query_version_reply, xcb_randr_query_version, 1, 3), {1, 3}))
    return 0;
  const auto screen =
      ask(xcb_randr_get_screen_resources_current_reply, xcb_randr_get_screen_resources_current, window);
  if (!screen) return 0;
  const std::span controllers(xcb_randr_get_screen_resources_current_crtcs(screen.get()), screen->num_crtcs);
  const std::span modes(xcb_randr_get_screen_resources_current_modes(screen.get()), screen->num_modes);
  double fastest = 0;
  for (const xcb_randr_crtc_t id : controllers) {
    const auto controller =
        ask(xcb_randr_get_crtc_info_reply, xcb_randr_get_crtc_info, id, screen->config_timestamp);
    for (const xcb_randr_mode_info_t& mode : modes)
      if (controller && mode.id == controller->mode && mode.htotal != 0 && mode.vtotal != 0)
        fastest = std::max(fastest, static_cast<double>(mode.dot_clock) / mode.htotal / mode.vtotal);
  }
  return fastest;
}

}  // namespace telegl::shim::x11
