// EGL_KHR_platform_x11.
#pragma once

#include "client-shim/egl/platform.h"

namespace telegl::shim::egl {

// Reads the arguments of eglGetPlatformDisplay. EGL_BAD_ATTRIBUTE for any attribute but a screen that exists.
NativeDisplay name_x11_display(void* handle, const EGLAttrib* attributes);

// Null if the display is the default one, and DISPLAY names no X server that answers.
std::shared_ptr<const Platform> open_x11_platform(const NativeDisplay& native);

}  // namespace telegl::shim::egl
