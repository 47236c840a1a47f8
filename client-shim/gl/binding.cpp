#include "client-shim/gl/binding.h"

#include "client-shim/connection/log.h"
#include "client-shim/gl/absent_functions.h"
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "render-core/state/context/surface_texture.h"

namespace telegl::shim {
namespace {

thread_local Surface* last_bound_surface = nullptr;

// The surface that the calling thread draws to, which its context keeps alive. Null if there is none.
Surface* draw_surface() { return Context::current() ? last_bound_surface : nullptr; }

// Called before the choice of draw buffers changes or takes effect. That spares each drawing call a check.
Surface* notice_draw_buffers() {
  Surface* surface = draw_surface();
  if (!surface) return nullptr;
  const uint32_t chosen = Context::current()->gl().draw_binding.surface_choice.chosen;
  if (!surface->config().double_buffered || (chosen & 1 << state::ColorBuffers::front))
    surface->touch_front();
  return surface;
}

void draw_buffer(GLenum buffer) {
  notice_draw_buffers();
  entry::DrawBuffer(buffer);
}

void draw_buffers(GLsizei count, const GLenum* buffers) {
  notice_draw_buffers();
  entry::DrawBuffers(count, buffers);
}

void pop_attributes() {
  notice_draw_buffers();
  entry::PopAttrib();
}

void viewport(GLint x, GLint y, GLsizei width, GLsizei height) {
  if (Surface* surface = draw_surface(); surface && !Context::current()->gl().draw_binding.object)
    surface->notice_viewport({{x, y}, {width, height}});
  entry::Viewport(x, y, width, height);
}

void finish() { finish_current(); }

// Why the program was first refused a context, since it last had the use of one.
std::atomic<const std::string*> unanswered_refusal = nullptr;

void note_use_of_context() {
  if (unanswered_refusal.load(std::memory_order_relaxed)) delete unanswered_refusal.exchange(nullptr);
}

// It runs after the program's exit handlers and static destructors, and before the connection is closed.
[[gnu::destructor]] void settle_at_exit() {
  Context* context = Context::current();
  if (context && !context->connection()->is_inherited()) context->stream().flush();
  if (const std::string* line = unanswered_refusal.exchange(nullptr)) log_line(*line), delete line;
}

}  // namespace

std::shared_ptr<Context> create_context(std::shared_ptr<Connection> connection, const wire::Config& config,
                                        const Context* share_with, const state::Profile& profile) {
  auto mailbox = std::make_shared<ErrorMailbox>();
  const wire::ContextId id =
      connection->create_context({config, share_with ? share_with->id() : 0, profile.number}, mailbox);
  if (id == 0) return nullptr;
  auto context = make_process_owned<Context>(std::move(connection), id, std::move(mailbox), share_with);
  context->gl().set_profile(profile);
  note_use_of_context();
  return context;
}

void explain_if_no_context_follows(std::string line) {
  auto kept = std::make_unique<const std::string>(std::move(line));
  if (const std::string* none = nullptr; unanswered_refusal.compare_exchange_strong(none, kept.get()))
    static_cast<void>(kept.release());
}

void set_diagnostics(Context& context, const Diagnostics& wanted) {
  state::Context& gl = context.gl();
  gl.debug.enabled = wanted.debug;
  gl.reports_resets = wanted.reports_resets;
  gl.context_flags = (wanted.debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0) |
                     (wanted.robust_access ? GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT : 0) |
                     (wanted.forward_compatible ? GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT : 0);
}

bool reports_resets(Context& context) { return context.gl().reports_resets; }

void copy_context(Context& source, Context& destination, uint32_t mask) {
  flush_current();
  destination.copy_attributes_from(source, mask);
}

bool bind_texture(Surface& surface, wire::TextureFormat format) {
  Context* context = Context::current();
  if (!context) return true;
  const auto lock = context->lock_for_direct_change();
  if (format == wire::TextureFormat::none) {
    release_as_texture(context->gl(), *surface.framebuffer());
  } else {
    if (is_bound_as_texture(*surface.framebuffer())) return false;
    bind_as_texture(context->gl(), *surface.framebuffer(), format == wire::TextureFormat::rgba);
  }
  surface.connection()->bind_texture(context->id(), surface.id(), format);
  return true;
}

bool make_current(std::shared_ptr<Context> context, std::shared_ptr<Surface> draw,
                  std::shared_ptr<Surface> read) {
  if (Surface* surface = notice_draw_buffers(); surface && !surface->connection()->is_inherited())
    surface->show_front();
  last_bound_surface = draw.get();
  if (context) note_use_of_context();
  Context::set_current(std::move(context));
  return !Context::current() || Context::current()->bind(std::move(draw), std::move(read));
}

void send_pending_calls() {
  if (Context* context = Context::current()) context->flush();
}

void present_after_pending_calls(Connection& connection, const FrameRequest& request) {
  Context* context = Context::current();
  note_use_of_context();
  if (!context || !context->flush_with(connection, request)) connection.present(request, nullptr);
}

void flush_current() {
  if (Surface* surface = notice_draw_buffers()) surface->show_front();
  entry::Flush();
}

bool finish_current() {
  Surface* surface = notice_draw_buffers();
  if (surface) surface->show_front();
  entry::Finish();
  if (surface) surface->wait_until_shown();
  return !Context::current() || !Context::current()->lost();
}

std::shared_ptr<Completion> fence_current() { return Context::current()->set_fence(); }

void* find_gl_function(std::string_view name) {
  if (name == "glDrawBuffer") return reinterpret_cast<void*>(&draw_buffer);
  if (name == "glDrawBuffers" || name == "glDrawBuffersARB") return reinterpret_cast<void*>(&draw_buffers);
  if (name == "glFinish") return reinterpret_cast<void*>(&finish);
  if (name == "glFlush") return reinterpret_cast<void*>(&flush_current);
  if (name == "glPopAttrib") return reinterpret_cast<void*>(&pop_attributes);
  if (name == "glViewport") return reinterpret_cast<void*>(&viewport);
  void* function = find_entry_point(name);
  return function || !name.starts_with("gl") ? function : absent_function(name);
}

}  // namespace telegl::shim
