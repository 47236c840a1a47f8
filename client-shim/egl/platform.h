// What EGL needs of a window system. Each of EGL's platforms is one of these, and nothing else in EGL knows
// which.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "client-shim/driver/offer.h"
#include "client-shim/egl/call.h"
#include "client-shim/gl/output.h"

namespace telegl::shim::egl {

// What a program names a display by.
struct NativeDisplay {
  EGLenum platform = EGL_NONE;  // EGL_NONE is libglvnd's word for eglGetDisplay(EGL_DEFAULT_DISPLAY).
  void* handle = nullptr;       // Null for the platform's default.
  std::optional<int> screen;
  bool operator==(const NativeDisplay&) const = default;
};

// A config's EGL_NATIVE_VISUAL_ID and EGL_NATIVE_VISUAL_TYPE.
struct NativeVisual {
  uint32_t id = 0;
  EGLint type = EGL_NONE;
};

// A window or a pixmap.
struct NativeDrawable {
  uintptr_t handle = 0;
  bool is_window = false;
  Size size;
  std::function<std::shared_ptr<Output>()> make_output;  // Null if frames cannot be shown in it.
};

// It does not change, so any thread on which the program has called EGL may use it.
class Platform {
 public:
  virtual ~Platform() = default;

  // That of the config's windows and pixmaps. Without one it has only pbuffers.
  virtual std::optional<NativeVisual> visual(const OfferedConfig& config) const = 0;
  // Nothing if there is no such window or pixmap.
  virtual std::optional<NativeDrawable> find_drawable(uintptr_t handle) const = 0;
  // The handle that the argument of eglCreatePlatformWindowSurface or its kin stands for. Zero names none.
  virtual uintptr_t handle_of(const void* native) const = 0;
  // For a forked child, which must keep off a connection that was opened for its parent. Null if this one
  // will do.
  virtual std::shared_ptr<const Platform> reopen() const = 0;
};

// The platform without a window system.
std::shared_ptr<const Platform> headless_platform();

}  // namespace telegl::shim::egl
