#include "client-shim/egl/x11_platform.h"

#include "client-shim/x11/drawables.h"

namespace telegl::shim::egl {
namespace {

class X11Platform final : public Platform {
 public:
  X11Platform(::Display* display, const NativeDisplay& native) : display_(display), native_(native) {}

  std::optional<NativeVisual> visual(const OfferedConfig& config) const override {
    constexpr EGLint true_color = 4;  // The class of the visual.
    const auto usable = x11::usable_visuals(display_, native_.screen.value_or(x11::default_screen(display_)));
    const auto visuals = x11::visuals_for(usable, config.buffers, config.is_translucent);
    if (visuals.empty()) return std::nullopt;
    return NativeVisual{visuals[0].id, true_color};
  }

  std::optional<NativeDrawable> find_drawable(uintptr_t handle) const override {
    const std::optional<x11::DrawableInfo> info = x11::describe(display_, handle);
    if (!info) return std::nullopt;
    NativeDrawable drawable{info->id, info->is_window, info->size};
    if (info->format) drawable.make_output = std::bind_front(x11::make_output, display_, *info);
    return drawable;
  }

  // The argument points to a Window or a Pixmap.
  uintptr_t handle_of(const void* native) const override {
    return native ? *static_cast<const unsigned long*>(native) : 0;
  }

  std::shared_ptr<const Platform> reopen() const override {
    if (native_.handle) return nullptr;  // The connection is the program's, and so is the care of it.
    const auto platform = open_x11_platform(native_);
    return platform ? platform : headless_platform();
  }

 private:
  ::Display* display_;
  NativeDisplay native_;
};

}  // namespace

NativeDisplay name_x11_display(void* handle, const EGLAttrib* attributes) {
  std::optional<int> screen;
  for (; !is_empty(attributes) && attributes[0] == EGL_PLATFORM_X11_SCREEN_KHR; attributes += 2)
    screen = static_cast<int>(attributes[1]);
  require(
      !screen || (*screen >= 0 && (!handle || *screen < x11::screen_count(static_cast<::Display*>(handle)))),
      EGL_BAD_ATTRIBUTE);
  require(is_empty(attributes), EGL_BAD_ATTRIBUTE);
  return {EGL_PLATFORM_X11_KHR, handle, screen};
}

std::shared_ptr<const Platform> open_x11_platform(const NativeDisplay& native) {
  ::Display* display = native.handle ? static_cast<::Display*>(native.handle) : x11::open_default_display();
  return display ? std::make_shared<X11Platform>(display, native) : nullptr;
}

}  // namespace telegl::shim::egl
