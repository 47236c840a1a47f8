// Displays, their platforms, and the one device, which stands for the server.
#include "client-shim/connection/log.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

// EGL 1.5 would need images.
constexpr EGLint major_version = 1;
constexpr EGLint minor_version = 4;
constexpr const char* version = "1.4 telegl " TELEGL_VERSION;

constexpr const char* client_extensions =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses";
constexpr const char* display_extensions =
    "EGL_KHR_create_context EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context "
    "EGL_KHR_surfaceless_context EGL_KHR_wait_sync";

EGLDeviceEXT server_device() {
  static char identity;
  return &identity;
}

struct Registry {
  ForkSafeMutex mutex;
  std::vector<Display*> displays;
};

// Never destroyed: programs call EGL from their exit handlers, and from threads that outlive main.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

}  // namespace

const char* const platform_extensions =
    "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

Display& Display::get(EGLenum platform, void* native, std::optional<int> screen) {
  const std::scoped_lock lock(registry().mutex);
  for (Display* display : registry().displays)
    if (display->platform_ == platform && display->native_ == native && display->screen_ == screen)
      return *display;
  return *registry().displays.emplace_back(new Display(platform, native, screen));
}

Display& Display::from(EGLDisplay handle) {
  const std::scoped_lock lock(registry().mutex);
  for (Display* display : registry().displays)
    if (display == handle) return *display;
  throw Error{EGL_BAD_DISPLAY};
}

std::vector<Display*> Display::all() {
  const std::scoped_lock lock(registry().mutex);
  return registry().displays;
}

// The default display has windows if DISPLAY names an X server that answers, and does without otherwise.
void Display::open_window_system() {
  if (!x_display_ && (platform_ == EGL_PLATFORM_X11_KHR || platform_ == EGL_NONE))
    x_display_ = native_ ? static_cast<::Display*>(native_) : x11::open_default_display();
  if (!x_display_) {
    if (platform_ == EGL_PLATFORM_X11_KHR) log_line("cannot open the X display that DISPLAY names");
    require(platform_ != EGL_PLATFORM_X11_KHR, EGL_NOT_INITIALIZED);
    configs_ = make_configs(std::nullopt);
    return;
  }
  const auto visuals = x11::usable_visuals(x_display_, screen_.value_or(x11::default_screen(x_display_)));
  configs_ = make_configs(visuals.empty() ? std::nullopt : std::optional(visuals[0].id));
}

void Display::initialize() {
  if (!session()) begin_session(nullptr);
}

std::shared_ptr<Session> Display::begin_session(const std::shared_ptr<Session>& replaced) {
  auto session = std::make_shared<Session>();
  {
    const std::scoped_lock lock(mutex_);
    // A child must keep off the X connection that was opened for its parent.
    if (std::exchange(x_display_origin_, {}).is_inherited() && x_display_ && !native_)
      x_display_ = x11::open_default_display();
    if (configs_.empty()) open_window_system();
    session->x_display = x_display_;
  }
  session->connection = Connection::open();
  require(session->connection && !session->connection->lost(), EGL_NOT_INITIALIZED);
  if (replaced) {  // What a child inherits is lost, and can still be destroyed.
    session->surfaces.copy_from(replaced->surfaces);
    session->contexts.copy_from(replaced->contexts);
    session->fences.copy_from(replaced->fences);
  }
  const std::scoped_lock lock(mutex_);
  if (session_ == replaced) session_ = std::move(session);
  return session_;
}

void Display::terminate() {
  std::shared_ptr<Session> ended;  // Outlives the lock, because ending it may wait for the network.
  const std::scoped_lock lock(mutex_);
  ended.swap(session_);
}

std::shared_ptr<Session> Display::session() {
  auto session = (std::unique_lock(mutex_), session_);
  return session && session->connection->is_inherited() ? begin_session(session) : session;
}

const Config& Display::config(EGLConfig handle) const {
  for (const Config& config : configs_)
    if (&config == handle) return config;
  throw Error{EGL_BAD_CONFIG};
}

std::shared_ptr<Session> session_of(EGLDisplay display) {
  auto session = Display::from(display).session();
  require(session != nullptr, EGL_NOT_INITIALIZED);
  return session;
}

EGLDisplay get_platform_display(EGLenum platform, void* native, const EGLAttrib* attributes) {
  std::optional<int> screen;
  switch (platform) {
    case EGL_PLATFORM_X11_KHR:
      for (; !is_empty(attributes) && attributes[0] == EGL_PLATFORM_X11_SCREEN_KHR; attributes += 2)
        screen = static_cast<int>(attributes[1]);
      require(!screen ||
                  (*screen >= 0 && (!native || *screen < x11::screen_count(static_cast<::Display*>(native)))),
              EGL_BAD_ATTRIBUTE);
      break;
    case EGL_NONE:  // libglvnd's word for eglGetDisplay(EGL_DEFAULT_DISPLAY).
    case EGL_PLATFORM_SURFACELESS_MESA: require(native == nullptr, EGL_BAD_PARAMETER); break;
    case EGL_PLATFORM_DEVICE_EXT: require(native == server_device(), EGL_BAD_PARAMETER); break;
    default: throw Error{EGL_BAD_PARAMETER};
  }
  require(is_empty(attributes), EGL_BAD_ATTRIBUTE);
  return &Display::get(platform, native, screen);
}

void initialize(EGLDisplay display, EGLint* major, EGLint* minor) {
  Display::from(display).initialize();
  if (major) *major = major_version;
  if (minor) *minor = minor_version;
}

void terminate(EGLDisplay display) { Display::from(display).terminate(); }

const char* query_string(EGLDisplay display, EGLint name) {
  if (display == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) return client_extensions;
  session_of(display);
  switch (name) {
    case EGL_CLIENT_APIS: return "OpenGL OpenGL_ES";
    case EGL_EXTENSIONS: return display_extensions;
    case EGL_VENDOR: return "telegl";
    case EGL_VERSION: return version;
    default: throw Error{EGL_BAD_PARAMETER};
  }
}

void query_devices(EGLint capacity, EGLDeviceEXT* devices, EGLint* count) {
  require(!devices || capacity > 0, EGL_BAD_PARAMETER);
  output(count) = 1;
  if (devices) devices[0] = server_device();
}

// EGL_EXT_device_query leaves all attributes to other extensions.
void query_device_attribute(EGLDeviceEXT device, EGLint /*attribute*/, EGLAttrib* /*value*/) {
  throw Error{device == server_device() ? EGL_BAD_ATTRIBUTE : EGL_BAD_DEVICE_EXT};
}

const char* query_device_string(EGLDeviceEXT device, EGLint name) {
  require(device == server_device(), EGL_BAD_DEVICE_EXT);
  require(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER);
  return "";
}

void query_display_attribute(EGLDisplay display, EGLint attribute, EGLAttrib* value) {
  session_of(display);
  require(attribute == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE);
  output(value) = reinterpret_cast<EGLAttrib>(server_device());
}

}  // namespace telegl::shim::egl
