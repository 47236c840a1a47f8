// Requests on an XCB connection, whose errors reach neither its events nor an Xlib error handler.
#pragma once

#include <xcb/xcb.h>

#include <cstdlib>
#include <memory>

namespace telegl::shim::x11 {

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};
template <class T>
using Owned = std::unique_ptr<T, Free>;

// Makes a round trip. Gives the reply, or null after an error.
template <class Reply, class Cookie>
Owned<Reply> ask(xcb_connection_t* xcb, Reply* (*get_reply)(xcb_connection_t*, Cookie, xcb_generic_error_t**),
                 auto request, auto... arguments) {
  xcb_generic_error_t* error = nullptr;
  Owned<Reply> reply(get_reply(xcb, request(xcb, arguments...), &error));
  std::free(error);
  return reply;
}

// The same for a checked request that has no reply. Returns whether it succeeded.
bool demand(xcb_connection_t* xcb, auto request, auto... arguments) {
  return !Owned<xcb_generic_error_t>(xcb_request_check(xcb, request(xcb, arguments...)));
}

// Sends a checked request, and does not wait to hear how it went.
void tell(xcb_connection_t* xcb, auto request, auto... arguments) {
  xcb_discard_reply(xcb, request(xcb, arguments...).sequence);
}

inline bool has_extension(xcb_connection_t* xcb, xcb_extension_t& extension) {
  const xcb_query_extension_reply_t* reply = xcb_get_extension_data(xcb, &extension);
  return reply && reply->present;
}

}  // namespace telegl::shim::x11
