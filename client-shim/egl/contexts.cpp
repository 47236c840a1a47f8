// Rendering contexts (EGL 1.5 §3.7, EGL_KHR_create_context and EGL_KHR_no_config_context).
#include <string>

#include "client-shim/driver/offer.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

// A context without a config must suit every surface.
constexpr wire::Config every_buffer{
    .double_buffered = true, .alpha_bits = 8, .depth_bits = 24, .stencil_bits = 8};

struct ContextRequest {
  std::pair<int, int> version{1, 0};
  EGLint profile = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;  // Ignored before OpenGL 3.2.
  Diagnostics diagnostics;
};

ContextRequest parse_context_request(const EGLint* attributes) {
  constexpr EGLint known_flags = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR |
                                 EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR |
                                 EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
  ContextRequest request;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    switch (attribute) {
      case EGL_CONTEXT_MAJOR_VERSION: request.version.first = value; break;
      case EGL_CONTEXT_MINOR_VERSION: request.version.second = value; break;
      case EGL_CONTEXT_OPENGL_PROFILE_MASK: request.profile = value; break;
      case EGL_CONTEXT_OPENGL_DEBUG: request.diagnostics.debug = boolean_attribute(value); break;
      case EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE:
        request.diagnostics.forward_compatible = boolean_attribute(value);
        break;
      case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
        request.diagnostics.robust_access = boolean_attribute(value);
        break;
      case EGL_CONTEXT_PRIORITY_LEVEL_IMG: break;  // A hint, which programs give unasked.
      case EGL_CONTEXT_FLAGS_KHR:
        require((value & ~known_flags) == 0, EGL_BAD_ATTRIBUTE);
        request.diagnostics.forward_compatible = value & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR;
        request.diagnostics.debug = value & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
        request.diagnostics.robust_access = value & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
        break;
      case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
        require(value == EGL_NO_RESET_NOTIFICATION || value == EGL_LOSE_CONTEXT_ON_RESET, EGL_BAD_ATTRIBUTE);
        request.diagnostics.reports_resets = value == EGL_LOSE_CONTEXT_ON_RESET;
        break;
      default: throw Error{EGL_BAD_ATTRIBUTE};
    }
  }
  return request;
}

// OpenGL ES has no profiles and nothing to be forward compatible with, and of the flags only that for
// debugging.
void require_es_attributes(const EGLint* attributes) {
  for (const auto& [attribute, value] : attribute_pairs(attributes))
    require(attribute != EGL_CONTEXT_OPENGL_PROFILE_MASK &&
                attribute != EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE &&
                (attribute != EGL_CONTEXT_FLAGS_KHR || (value & ~EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) == 0),
            EGL_BAD_ATTRIBUTE);
}

const state::Profile& profile_for(const Connection& server, EGLenum api, const ContextRequest& request) {
  require(request.version.first >= 3 || !request.diagnostics.forward_compatible, EGL_BAD_MATCH);
  const bool names_a_profile = request.profile == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT ||
                               request.profile == EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
  require(names_a_profile || request.version < std::pair{3, 2}, EGL_BAD_MATCH);
  const bool is_core = request.version < std::pair{3, 2}
                           ? request.diagnostics.forward_compatible
                           : request.profile == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;
  const state::Profile* profile = api == EGL_OPENGL_ES_API
                                      ? es_profile(server, request.version)
                                      : desktop_profile(server, request.version, is_core);
  require(profile != nullptr, EGL_BAD_MATCH);
  return *profile;
}

std::shared_ptr<Context> context_to_share(const Session& session, EGLContext handle) {
  if (handle == EGL_NO_CONTEXT) return nullptr;
  for (Display* display : Display::all()) {
    const auto other = display->session();
    require(!other || other.get() == &session || !other->contexts.contains(handle), EGL_BAD_MATCH);
  }
  return session.contexts.at(handle);
}

EGLint context_attribute(const Context& context, EGLint attribute) {
  switch (attribute) {
    case EGL_CONFIG_ID: return context.config ? context.config->attributes.at(EGL_CONFIG_ID) : 0;
    case EGL_CONTEXT_CLIENT_TYPE: return static_cast<EGLint>(context.api);
    case EGL_CONTEXT_CLIENT_VERSION: return context.client_version;
    case EGL_RENDER_BUFFER: return context.render_buffer;
    default: throw Error{EGL_BAD_ATTRIBUTE};
  }
}

}  // namespace

EGLContext create_context(EGLDisplay display, EGLConfig config, EGLContext share_with,
                          const EGLint* attributes) {
  const auto session = session_of(display);
  auto context = std::make_shared<Context>();
  if (config != EGL_NO_CONFIG_KHR) context->config = &Display::from(display).config(config);
  const auto shared = context_to_share(*session, share_with);
  require(!shared || !shared->connection->lost(), EGL_CONTEXT_LOST);
  context->api = current_api();
  require(!shared || shared->api == context->api, EGL_BAD_CONTEXT);
  const ContextRequest request = parse_context_request(attributes);
  if (context->api == EGL_OPENGL_ES_API) require_es_attributes(attributes);
  const state::Profile& profile = profile_for(*session->connection, context->api, request);
  if (profile.is_es()) context->client_version = profile.version.first;
  require(!shared || reports_resets(*shared->gl) == request.diagnostics.reports_resets, EGL_BAD_MATCH);

  context->connection = session->connection;
  context->gl =
      shim::create_context(session->connection, context->config ? context->config->buffers : every_buffer,
                           shared ? shared->gl.get() : nullptr, profile);
  require(context->gl != nullptr, creation_error(*session->connection));
  set_diagnostics(*context->gl, request.diagnostics);
  return session->contexts.add(std::move(context));
}

void destroy_context(EGLDisplay display, EGLContext context) {
  session_of(display)->contexts.remove(context);
}

void query_context(EGLDisplay display, EGLContext context, EGLint attribute, EGLint* value) {
  output(value) = context_attribute(*session_of(display)->contexts.at(context), attribute);
}

}  // namespace telegl::shim::egl
