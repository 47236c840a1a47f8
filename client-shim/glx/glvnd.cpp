// The vendor's side of libglvnd's GLX ABI: the handshake, the strings and the table of entry points.
#include <dlfcn.h>
#include <glvnd/libglxabi.h>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <tuple>

#include "client-shim/connection/log.h"
#include "client-shim/driver/offer.h"
#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

// For the types of glxproto.h.
#include <X11/Xproto.h>
// Last, because it defines macros named as GLX's types are.
#include <GL/glxproto.h>

namespace telegl::shim::glx {
namespace {

const __GLXapiExports* glvnd = nullptr;

constexpr const char* extensions =
    "GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_create_context_robustness "
    "GLX_ARB_fbconfig_float GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address GLX_ARB_multisample "
    "GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile GLX_EXT_framebuffer_sRGB "
    "GLX_EXT_swap_control GLX_EXT_texture_from_pixmap GLX_EXT_visual_info GLX_EXT_visual_rating "
    "GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIX_fbconfig GLX_SGI_swap_control";

// The X server's own GLX plays no part, so the strings of client and server are the same.
const char* get_client_string(Display* /*display*/, int name) {
  switch (name) {
    case GLX_VENDOR: return "telegl";
    case GLX_VERSION: return "1.4";
    case GLX_EXTENSIONS: return extensions;
    default: return nullptr;
  }
}
const char* query_server_string(Display* display, int /*screen*/, int name) {
  return get_client_string(display, name);
}
const char* query_extensions_string(Display* /*display*/, int /*screen*/) { return extensions; }

Display* display_among(Display* display, auto... /*rest*/) { return display; }
Display* display_among(auto... /*arguments*/) { return current_binding().display; }

// Gives a function of functions.h the manners of the C API. `Request` names it in an X error.
template <auto Function, int Request>
struct Entry;

template <typename Value, typename... Arguments, Value (*Function)(Arguments...), int Request>
struct Entry<Function, Request> {
  static Value call(Arguments... arguments) {
    try {
      return Function(arguments...);
    } catch (const Error& error) {
      report(display_among(arguments...), Request, error);
    } catch (const NoServer&) {
    } catch (const std::exception& error) {  // Out of memory, threads, descriptors or X connections.
      log_line(error.what());
      report(display_among(arguments...), Request, BadAlloc);
    }
    return Value();
  }
};

// The vendor of the drawable, config or screen that follows a call's display, or else of the current context.
__GLXvendorInfo* owner_among(Display* display, GLXDrawable drawable, auto... /*rest*/) {
  return glvnd->vendorFromDrawable(display, drawable);
}
__GLXvendorInfo* owner_among(Display* display, GLXFBConfig config, auto... /*rest*/) {
  return glvnd->vendorFromFBConfig(display, config);
}
__GLXvendorInfo* owner_among(Display* display, XVisualInfo* visual) {
  return glvnd->getDynDispatch(display, visual->screen);
}
__GLXvendorInfo* owner_among(Display* display, int screen, auto... /*rest*/) {
  return display ? glvnd->getDynDispatch(display, screen) : nullptr;
}
__GLXvendorInfo* owner_among(std::integral auto /*first*/, auto... /*rest*/) {
  return glvnd->getCurrentDynDispatch();
}
__GLXvendorInfo* owner_among() { return glvnd->getCurrentDynDispatch(); }

// Tells libglvnd whose the objects are that a call has returned.
template <class Value>
void note_owner([[maybe_unused]] __GLXvendorInfo* vendor, [[maybe_unused]] Value made, auto... arguments) {
  [[maybe_unused]] Display* display = display_among(arguments...);
  if constexpr (std::same_as<Value, GLXContext>) glvnd->addVendorContextMapping(display, made, vendor);
  if constexpr (std::same_as<Value, GLXPixmap>) glvnd->addVendorDrawableMapping(display, made, vendor);
  if constexpr (std::same_as<Value, GLXFBConfig>) glvnd->addVendorFBConfigMapping(display, made, vendor);
  if constexpr (std::same_as<Value, GLXFBConfig*>) {
    const int* count = std::get<int*>(std::tuple(arguments...));
    for (GLXFBConfig config : std::span(made, count ? *count : 0))
      glvnd->addVendorFBConfigMapping(display, config, vendor);
  }
}

// libglvnd knows nothing of most extension functions. It asks a vendor for a stub that finds the owner of
// the arguments, which may be another vendor, and calls that one's function.
template <auto Function>
struct Dispatch;

template <typename Value, typename... Arguments, Value (*Function)(Arguments...)>
struct Dispatch<Function> {
  static inline int index = -1;

  static Value call(Arguments... arguments) {
    __GLXvendorInfo* vendor = owner_among(arguments...);
    const auto target =
        reinterpret_cast<decltype(&call)>(vendor ? glvnd->fetchDispatchEntry(vendor, index) : nullptr);
    // Ours gives the right error for a drawable or a context that nobody owns.
    if (!target) return Entry<Function, X_GLXVendorPrivate>::call(arguments...);
    if constexpr (std::is_void_v<Value>) {
      target(arguments...);
    } else {
      const Value made = target(arguments...);
      if (made) note_owner(vendor, made, arguments...);
      return made;
    }
  }
};

struct EntryPoint {
  std::string_view name;
  void* address = nullptr;
  void* dispatch_stub = nullptr;
  int* dispatch_index = nullptr;
};

// A function that libglvnd dispatches itself.
template <auto Function, int Request>
EntryPoint known(std::string_view name) {
  return {name, reinterpret_cast<void*>(&Entry<Function, Request>::call)};
}

template <auto Function>
EntryPoint extension(std::string_view name) {
  return {name, known<Function, X_GLXVendorPrivate>(name).address,
          reinterpret_cast<void*>(&Dispatch<Function>::call), &Dispatch<Function>::index};
}

// libglvnd drops a vendor that lacks any function of GLX 1.4, and says nothing.
const EntryPoint* find_glx_function(const GLubyte* name) {
  static const EntryPoint table[] = {
      known<choose_config, X_GLXGetFBConfigs>("glXChooseFBConfig"),
      known<choose_visual, X_GLXGetVisualConfigs>("glXChooseVisual"),
      known<copy_context, X_GLXCopyContext>("glXCopyContext"),
      known<create_context, X_GLXCreateContext>("glXCreateContext"),
      known<create_context_with_attributes, X_GLXCreateContextAttribsARB>("glXCreateContextAttribsARB"),
      known<create_pixmap_from_visual, X_GLXCreateGLXPixmap>("glXCreateGLXPixmap"),
      known<create_new_context, X_GLXCreateNewContext>("glXCreateNewContext"),
      known<create_pbuffer, X_GLXCreatePbuffer>("glXCreatePbuffer"),
      known<create_pixmap, X_GLXCreatePixmap>("glXCreatePixmap"),
      known<create_window, X_GLXCreateWindow>("glXCreateWindow"),
      known<destroy_context, X_GLXDestroyContext>("glXDestroyContext"),
      known<destroy_pixmap, X_GLXDestroyGLXPixmap>("glXDestroyGLXPixmap"),
      known<destroy_pbuffer, X_GLXDestroyPbuffer>("glXDestroyPbuffer"),
      known<destroy_pixmap, X_GLXDestroyPixmap>("glXDestroyPixmap"),
      known<destroy_window, X_GLXDestroyWindow>("glXDestroyWindow"),
      known<get_client_string, X_GLXQueryServerString>("glXGetClientString"),
      known<get_visual_attribute, X_GLXGetVisualConfigs>("glXGetConfig"),
      known<get_config_attribute, X_GLXGetFBConfigs>("glXGetFBConfigAttrib"),
      known<get_configs, X_GLXGetFBConfigs>("glXGetFBConfigs"),
      known<get_selected_events, X_GLXGetDrawableAttributes>("glXGetSelectedEvent"),
      known<get_visual_from_config, X_GLXGetFBConfigs>("glXGetVisualFromFBConfig"),
      known<is_direct, X_GLXIsDirect>("glXIsDirect"),
      known<make_context_current, X_GLXMakeContextCurrent>("glXMakeContextCurrent"),
      known<make_current, X_GLXMakeCurrent>("glXMakeCurrent"),
      known<query_context, X_GLXQueryContext>("glXQueryContext"),
      known<query_drawable, X_GLXGetDrawableAttributes>("glXQueryDrawable"),
      known<query_extensions_string, X_GLXQueryExtensionsString>("glXQueryExtensionsString"),
      known<query_server_string, X_GLXQueryServerString>("glXQueryServerString"),
      known<select_events, X_GLXChangeDrawableAttributes>("glXSelectEvent"),
      known<swap_buffers, X_GLXSwapBuffers>("glXSwapBuffers"),
      known<use_x_font, X_GLXUseXFont>("glXUseXFont"),
      known<wait_gl, X_GLXWaitGL>("glXWaitGL"),
      known<wait_x, X_GLXWaitX>("glXWaitX"),
      extension<bind_tex_image>("glXBindTexImageEXT"),
      extension<choose_config>("glXChooseFBConfigSGIX"),
      extension<create_new_context>("glXCreateContextWithConfigSGIX"),
      extension<create_plain_pixmap>("glXCreateGLXPixmapWithConfigSGIX"),
      extension<get_config_attribute>("glXGetFBConfigAttribSGIX"),
      extension<get_config_from_visual>("glXGetFBConfigFromVisualSGIX"),
      extension<get_swap_interval_mesa>("glXGetSwapIntervalMESA"),
      extension<get_visual_from_config>("glXGetVisualFromFBConfigSGIX"),
      extension<query_current_renderer_integer>("glXQueryCurrentRendererIntegerMESA"),
      extension<query_current_renderer_string>("glXQueryCurrentRendererStringMESA"),
      extension<query_renderer_integer>("glXQueryRendererIntegerMESA"),
      extension<query_renderer_string>("glXQueryRendererStringMESA"),
      extension<release_tex_image>("glXReleaseTexImageEXT"),
      extension<set_swap_interval>("glXSwapIntervalEXT"),
      extension<set_swap_interval_mesa>("glXSwapIntervalMESA"),
      extension<set_swap_interval_sgi>("glXSwapIntervalSGI"),
  };
  for (const EntryPoint& entry : table)
    if (entry.name == reinterpret_cast<const char*>(name)) return &entry;
  return nullptr;
}

// Some programs, apitrace among them, get these from eglGetProcAddress, which takes them for GL's and asks
// us.
void* find_libglvnd_function(const char* name) {
  const std::string_view text = name;
  if (!text.starts_with("glXGetCurrent") && text != "glXQueryVersion" && text != "glXQueryExtension")
    return nullptr;
  static void* const library = dlopen("libGLX.so.0", RTLD_LAZY | RTLD_NOLOAD);
  return library ? dlsym(library, name) : nullptr;
}

void* get_proc_address(const GLubyte* name) {
  if (const EntryPoint* entry = find_glx_function(name)) return entry->address;
  void* function = find_libglvnd_function(reinterpret_cast<const char*>(name));
  return function ? function : find_gl_function(reinterpret_cast<const char*>(name));
}

void* get_dispatch_address(const GLubyte* name) {
  const EntryPoint* entry = find_glx_function(name);
  return entry ? entry->dispatch_stub : nullptr;
}

void set_dispatch_index(const GLubyte* name, int index) {
  const EntryPoint* entry = find_glx_function(name);
  if (entry && entry->dispatch_index) *entry->dispatch_index = index;
}

}  // namespace

// libGLX_telegl.so.0 forwards __glx_Main here, maybe from libglvnd's constructor: nothing connects yet.
extern "C" [[gnu::visibility("default")]] Bool telegl_glx_main(uint32_t version,
                                                               const __GLXapiExports* exports,
                                                               __GLXvendorInfo* /*vendor*/,
                                                               __GLXapiImports* imports) {
  if (GLX_VENDOR_ABI_GET_MAJOR_VERSION(version) != GLX_VENDOR_ABI_MAJOR_VERSION) return False;
  glvnd = exports;
  imports->isScreenSupported = [](Display*, int) -> Bool { return True; };  // Any screen can have pbuffers.
  imports->getProcAddress = get_proc_address;
  imports->getDispatchAddress = get_dispatch_address;
  imports->setDispatchIndex = set_dispatch_index;
  return True;
}

}  // namespace telegl::shim::glx
