// Displays, their platforms, and the one device, which stands for the server.
#include "client-shim/connection/log.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"
#include "client-shim/egl/x11_platform.h"

namespace telegl::shim::egl {
namespace {

constexpr EGLint major_version = 1;
constexpr EGLint minor_version = 5;
constexpr const char* version = "1.5 telegl " TELEGL_VERSION;

constexpr const char* client_extensions =
    "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query "
    "EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses";
constexpr const char* display_extensions =
    "EGL_EXT_pixel_format_float EGL_KHR_create_context EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses "
    "EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image "
    "EGL_KHR_gl_texture_3D_image "
    "EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context "
    "EGL_KHR_surfaceless_context "
    "EGL_KHR_wait_sync";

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

NativeDisplay name_display(EGLenum platform, void* handle, const EGLAttrib* attributes) {
  switch (platform) {
    case EGL_PLATFORM_X11_KHR: return name_x11_display(handle, attributes);
    case EGL_NONE:
    case EGL_PLATFORM_SURFACELESS_MESA: require(handle == nullptr, EGL_BAD_PARAMETER); break;
    case EGL_PLATFORM_DEVICE_EXT: require(handle == server_device(), EGL_BAD_PARAMETER); break;
    default: throw Error{EGL_BAD_PARAMETER};
  }
  require(is_empty(attributes), EGL_BAD_ATTRIBUTE);
  return {platform, handle};
}

// The default display has windows if DISPLAY names an X server that answers, and does without otherwise.
std::shared_ptr<const Platform> open_platform(const NativeDisplay& native) {
  if (native.platform != EGL_PLATFORM_X11_KHR && native.platform != EGL_NONE) return headless_platform();
  if (auto platform = open_x11_platform(native)) return platform;
  if (native.platform == EGL_NONE) return headless_platform();
  log_line("cannot open the X display that DISPLAY names");
  throw Error{EGL_NOT_INITIALIZED};
}

}  // namespace

const char* const platform_extensions =
    "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

Display& Display::get(const NativeDisplay& native) {
  const std::scoped_lock lock(registry().mutex);
  for (Display* display : registry().displays)
    if (display->native_ == native) return *display;
  return *registry().displays.emplace_back(new Display(native));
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

std::shared_ptr<const Platform> Display::platform() {
  const std::scoped_lock lock(mutex_);
  const bool is_inherited = std::exchange(platform_origin_, {}).is_inherited();
  if (!platform_) {
    platform_ = open_platform(native_);
  } else if (auto reopened = is_inherited ? platform_->reopen() : nullptr) {
    platform_ = std::move(reopened);
  }
  if (configs_.empty()) configs_ = make_configs(*platform_);
  return platform_;
}

void Display::initialize() {
  if (!session()) begin_session(nullptr);
}

std::shared_ptr<Session> Display::begin_session(const std::shared_ptr<Session>& replaced) {
  auto session = std::make_shared<Session>();
  session->platform = platform();
  session->connection = Connection::open();
  require(session->connection && !session->connection->lost(), EGL_NOT_INITIALIZED);
  if (replaced) {  // What a child inherits is lost, and can still be destroyed.
    session->surfaces.copy_from(replaced->surfaces);
    session->contexts.copy_from(replaced->contexts);
    session->fences.copy_from(replaced->fences);
    session->images.copy_from(replaced->images);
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
  return &Display::get(name_display(platform, native, attributes));
}

void initialize(EGLDisplay display, EGLint* major, EGLint* minor) {
  Display::from(display).initialize();
  if (major) *major = major_version;
  if (minor) *minor = minor_version;
}

void terminate(EGLDisplay display) { Display::from(display).terminate(); }

const char* query_string(EGLDisplay display, EGLint name) {
  if (display == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) return client_extensions;
  if (display == EGL_NO_DISPLAY && name == EGL_VERSION) return version;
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
