// The hand-written entry points that ask about the context itself, or wait for it.
#include <array>

#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "render-core/state/api/extensions.h"

namespace telegl::shim::entry {
namespace {

namespace call = state::call;

state::Result<const char*> get_string(state::Context& gl, GLenum name) {
  static const std::string version = std::to_string(limits::gl_version.first) + "." +
                                     std::to_string(limits::gl_version.second) + " telegl " TELEGL_VERSION;
  const auto by_profile = [&](const char* standard, const char* strict, const char* es) {
    return std::array{standard, strict, es}[static_cast<size_t>(gl.profile)];
  };
  const auto [standard, strict, es] = state::offered_extensions;
  switch (name) {
    case GL_VENDOR:
    case GL_RENDERER: return "telegl";
    case GL_VERSION:
      return by_profile(version.c_str(), "1.1 telegl " TELEGL_VERSION,
                        "OpenGL ES-CM 1.1 telegl " TELEGL_VERSION);
    case GL_EXTENSIONS: return by_profile(standard, strict, es);
    default: return state::not_accepted("name", name);
  }
}

struct GetStringCall {
  static constexpr state::CallTraits traits{.name = "glGetString"};
  static constexpr auto handler = &get_string;
};

}  // namespace

GLenum GetError() {
  Context* context = Context::current();
  if (!context) return GL_NO_ERROR;
  context->collect_remote_errors();
  return context->answer<call::GetError>();
}

const GLubyte* GetString(GLenum name) {
  Context* context = Context::current();
  return context ? reinterpret_cast<const GLubyte*>(context->run<GetStringCall>(name).value_or(nullptr))
                 : nullptr;
}

// A long list may have been too much even for the server's reserve, and then neither end keeps it.
void EndList() {
  constexpr size_t commands_as_large_as_an_object = 32;
  Context* context = Context::current();
  if (!context) return;
  const state::Context& gl = context->gl();
  const uint32_t name = gl.open_list ? gl.open_list->name() : 0;
  const auto lock = context->lock_shared_objects();
  const bool is_made = context->mirror<call::EndList>().has_value();
  context->send<call::EndList>();
  bool is_lost = context->take_own_failure();
  if (const size_t size = is_made ? gl.shared->lists.find(name)->commands.size() : 0;
      size >= commands_as_large_as_an_object) {
    const uint64_t failures = context->failures_on_server();
    context->has_memory_for_objects(size / commands_as_large_as_an_object);
    is_lost = context->failures_on_server() != failures;
  }
  if (is_lost) DeleteLists(name, 1);
}

void Flush() {
  if (Context* context = Context::current(); context && context->submit<call::Flush>()) context->flush();
}

void Finish() {
  Receiver receiver;
  if (Context* context = Context::current(); context && context->run<call::Finish>())
    context->ask<call::Finish>(receiver);
}

}  // namespace telegl::shim::entry
