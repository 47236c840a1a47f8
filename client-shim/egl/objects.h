// The objects behind EGL's handles.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "client-shim/driver/config_request.h"
#include "client-shim/egl/handle_table.h"
#include "client-shim/egl/platform.h"
#include "client-shim/gl/image.h"

namespace telegl::shim::egl {

// Its address is its handle.
struct Config {
  wire::Config buffers;
  ConfigAttributes attributes;
};

std::vector<Config> make_configs(const Platform& platform);

// A context or a surface is current in one thread at most (EGL 1.4 §3.7.3).
struct Bindable {
  const void* thread = nullptr;  // Guarded by the lock in current.cpp.
};

struct Surface : Bindable {
  const Config* config = nullptr;
  std::shared_ptr<shim::Surface> framebuffer;
  EGLint type = EGL_PBUFFER_BIT;
  uintptr_t drawable = 0;  // The window or pixmap.
  bool largest_pbuffer = false;
  EGLint texture_format = EGL_NO_TEXTURE;
  bool mipmap_texture = false;  // These two are only kept for queries.
  std::atomic<EGLint> mipmap_level = 0;
  std::atomic<EGLint> swap_interval = 1;
  std::atomic<EGLint> swap_behavior = EGL_BUFFER_PRESERVED;

  EGLint render_target() const {
    return framebuffer->config().double_buffered ? EGL_BACK_BUFFER : EGL_SINGLE_BUFFER;
  }
};

struct Context : Bindable {
  const Config* config = nullptr;  // Null with EGL_KHR_no_config_context.
  EGLenum api = EGL_OPENGL_API;
  EGLint client_version = 1;  // Means something for OpenGL ES alone.
  std::shared_ptr<Connection> connection;
  std::shared_ptr<shim::Context> gl;
  std::atomic<EGLint> render_buffer = EGL_NONE;
};

// What a display holds from eglInitialize to eglTerminate.
struct Session {
  std::shared_ptr<Connection> connection;
  std::shared_ptr<const Platform> platform;
  HandleTable<Surface, EGL_BAD_SURFACE> surfaces;
  HandleTable<Context, EGL_BAD_CONTEXT> contexts;
  HandleTable<Completion, EGL_BAD_PARAMETER> fences;
  HandleTable<Image, EGL_BAD_PARAMETER> images;
};

// Its address is its handle, and it lasts as long as the process (EGL 1.4 §3.2).
class Display {
 public:
  // The same argument gives the same display.
  static Display& get(const NativeDisplay& native);
  // EGL_BAD_DISPLAY unless `get` made it.
  static Display& from(EGLDisplay handle);
  static std::vector<Display*> all();

  void initialize();
  void terminate();

  // Null if the display is not initialized. It stays so in a forked child, which gets a connection of its
  // own.
  std::shared_ptr<Session> session();

  const std::vector<Config>& configs() const { return configs_; }
  // EGL_BAD_CONFIG unless it is one of this display's.
  const Config& config(EGLConfig handle) const;

 private:
  explicit Display(const NativeDisplay& native) : native_(native) {}
  // Opens it on first use, and again in a forked child.
  std::shared_ptr<const Platform> platform();
  // Connects, and puts a new session in the place of `replaced`, unless another thread has been quicker.
  std::shared_ptr<Session> begin_session(const std::shared_ptr<Session>& replaced);

  NativeDisplay native_;
  std::shared_ptr<const Platform> platform_;
  Origin platform_origin_;
  std::vector<Config> configs_;  // Settled by the first eglInitialize.
  ForkSafeMutex mutex_;
  std::shared_ptr<Session> session_;
};

// The first check of most calls: EGL_BAD_DISPLAY, then EGL_NOT_INITIALIZED.
std::shared_ptr<Session> session_of(EGLDisplay display);

// EGL_BAD_NATIVE_PIXMAP unless there is such a pixmap.
NativeDrawable native_pixmap(const Session& session, EGLNativePixmapType pixmap);

// Why the server made no object: EGL_CONTEXT_LOST or EGL_BAD_ALLOC.
inline EGLint creation_error(const Connection& connection) {
  return connection.lost() ? EGL_CONTEXT_LOST : EGL_BAD_ALLOC;
}

// What is current in a thread.
struct Binding {
  EGLDisplay display = EGL_NO_DISPLAY;
  std::shared_ptr<Context> context;
  std::shared_ptr<Surface> draw;
  std::shared_ptr<Surface> read;
  bool operator==(const Binding&) const = default;
};

const Binding& current_binding();

}  // namespace telegl::shim::egl
