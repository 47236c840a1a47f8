// What EGL and GLX need of GL: contexts, making them current, and the entry points.
#pragma once

#include <memory>
#include <string_view>

#include "client-shim/gl/completion.h"
#include "client-shim/gl/surface.h"
#include "render-core/state/api/profile.h"

namespace telegl::shim {

// A GL context, destroyed with its last owner. The thread that it is current in is one of them.
class Context;

// Null if the server has no memory or is lost. `share_with` may be null.
std::shared_ptr<Context> create_context(std::shared_ptr<Connection> connection, const wire::Config& config,
                                        const Context* share_with, const state::Profile& profile);

// For a request that is refused. Many programs go on to ask for less, so `line` is printed only at exit, and
// only if the program has not made or used a context since.
void explain_if_no_context_follows(std::string line);

// What a program may ask of a new context for KHR_debug and ARB_robustness. Access is always robust.
struct Diagnostics {
  bool debug = false;
  bool reports_resets = false;  // Contexts that share objects must agree on this.
  bool robust_access = false;   // These two only show in GL_CONTEXT_FLAGS.
  bool forward_compatible = false;
};
void set_diagnostics(Context& context, const Diagnostics& wanted);
bool reports_resets(Context& context);

// Copies the groups of state that `mask` names. `destination` is current nowhere, and `source` at most here.
void copy_context(Context& source, Context& destination, uint32_t mask);

// Binds `surface` to the 2D texture of the calling thread's context, if it has one, or with no format
// releases it. False if it is bound already.
bool bind_texture(Surface& surface, wire::TextureFormat format);

// Flushes the calling thread's context and makes `context` current, or none if that is null. The surfaces
// are both set or both null. The caller sees to it that a context is current in one thread at most.
// False if the server is lost; the context is current all the same.
bool make_current(std::shared_ptr<Context> context, std::shared_ptr<Surface> draw,
                  std::shared_ptr<Surface> read);

// These act on the calling thread's context, if it has one.
void send_pending_calls();
void present_after_pending_calls(Connection& connection, const FrameRequest& request);
// glFlush and glFinish, which also show what has been drawn to the front buffer. False if the server is lost.
void flush_current();
bool finish_current();

// A fence after the calls so far of the calling thread's context, which exists.
std::shared_ptr<Completion> fence_current();

// The GL function of that name as a program gets it, or the stand-in for one that telegl lacks.
void* find_gl_function(std::string_view name);
// The same without what some functions do for windows, or null. Generated.
void* find_entry_point(std::string_view name);

}  // namespace telegl::shim
