// Rendering contexts (GLX 1.4 §3.3.7 and GLX_ARB_create_context), and which is current in which thread.
#include "client-shim/driver/offer.h"
#include "client-shim/driver/per_thread.h"
#include "client-shim/glx/functions.h"
#include "client-shim/glx/objects.h"

namespace telegl::shim::glx {
namespace {

struct ContextRequest {
  std::pair<int, int> version{1, 0};
  int flags = 0;
  int profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
  int render_type = GLX_RGBA_TYPE;
  bool reports_resets = false;

  Diagnostics diagnostics() const {
    return {(flags & GLX_CONTEXT_DEBUG_BIT_ARB) != 0, reports_resets,
            (flags & GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB) != 0,
            (flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0};
  }
};

ContextRequest parse_request(const int* attributes) {
  ContextRequest request;
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    switch (attribute) {
      case GLX_CONTEXT_MAJOR_VERSION_ARB: request.version.first = value; break;
      case GLX_CONTEXT_MINOR_VERSION_ARB: request.version.second = value; break;
      case GLX_CONTEXT_FLAGS_ARB: request.flags = value; break;
      case GLX_CONTEXT_PROFILE_MASK_ARB: request.profile = value; break;
      case GLX_RENDER_TYPE: request.render_type = value; break;
      case GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB:
        request.reports_resets = value == GLX_LOSE_CONTEXT_ON_RESET_ARB;
        require(request.reports_resets || value == GLX_NO_RESET_NOTIFICATION_ARB, BadMatch);
        break;
      case GLX_SCREEN: break;  // The config has said which.
      default: throw Error(BadValue, attribute);
    }
  }
  return request;
}

// Either desktop profile is the same before OpenGL 3.2.
const state::Profile& profile_for(const Connection& server, const ContextRequest& request) {
  constexpr int forward_compatible = GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
  constexpr int known = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_ROBUST_ACCESS_BIT_ARB | forward_compatible;
  require((request.flags & ~known) == 0, BadValue);
  const bool is_es = request.profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT;
  require(is_es || request.profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB ||
              request.profile == GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB,
          GlxError::bad_profile);
  require(request.version.first >= 3 || !(request.flags & forward_compatible), BadMatch);
  require((request.version.first < 3 && !is_es) || request.render_type != GLX_COLOR_INDEX_TYPE, BadMatch);
  const bool is_core = request.version < std::pair{3, 2}
                           ? (request.flags & forward_compatible) != 0
                           : request.profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
  const state::Profile* profile =
      is_es ? es_profile(server, request.version) : desktop_profile(server, request.version, is_core);
  if (is_es) require(profile != nullptr, GlxError::bad_profile);  // GLX_EXT_create_context_es_profile.
  require(profile != nullptr,
          is_gl_version(request.version) ? Error(GlxError::bad_fbconfig) : Error(BadMatch));
  return *profile;
}

GLXContext create(Display* display, const Config& config, GLXContext share_with,
                  const ContextRequest& request) {
  const auto shared = share_with ? context_at(share_with) : nullptr;
  const auto connection = shared ? shared->connection : open_connection();
  const state::Profile& profile = profile_for(*connection, request);
  const Diagnostics diagnostics = request.diagnostics();
  const int type = request.render_type;
  require(type == GLX_RGBA_TYPE || type == GLX_COLOR_INDEX_TYPE || type == GLX_RGBA_FLOAT_TYPE_ARB, BadValue);
  require(type == config.render_type() || (type == GLX_RGBA_TYPE && config.buffers.index_bits == 0),
          BadMatch);
  require(!shared || shared->config->screen() == config.screen(), BadMatch);
  require(!shared || reports_resets(*shared->gl) == diagnostics.reports_resets, BadMatch);

  auto context = std::make_shared<Context>();
  context->display = display;
  context->config = &config;
  context->connection = connection;
  context->needs_drawables =
      !profile.has_version_3() && !profile.has(state::Feature::OES_surfaceless_context);
  context->gl =
      shim::create_context(connection, config.buffers, shared ? shared->gl.get() : nullptr, profile);
  if (!context->gl) fail_creation(*context->connection);
  set_diagnostics(*context->gl, diagnostics);
  return add_context(std::move(context));
}

void release(Binding& binding) {
  if (!binding.context) return;
  shim::make_current(nullptr, nullptr, nullptr);
  binding.context->is_current = false;
  binding = {};
}

Binding& thread_binding() { return per_thread<Binding, release>(); }

// §2.1: buffers that only one of the two has do not matter. A plain window has no config of its own.
std::shared_ptr<Surface> compatible_surface(Drawable& drawable, const Context& context) {
  const wire::Config& wanted = context.config->buffers;
  auto surface = surface_for(drawable, context);
  const wire::Config& present = surface->config();
  require(wanted.index_bits == present.index_bits && drawable.screen == context.config->screen(), BadMatch);
  require(drawable.kind == DrawableKind::plain_window || wanted.samples == present.samples, BadMatch);
  if (surface->connection() != context.connection) throw NoServer{};  // One is of a server that was lost.
  surface->measure();
  return surface;
}

}  // namespace

const Binding& current_binding() { return thread_binding(); }

std::shared_ptr<Connection> open_connection() {
  auto connection = Connection::open();
  if (!connection) throw NoServer{};
  return connection;
}

void fail_creation(const Connection& connection) {
  if (connection.lost()) throw NoServer{};
  throw Error(BadAlloc);
}

GLXContext create_context(Display* display, XVisualInfo* visual, GLXContext share_with, Bool /*direct*/) {
  const Config* config = config_of_visual(display, visual->screen, visual->visualid, visual);
  require(config != nullptr, {BadValue, visual->visualid});
  return create(display, *config, share_with, {.render_type = config->render_type()});
}

GLXContext create_new_context(Display* display, GLXFBConfig config, int render_type, GLXContext share_with,
                              Bool /*direct*/) {
  return create(display, config_at(config), share_with, {.render_type = render_type});
}

GLXContext create_context_with_attributes(Display* display, GLXFBConfig config, GLXContext share_with,
                                          Bool /*direct*/, const int* attributes) {
  const Config& chosen = config_at(config);
  return create(display, chosen, share_with, parse_request(attributes));
}

void destroy_context(Display* /*display*/, GLXContext context) { remove_context(context); }

void copy_context(Display* /*display*/, GLXContext source, GLXContext destination, unsigned long mask) {
  const auto from = context_at(source);
  const auto to = context_at(destination);
  require(from->config->screen() == to->config->screen() && from->connection == to->connection, BadMatch);
  require(!to->is_current.exchange(true), BadAccess);
  shim::copy_context(*from->gl, *to->gl, static_cast<uint32_t>(mask));
  to->is_current = false;
}

// In GLX's sense every context is: none of its calls pass through the X server.
Bool is_direct(Display* /*display*/, GLXContext context) { return context_at(context) != nullptr; }

int query_context(Display* /*display*/, GLXContext context, int attribute, int* value) {
  const Config& config = *context_at(context)->config;
  if (attribute != GLX_FBCONFIG_ID && attribute != GLX_SCREEN && attribute != GLX_RENDER_TYPE)
    return GLX_BAD_ATTRIBUTE;
  if (value) *value = attribute == GLX_RENDER_TYPE ? config.render_type() : config.attributes.at(attribute);
  return Success;
}

Bool make_current(Display* display, GLXDrawable drawable, GLXContext context) {
  return make_context_current(display, drawable, drawable, context);
}

// A failure leaves the old binding in place, as libglvnd expects. A context whose server is lost can still
// be made current, and says so through glGetError.
Bool make_context_current(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context) {
  Binding& current = thread_binding();
  if (!context) {
    release(current);
    return True;
  }
  Binding next{display, context_at(context)};
  require((draw == None) == (read == None) && (draw != None || !next.context->needs_drawables), BadMatch);
  std::shared_ptr<Surface> draw_surface, read_surface;
  if (draw != None) {
    next.draw = drawable_at(display, draw);
    draw_surface = compatible_surface(*next.draw, *next.context);
    read_surface =
        read == draw ? draw_surface : compatible_surface(*drawable_at(display, read), *next.context);
  }
  require(next.context == current.context || !next.context->is_current.exchange(true), BadAccess);

  shim::make_current(next.context->gl, draw_surface, read_surface);
  if (current.context && current.context != next.context) current.context->is_current = false;
  current = std::move(next);
  return True;
}

void wait_gl() { finish_current(); }

void wait_x() {
  const Binding& current = current_binding();
  if (!current.context) return;
  XSync(current.display, False);
  if (current.draw) surface_of(*current.draw)->measure();
}

}  // namespace telegl::shim::glx
