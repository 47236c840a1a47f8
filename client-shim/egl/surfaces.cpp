// Rendering surfaces (EGL 1.4 §3.5) and posting them (§3.9).
#include <algorithm>

#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"
#include "render-core/state/limits.h"

namespace telegl::shim::egl {
namespace {

struct PbufferRequest {
  EGLint width = 0;
  EGLint height = 0;
  bool largest = false;
};

// For an attribute with two legal values, of which no config of ours supports the second.
void require_first(EGLint value, EGLint supported, EGLint unsupported, EGLint illegal = EGL_BAD_ATTRIBUTE) {
  require(value == supported, value == unsupported ? EGL_BAD_MATCH : illegal);
}

PbufferRequest parse_pbuffer_request(const EGLint* attributes) {
  PbufferRequest request;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    switch (attribute) {
      case EGL_WIDTH: request.width = value; break;
      case EGL_HEIGHT: request.height = value; break;
      case EGL_LARGEST_PBUFFER: request.largest = value != EGL_FALSE; break;
      // Only OpenGL ES binds a pbuffer as a texture, but a program may spell out the defaults.
      case EGL_TEXTURE_FORMAT:
      case EGL_TEXTURE_TARGET: require(value == EGL_NO_TEXTURE, EGL_BAD_ATTRIBUTE); break;
      case EGL_MIPMAP_TEXTURE: require(value == EGL_FALSE, EGL_BAD_ATTRIBUTE); break;
      case EGL_GL_COLORSPACE: require_first(value, EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB); break;
      case EGL_VG_COLORSPACE: require_first(value, EGL_VG_COLORSPACE_sRGB, EGL_VG_COLORSPACE_LINEAR); break;
      case EGL_VG_ALPHA_FORMAT:
        require_first(value, EGL_VG_ALPHA_FORMAT_NONPRE, EGL_VG_ALPHA_FORMAT_PRE);
        break;
      default: throw Error{EGL_BAD_ATTRIBUTE};
    }
  }
  require(request.width >= 0 && request.height >= 0, EGL_BAD_PARAMETER);
  return request;
}

// With EGL_LARGEST_PBUFFER, halves the longer side until the server has room.
std::shared_ptr<shim::Surface> allocate_pbuffer(const std::shared_ptr<Connection>& connection,
                                                const wire::Config& buffers, const PbufferRequest& request) {
  require(request.largest || std::max(request.width, request.height) <= limits::surface_size, EGL_BAD_ALLOC);
  wire::SurfaceDescription description{buffers, std::min(request.width, limits::surface_size),
                                       std::min(request.height, limits::surface_size)};
  while (true) {
    if (auto framebuffer = shim::Surface::create(connection, description)) return framebuffer;
    int32_t& longer = description.width > description.height ? description.width : description.height;
    require(request.largest && longer > 1 && !connection->lost(), creation_error(*connection));
    longer /= 2;
  }
}

// For the kinds of surface that no platform without a window system has.
[[noreturn]] void refuse_surface(EGLDisplay display, EGLConfig config, EGLint code) {
  session_of(display);
  Display::from(display).config(config);
  throw Error{code};
}

EGLint surface_attribute(const Surface& surface, EGLint attribute) {
  switch (attribute) {
    case EGL_CONFIG_ID: return surface.config->attributes.at(EGL_CONFIG_ID);
    case EGL_WIDTH: return surface.framebuffer->description().width;
    case EGL_HEIGHT: return surface.framebuffer->description().height;
    case EGL_LARGEST_PBUFFER: return surface.largest_pbuffer;
    case EGL_TEXTURE_FORMAT:
    case EGL_TEXTURE_TARGET: return EGL_NO_TEXTURE;
    case EGL_MIPMAP_TEXTURE: return EGL_FALSE;
    case EGL_MIPMAP_LEVEL: return 0;
    case EGL_HORIZONTAL_RESOLUTION:
    case EGL_VERTICAL_RESOLUTION:
    case EGL_PIXEL_ASPECT_RATIO: return EGL_UNKNOWN;
    case EGL_RENDER_BUFFER: return surface.render_buffer();
    case EGL_SWAP_BEHAVIOR: return surface.swap_behavior;
    case EGL_MULTISAMPLE_RESOLVE: return EGL_MULTISAMPLE_RESOLVE_DEFAULT;
    case EGL_GL_COLORSPACE: return EGL_GL_COLORSPACE_LINEAR;
    case EGL_VG_COLORSPACE: return EGL_VG_COLORSPACE_sRGB;
    case EGL_VG_ALPHA_FORMAT: return EGL_VG_ALPHA_FORMAT_NONPRE;
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

void flush_current() {
  static const auto gl_flush = reinterpret_cast<void (*)()>(find_entry_point("glFlush"));
  gl_flush();
}

}  // namespace

EGLSurface create_pbuffer_surface(EGLDisplay display, EGLConfig config, const EGLint* attributes) {
  const auto session = session_of(display);
  auto surface = std::make_shared<Surface>();
  surface->config = &Display::from(display).config(config);
  const PbufferRequest request = parse_pbuffer_request(attributes);
  surface->largest_pbuffer = request.largest;
  surface->framebuffer = allocate_pbuffer(session->connection, surface->config->buffers, request);
  return session->surfaces.add(std::move(surface));
}

EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, EGLNativeWindowType /*window*/,
                                 const EGLint* /*attributes*/) {
  refuse_surface(display, config, EGL_BAD_NATIVE_WINDOW);
}

EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, EGLNativePixmapType /*pixmap*/,
                                 const EGLint* /*attributes*/) {
  refuse_surface(display, config, EGL_BAD_NATIVE_PIXMAP);
}

EGLSurface create_platform_window_surface(EGLDisplay display, EGLConfig config, void* /*window*/,
                                          const void* /*attributes*/) {
  refuse_surface(display, config, EGL_BAD_NATIVE_WINDOW);
}

EGLSurface create_platform_pixmap_surface(EGLDisplay display, EGLConfig config, void* /*pixmap*/,
                                          const void* /*attributes*/) {
  refuse_surface(display, config, EGL_BAD_NATIVE_PIXMAP);
}

// The only kind of client buffer is an OpenVG image.
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum /*type*/, EGLClientBuffer /*buffer*/,
                                             EGLConfig config, const EGLint* /*attributes*/) {
  refuse_surface(display, config, EGL_BAD_PARAMETER);
}

void destroy_surface(EGLDisplay display, EGLSurface surface) {
  session_of(display)->surfaces.remove(surface);
}

void query_surface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint* value) {
  output(value) = surface_attribute(*session_of(display)->surfaces.at(surface), attribute);
}

void set_surface_attribute(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint value) {
  const auto target = session_of(display)->surfaces.at(surface);
  switch (attribute) {
    case EGL_SWAP_BEHAVIOR:
      require(value == EGL_BUFFER_PRESERVED || value == EGL_BUFFER_DESTROYED, EGL_BAD_PARAMETER);
      target->swap_behavior = value;
      break;
    case EGL_MULTISAMPLE_RESOLVE:
      require_first(value, EGL_MULTISAMPLE_RESOLVE_DEFAULT, EGL_MULTISAMPLE_RESOLVE_BOX, EGL_BAD_PARAMETER);
      break;
    case EGL_MIPMAP_LEVEL: throw Error{EGL_BAD_PARAMETER};  // §3.5.6: it needs OpenGL ES.
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

// §3.6: no surface can be a texture without OpenGL ES.
void bind_or_release_tex_image(EGLDisplay display, EGLSurface /*surface*/, EGLint /*buffer*/) {
  session_of(display);
  throw Error{EGL_BAD_SURFACE};
}

// §3.9.1: a pbuffer's buffers stay as they are.
void swap_buffers(EGLDisplay display, EGLSurface surface) {
  const auto session = session_of(display);
  require(session->surfaces.at(surface) == current_binding().draw, EGL_BAD_SURFACE);
  flush_current();
  require(!session->connection->lost(), EGL_CONTEXT_LOST);
}

// §3.9.3: the interval is a matter for windows alone.
void swap_interval(EGLDisplay display, EGLint /*interval*/) {
  session_of(display);
  require(current_binding().display == display, EGL_BAD_CONTEXT);
  require(current_binding().draw != nullptr, EGL_BAD_SURFACE);
}

void copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType /*target*/) {
  session_of(display)->surfaces.at(surface);
  throw Error{EGL_BAD_NATIVE_PIXMAP};
}

}  // namespace telegl::shim::egl
