// Rendering surfaces (EGL 1.5 §3.5) and posting them (§3.10).
#include <algorithm>

#include "client-shim/driver/offer.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

struct PbufferRequest {
  EGLint width = 0;
  EGLint height = 0;
  bool largest = false;
  EGLint texture_format = EGL_NO_TEXTURE;
  EGLint texture_target = EGL_NO_TEXTURE;
};

// For an attribute with two legal values, of which no config of ours supports the second.
void require_first(EGLint value, EGLint supported, EGLint unsupported, EGLint illegal = EGL_BAD_ATTRIBUTE) {
  require(value == supported, value == unsupported ? EGL_BAD_MATCH : illegal);
}

// The attributes that every kind of surface takes. EGL_SWAP_BEHAVIOR is not meant for this, but Mesa takes
// it.
void take_common_attribute(Surface& surface, wire::Config& buffers, EGLint attribute, EGLint value) {
  switch (attribute) {
    case EGL_GL_COLORSPACE:
      require(value == EGL_GL_COLORSPACE_LINEAR || value == EGL_GL_COLORSPACE_SRGB, EGL_BAD_ATTRIBUTE);
      buffers.srgb = value == EGL_GL_COLORSPACE_SRGB;
      return require(!buffers.srgb || buffers.colors == wire::Colors::rgb8, EGL_BAD_MATCH);
    case EGL_SWAP_BEHAVIOR:
      require(value == EGL_BUFFER_PRESERVED || value == EGL_BUFFER_DESTROYED, EGL_BAD_ATTRIBUTE);
      surface.swap_behavior = value;
      return;
    case EGL_VG_COLORSPACE: return require_first(value, EGL_VG_COLORSPACE_sRGB, EGL_VG_COLORSPACE_LINEAR);
    case EGL_VG_ALPHA_FORMAT:
      return require_first(value, EGL_VG_ALPHA_FORMAT_NONPRE, EGL_VG_ALPHA_FORMAT_PRE);
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

PbufferRequest parse_pbuffer_request(Surface& surface, wire::Config& buffers, const EGLint* attributes) {
  PbufferRequest request;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    switch (attribute) {
      case EGL_WIDTH: request.width = value; break;
      case EGL_HEIGHT: request.height = value; break;
      case EGL_LARGEST_PBUFFER: request.largest = value != EGL_FALSE; break;
      case EGL_TEXTURE_FORMAT:
        require(value == EGL_NO_TEXTURE || value == EGL_TEXTURE_RGB || value == EGL_TEXTURE_RGBA,
                EGL_BAD_ATTRIBUTE);
        request.texture_format = value;
        break;
      case EGL_TEXTURE_TARGET:
        require(value == EGL_NO_TEXTURE || value == EGL_TEXTURE_2D, EGL_BAD_ATTRIBUTE);
        request.texture_target = value;
        break;
      case EGL_MIPMAP_TEXTURE: surface.mipmap_texture = value != EGL_FALSE; break;
      default: take_common_attribute(surface, buffers, attribute, value);
    }
  }
  require(request.width >= 0 && request.height >= 0, EGL_BAD_PARAMETER);
  require((request.texture_format == EGL_NO_TEXTURE) == (request.texture_target == EGL_NO_TEXTURE),
          EGL_BAD_MATCH);
  return request;
}

NativeDrawable native_drawable(const Session& session, uintptr_t handle, bool is_window) {
  const std::optional<NativeDrawable> drawable = session.platform->find_drawable(handle);
  require(drawable && drawable->is_window == is_window,
          is_window ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP);
  return *drawable;
}

// The buffers that the attributes of a window or a pixmap ask for.
wire::Config parse_native_request(Surface& surface, bool is_window, const EGLint* attributes) {
  wire::Config buffers = surface.config->buffers;
  buffers.double_buffered = is_window;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    if (attribute == EGL_RENDER_BUFFER && is_window) {
      require(value == EGL_BACK_BUFFER || value == EGL_SINGLE_BUFFER, EGL_BAD_ATTRIBUTE);
      buffers.double_buffered = value == EGL_BACK_BUFFER;
    } else {
      take_common_attribute(surface, buffers, attribute, value);
    }
  }
  return buffers;
}

EGLSurface create_native_surface(EGLDisplay display, EGLConfig config, EGLint type, uintptr_t handle,
                                 const EGLint* attributes) {
  const auto session = session_of(display);
  auto surface = std::make_shared<Surface>();
  // A platform without windows says so before it looks at the config.
  require(Display::from(display).configs().front().attributes.at(EGL_SURFACE_TYPE) & type,
          type == EGL_WINDOW_BIT ? EGL_BAD_NATIVE_WINDOW : EGL_BAD_NATIVE_PIXMAP);
  surface->config = &Display::from(display).config(config);
  const NativeDrawable drawable = native_drawable(*session, handle, type == EGL_WINDOW_BIT);
  require(drawable.make_output && (surface->config->attributes.at(EGL_SURFACE_TYPE) & type), EGL_BAD_MATCH);
  if (drawable.is_window) surface->swap_behavior = EGL_BUFFER_DESTROYED;
  const wire::Config buffers = parse_native_request(*surface, drawable.is_window, attributes);
  require(!session->surfaces.any([&](const Surface& other) {
    return other.drawable == drawable.handle && !other.framebuffer->connection()->is_inherited();
  }),
          EGL_BAD_ALLOC);

  surface->type = type;
  surface->drawable = drawable.handle;
  surface->framebuffer = shim::Surface::create(session->connection, buffers, drawable.make_output());
  require(surface->framebuffer != nullptr, creation_error(*session->connection));
  return session->surfaces.add(std::move(surface));
}

uintptr_t drawable_at(EGLDisplay display, const void* native) {
  return session_of(display)->platform->handle_of(native);
}

// §3.6
std::shared_ptr<Surface> texture_surface(EGLDisplay display, EGLSurface handle, EGLint buffer) {
  auto surface = session_of(display)->surfaces.at(handle);
  require(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER);
  require(surface->type == EGL_PBUFFER_BIT, EGL_BAD_SURFACE);
  require(surface->texture_format != EGL_NO_TEXTURE, EGL_BAD_MATCH);
  return surface;
}

bool is_for_pbuffers_alone(EGLint attribute) {
  return attribute == EGL_LARGEST_PBUFFER || attribute == EGL_TEXTURE_FORMAT ||
         attribute == EGL_TEXTURE_TARGET || attribute == EGL_MIPMAP_TEXTURE || attribute == EGL_MIPMAP_LEVEL;
}

EGLint surface_attribute(const Surface& surface, EGLint attribute) {
  switch (attribute) {
    case EGL_CONFIG_ID: return surface.config->attributes.at(EGL_CONFIG_ID);
    case EGL_WIDTH: return surface.framebuffer->measure().width;
    case EGL_HEIGHT: return surface.framebuffer->measure().height;
    case EGL_LARGEST_PBUFFER: return surface.largest_pbuffer;
    case EGL_TEXTURE_FORMAT: return surface.texture_format;
    case EGL_TEXTURE_TARGET:
      return surface.texture_format == EGL_NO_TEXTURE ? EGL_NO_TEXTURE : EGL_TEXTURE_2D;
    case EGL_MIPMAP_TEXTURE: return surface.mipmap_texture;
    case EGL_MIPMAP_LEVEL: return surface.mipmap_level;
    case EGL_HORIZONTAL_RESOLUTION:
    case EGL_VERTICAL_RESOLUTION:
    case EGL_PIXEL_ASPECT_RATIO: return EGL_UNKNOWN;
    case EGL_RENDER_BUFFER: return surface.render_target();
    case EGL_SWAP_BEHAVIOR: return surface.swap_behavior;
    case EGL_MULTISAMPLE_RESOLVE: return EGL_MULTISAMPLE_RESOLVE_DEFAULT;
    case EGL_GL_COLORSPACE:
      return surface.framebuffer->config().srgb ? EGL_GL_COLORSPACE_SRGB : EGL_GL_COLORSPACE_LINEAR;
    case EGL_VG_COLORSPACE: return EGL_VG_COLORSPACE_sRGB;
    case EGL_VG_ALPHA_FORMAT: return EGL_VG_ALPHA_FORMAT_NONPRE;
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

}  // namespace

NativeDrawable native_pixmap(const Session& session, EGLNativePixmapType pixmap) {
  return native_drawable(session, pixmap, false);
}

EGLSurface create_pbuffer_surface(EGLDisplay display, EGLConfig config, const EGLint* attributes) {
  const auto session = session_of(display);
  auto surface = std::make_shared<Surface>();
  surface->config = &Display::from(display).config(config);
  wire::Config buffers = surface->config->buffers;
  const PbufferRequest request = parse_pbuffer_request(*surface, buffers, attributes);
  require(request.texture_format == EGL_NO_TEXTURE || surface->config->attributes.at(EGL_BIND_TO_TEXTURE_RGB),
          EGL_BAD_ATTRIBUTE);
  surface->largest_pbuffer = request.largest;
  surface->texture_format = request.texture_format;
  surface->framebuffer =
      shim::Surface::create(session->connection, buffers, {request.width, request.height}, request.largest);
  require(surface->framebuffer != nullptr, creation_error(*session->connection));
  return session->surfaces.add(std::move(surface));
}

EGLSurface create_window_surface(EGLDisplay display, EGLConfig config, EGLNativeWindowType window,
                                 const EGLint* attributes) {
  return create_native_surface(display, config, EGL_WINDOW_BIT, window, attributes);
}

EGLSurface create_platform_window_surface(EGLDisplay display, EGLConfig config, void* window,
                                          const EGLint* attributes) {
  return create_window_surface(display, config, drawable_at(display, window), attributes);
}

EGLSurface create_platform_window_surface_wide(EGLDisplay display, EGLConfig config, void* window,
                                               const EGLAttrib* attributes) {
  return create_platform_window_surface(display, config, window, narrowed(attributes).data());
}

EGLSurface create_pixmap_surface(EGLDisplay display, EGLConfig config, EGLNativePixmapType pixmap,
                                 const EGLint* attributes) {
  return create_native_surface(display, config, EGL_PIXMAP_BIT, pixmap, attributes);
}

EGLSurface create_platform_pixmap_surface(EGLDisplay display, EGLConfig config, void* pixmap,
                                          const EGLint* attributes) {
  return create_pixmap_surface(display, config, drawable_at(display, pixmap), attributes);
}

EGLSurface create_platform_pixmap_surface_wide(EGLDisplay display, EGLConfig config, void* pixmap,
                                               const EGLAttrib* attributes) {
  return create_platform_pixmap_surface(display, config, pixmap, narrowed(attributes).data());
}

// The only kind of client buffer is an OpenVG image.
EGLSurface create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum /*type*/, EGLClientBuffer /*buffer*/,
                                             EGLConfig config, const EGLint* /*attributes*/) {
  session_of(display);
  Display::from(display).config(config);
  throw Error{EGL_BAD_PARAMETER};
}

void destroy_surface(EGLDisplay display, EGLSurface surface) {
  session_of(display)->surfaces.remove(surface);
}

void query_surface(EGLDisplay display, EGLSurface surface, EGLint attribute, EGLint* value) {
  const auto target = session_of(display)->surfaces.at(surface);
  // §3.5.6: asking another kind of surface about these is no error, and leaves the value as it is.
  if (target->type == EGL_PBUFFER_BIT || !is_for_pbuffers_alone(attribute))
    output(value) = surface_attribute(*target, attribute);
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
    case EGL_MIPMAP_LEVEL: target->mipmap_level = value; break;
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

void bind_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer) {
  const auto source = texture_surface(display, surface, buffer);
  const auto format =
      source->texture_format == EGL_TEXTURE_RGBA ? wire::TextureFormat::rgba : wire::TextureFormat::rgb;
  require(bind_texture(*source->framebuffer, format), EGL_BAD_ACCESS);
}

void release_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer) {
  bind_texture(*texture_surface(display, surface, buffer)->framebuffer, wire::TextureFormat::none);
}

// §3.10.1: only a window's buffers change.
void swap_buffers(EGLDisplay display, EGLSurface surface) {
  const auto session = session_of(display);
  const auto target = session->surfaces.at(surface);
  require(target == current_binding().draw, EGL_BAD_SURFACE);
  target->framebuffer->swap_buffers(
      {.interval = target->swap_interval,
       .preserve = target->type != EGL_WINDOW_BIT || target->swap_behavior == EGL_BUFFER_PRESERVED});
  require(!target->framebuffer->connection()->lost(), EGL_CONTEXT_LOST);
}

// §3.10.3
void swap_interval(EGLDisplay display, EGLint interval) {
  session_of(display);
  require(current_binding().display == display, EGL_BAD_CONTEXT);
  const auto& surface = current_binding().draw;
  require(surface != nullptr, EGL_BAD_SURFACE);
  surface->swap_interval = std::clamp(interval, 0, max_swap_interval);
}

// §3.10.2
void copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType target) {
  const auto session = session_of(display);
  const auto source = session->surfaces.at(surface)->framebuffer;
  require(!source->connection()->lost(), EGL_CONTEXT_LOST);
  const NativeDrawable pixmap = native_pixmap(*session, target);
  require(pixmap.make_output && pixmap.size == source->measure(), EGL_BAD_MATCH);
  require(source->copy_to(*pixmap.make_output()), EGL_BAD_MATCH);
  require(!session->connection->lost(), EGL_CONTEXT_LOST);
}

}  // namespace telegl::shim::egl
