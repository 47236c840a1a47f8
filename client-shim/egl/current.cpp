// Which context and surfaces are current in which thread (EGL 1.4 §3.7.3).
#include <array>

#include "client-shim/driver/per_thread.h"
#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

ForkSafeMutex owner_mutex;  // Guards every Bindable::thread.

std::array<Bindable*, 3> parts(const Binding& binding) {
  return {binding.context.get(), binding.draw.get(), binding.read.get()};
}

// The caller holds owner_mutex.
void set_owner(const Binding& binding, const void* thread) {
  for (Bindable* part : parts(binding))
    if (part) part->thread = thread;
}

// Takes all of `binding` for `thread`, or none of it.
void claim(const Binding& binding, const void* thread) {
  const std::scoped_lock lock(owner_mutex);
  for (const Bindable* part : parts(binding))
    require(!part || !part->thread || part->thread == thread, EGL_BAD_ACCESS);
  set_owner(binding, thread);
}

// Lets other threads have whatever is in `dropped` and not in `kept`.
void hand_back(const Binding& dropped, const Binding& kept, const void* thread) {
  const std::scoped_lock lock(owner_mutex);
  if (dropped.context) dropped.context->render_buffer = EGL_NONE;
  if (kept.draw) kept.context->render_buffer = kept.draw->render_target();
  set_owner(dropped, nullptr);
  set_owner(kept, thread);
}

bool bind_gl(const Binding& binding) {
  return shim::make_current(binding.context ? binding.context->gl : nullptr,
                            binding.draw ? binding.draw->framebuffer : nullptr,
                            binding.read ? binding.read->framebuffer : nullptr);
}

void end_thread(Binding& binding) {
  bind_gl({});
  hand_back(binding, {}, &binding);
}

// Its address identifies the thread.
Binding& thread_binding() { return per_thread<Binding, end_thread>(); }

// A failure leaves the old binding in place, as libglvnd expects. Releasing never fails.
void switch_to(Binding next) {
  Binding& current = thread_binding();
  if (next == current) return;
  claim(next, &current);
  if (next.draw) next.draw->framebuffer->measure();
  if (next.read != next.draw) next.read->framebuffer->measure();
  if (!bind_gl(next) && next.context && next.context->connection->lost()) {
    bind_gl(current);
    hand_back(next, current, &current);
    throw Error{EGL_CONTEXT_LOST};
  }
  hand_back(current, next, &current);
  current = std::move(next);
}

// §2.2: a context and a surface are compatible if their buffers have the same depths.
std::shared_ptr<Surface> compatible_surface(const Session& session, EGLSurface handle,
                                            const Context& context) {
  auto surface = session.surfaces.at(handle);
  require(!context.config || context.config->buffers == surface->config->buffers, EGL_BAD_MATCH);
  require(surface->framebuffer->connection() == context.connection, EGL_CONTEXT_LOST);  // One is inherited.
  return surface;
}

}  // namespace

const Binding& current_binding() { return thread_binding(); }

void make_current(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context) {
  if (context == EGL_NO_CONTEXT) {
    Display::from(display);  // It need not be initialized: this is how a terminated display lets go.
    require(draw == EGL_NO_SURFACE && read == EGL_NO_SURFACE, EGL_BAD_MATCH);
    return switch_to({});
  }
  const auto session = session_of(display);
  Binding next{display, session->contexts.at(context)};
  if (const Connection& connection = *next.context->connection; connection.is_inherited())
    require(!connection.lost(), EGL_CONTEXT_LOST);
  require((draw == EGL_NO_SURFACE) == (read == EGL_NO_SURFACE), EGL_BAD_MATCH);
  if (draw != EGL_NO_SURFACE) {
    next.draw = compatible_surface(*session, draw, *next.context);
    next.read = compatible_surface(*session, read, *next.context);
  }
  switch_to(std::move(next));
}

void release_thread() { switch_to({}); }

}  // namespace telegl::shim::egl
