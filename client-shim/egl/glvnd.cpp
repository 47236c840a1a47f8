// The vendor's side of libglvnd's EGL ABI: the handshake, the table of entry points, and eglGetError.
#include <glvnd/libeglabi.h>

#include <exception>
#include <string_view>
#include <type_traits>

#include "client-shim/connection/log.h"
#include "client-shim/egl/functions.h"
#include "client-shim/gl/binding.h"

namespace telegl::shim::egl {
namespace {

const __EGLapiExports* glvnd = nullptr;
thread_local EGLint last_error = EGL_SUCCESS;

EGLint get_error() { return std::exchange(last_error, EGL_SUCCESS); }

// Gives a function of functions.h the manners of the C API. Every EGL function returns zero on failure.
template <auto Function>
struct Entry;

template <typename Value, typename... Arguments, Value (*Function)(Arguments...)>
struct Entry<Function> {
  using Result = std::conditional_t<std::is_void_v<Value>, EGLBoolean, Value>;

  static Result call(Arguments... arguments) {
    last_error = EGL_SUCCESS;
    try {
      if constexpr (std::is_void_v<Value>) {
        Function(arguments...);
        return EGL_TRUE;
      } else {
        return Function(arguments...);
      }
    } catch (const Error& error) {
      last_error = error.code;
    } catch (const std::exception& error) {  // Out of memory, threads or file descriptors.
      log_line(error.what());
      last_error = EGL_BAD_ALLOC;
    }
    return {};
  }
};

// libglvnd knows nothing of most extension functions. It asks a vendor for a stub that finds the owner of
// the first argument, which may be another vendor, and calls that one's function.
enum class Owner { display, device };

template <auto Function, Owner OwnerKind>
struct Dispatch;

template <typename Value, typename... Arguments, Value (*Function)(void*, Arguments...), Owner OwnerKind>
struct Dispatch<Function, OwnerKind> {
  static inline int index = -1;

  static typename Entry<Function>::Result call(void* handle, Arguments... arguments) {
    constexpr bool by_display = OwnerKind == Owner::display;
    glvnd->threadInit();
    __EGLvendorInfo* vendor =
        by_display ? glvnd->getVendorFromDisplay(handle) : glvnd->getVendorFromDevice(handle);
    const auto target = vendor ? glvnd->fetchDispatchEntry(vendor, index) : nullptr;
    if (!target) {
      glvnd->setEGLError(by_display ? EGL_BAD_DISPLAY : EGL_BAD_DEVICE_EXT);
      return {};
    }
    glvnd->setLastVendor(vendor);
    return reinterpret_cast<decltype(&call)>(target)(handle, arguments...);
  }
};

struct EntryPoint {
  std::string_view name;
  void* address = nullptr;
  void* dispatch_stub = nullptr;
  int* dispatch_index = nullptr;
};

// A function that libglvnd dispatches itself.
template <auto Function>
EntryPoint known(std::string_view name) {
  return {name, reinterpret_cast<void*>(&Entry<Function>::call)};
}

template <auto Function, Owner OwnerKind = Owner::display>
EntryPoint extension(std::string_view name) {
  using Stub = Dispatch<Function, OwnerKind>;
  return {name, known<Function>(name).address, reinterpret_cast<void*>(&Stub::call), &Stub::index};
}

// libglvnd drops a vendor that lacks any function of EGL 1.4, and says nothing.
const EntryPoint* find_egl_function(std::string_view name) {
  static const EntryPoint table[] = {
      {"eglGetError", reinterpret_cast<void*>(&get_error)},
      known<bind_tex_image>("eglBindTexImage"),
      known<choose_config>("eglChooseConfig"),
      known<client_wait_sync>("eglClientWaitSync"),
      known<copy_buffers>("eglCopyBuffers"),
      known<create_context>("eglCreateContext"),
      known<create_image_wide>("eglCreateImage"),
      known<create_pbuffer_from_client_buffer>("eglCreatePbufferFromClientBuffer"),
      known<create_pbuffer_surface>("eglCreatePbufferSurface"),
      known<create_pixmap_surface>("eglCreatePixmapSurface"),
      known<create_platform_pixmap_surface_wide>("eglCreatePlatformPixmapSurface"),
      known<create_platform_window_surface_wide>("eglCreatePlatformWindowSurface"),
      known<create_sync_wide>("eglCreateSync"),
      known<create_window_surface>("eglCreateWindowSurface"),
      known<destroy_context>("eglDestroyContext"),
      known<destroy_image>("eglDestroyImage"),
      known<destroy_surface>("eglDestroySurface"),
      known<destroy_sync>("eglDestroySync"),
      known<get_config_attribute>("eglGetConfigAttrib"),
      known<get_configs>("eglGetConfigs"),
      known<get_sync_attribute_wide>("eglGetSyncAttrib"),
      known<initialize>("eglInitialize"),
      known<make_current>("eglMakeCurrent"),
      known<query_context>("eglQueryContext"),
      known<query_devices>("eglQueryDevicesEXT"),
      known<query_string>("eglQueryString"),
      known<query_surface>("eglQuerySurface"),
      known<release_tex_image>("eglReleaseTexImage"),
      known<release_thread>("eglReleaseThread"),
      known<set_surface_attribute>("eglSurfaceAttrib"),
      known<swap_buffers>("eglSwapBuffers"),
      known<swap_interval>("eglSwapInterval"),
      known<terminate>("eglTerminate"),
      known<wait_client>("eglWaitClient"),
      known<wait_client>("eglWaitGL"),
      known<wait_native>("eglWaitNative"),
      known<wait_sync>("eglWaitSync"),
      extension<client_wait_sync>("eglClientWaitSyncKHR"),
      extension<create_image>("eglCreateImageKHR"),
      extension<create_platform_pixmap_surface>("eglCreatePlatformPixmapSurfaceEXT"),
      extension<create_platform_window_surface>("eglCreatePlatformWindowSurfaceEXT"),
      extension<create_sync>("eglCreateSyncKHR"),
      extension<destroy_image>("eglDestroyImageKHR"),
      extension<destroy_sync>("eglDestroySyncKHR"),
      extension<get_sync_attribute>("eglGetSyncAttribKHR"),
      extension<query_device_attribute, Owner::device>("eglQueryDeviceAttribEXT"),
      extension<query_device_string, Owner::device>("eglQueryDeviceStringEXT"),
      extension<query_display_attribute>("eglQueryDisplayAttribEXT"),
      extension<wait_sync>("eglWaitSyncKHR"),
  };
  for (const EntryPoint& entry : table)
    if (entry.name == name) return &entry;
  return nullptr;
}

void* get_proc_address(const char* name) {
  if (!std::string_view(name).starts_with("egl")) return find_gl_function(name);
  const EntryPoint* entry = find_egl_function(name);
  return entry ? entry->address : nullptr;
}

void* get_dispatch_address(const char* name) {
  const EntryPoint* entry = find_egl_function(name);
  return entry ? entry->dispatch_stub : nullptr;
}

void set_dispatch_index(const char* name, int index) {
  const EntryPoint* entry = find_egl_function(name);
  if (entry && entry->dispatch_index) *entry->dispatch_index = index;
}

EGLBoolean supports_api(EGLenum api) { return api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API; }

const char* get_vendor_string(int name) {
  return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS ? platform_extensions : nullptr;
}

}  // namespace

EGLenum current_api() { return glvnd->getCurrentApi(); }

// libEGL_telegl.so.0 forwards __egl_Main here.
extern "C" [[gnu::visibility("default")]] EGLBoolean telegl_egl_main(uint32_t version,
                                                                     const __EGLapiExports* exports,
                                                                     __EGLvendorInfo* /*vendor*/,
                                                                     __EGLapiImports* imports) {
  if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION) return EGL_FALSE;
  glvnd = exports;
  imports->getPlatformDisplay = Entry<get_platform_display>::call;
  imports->getSupportsAPI = supports_api;
  imports->getVendorString = get_vendor_string;
  imports->getProcAddress = get_proc_address;
  imports->getDispatchAddress = get_dispatch_address;
  imports->setDispatchIndex = set_dispatch_index;
  return EGL_TRUE;
}

}  // namespace telegl::shim::egl
