// The objects behind GLX's handles, and the process's record of them. Any thread may use the functions.
#pragma once

#include <atomic>
#include <memory>

#include "client-shim/driver/config_request.h"
#include "client-shim/gl/binding.h"
#include "client-shim/glx/call.h"
#include "client-shim/x11/drawables.h"

namespace telegl::shim::glx {

// Its address is its handle. It lasts as long as the process, and is good on any connection to its X server.
struct Config {
  wire::Config buffers;
  ConfigAttributes attributes;

  int screen() const { return attributes.at(GLX_SCREEN); }
  int render_type() const {
    if (buffers.colors == wire::Colors::rgb16f) return GLX_RGBA_FLOAT_TYPE_ARB;
    return buffers.index_bits != 0 ? GLX_COLOR_INDEX_TYPE : GLX_RGBA_TYPE;
  }
};

struct Context {
  Display* display = nullptr;
  const Config* config = nullptr;
  std::shared_ptr<Connection> connection;
  std::shared_ptr<shim::Context> gl;
  bool needs_drawables = true;  // Not from OpenGL 3.0 on.
  std::atomic<bool> is_current = false;
};

// A plain window is one that the program binds without glXCreateWindow, as in GLX 1.2.
enum class DrawableKind { plain_window, window, pixmap, pbuffer };

struct Drawable {
  Origin origin;
  DrawableKind kind{};
  Display* display = nullptr;
  XID id = None;
  XID window = None;
  int screen = 0;
  std::atomic<const Config*> config = nullptr;  // A plain window takes that of the first context bound to it.
  std::shared_ptr<Output> output;               // Null for a pbuffer.
  std::mutex mutex;                             // Guards the surface.
  std::shared_ptr<Surface> surface;             // Null until a window or pixmap is first bound.
  bool largest_pbuffer = false;
  x11::DrawableInfo pixmap;  // This and the next two are for GLX_EXT_texture_from_pixmap.
  int texture_format = GLX_TEXTURE_FORMAT_NONE_EXT;
  int texture_target = GLX_TEXTURE_2D_EXT;
  std::atomic<int> swap_interval = 1;
  std::atomic<unsigned long> selected_events = 0;

  bool is_window() const { return window != None; }
};

// What is current in a thread.
struct Binding {
  Display* display = nullptr;
  std::shared_ptr<Context> context;
  std::shared_ptr<Drawable> draw;  // It may be null.
};

// screens.cpp
const std::vector<Config>& configs_of(Display* display, int screen);
// GLXBadFBConfig unless the handle is one of ours.
const Config& config_at(GLXFBConfig handle);
// What a visual stands for. Null if GL cannot be shown in it.
const Config* config_of_visual(Display* display, int screen, VisualID visual,
                               const XVisualInfo* handed_out = nullptr);
// The config's visual, for the program to free. Null if it has none.
XVisualInfo* hand_out_visual(Display* display, const Config& config);

// registry.cpp. A handle ends when it is removed, and its object once that is no longer current.
GLXContext add_context(std::shared_ptr<Context> context);
// GLXBadContext unless the handle is one of ours.
std::shared_ptr<Context> context_at(GLXContext handle);
void remove_context(GLXContext handle);
// Returns the drawable that has that id, which is another if a second thread was quicker.
std::shared_ptr<Drawable> add_drawable(std::shared_ptr<Drawable> drawable);
// By its own id or that of its window. Null if there is none, or it is a forked child's parent's.
std::shared_ptr<Drawable> find_drawable(Display* display, XID id);
bool is_inherited_drawable(XID id);
void remove_drawable(const Drawable& drawable);
void forget_destroyed_windows();
void forget_display(Display* display);

// drawables.cpp
// Also takes any window in which GL can be shown. `error` is for everything else.
std::shared_ptr<Drawable> drawable_at(Display* display, XID id, GlxError error = GlxError::bad_drawable);
std::shared_ptr<Surface> surface_of(Drawable& drawable);
// Makes the surface if the drawable has none on the context's server.
std::shared_ptr<Surface> surface_for(Drawable& drawable, const Context& context);

// contexts.cpp
const Binding& current_binding();
std::shared_ptr<Connection> open_connection();
// Ends a call in which the server made no object.
[[noreturn]] void fail_creation(const Connection& connection);

// xlib_hooks.cpp
void watch_for_closing(Display* display);
XID allocate_id(Display* display);

}  // namespace telegl::shim::glx
